"""The closed box, as the subject of a DNS. Its seeds advance side by side, so that all can be extended."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from tpdf._base.errors import InputError
from tpdf._dns.box.evidence import checks_of, concerns, evidence, summarise
from tpdf._dns.box.figure import draw_box
from tpdf._dns.box.start import BoxStart
from tpdf._dns.flow import Flow
from tpdf._dns.subject import Outcome, Subject, snapshot_of, snapshot_times
from tpdf._kinds.box.keys import BoxCase
from tpdf._reduction.box import BoxReducer
from tpdf._running.resolved import case_text
from tpdf.kernels.jit import Floats

_SNAPSHOTS = 30


class BoxDns(Subject):
    resolution_key = "dns.cells"
    keys = ("box.start.", "box.fuel.", "box.oxidiser.", "box.mixture_fraction", "box.kinetics")

    def __init__(self, case: BoxCase) -> None:
        self._case, self._start = case, BoxStart(case)
        if case.time.end is None:
            raise InputError("time.end: this key is missing. Give it in seconds, or with a unit.")
        self.times = snapshot_times(case.output.interval or case.time.end / _SNAPSHOTS, case.time.end)
        dns = self._start.dns
        self._seeds = range(case.seed, case.seed + dns.seeds)
        self._reducers = [self._reducer() for _ in self._seeds]
        self._checks = [list[xr.Dataset]() for _ in self._seeds]
        self.source = (
            f"tpdf's own DNS, not a paper's: {case._name}, {case._chemistry} chemistry, "
            f"{' × '.join([str(dns.cells)] * dns.dimensions)} cells, {dns.seeds} seed{'s' * (dns.seeds > 1)}"
        )

    @property
    def goal(self) -> float:
        return self._flows[0].goal

    def notices(self) -> list[str]:
        return self._start.warnings

    def case_until(self, time: float) -> BoxCase:
        return self._case

    def begin(self) -> None:
        self._flows = [self._start.flow(seed) for seed in self._seeds]
        self._observe()

    def reach(self, until: float, between_steps: Callable[[], None]) -> None:
        dns = self._start.dns
        for flow in self._flows:
            if flow.goal < until or flow.clock[1]:  # or it got there before the run was stopped
                flow.advance(until, dns.courant, between_steps, dns.steps_per_reaction)
        self._observe()

    def saved(self) -> tuple[dict[str, Floats], dict[str, xr.Dataset]]:
        states = [flow.state() for flow in self._flows]
        records = {f"statistics{i}": reducer.statistics() for i, reducer in enumerate(self._reducers)}
        records |= {f"checks{i}": xr.concat(checks, "time") for i, checks in enumerate(self._checks)}
        return {name: np.array([state[name] for state in states]) for name in states[0]}, records

    def restore(self, fields: dict[str, Floats], records: dict[str, xr.Dataset], time: float) -> None:
        self._flows = [self._start.flow(seed) for seed in self._seeds]
        for i, flow in enumerate(self._flows):
            flow.restore({name: values[i] for name, values in fields.items()})
            self._reducers[i].restore(records[f"statistics{i}"])
            self._checks[i] = [records[f"checks{i}"].sel(time=at) for at in records[f"checks{i}"].time.values]

    def outcome(self) -> Outcome:
        case, (first, *others) = self._case, self._reducers
        table = first.table(self.source, *others).assign_coords(seed=list(self._seeds))
        if not case.output.mixing_rates:
            table = table.drop_vars(["conditional_diffusion_mean", "conditional_diffusion_rms"])
        checks = xr.concat([xr.concat(each, "time") for each in self._checks], "seed")
        found = evidence(self._start, table, checks)
        table = table.assign_attrs(
            chemistry=case._chemistry,
            dns_start=case._start_text,
            # The DNS reads no table, and a file that is passed on should not hold the path of one.
            dns_case=case_text(case.model_copy(update={"box": case.box.model_copy(update={"table": ()})})),
            summary=summarise(self._start, table, found),
        )
        return Outcome(table, draw_box(self._start, table, checks, found), concerns(found))

    def _reducer(self) -> BoxReducer:
        start, axes = self._start, "yx" if self._start.dns.dimensions == 2 else "yzx"
        species = start.mechanism.species
        lewis = {species[row]: number for row, number in start.law.lewis.items()}
        spacing, counts = dict.fromkeys(axes, start.mesh.grid.dx), [start.dns.cells] * len(axes)
        return BoxReducer(spacing, counts, species, self._case.output.bins, lewis, start.front.progress)

    def _observe(self) -> None:
        for flow, reducer, checks in zip(self._flows, self._reducers, self._checks, strict=True):
            reducer.add_by_planes(flow.goal, self._reader(flow))
            checks.append(checks_of(self._start, flow))

    def _reader(self, flow: Flow) -> Callable[[slice], dict[str, Floats | float]]:
        fields = snapshot_of(flow)
        if not self._start.front.progress:
            fields["Z"] = self._start.front.scalar(flow.mesh.inner(flow.phi))
        return lambda planes: {
            "pressure": flow.gas_pressure,
            **{name: f[planes, 0] if flow.mesh.axes == 2 else f[planes] for name, f in fields.items()},
        }
