"""VTK's structured files, read through VTK itself, and the lists of them that ParaView reads."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from tpdf._errors import InputError
from tpdf._input.text import read_text
from tpdf._tables.reduction.layouts.arrays import Arrays, Layout, Lazy, Piece, StoredArray, optional
from tpdf._tables.reduction.layouts.patterns import Found

_READERS = {
    f".{parallel.lower()}vt{kind[0].lower()}": f"vtkXML{parallel}{kind}Reader"
    for parallel in ("", "P")
    for kind in ("ImageData", "RectilinearGrid", "StructuredGrid")
}
SUFFIXES = {*_READERS, ".vtk", ".pvd", ".vtm", ".series", ".vtu", ".pvtu"}
Extent = tuple[int, ...]
"""The first and last index along x, y and z."""


def vtk_layout(files: list[Found]) -> Layout:
    pieces = [
        Piece(member.name, partial(_open, Path(member.name)), member.step, member.block, member.time)
        for file in files
        for member in _members(file)
    ]
    return Layout("VTK", pieces, ("z", "y", "x", "component"))


def _members(file: Found) -> Iterator[Found]:
    """The file itself, or those that it lists: times in a .pvd or .series, and blocks in a .vtm."""
    path = Path(file.name)
    try:
        if path.suffix.lower() == ".series":
            listed = [(entry["name"], float(entry["time"])) for entry in json.loads(read_text(path))["files"]]
        elif path.suffix.lower() in (".pvd", ".vtm"):
            entries = [entry for entry in ElementTree.parse(path).iter("DataSet") if entry.get("file")]
            listed = [(entry.attrib["file"], float(entry.get("timestep", "nan"))) for entry in entries]
        else:
            yield file
            return
    except (OSError, SyntaxError, ValueError, LookupError, TypeError) as error:
        raise InputError(
            f"{path} cannot be read as a list of VTK files ({error}). Check that it is whole."
        ) from error
    for name, time in listed:
        if (member := path.parent / name) != path:
            timed = file if np.isnan(time) else file._replace(step=f"{file.step}, time {time}", time=time)
            yield from _members(timed._replace(name=str(member)))


def vtk_module(name: str) -> Any:
    return optional(f"vtkmodules.{name}", "vtk", "VTK files")


@contextmanager
def vtk_messages() -> Iterator[Any]:
    """A window that collects them. VTK would print its errors, and go on with empty arrays."""
    core = vtk_module("vtkCommonCore")
    window, messages = core.vtkOutputWindow.GetInstance(), core.vtkStringOutputWindow()
    core.vtkOutputWindow.SetInstance(messages)
    core.vtkLogger.SetStderrVerbosity(core.vtkLogger.VERBOSITY_OFF)
    try:
        yield messages
    finally:
        core.vtkOutputWindow.SetInstance(window)


@contextmanager
def _open(path: Path) -> Iterator[Arrays]:
    with vtk_messages() as messages:
        yield _File(path, messages).arrays()


class _File:
    """An XML file is read a box at a time. A legacy file can only be read whole."""

    def __init__(self, path: Path, messages: Any) -> None:
        self._path, self._messages, self._suffix = path, messages, path.suffix.lower()
        self._to_numpy = vtk_module("util.numpy_support").vtk_to_numpy
        self._last: Extent = ()
        if self._suffix == ".vtk":
            self._reader = vtk_module("vtkIOLegacy").vtkDataSetReader()
            for kind in ("Scalars", "Vectors", "Fields"):
                getattr(self._reader, f"ReadAll{kind}On")()
        elif self._suffix in _READERS:
            self._reader = getattr(vtk_module("vtkIOXML"), _READERS[self._suffix])()
            if not self._suffix.startswith(".p"):
                self._reader.WholeSlicesOff()
        else:
            raise self._unstructured()
        self._reader.SetFileName(str(path))
        if self._suffix == ".vtk":
            self._reader.Update()
            self._check()
            if not hasattr(self._reader.GetOutput(), "GetExtent"):
                raise self._unstructured()
            self._whole: Extent = self._reader.GetOutput().GetExtent()
        else:
            self._reader.UpdateInformation()
            self._check()
            key = vtk_module("vtkCommonExecutionModel").vtkStreamingDemandDrivenPipeline.WHOLE_EXTENT()
            self._whole = self._reader.GetOutputInformation(0).Get(key)

    def arrays(self) -> Arrays:
        nodes = tuple(self._whole[2 * i + 1] - self._whole[2 * i] + 1 for i in (2, 1, 0))
        corner = self._part((slice(0, 1),) * 3, 1)
        arrays: dict[str, Any] = {}
        for cells, data in enumerate((corner.GetPointData(), corner.GetCellData())):
            shape = tuple(max(size - cells, 1) for size in nodes)
            for array in filter(None, map(data.GetArray, range(data.GetNumberOfArrays()))):
                count, name = array.GetNumberOfComponents(), array.GetName()
                arrays.setdefault(
                    name, Lazy(shape + (count,) * (count > 1), partial(self._values, name, cells))
                )
        for name in ("time", "Time", "TIME", "TimeValue"):
            if (time := corner.GetFieldData().GetArray(name)) is not None:
                arrays["time"] = self._to_numpy(time).copy()
        arrays |= {axis: Lazy(nodes, partial(self._points, i)) for i, axis in enumerate("xyz")}
        return {name: StoredArray(data) for name, data in arrays.items()}

    def _part(self, box: tuple[slice, ...], cells: int) -> Any:
        """A data set that holds at least the points or cells of `box`."""
        extent: Extent = ()
        for part, first, last in zip(box[2::-1], self._whole[::2], self._whole[1::2], strict=True):
            extent += (first + part.start, min(first + part.stop - 1 + cells, last))
        if self._suffix != ".vtk" and extent != self._last:
            self._reader.UpdateExtent(extent)
            self._last = extent
            self._check()
        return self._reader.GetOutput()

    def _local(self, part: Any, box: tuple[slice, ...], cells: int) -> tuple[list[int], tuple[slice, ...]]:
        """The shape of `part`, and the place of `box` in it."""
        extent = part.GetExtent()
        shape = [max(extent[2 * i + 1] - extent[2 * i] + 1 - cells, 1) for i in (2, 1, 0)]
        shifts = [self._whole[2 * i] - extent[2 * i] for i in (2, 1, 0)]
        return shape, tuple(slice(at.start + by, at.stop + by) for at, by in zip(box, shifts, strict=False))

    def _values(self, name: str, cells: int, box: tuple[slice, ...]) -> Any:
        part = self._part(box, cells)
        values = self._to_numpy((part.GetCellData() if cells else part.GetPointData()).GetArray(name))
        shape, place = self._local(part, box, cells)
        return values.reshape(*shape, *values.shape[1:])[*place, *box[3:]].copy()

    def _points(self, component: int, box: tuple[slice, ...]) -> Any:
        part = self._part(box, 0)
        shape, place = self._local(part, box, 0)
        numbers = np.ravel_multi_index(tuple(np.mgrid[place]), shape)
        return np.reshape([part.GetPoint(int(number))[component] for number in numbers.flat], numbers.shape)

    def _check(self) -> None:
        if text := self._messages.GetOutput().strip():
            reason = text.partition("\n")[2].strip().partition("\n")[0].rpartition("): ")[2] or text
            raise InputError(f"{self._path} cannot be read by VTK ({reason}). Check that it is whole.")

    def _unstructured(self) -> InputError:
        return InputError(
            f"{self._path} is not on a structured mesh. Resample it on to one, as ParaView's "
            "'Resample To Image' does."
        )
