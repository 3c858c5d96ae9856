"""The one rule of the scorecards, on made-up measures."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import sem
from scipy.stats import t as student

from tpdf._reproduce.evidence import Measure, over_seeds, score, score_worst, verdict_of
from tpdf._reproduce.paper import Verdict
from tpdf._reproduce.repeats import by_seed, first_seed, repeated, with_repeats

YES, NO, OPEN = Verdict.REPRODUCED, Verdict.NOT_REPRODUCED, Verdict.UNDECIDED


def measured(seeds, **keys):
    (found,) = over_seeds([Measure("", value, **keys)] for value in seeds)
    return found


def test_the_interval_is_students():
    seeds = [1.0, 2.0, 4.0, 9.0]
    found = measured(seeds)
    assert (found.value - found.error, found.value + found.error) == pytest.approx(
        student.interval(0.95, 3, 4.0, sem(seeds))
    )
    assert measured(seeds, error=2.0).error == pytest.approx(math.hypot(found.error, 2))


@pytest.mark.parametrize(
    ("seeds", "text", "verdict"),
    [
        ([1.9, 2.0, 2.1], "2.00 ± 0.25", YES),
        ([0.5, 2.0, 3.5], "2 ± 4 (undecided)", OPEN),
        ([-1.9, -2.0, -2.1], "−2.00 ± 0.25", NO),
        ([2.9, 3.0, 3.1], "3.00 ± 0.25 (undecided)", OPEN),
        ([3.9, 4.0, 4.1], "4.00 ± 0.25", NO),
        ([1.0, 1.0, 1.0], "1.00", NO),
        ([2.0, 2.0, math.nan], "too few samples", OPEN),
        ([2.0], "2.00 ± ? (undecided)", OPEN),
    ],
)
def test_a_measure_is_judged_by_its_whole_interval(seeds, text, verdict):
    found = score([measured(seeds, above=1, below=3)])
    assert (found.value, found.verdict) == (text, verdict)


def test_a_large_error_does_not_pass_by_being_noisy():
    assert Measure("", -0.119, -0.05, 0.05, error=0.3).verdict == OPEN
    assert str(Measure("χ", -0.119, -0.05, 0.05, "%", 0.004)) == "χ −11.9 ± 0.4%"


@given(*[st.floats(-10, 10)] * 2, *[st.floats(0, 10)] * 3)
def test_more_noise_can_only_take_a_verdict_away(value, above, span, error, more):
    quiet, noisy = (Measure("", value, above, above + span, error=it).verdict for it in (error, error + more))
    assert noisy in (quiet, OPEN)


def test_a_true_value_on_the_threshold_gets_a_verdict_one_time_in_twenty():
    trials = np.random.default_rng(0).normal(size=(1000, 3))
    decided = sum(measured(seeds, above=0).verdict != OPEN for seeds in trials)
    assert abs(decided - 50) < 3 * math.sqrt(1000 * 0.05 * 0.95)


def test_one_failure_decides_a_finding_and_one_doubt_leaves_it_open():
    passes, fails, straddles = (Measure(str(value), value, above=0, error=1) for value in (2, -2, 0))
    shown = Measure("only shown", math.nan)
    assert verdict_of([passes, shown]) == YES
    assert verdict_of([passes, straddles]) == verdict_of([shown]) == verdict_of([]) == OPEN
    assert verdict_of([passes, straddles, fails]) == NO
    worst = score_worst([passes, Measure("wide", 0, above=0, error=50), fails])
    assert (worst.value, worst.verdict) == ("The worst of 3: -2 −2.0 ± 1.0", NO)


def test_a_measure_that_one_seed_lacks_is_left_out():
    found = over_seeds([[Measure("a", 1), Measure("b", 1)], [Measure("b", 3)]])
    assert [(measure.label, measure.value) for measure in found] == [("b", 2)]


def test_repeats_come_back_under_the_names_of_the_first_seed():
    runs = repeated(lambda seed: {("a", 1): seed, ("b", 1): 10 + seed}, 3)
    assert first_seed(runs) == [("a", 1), ("b", 1)]
    results = {name: runs[name] for name in with_repeats([("b", 1)], 3)}
    assert by_seed(results) == [{("b", 1): 10 + seed} for seed in range(3)]
