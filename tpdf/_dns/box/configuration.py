"""The closed box, as a configuration of the DNS."""

from collections.abc import Callable

import xarray as xr

from tpdf._dns.box.evidence import checks_of, concerns, evidence, summarise
from tpdf._dns.box.figure import draw_box
from tpdf._dns.box.start import BoxStart
from tpdf._dns.configuration import Ensemble, Outcome, snapshot_of, snapshot_times
from tpdf._dns.solver.flow import Flow
from tpdf._errors import InputError
from tpdf._kinds.box.keys import BoxCase
from tpdf._solver.resolved import case_text
from tpdf._tables.reduction.box import BoxReducer
from tpdf.kernels.jit import Floats

_SNAPSHOTS = 30


class BoxDns(Ensemble):
    resolution_key = "dns.cells"
    keys = ("box.start.", "box.fuel.", "box.oxidiser.", "box.mixture_fraction", "box.kinetics")

    def __init__(self, case: BoxCase) -> None:
        self._case, self._start = case, BoxStart(case)
        if case.time.end is None:
            raise InputError("time.end: this key is missing. Give it in seconds, or with a unit.")
        self.times = snapshot_times(case.output.interval or case.time.end / _SNAPSHOTS, case.time.end)
        dns = self._start.dns
        super().__init__(case, dns.seeds, dns.courant, dns.steps_per_reaction)
        self._reducers = [self._reducer() for _ in self._seeds]
        self._checks = [list[xr.Dataset]() for _ in self._seeds]
        self.source = (
            f"tpdf's own DNS, not a paper's: {case._name}, {case._chemistry} chemistry, "
            f"{' × '.join([str(dns.cells)] * dns.dimensions)} cells, {dns.seeds} seed{'s' * (dns.seeds > 1)}"
        )

    def notices(self) -> list[str]:
        return self._start.warnings

    def _initial_flow(self, seed: int) -> Flow:
        return self._start.flow(seed)

    def _records(self) -> dict[str, xr.Dataset]:
        records = {f"statistics{i}": reducer.statistics() for i, reducer in enumerate(self._reducers)}
        return records | {f"checks{i}": xr.concat(checks, "time") for i, checks in enumerate(self._checks)}

    def _restore_records(self, records: dict[str, xr.Dataset]) -> None:
        for i, reducer in enumerate(self._reducers):
            reducer.restore(records[f"statistics{i}"])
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
