"""Activation energies that follow the enthalpy of reaction (Blowers and Masel, AIChE J. 46, 2000)."""

from tpdf.kernels.chemistry.elementary import exp
from tpdf.kernels.chemistry.pressure import apply
from tpdf.kernels.chemistry.tables import Records, Scratch
from tpdf.kernels.compiler.lanes import Lanes, lane_routine, spread
from tpdf.kernels.compiler.vectors import bits, where


@lane_routine
def apply_blowers_masel(
    barriers: Records, scratch: Scratch, T: Lanes, log_T: Lanes, with_slopes: bool
) -> None:
    """Multiply each rate by e^(-E/RT). Energies are in kelvin here."""
    inverse = 1.0 / T
    for barrier in barriers:
        inside = (T > barrier.above) & (T <= barrier.up_to)
        if not bits(inside):
            continue
        a, heat, heat_slope = barrier.enthalpy, spread(0.0, T), spread(0.0, T)
        for j in range(5, -1, -1):
            heat, heat_slope = heat * T + a[j], heat_slope * T + heat
        heat += a[6] * inverse + a[7] * log_T
        heat_slope += (a[7] - a[6] * inverse) * inverse

        w, intrinsic = barrier.bond, barrier.intrinsic
        peak = 2.0 * w * (w + intrinsic) / (w - intrinsic)
        mean, excess = w + 0.5 * heat, peak - 2.0 * w + heat
        ratio = excess / (peak * peak - 4.0 * w * w + heat * heat)
        uphill, downhill = heat > 4.0 * intrinsic, heat <= -4.0 * intrinsic
        energy = where(uphill, heat, mean * excess * ratio)
        by_heat = where(uphill, 1.0, ratio * (0.5 * excess + 2.0 * mean * (1.0 - ratio * heat)))
        slope = (energy * inverse - by_heat * heat_slope) * inverse
        felt = inside & ~downhill
        factor = where(felt, exp(-energy * inverse), 1.0)
        apply(scratch, barrier.reaction, factor, where(felt, slope, 0.0), with_slopes)
