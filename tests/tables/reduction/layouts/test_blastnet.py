"""Folders as blastnet.github.io lays them out, and as its published info.json files vary."""

import json
import shutil
from pathlib import Path

import cantera as ct
import numpy as np
import pytest

from tpdf import InputError

NAMES = {"density": "RHO_kgm-3", "pressure": "P_Pa", "T": "T_K", "Z": "Z", "Y_H2": "YH2", "Y_N2": "YN2"}
NAMES |= {"u": "UX_ms-1", "v": "UY_ms-1", "w": "UZ_ms-1"}


@pytest.fixture
def info(dns, from_dns):
    return write(dns)


def write(dns, arrange=np.transpose):
    for folder in ("data", "grid"):
        Path("jet", folder).mkdir(parents=True, exist_ok=True)
    grid, local = {axis: f"./grid/{axis.upper()}_m.dat" for axis in "xyz"}, []
    for axis, file in grid.items():
        arrange(dns.points[axis]).astype("<f4").tofile(f"jet/{file}")
    for i, time, fields in dns:
        local.append({"id": i, "time [s]": time})
        for key, name in NAMES.items():
            local[-1][f"{name} filename"] = file = f"./data/{name}_id{i:03}.dat"
            arrange(fields[key]).astype("<f4").tofile(f"jet/{file}")
    return save({"global": {"Nxyz": [8, 24, 4], "snapshots": 2, "grid": grid}, "local": local})


def save(info):
    Path("jet/info.json").write_text(json.dumps(info))
    return info


@pytest.mark.parametrize("files", ["jet", "jet/info.json"])
def test_a_folder_is_read_from_its_info(info, check, from_dns, files):
    check(files=files)
    assert "BLASTNet: 2 snapshots" in from_dns.printed and "v = UY_ms-1" in from_dns.printed


def test_lines_as_a_grid_a_step_for_the_times_and_keys_that_end_in_an_underscore(info, dns, check):
    for axis, line in dns.mesh.items():
        line.astype("<f4").tofile(f"jet/grid/{axis.upper()}_m.dat")
    info["global"]["time-step snapshot [s]"] = 1e-4
    for entry in info["local"]:
        del entry["time [s]"]
        entry["UX_ms-1_ filename"] = entry.pop("UX_ms-1 filename")
    save(info)
    check(files="jet")


def test_lengths_as_a_grid(info, check):
    info["global"]["grid"] = {"Lx": 3.5, "Ly": 5.75, "Lz": 2.25, "unit": "mm"}
    save(info)
    with pytest.raises(InputError, match="the middle is 0.002875"):
        check(files="jet")
    check(files="jet", mesh={"y": {"centre": 0.002875}})


def test_a_plane_with_x_as_the_fastest_axis(dns, check):
    info = write(dns, lambda field: field[0])
    info["global"]["Nxyz"] = [8, 24]
    save(info)
    planes = [{name: field[0] for name, field in fields.items()} for fields in dns.snapshots]
    check(dns.table({axis: dns.mesh[axis] for axis in "yx"}, planes), files="jet")


def test_a_series_in_two_folders(info, check):
    shutil.copytree("jet", "jet-2")
    Path("jet-2/info.json").write_text(json.dumps(info | {"local": info["local"][1:]}))
    save(info | {"local": info["local"][:1]})
    check(files="jet*")


def test_a_folder_with_its_mechanism_needs_no_descriptor(info, dns, table_command):
    ct.Solution("h2o2.yaml").write_yaml("jet/h2.yaml")
    info["global"]["chem_thermo_tran"] = {"description": "mixture-averaged", "cantera_yaml": "./h2.yaml"}
    save(info)
    assert "transport, mixture-averaged" in table_command("from-dns", "jet", "-o", "table.nc")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda info: info["global"].pop("Nxyz"), "needs 'Nxyz'"),
        (lambda info: info["global"].update(Nxyz=[8, 24, 5]), "3072 bytes, but Nxyz implies 3840"),
        (lambda info: info["global"].update(Nxyz=[4, 24, 8]), "changes along another axis"),
        (lambda info: info["global"].pop("grid"), "mesh"),
        (lambda info: [entry.pop("time [s]") for entry in info["local"]], "time: give its name"),
        (lambda info: info["local"][1].update({"YH2 filename": "data/YN2_id001.dat"}), "YH2 and YN2 all"),
        (lambda info: Path("jet/data/T_K_id001.dat").unlink(), "T_K_id001.dat cannot be read"),
    ],
)
def test_refusals(info, from_dns, spoil, message):
    spoil(info)
    save(info)
    with pytest.raises(InputError, match=message):
        from_dns(files="jet")


@pytest.mark.parametrize("fastest_in_grid", [True, False])
def test_the_fields_show_their_own_order_whatever_the_grid_has(dns, from_dns, check, fastest_in_grid):
    orders = (np.transpose, np.asarray)[:: 1 if fastest_in_grid else -1]
    write(dns, orders[0])
    for axis in "xyz":
        orders[1](dns.points[axis]).astype("<f4").tofile(f"jet/grid/{axis.upper()}_m.dat")
    check(files="jet")
    check(files="jet", field_order="xyz" if fastest_in_grid else "zyx")


def test_a_step_with_underscores_and_the_viscosity(info, dns, check, from_dns):
    info["global"]["time_step_snapshot [s]"] = 1e-4
    np.full(8 * 24 * 4, 3e-5, "<f4").tofile("jet/data/mu.dat")
    for entry in info["local"]:
        del entry["time [s]"]
        entry["MU_Pas filename"] = "./data/mu.dat"
    save(info)
    check(files="jet", fields={"viscosity": {"unit": "dyn s/cm^2", "scale": 10}})
    assert "viscosity = MU_Pas" in from_dns.printed
