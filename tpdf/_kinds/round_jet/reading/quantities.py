"""The measured quantities of each form of table, checked against physics and against the case."""

import numpy as np

from tpdf._errors import InputError
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.reading.declarations import declares_mole_fractions
from tpdf._kinds.round_jet.reading.table import JetTable
from tpdf._kinds.round_jet.reading.vocabulary import is_bare_formula
from tpdf.kernels.jit import Floats

_NOISE_OF_A_MEAN, _NOISE_OF_A_SHOT = 0.06, 0.4
"""By how much a measured fraction may pass 0 or 1."""
_COLD, _HOTTEST = 240.0, 4500.0  # K
_PERCENT = "For percent or ppm, write the unit, as in 'Z [%]'."
NOT_NEGATIVE = "Check its unit. A march cannot take a negative value."
_CELSIUS = "For degrees Celsius, write 'T [degC]'."


def profile_means(table: JetTable, case: RoundJetCase) -> dict[str, Floats]:
    found = _scalars(table, case)
    if "Z_mean" in table:
        found = {"Z_mean": _fraction(table, "Z_mean", _NOISE_OF_A_MEAN)} | found
    if (rms := table.take_rms("Z", 0.6)) is not None:
        found["Z_rms"] = rms
    if "U_mean" in table:
        found["U_mean"] = _velocity(table, case)
    elif "U0/Ucl" in table:
        found["U_mean"] = case.jet.velocity / table.take("U0/Ucl", (0.5, 1e4))
    if not found:
        raise _lacking(table, "x or x/d, r or r/d, and some of Z_mean, Z_rms, T_mean, T_rms, U_mean and Y_CO")
    return found


def conditional_means(table: JetTable, case: RoundJetCase) -> dict[str, Floats]:
    if "Z_mean" not in table or not (found := _scalars(table, case)):
        raise _lacking(table, "Z, and conditional means such as T_mean and Y_CO")
    return {"Z": _fraction(table, "Z_mean", 2 * _NOISE_OF_A_MEAN)} | found


def single_shots(table: JetTable, case: RoundJetCase) -> dict[str, Floats]:
    if "Z_mean" not in table or "T_mean" not in table:
        raise _lacking(table, "Z and T of single shots")
    T = table.take("T_mean", (_coldest(case) / 2, _HOTTEST), _CELSIUS)
    return {"Z": _fraction(table, "Z_mean", _NOISE_OF_A_SHOT), "T": T}


def turbulence(table: JetTable, case: RoundJetCase) -> dict[str, Floats]:
    """Those of k and epsilon that the table has, or from which they follow."""
    speed, found = fastest(case), {}
    if "k_mean" in table:
        found["k"] = table.take("k_mean", (0.0, speed**2), NOT_NEGATIVE)
    elif (axial := table.take_rms("U", speed)) is not None:
        # What is missing is taken as w' = v', and v' = u'.
        radial = axial if (given := table.take_rms("V", speed)) is None else given
        tangential = radial if (given := table.take_rms("W", speed)) is None else given
        found["k"] = (axial**2 + radial**2 + tangential**2) / 2
    if "epsilon_mean" in table:
        found["epsilon"] = table.take("epsilon_mean", (0.0, 1e15), NOT_NEGATIVE)
    elif "omega_mean" in table:
        found["omega"] = table.take("omega_mean", (0.0, 1e15), NOT_NEGATIVE)
    return found


def inlet_gas(table: JetTable, case: RoundJetCase) -> dict[str, Floats]:
    """T, and the first that the table has of Y_..., X_... and Z."""
    found = {"T": table.take("T_mean", (_coldest(case), _HOTTEST), _CELSIUS)} if "T_mean" in table else {}
    by_mass, by_mole = ([name for name in table.names if name.startswith(it)] for it in ("Y_", "X_"))
    for name in by_mass or by_mole or ["Z_mean"] * ("Z_mean" in table):
        is_by_mole = by_mass and declares_mole_fractions(table) and is_bare_formula(table.label(name))
        fraction = np.clip(_fraction(table, name, _NOISE_OF_A_MEAN), 0.0, 1.0)
        found[f"X{name[1:]}" if is_by_mole else name.removesuffix("_mean")] = fraction
    if len({name[0] for name in found} - {"T"}) > 1:
        raise InputError(f"{table.path} has species by mass and by mole. Label them all Y_... or all X_....")
    return found


def fastest(case: RoundJetCase) -> float:
    """A speed that no point of this jet reaches, m/s. Buoyancy can drive a slow flame to tens of m/s."""
    return 5 * max(nozzle.velocity for nozzle in case._nozzles.values()) + 50


def _scalars(table: JetTable, case: RoundJetCase) -> dict[str, Floats]:
    found = {}
    if "T_mean" in table:
        found["T_mean"] = table.take("T_mean", (_coldest(case), _HOTTEST), _CELSIUS)
    if (rms := table.take_rms("T", _HOTTEST / 2)) is not None:
        found["T_rms"] = rms
    species = [name for name in table.names if name.startswith("Y_")]
    if species and declares_mole_fractions(table):
        by_mole = [
            name for name in species if is_bare_formula(table.label(name)) and not table.is_mapped(name)
        ]
        species = [name for name in species if name not in by_mole]
        if by_mole:
            labels = ", ".join(map(table.label, by_mole))
            table.notices.append(
                f"{table.path}: {labels} are mole fractions, and are left out. Give Y by mass."
            )
    return found | {name: _fraction(table, name, _NOISE_OF_A_MEAN) for name in species}


def _fraction(table: JetTable, name: str, noise: float) -> Floats:
    return table.take(name, (-noise, 1 + noise), _PERCENT)


def _velocity(table: JetTable, case: RoundJetCase) -> Floats:
    U = table.take("U_mean", (-0.2 * fastest(case), fastest(case)))
    peak = np.nanmax(U, initial=0.0, where=table.kept)
    if not table.states_unit("U_mean") and len(U) > 2 and 0.99 <= peak <= 1.01 < case.jet.velocity / 10:
        table.notices.append(
            f"{table.path}: '{table.label('U_mean')}' peaks at 1, as if it were normalised, and is taken to "
            "be in m/s. If it is, write 'U [m/s]'."
        )
    return U


def _coldest(case: RoundJetCase) -> float:
    return min(_COLD, 0.8 * case.jet.T, 0.8 * case.coflow.T)


def _lacking(table: JetTable, wanted: str) -> InputError:
    return InputError(
        f"{table.path} has the columns {', '.join(table.labels)}. Give {wanted}, or say what its columns "
        "hold under `columns`."
    )
