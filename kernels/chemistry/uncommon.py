"""The forms of rate that many mechanisms lack. Kernels call them by address, to spare compiling them."""

from tpdf.kernels.chemistry.blowers_masel import apply_blowers_masel
from tpdf.kernels.chemistry.elementary import log
from tpdf.kernels.chemistry.linear_burke import apply_linear_burke
from tpdf.kernels.chemistry.pressure import apply_chebyshevs, apply_plogs
from tpdf.kernels.chemistry.tables import Kinetics, Scratch
from tpdf.kernels.compiler.lanes import lane_kernel


@lane_kernel
def apply_uncommon(
    kinetics: Kinetics, scratch: Scratch, n: int, p: float, with_slopes: bool, extrapolated: bool
) -> None:
    """Multiply in the PLOG, Chebyshev, Blowers–Masel and linear-Burke rates."""
    if not extrapolated:
        T = scratch.base[0]
        log_T = log(T)
        apply_plogs(kinetics, scratch, T, log_T, p, with_slopes)
        apply_chebyshevs(kinetics, scratch, T, p, with_slopes)
        apply_blowers_masel(kinetics.barriers, scratch, T, log_T, with_slopes)
    if len(kinetics.partners):
        apply_linear_burke(kinetics, scratch, n, p, with_slopes, extrapolated)
