"""XDMF as "XDMF Model and Format" at xdmf.org lays it out."""

from pathlib import Path

import h5py
import numpy as np
import pytest

from tpdf import InputError

GEOMETRIES = {"3DCoRectMesh": "ORIGIN_DXDYDZ", "3DRectMesh": "VXVYVZ", "3DSMesh": "X_Y_Z", "3DSMESH": "XYZ"}


def words(numbers):
    return " ".join(map(str, np.ravel(numbers)))


def inline(values):
    return f'<DataItem Dimensions="{words(np.shape(values))}" Precision="8">{words(values)}</DataItem>'


def hdf(values):
    with h5py.File("heavy.h5", "a") as file:
        file[name := f"/data/{len(file.get('data', ()))}"] = values
    options = f'Dimensions="{words(values.shape)}" Precision="8" Format="HDF"'
    return f"<DataItem {options}>\n heavy.h5:{name}\n</DataItem>"


def flat(values):
    return hdf(values.reshape(-1, *values.shape[3:]))


def binary(values):
    with open("heavy.bin", "ab") as file:
        options = f'Format="Binary" NumberType="Float" Precision="8" Endian="Big" Seek="{file.tell()}"'
        file.write(values.astype(">f8").tobytes())
    return f'<DataItem Dimensions="{words(values.shape)}" {options}>heavy.bin</DataItem>'


def hyperslab(values):
    selection = [[1] + [0] * values.ndim, [1] * (values.ndim + 1), [1, *values.shape]]
    parts = f'<DataItem Dimensions="3 {values.ndim + 1}">{words(selection)}</DataItem>'
    parts += hdf(np.stack([0 * values, values]))
    return f'<DataItem ItemType="HyperSlab" Dimensions="{words(values.shape)}">{parts}</DataItem>'


def joined(values):
    if values.ndim == 3:
        return hdf(values)
    options = f'ItemType="Function" Function="JOIN($0, $1, $2)" Dimensions="{words(values.shape)}"'
    return f"<DataItem {options}>{''.join(map(hdf, np.moveaxis(values, -1, 0)))}</DataItem>"


def mesh(lines, topology="3DRectMesh"):
    """`lines` are the nodes along z, y and x."""
    points = np.meshgrid(*lines, indexing="ij")[::-1]
    items = {
        "ORIGIN_DXDYDZ": [np.array([a[0] for a in lines]), np.array([a[1] - a[0] for a in lines])],
        "VXVYVZ": lines[::-1],
        "X_Y_Z": points,
        "XYZ": [np.stack(points, -1).reshape(-1, 3)],
    }[GEOMETRIES[topology]]
    return (
        f'<Topology TopologyType="{topology}" Dimensions="{words([len(line) for line in lines])}"/>'
        f'<Geometry GeometryType="{GEOMETRIES[topology]}">{"".join(map(hdf, items))}</Geometry>'
    )


def attributes(fields, item=hdf, center="Node", box=...):
    arrays = {name: field[box] for name, field in fields.items()}
    arrays["Velocity"] = np.stack([arrays.pop(name) for name in "uvw"], -1)
    return "".join(
        f'<Attribute Name="{name}" AttributeType="{"Vector" if values.ndim > 3 else "Scalar"}" '
        f'Center="{center}">{item(values)}</Attribute>'
        for name, values in arrays.items()
    )


def grid(*parts, time=None, collection=None):
    kind = f'GridType="Collection" CollectionType="{collection}"' if collection else 'GridType="Uniform"'
    when = "" if time is None else f'<Time Value="{time}"/>'
    return f'<Grid Name="jet" {kind}>{when}{"".join(parts)}</Grid>'


def save(*parts, name="jet.xdmf"):
    Path(name).write_text(
        '<?xml version="1.0" ?>\n<!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" []>\n'
        f'<Xdmf Version="2.0" xmlns:xi="http://www.w3.org/2001/XInclude"><Domain>{"".join(parts)}</Domain></Xdmf>'
    )
    return name


def series(dns, topology="3DRectMesh", item=hdf, center="Node"):
    nodes = mesh(list((dns.faces if center == "Cell" else dns.mesh).values()), topology)
    steps = (grid(nodes, attributes(fields, item, center), time=time) for _, time, fields in dns)
    return save(grid(*steps, collection="Temporal"))


@pytest.mark.parametrize("center", ["Node", "Cell"])
@pytest.mark.parametrize("topology", GEOMETRIES)
def test_every_structured_mesh(dns, check, topology, center):
    check(files=series(dns, topology, center=center))


@pytest.mark.parametrize("item", [inline, flat, binary, hyperslab, joined])
def test_every_kind_of_item(dns, check, item):
    check(files=series(dns, item=item))


@pytest.mark.parametrize("topology", ["3DCoRectMesh", "3DRectMesh"])
def test_vtk_reads_these_files_as_we_mean_them(dns, from_dns, topology):
    reader = pytest.importorskip("vtkmodules.vtkIOXdmf2").vtkXdmfReader()
    pytest.importorskip("vtkmodules.vtkCommonDataModel")
    reader.SetFileName(series(dns, topology))
    reader.Update()
    data = reader.GetOutputDataObject(0)
    assert data.GetPoint(300) == pytest.approx([dns.points[axis].flat[300] for axis in "xyz"])
    assert data.GetPointData().GetArray("T").GetValue(300) == dns.snapshots[0]["T"].flat[300]


@pytest.mark.parametrize(("kind", "times"), [("List", [0, 1e-4]), ("HyperSlab", [0, 1e-4, 2])])
def test_references_to_one_mesh_and_times_in_the_collection(dns, check, kind, times):
    shared = '<Topology Reference="/Xdmf/Domain/Topology[1]"/>'
    shared += '<Geometry Reference="XML">/Xdmf/Domain/Geometry[1]</Geometry>'
    steps = (grid(shared, attributes(fields)) for fields in dns.snapshots)
    time = f'<Time TimeType="{kind}">{inline(times)}</Time>'
    check(files=save(mesh(list(dns.mesh.values())), grid(time, *steps, collection="Temporal")))


def test_a_mesh_that_is_included_by_the_numbers_of_its_elements(dns, check):
    shared = "".join(f'<xi:include xpointer="element(/1/1/1/{i})"/>' for i in (2, 3))
    meshes = mesh(list(dns.mesh.values())), shared
    check(files=save(*(grid(meshes[i], attributes(fields), time=time) for i, time, fields in dns)))


def test_a_file_for_each_time_and_one_that_includes_them(dns, check):
    lender = grid(mesh(list(dns.mesh.values()))).replace('"jet"', '"mesh"')
    nodes = "//Grid[@Name='mesh']/*[self::Topology or self::Geometry]"
    for i, time, fields in dns:
        step = grid(f'<xi:include xpointer="xpointer({nodes})"/>', attributes(fields), time=time)
        save(lender, step, name=f"s{i}.xmf")
    check(files="s*.xmf")
    steps = (f'<xi:include href="s{i}.xmf" xpointer="xpointer(//Xdmf/Domain/Grid[2])"/>' for i in range(2))
    check(files=save(grid(*steps, collection="Temporal")))


@pytest.mark.parametrize("center", ["Node", "Cell"])
def test_a_spatial_collection_whose_blocks_share_nodes(dns, check, center):
    def block(fields, box):
        nodes = [slice(part.start, part.stop + 1) for part in box]
        lines = (dns.faces if center == "Cell" else dns.mesh).values()
        own = mesh([line[part] for line, part in zip(lines, nodes, strict=True)])
        return grid(own, attributes(fields, inline, center, box if center == "Cell" else tuple(nodes)))

    steps = (
        grid(*(block(fields, box) for box in dns.blocks((1, 2, 2))), time=time, collection="Spatial")
        for _, time, fields in dns
    )
    check(files=save(grid(*steps, collection="Temporal")))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3DRectMesh", "Hexahedron", "Only structured meshes"),
        ("heavy.h5", "gone.h5", "gone.h5, which is missing"),
        ("/data/5", "/data/x", "does not hold"),
        ("</Domain>", "", "cannot be read as XDMF"),
        ('"4 24 8"/>', '"8 24 4"/>', "mesh.z has 4 points, and the fields 8"),
        ('Value="0.0001"', 'Value="0.0"', "both belong to the time 0 s"),
    ],
)
def test_refusals(dns, from_dns, old, new, message):
    path = Path(series(dns, item=flat))
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        from_dns(files=path.name)


def plane(dns, topology, geometry, nodes="24 8", item=hdf, order=-1):
    """The first plane of each snapshot. With `order` 1, an origin and a spacing begin with x."""
    y, x = dns.mesh["y"], dns.mesh["x"]
    points = np.meshgrid(x, y)
    origin, spacing = np.array([[x[0], y[0], 0], [x[1] - x[0], y[1] - y[0], 1]])
    items = {
        "ORIGIN_DXDY": [origin[:2][::order], spacing[:2][::order]],
        "ORIGIN_DXDYDZ": [origin[::order], spacing[::order]],
        "VXVY": [x, y],
        "VXVYVZ": [x, y, np.zeros(1)],
        "X_Y": points,
        "XY": [np.stack(points, -1).reshape(-1, 2)],
        "XYZ": [np.stack([*points, 0 * points[0]], -1).reshape(-1, 3)],
    }[geometry]
    shared = (
        f'<Topology TopologyType="{topology}" Dimensions="{nodes}"/>'
        f'<Geometry GeometryType="{geometry}">{"".join(map(hdf, items))}</Geometry>'
    )
    steps = (grid(shared, attributes(fields, item, box=0), time=time) for _, time, fields in dns)
    return save(grid(*steps, collection="Temporal"))


@pytest.fixture
def of_plane(dns):
    planes = [{name: field[0] for name, field in fields.items()} for fields in dns.snapshots]
    return dns.table({axis: dns.mesh[axis] for axis in "yx"}, planes)


def by_point(values):
    return hdf(values.reshape(24 * 8, -1))


def in_three_dimensions(values):
    return hdf(values[None])


@pytest.mark.parametrize(
    ("topology", "geometry", "nodes", "item"),
    [
        ("2DCoRectMesh", "ORIGIN_DXDYDZ", "1 24 8", in_three_dimensions),
        ("2DRectMesh", "VXVYVZ", "24 8", by_point),
        ("2DSMesh", "XYZ", "24 8", in_three_dimensions),
        ("3DSMesh", "XY", "1 24 8", hdf),
    ],
)
def test_planes_as_writers_give_them(dns, check, of_plane, topology, geometry, nodes, item):
    check(of_plane, files=plane(dns, topology, geometry, nodes, item), origin_order="zyx")


def test_the_order_of_an_origin_is_a_key_and_is_warned_of_where_it_matters(dns, check, of_plane):
    with pytest.warns(UserWarning, match="origin_order"):
        check(of_plane, files=plane(dns, "2DCoRectMesh", "ORIGIN_DXDY"))
    check(of_plane, files=plane(dns, "2DCoRectMesh", "ORIGIN_DXDY", order=1), origin_order="xyz")


@pytest.mark.parametrize(
    ("topology", "geometry", "nodes"),
    [("2DSMesh", "XY", "24 9"), ("2DRectMesh", "VXVY", "24 8 1"), ("2DSMesh", "XY", "48 16")],
)
def test_a_plane_that_contradicts_itself_is_refused(dns, from_dns, topology, geometry, nodes):
    with pytest.raises(InputError):
        from_dns(files=plane(dns, topology, geometry, nodes))
