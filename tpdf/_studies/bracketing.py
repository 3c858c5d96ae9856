"""The search for the severity at which a flame goes out. That of the case as it is given is 1."""

from collections.abc import Callable

_MOST_STRIDES = 6


def bracket(
    burns: Callable[[float], bool], is_possible: Callable[[float], bool], stride: float, tolerance: float
) -> tuple[float, float] | None:
    """A severity that burns, and one within the relative `tolerance` above that does not; or None.

    It goes on by the factor `stride` until the outcome changes, and then bisects.
    """
    severity, burning = 1.0, burns(1.0)
    for _ in range(_MOST_STRIDES):
        last, severity = severity, severity * (stride if burning else 1 / stride)
        if not is_possible(severity):
            break
        if burns(severity) != burning:
            mild, severe = sorted((last, severity))
            while severe > (1 + tolerance) * mild:
                middle = (mild * severe) ** 0.5
                mild, severe = (middle, severe) if burns(middle) else (mild, middle)
            return mild, severe
    return None
