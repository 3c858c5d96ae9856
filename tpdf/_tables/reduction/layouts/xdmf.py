"""XDMF 2 and 3 on structured meshes, as "XDMF Model and Format" at xdmf.org lays it out."""

import math
import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from tpdf._errors import InputError
from tpdf._tables.reduction.layouts.arrays import Arrays, Layout, Lazy, OnDemand, Piece
from tpdf._tables.reduction.layouts.patterns import Found
from tpdf._tables.reduction.layouts.xdmf_items import Document, option, reshaped


def xdmf_layout(files: list[Found], origin_order: str | None = None) -> Layout:
    pieces = []
    for file in files:
        document = Document(Path(file.name))
        with document.reading():
            grids = [
                grid
                for domain in document.children(document.root, "Domain")
                for grid in _grids(document, domain)
                if document.children(grid[0], "Attribute")  # one without only lends its mesh
            ]
            if not grids:
                raise InputError("it holds no Grid with an Attribute. Check that the file is whole.")
            # Without a time, only the members of a temporal collection are different snapshots.
            for number, (grid, step, time) in enumerate(grids):
                place = f", grid {number + 1}" if len(grids) > 1 else ""
                opener = partial(_arrays, document, grid, origin_order)
                time = time if file.time is None else file.time
                pieces.append(Piece(file.name + place, opener, file.step + step, file.block, time))
            axes = "zyx"[-len(_shape(document, grids[0][0])) :]
            if origin_order is None and file is files[0]:
                _warn_of_order(document, grids[0][0], file.name)
    return Layout("XDMF", pieces, (*axes, "component"))


def _grids(
    document: Document, parent: Element, step: str = "", time: float | None = None
) -> Iterator[tuple[Element, str, float | None]]:
    """The uniform grids below `parent`, each with its place in the temporal collections and its time."""
    children = document.children(parent, "Grid")
    temporal = option(parent, "CollectionType") == "temporal"
    times = _times(document, parent) if temporal else []
    for i, grid in enumerate(children):
        own = next(iter(_times(document, grid) or times[i:]), time)
        place = f"{step}, step {i}" if temporal else step
        if grid.find("Grid") is not None or option(grid, "GridType") in ("collection", "tree"):
            yield from _grids(document, grid, place, own)
        else:
            yield grid, place if temporal or own == time else f"{place}, time {own}", own


def _times(document: Document, grid: Element) -> list[float]:
    for time in document.children(grid, "Time"):
        if option(time, "Value"):
            return [float(option(time, "Value").replace("d", "e"))]
        with ExitStack() as stack:
            values = np.ravel(document.array(document.children(time, "DataItem")[0], stack)[...])
        if option(time, "TimeType", "Type") == "hyperslab":
            start, stride, _ = values
            return list(start + stride * np.arange(len(document.children(grid, "Grid"))))
        return [] if option(time, "TimeType", "Type") == "range" else list(map(float, values))
    return []


def _shape(document: Document, grid: Element) -> tuple[int, ...]:
    """The number of nodes along each axis, slowest first."""
    topology = document.children(grid, "Topology")[0]
    kind = option(topology, "TopologyType", "Type")
    if not re.fullmatch(r"[23]d(s|rect|corect)mesh", kind):
        raise InputError(
            f"its topology is '{kind}'. Only structured meshes are read: resample the data on to one."
        )
    sizes = tuple(map(int, option(topology, "Dimensions", "NumberOfElements").split()))
    # Some writers give a plane a third size of 1.
    return sizes[1:] if kind[0] == "2" and len(sizes) == 3 and sizes[0] == 1 else sizes


def _warn_of_order(document: Document, grid: Element, name: str) -> None:
    """The origins along x and z have no effect on a table, so in three dimensions only the spacings count."""
    geometry = document.children(grid, "Geometry")[0]
    if not option(geometry, "GeometryType", "Type").startswith("origin_"):
        return
    nodes = _shape(document, grid)
    with ExitStack() as stack:
        one, other = (_coordinates(document, grid, nodes, stack, order) for order in ("zyx", "xyz"))
    for lines in one, other:
        lines |= {axis: line - line[0] for axis, line in lines.items() if axis != "y"}
    if not all(np.allclose(one[axis], other[axis], atol=0) for axis in one):
        warnings.warn(
            f"{name}: writers differ in the order of an origin and a spacing, and here it matters. They are "
            "read with x last, as ParaView does. State it as origin_order: zyx or xyz.",
            stacklevel=2,
        )


@contextmanager
def _arrays(document: Document, grid: Element, origin_order: str | None) -> Iterator[Arrays]:
    with ExitStack() as stack:
        with document.reading():
            nodes = _shape(document, grid)
            coordinates = _coordinates(document, grid, nodes, stack, origin_order or "zyx")

        def attribute(element: Element) -> Any:
            cells = tuple(max(size - 1, 1) for size in nodes)
            with document.reading():
                data = document.array(document.children(element, "DataItem")[0], stack)
                return reshaped(data, cells if option(element, "Center") == "cell" else nodes)

        attributes = {
            option(element, "Name", keep_case=True): partial(attribute, element)
            for element in document.children(grid, "Attribute")
        }
        yield OnDemand(attributes | {axis: partial(dict.get, coordinates, axis) for axis in coordinates})


def _coordinates(
    document: Document, grid: Element, nodes: tuple[int, ...], stack: ExitStack, origin_order: str
) -> dict[str, Any]:
    geometry = document.children(grid, "Geometry")[0]
    kind = option(geometry, "GeometryType", "Type") or "xyz"
    items = [document.array(item, stack) for item in document.children(geometry, "DataItem")]
    axes = "xyz"[: len(nodes)]
    if kind.startswith("origin_"):
        origin, spacing = (np.ravel(item[...])[:: -1 if origin_order == "zyx" else 1] for item in items)
        return {axis: origin[i] + spacing[i] * np.arange(nodes[-1 - i]) for i, axis in enumerate(axes)}
    if kind in ("vxvy", "vxvyvz", "x_y", "x_y_z"):
        lines = items if kind[0] == "v" else [reshaped(item, nodes) for item in items]
        return {axis: lines[i] if i < len(lines) else _flat(nodes, axis) for i, axis in enumerate(axes)}
    points = reshaped(items[0], nodes)
    if points.shape[:-1] != nodes:
        raise InputError(
            f"its Geometry has the shape {items[0].shape}, and its Topology {math.prod(nodes)} nodes. Give "
            "the coordinates of each."
        )
    return {
        axis: Lazy(nodes, partial(_component, points, i)) if i < points.shape[-1] else _flat(nodes, axis)
        for i, axis in enumerate(axes)
    }


def _component(points: Any, index: int, box: tuple[slice, ...]) -> Any:
    return points[*box, index]


def _flat(nodes: tuple[int, ...], axis: str) -> Any:
    """The coordinate that a plane's Geometry leaves out."""
    if nodes[-1 - "xyz".index(axis)] > 1:
        raise InputError(
            f"its Topology has {len(nodes)} axes, but its Geometry gives no {axis}. Correct one."
        )
    return np.zeros(1)
