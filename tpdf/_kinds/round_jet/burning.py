"""How well a jet flame burns: its burning index, and its stoichiometric length."""

import numpy as np
import xarray as xr

from tpdf._chemistry.elements import element_shares
from tpdf._chemistry.medium import Medium
from tpdf._chemistry.streams import LinearScalar
from tpdf._flamelet.grid import equilibrium, mixed
from tpdf._kinds.round_jet.burner import Burner
from tpdf._kinds.round_jet.shares import conserved_scalars
from tpdf.kernels.jit import Floats

_BAND = 0.145  # of Z_st or 1 - Z_st, which is 0.30 < Z < 0.40 in the Sandia flames
_FITTED = 0.2  # of the length, to either side
_FLAME_HOT, _SAME_ELEMENTS = 0.7, 0.03  # of the rise at equilibrium; and in mass fraction
_NEGLIGIBLE = 1e-4


class FlameGauge:
    """The burning index is the rise in temperature near Z_st, as a share of that at equilibrium.

    The rise is over the unreacted blend of the inlet's gases, so a hot ring does not count as burning. A
    pilot that is the flame's own products does.
    """

    def __init__(self, medium: Medium, burner: Burner) -> None:
        assert medium.stoichiometric is not None
        self._mechanism, self._ends = medium.mechanism, (burner.oxidiser, burner.fuel)
        self.z_st = z_st = medium.stoichiometric
        self._z = z_st + _BAND * min(z_st, 1 - z_st) * np.linspace(-1, 1, 9)
        unburnt = mixed(*self._ends, self._z)
        self._cold = medium.mechanism.temperature(unburnt, 500.0)
        self._rise = equilibrium(medium.mechanism, medium.pressure, unburnt)[1] - self._cold

        blends = self._other_blends(medium, burner)
        self._offsets = blends - mixed(*self._ends, np.array([z_st]))
        """From the stoichiometric blend of the fuel and the oxidiser, to those with the other gases."""
        if blends.size:
            conserved = conserved_scalars(medium)
            inverse = np.linalg.pinv(conserved @ self._offsets, _NEGLIGIBLE) @ conserved
            self._parts = [LinearScalar(row, 0.0) for row in inverse]
            cold = medium.mechanism.temperature(blends, 500.0)
            rises = equilibrium(medium.mechanism, medium.pressure, blends)[1] - cold
            self._gains = rises / np.interp(z_st, self._z, self._rise) - 1

    def rises(self, Z: Floats, T: Floats, phi: Floats | None = None) -> tuple[Floats, Floats]:
        """Each sample's rise in temperature, and that at equilibrium. Both are 0 away from Z_st.

        Without their `phi`, samples are taken to be blends of the fuel and the oxidiser alone.
        """
        near = np.flatnonzero((self._z[0] <= Z) & (Z <= self._z[-1]))
        cold, rise = (np.interp(Z[near], self._z, values) for values in (self._cold, self._rise))
        if phi is not None and self._offsets.size and near.size:
            unburnt = mixed(*self._ends, Z[near])
            gap, gain = phi[:, near] - unburnt, np.zeros(len(near))
            for part, offset, each in zip(self._parts, self._offsets.T, self._gains, strict=True):
                unburnt += np.outer(offset, share := part(gap))
                gain += each * share
            cold = self._mechanism.temperature(unburnt, cold)
            rise *= 1 + np.clip(gain, min(self._gains.min(), 0), max(self._gains.max(), 0))
        reached, possible = np.zeros((2, len(Z)))
        reached[near], possible[near] = T[near] - cold, rise
        return reached, possible

    def index(self, Z: Floats, T: Floats) -> float:
        """That of samples of equal weight, or NaN if none lies near Z_st."""
        reached, possible = (rise[np.isfinite(T)].sum() for rise in self.rises(Z, T))
        return reached / possible if possible > 0 else np.nan

    def _other_blends(self, medium: Medium, burner: Burner) -> Floats:
        """Each gas of the inlet that is neither a flame nor a blend of the two, brought to Z_st with one."""
        states, (oxidiser, fuel) = burner.states, self._ends
        Z, T = medium.conditions["Z"](states), medium.mechanism.temperature(states, 1000.0)
        gap = states - mixed(oxidiser, fuel, Z)
        has_own_elements = abs(element_shares(medium.mechanism.gas) @ gap[:-1]).max(axis=0) < _SAME_ELEMENTS
        is_hot = np.interp(self.z_st, self._z, self._cold + _FLAME_HOT * self._rise) < T
        is_flame = has_own_elements & is_hot & (self.z_st / 2 < Z)
        is_other = ~is_flame & (abs(conserved_scalars(medium) @ gap).max(axis=0) > _NEGLIGIBLE)
        states, Z = states[:, is_other], Z[is_other]
        is_lean = self.z_st > Z
        partner = np.where(is_lean, fuel[:, None], oxidiser[:, None])
        return np.ascontiguousarray(states + (self.z_st - Z) / (is_lean - Z) * (partner - states))

    def with_length(self, result: xr.Dataset) -> xr.Dataset:
        """The length is NaN if the run ends first."""
        axis, x = result.Z_mean.isel(r=0).values, result.x.values
        length = np.interp(self.z_st, np.sort(axis), x[::-1], left=np.nan)
        near = abs(x - length) < _FITTED * length
        if near.sum() > 3:  # the axis is the noisiest place, and Z falls there as a power of x
            power, offset = np.polyfit(np.log(x[near]), np.log(axis[near] / self.z_st), 1)
            length = np.exp(-offset / power)
        return result.assign(stoichiometric_length=length).assign_attrs(stoichiometric_fraction=self.z_st)
