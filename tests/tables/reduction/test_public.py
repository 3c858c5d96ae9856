"""`tpdf.DnsReducer`, as a user's solver calls it."""

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._tables.format.table import read_table

LINE = np.linspace(-1, 1, 10)


def new(dns):
    return tpdf.DnsReducer(dns.mesh, ["H2", "N2"], **dns.options)


def given(fields):
    fields = {name: field for name, field in fields.items() if name != "pressure"}
    return fields | {"molecular_diffusivity": 2e-5, "viscosity": 3e-5}


def test_the_released_private_name_is_the_same_class():
    from tpdf._tables.reducer import DnsReducer

    assert DnsReducer is tpdf.DnsReducer


def test_xarray_fields_in_any_order_give_a_table_that_a_run_reads(dns, tmp_path):
    reducer = new(dns)
    for _, time, fields in dns:
        data = xr.Dataset({name: (list("zyx")[: np.ndim(f)], f) for name, f in given(fields).items()})
        reducer.add(time, data.transpose("x", "z", "y"))
    reducer.table("test").to_netcdf(tmp_path / "jet.nc")
    xr.testing.assert_allclose(read_table(tmp_path / "jet.nc"), dns.expected)


def test_a_restart_and_a_refused_snapshot_change_nothing(dns, tmp_path):
    before, after, (first, second) = new(dns), new(dns), map(given, dns.snapshots)
    before.add(0, first)
    before.statistics().to_netcdf(tmp_path / "so-far.nc")
    after.restore(xr.load_dataset(tmp_path / "so-far.nc"))
    with pytest.raises(tpdf.InputError, match="T runs from"):
        after.add(1e-4, second | {"T": -second["T"]})
    after.add_by_planes(
        1e-4, lambda planes: {n: f[:, planes] if np.ndim(f) else f for n, f in second.items()}
    )
    xr.testing.assert_allclose(after.table("test"), dns.expected)
    with pytest.raises(tpdf.InputError, match="other species"):
        tpdf.DnsReducer(dns.mesh, **dns.options).restore(before.statistics())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda dns: tpdf.DnsReducer([LINE, LINE]), "mesh must name its axes"),
        (lambda dns: tpdf.DnsReducer({"y": LINE}), "Give y, and x, z or both"),
        (lambda dns: tpdf.DnsReducer(dns.points), "Give a line"),
        (lambda dns: tpdf.DnsReducer(dns.mesh, "OH"), "Give a list of names"),
        (lambda dns: tpdf.DnsReducer(dns.mesh, periodic=True), "List the directions"),
        (lambda dns: tpdf.DnsReducer(dns.mesh, point=5), "Did you mean 'points'"),
        (lambda dns: new(dns).add("0", {}), "Give one number"),
        (lambda dns: new(dns).add(0, [LINE]), "must name its fields"),
        (lambda dns: new(dns).add(0, given(dns.snapshots[0]) | {"v": "fast"}), "real numbers"),
        (lambda dns: new(dns).statistics(), "no statistics yet"),
    ],
)
def test_bad_arguments_are_explained(dns, call, message):
    with pytest.raises(tpdf.InputError, match=message):
        call(dns)
