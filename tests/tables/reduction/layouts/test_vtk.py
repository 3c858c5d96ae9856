"""Structured files from VTK's own writers."""

import json
import sys
from pathlib import Path

import numpy as np
import pytest

from tpdf import InputError

xml = pytest.importorskip("vtkmodules.vtkIOXML")
from vtkmodules import vtkCommonCore, vtkIOLegacy  # noqa: E402
from vtkmodules import vtkCommonDataModel as model  # noqa: E402
from vtkmodules.util.numpy_support import numpy_to_vtk  # noqa: E402

KINDS = {"vti": "ImageData", "vtr": "RectilinearGrid", "vts": "StructuredGrid"}
WHOLE = (slice(0, 4), slice(0, 24), slice(0, 8))


def array(values, name=""):
    result = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    result.SetName(name)
    return result


def data_set(dns, fields, kind, cells=False, box=WHOLE, time=None):
    data, whole = getattr(model, f"vtk{KINDS[kind]}")(), dns.faces if cells else dns.mesh
    data.SetExtent(*(end for part in box[::-1] for end in (part.start, part.stop - 1 + cells)))
    z, y, x = (whole[a][part.start : part.stop + cells] for a, part in zip("zyx", box, strict=True))
    if kind == "vti":
        data.SetOrigin(*(whole[axis][0] for axis in "xyz"))
        data.SetSpacing(5e-4, 2.5e-4, 7.5e-4)
    elif kind == "vtr":
        for axis, line in zip("XYZ", (x, y, z), strict=True):
            getattr(data, f"Set{axis}Coordinates")(array(line))
    else:
        data.SetPoints(points := vtkCommonCore.vtkPoints())
        points.SetData(array(np.stack(np.meshgrid(z, y, x, indexing="ij")[::-1], -1).reshape(-1, 3)))
    arrays = {name: field[box].ravel() for name, field in fields.items()}
    arrays["velocity"] = np.stack([arrays.pop(name) for name in "uvw"], -1)
    for name, values in arrays.items():
        (data.GetCellData() if cells else data.GetPointData()).AddArray(array(values, name))
    if time is not None:
        data.GetFieldData().AddArray(array([time], "TimeValue"))
    return data


def save(data, name):
    suffix = name.rpartition(".")[2]
    if suffix == "vtk":
        writer = vtkIOLegacy.vtkDataSetWriter()
        writer.SetFileTypeToBinary()
    else:
        writer = getattr(xml, f"vtkXML{KINDS.get(suffix, 'MultiBlockData')}Writer")()
    writer.SetInputData(data)
    writer.SetFileName(name)
    writer.Write()


@pytest.mark.parametrize(("cells", "legacy"), [(False, False), (True, False), (True, True)])
@pytest.mark.parametrize("kind", KINDS)
def test_every_structured_kind(dns, check, kind, cells, legacy):
    for i, time, fields in dns:
        save(data_set(dns, fields, kind, cells, time=time), f"s{i}.{'vtk' if legacy else kind}")
    check(files="s*")


def collection(suffix):
    entries = (f'<DataSet timestep="{time}" file="s{i}.{suffix}"/>' for i, time in enumerate((0, 1e-4)))
    Path("jet.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{"".join(entries)}</Collection></VTKFile>'
    )
    return "jet.pvd"


def test_times_from_a_list_or_a_step(dns, check):
    for i, _, fields in dns:
        save(data_set(dns, fields, "vtr"), f"s{i}.vtr")
    check(files=collection("vtr"))
    files = [{"name": f"s{i}.vtr", "time": time} for i, time, _ in dns]
    Path("s.vtr.series").write_text(json.dumps({"file-series-version": "1.0", "files": files}))
    check(files="s.vtr.series")
    check(files="s*.vtr", time={"step": 1e-4})


def test_a_multiblock_set(dns, check):
    for i, _, fields in dns:
        blocks = model.vtkMultiBlockDataSet()
        for number, box in enumerate(dns.blocks((1, 2, 2))):
            blocks.SetBlock(number, data_set(dns, fields, "vtr", True, box))
        save(blocks, f"s{i}.vtm")
    check(files=collection("vtm"))


def test_the_pieces_of_a_parallel_file(dns, check):
    for i, _, fields in dns:
        pieces = ""
        for rank, box in enumerate(dns.blocks((1, 2, 2))):
            save(data := data_set(dns, fields, "vti", True, box), f"s{i}_{rank}.vti")
            pieces += f'<Piece Extent="{" ".join(map(str, data.GetExtent()))}" Source="s{i}_{rank}.vti"/>'
        counts = {name: 1 for name in fields if name not in "uvw"} | {"velocity": 3}
        arrays = (
            f'<PDataArray type="Float64" Name="{a}" NumberOfComponents="{n}"/>' for a, n in counts.items()
        )
        Path(f"s{i}.pvti").write_text(
            '<VTKFile type="PImageData"><PImageData WholeExtent="0 8 0 24 0 4" GhostLevel="0" '
            f'Origin="0 -3e-3 0" Spacing="5e-4 2.5e-4 7.5e-4"><PCellData>{"".join(arrays)}</PCellData>'
            f"{pieces}</PImageData></VTKFile>"
        )
    check(files=collection("pvti"))
    Path("s1_3.vti").unlink()
    with pytest.raises(InputError, match="s1.pvti cannot be read by VTK"):
        check(files="jet.pvd")


@pytest.mark.parametrize("suffix", ["vtr", "vtk"])
def test_a_file_that_was_cut_short_is_refused(dns, from_dns, suffix):
    for i, time, fields in dns:
        save(data_set(dns, fields, "vtr", time=time), name := f"s{i}.{suffix}")
    Path(name).write_bytes(Path(name).read_bytes()[:-3000])
    with pytest.raises(InputError, match=f"{name} cannot be read by VTK"):
        from_dns(files="s*")


def test_an_unstructured_file_and_a_missing_library_have_remedies(from_dns, monkeypatch):
    Path("s.vtu").touch()
    with pytest.raises(InputError, match="Resample"):
        from_dns(files="s.vtu")
    monkeypatch.setitem(sys.modules, "vtkmodules.vtkCommonCore", None)
    with pytest.raises(InputError, match=r"pip install '.\[vtk\]'"):
        from_dns(files="s.vtu")
