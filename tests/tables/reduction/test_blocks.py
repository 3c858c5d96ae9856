"""Snapshots that are split into blocks, which must never pass for successive times."""

from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy.io import FortranFile

from tpdf import InputError
from tpdf._tables.format.table import read_table
from tpdf._tables.reduction.mistaken_times import sign_of_blocks

SPEED, TEMPERATURE, PRESSURE, TIME = 347.2, 120.0, 141837.0, 1e-5


@pytest.fixture
def s3d(dns, from_dns):
    """The records of S3D's readwrite_savefile_data, in its reference units. It stores no density and no Z."""
    for _, time, fields in dns:
        folder = Path(f"jet.{time:.3E}")
        folder.mkdir()
        for rank, box in enumerate(dns.blocks()):
            Y, velocity = ([fields[name][box] for name in names] for names in (("Y_H2", "Y_N2"), "uvw"))
            T, pressure = fields["T"][box] / TEMPERATURE, fields["pressure"][box] / PRESSURE
            with FortranFile(folder / f"field.{rank:05}", "w") as file:
                for record in (time / TIME, 1e-3, 10.0, Y, T, pressure, np.divide(velocity, SPEED), 0.7):
                    file.write_record(np.ravel(record))
    streams = {"fuel": {"H2": 0.3, "N2": 0.7}, "oxidiser": {"H2": 0.1, "N2": 0.9}}
    scales = {"T": TEMPERATURE, "pressure": PRESSURE} | dict.fromkeys("uvw", SPEED)
    return {
        "files": "jet.*/field.{block}",
        "blocks": {"x": 2, "y": 3, "z": 2},
        "axes": list("zyx"),
        "raw": {
            "shape": [2, 8, 4],
            "type": "float64",
            "record_marker": 4,
            "scalars": ["time"],
            "variables": ["Y_H2", "Y_N2", "T", "pressure", "u", "v", "w"],
        },
        "mesh": dns.spacings,
        "time": {"scale": TIME},
        "fields": {name: {"scale": scale} for name, scale in scales.items()},
        "mechanism": "h2o2.yaml",
        "mixture_fraction": {"definition": "nitrogen"} | {k: {"T": 300, "Y": Y} for k, Y in streams.items()},
    }


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"time": {"step": 1e-4}},
        {"time": {"values": [0, 1e-4]}},
        {"time": {}, "files": "jet.{time}/field.{block}"},
    ],
)
def test_s3d(s3d, check, from_dns, keys):
    check(**s3d | keys)
    assert "2 snapshots of 12 blocks each" in from_dns.printed


@pytest.mark.parametrize("scalars", [[], ["time"]])
@pytest.mark.parametrize("time", [{"step": 1e-4}, {"values": [0, 1e-4]}])
def test_blocks_are_not_taken_for_times(s3d, from_dns, time, scalars):
    keys = {"files": "*/field.*", "blocks": None, "time": time, "raw": s3d["raw"] | {"scalars": scalars}}
    with pytest.raises(InputError, match="put {block} in files"):
        from_dns(**s3d | keys)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"blocks": None}, "nothing sets them apart in space"),
        ({"blocks": None, "time": {"step": 1}}, "nothing sets them apart in space"),
        ({"blocks": {"x": 2, "y": 3}}, "there are 6 to a snapshot, but .* has 12"),
        ({"files": "jet.*/field.*"}, "put {block} in files"),
        ({"blocks": {"x": 2, "y": 3, "z": 2, "order": list("yzx")}}, "v jumps from one block to the next"),
        ({"fields": {"T": {"scale": TEMPERATURE}, "pressure": {"unit": "Pa"}}}, "Give the absolute pressure"),
    ],
)
def test_refusals(s3d, from_dns, keys, message):
    with pytest.raises(InputError, match=message):
        from_dns(**s3d | keys)


def test_an_empty_source_and_a_quoted_marker(s3d, from_dns):
    table = from_dns(**s3d | {"source": None, "raw": s3d["raw"] | {"record_marker": "4"}})
    assert table.source == s3d["files"]


def test_a_missing_block_is_refused(s3d, from_dns):
    Path("jet.1.000E-04/field.00007").unlink()
    with pytest.raises(InputError, match="has 11, numbered from 0 to 11"):
        from_dns(**s3d)


def write_hdf(dns, timed=True):
    """Blocks with their own coordinates, numbered backwards."""
    for i, time, fields in dns:
        for rank, box in enumerate(reversed(list(dns.blocks()))):
            with h5py.File(f"s{i}_{rank}.h5", "w") as file:
                file.update({name: field[box] for name, field in fields.items()})
                file.update({axis: dns.mesh[axis][part] for axis, part in zip("zyx", box, strict=True)})
                file.attrs.update({"time": time} if timed else {})
    return {"files": "s*.h5", "axes": list("zyx")}


def test_blocks_are_placed_by_their_coordinates(dns, check):
    keys = write_hdf(dns)
    check(**keys)
    Path("s1_4.h5").unlink()
    with pytest.raises(InputError, match="leave a gap"):
        check(**keys)


def test_blocks_with_coordinates_and_no_time(dns, check):
    keys = write_hdf(dns, timed=False) | {"time": {"step": 1e-4}}
    with pytest.raises(InputError, match="they hold different parts of x"):
        check(**keys)
    check(**keys | {"files": "s*_{block}.h5"})


def test_a_temperature_called_t_is_not_taken_for_the_time(dns, from_dns):
    for i in range(2):
        with h5py.File(f"s{i}.h5", "w") as file:
            file.update(dns.snapshots[0], t=dns.snapshots[0]["T"])
    table = from_dns({"T": "t"}, files="s*.h5", axes=list("zyx"), mesh=dns.spacings, time={"step": 1})
    assert list(table.time) == [0, 1]


def test_ghost_points_are_left_out(dns, check):
    for i, _, fields in dns:
        for rank, box in enumerate(dns.blocks()):
            blocks = [np.pad(field[box], 1, constant_values=np.nan) for field in fields.values()]
            np.array(blocks).tofile(f"{rank + 1}.{i}.bin")
    raw = {"shape": [4, 10, 6], "type": "float64", "variables": list(fields)}
    keys = {"files": "{block}.*.bin", "blocks": {"x": 2, "y": 3, "z": 2, "ghosts": 1}, "raw": raw}
    check(**keys, axes=list("zyx"), mesh=dns.spacings, time={"step": 1e-4})


@pytest.mark.parametrize(
    "form", ["t{t}/field.{b:05}", "{b}/field.{t}", "field_{t}_{b}.dat", "field.{t}.{b}", "rank{b}_{t}{b}.bin"]
)
def test_names_that_count_two_things_are_blocks(form):
    names = sorted(form.format(t=t, b=b) for t in range(2) for b in range(2))
    assert sign_of_blocks(names, [{}] * 4)


@pytest.mark.parametrize(
    "names",
    [
        [f"run2/field_{i}.h5" for i in range(12)],
        [f"field_{i / 2:.1f}.h5" for i in range(8)],
        [f"jet.{i * 5e-6:.3E}/field.00000" for i in range(50)],
        [f"{i}/field.{i}" for i in range(4)],
        [f"run{i // 3}/field_{i}" for i in range(6)],
    ],
)
def test_names_that_count_one_thing_are_times(names):
    assert sign_of_blocks(names, [{}] * len(names)) is None


def test_whole_snapshots_whose_names_repeat_can_be_declared(dns, from_dns):
    for run in "ab":
        for i, _, fields in dns:
            np.array(list(fields.values())).tofile(f"{run}{i}.bin")
    raw = {"shape": [4, 24, 8], "type": "float64", "variables": list(fields)}
    keys = {"files": "*.bin", "raw": raw, "axes": list("zyx"), "mesh": dns.spacings, "time": {"step": 1}}
    with pytest.raises(InputError, match="write 'blocks: 1'"):
        from_dns(**keys)
    assert list(from_dns(**keys, blocks=1).time) == [0, 1, 2, 3]


def test_the_manuals_descriptor_reads_s3d(dns, table_command):
    page = (Path(__file__).parents[3] / "docs/tables.md").read_text(encoding="utf-8")
    text = next(part for part in page.split("```") if "field.{block}" in part).removeprefix("yaml")
    text = text.replace("x: 8, y: 12, z: 4", "x: 2, y: 3, z: 2").replace("[30, 28, 36]", "[2, 8, 4]")
    Path("dns.yaml").write_text(text)
    np.savetxt("y.txt", 100 * dns.mesh["y"])
    for i, _, fields in dns:
        Path(f"data/jet.{i}").mkdir(parents=True)
        for rank, box in enumerate(dns.blocks()):
            Y = [fields["Y_H2"][box], *np.zeros((7, 2, 8, 4)), fields["Y_N2"][box]]
            state = fields["T"][box] / TEMPERATURE, fields["pressure"][box] / PRESSURE
            with FortranFile(f"data/jet.{i}/field.{rank:05}", "w") as file:
                for record in (10.0 * i, 1e-3, 10.0, Y, *state, [fields[n][box] / SPEED for n in "uvw"], 0.7):
                    file.write_record(np.ravel(record))
    table_command("from-dns", "dns.yaml", "-o", "table.nc")
    table = read_table("table.nc")
    assert table.time.values == pytest.approx([0, 2.88e-5])
    assert table.density[:, 0].values == pytest.approx(dns.expected.density[:, 0].values)
