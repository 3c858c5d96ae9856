"""One flame's results and its reference, in jet units: y over H, and time over the jet time."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import xarray as xr

from tpdf._kinds.jet.closure import SOURCE as K_EPSILON
from tpdf._reproduce.paper import Results
from tpdf._results.reference import reference_of
from tpdf.cases.papers.krisman.runs import ETHYLENE, MODELS, select, times_of

_FROM_TABLE = (
    "Z_pdf",
    "conditional_T_mean",
    "conditional_T_rms",
    "conditional_T_pdf",
    "conditional_Y_mean",
    "conditional_Y_pdf",
    "c_phi_mean",
)


class Jet:
    """`runs` are by model; or, if all have the same `model`, by the value of the key that is varied."""

    def __init__(
        self, flame: str, runs: Mapping[Any, xr.Dataset], table: xr.Dataset | None = None, model: str = ""
    ) -> None:
        self.flame, self.model, self.given, self._table = flame, model, runs, table
        self.runs = {label: _in_jet_units(run) for label, run in runs.items()}
        self.first = next(iter(self.runs.values()))
        self.source = str(self.first.attrs["source"])
        self.times = times_of(flame)
        self.z_st = 0.170 if flame in ETHYLENE else 0.422

    @property
    def title(self) -> str:
        fuel, _, name = self.flame.partition("-")
        return f"{fuel.capitalize()} {name.upper()}"

    @property
    def is_k_epsilon(self) -> bool:
        return self.source == K_EPSILON

    @property
    def is_own_dns(self) -> bool:
        return self.source.startswith("tpdf's own DNS")

    @property
    def origin(self) -> str:
        """The start of the source."""
        return "k-ε" if self.is_k_epsilon else re.split(r"[,;:] | \(", self.source)[0]

    @property
    def judged(self) -> dict[Any, xr.Dataset]:
        """The runs of the models that the paper has."""
        return self.runs if self.model else {model: self.runs[model] for model in MODELS}

    @cached_property
    def reference(self) -> xr.Dataset | None:
        """The profiles as averages over the runs' cells, and the table's other statistics."""
        profiles, table = reference_of(self.first), self._table
        if table is None or not (names := [name for name in _FROM_TABLE if name in table]):
            return profiles
        time = (table.time.values - max(table.time.values[0], 0.0)) / self.first.attrs["jet_time"]
        others = table[names].assign_coords(time=time)
        if profiles is None:
            return others
        others = others.sel(time=profiles.time, method="nearest").assign_coords(time=profiles.time)
        return others.assign({name: field for name, field in profiles.items() if "y" in field.dims})

    @property
    def truth(self) -> xr.Dataset:
        """The reference, for a check that is only made if there is one."""
        assert self.reference is not None
        return self.reference

    def reference_with(self, *names: str) -> xr.Dataset | None:
        reference = self.reference
        return reference if reference is not None and all(name in reference for name in names) else None

    def nearest(self, time: float) -> float:
        """The time that the reference has, since its snapshots may be few; without one, the runs'."""
        clock = self.first if self.reference is None else self.reference
        return float(clock.time.sel(time=time, method="nearest"))


def jets_of(results: Results, flames: Sequence[str], varied: str | None = None) -> list[Jet]:
    """One for each flame; or, where a key is varied, one for each flame and model."""
    jets = []
    for flame in flames:
        names = select(results, [flame], varied)
        if varied:
            jets += [
                Jet(flame, {name[3]: results[name] for name in names if name[1] == model}, model=model)
                for model in MODELS
            ]
        else:
            runs = {name[1]: results[name] for name in names}
            table = runs.pop("table", None)
            jets.append(Jet(flame, runs, table))
    return jets


def at(statistics: xr.Dataset, time: float) -> xr.Dataset:
    return statistics.sel(time=time, method="nearest")


def _in_jet_units(result: xr.Dataset) -> xr.Dataset:
    jet_time = result.attrs["jet_time"]
    scales = {"y": result.attrs["jet_height"], "time": jet_time, "reference_time": jet_time}
    return result.assign_coords(
        {name: result[name].values / scales[name] for name in scales if name in result}
    )
