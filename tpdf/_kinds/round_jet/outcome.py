"""What became of a jet flame: where it lights, whether it goes out, and what it emits."""

import numpy as np
import xarray as xr

from tpdf._chemistry.streams import bilger_weights
from tpdf._kinds.round_jet.domain import RoundJet
from tpdf._results.species import species_in

LIT_OH = 2e-4
"""The mean mass fraction by which published PDF runs place the base of Cabra's lifted flame."""
_BURNING = 0.5
_OUT = 0.3
_SETTLED = 2.0  # diameters
_EMITTED = ("CO", "NO", "NO2", "N2O", "NH3")


def with_lift_off(result: xr.Dataset) -> xr.Dataset:
    """The height is NaN if the flame does not light, or has no OH."""
    height = np.nan
    if name := species_in(result, "OH"):
        peak = result.Y_mean.sel(species=name).max("r").values
        if (peak >= LIT_OH).any():
            around = slice(max((first := int(np.argmax(peak >= LIT_OH))) - 1, 0), first + 1)
            height = np.interp(LIT_OH, peak[around], result.x.values[around])
    return result.assign(lift_off_height=height)


def with_emissions(result: xr.Dataset, jet: RoundJet) -> xr.Dataset:
    """What leaves the last plane, less what came in other than as fuel, in g for each kg of fuel.

    The fuel is the species that would burn, without their diluents.
    """
    burns = bilger_weights(jet.medium.mechanism.gas) > 1e-9
    first, last = result.species_flow.values[[0, -1]]
    drawn_in = jet.burner.streams[:-1, -1] * (last.sum() - first.sum())
    fuel = first[burns].sum()
    emitted = last - drawn_in - np.where(burns, 0.0, first)
    result = result.assign(emission_index=("species", 1000 * emitted / fuel))
    # By the oxygen that they would take.
    demand = np.maximum(bilger_weights(jet.medium.mechanism.gas), 0.0)
    return result.assign(burnt_share=1 - demand @ (last - drawn_in) / (demand @ first))


def emission_line(result: xr.Dataset) -> str:
    found = {
        name: result.emission_index.sel(species=own) for name in _EMITTED if (own := species_in(result, name))
    }
    listed = ", ".join(f"{name} {float(index):.3g}" for name, index in found.items() if index > 1e-6)
    burnt = f"Burnt by the end: {max(float(result.burnt_share), 0):.1%} of the fuel"
    return f"{burnt}. Emission indices, g/kg: {listed}" if listed else burnt


def is_alight(result: xr.Dataset) -> bool:
    """Whether the flame burns at its tip, or at the end of a shorter run."""
    index = _index_up_to_the_tip(result)
    if not index.size or index[-1] >= _OUT:
        return True
    # A flame that ignites by itself may do so in lean gas alone, or beyond where any is stoichiometric.
    lights_late = not (index > _BURNING).any()
    return lights_late and bool(result.get("burnt_share", 0) > _BURNING or _is_lifted(result))


def burning_lines(result: xr.Dataset, held_until: float) -> tuple[list[str], str]:
    """Lines for the summary, and a warning if the flame is out."""
    diameter, length = result.attrs["jet_diameter"], float(result.stoichiometric_length)
    lines = [f"Held on the lip up to x/d = {held_until / diameter:.3g}"] if held_until else []
    index, is_lifted = _index_up_to_the_tip(result), _is_lifted(result) and not held_until
    if is_lifted:
        height = float(result.lift_off_height)
        lines.append(
            f"Lift-off height: {height / diameter:.3g} d, where the mean Y_OH first reaches {LIT_OH:g}"
        )
    if np.isfinite(length):
        lines.append(f"Stoichiometric length: {length / diameter:.1f} d")
    if is_alight(result):
        # Nearer the nozzle, the few particles at Z_st are the pilot's gas, or not yet lit.
        if index.size and index[-1] >= _OUT and not is_lifted:
            lit = index.sel(x=slice(min(_SETTLED * diameter, float(index.x[-1])), None))
            lowest, where = float(lit.min()), float(lit.idxmin()) / diameter
            lines.append(f"Lowest burning index: {lowest:.2f}, at x/d = {where:.3g}")
        return lines, ""
    if not (burning := index.x[index > _BURNING].values).size:
        return lines, (
            "The jet never burns. Give it a hotter or a larger pilot, or a longer flame_holder; or a greater "
            "length, if it is to ignite by itself."
        )
    remedy = "A slower jet or a larger pilot holds better."
    if held_until:
        remedy = (
            f"Where and whether it does so depends on flame_holder, which kept it lit for {held_until:.3g} m."
        )
    return lines, (
        f"The flame blows off at x/d = {burning[-1] / diameter:.3g} (x = {burning[-1]:.3g} m): its burning "
        f"index falls under {_BURNING} there, and ends at {float(index[-1]):.2f}. {remedy}"
    )


def _is_lifted(result: xr.Dataset) -> bool:
    return bool(result.get("lift_off_height", 0) > result.attrs["jet_diameter"] / 2)


def _index_up_to_the_tip(result: xr.Dataset) -> xr.DataArray:
    """Beyond it, the last few particles near Z_st are mere noise."""
    return result.burning_index.where(~(result.x > result.stoichiometric_length)).dropna("x")
