"""The one rule by which every finding is judged.

A finding sets thresholds on some measures. Each measure has a 95% interval, from the spread of its seeds. The
finding is reproduced if every interval lies within its thresholds, and not reproduced if any lies wholly
beyond one. Otherwise it is undecided. So noise can take a verdict away, and can never give one.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.stats import t as student

from tpdf._reproduce.paper import Score, Verdict

_CONFIDENCE = 0.95
_WORST_FIRST = (Verdict.NOT_REPRODUCED, Verdict.UNDECIDED, Verdict.REPRODUCED)
RULE = (
    "Each ± is half of a 95% interval over the seeds. A finding is reproduced if all its intervals pass "
    "their thresholds, not reproduced if one fails wholly, and undecided if one straddles its threshold."
)


@dataclass(frozen=True)
class Measure:
    """A number that the paper's claim puts strictly between `above` and `below`.

    One with neither threshold is shown for the reader's sake, and has no part in the verdict.
    """

    label: str
    value: float
    above: float = -math.inf
    below: float = math.inf
    units: str = ""
    """With "%", the value and the thresholds are fractions, and are shown as percentages."""
    error: float = 0.0
    """Half the width of the interval. It is NaN if that is unknown, and 0 for a number without noise."""

    @property
    def is_judged(self) -> bool:
        return math.isfinite(self.above) or math.isfinite(self.below)

    @property
    def margin(self) -> float:
        """How far the whole interval lies within the nearer threshold. It is negative if it does not."""
        return min(self.value - self.above, self.below - self.value) - self.error

    @property
    def verdict(self) -> Verdict:
        if self.margin > 0:
            return Verdict.REPRODUCED
        if self.value + self.error <= self.above or self.below <= self.value - self.error:
            return Verdict.NOT_REPRODUCED
        return Verdict.UNDECIDED

    def __str__(self) -> str:
        if not math.isfinite(self.value):
            return f"{self.label} too few samples".strip()
        scale, units = (100, "%") if self.units == "%" else (1, f" {self.units}".rstrip())
        value, error = scale * self.value, scale * self.error
        # The error gets a digit or two, unless it is below the value's fourth.
        finest = max(error if error > 0 else abs(value) / 30, abs(value) / 1000) / 3
        decimals = min(max(-math.floor(math.log10(finest)), 0), 4) if finest else 0
        spread = f" ± {error:.{decimals}f}" if error > 0 else " ± ?" if math.isnan(error) else ""
        number = f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")
        doubt = " (undecided)" if self.is_judged and self.verdict == Verdict.UNDECIDED else ""
        return f"{self.label} {number}{spread}{units}{doubt}".strip()


def coverage_factor(seeds: int) -> float:
    """Half the width of the interval in standard errors, from Student's distribution. NaN for one seed."""
    return float(student.ppf((1 + _CONFIDENCE) / 2, seeds - 1))


def over_seeds(by_seed: Iterable[Sequence[Measure]]) -> list[Measure]:
    """The mean of each measure, with its interval. One that any seed lacks is left out.

    An error that a measure has within each seed, such as a bracket's width, is added in quadrature.
    """
    seeds = [{measure.label: measure for measure in measures} for measures in by_seed]
    found = []
    for label in (label for label in seeds[0] if all(label in seed for seed in seeds)):
        values, errors = np.transpose([(seed[label].value, seed[label].error) for seed in seeds])
        standard_error = values.std(ddof=1) / math.sqrt(len(seeds)) if len(seeds) > 1 else math.nan
        # Equal values can leave round-off in their spread.
        spread = coverage_factor(len(seeds)) * standard_error * bool(np.ptp(values))
        mean = float(values.mean() if np.ptp(values) else values[0])
        found.append(replace(seeds[0][label], value=mean, error=math.hypot(spread, errors.mean())))
    return found


def verdict_of(measures: Iterable[Measure]) -> Verdict:
    """That of a finding which needs them all. Without any to judge, it is undecided."""
    verdicts = [measure.verdict for measure in measures if measure.is_judged]
    return min(verdicts, key=_WORST_FIRST.index, default=Verdict.UNDECIDED)


def score(measures: Sequence[Measure]) -> Score:
    return Score(", ".join(map(str, measures)) or "too few samples", verdict_of(measures))


def score_worst(measures: Sequence[Measure]) -> Score:
    """As `score`, but of many like measures it shows only the one that decides."""
    worst = min(measures, key=lambda measure: (_WORST_FIRST.index(measure.verdict), measure.margin))
    return Score(f"The worst of {len(measures)}: {worst}", verdict_of(measures))
