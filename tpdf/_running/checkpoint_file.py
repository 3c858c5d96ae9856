"""What every checkpoint is: a netCDF file with a format, the keys of its case, arrays, and records."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import netCDF4
import numpy as np
import xarray as xr

from tpdf._base.files import beside, replacing
from tpdf._errors import InputError
from tpdf._running.schedule import Schedule


class Format(NamedTuple):
    name: str
    version: int


def checkpoint_path(output: Path | str) -> Path:
    return beside(Path(output), ".checkpoint.nc")


@contextmanager
def writing(path: Path, form: Format, records: Mapping[str, xr.Dataset]) -> Iterator[netCDF4.Dataset]:
    """Yield the open file, for attributes and arrays. Each of the `records` becomes a group."""
    with replacing(path) as draft:
        with netCDF4.Dataset(draft, "w") as file:
            file.setncatts({"format": form.name, "format_version": form.version})
            yield file
        for name, record in records.items():
            record.to_netcdf(draft, mode="a", group=name, engine="netcdf4")


@contextmanager
def reading(path: Path, form: Format) -> Iterator[tuple[netCDF4.Dataset, dict[str, xr.Dataset]]]:
    """Yield the open file and its records. Any fault in them, in the block too, is an InputError."""
    try:
        with netCDF4.Dataset(path) as file:
            _check_format(path, file, form)
            groups = [name for name in file.groups if name != "state"]
        options: dict[str, Any] = {"engine": "netcdf4", "decode_timedelta": False}
        records = {name: xr.load_dataset(path, group=name, **options).drop_encoding() for name in groups}
        with netCDF4.Dataset(path) as file:
            file.set_auto_mask(False)
            yield file, records
    except InputError:
        raise
    except (OSError, RuntimeError, AttributeError, LookupError, ValueError) as error:
        raise InputError(
            f"{path} is damaged, or is no checkpoint ({error}). Delete it to start afresh."
        ) from error


def create(group: Any, name: str, shape: tuple[int, ...], kind: Any) -> Any:
    """An array with dimensions of its own, to be filled."""
    dimensions = [group.createDimension(f"{name}_{axis}", size).name for axis, size in enumerate(shape)]
    return group.createVariable(name, kind, dimensions, fill_value=False)


def store(group: Any, arrays: Mapping[str, Any]) -> None:
    for name, values in arrays.items():
        create(group, name, np.shape(values), np.asarray(values).dtype)[...] = values


def stored(group: Any) -> dict[str, Any]:
    return {name: values[...] for name, values in group.variables.items()}


def refuse_changes(path: Path, changes: list[str], allowed: str = "") -> None:
    """`allowed` is a sentence on what may change."""
    if changes:
        raise InputError(
            f"{path} belongs to another case: {'; '.join(changes)}. {allowed}Undo the change, choose another "
            "output with -o, or start afresh with --overwrite."
        )


def is_finished(path: Path) -> bool:
    """Whether a checkpoint's run came to its end. Once its result is deleted, it is only a leftover."""
    try:
        with netCDF4.Dataset(path) as file:
            if "steps" not in file.ncattrs():  # the DNS counts none
                return "finished" in file.ncattrs()
            return bool(file.steps >= Schedule(file.step, file.end, file.interval, ()).whole_steps)
    except (OSError, RuntimeError, AttributeError):
        return False


def _check_format(path: Path, file: netCDF4.Dataset, form: Format) -> None:
    if file.format != form.name:
        raise InputError(
            f"{path} is not the checkpoint of this command, but a {file.format}. Choose another output with "
            "-o."
        )
    if file.format_version > form.version:
        raise InputError(
            f"{path} has format_version {file.format_version}, and this tpdf reads checkpoints up to "
            f"version {form.version}. Upgrade tpdf."
        )
