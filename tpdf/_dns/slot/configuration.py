"""The temporal premixed slot jet, as a configuration of the DNS."""

import xarray as xr

from tpdf._dns.configuration import Ensemble, Outcome, snapshot_times
from tpdf._dns.slot.evidence import concerns, evidence, summarise
from tpdf._dns.slot.figure import draw_slot
from tpdf._dns.slot.observer import Observer
from tpdf._dns.slot.start import SlotStart
from tpdf._dns.slot.table import slot_table
from tpdf._dns.solver.flow import Flow
from tpdf._kinds.bunsen.keys import BunsenCase
from tpdf._solver.resolved import case_text


class SlotDns(Ensemble):
    resolution_key = "dns.resolution"
    keys = tuple(f"bunsen.{key}" for key in ("unburnt.", "slot_width", "jet_speed", "coflow_speed", "start"))

    def __init__(self, case: BunsenCase) -> None:
        bunsen, dns = case.bunsen, case.dns
        super().__init__(case, dns.seeds, dns.courant, dns.steps_per_reaction)
        self._case, self._start = case, SlotStart(case)
        end = (dns.length or 3 * bunsen.start) / bunsen.jet_speed
        self.times = snapshot_times(bunsen.start / bunsen.jet_speed / dns.snapshots, end)
        self._observer = Observer(self._start)
        self._kept: dict[str, list[xr.Dataset]] = {"statistics": [], "samples": []}
        ny, nz, nx = self._start.mesh.shape
        self.source = (
            f"tpdf's own DNS, temporal and not the paper's: {case._name}, {nx} × {ny} × {nz} cells, "
            f"{dns.seeds} seed{'s' * (dns.seeds > 1)}"
        )

    def notices(self) -> list[str]:
        return self._start.warnings

    def outcome(self) -> Outcome:
        case, start, records = self._case, self._start, self._records()
        statistics, samples = records["statistics"], records["samples"].isel(time=0, drop=True)
        found = evidence(start, statistics)
        # The DNS reads no table, and a file that is passed on should not hold the path of one.
        bare = case.model_copy(update={"bunsen": case.bunsen.model_copy(update={"table": None})})
        table = slot_table(start, statistics, samples).assign_coords(seed=list(self._seeds))
        table = table.assign_attrs(
            source=self.source,
            dns_flame=case._flame_text,
            dns_case=case_text(bare),
            summary=summarise(start, found),
        )
        return Outcome(
            table, draw_slot(start, table, statistics.T_section.isel(seed=0), found), concerns(found)
        )

    def _initial_flow(self, seed: int) -> Flow:
        return self._start.flow(seed)

    def _observe(self) -> None:
        if len(self._kept["statistics"]) == self._case.dns.snapshots:  # so this one is at bunsen.start
            self._kept["samples"].append(xr.concat(map(self._observer.samples, self._flows), "seed"))
        self._kept["statistics"].append(xr.concat(map(self._observer.statistics, self._flows), "seed"))

    def _records(self) -> dict[str, xr.Dataset]:
        return {name: xr.concat(kept, "time", join="override") for name, kept in self._kept.items() if kept}

    def _restore_records(self, records: dict[str, xr.Dataset]) -> None:
        for name, record in records.items():
            self._kept[name] = [record.sel(time=time) for time in record.time.values]
