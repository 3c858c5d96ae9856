import pytest
from scipy import constants

from tpdf._input.units import parse_quantity


@pytest.mark.parametrize(
    ("text", "si", "value"),
    [
        ("0.96 mm", "m", 0.96 * constants.milli),
        ("2 inches", "m", 2 * constants.inch),
        ("3 μm", "m", 3 * constants.micron),
        ("1 ATM", "Pa", constants.atm),
        ("2 psi", "Pa", 2 * constants.psi),
        ("5 Torr", "Pa", 5 * constants.torr),
        ("80 °F", "K", constants.convert_temperature(80, "F", "K")),
        ("−20 degC", "K", constants.convert_temperature(-20, "C", "K")),
        ("36 km/h", "m/s", 36 * constants.kmh),
        ("2 cm²/s", "m^2/s", 2e-4),
        ("2 cm**2 s**-1", "m^2/s", 2e-4),
        ("2 g cm-3", "kg/m^3", 2e3),
        ("2 g/(cm s)", "Pa s", 0.2),
        ("2 g/cm s", "Pa s", 0.2),
        ("2 W/kg", "m^2/s^3", 2),
        ("2 1/ms", "1/s", 2e3),
        ("2/ms", "1/s", 2e3),
        ("1.5D+01 kHz", "1/s", 15e3),
        ("5 %", "1", 0.05),
    ],
)
def test_quantities_in_si(text, si, value):
    assert parse_quantity(text, si) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "message"),
    [("mm", "not a number"), ("1.2.3 m", "not a number"), ("2 m^", "not a unit")],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(ValueError, match=message):
        parse_quantity(text, "m")
