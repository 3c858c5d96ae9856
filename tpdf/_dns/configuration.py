"""What the run loop and the checkpoint ask of the flow that is simulated: a jet, a box or a slot."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from scipy.ndimage import correlate1d

from tpdf._dns.solver.flow import Flow
from tpdf._errors import InputError
from tpdf._solver.case import Case
from tpdf.kernels.jit import Floats

_MOST_SNAPSHOTS = 10_000
_TO_CENTRES = np.array([0, 3, -25, 150, 150, -25, 3]) / 256
"""Sixth-order interpolation from the faces. A plain average would hide much of the dissipation."""


class Outcome(NamedTuple):
    table: xr.Dataset
    """Its attribute `summary` tells how well the flow was resolved."""
    figure: Figure
    concerns: list[str]


class Configuration(ABC):
    """Its constructor raises every InputError, and does no long work."""

    source: str
    times: Floats
    """Of the snapshots after the start, s."""
    resolution_key: str
    keys: tuple[str, ...]
    """How those case keys begin that the flow depends on."""

    @property
    @abstractmethod
    def goal(self) -> float:
        """The time that the flow has reached, or is on its way to, s."""

    def notices(self) -> list[str]:
        """Warnings that the case itself calls for."""
        return []

    @abstractmethod
    def case_until(self, time: float) -> Case:
        """The case, without what has had no effect by `time` (s)."""

    @abstractmethod
    def begin(self) -> None:
        """Make the initial flow, and take a snapshot of it."""

    @abstractmethod
    def reach(self, until: float, between_steps: Callable[[], None]) -> None:
        """Advance to that time (s), and take a snapshot."""

    @abstractmethod
    def saved(self) -> tuple[dict[str, Floats], dict[str, xr.Dataset]]:
        """The fields, and the records of the snapshots so far. Each record has the coordinate `time`."""

    @abstractmethod
    def restore(self, fields: dict[str, Floats], records: dict[str, xr.Dataset], time: float) -> None:
        """In place of `begin`. The last snapshot was at `time`."""

    @abstractmethod
    def outcome(self) -> Outcome: ...


class Ensemble(Configuration):
    """Flows that differ only in their seeds. They advance side by side, so that all can be extended."""

    def __init__(self, case: Case, seeds: int, courant: float, steps_per_reaction: int) -> None:
        self._whole_case, self._courant, self._steps_per_reaction = case, courant, steps_per_reaction
        self._seeds = range(case.seed, case.seed + seeds)

    @abstractmethod
    def _initial_flow(self, seed: int) -> Flow: ...

    @abstractmethod
    def _observe(self) -> None:
        """Take a snapshot of every flow."""

    @abstractmethod
    def _records(self) -> dict[str, xr.Dataset]: ...

    @abstractmethod
    def _restore_records(self, records: dict[str, xr.Dataset]) -> None: ...

    @property
    def goal(self) -> float:
        return self._flows[0].goal

    def case_until(self, time: float) -> Case:
        return self._whole_case

    def begin(self) -> None:
        self._flows = [self._initial_flow(seed) for seed in self._seeds]
        self._observe()

    def reach(self, until: float, between_steps: Callable[[], None]) -> None:
        for flow in self._flows:
            if flow.goal < until or flow.clock[1]:  # or it got there before the run was stopped
                flow.advance(until, self._courant, between_steps, self._steps_per_reaction)
        self._observe()

    def saved(self) -> tuple[dict[str, Floats], dict[str, xr.Dataset]]:
        states = [flow.state() for flow in self._flows]
        return {name: np.array([state[name] for state in states]) for name in states[0]}, self._records()

    def restore(self, fields: dict[str, Floats], records: dict[str, xr.Dataset], time: float) -> None:
        self._flows = [self._initial_flow(seed) for seed in self._seeds]
        for i, flow in enumerate(self._flows):
            flow.restore({name: values[i] for name, values in fields.items()})
        self._restore_records(records)


def snapshot_times(interval: float, end: float) -> Floats:
    """Those after the start, s."""
    if end / interval > _MOST_SNAPSHOTS:
        raise InputError(f"output.interval: it makes {end / interval:,.0f} snapshots. Lengthen it.")
    times = interval * np.arange(1, np.ceil(end / interval) + 1)
    # An end just beyond a snapshot moves it, since two snapshots close together would spoil d/dt.
    return np.append(times[times < end - interval / 2], end)


def snapshot_of(flow: Flow) -> dict[str, Floats]:
    """The fields at the cells' centres, as (y, z, x), under a reducer's names."""
    mesh = flow.mesh
    density, conductivity = mesh.inner(flow.density), mesh.inner(flow.conductivity)
    fields = {
        "density": density,
        "T": mesh.inner(flow.temperature),
        "molecular_diffusivity": conductivity / density,
        "viscosity": flow.law.prandtl * conductivity,
    }
    for name, axis, faces in zip("uvw", (2, 0, 1), flow.velocity, strict=False):
        fields[name] = mesh.inner(correlate1d(mesh.box(faces), _TO_CENTRES, axis).ravel())
    species = zip(flow.mechanism.species, mesh.inner(flow.phi), strict=False)
    return fields | {f"Y_{name}": Y for name, Y in species}
