"""The temporal jet, as a configuration of the DNS."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from tpdf._dns.configuration import Configuration, Outcome, snapshot_times
from tpdf._dns.jet.evidence import SHARES, concerns, evidence, summarise
from tpdf._dns.jet.figure import draw_dns
from tpdf._dns.jet.observer import Observer, Record
from tpdf._dns.jet.start import JetStart, meshes_begun
from tpdf._dns.solver.remeshing import remeshed
from tpdf._kinds.jet.keys import JetCase
from tpdf._solver.resolved import case_text
from tpdf.kernels.jit import Floats

_JET_TIMES = 50


class JetDns(Configuration):
    resolution_key = "dns.resolution"
    keys = ("jet.", "flow.intensity", "flow.length_scale", "flow.shear_thickness", "output.pdf_species")

    def __init__(self, case: JetCase) -> None:
        jet_time = case.jet.jet_time
        self.times = snapshot_times(case.output.interval or jet_time, case.time.end or _JET_TIMES * jet_time)
        self._case, self._start = case, JetStart(case)
        self._observer, self.source = Observer(self._start), _source(self._start)

    @property
    def goal(self) -> float:
        return self._flow.goal

    def case_until(self, time: float) -> JetCase:
        dns = self._case.dns.model_copy(update={"remesh": meshes_begun(self._case, time)})
        return self._case.model_copy(update={"dns": dns})

    def begin(self) -> None:
        self._flow = self._start.flow()
        self._observer.add(self._flow)

    def reach(self, until: float, between_steps: Callable[[], None]) -> None:
        flow, dns = self._flow, self._case.dns
        flow.advance(until, dns.courant, between_steps, dns.steps_per_reaction)
        self._observer.add(flow)
        if (mesh := self._start.mesh_after(until)) is not flow.mesh:
            self._flow = remeshed(flow, mesh, self._start.flow_of)

    def saved(self) -> tuple[dict[str, Floats], dict[str, xr.Dataset]]:
        records = self._observer.records().items()
        return self._flow.state(), {
            f"{name}{index or ''}": part
            for index, record in records
            for name, part in record._asdict().items()
        }

    def restore(self, fields: dict[str, Floats], records: dict[str, xr.Dataset], time: float) -> None:
        self._flow = self._start.flow(time)
        self._flow.restore(fields)
        indices = (name.removeprefix("checks") for name in records if "checks" in name)
        self._observer.restore(
            {
                int(index or 0): Record(*(records[name + index] for name in Record._fields))
                for index in indices
            }
        )

    def outcome(self) -> Outcome:
        jet, records = self._case.jet, self._observer.records()
        found, table = evidence(self._start, records), self._observer.table(self.source)
        # The DNS reads no table, and a file that is passed on should not hold the path of one.
        case = self._case.model_copy(update={"flow": self._case.flow.model_copy(update={"table": None})})
        table = table.assign({name: found[name] for name in SHARES if name in found}).assign_attrs(
            {f"jet_{key}": size for key, size in jet._sizes.items()},
            dns_case=case_text(case),
            summary=summarise(found, jet.jet_time),
        )
        return Outcome(table, draw_dns(self._start, records, found, table), concerns(found))


def _source(start: JetStart) -> str:
    case, dns = start.case, start.case.dns
    resolutions = dns.resolution * np.array([1, *(later.fineness for later in dns.remesh)])
    ny, nz, nx = max((mesh.shape for mesh in start.meshes), key=np.prod)
    scaled = f" (the gas's own is {round(start.reynolds * start.transport_factor, -1):,.0f})"
    return (
        f"tpdf's own DNS, not the Sandia data: {case._name}, Re = {round(start.reynolds, -1):,.0f}"
        f"{scaled if dns.reynolds else ''}, {'up to ' if dns.remesh else ''}{nx} × {ny} × {nz} cells, "
        f"{max(resolutions):.3g} per H"
    )
