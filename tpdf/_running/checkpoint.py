"""The checkpoint of `tpdf run`: its particles, its domain's state, and its statistics so far."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from tpdf._base.particles import Particles
from tpdf._running.checkpoint_file import Format, create, reading, refuse_changes, store, stored, writing
from tpdf._running.record import Record
from tpdf._solver.domain import Domain
from tpdf._solver.report import Report
from tpdf._solver.resolved import changed_keys, identity, resolved_identity
from tpdf.kernels.jit import Floats, Ints

FORMAT = Format("tpdf checkpoint", 1)


@dataclass
class Checkpoint:
    """A run after a whole number of steps."""

    steps: int
    particles: Particles | None
    """Under MPI, those of this rank. CMC has none."""
    record: Record
    interval: float
    """The time between statistics, s. A later end must not change it."""
    seconds: dict[str, float] = field(default_factory=dict)
    particle_steps: dict[str, int] = field(default_factory=dict)
    """Of all ranks, by how they reacted."""


def write_checkpoint(
    path: Path, domain: Domain, checkpoint: Checkpoint, identities: dict[str, dict[str, Any]]
) -> None:
    """Every rank calls this. The first writes, taking one rank's particles at a time.

    `identities` are the case's keys as they were given, under "case", and as the run took them, "resolved".
    """
    particles, ranks = checkpoint.particles, domain.cells.ranks
    if particles is None:
        _write(path, domain, checkpoint, identities, np.zeros(1, np.int64), iter(()))
        return
    counts = np.concatenate(ranks.collect(np.diff(particles.start)))
    blocks = ranks.to_first(particles.data)
    try:
        if ranks.is_first:
            _write(path, domain, checkpoint, identities, counts, blocks)
    finally:
        for _ in blocks:  # the other ranks wait to hand theirs over, even if the disk is full
            pass


def read_checkpoint(path: Path, report: Report) -> Checkpoint:
    """Read this rank's share, and restore the domain's state. Refuses the checkpoint of another case."""
    domain, cells = report.domain, report.domain.cells.own
    with reading(path, FORMAT) as (file, records):
        _check_same_run(path, file, domain)
        domain.step = float(file.step)  # a default may depend on the end, which may have moved
        domain.restore(stored(file["state"]))
        start = np.append(0, np.cumsum(file["counts"][:]))[cells.start : cells.stop + 1]
        data = np.ascontiguousarray(file["particles"][:, start[0] : start[-1]])
        return Checkpoint(
            steps=int(file.steps),
            particles=Particles(data, domain.particle_fields, start - start[0], cells.start),
            record=Record(report, records, json.loads(file.warnings)),
            interval=float(file.interval),
            seconds=json.loads(file.seconds),
            particle_steps=json.loads(getattr(file, "particle_steps", "{}")),  # older files have none
        )


def _write(
    path: Path,
    domain: Domain,
    checkpoint: Checkpoint,
    identities: dict[str, dict[str, Any]],
    counts: Ints,
    blocks: Iterator[Floats],
) -> None:
    as_json: dict[str, Any] = {
        **identities,
        "seconds": checkpoint.seconds,
        "particle_steps": checkpoint.particle_steps,
        "warnings": checkpoint.record.warnings,
        "rows": _rows(domain),
    }
    with writing(path, FORMAT, checkpoint.record.parts()) as file:
        file.setncatts({name: json.dumps(value) for name, value in as_json.items()})
        file.setncatts(
            {
                "steps": checkpoint.steps,
                "step": domain.step,
                "end": domain.end,
                "interval": checkpoint.interval,
            }
        )
        store(file, {"counts": counts.astype(np.int64)})
        store(file.createGroup("state"), domain.state())
        rows = create(file, "particles", (len(_rows(domain)), counts.sum()), "f8")
        written = 0
        for block in blocks:
            for index, row in enumerate(block):
                rows[index, written : written + len(row)] = row
            written += block.shape[1]


def _rows(domain: Domain) -> list[str]:
    return [*domain.medium.scalars, *domain.particle_fields]


def _check_same_run(path: Path, file: Any, domain: Domain) -> None:
    end_key = domain.case._end_key
    if "resolved" in file.ncattrs():
        changes = changed_keys(json.loads(file.resolved), resolved_identity(domain), domain.case)
    else:  # of release 512dc72 or before, whose defaults `load_case` has given
        changes = changed_keys(json.loads(file.case), identity(domain.case), domain.case)
    if domain.end < file.end * (1 - 1e-12):
        changes.append(f"it ran to {file.end:g} s on its clock, and {end_key} is now earlier")
    if not changes and json.loads(file.rows) != _rows(domain):
        changes.append("the particles carry other species or other state")
    refuse_changes(path, changes, f"Only {end_key} may change, to go further. ")
