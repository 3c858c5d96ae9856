"""The density and the transport properties, where the files do not hold them."""

import cantera as ct
import h5py
import numpy as np
import pytest

from tpdf import InputError
from tpdf._tables.reduction.mixture_transport import MixtureTransport


@pytest.fixture
def keys(dns, from_dns):
    for i, time, fields in dns:
        with h5py.File(f"s{i}.h5", "w") as file:
            file.update({name: fields[name] for name in fields if name != "density"} | dns.mesh, time=time)
    return {"files": "s*.h5", "axes": list("zyx"), "mechanism": "h2o2.yaml"}


def test_the_density_is_canteras(keys, check):
    check(**keys)
    check(**keys, species={"N2": None}, balance="N2")


@pytest.mark.parametrize("pressure", ["2 bar", 2e5, {"value": 2, "unit": "bar"}])
def test_a_uniform_pressure(keys, dns, check, pressure):
    snapshots = [
        fields | {"density": fields["density"] * 2e5 / fields["pressure"]} for fields in dns.snapshots
    ]
    check(dns.table(dns.mesh, snapshots), **keys, fields={"pressure": pressure})


def test_the_diffusivity_is_the_thermal_one(keys, dns, from_dns):
    table, fields = from_dns(**keys, fields={"molecular_diffusivity": None}), dns.snapshots[0]
    gas, rho_D = ct.Solution("h2o2.yaml"), []
    for T, Y in zip(fields["T"][:, 11:13].flat, fields["Y_H2"][:, 11:13].flat, strict=True):
        gas.TPY = T, ct.one_atm, {"H2": Y, "N2": 1 - Y}
        rho_D.append(gas.thermal_conductivity / gas.cp_mass)
    expected = np.mean(rho_D) / fields["density"][:, 11:13].mean()
    assert table.molecular_diffusivity[0, 0] == pytest.approx(expected, rel=1e-3)


def test_mixture_transport_is_canteras():
    random, gas = np.random.default_rng(0), ct.Solution("gri30.yaml")
    T, Y = random.uniform(250, 3000, 200), random.dirichlet(np.full(gas.n_species, 0.1), 200)
    states = ct.SolutionArray(gas, 200)
    states.TPY = T, ct.one_atm, Y
    viscosity, rho_D = MixtureTransport(gas, range(gas.n_species))(T, Y.T)
    assert viscosity == pytest.approx(states.viscosity, rel=1e-4)
    assert rho_D == pytest.approx(states.thermal_conductivity / states.cp_mass, rel=1e-4)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mechanism": None}, "give fields.density, or else fields.pressure"),
        ({"species": {"N2": None}}, "their sum runs from 0.09"),
        ({"balance": "N2"}, "balance: N2 is stored"),
        ({"fields": {"pressure": 1}}, "Give the absolute pressure"),
    ],
)
def test_refusals(keys, from_dns, change, message):
    with pytest.raises(InputError, match=message):
        from_dns(**keys | change)
