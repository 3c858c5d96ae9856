"""Bringing profiles onto the half plane y >= 0, which is all that the solver sees."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr


def gap_at_centre(y: np.ndarray) -> float:
    """How far a one-sided mesh starts from y = 0, if that is more than its first step; otherwise 0."""
    nearest, second = np.sort(np.abs(y))[:2]
    return float(nearest) if y[0] * y[-1] > 0 and nearest > 1.001 * (second - nearest) else 0.0


def fold(
    table: xr.Dataset,
    odd: Sequence[str] = ("velocity",),
    covariances: Mapping[str, tuple[str, str]] | None = None,
) -> xr.Dataset:
    """Average the two sides of ascending profiles by mass, on the mesh of the longer side, from y = 0.

    The `odd` variables change sign in the mirror. An rms also takes in the difference between the two
    means, so it is the rms of both sides together. So do `covariances`, each given with its two means.
    """
    y = table.y.values
    y = np.where(np.abs(y) < 1e-4 * np.diff(y).min(), 0.0, y)
    table = table.assign_coords(y=y)
    if y[0] == 0:
        return table
    mirror = table.assign_coords(y=-y).isel(y=slice(None, None, -1))
    mirror = mirror.assign({name: -mirror[name] for name in odd})
    if -y[0] > y[-1] * (1 + 1e-6):
        table, mirror = mirror, table
    mesh = np.union1d(0.0, table.y.values[table.y.values > 0])
    folded = on_mesh(table, mesh)
    profiles = [name for name in _profiles(table) if "sample" not in table[name].dims]
    near, far = folded[profiles], on_mesh(mirror[profiles], mesh)
    reach = float(mirror.y[-1]) * (1 + 1e-6)
    far = far.where((far.y <= reach) | (far.y == 0), near)
    share, gap = far.density / (near.density + far.density), far - near
    for name in profiles:
        weight = share if "time" in near[name].dims else share.isel(time=0, drop=True)
        folded[name] = near[name] + gap[name] * (0.5 if name == "density" else weight)
        if name.endswith("_rms"):
            between = gap.get(name.removesuffix("_rms") + "_mean", 0.0) ** 2 * share * (1 - share)
            folded[name] = np.sqrt(near[name] ** 2 * (1 - share) + far[name] ** 2 * share + between)
    for name, (first, second) in (covariances or {}).items():
        folded[name] = folded[name] + gap[first] * gap[second] * share * (1 - share)
    return folded


def on_mesh(table: xr.Dataset, mesh: np.ndarray) -> xr.Dataset:
    """Interpolate linearly in y, and hold the end values beyond the ends."""
    position = np.interp(mesh, table.y.values, np.arange(table.y.size))
    result = table.isel(y=position.round().astype(int)).assign_coords(y=mesh)
    for name in _profiles(table):
        if "sample" not in table[name].dims:  # an average of two states would not be a real one
            below, above = (
                table[name].variable.isel(y=end(position).astype(int)) for end in (np.floor, np.ceil)
            )
            result[name] = below + (above - below) * xr.Variable("y", position % 1)
    return result


def _profiles(table: xr.Dataset) -> list[str]:
    return [str(name) for name, field in table.items() if "y" in field.dims and field.dtype.kind in "fiu"]
