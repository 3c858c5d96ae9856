"""Every form of snapshot file gives the table that the same arrays give in memory."""

import json
import shutil
from pathlib import Path

import cantera as ct
import h5py
import numpy as np
import pytest
import xarray as xr
from scipy.io import FortranFile

from tpdf._errors import InputError
from tpdf._tables.format.table import read_table
from tpdf._tables.reduction.reducer import DnsReducer

SAMPLES = Path(__file__).parents[2] / "samples"
TIMES = {9: 0.0, 10: 1e-4}  # by the number in the file's name, which does not sort as text
Y = np.linspace(-3e-3, 3e-3, 21)
NAMES = ["density", "u", "v", "w", "Z", "T", "Y_H2", "Y_N2"]
FIELDS = {name: name for name in NAMES[:6]} | {
    "molecular_diffusivity": {"value": 0.2, "unit": "cm2/s"},
    "viscosity": {"value": 3e-5},
}
UNIFORM = {"x": {"spacing": "0.8 mm"}, "y": {"spacing": "0.3 mm"}, "z": {"spacing": "0.6 mm"}}
BASE = {
    "source": "test",
    "axes": ["z", "y", "x"],
    "mesh": UNIFORM,
    "time": {"step": "0.1 ms"},
    "fields": FIELDS,
    "species": {"H2": "Y_H2", "N2": "Y_N2"},
    "table": {"points": 11, "bins": 8, "initial_samples": 0},
}
RAW = {"shape": [5, 21, 5], "type": "float64", "variables": NAMES}


@pytest.fixture(scope="module")
def snapshots(jet):
    mesh = jet.mesh(Y, points=5)
    return {number: jet.fields(mesh, time) for number, time in TIMES.items()}


@pytest.fixture(scope="module")
def expected(jet, snapshots):
    reducer = DnsReducer(jet.mesh(Y, points=5), ["H2", "N2"], **BASE["table"])
    for number, fields in snapshots.items():
        reducer.add(TIMES[number], fields)
    return reducer.table("test")


def as_dataset(fields, time):
    data = xr.Dataset({name: (("z", "y", "x"), fields[name]) for name in NAMES}, {"time": time})
    return data.assign_coords(y=("y", 1e3 * Y, {"units": "mm"}))


def netcdf(snapshots, kind="NETCDF4"):
    for number, fields in snapshots.items():
        as_dataset(fields, TIMES[number]).to_netcdf(f"s{number}.nc", format=kind)
    return {"files": "s*.nc", "time": "time", "mesh": UNIFORM | {"y": "y"}}


def classic_netcdf(snapshots):
    return netcdf(snapshots, "NETCDF3_CLASSIC")


def one_netcdf(snapshots):
    series = xr.concat([as_dataset(fields, TIMES[n]) for n, fields in snapshots.items()], "time")
    series.transpose("time", "x", "z", "y").to_netcdf("all.nc")
    return {"files": "all.nc", "time": "time", "axes": ["time", "x", "z", "y"]}


def hdf5_with_groups_components_and_scales(snapshots):
    for number, fields in snapshots.items():
        with h5py.File(f"s{number}.h5", "w") as file:
            file.update({name: fields[name] for name in NAMES})
            file["flow/velocity"] = np.stack([fields[name] / 50 for name in "uvw"], -1)
            file["flow"].attrs["t"] = TIMES[number] * 1e6
            file["grid/y"] = (Y + 3e-3) * 100
            file["grid/y"].attrs["units"] = np.bytes_("cm")
    velocities = {
        name: {"name": "/flow/velocity", "component": i, "scale": 50} for i, name in enumerate("uvw")
    }
    return {
        "files": ["s10.h5", "s9.h5"],
        "axes": ["z", "y", "x", "component"],
        "time": {"name": "flow/t", "unit": "us"},
        "mesh": UNIFORM | {"y": {"name": "grid/y", "centre": "3 mm"}},
        "fields": FIELDS | velocities,
    }


def raw(snapshots):
    for number, fields in snapshots.items():
        np.array([fields[name] for name in NAMES]).tofile(f"s{number}.bin")
    return {"files": "s*.bin", "raw": RAW}


def fortran_records(snapshots):
    for number, fields in snapshots.items():
        with FortranFile(f"s{number}.bin", "w", ">u4") as file:
            for record in [np.zeros(1), *(fields[name] for name in NAMES)]:
                file.write_record(record.astype(">f8"))
    return {"files": "s*.bin", "raw": RAW | {"byte_order": "Big", "record_marker": 4, "header": 16}}


def one_file_for_each_field(snapshots):
    for number, fields in snapshots.items():
        for name in NAMES:
            fields[name].astype("f4").tofile(f"{name}_{number}.dat")
    np.savetxt("y.txt", np.c_[np.arange(21), 1e3 * Y], header="j y/mm")
    return {
        "files": "{field}_*.dat",
        "raw": {"shape": RAW["shape"], "type": "float32"},
        "mesh": UNIFORM | {"y": {"file": "y.txt"}},
        "time": {"values": [0, "100 us"]},
    }


def reduce(table_command, keys):
    Path("dns.yaml").write_text(json.dumps(BASE | keys))
    table_command("from-dns", "dns.yaml", "-o", "table.nc")
    return read_table("table.nc")


@pytest.mark.parametrize(
    "form",
    [
        netcdf,
        classic_netcdf,
        one_netcdf,
        hdf5_with_groups_components_and_scales,
        raw,
        fortran_records,
        one_file_for_each_field,
    ],
)
def test_every_form_gives_the_same_table(table_command, snapshots, expected, form):
    xr.testing.assert_allclose(reduce(table_command, form(snapshots)), expected, rtol=1e-4, atol=1e-6)


def test_the_stored_descriptor_derives_mixture_fraction_and_transport(
    table_command, snapshots, expected, tmp_path
):
    (tmp_path / "data").mkdir()
    shutil.copy(SAMPLES / "dns-v1.yaml", tmp_path / "data")
    for number, fields in snapshots.items():
        np.array([fields[name] for name in NAMES]).tofile(f"data/field_{number}.bin")
    table_command("from-dns", "data/dns-v1.yaml", "-o", "table.nc")
    table = read_table("table.nc")
    assert table.Z_mean.values == pytest.approx(expected.Z_mean.values)
    assert table.diffusivity.values == pytest.approx(expected.diffusivity.values)
    centre = {name: snapshots[9][name][:, 10] for name in ("T", "density")}
    rho_D = 1.8e-5 * (centre["T"] / 300) ** 0.7 / 0.7
    assert table.molecular_diffusivity[0, 0] == pytest.approx(rho_D.mean() / centre["density"].mean())


def test_bilger_mixture_fraction_is_canteras(table_command, snapshots):
    gas = ct.Solution("h2o2.yaml")
    fuel, air = {"H2": 1.0}, {"O2": 0.23, "N2": 0.77}
    streams = {"mechanism": "h2o2.yaml", "fuel": {"T": 300, "Y": fuel}, "oxidiser": {"T": 300, "Y": air}}
    keys = raw(snapshots) | {"fields": FIELDS | {"Z": None}, "mixture_fraction": streams}
    with pytest.raises(InputError, match="also needs H, O, O2"):
        reduce(table_command, keys)
    table = reduce(
        table_command,
        keys | {"species": {name: {"value": 0} for name in gas.species_names} | BASE["species"]},
    )
    gas.Y = table.Y_mean[0, 3].values
    assert table.Z_mean[0, 3] == pytest.approx(gas.mixture_fraction(fuel, air, "mass"))


@pytest.mark.parametrize(
    ("form", "keys", "message"),
    [
        (raw, {"format_version": 2}, "up to version 1"),
        (raw, {"files": "t*.bin"}, "nothing matches t"),
        (raw, {"files": "s9.bin"}, "at least two snapshots"),
        (raw, {"raw": None}, "describe it under 'raw'"),
        (raw, {"raw": RAW | {"type": "float32"}}, "33600 bytes, but the descriptor implies 16800"),
        (raw, {"raw": RAW | {"byte_order": "big"}}, "s9.bin: density runs from.*byte order"),
        (raw, {"raw": RAW | {"shape": [5, 21]}}, "one number for each of the axes"),
        (raw, {"raw": RAW | {"variables": []}}, "list the arrays"),
        (fortran_records, {"raw": RAW | {"record_marker": 4, "header": 16}}, "record marker"),
        (raw, {"time": {"values": [0, 1, 2]}}, "3 times.*for 2 snapshots"),
        (raw, {"time": {"values": [1, 1]}}, "1 distinct"),
        (raw, {"time": {"name": "t", "step": 1}}, "exactly one of"),
        (netcdf, {"axes": ["y", "x"]}, "each axis of the mesh"),
        (raw, {"fields": FIELDS | {"Z": None}}, "either fields.Z"),
        (raw, {"fields": FIELDS | {"T": None}}, "fields.T is needed"),
        (raw, {"fields": FIELDS | {"molecular_diffusivity": None}}, "or transport"),
        (raw, {"fields": FIELDS | {"u": {"name": "u", "component": 0}}}, "Add 'component'"),
        (raw, {"table": {"pdf_species": ["OH"]}}, "no species 'OH'"),
        (raw, {"tabel": {}}, "Did you mean 'table'"),
        (netcdf, {"fields": FIELDS | {"density": "densty"}}, "s9.nc: density: .*Did you mean 'density'"),
        (netcdf, {"fields": FIELDS | {"v": {"name": "v", "unit": "K"}}}, "a speed is needed"),
        (netcdf, {"fields": FIELDS | {"v": {"name": "y", "unit": "m/s"}}}, "y has the shape"),
        (netcdf, {"axes": ["x", "y", "z"]}, "Correct axes"),
        (netcdf, {"mesh": UNIFORM | {"x": "y"}}, "x has 21 points"),
        (hdf5_with_groups_components_and_scales, {"mesh": UNIFORM | {"y": "grid/y"}}, "mesh.y.centre"),
        (
            hdf5_with_groups_components_and_scales,
            {"fields": FIELDS | {"u": {"name": "flow/velocity", "component": 3}}},
            "3 components",
        ),
        (one_file_for_each_field, {"fields": FIELDS | {"u": "[uv]"}}, "2 of density, 4 of"),
    ],
)
def test_refusals_name_the_cause(table_command, snapshots, form, keys, message):
    with pytest.raises(InputError, match=message):
        reduce(table_command, form(snapshots) | keys)
    assert not Path("table.nc").exists()
