"""The process that compiles the integrator during a first run."""

from tpdf._chemistry import precompile as ahead
from tpdf._chemistry.options import ChemistryOptions
from tpdf._solver.stopwatch import COMPILING, Stopwatch


def test_the_helper_succeeds_and_waiting_for_it_counts_as_compiling():
    stopwatch = Stopwatch()
    with ahead.ending_helper():
        ahead.precompile(ChemistryOptions(), stopwatch.compiling)
        ((helper, _),) = ahead._helpers
        ahead.await_helper()
        assert helper.returncode == 0
    assert stopwatch.seconds[COMPILING] > 0


def test_the_helper_does_not_outlive_the_run_and_starts_only_if_it_is_of_use():
    with ahead.ending_helper():
        for keys in {"integrator": "none"}, {"tolerance": 0}, {}:
            ahead.precompile(ChemistryOptions(**keys), Stopwatch().compiling)
        ((helper, _),) = ahead._helpers
    assert helper.returncode not in (None, 0)
    assert not ahead._helpers
