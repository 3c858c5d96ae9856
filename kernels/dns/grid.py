"""The staggered mesh as the kernels see it. Face i of any direction is the lower face of cell i."""

from typing import NamedTuple

from tpdf.kernels.compiler.lanes import lane_inline, lane_kernel, lane_routine
from tpdf.kernels.compiler.vectors import load, store
from tpdf.kernels.jit import Floats, Ints

GHOSTS = 3
X, Y, Z = 0, 1, 2
RUN = 16
"""The cells in one vector. The last of a plane runs over into its ghost rows, which hold 30 or more.

In two dimensions a plane is one row without such ghosts, and is lengthened to whole vectors.
"""
TILE = 2048
"""The cells of a plane that a kernel takes through all its planes, so that neighbours stay cached."""


class Grid(NamedTuple):
    nx: int
    nz: int
    row: int
    """The stride in z."""
    plane: int
    """The stride in y."""
    dx: float
    dz: float
    heights: Floats
    """Of each plane of cells, m."""
    gaps: Floats
    """From the centre of each plane of cells to that of the one below, m."""
    axes: int
    """3, or 2 for a flow in x and y alone."""
    periodic: bool
    """In y too."""


@lane_inline
def stride(grid: Grid, axis: int) -> int:
    return 1 if axis == X else grid.plane if axis == Y else grid.row


@lane_inline
def gap(grid: Grid, axis: int, j: int) -> float:
    """The distance between the cell centres on either side of a face in the plane j."""
    return grid.dx if axis == X else grid.gaps[j] if axis == Y else grid.dz


@lane_inline
def size(grid: Grid, axis: int, j: int) -> float:
    """Of a cell in the plane j."""
    return grid.dx if axis == X else grid.heights[j] if axis == Y else grid.dz


@lane_inline
def runs(grid: Grid, planes: Ints) -> range:
    """The planes that begin a run of cells. In a flat box all are alike, and so short that they make one."""
    return range(planes[0], planes[0 if _is_flat_box(grid) else len(planes) - 1] + 1)


@lane_inline
def extent(grid: Grid, planes: Ints, j: int) -> tuple[int, int]:
    """The first index of the run that the plane j begins, and that after its last."""
    first, end = _plane_extent(grid, j)
    return first, first + len(planes) * grid.plane if _is_flat_box(grid) else end


@lane_inline
def tiles(grid: Grid, planes: Ints, cells: int) -> int:
    """How many tiles of so many `cells` each run has."""
    first, end = extent(grid, planes, 0)
    return -((first - end) // cells)


@lane_inline
def tile_extent(grid: Grid, planes: Ints, j: int, tile: int, cells: int) -> tuple[int, int]:
    """As `extent`, for one tile of the run."""
    first, end = extent(grid, planes, j)
    return first + tile * cells, min(first + (tile + 1) * cells, end)


@lane_inline
def _is_flat_box(grid: Grid) -> bool:
    return grid.periodic and grid.axes == 2


@lane_inline
def _plane_extent(grid: Grid, j: int) -> tuple[int, int]:
    """Without its ghost rows."""
    first = j * grid.plane + (GHOSTS * grid.row if grid.axes == 3 else 0)
    return first, first + grid.nz * grid.row


@lane_kernel
def fill_ghosts(planes: Ints, grid: Grid, fields: Floats, mirror: bool) -> None:
    """Of each row of `fields`: the periodic ones and, to `mirror` open ends in y, those beyond them."""
    rows, ny = GHOSTS * grid.row, len(grid.heights) - 2 * GHOSTS
    for k in range(len(fields)):
        field = fields[k]
        for j in planes:
            first, end = _plane_extent(grid, j)
            for i in range(first, end, grid.row):
                store(field, i, load(field, i + grid.nx, GHOSTS))
                store(field, i + grid.nx + GHOSTS, load(field, i + GHOSTS, GHOSTS))
            if grid.axes == 3:
                _copy(field, end - rows, first - rows, rows)
                _copy(field, first, end, rows)
            else:
                for i in range(first + grid.nx + 2 * GHOSTS, end):
                    field[i] = field[i - grid.nx]
            if (mirror or grid.periodic) and j < 2 * GHOSTS:
                image = j + ny if grid.periodic else 2 * GHOSTS - 1 - j
                _copy(field, j * grid.plane, image * grid.plane, grid.plane)
            if (mirror or grid.periodic) and j >= ny:
                image = j - ny if grid.periodic else 2 * (ny + GHOSTS) - 1 - j
                _copy(field, j * grid.plane, image * grid.plane, grid.plane)


@lane_routine
def _copy(field: Floats, source: int, target: int, count: int) -> None:
    for offset in range(0, count, RUN):
        i = min(offset, count - RUN)
        store(field, target + i, load(field, source + i, RUN))
