"""The reaction step: which particles react, and by which method."""

import math
from collections import Counter
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from tpdf._base.threads import share
from tpdf._chemistry.estimates import conserved, estimate, pressure_band, reach
from tpdf._chemistry.inertness import Inertness
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.methods import RK3, RODAS4, extrapolating
from tpdf._chemistry.options import ChemistryOptions
from tpdf._chemistry.precompile import await_helper
from tpdf._chemistry.tiers import Tier, tiers, tolerance_of
from tpdf._errors import RunError
from tpdf.kernels.chemistry.integration import integrate
from tpdf.kernels.chemistry.screening import COLD
from tpdf.kernels.chemistry.twins import copy_twins, find_twins
from tpdf.kernels.compiler.lanes import WIDTH
from tpdf.kernels.jit import Floats, Ints


class _Step(NamedTuple):
    """The arguments that end `integrate`'s."""

    phi: Floats
    T: Floats
    p: float
    dt: Floats
    work: Floats


class _Plan(NamedTuple):
    """What serves one band of pressures."""

    tiers: list[Tier]
    stiffness: float
    inertness: Inertness


class Integrator:
    """Advances particles through adiabatic reaction at constant pressure.

    A particle's result depends on its own state, p and dt alone, bit for bit. Nothing that could change it
    carries over between calls. Without `exact_temperature`, the shortcut leaves the T that it has integrated,
    and does not find it again from the enthalpy.
    """

    def __init__(
        self, mechanism: Mechanism, options: ChemistryOptions, exact_temperature: bool = True
    ) -> None:
        self.mechanism, self.options, self._exact_temperature = mechanism, options, exact_temperature
        self.counts: Counter[str] = Counter()
        """How many particle steps so far were "integrated", "looked_up" and "inert"."""
        self._tiers, self._conserved = (
            tiers(mechanism, options),
            mechanism.double.prepared(conserved(mechanism)),
        )
        self._plan = cache(self._make_plan)

    def advance(
        self, phi: Floats, T: Floats, p: float, dt: float | Floats, cell_start: Ints | None = None
    ) -> Floats:
        """React `phi` (species, then enthalpy) in place for `dt` seconds, and update the guess `T` to match.

        `dt` is one number, or one for each particle. Returns each particle's work, in units of about one
        evaluation of the source terms. Twins are sought within each cell, so `counts` do not depend on ranks.
        """
        step = _Step(phi, T, float(p), np.array(dt, dtype=float, ndmin=1), np.zeros(len(T)))
        self._check(*step[:4])
        if not self._tiers:
            T[:] = self.mechanism.temperature(phi, T)
            return step.work
        plan, length = self._plan(pressure_band(p)), WIDTH * min(max(len(T) // (96 * WIDTH), 1), 256)
        explicit = [tier for tier in plan.tiers if not tier.method.gamma]
        implicit = plan.tiers[len(explicit) :]

        def begin(chunks: Ints) -> tuple[int, Ints]:
            queue = self.mechanism.screen(chunks, length, phi, T, step.dt, plan.inertness.known)
            if queue.min(initial=0) < 0:
                queue = np.append(queue[queue >= 0], plan.inertness.doubtful(~queue[queue < 0], phi, T))
            return len(queue), self._try(explicit, plan.stiffness, queue, step)

        reacting, queues = zip(*share(begin, -(-len(T) // length)), strict=True)
        stiff, twins = np.concatenate(queues), np.empty((0, 2), np.int64)
        if len(stiff):  # an implicit step is dear enough that a search for identical particles pays
            cells = np.array([0, len(T)]) if cell_start is None else cell_start
            stiff, twins = find_twins(stiff, cells, phi, T, step.dt)

        def finish(chunks: Ints) -> Ints:
            places = (WIDTH * chunks[:, None] + np.arange(WIDTH)).ravel()
            return self._try(implicit, plan.stiffness, stiff[places[places < len(stiff)]], step)

        failed = np.concatenate(share(finish, -(-len(stiff) // WIDTH))) if len(stiff) else stiff
        if len(failed):
            i = failed.min()
            raise RunError(self._failure(phi[:, i], T[i], p, np.broadcast_to(step.dt, len(T))[i]))
        copy_twins(twins, phi, T, step.work)
        self.counts.update(
            integrated=sum(reacting) - len(twins), looked_up=len(twins), inert=len(T) - sum(reacting)
        )
        return step.work

    def _try(self, tiers: list[Tier], stiffness: float, queue: Ints, step: _Step) -> Ints:
        """Advance the queued particles, and return those that all the tiers gave up on."""
        for tier in tiers:
            measure = stiffness * (step.dt[queue] if len(step.dt) > 1 else step.dt[0])
            suited = (tier.stiffness[0] <= measure) & (measure < tier.stiffness[1])
            if suited.all():
                queue = self._integrate(tier, queue, step)
            elif suited.any():
                queue = np.append(queue[~suited], self._integrate(tier, queue[suited], step))
        return queue

    def _integrate(self, tier: Tier, queue: Ints, step: _Step) -> Ints:
        if not len(queue):
            return queue
        space = self.mechanism.single if tier.single else self.mechanism.double
        tables = space.thermo, space.kinetics, space.pattern, space.method(tier.method)
        memory = space.scratch, space.solver, space.batch
        rules = self._conserved, tier.tolerance, tier.effort(self._exact_temperature)
        return queue[
            : integrate(queue, *tables, *memory, *rules, step.phi, step.T, step.p, step.dt, step.work)
        ]

    def _make_plan(self, p: float) -> _Plan:
        mechanism, chosen, direct = self.mechanism, self._tiers, self._tiers[-1].tolerance

        def react(tier: Tier, phi: Floats, T: Floats, dt: float) -> Ints:
            return self._integrate(
                tier, np.arange(len(T)), _Step(phi, T, p, np.array([dt]), np.zeros(len(T)))
            )

        def in_single(T: Floats, Y: Floats) -> Floats:
            probe = Tier(extrapolating(RK3), direct, attempts=1, single=True)
            react(probe, np.vstack([Y, mechanism.enthalpy(T, Y)]), T.copy(), 1e-20)
            return mechanism.single.latest_coefficients()

        trial = Tier(RODAS4, tolerance_of(1e-3, min(direct.absolute, 1e-8)), attempts=200)
        if chosen[0].single:
            await_helper()
            coldest, hottest = reach(mechanism, p, in_single)
            chosen = [
                tier._replace(tolerance=tier.tolerance._replace(coldest=coldest, hottest=hottest))
                if tier.single
                else tier
                for tier in chosen
            ]
            trial = trial._replace(single=coldest <= COLD[0] and hottest >= COLD[1])
        ceilings, stiffness = estimate(mechanism, p)
        return _Plan(
            chosen, stiffness, Inertness(mechanism, ceilings, self.options.atol, partial(react, trial))
        )

    def _check(self, phi: Floats, T: Floats, p: float, steps: Floats) -> None:
        """The kernels check nothing."""
        if phi.shape != (len(self.mechanism.species) + 1, len(T)) or not all(
            array.flags.c_contiguous and array.dtype == float for array in (phi, T)
        ):
            raise ValueError("phi must be (species + 1, n) and T (n,), both contiguous float64")
        if steps.shape not in ((1,), T.shape) or not ((steps >= 0) & (steps < math.inf)).all():
            raise ValueError("dt must be one finite time, zero or more, or one for each particle")
        if not 0 < p < math.inf:
            raise ValueError(f"p must be positive and finite, not {p}")

    def _failure(self, phi: Floats, T: float, p: float, dt: float) -> str:
        if self.options.integrator == "rk":
            remedy = "The chemistry may be too stiff for 'rk': set chemistry.integrator to auto."
        else:
            remedy = "Check the rates at this state, or try another chemistry.atol or a shorter time.step."
        return (
            f"A particle's chemistry could not be integrated over {dt} s. It has T = {T} K, p = {p} Pa, "
            f"{self.mechanism.describe(phi)}. {remedy}"
        )
