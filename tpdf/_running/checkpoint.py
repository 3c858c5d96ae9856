"""Checkpoints: everything that a run needs to go on, in one netCDF file beside the result."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr

from tpdf._base.errors import InputError
from tpdf._base.files import beside, replacing
from tpdf._base.particles import Particles
from tpdf._running.record import Record
from tpdf._running.resolved import changed_keys, identity, resolved_identity
from tpdf._running.schedule import Schedule
from tpdf._solver.domain import Domain
from tpdf._solver.report import Report
from tpdf.kernels.jit import Floats, Ints

FORMAT_VERSION = 1


@dataclass
class Checkpoint:
    """A run after a whole number of steps. Under MPI, `particles` are this rank's."""

    steps: int
    particles: Particles
    record: Record
    interval: float
    """The time between statistics, s. A later end must not change it."""
    seconds: dict[str, float]
    particle_steps: dict[str, int] = field(default_factory=dict)
    """Of all ranks, by how they reacted."""


def checkpoint_path(output: Path | str) -> Path:
    return beside(Path(output), ".checkpoint.nc")


def is_finished(path: Path) -> bool:
    """Whether a checkpoint's run came to its end. Once its result is deleted, it is only a leftover."""
    try:
        with netCDF4.Dataset(path) as file:
            if "steps" not in file.ncattrs():
                return "finished" in file.ncattrs()
            return bool(file.steps >= Schedule(file.step, file.end, file.interval, ()).whole_steps)
    except (OSError, RuntimeError, AttributeError):
        return False


def mark_finished(path: Path) -> None:
    """For a checkpoint that counts no steps: the DNS's. Without the mark it only needs --overwrite."""
    with suppress(OSError, RuntimeError), netCDF4.Dataset(path, "a") as file:
        file.finished = 1


def write_checkpoint(
    path: Path, domain: Domain, checkpoint: Checkpoint, identities: dict[str, dict[str, Any]]
) -> None:
    """Every rank calls this. The first writes, taking one rank's particles at a time.

    `identities` are the case's keys as they were given, under "case", and as the run took them, "resolved".
    """
    particles, ranks = checkpoint.particles, domain.cells.ranks
    counts = np.concatenate(ranks.collect(np.diff(particles.start)))
    blocks = ranks.to_first(particles.data)
    try:
        if ranks.is_first:
            _write(path, domain, checkpoint, identities, counts, blocks)
    finally:
        for _ in blocks:  # the other ranks wait to hand theirs over, even if the disk is full
            pass


def _write(
    path: Path,
    domain: Domain,
    checkpoint: Checkpoint,
    identities: dict[str, dict[str, Any]],
    counts: Ints,
    blocks: Iterator[Floats],
) -> None:
    particles = checkpoint.particles
    with replacing(path) as draft:
        with netCDF4.Dataset(draft, "w") as file:
            file.setncatts(
                {
                    "format": "tpdf checkpoint",
                    "format_version": FORMAT_VERSION,
                    **{name: json.dumps(keys) for name, keys in identities.items()},
                    "steps": checkpoint.steps,
                    "step": domain.step,
                    "end": domain.end,
                    "interval": checkpoint.interval,
                    "seconds": json.dumps(checkpoint.seconds),
                    "particle_steps": json.dumps(checkpoint.particle_steps),
                    "warnings": json.dumps(checkpoint.record.warnings),
                    "rows": json.dumps([*domain.medium.scalars, *particles.fields]),
                }
            )
            _create(file, "counts", counts.shape, "i8")[:] = counts
            rows, written = _create(file, "particles", (len(particles.data), counts.sum()), "f8"), 0
            for block in blocks:
                for index, row in enumerate(block):
                    rows[index, written : written + len(row)] = row
                written += block.shape[1]
            state = file.createGroup("state")
            for name, values in domain.state().items():
                _create(state, name, np.shape(values), np.asarray(values).dtype)[...] = values
        for name, part in checkpoint.record.parts().items():
            part.to_netcdf(draft, mode="a", group=name, engine="netcdf4")


def read_checkpoint(path: Path, report: Report) -> Checkpoint:
    """Read this rank's share, and restore the domain's state. Refuses the checkpoint of another case."""
    domain = report.domain
    try:
        with netCDF4.Dataset(path) as file:
            file.set_auto_mask(False)
            _check_same_run(path, file, domain)
            domain.step = float(file.step)  # a default may depend on the end, which may have moved
            start, cells = np.append(0, np.cumsum(file["counts"][:])), domain.cells.own
            start = start[cells.start : cells.stop + 1]
            data = np.ascontiguousarray(file["particles"][:, start[0] : start[-1]])
            domain.restore({name: values[...] for name, values in file["state"].variables.items()})
            steps, interval, groups = int(file.steps), float(file.interval), set(file.groups) - {"state"}
            seconds, warnings = json.loads(file.seconds), json.loads(file.warnings)
            particle_steps = json.loads(getattr(file, "particle_steps", "{}"))  # older files have none
        parts = {
            name: xr.load_dataset(path, group=name, engine="netcdf4", decode_timedelta=False).drop_encoding()
            for name in groups
        }
    except InputError:
        raise
    except (OSError, RuntimeError, AttributeError, LookupError, ValueError) as error:
        raise InputError(
            f"{path} is damaged, or is no checkpoint ({error}). Delete it to start afresh."
        ) from error
    particles = Particles(data, domain.particle_fields, start - start[0], cells.start)
    return Checkpoint(steps, particles, Record(report, parts, warnings), interval, seconds, particle_steps)


def _create(group: Any, name: str, shape: tuple[int, ...], kind: Any) -> Any:
    dimensions = [group.createDimension(f"{name}_{axis}", size).name for axis, size in enumerate(shape)]
    return group.createVariable(name, kind, dimensions, fill_value=False)


def _check_same_run(path: Path, file: Any, domain: Domain) -> None:
    if file.format_version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format_version {file.format_version}, and this tpdf reads checkpoints up to "
            f"version {FORMAT_VERSION}. Upgrade tpdf."
        )
    end_key = domain.case._end_key
    if "resolved" in file.ncattrs():
        changes = changed_keys(json.loads(file.resolved), resolved_identity(domain), domain.case)
    else:  # of release 512dc72 or before, whose defaults are still ours
        changes = changed_keys(json.loads(file.case), identity(domain.case), domain.case)
    if domain.end < file.end * (1 - 1e-12):
        changes.append(f"it ran to {file.end:g} s on its clock, and {end_key} is now earlier")
    if not changes and json.loads(file.rows) != [*domain.medium.scalars, *domain.particle_fields]:
        changes.append("the particles carry other species or other state")
    if changes:
        raise InputError(
            f"{path} belongs to another case: {'; '.join(changes)}. Only {end_key} may change, to go "
            "further. Undo the change, choose another output with -o, or start afresh with --overwrite."
        )
