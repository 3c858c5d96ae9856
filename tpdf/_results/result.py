"""The result format: its attributes, and reading and writing it."""

import json
import platform
from functools import cache
from importlib.metadata import version
from pathlib import Path

import xarray as xr

from tpdf._base.files import replacing
from tpdf._errors import InputError
from tpdf._results.labels import LABELS, describe

FORMAT_VERSION = 1
_LIBRARIES = ("tpdf", "numpy", "numba", "cantera", "scipy", "xarray")


def labelled(
    result: xr.Dataset, name: str, case: str, complete: bool, warnings: list[str], seconds: dict[str, float]
) -> xr.Dataset:
    """A copy with the units and attributes of the format. `case` is the resolved case, as YAML."""
    result = result.copy()
    for variable in set(result.variables) & set(LABELS):
        result[variable].attrs = describe(str(variable)) | result[variable].attrs
    result.attrs = {"source": "", "summary": ""} | result.attrs
    return result.assign_attrs(
        format="tpdf result",
        format_version=FORMAT_VERSION,
        name=name,
        case=case,
        versions=_versions(),
        complete=int(complete),
        warnings="\n".join(warnings),
        seconds=json.dumps({phase: round(spent, 3) for phase, spent in seconds.items() if spent > 5e-4}),
    )


@cache
def _versions() -> str:
    return json.dumps({name: version(name) for name in _LIBRARIES} | {"python": platform.python_version()})


def write_result(result: xr.Dataset, path: Path) -> None:
    encoding = {name: {"zlib": True, "complevel": 1} for name in result.data_vars if result[name].size > 1000}
    with replacing(path) as draft:
        result.to_netcdf(draft, engine="netcdf4", encoding=encoding)


def read_result(path: Path, formats: tuple[str, ...] = ("tpdf result",)) -> xr.Dataset:
    try:
        result = xr.load_dataset(path, engine="netcdf4", decode_timedelta=False)
    except (OSError, RuntimeError, ValueError) as error:
        reason = "is not a netCDF file" if path.exists() else "does not exist"
        raise InputError(f"{path} {reason}. Give a result of `tpdf run`.") from error
    if result.attrs.get("format") not in formats:
        raise InputError(f"{path} is not a result of `tpdf run`. To see a table, use `tpdf table check`.")
    if result.attrs["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{path} has format_version {result.attrs['format_version']}. Upgrade tpdf to read it."
        )
    return result
