"""The homogeneous box by conditional moment closure, with the result that particles would give."""

import numpy as np
import xarray as xr

from tpdf._base.ranks import Ranks
from tpdf._flamelet.cmc import NEGLIGIBLE_MASS, ConditionalMeans
from tpdf._flamelet.grid import node_widths
from tpdf._flamelet.presumed import UNMIXEDNESS_RANGE, PresumedPdf
from tpdf._kinds.box.domain import BoxDomain
from tpdf._kinds.box.keys import BoxCase
from tpdf._kinds.box.report import BoxReport
from tpdf._kinds.box.start import presumed_pdf
from tpdf._solver.adaptive import AdaptiveMethod
from tpdf.kernels.jit import Floats

_NUDGE = 1e-5  # in Ωt, for the rate of change of the PDF


def cmc_if_chosen(case: BoxCase) -> "CmcReport | None":
    return CmcReport(CmcBox(case)) if case.method == "cmc" else None


class CmcBox(BoxDomain):
    """A box that holds conditional means in place of particles."""

    def __init__(self, case: BoxCase) -> None:
        super().__init__(case, Ranks())
        _ = self.mixer  # CMC has none, but one file serves both methods, and a mistake should show in both
        start = case.box.start.pdf if case.box.start else None
        initial = presumed_pdf(start) if start else None
        assert start is not None and initial is not None
        if self.table and (moments := self.table.moments()):
            initial = type(initial)(moments[0], min(moments[1], UNMIXEDNESS_RANGE[1]))
        self._initial, self.points, z = initial, case.cmc.points, self.grid(case.cmc.points)
        self.means = ConditionalMeans(
            self.medium.mechanism,
            self.case.pressure,
            self.mixtures(z, start.burnt),
            lambda time: self.pdf_at(time).on(z),
            self.step,
            case.cmc.tolerance,
            reacting=case.chemistry.integrator != "none",
            rigid=case.box.constant == "volume",
        )

    def idle_keys(self) -> dict[str, str]:
        keys = ("particles", "seed", "mixing", "output.bins", "output.pdf_species", "box.mixture_fraction")
        idle = super().idle_keys() | dict.fromkeys(keys, "cmc has no particles")
        idle.pop("box.start", None)  # a table gives only the moments of the PDF
        tolerances = ("chemistry.rtol", "chemistry.atol", "chemistry.tolerance")
        idle |= dict.fromkeys(tolerances, "cmc has an integrator of its own, with cmc.tolerance")
        if self.case.chemistry.integrator != "none":
            idle["chemistry.integrator"] = idle["chemistry.rtol"]
        return idle

    def pdf_at(self, time: float) -> PresumedPdf:
        return self._initial.decayed(self.frequency.integral(time))

    def state(self) -> dict[str, Floats]:
        return self.means.saved()

    def restore(self, state: dict[str, Floats]) -> None:
        self.means.restore(state)


class CmcReport(BoxReport, AdaptiveMethod):
    domain: CmcBox

    @property
    def time(self) -> float:
        return self.domain.means.time

    def step_towards(self, time: float) -> None:
        self.domain.means.step_towards(time)

    def statistics(self, time: float) -> xr.Dataset:
        means = self.domain.means
        sample = _statistics(self, means, self.domain.pdf_at(time))
        return sample.assign_coords(time=time, Z=means.pdf.z, species=list(means.mechanism.species))

    def finish(self, result: xr.Dataset) -> xr.Dataset:
        return self.compared(result, _summary(self.domain, result))


def _statistics(report: BoxReport, means: ConditionalMeans, pdf: PresumedPdf) -> xr.Dataset:
    """First-order closure has no conditional variance, so the rms are those of the conditional means."""
    state, z, mass = means.state, means.pdf.z, means.pdf.mass
    mean = state @ mass
    rms = np.sqrt((state - mean[:, None]) ** 2 @ mass)
    volume = means.mechanism.specific_volume(state[-1], means.pressure, state[:-1]) @ mass
    frequency = report.domain.frequency(means.time)
    dissipation = frequency * means.pdf.dissipation(pdf.decayed(_NUDGE).on(z), _NUDGE)
    occupied = np.where(mass > NEGLIGIBLE_MASS, 1.0, np.nan)
    label = {"units": "1/s", "long_name": "conditional mean scalar dissipation"}
    return xr.Dataset(
        {
            "Z_mean": z @ mass,
            "Z_rms": np.sqrt(pdf.variance),
            "T_mean": mean[-1],
            "T_rms": rms[-1],
            "Y_mean": ("species", mean[:-1]),
            "Y_rms": ("species", rms[:-1]),
            "density": 1 / volume,
            "Z_pdf": ("Z", mass / node_widths(z)),
            "conditional_T_mean": ("Z", state[-1] * occupied),
            "conditional_Y_mean": (("Z", "species"), (state[:-1] * occupied).T),
            "conditional_dissipation": ("Z", dissipation * occupied, label),
            **report.conditions(means.time, means.pressure),
        }
    )


def _summary(domain: CmcBox, result: xr.Dataset) -> list[str]:
    T, pressure = result.T_mean.values, result.pressure.values / 1e3
    lines = [
        f"First-order CMC with {domain.box.kinetics} chemistry on {domain.points} nodes.",
        "It has no mixing model: for one, set method to particles.",
        f"The mean temperature went from {T[0]:.0f} to {T[-1]:.0f} K.",
    ]
    if domain.box.constant == "volume":
        lines.append(f"The pressure went from {pressure[0]:.4g} to {pressure[-1]:.4g} kPa.")
    return lines
