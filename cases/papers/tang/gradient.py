"""The stationary variance in a mean gradient, V = var(φ) Ω/(ΓG²): measured, and by two formulas."""

from typing import NamedTuple

from tpdf._reproduce.paper import Results

_SETTLING = 8.0  # in 1/Ω


class Point(NamedTuple):
    b: float
    q: float
    exact: float
    """(1 + 1/q)/c, which is what the run asked for."""
    measured: float

    @property
    def printed(self) -> float:
        """Eq. 7 as it stands in the paper: 1/c + 1/q."""
        return self.exact / (1 + 1 / self.q) + 1 / self.q


def points(results: Results) -> list[Point]:
    found = []
    for name in (name for name in results if name[0] == "gradient"):
        history = results[name].normalised_variance.sel(time=slice(_SETTLING, None))
        _, b, q, variance = name
        found.append(Point(b, q, variance, float(history.mean())))
    return found
