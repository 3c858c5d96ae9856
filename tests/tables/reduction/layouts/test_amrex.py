"""Plotfiles as AMReX's WriteGenericPlotfileHeader and VisMF write them, with the names of the Pele codes."""

from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from tpdf import InputError

pytest.importorskip("yt")
NAMES = {"density": "density", "T": "temp", "Z": "mixture_fraction", "Y_H2": "Y(H2)", "Y_N2": "Y(N2)"}
NAMES |= {"u": "x_velocity", "v": "y_velocity", "w": "z_velocity"}


def line(values):
    return " ".join(map(str, values))


def corners(box):
    ends = zip(*((part.start, part.stop - 1, 0) for part in box[::-1]), strict=True)
    return f"({' '.join(str(end).replace(' ', '') for end in ends)})"


def write(folder, time, levels, unit=1.0):
    """Each level is its fields on the whole (z, y, x) or (y, x), and the boxes of them that are stored."""
    names, shapes = list(levels[0][0]), [next(iter(fields.values())).shape for fields, _ in levels]
    rank = len(shapes[0])
    low, high = np.array([[0, -3e-3, 0], [4e-3, 3e-3, 3e-3]])[:, :rank] / unit
    steps = [(high - low) / shape[::-1] for shape in shapes]
    header = ["HyperCLaw-V1.1", len(names), *names, rank, time, len(levels) - 1, line(low), line(high)]
    header += ["2 " * (len(levels) - 1), line(corners([slice(0, n) for n in shape]) for shape in shapes)]
    header += ["0 " * len(levels), *map(line, steps), 0, 0]
    for level, (fields, boxes) in enumerate(levels):
        header += [f"{level} {len(boxes)} {time}", 0]
        index = [1, 1, len(names), 0, f"({len(boxes)} 0", *map(corners, boxes), ")", len(boxes)]
        Path(folder, f"Level_{level}").mkdir(parents=True)
        with Path(folder, f"Level_{level}/Cell_D_00000").open("wb") as file:
            for box in boxes:
                spans = zip(low, steps[level], box[::-1], strict=True)
                header += [f"{at + by * part.start} {at + by * part.stop}" for at, by, part in spans]
                index.append(f"FabOnDisk: Cell_D_00000 {file.tell()}")
                number = "((8, (64 11 52 0 1 12 0 1023)),(8, (8 7 6 5 4 3 2 1)))"
                file.write(f"FAB {number}{corners(box)} {len(names)}\n".encode())
                file.write(np.array([field[box] for field in fields.values()], "<f8").tobytes())
        Path(folder, f"Level_{level}/Cell_H").write_text("\n".join(map(str, index)) + "\n")
        header.append(f"Level_{level}/Cell")
    Path(folder, "Header").write_text("\n".join(map(str, header)) + "\n")


def pele(fields, box=...):
    return {name: fields[key][box] for key, name in NAMES.items()}


def test_pelelmex_in_si(dns, check):
    for i, time, fields in dns:
        write(f"plt{i:05}", time, [(pele(fields), list(dns.blocks()))])
    check(files="plt*")
    check(files="plt*/Header")
    with pytest.raises(InputError, match="the finest level of the plotfiles is 0"):
        check(files="plt*", level=1)
    data = Path("plt00001/Level_0/Cell_D_00000")
    data.write_bytes(data.read_bytes()[:-100])
    with pytest.raises(InputError, match="plt00001 cannot be read as an AMReX plotfile"):
        check(files="plt*")


def test_pelec_in_cgs_with_conserved_variables(dns, check, from_dns):
    for i, time, fields in dns:
        rho = fields["density"] / 1000
        stored = {"density": rho, "rho_E": rho, "rho_e": rho, "Temp": fields["T"], "mixfrac": fields["Z"]}
        stored |= {f"{axis}mom": rho * 100 * fields[name] for axis, name in zip("xyz", "uvw", strict=True)}
        stored |= {f"rho_{name}": rho * fields[f"Y_{name}"] for name in ("H2", "N2")} | {"rho_omega_H2": rho}
        write(f"plt{i:05}", time, [(stored, list(dns.blocks()))], unit=0.01)
    check(files="plt*")
    assert "in CGS units" in from_dns.printed


def test_pelec_without_its_conserved_variables_is_still_in_cgs(dns, check):
    for i, time, fields in dns:
        stored = pele(fields | {name: 100 * fields[name] for name in "uvw"})
        stored |= {"density": fields["density"] / 1000, "Temp": stored.pop("temp")}
        write(f"plt{i}", time, [(stored, list(dns.blocks()))], unit=0.01)
    check(files="plt*")


def test_pelelmex_with_partial_densities(dns, check):
    for i, time, fields in dns:
        stored = pele(fields) | dict.fromkeys(("rhoh", "RhoRT", "I_R(H2)"), fields["T"])
        stored |= {f"rho.{name}": fields["density"] * stored.pop(name) for name in ("Y(H2)", "Y(N2)")}
        write(f"plt{i}", time, [(stored, list(dns.blocks()))])
    check(files="plt*")


def test_a_plane(dns, check):
    for i, time, fields in dns:
        write(f"plt{i}", time, [(pele(fields, 0), [box[1:] for box in dns.blocks((1, 3, 2))])])
    planes = [{name: field[0] for name, field in fields.items()} for fields in dns.snapshots]
    check(dns.table({axis: dns.mesh[axis] for axis in "yx"}, planes), files="plt*")


def test_the_coarse_level_fills_what_the_fine_one_leaves(dns, check):
    """The first snapshot has no fine level yet."""
    coarse_mesh = {axis: points.reshape(-1, 2).mean(axis=1) for axis, points in dns.mesh.items()}
    points = tuple(dns.points[axis].clip(*centres[[0, -1]]) for axis, centres in coarse_mesh.items())
    core, snapshots = (slice(0, 4), slice(6, 18), slice(0, 8)), []
    for i, time, fields in dns:
        coarse = {name: f.reshape(2, 2, 12, 2, 4, 2).mean(axis=(1, 3, 5)) for name, f in fields.items()}
        levels = [(pele(coarse), [(slice(0, 2), slice(0, 12), slice(0, 4))]), (pele(fields), [core])]
        write(f"plt{i}", time, levels[: i + 1])
        filled = {
            n: RegularGridInterpolator(tuple(coarse_mesh.values()), f)(points) for n, f in coarse.items()
        }
        for name in fields if i else ():
            filled[name][core] = fields[name][core]
        snapshots.append(filled)
    check(dns.table(dns.mesh, snapshots), files="plt*")


def test_a_refinement_ratio_that_differs_between_x_and_y(dns, check):
    """The header's ratio is 2, as along x."""
    planes = [{name: field[0] for name, field in fields.items()} for fields in dns.snapshots]
    for (i, time, _), fields in zip(dns, planes, strict=True):
        coarse = {name: f.reshape(6, 4, 4, 2).mean(axis=(1, 3)) for name, f in fields.items()}
        halves = [(slice(0, 12), slice(0, 8)), (slice(12, 24), slice(0, 8))]
        write(f"plt{i}", time, [(pele(coarse), [(slice(0, 6), slice(0, 4))]), (pele(fields), halves)])
    check(dns.table({axis: dns.mesh[axis] for axis in "yx"}, planes), files="plt*")
