"""Signs that files which a constant step would number as times are blocks of fewer snapshots."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from tpdf._tables.reduction.layouts.arrays import Arrays
from tpdf._tables.reduction.planes import Array
from tpdf._tables.reduction.usual_names import coordinate_name, time_name
from tpdf._tables.reduction.values import floats

_PARTS = re.compile(r"\d+(?:\.\d+)?[eE][-+]\d+|\d+|[/\\]|[^\d/\\]+")
_RANK = re.compile(r"(?<![a-z])(?:rank|proc|processor|cpu|block|blk)[-_.]?(\d+)", re.IGNORECASE)


def clue_names(arrays: Arrays, fields: Sequence[str]) -> dict[str, str]:
    """Those of the time and the axes, as far as a file has the usual ones. A field may be called t or z."""
    names = {"time": time_name(arrays)} | {axis: coordinate_name(arrays, axis) for axis in "xyz"}
    return {key: name for key, name in names.items() if name and name not in fields}


def clues(arrays: Arrays, names: dict[str, str]) -> dict[str, Array]:
    """The first and last values of the arrays `names`."""
    found = {}
    for key, name in names.items():
        if (
            name in arrays
            and np.dtype((data := arrays[name].data).dtype).kind in "fiu"
            and 0 not in data.shape
        ):
            corners = [(0,) * len(data.shape), tuple(size - 1 for size in data.shape)]
            found[key] = np.array([floats(data[corner]) for corner in corners])
    return found


def sign_of_blocks(names: Sequence[str], found: Sequence[dict[str, Array]]) -> str | None:
    """What shows that the files `names`, with their `clues`, are not successive times."""
    times = [float(clue["time"][0]) for clue in found if "time" in clue]
    if len(times) == len(names) and any(times):
        time, count = Counter(times).most_common(1)[0]
        return f"{count} of them hold the time {time:g}" if count > 1 else None
    for axis in "xyz":
        ends = np.array([clue[axis] for clue in found if axis in clue]).reshape(-1, 2)
        if len(ends) > 1 and np.ptp(ends.mean(axis=1)) > 0.5 * np.abs(np.diff(ends)).min() > 0:
            return f"they hold different parts of {axis}"
    if len({tuple(_RANK.findall(name)) for name in names}) > 1:
        return "their names count ranks or blocks"
    return None if _count_evenly(names) else _repeats(names)


def _repeats(names: Sequence[str]) -> str | None:
    """Names that count two things, such as a time and a rank, fall into sets that end alike."""
    sets: dict[tuple[int, str, str], set[str]] = defaultdict(set)
    for name in names:
        for i, part in enumerate(_PARTS.finditer(name)):
            sets[i, name[: part.start()], name[part.end() :]].add(part[0])
    seen: dict[tuple[object, ...], str] = {}
    for (i, before, after), parts in sets.items():
        if len(parts) > 1:
            key, pattern = (i, *sorted(parts)[:2]), f"{before}*{after}"
            if key in seen:
                return f"{seen[key]} and {pattern} repeat the same names"
            seen[key] = pattern
    return None


def _count_evenly(names: Sequence[str]) -> bool:
    """Times such as 0.0, 0.5, 1.0 and 1.5 are one number, though their digits repeat."""
    for numbers in zip(*(re.findall(r"\d+\.\d+", name) for name in names), strict=False):
        steps = np.diff(np.array(numbers, float))
        if len(steps) and steps.min() > 0.5 * steps.max() > 0:
            return True
    return False
