"""The particles with which the march begins: modelled, or from the table of a DNS."""

import json
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import xarray as xr

from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.translation import translate
from tpdf._flamelet.laminar_flame import LaminarFlame
from tpdf._kinds.bunsen.flow import SlotFlow
from tpdf._kinds.bunsen.keys import Bunsen, BunsenCase
from tpdf._tables.format.samples import drawn
from tpdf.kernels.jit import Floats
from tpdf.kernels.langevin import stationary_variance


class States(NamedTuple):
    phi: Floats
    density: Floats
    """kg/m³. A particle's weight is in proportion to it."""
    velocity: Floats
    """The fluctuation across the stream, m/s."""


@dataclass(frozen=True)
class WrinkledStart:
    """Each particle sees the laminar flame displaced from the slot's edge by its own Gaussian amount."""

    bunsen: Bunsen
    flame: LaminarFlame
    flow: SlotFlow
    notice: str = ""

    def __call__(self, y: Floats, random: np.random.Generator) -> States:
        bunsen, (shift, kick) = self.bunsen, random.standard_normal((2, len(y)))
        depth = np.abs(y + bunsen.wrinkling * shift) - bunsen.slot_width / 2
        variance = stationary_variance(self.flow.at(self.flow.k, bunsen.start, y), bunsen.c0)
        return States(self.flame.phi_at(depth), self.flame.density_at(depth), kick * np.sqrt(variance))


class SampledStart:
    """Each particle takes one of the states that a DNS had at its distance from the centre plane."""

    def __init__(self, table: xr.Dataset, start: float, mechanism: Mechanism) -> None:
        T, Y = table.initial_sample_T.values, table.initial_sample_Y.transpose("species", ...).values
        Y = Y.reshape(len(Y), -1)
        phi, self.notice = translate(table.species.values, Y, T.ravel(), mechanism, "bunsen.table")
        self._y, self._phi = table.y.values, phi.reshape(-1, *T.shape)
        self._velocity = table.initial_sample_v.values.astype(float)
        self._density = table.density.sel(x=start, method="nearest").mean("seed").values

    def __call__(self, y: Floats, random: np.random.Generator) -> States:
        chosen = drawn(self._y, self._velocity.shape[1], y, random.random((2, len(y))))
        return States(self._phi[:, *chosen], np.interp(y, self._y, self._density), self._velocity[chosen])


def differing_keys(table: xr.Dataset, case: BunsenCase) -> list[str]:
    """Those that the table was made for other values of. One that the case leaves out agrees with any."""
    own, its = json.loads(case._flame_text), json.loads(table.attrs["dns_flame"])
    return [key for key, value in own.items() if value is not None and value != its.get(key)]
