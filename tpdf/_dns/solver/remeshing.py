"""Moving a jet's flow to another mesh, which may be wider in y."""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import make_interp_spline

from tpdf._dns.solver.flow import Flow
from tpdf._dns.solver.mesh import Mesh
from tpdf._dns.solver.projection import Projection
from tpdf.kernels.dns.grid import GHOSTS
from tpdf.kernels.jit import Floats

_DEGREE = 5


def remeshed(flow: Flow, mesh: Mesh, make: Callable[[Mesh, Floats, Floats], Flow]) -> Flow:
    """Mass, species and enthalpy are conserved. The gas at the old ends fills any new room beyond them.

    `make` gives a flow from its mesh, φ and velocity.
    """
    old, state = flow.mesh, flow.state()
    average = _averager(old, mesh)
    before = old.inner(flow.density).astype(float)
    density = average(before)
    phi = np.array([mesh.spread(average(before * row) / density) for row in old.inner(flow.phi)])
    marker = (average(before * old.inner(flow.marker)) / density).clip(0, 1)
    moved = {name: average(old.inner(state[name])) for name in ("expansion", "pressure", "next_pressure")}
    moved = {name: mesh.spread(f) for name, f in (moved | {"density": density, "marker": marker}).items()}

    u, v, w = old.box(flow.velocity)[:, GHOSTS : 1 - GHOSTS, GHOSTS:-GHOSTS, GHOSTS:-GHOSTS]
    components = zip("xyz", (u[:-1], v, w[:-1]), strict=True)
    velocity = np.array([mesh.spread(_averager(old, mesh, own)(f)[: mesh.shape[0]]) for own, f in components])
    Projection(mesh)(velocity, moved["expansion"])

    new = make(mesh, phi, velocity.copy())
    outflow = flow.outflow + old.integral(before) - mesh.integral(density)
    new.restore(new.state() | moved | {"velocity": velocity, "outflow": outflow, "clock": flow.clock})
    return new


def _averager(old: Mesh, new: Mesh, staggered: str = "") -> Callable[[Floats], Floats]:
    """From the averages over the old cells to those over the new. Along `staggered` they straddle faces."""
    y, z, x = (
        _averaging_matrix(_edges(old, axis, staggered), _edges(new, axis, staggered), axis != "y")
        for axis in "yzx"
    )
    return lambda field: np.tensordot(y, z @ (field @ x.T), 1)


def _edges(mesh: Mesh, axis: str, staggered: str) -> Floats:
    centres, shifted = mesh.centres[axis], axis == staggered
    if axis != "y":
        step = 2 * centres[0]
        return step * (np.arange(len(centres) + 1) - shifted / 2)
    faces = mesh.faces["y"]
    return np.array([2 * faces[0] - centres[0], *centres, 2 * faces[-1] - centres[-1]]) if shifted else faces


def _averaging_matrix(old: Floats, new: Floats, periodic: bool) -> Floats:
    """(new cells, old cells), from their edges: the differences of a spline through the running integral."""
    widths = np.diff(old)
    beyond = len(widths) if periodic else _DEGREE + int(max(new[-1] - old[-1], 0) / widths[-1])
    cells = np.pad(np.arange(len(widths)), beyond, "wrap" if periodic else "edge")
    edges = np.append(0, np.cumsum(widths[cells]))
    integrals = np.cumsum(np.vstack([0 * widths, np.diag(widths)[cells]]), axis=0)
    spline = make_interp_spline(edges - edges[beyond] + old[0], integrals, _DEGREE)
    return np.diff(spline(new), axis=0) / np.diff(new)[:, None]
