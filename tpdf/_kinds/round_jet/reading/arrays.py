"""netCDF and VTK files as columns, so that their names and units are read as those of text are."""

from pathlib import Path

import numpy as np

from tpdf._errors import InputError
from tpdf._input.columns import Columns
from tpdf._input.layout import Layout
from tpdf._kinds.round_jet.reading.vocabulary import meaning_of
from tpdf._tables.format.table import check_version, load_netcdf
from tpdf._tables.reduction.layouts.vtk import vtk_messages, vtk_module
from tpdf.kernels.jit import Floats


class _Arrays(Columns):
    """A point's number stands in for its line."""

    def __init__(self, path: Path, arrays: dict[str, Floats], source: str = "") -> None:
        self._arrays = [np.asarray(values, dtype=float) for values in arrays.values()]
        lines = list(range(1, len(self._arrays[0]) + 1))
        super().__init__(path, Layout(list(arrays), [], lines, [(0, f"source: {source}")] * bool(source)))

    def numbers_at(self, index: int, gaps: bool = False) -> Floats:
        return self._arrays[index]


def array_columns(path: Path) -> Columns | None:
    """None for a file of another format."""
    suffix = path.suffix.lower()
    if suffix in (".nc", ".nc4", ".cdf"):
        return _netcdf(path)
    return _vtk(path) if suffix in (".vtk", ".vtu", ".vtp") else None


def _netcdf(path: Path) -> Columns:
    """The variables that lie where the largest of the known fields does, on a grid or along one list."""
    file = load_netcdf(path).squeeze()
    check_version(file, str(path))
    numbers = {str(name): it for name, it in file.variables.items() if it.dtype.kind in "fiu" and it.ndim}
    if not (
        known := [
            it for name, it in numbers.items() if meaning_of(name, numbers, ()) and name in file.data_vars
        ]
    ):
        raise InputError(f"{path} holds {', '.join(numbers) or 'nothing'}. Give x, r, U, k and epsilon.")
    field = next((it for name, it in numbers.items() if name in ("U", "U_mean", "k")), known[0])
    if "time" in field.dims:
        raise InputError(
            f"{path} has fields over time, and a round jet is steady. Give their mean on x and r."
        )
    arrays = {
        f"{name} [{it.attrs['units']}]" if it.attrs.get("units", "1") != "1" else name: it.set_dims(
            field.sizes
        )
        for name, it in numbers.items()
        if set(it.dims) <= set(field.dims)
    }
    columns = {label: it.transpose(*field.dims).values.ravel() for label, it in arrays.items()}
    return _Arrays(path, columns, str(file.attrs.get("source", "")))


def _vtk(path: Path) -> Columns:
    """The values at the cells' centres, or without any those at the points, under ParaView's labels."""
    with vtk_messages():
        is_legacy = path.suffix.lower() == ".vtk"
        if is_legacy:
            reader = vtk_module("vtkIOLegacy").vtkGenericDataObjectReader()
            for kind in ("Scalars", "Vectors", "Fields"):
                getattr(reader, f"ReadAll{kind}On")()
        else:
            reader = vtk_module("vtkIOXML").vtkXMLGenericDataObjectReader()
        reader.SetFileName(str(path))
        reader.Update()
        mesh = reader.GetOutput()
        if not (mesh and mesh.GetNumberOfPoints()):
            raise InputError(f"{path} cannot be read as VTK, or has no points. Check that it is whole.")
        if mesh.GetCellData().GetNumberOfArrays() >= max(mesh.GetPointData().GetNumberOfArrays(), 1):
            centres = vtk_module("vtkFiltersCore").vtkCellCenters()
            centres.SetInputData(mesh)
            centres.Update()
            mesh = centres.GetOutput()
        to_numpy, data = vtk_module("util.numpy_support").vtk_to_numpy, mesh.GetPointData()
        found = {"Points": to_numpy(mesh.GetPoints().GetData())}
        found |= {
            it.GetName(): to_numpy(it) for it in map(data.GetArray, range(data.GetNumberOfArrays())) if it
        }
    columns = {name: values.copy() for name, values in found.items() if values.ndim == 1}
    for name, values in found.items():
        if values.shape[1:] == (3,):
            columns |= {f"{name}:{i}": values[:, i].copy() for i in range(3)}
    return _Arrays(path, columns)
