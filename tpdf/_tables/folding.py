"""Bringing profiles onto the half plane y >= 0, which is all that the solver sees."""

import numpy as np
import xarray as xr


def fold(table: xr.Dataset) -> xr.Dataset:
    """Average the two sides of ascending profiles by mass, on the mesh of the longer side, from y = 0.

    The cross-stream velocity changes sign in the mirror. An rms also takes in the difference
    between the two means, so it is the rms of both sides together.
    """
    y = table.y.values
    y = np.where(np.abs(y) < 1e-6 * np.diff(y).min(), 0.0, y)
    table = table.assign_coords(y=y)
    if y[0] == 0:
        return table
    mirror = table.assign_coords(y=-y).isel(y=slice(None, None, -1))
    mirror["velocity"] = -mirror.velocity
    if -y[0] > y[-1] * (1 + 1e-6):
        table, mirror = mirror, table
    mesh = np.union1d(0.0, table.y.values[table.y.values > 0])
    profiles = [str(name) for name in table.data_vars if "y" in table[name].dims]
    samples = [name for name in profiles if "sample" in table[name].dims]
    profiles = [name for name in profiles if name not in samples]

    near, far = _on_mesh(table[profiles], mesh), _on_mesh(mirror[profiles], mesh)
    reach = float(mirror.y[-1]) * (1 + 1e-6)
    far = far.where((far.y <= reach) | (far.y == 0), near)
    share = far.density / (near.density + far.density)
    folded = table.drop_dims("y").assign_coords(y=mesh)
    for name in profiles:
        weight = share if "time" in near[name].dims else share.isel(time=0, drop=True)
        folded[name] = near[name] + (0.5 if name == "density" else weight) * (far[name] - near[name])
        if name.endswith("_rms"):
            mean = name.replace("_rms", "_mean")
            gap = far[mean] - near[mean] if mean in near else 0.0
            variance = near[name] ** 2 * (1 - share) + far[name] ** 2 * share + gap**2 * share * (1 - share)
            folded[name] = np.sqrt(variance)
    for name in samples:  # an average of two states would not be a real one
        folded[name] = table[name].sel(y=mesh, method="nearest").assign_coords(y=mesh)
    return folded


def _on_mesh(profiles: xr.Dataset, mesh: np.ndarray) -> xr.Dataset:
    """Interpolate linearly, and hold the end values beyond the ends."""
    y = profiles.y.values
    position = np.interp(mesh, y, np.arange(y.size))
    below, above = (
        profiles.isel(y=end(position).astype(int)).assign_coords(y=mesh) for end in (np.floor, np.ceil)
    )
    return below + (above - below) * xr.DataArray(position % 1, coords={"y": mesh})
