"""Values and fluxes at faces, from three cells on each side. `i` is the cell above the face."""

from tpdf.kernels.compiler.lanes import lane_inline
from tpdf.kernels.compiler.vectors import Vector, at_least, at_most, load
from tpdf.kernels.dns.grid import RUN
from tpdf.kernels.jit import Floats

UPWINDING = 0.1
"""The share of the fifth-order upwind scheme's damping that is added to the sixth-order central one."""
FASTEST_WAVE = 1.586
"""The largest eigenvalue of convection, in u/Δ."""
FASTEST_DECAY = 6.05
"""The largest eigenvalue of diffusion, in D/Δ²."""

# The weights of the nearest, the middle and the farthest pair of cells.
_VALUE = 37 / 60, -8 / 60, 1 / 60
_RIPPLE = UPWINDING * 10 / 60, UPWINDING * -5 / 60, UPWINDING / 60
_SLOPE = 245 / 180, -25 / 180, 2 / 180


@lane_inline
def at_face(f: Floats, i: int, step: int) -> tuple[Vector, Vector, Vector]:
    """The value, what upwinding takes from it in a rising flow, and the slope times Δ."""
    a, b, c = load(f, i, RUN), load(f, i + step, RUN), load(f, i + 2 * step, RUN)
    d, e, g = load(f, i - step, RUN), load(f, i - 2 * step, RUN), load(f, i - 3 * step, RUN)
    near, middle, far = a - d, b - e, c - g
    return (
        _VALUE[0] * (a + d) + _VALUE[1] * (b + e) + _VALUE[2] * (c + g),
        _RIPPLE[0] * near + _RIPPLE[1] * middle + _RIPPLE[2] * far,
        _SLOPE[0] * near + _SLOPE[1] * middle + _SLOPE[2] * far,
    )


@lane_inline
def between(f: Floats, i: int, step: int) -> Vector:
    return 0.5 * (load(f, i, RUN) + load(f, i - step, RUN))


@lane_inline
def across(f: Floats, i: int, step: int) -> Vector:
    return load(f, i, RUN) - load(f, i - step, RUN)


@lane_inline
def flux_weights(mass: Vector, conductance: Vector, trust: Vector) -> tuple[Vector, ...]:
    """Of the six cells, from the lowest, in the flux by convection less diffusion.

    `conductance` is Γ over the distance between the cells' centres. The share `trust` of the flux is that of
    `at_face`, and the rest that of the two nearest cells with first-order upwinding.
    """
    carried, damped, spread = trust * mass, trust * at_least(mass, -mass), trust * conductance
    near = _RIPPLE[0] * damped + _SLOPE[0] * spread + (conductance - spread)
    middle = _RIPPLE[1] * damped + _SLOPE[1] * spread
    far = _RIPPLE[2] * damped + _SLOPE[2] * spread
    return (
        _VALUE[2] * carried + far,
        _VALUE[1] * carried + middle,
        _VALUE[0] * carried + near + at_least(mass - carried, 0.0),
        _VALUE[0] * carried - near + at_most(mass - carried, 0.0),
        _VALUE[1] * carried - middle,
        _VALUE[2] * carried - far,
    )
