"""What a stirred reactor reports: its heat release, and its averages over time."""

import math

import numpy as np
import xarray as xr

from tpdf._base.particles import Particles
from tpdf._kinds.reactor.domain import Reactor
from tpdf._results.labels import describe
from tpdf._solver.report import Report

OUT = (
    "The reactor has gone out. A longer reactor.residence_time or a shorter reactor.mixing_time may keep it "
    "alight, and `tpdf extinction` finds the limit.",
    "The reactor has not ignited. To see whether it can burn, set reactor.start to burnt.",
)
_BURNING = 0.05
_WARM = 100.0  # K above the hottest stream
_FEWEST, _FEWEST_OF_A_STREAM = 50, 10
_LEANEST_FOR_REN_POPE = 0.15  # Z_st


class ReactorReport(Report):
    domain: Reactor

    def measure(self, particles: Particles, time: float) -> dict[str, xr.Variable]:
        values = {"age_mean": float(np.average(particles["age"], weights=particles.weight))}
        values["heat_release"] = self.domain.latest.heat_release
        if self.domain.medium.stoichiometric is not None:
            values["T_stoich"] = self.domain.latest.T_stoich
        return {name: xr.Variable((), value, describe(name)) for name, value in values.items()}

    def notices(self) -> list[str]:
        options, step, found = self.domain.options, self.domain.step, []
        # The loop itself warns of a step that is long for the mixing time.
        if step > options.residence_time / 2:
            found.append(
                f"time.step is {step / options.residence_time:.2g} residence times, so the splitting "
                "error is large. Remove the key, and the step follows from the reactor's times."
            )
        if self.domain.end - step / 2 <= options.settling * options.residence_time:
            found.append(
                f"The run ends within {options.settling:g} residence times, so it has no stationary "
                "statistics. Raise time.end or lower reactor.settling."
            )
        feed, count = self.domain.feed, self.domain.case.particles
        enough = max(_FEWEST, math.ceil(_FEWEST_OF_A_STREAM / feed.shares[feed.shares > 0].min()))
        if count < enough:
            found.append(
                f"There are too few particles: with {count}, chance decides the mixture in the reactor, and "
                f"can put it out. Raise `particles` to {enough:,} or more."
            )
        if (
            options.start == "ren-pope"
            and feed.stoichiometric
            and feed.stoichiometric < _LEANEST_FOR_REN_POPE
        ):
            found.append(
                "reactor.start: that of Ren and Pope is far too rich for this feed, and can put it out. "
                "Set it to burnt."
            )
        return found

    def finish(self, result: xr.Dataset) -> xr.Dataset:
        if is_out := self._is_out(result):
            result = result.assign_attrs(warnings=OUT[self.domain.options.start == "unburnt"])
        if not self.domain.sums.steps:
            return result
        stationary = self.domain.sums.dataset(self.domain.options.residence_time)
        if is_out and stationary.get("stationary_T_stoich", 0) > self.domain.feed.temperature.max() + _WARM:
            stationary.stationary_T_stoich[...] = np.nan  # it is of the last hot particles of the start
        figures = ", ".join(
            f"{name} {float(stationary[f'stationary_{name}']):.4g}{unit}"
            for name, unit in (("T_mean", " K"), ("T_stoich", " K"), ("Z_mean", ""), ("Z_rms", ""))
            if np.isfinite(stationary.get(f"stationary_{name}", np.nan))
        )
        span = self.domain.sums.steps * self.domain.step / self.domain.options.residence_time
        lines = [result.attrs.get("summary"), f"Mean of the last {span:.3g} residence times: {figures}"]
        return result.assign(stationary.data_vars).assign_attrs(summary="\n".join(filter(None, lines)))

    def _is_out(self, result: xr.Dataset) -> bool:
        """Whether the gas at the end has released next to none of the heat that its mixing allows."""
        reactor, feed, options = self.domain, self.domain.feed, self.domain.options
        if not feed.can_burn or reactor.case.chemistry.integrator == "none" or result.time.size < 2:
            return False
        if float(result.time[-1]) < options.residence_time:  # too soon to tell
            return False
        released = feed.formation_enthalpy @ (feed.phi[:-1] @ feed.shares - result.Y_mean[-1].values)
        possible = feed.heat * options.residence_time / (options.residence_time + options.mixing_time)
        return bool(released < _BURNING * possible)
