"""The checkpoint of a DNS: the fields after a step, and the statistics of the snapshots so far."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import netCDF4
import xarray as xr

from tpdf._dns.configuration import Configuration
from tpdf._running.checkpoint_file import Format, reading, refuse_changes, store, stored, writing
from tpdf._solver.resolved import changed_keys, identity

FORMAT = Format("tpdf DNS checkpoint", 1)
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


def write_checkpoint(path: Path, configuration: Configuration) -> None:
    fields, records = configuration.saved()
    with writing(path, FORMAT, records) as file:
        file.case = json.dumps(_identity(configuration, _last_snapshot(records)))
        store(file, fields)


def read_checkpoint(path: Path, configuration: Configuration) -> float:
    """Restore the flow, and return the time of its last snapshot. Refuses the checkpoint of another case."""
    with reading(path, FORMAT) as (file, records):
        time = _last_snapshot(records)
        now = _identity(configuration, time)
        refuse_changes(path, changed_keys(json.loads(file.case), now, configuration.case_until(time)))
        configuration.restore(stored(file), records, time)
    return time


def mark_finished(path: Path) -> None:
    """Once the table is written. Without the mark, a new run only needs --overwrite."""
    with suppress(OSError, RuntimeError), netCDF4.Dataset(path, "a") as file:
        file.finished = 1


def _last_snapshot(records: dict[str, xr.Dataset]) -> float:
    return max(float(record["time"][-1]) for record in records.values())


def _identity(configuration: Configuration, time: float) -> dict[str, Any]:
    """The keys that the DNS has depended on so far."""
    keys, used = identity(configuration.case_until(time)), _USED + configuration.keys
    return {key: value for key, value in keys.items() if key.startswith(used) and key not in _FREE}
