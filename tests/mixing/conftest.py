import cantera as ct
import pytest

from tpdf._mixing.model import MixingSetting


@pytest.fixture(scope="session")
def gas_setting():
    """Hydrogen and air, burnt."""
    gas = ct.Solution("h2o2.yaml")
    gas.TPX = 300, 101325, "H2:2, O2:1, N2:3.76"
    gas.equilibrate("HP")
    return MixingSetting((*gas.species_names, "enthalpy"), gas)
