"""Reducing DNS snapshots to a table, one at a time and a few planes at a time."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal

import numpy as np
import xarray as xr
from pydantic import Field

from tpdf._base.conditional import ConditionalSums
from tpdf._chemistry.spelling import find_species
from tpdf._chemistry.streams import species_index
from tpdf._errors import InputError
from tpdf._input.schema import OneOrMore, Section
from tpdf._input.units import Count, Whole, in_units
from tpdf._input.validation import validate
from tpdf._tables.format.folding import fold, on_mesh
from tpdf._tables.format.table import usable
from tpdf._tables.format.variables import VARIABLES
from tpdf._tables.reduction.closures import NO_VARIANCE, closures
from tpdf._tables.reduction.derivatives import REACH, derivative_matrix
from tpdf._tables.reduction.planes import VELOCITIES, Array, Slab
from tpdf._tables.reduction.reducer_input import arranged, checked_field, checked_mesh, checked_species

SLAB_POINTS = 1_000_000
"""The points that are averaged at once, unless REACH planes hold more."""
_RENAMED = {"v_mean": "velocity", "u_mean": "streamwise_velocity"}
_NEEDED = ("density", "v", "Z", "molecular_diffusivity")


class Reduction(Section):
    """How snapshots become a table."""

    points: Annotated[Count, Field(ge=2, le=100_000)] = 769
    """Of the table's mesh. Use two to three for each cell of the run."""
    smoothing: Annotated[float, in_units("m"), Field(ge=0)] | None = None
    """The length over which Γ, Ω, k and ε are smoothed, m. By default 1% of the half-width."""
    dissipation: Literal["total", "fluctuating"] = "total"
    """Whether χ is that of Z, or of its fluctuation alone."""
    initial_samples: Annotated[Whole, Field(le=10_000)] = 64
    """States kept from each plane of the first snapshot, if Z fluctuates in it."""
    bins: Annotated[Count, Field(le=1000)] = 50
    """Along each axis of conditional statistics and PDFs."""
    pdf_species: Annotated[tuple[str, ...] | None, OneOrMore] = None
    """Species whose conditional PDFs are stored. By default OH, if it is given."""


class DnsReducer:
    """Turns snapshots of a temporal plane jet into a table. It keeps their profiles, never the snapshots.

    Parameters
    ----------
    mesh
        The coordinates (m) along "y", and along "x", "z" or both, in the order of the arrays' axes.
        y is measured from the centre plane; x and z are uniform.
    species
        The names of the mass fractions that each snapshot holds.
    periodic
        The directions that wrap around. Their last point must not repeat the first.
    **options
        `points`, `smoothing`, `dissipation`, `initial_samples`, `bins` and `pdf_species`, as in a
        descriptor's ``table`` section.

    Raises
    ------
    InputError
        Here and in every method, for input that cannot be right. A refused snapshot changes nothing.
    """

    def __init__(
        self,
        mesh: Mapping[str, Any],
        species: Sequence[str] = (),
        periodic: Sequence[str] = "xz",
        **options: Any,
    ) -> None:
        self._options, self._mesh = validate(Reduction, options, None), checked_mesh(mesh, periodic)
        self._species = species = checked_species(species)
        self._derivatives = {
            axis: derivative_matrix(self._mesh[axis], axis != "y" and axis in periodic)
            for axis in sorted(self._mesh, key=lambda axis: axis != "y")
        }
        wanted = self._options.pdf_species
        if wanted is None:
            wanted = () if find_species(species, "OH") is None else ("OH",)
        self._pdf_species = [species[species_index(species, name, "pdf_species")] for name in wanted]
        self._statistics: dict[float, xr.Dataset] = {}
        self._samples: Array | None = None

    def add(self, time: float, fields: Mapping[str, Any]) -> None:
        """Add the snapshot at `time` (s). The arrays are in SI, and a number stands for a uniform field.

        Needed: density, v, Z and molecular_diffusivity. For k and ε: u, viscosity (dynamic), and in 3-D w.
        For the initial state and the reference statistics: T, and Y_<name> for each species.
        """
        fields = arranged(fields, {axis: len(points) for axis, points in self._mesh.items()})

        def read(planes: slice) -> dict[str, Any]:
            index = tuple(planes if axis == "y" else slice(None) for axis in self._mesh)
            return {name: field[index] if field.shape else field for name, field in fields.items()}

        self.add_by_planes(time, read)

    def add_by_planes(self, time: float, read: Callable[[slice], Mapping[str, Any]]) -> None:
        """As `add`, for a snapshot too large to hold.

        `read` is called with slices of the indices along y, which overlap, and gives the fields there.
        """
        if isinstance(time, str) or np.ndim(time) or np.asarray(time).dtype.kind not in "fiu":
            raise InputError(f"The time is {time!r}. Give one number, in seconds.")
        time = float(time)
        if time in self._statistics or not np.isfinite(time):
            raise InputError(f"The time {time:g} s is not finite or was added before. Give each its own.")
        options, y = self._options, self._mesh["y"]
        state = ["T", *(f"Y_{name}" for name in self._species)]
        is_first = all(time < other for other in self._statistics)
        sums = ConditionalSums(self._species, self._pdf_species, options.bins)
        widths, random = np.abs(np.gradient(y)), np.random.default_rng(0)
        averages, samples = [], []
        for planes, slab in self._slabs(read, state if self._species else []):
            averages.append(slab.averages(self._species, options.dissipation == "total"))
            Z, mass = slab["Z"].ravel(), (slab["density"].T * widths[planes]).T.ravel()
            T, *Y = (slab[name].ravel() if name in slab.fields else np.zeros_like(Z) for name in state)
            sums.add(Z, mass, T, np.reshape(Y, (-1, len(Z))))
            if is_first and self._species and options.initial_samples:
                samples.append(slab.draw(state, options.initial_samples, random))
        profiles = {name: np.concatenate([part[name] for part in averages]) for name in averages[0]}
        profiles["Z_gradient"] = self._derivatives["y"] @ profiles["Z_mean"]
        statistics = sums.dataset()
        if not self._species:
            statistics = statistics.drop_dims("species") if "T_mean" in profiles else statistics[["Z_pdf"]]
        statistics = statistics.assign({name: ("y", values) for name, values in profiles.items()})
        if self._statistics and set(statistics) != set(next(iter(self._statistics.values()))):
            raise InputError("This snapshot has other fields than the first. Give each the same ones.")
        self._statistics[time] = statistics
        if is_first:
            fluctuates = profiles["Z_rms"].max() ** 2 > NO_VARIANCE
            self._samples = np.concatenate(samples) if samples and fluctuates else None

    def _slabs(
        self, read: Callable[[slice], Mapping[str, Any]], state: Sequence[str]
    ) -> Iterator[tuple[slice, Slab]]:
        count, *plane = (len(self._mesh[axis]) for axis in self._derivatives)
        step, y_axis = max(REACH, SLAB_POINTS // int(np.prod(plane))), list(self._mesh).index("y")
        for start in range(0, count, step):
            stop = min(start + step, count)
            low, high = max(start - REACH, 0), min(stop + REACH, count)
            shape = {axis: len(points) for axis, points in self._mesh.items()} | {"y": high - low}
            fields = arranged(read(slice(low, high)), shape)
            if missing := [name for name in (*_NEEDED, *state) if name not in fields]:
                raise InputError(f"The snapshot lacks {', '.join(missing)}. Add these fields.")
            for name, field in fields.items():
                field = checked_field(name, field)
                field = np.ascontiguousarray(
                    np.moveaxis(field, y_axis, 0) if np.ndim(field) else field, float
                )
                fields[name] = np.broadcast_to(field, (high - low, *plane))
            derivatives = self._derivatives | {"y": self._derivatives["y"][start:stop, low:high]}
            yield slice(start, stop), Slab(fields, slice(start - low, stop - low), derivatives)

    def statistics(self) -> xr.Dataset:
        """All that is kept of the snapshots so far, on their own y, neither folded nor smoothed.

        It can be written to netCDF, and given to `restore` when a solver restarts.
        """
        if not self._statistics:
            raise InputError("There are no statistics yet. Add a snapshot.")
        times = sorted(self._statistics)
        # Bins that were restored from another CPU may differ in their last digit.
        means = xr.concat([self._statistics[time] for time in times], "time", join="override")
        means = means.assign_coords(time=times, y=self._mesh["y"])
        if self._samples is not None:
            means["initial_sample_T"] = (("y", "sample"), self._samples[..., 0])
            means["initial_sample_Y"] = (("y", "sample", "species"), self._samples[..., 1:])
        return means

    def restore(self, statistics: xr.Dataset) -> None:
        """Go on from the `statistics` of an earlier reducer with the same arguments, in place of its own."""
        y = self._mesh["y"]
        if not (
            isinstance(statistics, xr.Dataset) and {"Z_gradient", "time", "y"} <= set(statistics.variables)
        ):
            raise InputError("restore needs what statistics() returned, as an xarray Dataset.")
        same_mesh = statistics.sizes["y"] == len(y) and np.allclose(statistics.y, y, 0, 1e-9 * np.ptp(y))
        stored = [str(name)[2:-4] for name in statistics if re.fullmatch("Y_.+_rms", str(name))]
        if not same_mesh or set(stored) != set(self._species) or statistics.sizes["Z"] != self._options.bins:
            raise InputError(
                "The statistics have another y, other species or other bins. Give the same ones."
            )
        self._samples = None
        if "sample" in statistics.dims:
            self._samples = np.dstack([statistics.initial_sample_T, statistics.initial_sample_Y])
        profiles = statistics.drop_dims("sample", errors="ignore").drop_vars("y")
        self._statistics = {float(time): profiles.sel(time=time, drop=True) for time in profiles.time.values}

    def table(self, source: str) -> xr.Dataset:
        """The table of the snapshots so far, which `to_netcdf` writes as a file for `flow.table`.

        `source` says what made the snapshots, and is printed on figures.
        """
        if len(self._statistics) < 2:
            raise InputError("A table needs at least two snapshots, which span the run. Add more.")
        means = self.statistics()
        for moment in ("mean", "rms") if self._species else ():
            names = [f"Y_{name}_{moment}" for name in self._species]
            means[f"Y_{moment}"] = (("species", "time", "y"), [means[name].values for name in names])
            means = means.drop_vars(names)
        means = fold(means.sortby("y"), ("v_mean", "Z_flux", "Z_gradient"), {"Z_flux": ("v_mean", "Z_mean")})
        if all(f"{VELOCITIES[axis]}_rms" in means for axis in self._mesh):
            means["k"] = sum(means.get(f"{name}_rms", 0.0) ** 2 for name in "uvw") / 2

        options, width = self._options, float(means.y[-1])
        mesh = np.linspace(0, width, options.points)
        derived = closures(means, mesh, 0.01 * width if options.smoothing is None else options.smoothing)
        means = means.rename({name: _RENAMED[name] for name in _RENAMED if name in means})
        table = on_mesh(means[[name for name in means if name in VARIABLES]], mesh).assign(derived)
        if self._species:
            start = table.isel(time=0, drop=True)
            table = table.assign(initial_T=start.T_mean, initial_Y=start.Y_mean)
            if abs(table.initial_Y.sum("species") - 1).max() > 0.01:  # only some species were given
                table = table.drop_vars([name for name in table if str(name).startswith("initial_")])
        return usable(table.assign_attrs(source=str(source)), source)
