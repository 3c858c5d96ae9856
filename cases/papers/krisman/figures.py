"""The paper's Figs. 2 to 30."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

from matplotlib.figure import Figure

from tpdf._reproduce.paper import Name, Plot
from tpdf.cases.papers.krisman import fields, profiles
from tpdf.cases.papers.krisman.jet import Jet, jets_of
from tpdf.cases.papers.krisman.runs import (
    C_PHI,
    CELLS,
    E1,
    E2,
    E3,
    ETHYLENE,
    PARTICLES,
    SYNGAS,
    H,
    L,
    M,
    select,
)

_C_PHI = r"$C_\phi$ = {:g}"
_PAPER_BEST = {"IEM": 3.0, "MC": 3.0, "EMST": 2.0}
_NAMES = {L: "syngas L", M: "syngas M", H: "syngas H", E1: "ethylene 1", E2: "ethylene 2", E3: "ethylene 3"}
_QUANTITIES = {
    "T": "temperature",
    "OH": "the mass fraction of OH",
    "T_mean": "Mean temperature",
    "Z_mean": "Mean mixture fraction",
    "Z_rms": "The rms of mixture fraction",
}


def plots(names: Collection[Name]) -> list[Plot]:
    def plot(
        number: int,
        caption: str,
        draw: Callable[[list[Jet]], Figure],
        flames: Sequence[str],
        varied: str | None = None,
    ) -> Plot:
        return Plot(
            number,
            caption,
            lambda results: draw(jets_of(results, flames, varied)),
            select(names, flames, varied),
        )

    def of_one(number: int, caption: str, draw: Callable[..., Figure], flame: str, *more: Any) -> Plot:
        return plot(number, caption.format(_NAMES[flame]), lambda jets: draw(jets[0], *more), [flame])

    def convergence(number: int, key: str, counted: str, unit: str) -> Plot:
        caption = f"Mean temperature and mixture fraction of syngas M, with three numbers of {counted}."
        return plot(number, caption, partial(profiles.draw_convergence, name=f"{{}} {unit}"), [M], key)

    def across(number: int, variable: str, flames: Sequence[str]) -> Plot:
        caption = f"{_QUANTITIES[variable]} across the three {_NAMES[flames[0]].split()[0]} jets."
        return plot(number, caption, partial(profiles.draw_profiles, variable=variable), flames)

    def maps(number: int, flame: str) -> Plot:
        return of_one(number, "Mean temperature of {} over time and across the jet.", fields.draw_maps, flame)

    def pdfs(number: int, flame: str, quantity: str) -> Plot:
        caption = f"The PDF of {_QUANTITIES[quantity]} at each mixture fraction, over the whole of {{}}."
        return of_one(number, caption, fields.draw_pdfs, flame, quantity)

    def study(number: int, flame: str, variable: str) -> Plot:
        caption = f"{_QUANTITIES[variable]} across {_NAMES[flame]}, with Ω = C_φ ε/k as the mixing frequency."
        return plot(
            number, caption, partial(profiles.draw_profiles, variable=variable, name=_C_PHI), [flame], C_PHI
        )

    inputs = "The turbulent diffusivity and the mixing frequency that the runs of {} are given."
    implied = "The C_φ of the whole jet that the DNS implies."
    best = "Mean temperature of ethylene 1, with the C_φ that the paper finds best for each model."
    return [
        of_one(2, inputs, profiles.draw_inputs, M),
        convergence(3, PARTICLES, "particles per cell", "per cell"),
        convergence(4, CELLS, "cells", "cells"),
        across(5, "Z_mean", SYNGAS),
        across(6, "Z_rms", SYNGAS),
        across(7, "Z_mean", ETHYLENE),
        across(8, "Z_rms", ETHYLENE),
        maps(9, L),
        maps(10, M),
        maps(11, H),
        plot(12, "The highest mean temperature of the syngas jets.", profiles.draw_peaks, SYNGAS),
        maps(13, E1),
        maps(14, E2),
        maps(15, E3),
        plot(16, "The highest mean temperature of the ethylene jets.", profiles.draw_peaks, ETHYLENE),
        pdfs(17, M, "T"),
        pdfs(18, M, "OH"),
        pdfs(19, H, "T"),
        pdfs(20, H, "OH"),
        pdfs(21, E1, "T"),
        pdfs(22, E1, "OH"),
        pdfs(23, E3, "T"),
        pdfs(24, E3, "OH"),
        plot(25, implied, profiles.draw_c_phi, [M, E1]),
        study(26, M, "T_mean"),
        study(27, M, "Z_rms"),
        study(28, E1, "T_mean"),
        study(29, E1, "Z_rms"),
        plot(30, best, _draw_best, [E1], C_PHI),
    ]


def _draw_best(jets: list[Jet]) -> Figure:
    chosen = {jet: _PAPER_BEST[jet.model] for jet in jets}
    runs = {f"{jet.model}, {_C_PHI.format(c_phi)}": jet.given[c_phi] for jet, c_phi in chosen.items()}
    return fields.draw_maps(Jet(E1, runs))
