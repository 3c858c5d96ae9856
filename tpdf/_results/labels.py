"""The unit and the long name of each variable of a result."""

from tpdf._tables.format.variables import VARIABLES

LABELS = {name: (variable.units, variable.long_name) for name, variable in VARIABLES.items()} | {
    "y": ("m", "cross-stream position"),
    "density": ("kg/m^3", "mean density of the particles' gas"),
    "mass_density": ("kg/m^3", "particle mass per volume of the cell"),
    "flow_density": ("kg/m^3", "density of the table or the closure"),
    "particle_count": ("1", "particles in the cell"),
    "phi_mean": ("1", "mean of the passive scalar"),
    "phi_rms": ("1", "rms of the passive scalar"),
    "c": ("1", "progress variable"),
    "c_mean": ("1", "Favre mean progress variable"),
    "c_rms": ("1", "Favre rms progress variable"),
    "c_pdf": ("1", "PDF of the progress variable"),
    "T_stoich": ("K", "mean temperature near the stoichiometric mixture fraction"),
    "age_mean": ("s", "mean time since entering the reactor"),
    "heat_release": ("W/kg", "mean rate of heat release"),
    "conditional_dissipation": ("1/s", "implied conditional mean scalar dissipation"),
    "Y_bin": ("1", "mass fraction"),
    "snapshot_time": ("s", "time of the snapshot"),
    "particle_position": ("m", "position"),
    "particle_shadow": ("m", "shadow position"),
    "particle_velocity": ("m/s", "cross-stream velocity fluctuation"),
    "particle_age": ("s", "age"),
    "particle_T": ("K", "temperature"),
    "particle_enthalpy": ("J/kg", "enthalpy"),
    "particle_Y": ("1", "mass fraction"),
    "particle_Z": ("1", "mixture fraction"),
    "particle_c": ("1", "progress variable"),
    "particle_phi": ("1", "passive scalar"),
    "particle_source": ("1/s", "rate of change of the mass fraction by reaction"),
    "snapshot_pressure": ("Pa", "pressure"),
}
LABELS |= {f"trajectory_{name}": LABELS[f"particle_{name}"] for name in ("T", "Z", "c", "phi", "position")}


def describe(name: str) -> dict[str, str]:
    """The variable's attributes."""
    return dict(zip(("units", "long_name"), LABELS[name], strict=True))
