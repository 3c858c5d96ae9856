import itertools
import json
from pathlib import Path

import cantera as ct
import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._tables.format.table import read_table
from tpdf._tables.reduction import reducer


class Dns:
    """Two snapshots on (z, y, x), which the tests write in each layout, and the table of those arrays."""

    times = (0.0, 1e-4)
    options = {"points": 13, "bins": 8, "initial_samples": 0}
    transport = {"molecular_diffusivity": {"value": 2e-5, "unit": "m2/s"}, "viscosity": {"value": 3e-5}}
    spacings = {"x": {"spacing": "0.5 mm"}, "y": {"spacing": "0.25 mm"}, "z": {"spacing": "0.75 mm"}}

    def __init__(self, jet):
        self.faces = {
            "z": np.linspace(0, 3e-3, 5),
            "y": np.linspace(-3e-3, 3e-3, 25),
            "x": np.linspace(0, 4e-3, 9),
        }
        self.mesh = {axis: (faces[1:] + faces[:-1]) / 2 for axis, faces in self.faces.items()}
        self.points = dict(zip(self.mesh, np.meshgrid(*self.mesh.values(), indexing="ij"), strict=True))
        self.snapshots, gas = [], ct.Solution("h2o2.yaml")
        for time in self.times:
            fields = {name: f for name, f in jet.fields(self.mesh, time).items() if np.ndim(f)}
            states = ct.SolutionArray(gas, fields["T"].shape)
            Y = [fields.get(f"Y_{name}", 0 * fields["T"]) for name in gas.species_names]
            states.TDY = fields["T"], fields["density"], np.stack(Y, -1)
            self.snapshots.append(fields | {"pressure": states.P})
        self.expected = self.table(self.mesh, self.snapshots)

    def __iter__(self):
        return zip(itertools.count(), self.times, self.snapshots)

    def table(self, mesh, snapshots):
        reducer = tpdf.DnsReducer(mesh, ["H2", "N2"], **self.options)
        for time, fields in zip(self.times, snapshots, strict=True):
            fields = {name: field for name, field in fields.items() if name != "pressure"}
            reducer.add(time, fields | {"molecular_diffusivity": 2e-5, "viscosity": 3e-5})
        return reducer.table("test")

    def blocks(self, counts=(2, 3, 2)):
        """The slices of each block along z, y and x. x counts fastest."""
        sizes = [len(line) // count for line, count in zip(self.mesh.values(), counts, strict=True)]
        for place in np.ndindex(counts):
            yield tuple(slice(i * size, (i + 1) * size) for i, size in zip(place, sizes, strict=True))


@pytest.fixture(scope="session")
def dns(jet):
    return Dns(jet)


@pytest.fixture
def from_dns(dns, table_command, monkeypatch):
    """The table of a descriptor with these keys. It is read a few planes at a time, as large data are."""
    monkeypatch.setattr(reducer, "SLAB_POINTS", 1)

    def run(fields=None, **keys):
        keys = {"table": dns.options, "fields": dns.transport | (fields or {})} | keys
        Path("dns.yaml").write_text(json.dumps(keys))
        run.printed = table_command("from-dns", "dns.yaml", "-o", "table.nc", "--overwrite")
        return read_table("table.nc")

    return run


@pytest.fixture
def check(dns, from_dns):
    """Assert that a descriptor with these keys gives the table of the arrays, to single precision."""

    def run(expected=dns.expected, **keys):
        table = from_dns(**keys)
        assert set(table) == set(expected)
        for name, values in expected.items():
            xr.testing.assert_allclose(table[name], values, 1e-4, 1e-6 * float(abs(values).max()) + 1e-12)

    return run
