"""Small runs of flames D and F against a few of Barlow and Frank's (1998) figures, to catch a gross loss.

Each bound is about twice the aim that benchmarks/ladder.py has for the whole run.
"""

import numpy as np
import pytest

import tpdf

D = 7.2e-3


def flame(name, velocity, particles):
    small = {
        "particles": particles,
        "mesh.cells": 24,
        "length": 33 * D,
        "time.step": 0.006 * 2 * D / velocity,
    }
    return tpdf.run(name, small)


def near(values, station):
    """The mean over a tenth of x to either side."""
    return float(values.interp(x=station * D * np.linspace(0.9, 1.1, 9)).mean())


def test_flame_d_burns_well_and_mixes_as_measured():
    result = flame("sandia-d", 49.6, 50)
    assert near(result.burning_index, 15) == pytest.approx(0.85, abs=0.08)
    assert near(result.Z_mean.isel(r=0), 30) == pytest.approx(0.68, rel=0.12)
    assert near(result.T_mean.interp(r=1.25 * D), 30) == pytest.approx(1661, abs=0.2 * (1661 - 291))


def test_flame_f_partly_goes_out_and_comes_back():
    """With fewer particles their noise can blow it off."""
    index = flame("sandia-f", 99.2, 250).burning_index
    assert near(index, 15) == pytest.approx(0.60, abs=0.2)
    assert near(index, 30) == pytest.approx(0.79, abs=0.2) and near(index, 30) > near(index, 15) + 0.05
