"""What a box takes from the table of a DNS: its Ω, its start, IEM-DD's rates, and its reference."""

import json
from dataclasses import dataclass
from typing import Self

import numpy as np
import xarray as xr

from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.streams import LinearScalar
from tpdf._chemistry.translation import Translation, translate
from tpdf._errors import InputError
from tpdf._kinds.box.keys import BoxCase, Series
from tpdf._tables.format.box import pooled, read_box_table


@dataclass(frozen=True)
class BoxTable:
    means: xr.Dataset
    """Over the seeds."""
    mismatch: str
    """How its DNS differs from the case, if it is known to. Then it gives Ω and no more."""

    @classmethod
    def of(cls, case: BoxCase) -> Self | None:
        if not case.box.table:
            return None
        tables = [read_box_table(path) for path in case.box.table]
        made_with = [table.attrs.get("chemistry", case._chemistry) for table in tables]
        if case._chemistry not in made_with:
            return cls(pooled(tables[0]), f"its DNS had {made_with[0]} chemistry")
        table = tables[made_with.index(case._chemistry)]
        own, its = json.loads(case._start_text), json.loads(table.attrs.get("dns_start", case._start_text))
        # A case that does not say how it starts agrees with any start.
        differing = [
            key for key in own | its if own.get(key) != its.get(key) and (key in own or case.box.start)
        ]
        keys = " and ".join(key if key in ("mechanism", "pressure") else f"box.{key}" for key in differing)
        return cls(pooled(table), f"its DNS had another {keys}" if differing else "")

    @property
    def frequency(self) -> Series:
        time, values = (tuple(self.means[name].values.tolist()) for name in ("time", "mixing_frequency"))
        return Series(time=time, values=values, source=self.means.attrs["source"])

    @property
    def has_start(self) -> bool:
        return "initial_sample_T" in self.means and not self.mismatch

    def completed(self, case: BoxCase) -> BoxCase:
        """With the pressure of the table's start and, unless the case has its own, IEM-DD's rates."""
        means, given = self.means, {name.lower() for name in case.mixing.model_extra or {}}
        if self.has_start and "pressure" in means and "dns_start" not in means.attrs:
            case = case.model_copy(update={"pressure": float(means.pressure[0])})
        if (
            case.mixing.model != "iem-dd"
            or "rates" in given
            or not (self.has_start and "mixing_rate" in means)
        ):
            return case
        ratios = (means.mixing_rate / means.mixing_frequency).dropna("species")
        # Mass fractions sum to one, so the most abundant species has no rate of its own.
        ratios = ratios.drop_sel(
            species=[means.initial_sample_Y.mean("sample").idxmax().item()], errors="ignore"
        )
        rates = {
            str(name): {"time": means.time.values.tolist(), "values": ratio.round(4).tolist()}
            for name, ratio in zip(ratios.species.values, ratios.values.T, strict=True)
            if np.isfinite(ratio).all()
        }
        return case.model_copy(update={"mixing": case.mixing.model_copy(update={"rates": rates})})

    def sample(self, mechanism: Mechanism, count: int, key: int) -> Translation:
        """φ of particles of equal mass, one from each of `count` equal parts of the table's states."""
        means = self.means
        parts = (np.arange(count) + np.random.default_rng(key).random(count)) / count
        chosen = means.isel(sample=(parts * means.sizes["sample"]).astype(int))
        Y, T = chosen.initial_sample_Y.values.T, chosen.initial_sample_T.values
        return translate(means.species.values, Y, T, mechanism, "box.table")

    def progress(self, mechanism: Mechanism) -> LinearScalar | None:
        """The table's progress variable, if it has one."""
        if not {"unburnt_O2", "burnt_O2"} <= set(self.means.attrs):
            return None
        oxygen = np.eye(len(mechanism.species))[mechanism.required_row("O2", "box.table")]
        unburnt, burnt = (float(self.means.attrs[f"{end}_O2"]) for end in ("unburnt", "burnt"))
        return LinearScalar.between(oxygen, unburnt * oxygen, burnt * oxygen)

    def moments(self) -> tuple[float, float] | None:
        """The initial mean and unmixedness of the mixture fraction."""
        if self.mismatch or not {"Z_mean", "Z_rms"} <= set(self.means):
            return None
        mean, rms = float(self.means.Z_mean[0]), float(self.means.Z_rms[0])
        if not (0 < mean < 1 and rms > 0):
            raise InputError(
                "box.table: its mixture fraction does not vary at the start, and CMC needs it to."
            )
        return mean, rms**2 / (mean * (1 - mean))
