"""Reducing the snapshots of a periodic box to its table, a few planes at a time."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from scipy.ndimage import correlate1d

from tpdf._base.conditional import bin_centres
from tpdf._chemistry.spelling import find_species
from tpdf._errors import InputError
from tpdf._tables.format.box import usable_box_table
from tpdf._tables.reduction.diffusion import UNIFORM, diffusion_rates
from tpdf._tables.reduction.planes import VELOCITIES, Array
from tpdf._tables.reduction.reducer import SLAB_POINTS
from tpdf._tables.reduction.reducer_input import arranged, checked_field
from tpdf.kernels.statistics import add_moments, bin_indices

_SLOPE = np.array([3, -32, 168, -672, 0, 672, -168, 32, -3]) / 840
"""The central difference of eighth order."""
_HALO = len(_SLOPE) - 1
"""The planes that two derivatives reach."""
_SAMPLES = 2000


class Progress(NamedTuple):
    """The mass fractions of O2 at c = 0 and 1."""

    unburnt: float
    burnt: float


class BoxReducer:
    """Favre statistics over the whole box, and conditioned on Z or, given its ends, on the `progress`.

    `spacing` (m) is by axis, in the arrays' order. A species diffuses down the gradient of its mass fraction
    at `molecular_diffusivity` over its number in `lewis`, with a correction velocity.
    """

    def __init__(
        self,
        spacing: Mapping[str, float],
        counts: Sequence[int],
        species: Sequence[str],
        bins: int,
        lewis: Mapping[str, float],
        progress: Progress | None = None,
    ) -> None:
        self._spacing, self._shape = dict(spacing), dict(zip(spacing, counts, strict=True))
        self._species, self._bins, self._lewis, self._progress = list(species), bins, lewis, progress
        self._condition = "c" if progress else "Z"
        self._oxygen = "" if (row := find_species(species, "O2")) is None else f"Y_{species[row]}"
        if progress and not self._oxygen:
            raise InputError("species: the progress variable needs O2. Add it.")
        self._snapshots: dict[float, xr.Dataset] = {}
        self._start = xr.Dataset()

    def add_by_planes(self, time: float, read: Callable[[slice], Mapping[str, Any]]) -> None:
        """As `DnsReducer.add_by_planes`. It needs no velocity, and keeps the mean of any pressure."""
        if time in self._snapshots:
            raise InputError(f"The time {time:g} s was added before. Give each snapshot its own.")
        sums: dict[str, Array] = {}
        is_first, drawn, count = all(time < other for other in self._snapshots), [], self._shape["y"]
        step = max(2 * _HALO, SLAB_POINTS * count // int(np.prod(list(self._shape.values()))) // 4)
        for start in range(0, count, step):
            fields = self._slab(read, start, min(start + step, count))
            values = self._pointwise(fields)
            rows = bin_indices(values[self._condition], 0.0, 1.0, self._bins)
            for name, field in values.items():
                add_moments(sums.setdefault(name, np.zeros((self._bins, 3))), rows, values["density"], field)
            if is_first and self._species:
                states = [values[name] for name in (self._condition, "T", *(f"Y_{s}" for s in self._species))]
                drawn.append(_drawn(np.array([values["density"], *states])))
        self._snapshots[float(time)] = self._statistics(sums)
        if drawn:
            _, _, T, *Y = _drawn(np.hstack(drawn))
            samples: dict[str, Any] = {
                "initial_sample_T": ("sample", T),
                "initial_sample_Y": (("species", "sample"), Y),
            }
            self._start = xr.Dataset(samples)

    def _slab(self, read: Callable[[slice], Mapping[str, Any]], start: int, stop: int) -> dict[str, Array]:
        """Those planes with a halo, which wraps around. y is the first axis."""
        indices = np.arange(start - _HALO, stop + _HALO) % self._shape["y"]
        parts: dict[str, list[Array]] = {}
        for run in np.split(indices, np.flatnonzero(np.diff(indices) < 1) + 1):
            shape = self._shape | {"y": len(run)}
            for name, field in arranged(read(slice(run[0], run[-1] + 1)), shape).items():
                field = np.asarray(field, float) if name == "pressure" else checked_field(name, field)
                field = np.broadcast_to(field, tuple(shape.values()))
                parts.setdefault(name, []).append(np.moveaxis(field, list(shape).index("y"), 0))
        needed = [
            "density",
            "molecular_diffusivity",
            *["Z"] * (not self._progress),
            *["T"] * bool(self._species),
        ]
        if missing := [name for name in needed if name not in parts]:
            raise InputError(f"The snapshot lacks {', '.join(missing)}. Add these fields.")
        return {name: np.concatenate(planes) for name, planes in parts.items()}

    def _pointwise(self, fields: dict[str, Array]) -> dict[str, Array]:
        """All that is averaged, as flat arrays without the halo."""
        density, D = fields["density"], fields.pop("molecular_diffusivity")
        if self._progress:
            unburnt, burnt = self._progress
            fields["c"] = (fields[self._oxygen] - unburnt) / (burnt - unburnt)
        fields["volume"] = 1 / density
        fields["chi"] = 2 * D * (self._gradient(fields[self._condition]) ** 2).sum(axis=0)
        if "pressure" in fields:
            fields["pressure"] = fields["pressure"] / density
        viscosity, axes = fields.pop("viscosity", None), self._axes()
        if viscosity is not None and all(VELOCITIES[axis] in fields for axis in axes):
            strain = np.array([self._gradient(fields[VELOCITIES[axis]]) for axis in axes])
            squared = (strain * (strain + strain.swapaxes(0, 1))).sum(axis=(0, 1))
            fields["epsilon"] = viscosity / density * (squared - 2 / 3 * np.trace(strain) ** 2)

        Y = {name: fields[f"Y_{name}"] for name in self._species}
        for name, rate in diffusion_rates(density, D, Y, self._lewis, self._slope):
            fields[f"diffusion_{name}"], fields[f"product_{name}"] = rate, Y[name] * rate
        return {name: field[_HALO:-_HALO].ravel() for name, field in fields.items()}

    def _axes(self) -> list[str]:
        return sorted(self._spacing, key=lambda axis: axis != "y")

    def _slope(self, field: Array, axis: int) -> Array:
        return correlate1d(field, _SLOPE / self._spacing[self._axes()[axis]], axis, mode="wrap")

    def _gradient(self, field: Array) -> Array:
        return np.array([self._slope(field, axis) for axis in range(field.ndim)])

    def _statistics(self, sums: dict[str, Array]) -> xr.Dataset:
        condition, species = self._condition, self._species
        whole = {name: binned_moments(each.sum(axis=0)) for name, each in sums.items()}
        mass, density = sums["density"][:, 0], 1 / whole["volume"][0]
        found: dict[str, Any] = {
            "density": density,
            f"{condition}_pdf": (condition, mass * self._bins / mass.sum()),
            "conditional_dissipation": (condition, binned_moments(sums["chi"])[0]),
            "mixing_frequency": whole["chi"][0] / max(whole[condition][1] ** 2, UNIFORM),
        }
        if "pressure" in whole:
            found["pressure"] = whole["pressure"][0] * density
        if "epsilon" in whole:
            found["epsilon"] = whole["epsilon"][0]
            found["k"] = sum(whole[name][1] ** 2 for name in "uvw" if name in whole) / 2
        for index, moment in enumerate(("mean", "rms")):
            found |= {f"{name}_{moment}": whole[name][index] for name in (condition, "T") if name in whole}
            if "T" in sums:
                found[f"conditional_T_{moment}"] = condition, binned_moments(sums["T"])[index]
            if species:
                found[f"Y_{moment}"] = "species", [whole[f"Y_{name}"][index] for name in species]
            for kind in ("Y", "diffusion") if species else ():
                binned = [binned_moments(sums[f"{kind}_{name}"])[index] for name in species]
                found[f"conditional_{kind}_{moment}"] = ("species", condition), binned
        if species:
            rates = {f"Y_{name}": _mixing_rate(whole, name) for name in species}
            found["mixing_rate"] = "species", list(rates.values())
            if self._progress:  # which has the Lewis number of O2
                found["mixing_frequency"] = np.fmax(rates[self._oxygen], 0.0)
        return xr.Dataset(found)

    def statistics(self) -> xr.Dataset:
        """All that is kept of the snapshots so far."""
        times = sorted(self._snapshots)
        coords = {"time": times, self._condition: bin_centres(0, 1, self._bins)}
        coords |= {"species": self._species} if self._species else {}
        return xr.concat([self._snapshots[t] for t in times], "time").merge(self._start).assign_coords(coords)

    def restore(self, statistics: xr.Dataset) -> None:
        times, bare = statistics.time.values, statistics.drop_vars(list(statistics.coords))
        self._start, history = bare.drop_dims("time"), bare.drop_dims("sample", errors="ignore")
        self._snapshots = {float(time): history.isel(time=index) for index, time in enumerate(times)}

    def table(self, source: str, *others: "BoxReducer") -> xr.Dataset:
        """Of the snapshots so far, with those of `others` as further seeds. The start is this one's."""
        if len(self._snapshots) < 2:
            raise InputError("A table needs at least two snapshots, which span the run. Add more.")
        seeds = [each.statistics().drop_dims("sample", errors="ignore") for each in (self, *others)]
        table = xr.concat(seeds, "seed").merge(self._start).assign_attrs(kind="box", source=str(source))
        if self._progress:
            table = table.assign_attrs(unburnt_O2=self._progress.unburnt, burnt_O2=self._progress.burnt)
        if self._species and abs(table.initial_sample_Y.sum("species") - 1).max() > 0.01:
            table = table.drop_dims("sample")  # only some species were given
        return usable_box_table(table, source)


def binned_moments(sums: Array) -> tuple[Any, Any]:
    """The mean and the rms, from the last axis of `add_moments`' sums. NaN without mass."""
    mass, first, second = np.moveaxis(sums, -1, 0)
    mass = np.where(mass > 0, mass, np.nan)
    return first / mass, np.sqrt(np.maximum(second / mass - (first / mass) ** 2, 0.0))


def _mixing_rate(moments: dict[str, tuple[float, float]], species: str) -> float:
    """Λ = −2⟨Y″Γ⟩/⟨Y″²⟩, 1/s (Richardson and Chen 2012, section 1)."""
    mean, rms = moments[f"Y_{species}"]
    covariance = moments[f"product_{species}"][0] - mean * moments[f"diffusion_{species}"][0]
    return -2 * covariance / rms**2 if rms**2 > UNIFORM * mean**2 else np.nan


def _drawn(points: Array) -> Array:
    """Points of equal mass, evenly spread in a scalar. The first two rows are the mass and that scalar."""
    order = np.argsort(points[1], kind="stable")
    mass = np.cumsum(points[0, order])
    chosen = points[:, order[np.searchsorted(mass, (np.arange(_SAMPLES) + 0.5) / _SAMPLES * mass[-1])]]
    chosen[0] = mass[-1] / _SAMPLES
    return chosen
