"""Options that give a value for each scalar."""

from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from tpdf._errors import InputError, Unsuited, suggest
from tpdf._input.units import Number
from tpdf._mixing.model import MixingSetting
from tpdf.kernels.jit import Floats

EVERY = "*"


def by_name(given: Any) -> Any:
    """One value stands for every species or passive scalar, and a list is by position."""
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, dict):
        return {str(name): value for name, value in given.items()}
    if isinstance(given, list | tuple):
        return {str(place): value for place, value in enumerate(given)}
    return {EVERY: given}


PositiveByScalar = Annotated[dict[str, Annotated[Number, Field(gt=0)]], BeforeValidator(by_name)]


def species_count(setting: MixingSetting) -> int:
    """How many of the scalars are mass fractions: all but the enthalpy, or none."""
    return 0 if setting.gas is None else len(setting.scalars) - 1


def by_row(given: dict[str, Any], setting: MixingSetting, key: str) -> dict[int, Any]:
    """The values by the row of phi that they belong to. `key` is the option's name, for errors."""
    scalars = setting.scalars
    rows = {str(row): row for row in range(len(scalars))}
    rows |= {name.lower(): row for row, name in enumerate(scalars)}
    rows |= {name: row for row, name in enumerate(scalars)}
    result = (
        dict.fromkeys(range(species_count(setting) or len(scalars)), given[EVERY]) if EVERY in given else {}
    )
    for name, value in given.items():
        if name != EVERY:
            row = rows.get(name, rows.get(name.lower()))
            if row is None:
                raise InputError(f"mixing.{key}: there is no scalar '{name}'. {suggest(name, scalars)}")
            result[row] = value
    return result


def lewis_numbers(given: dict[str, float], setting: MixingSetting) -> Floats:
    """Those given, and for the other species Cantera's. Enthalpy and passive scalars default to 1."""
    lewis, known = np.ones(len(setting.scalars)), by_row(given, setting, "lewis")
    gas = setting.gas
    if gas is not None and not set(range(gas.n_species)) <= set(known):
        if gas.transport_model.lower() == "none":
            raise Unsuited(
                "mixing.lewis: the mechanism has no transport data to take Lewis numbers from. "
                "Give them, as {H2: 0.3, H: 0.2, '*': 1}, where '*' stands for all other species."
            )
        diffusivity = gas.mix_diff_coeffs
        # Cantera gives no diffusivity to a species that is alone in the gas.
        thermal = gas.thermal_conductivity / (gas.density * gas.cp_mass)
        np.divide(thermal, diffusivity, out=lewis[:-1], where=diffusivity > 0)
    lewis[list(known)] = list(known.values())
    return lewis


def guide_coefficients(setting: MixingSetting, model: str) -> Floats:
    """Of the progress variable, or else the mixture fraction, or the first of some passive scalars."""
    if setting.gas is None and setting.mixture_fraction is None:
        return np.ones(1)
    for coefficients in setting.progress, setting.mixture_fraction:
        if coefficients is not None:
            return np.array(coefficients, float)
    raise Unsuited(
        f"mixing.model: {model} follows a mixture fraction or a progress variable, and this case has "
        "neither. In a box, give box.fuel and box.oxidiser. Or choose another model."
    )
