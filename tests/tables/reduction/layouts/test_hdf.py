"""The ways in which codes arrange HDF5 and netCDF files."""

from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pytest

from tpdf import InputError

AXES = list("zyx")


def write(dns, extra):
    for i, time, fields in dns:
        with h5py.File(f"s{i}.h5", "w") as file:
            file.update(fields | extra)
            file.attrs["time"] = time
    return {"files": "s*.h5", "axes": AXES}


@pytest.mark.parametrize("form", ["mesh", "points", "faces"])
def test_the_grid_in_another_file(dns, check, form):
    with h5py.File("grid.h5", "w") as file:
        file.update({f"grid/{axis}": values for axis, values in getattr(dns, form).items()})
    check(**write(dns, {}), mesh={axis: {"file": "grid.h5", "name": f"/grid/{axis}"} for axis in AXES})


def test_coordinates_at_every_point(dns, check):
    check(**write(dns, dns.points))
    with pytest.raises(InputError, match="mesh.y changes along another axis"):
        check(**write(dns, dns.points | {"y": dns.points["y"] + 0.1 * dns.points["x"]}))


def test_links_are_followed_from_the_file_that_holds_them(dns, check):
    Path("run").mkdir()
    with h5py.File("run/grid.h5", "w") as file:
        file.update(dns.mesh)
    for i, time, fields in dns:
        with h5py.File(f"run/heavy{i}.h5", "w") as file:
            file.update(fields)
        with h5py.File(f"run/s{i}.h5", "w") as file:
            file.update({name: h5py.ExternalLink(f"heavy{i}.h5", name) for name in fields})
            file.update(grid=h5py.ExternalLink("grid.h5", "/"), y=h5py.SoftLink("/grid/y"), time=time)
            file.update(loop=h5py.SoftLink("/"), unused=h5py.ExternalLink("gone.h5", "/"))
    check(files="run/s*.h5", axes=AXES)
    Path("run/heavy1.h5").unlink()
    with pytest.raises(InputError, match="link to heavy1.h5:density, which is missing"):
        check(files="run/s*.h5", axes=AXES)


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("step_{step}", {"groups": "step_*"}),
        ("step_{step}", {"groups": "step_*", "time": "T/when"}),
        ("step_{step}", {"groups": "step_*", "time": {"step": 1e-4}}),
        ("data/{time:.3E}", {"groups": "/data/{time}"}),
    ],
)
def test_a_group_for_each_step(dns, check, name, keys):
    with h5py.File("all.h5", "w") as file:
        file.update({f"grid/{axis}": line for axis, line in dns.mesh.items()})
        for i, time, fields in dns:
            group = file.create_group(name.format(step=9 + i, time=time))
            group.update(fields)
            if keys == {"groups": "step_*"}:
                group.attrs["Time"] = [time]
            group["T"].attrs["when"] = np.bytes_(f"{time * 1e6:g} us")
    check(files="all.h5", axes=AXES, **keys)
    with pytest.raises(InputError, match="give their pattern as 'groups'"):
        check(files="all.h5", axes=AXES, time={"step": 1}, fields={"density": "density", "v": "v", "Z": "Z"},
              mesh=dns.spacings)  # fmt: skip


def test_netcdf_names_its_axes_and_the_jet_may_spread_along_z(dns, check):
    swap = {"v": "w", "w": "v", "y": "z", "z": "y"}
    for i, time, fields in dns:
        with netCDF4.Dataset(f"s{i}.nc", "w") as file:
            file.time = time
            for axis, line in dns.mesh.items():
                name = swap.get(axis, axis)
                file.createVariable(name, "f8", file.createDimension(name, len(line)))[:] = line
            for name, field in fields.items():
                file.createVariable(swap.get(name, name), "f8", ("y", "z", "x"))[:] = field
    check(files="s*.nc", across="z")
