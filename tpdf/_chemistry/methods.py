"""The integration methods, as coefficients."""

import math

import numpy as np

from tpdf.kernels.chemistry.tables import Method
from tpdf.kernels.jit import Floats


def _triangle(rows: list[list[float]], stages: int) -> Floats:
    """The rows below a first row of zeros, padded with zeros."""
    return np.array([row + [0.0] * (stages - len(row)) for row in [[], *rows]], dtype=float)


def _method(
    a: list[list[float]],
    error: list[float],
    error_order: int,
    c: list[list[float]] | None = None,
    gamma: float = 0.0,
    stability: float = math.inf,
) -> Method:
    stages = len(error)
    table = _triangle(a, stages)
    return Method(
        table,
        _triangle(c or [], stages),
        np.array(error, dtype=float),
        np.append(False, (table[1:] == table[:-1]).all(axis=1)),
        gamma,
        float(error_order),
        stability,
        False,
    )


def extrapolating(method: Method) -> Method:
    """The same method, with rate coefficients computed in full at the first stage only."""
    return method._replace(extrapolates=True)


def step_cost(method: Method) -> float:
    """Roughly, in evaluations of the source terms."""
    return 1.0 + (len(method.error) - 1) * (0.4 if method.extrapolates else 1.0) + (10 if method.gamma else 0)


_A = [0.218150805229859, 0.256702469801519, 0.527402592007520, 0.0484864267224467, 1.24517071533530]
_B = [
    0.104596667185693,
    0.041583881983119,
    0.476387377382462,
    -1.031440435516363,
    0.996506474121853,
    0.412366034843237,
]
RK4 = _method(
    a=[*([*_B[:i], a] for i, a in enumerate(_A)), _B],
    error=[
        -0.0554699315064507,
        0.158481845574980,
        -0.0905918835751907,
        -0.219084567203338,
        0.164022338959433,
        0.0426421977505659,
    ],
    error_order=4,
    stability=4.68,
)
"""The six-stage, fourth-order method that Krisman et al. use, with a third-order estimate."""

RK2 = _method(a=[[1], [1 / 2, 1 / 2]], error=[-1 / 2, 1 / 2], error_order=2, stability=2.0)
"""Heun's second-order method, with Euler's as its estimate."""

RK3 = _method(
    a=[[1 / 2], [-1, 2], [1 / 6, 2 / 3, 1 / 6]], error=[1 / 6, -1 / 3, 1 / 6], error_order=3, stability=2.51
)
"""Kutta's third-order method, with the midpoint rule as its estimate."""

RODAS3 = _method(
    a=[[0], [2, 0], [2, 0, 1], [2, 0, 1, 1]],
    c=[[4], [1, -1], [1, -1, -8 / 3]],
    error=[0, 0, 0, 1],
    gamma=0.5,
    error_order=3,
)
"""Third order, L-stable and stiffly accurate, with three evaluations (Sandu et al. 1997)."""

_LAST = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950]
RODAS4 = _method(
    a=[
        [1.544],
        [0.9466785280815826, 0.2557011698983284],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817],
        _LAST,
        [*_LAST, 1],
        [*_LAST, 1, 1],
    ],
    c=[
        [-5.6688],
        [-2.430093356833875, -0.2063599157091915],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160],
        [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ],
    error=[0, 0, 0, 0, 0, 1],
    gamma=0.25,
    error_order=4,
)
"""Fourth order, L-stable and stiffly accurate, also under constraints (Hairer and Wanner's RODAS)."""
