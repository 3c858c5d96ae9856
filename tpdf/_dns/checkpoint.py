"""Checkpoints of the DNS: the fields after a step, and the statistics of the snapshots so far."""

import json
from pathlib import Path
from typing import Any

import xarray as xr

from tpdf._base.errors import InputError
from tpdf._base.files import replacing
from tpdf._dns.flow import Flow
from tpdf._dns.observer import Observer, Record
from tpdf._dns.start import JetStart, meshes_begun
from tpdf._kinds.jet.keys import JetCase
from tpdf._running.resolved import changed_keys, identity

FORMAT_VERSION = 1
_FORMAT = "tpdf DNS checkpoint"
_USED = ("mechanism", "pressure", "seed", "jet.", "chemistry.", "dns.", "output.bins", "output.pdf_species")
_USED_OF_FLOW = ("flow.intensity", "flow.length_scale", "flow.shear_thickness")
_FREE = ("dns.precision", "dns.bounded", "dns.steps_per_reaction", "dns.frozen_below")
"""A run may change these when it resumes, as one from before they existed must."""


def write_checkpoint(path: Path, case: JetCase, flow: Flow, observer: Observer) -> None:
    fields = {name: ([f"{name}_{axis}" for axis in range(f.ndim)], f) for name, f in flow.state().items()}
    keys = json.dumps(_identity(_so_far(case, observer.time)))
    attributes = {"format": _FORMAT, "format_version": FORMAT_VERSION, "case": keys}
    with replacing(path) as draft:
        xr.Dataset(fields, attrs=attributes).to_netcdf(draft, engine="netcdf4")
        for index, record in observer.records().items():
            for name, part in record._asdict().items():
                part.to_netcdf(draft, mode="a", group=f"{name}{index or ''}", engine="netcdf4")


def read_checkpoint(path: Path, start: JetStart, observer: Observer) -> Flow:
    """Restore the observer, and return the flow. Refuses the checkpoint of another case."""
    try:
        with xr.open_datatree(path, engine="netcdf4") as file:
            _check_format(path, file.attrs)
            records = {
                int(index or 0): Record(*(_group(file, name + index) for name in Record._fields))
                for index in (name.removeprefix("checks") for name in file.children if "checks" in name)
            }
            time = max(float(record.checks.time[-1]) for record in records.values())
            _check_same_run(path, file.attrs, _so_far(start.case, time))
            flow = start.flow(time)
            flow.restore({str(name): values.values for name, values in file.data_vars.items()})
    except InputError:
        raise
    except (OSError, RuntimeError, LookupError, ValueError) as error:
        raise InputError(
            f"{path} is damaged, or is no checkpoint ({error}). Delete it to start afresh."
        ) from error
    observer.restore(records)
    return flow


def _group(file: xr.DataTree, name: str) -> xr.Dataset:
    return file.children[name].to_dataset().load().drop_encoding()


def _so_far(case: JetCase, time: float) -> JetCase:
    """Without the meshes that are still to come, which a run may change when it resumes."""
    return case.model_copy(update={"dns": case.dns.model_copy(update={"remesh": meshes_begun(case, time)})})


def _identity(case: JetCase) -> dict[str, Any]:
    """The keys that the DNS depends on."""
    keys = identity(case).items()
    return {key: value for key, value in keys if key.startswith(_USED + _USED_OF_FLOW) and key not in _FREE}


def _check_format(path: Path, attributes: dict[Any, Any]) -> None:
    if attributes.get("format") != _FORMAT:
        raise InputError(f"{path} is not the checkpoint of a DNS. Choose another output with -o.")
    if attributes["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{path} has format_version {attributes['format_version']}, and this tpdf reads checkpoints of "
            f"the DNS up to version {FORMAT_VERSION}. Upgrade tpdf."
        )


def _check_same_run(path: Path, attributes: dict[Any, Any], case: JetCase) -> None:
    if changes := changed_keys(json.loads(attributes["case"]), _identity(case), case):
        raise InputError(
            f"{path} belongs to another case: {'; '.join(changes)}. Undo the change, choose another output "
            "with -o, or start afresh with --overwrite."
        )
