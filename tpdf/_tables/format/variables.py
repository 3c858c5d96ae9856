"""The variables of the table format."""

from typing import Literal, NamedTuple

FORMAT_VERSION = 1


class Variable(NamedTuple):
    dims: tuple[str, ...]
    units: str
    long_name: str
    values: Literal["positive", "not negative", "finite", "any"] = "any"
    """What a run needs of it. Statistics that are only plotted may have gaps."""


PROFILE = ("time", "y")
REQUIRED = ("density", "velocity", "diffusivity", "mixing_frequency")

VARIABLES = {
    "time": Variable(("time",), "s", "time", "finite"),
    "y": Variable(("y",), "m", "distance from the centre plane", "finite"),
    "density": Variable(PROFILE, "kg/m^3", "mean density", "positive"),
    "velocity": Variable(PROFILE, "m/s", "Favre mean cross-stream velocity", "finite"),
    "diffusivity": Variable(PROFILE, "m^2/s", "turbulent diffusivity", "not negative"),
    "mixing_frequency": Variable(PROFILE, "1/s", "mixing frequency", "not negative"),
    "k": Variable(PROFILE, "m^2/s^2", "turbulent kinetic energy", "not negative"),
    "epsilon": Variable(PROFILE, "m^2/s^3", "dissipation rate of k", "not negative"),
    "molecular_diffusivity": Variable(PROFILE, "m^2/s", "molecular diffusivity", "not negative"),
    "streamwise_velocity": Variable(PROFILE, "m/s", "Favre mean streamwise velocity", "finite"),
    "c_phi": Variable(PROFILE, "1", "implied mixing constant"),
    "c_phi_mean": Variable(("time",), "1", "implied mixing constant of the whole jet"),
    "initial_T": Variable(("y",), "K", "initial temperature", "positive"),
    "initial_Y": Variable(("y", "species"), "1", "initial mass fraction", "finite"),
    "initial_sample_T": Variable(("y", "sample"), "K", "temperature of initial states", "positive"),
    "initial_sample_Y": Variable(
        ("y", "sample", "species"), "1", "mass fraction of initial states", "finite"
    ),
    "Z_mean": Variable(PROFILE, "1", "Favre mean mixture fraction"),
    "Z_rms": Variable(PROFILE, "1", "Favre rms mixture fraction"),
    "T_mean": Variable(PROFILE, "K", "Favre mean temperature"),
    "T_rms": Variable(PROFILE, "K", "Favre rms temperature"),
    "Y_mean": Variable((*PROFILE, "species"), "1", "Favre mean mass fraction"),
    "Y_rms": Variable((*PROFILE, "species"), "1", "Favre rms mass fraction"),
    "Z": Variable(("Z",), "1", "mixture fraction"),
    "T": Variable(("T",), "K", "temperature"),
    "Z_pdf": Variable(("time", "Z"), "1", "PDF of mixture fraction"),
    "conditional_T_mean": Variable(("time", "Z"), "K", "conditional mean temperature"),
    "conditional_T_rms": Variable(("time", "Z"), "K", "conditional rms temperature"),
    "conditional_Y_mean": Variable(("time", "Z", "species"), "1", "conditional mean mass fraction"),
    "conditional_Y_rms": Variable(("time", "Z", "species"), "1", "conditional rms mass fraction"),
    "conditional_T_pdf": Variable(("time", "Z", "T"), "1/K", "conditional PDF of temperature"),
    "conditional_Y_pdf": Variable(
        ("time", "Z", "pdf_species", "Y_bin"), "1", "conditional PDF of mass fraction"
    ),
}
