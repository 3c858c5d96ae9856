"""Checkpoints of the DNS: the fields after a step, and the statistics of the snapshots so far."""

import json
from pathlib import Path
from typing import Any

import xarray as xr

from tpdf._base.errors import InputError
from tpdf._base.files import replacing
from tpdf._dns.subject import Subject
from tpdf._running.resolved import changed_keys, identity

FORMAT_VERSION = 1
_FORMAT = "tpdf DNS checkpoint"
_USED = ("mechanism", "pressure", "seed", "chemistry.", "dns.", "output.bins")
_FREE = (
    "dns.precision",
    "dns.bounded",
    "dns.steps_per_reaction",
    "dns.frozen_below",
    "dns.chemistry_tolerance",
    "dns.length",
)
"""A run may change these when it resumes, as one from before they existed must, or to go further."""


def write_checkpoint(path: Path, subject: Subject) -> None:
    state, records = subject.saved()
    fields = {name: ([f"{name}_{axis}" for axis in range(f.ndim)], f) for name, f in state.items()}
    keys = json.dumps(_identity(subject, _last_snapshot(records)))
    attributes = {"format": _FORMAT, "format_version": FORMAT_VERSION, "case": keys}
    with replacing(path) as draft:
        xr.Dataset(fields, attrs=attributes).to_netcdf(draft, engine="netcdf4")
        for name, record in records.items():
            record.to_netcdf(draft, mode="a", group=name, engine="netcdf4")


def read_checkpoint(path: Path, subject: Subject) -> float:
    """Restore the subject, and return the time of its last snapshot. Refuses that of another case."""
    try:
        with xr.open_datatree(path, engine="netcdf4") as file:
            _check_format(path, file.attrs)
            records = {
                name: group.to_dataset().load().drop_encoding() for name, group in file.children.items()
            }
            time = _last_snapshot(records)
            _check_same_run(path, file.attrs, subject, time)
            subject.restore(
                {str(name): values.values for name, values in file.data_vars.items()}, records, time
            )
    except InputError:
        raise
    except (OSError, RuntimeError, LookupError, ValueError) as error:
        raise InputError(
            f"{path} is damaged, or is no checkpoint ({error}). Delete it to start afresh."
        ) from error
    return time


def _last_snapshot(records: dict[str, xr.Dataset]) -> float:
    return max(float(record["time"][-1]) for record in records.values())


def _identity(subject: Subject, time: float) -> dict[str, Any]:
    """The keys that the DNS has depended on so far."""
    keys = identity(subject.case_until(time)).items()
    return {key: value for key, value in keys if key.startswith(_USED + subject.keys) and key not in _FREE}


def _check_format(path: Path, attributes: dict[Any, Any]) -> None:
    if attributes.get("format") != _FORMAT:
        raise InputError(f"{path} is not the checkpoint of a DNS. Choose another output with -o.")
    if attributes["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{path} has format_version {attributes['format_version']}, and this tpdf reads checkpoints of "
            f"the DNS up to version {FORMAT_VERSION}. Upgrade tpdf."
        )


def _check_same_run(path: Path, attributes: dict[Any, Any], subject: Subject, time: float) -> None:
    before, now = json.loads(attributes["case"]), _identity(subject, time)
    if changes := changed_keys(before, now, subject.case_until(time)):
        raise InputError(
            f"{path} belongs to another case: {'; '.join(changes)}. Undo the change, choose another output "
            "with -o, or start afresh with --overwrite."
        )
