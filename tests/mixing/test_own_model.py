"""What a user's model sees of its cell."""

import numpy as np
import pytest

import tpdf

pytestmark = pytest.mark.filterwarnings("ignore:.*(particles|cells)")


def test_it_sees_the_position_the_frequencies_the_names_z_and_t():
    seen = []

    class Watching(tpdf.MixingModel):
        def mix_cell(self, cell):
            means = (
                np.average(values, weights=cell.weight) for values in (cell.Z, cell.T, cell.omega * cell.dt)
            )
            seen.append((cell.position, *means, cell.omega_dt, cell.scalars))

    keys = {"particles": 50, "mesh.cells": 6, "time": {"step": 1e-12, "end": 1e-12}, "mixing.model": Watching}
    start = tpdf.run("syngas-m-modelled", keys).isel(time=0)
    y, Z, T, omega_dt, mean_omega_dt, scalars = zip(*seen[:6], strict=True)
    np.testing.assert_allclose(y, start.y, atol=float(start.y[0]) / 2)
    np.testing.assert_allclose([Z, T], [start.Z_mean, start.T_mean], rtol=1e-3, atol=1e-9)
    np.testing.assert_allclose(omega_dt, mean_omega_dt)
    assert scalars[0] == (*start.species.values, "enthalpy")


def test_one_that_forgets_the_weights_is_warned_of():
    class Unweighted(tpdf.MixingModel):
        def mix_cell(self, cell):
            cell.phi[:] = cell.phi.mean(axis=0)

    with pytest.warns(UserWarning, match="Unweighted does not conserve.* by 0.25"):
        tpdf.mix([0.0, 1.0], 1, Unweighted, weights=[1, 3])
