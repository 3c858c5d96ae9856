"""A burning jet keeps its elements and its enthalpy."""

import cantera as ct
import numpy as np
import pytest

import tpdf
from tpdf._chemistry.loading import load_gas
from tpdf._kinds.jet.domain import Jet
from tpdf._mixing.options import MODELS

SMALL = {"mesh.cells": 32, "particles": 100, "time.end": 30e-6}


def conserved(gas: ct.Solution, Y, enthalpy):
    """(elements + 1, particles): kmol of atoms per kg, and the enthalpy."""
    atoms = np.array([[gas.n_atoms(name, element) for name in gas.species_names] for element in "CHON"])
    return np.vstack([atoms / gas.molecular_weights @ Y, enthalpy])


@pytest.mark.parametrize("model", MODELS)
def test_moving_mixing_and_reacting_conserve_to_round_off(monkeypatch, model):
    gas, regroup, totals = load_gas("syngas"), Jet.regroup, []

    def watched(self, particles, *arguments):
        regrouped = regroup(self, particles, *arguments)
        totals.append([conserved(gas, p.phi[:-1], p.phi[-1]) @ p.weight for p in (particles, regrouped)])
        return regrouped

    monkeypatch.setattr(Jet, "regroup", watched)
    result = tpdf.run(
        "syngas-m-modelled", SMALL | {"mixing.model": model, "time.end": 40e-6, "output.interval": 1}
    )
    entering, leaving = np.moveaxis(totals[1:], 1, 0)  # the first call is for statistics
    np.testing.assert_allclose(entering[1:], leaving[:-1], rtol=1e-11)
    burnt = (result.Y_mean.sel(species="CO2") * result.mass_density).sum("y")
    assert burnt[-1] > 1.2 * burnt[0]


def test_only_oxidiser_crosses_the_boundary_and_merging_adds_no_drift():
    gas, drifts = load_gas("syngas"), []
    gas.TPX = 500, ct.one_atm, "O2: 0.25, N2: 0.75"
    oxidiser = conserved(gas, gas.Y[:, None], gas.enthalpy_mass)
    for seed in range(8):
        result = tpdf.run("syngas-m-modelled", SMALL | {"seed": seed, "output.snapshots": [0, 30e-6]})
        excess, mass = [], []
        for index in (0, 1):
            taken = result.isel(snapshot_time=index).dropna("particle", subset=["particle_T"])
            per_kg = conserved(gas, taken.particle_Y.values.T, taken.particle_enthalpy.values)
            excess.append((per_kg - oxidiser) @ taken.particle_weight.values)
            mass.append(float(taken.particle_weight.sum()))
        assert mass[1] < 0.99 * mass[0]
        drifts.append(excess[1] / excess[0] - 1)
    drifts = np.array(drifts)
    print(f"rms drift {np.sqrt(np.mean(drifts**2)):.1e}")
    assert np.abs(drifts).max() < 0.01
    assert np.all(np.abs(drifts.mean(axis=0)) < 4 * drifts.std(axis=0, ddof=1) / np.sqrt(len(drifts)))
