from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from tpdf._errors import InputError
from tpdf._tables.format.table import read_table

TIMES, Y = (0.0, 2e-5, 1e-4), np.array([0, 0.5e-3, 1.25e-3, 3e-3])
HEADER = "time y density velocity diffusivity mixing_frequency"


def fields(time, y):
    """Linear in |y|, so that interpolation is exact."""
    return [0.4 + 200 * abs(y), 1e7 * time * y, 4e-3 - abs(y), 2e4 + 1e8 * time - 1e6 * abs(y)]


def rows(times=TIMES, y=Y):
    return np.array([[time, place, *fields(time, place)] for time in times for place in y])


def save(name, values, header=HEADER, **options):
    np.savetxt(name, values, header=header, **options)
    return name


def long_file():
    return [save("a.txt", rows())]


def shuffled_rows():
    return [save("a.txt", np.random.default_rng(0).permutation(rows()))]


def descending_and_two_sided():
    return [save("a.txt", rows(y=np.r_[Y[::-1], -Y[1:]]))]


def negative_side():
    return [save("a.txt", rows(y=-Y))]


def a_mesh_for_each_time():
    return [save("a.txt", np.r_[rows(TIMES[:1], Y[[0, 1, 3]]), rows(TIMES[1:], Y[[0, 2, 3]])])]


def symbols_and_units():
    header = "T [US];Y/mm;Rho (g/cm^3);V;Γ [cm2/s];omega_kHz"
    return [save("a.csv", rows() * [1e6, 1e3, 1e-3, 1, 1e4, 1e-3], header, delimiter=";", encoding="utf-16")]


def mapped_columns():
    save("a.txt", rows() * [1, 1e3, 1, 1, 1, 1], "t pos r v D_t freq")
    mapping = ["y=pos", "density=r", "diffusivity=d_t", "mixing_frequency=freq"]
    return ["a.txt", "--unit", "y=mm", *(f"--column={pair}" for pair in mapping)]


def no_header():
    return [save("a.txt", rows(), ""), "--names", HEADER.replace(" ", ",")]


def jet_scaling():
    H, U = 0.96e-3, 194
    save("a.txt", rows() / [H / U, H, 0.5, U, H * U, U / H], "t/tj y/H rho/rho0 v gamma omega*tj")
    return ["a.txt", "--jet-height", "0.96mm", "--jet-velocity", "194", "--jet-density", "0.5"]


def per_time(title=""):
    header = f"{title}\n{HEADER.removeprefix('time ')} T"
    return [
        save(f"jet_{1e6 * t:.0f}us.dat", np.c_[rows([t])[:, 1:], 300 + Y], header.format(1e3 * t))
        for t in TIMES
    ]


def time_in_titles():
    return per_time("case M at T = 500 K, t = {} ms")[::-1]


def time_in_names():
    return [*per_time(), "--times", "name"]


def listed_times():
    return [*per_time(), "--times", "0,20us,1e-4"]


def blocks_in_one_file():
    Path("all.dat").write_text("".join(Path(name).read_text() for name in per_time("Time [ms]: {}")))
    return ["all.dat"]


def dataset():
    values = np.broadcast_arrays(*fields(np.array(TIMES)[:, None], Y))
    data = xr.Dataset(
        {name: (("t", "j"), v) for name, v in zip(["RHO", "v", "gamma", "omega"], values, strict=True)}
    )
    return data.assign(y=("j", 1e2 * Y, {"units": "cm"}), t=list(TIMES), RHO=data.RHO[0])


def netcdf():
    dataset().transpose().isel(j=slice(None, None, -1)).to_netcdf("a.nc")
    return ["a.nc"]


def netcdf_per_time():
    for i, time in enumerate(TIMES):
        dataset().isel(t=i, drop=True).assign_attrs(time=time).to_netcdf(f"{i}.nc", format="NETCDF3_CLASSIC")
    return ["0.nc", "1.nc", "2.nc"]


def netcdf_rows():
    xr.Dataset({name: ("row", v) for name, v in zip(HEADER.split(), rows().T, strict=True)}).to_netcdf("a.nc")
    return ["a.nc"]


def gaps_filled():
    values = rows()
    values[5, 4] = np.nan
    return [save("a.txt", values), "--fill-gaps"]


@pytest.mark.parametrize(
    "form",
    [
        *(long_file, shuffled_rows, descending_and_two_sided, negative_side, a_mesh_for_each_time),
        *(symbols_and_units, mapped_columns, no_header, jet_scaling, gaps_filled),
        *(time_in_titles, time_in_names, listed_times, blocks_in_one_file),
        *(netcdf, netcdf_per_time, netcdf_rows),
    ],
)
def test_every_form_gives_the_same_table(table_command, form):
    table_command("import", *form(), "-o", "table.nc", "--source", "my run")
    table = read_table("table.nc")
    found = table.to_dataframe(["time", "y"]).reset_index()[HEADER.split()]
    assert found.values == pytest.approx(rows(), rel=1e-12)
    assert table.source == "my run"


def test_reference_statistics_and_initial_state(table_command):
    values = np.c_[rows(), np.tile([26.85, 5, 0.1, 300, 0.2, 0.8, 7], (12, 1))]
    extra = " T_mean[°C] T_rms[°C] Y_mean(OH) initial_T initial_Y_O2 initial_Y_N2 p"
    printed = table_command("import", save("a.txt", values, HEADER + extra), "-o", "table.nc")
    point = read_table("table.nc").isel(time=1, y=1)
    assert [point.T_mean, point.T_rms, point.Y_mean.sel(species="OH")] == pytest.approx([300, 5, 0.1])
    assert point.initial_Y.to_series().to_dict() == {"OH": 0, "O2": 0.2, "N2": 0.8}
    assert "Not used: p\n" in printed and point.source == "imported from a.txt"


def test_negative_values_are_refused_or_clipped_on_request(table_command):
    save("a.txt", rows() - [0, 0, 0, 0, 2e-3, 0])
    with pytest.raises(InputError, match="diffusivity is negative at 3 of 12 points.*y = 0.003 m.*--clip"):
        table_command("import", "a.txt", "-o", "table.nc")
    assert "3 negative values of diffusivity" in table_command("import", "a.txt", "-o", "table.nc", "--clip")
    assert read_table("table.nc").diffusivity[0].values == pytest.approx([2e-3, 1.5e-3, 0.75e-3, 0])


def test_an_existing_table_is_kept_unless_overwritten(table_command):
    Path("table.nc").write_text("mine")
    with pytest.raises(InputError, match="--overwrite"):
        table_command("import", *long_file(), "-o", "table.nc")
    assert Path("table.nc").read_text() == "mine"
    table_command("import", "a.txt", "-o", "table.nc", "--overwrite")
    assert read_table("table.nc").sizes == {"time": 3, "y": 4}


def netcdf_not_averaged():
    dataset().assign(v=dataset().v.expand_dims(x=2)).to_netcdf("a.nc")
    return ["a.nc"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (lambda: ["absent.txt"], "no file absent.txt"),
        (lambda: mapped_columns()[:1], "no column for y, density.*--column y=LABEL"),
        (lambda: no_header()[:1], "--names"),
        (lambda: [*long_file(), "--column", "density=densty"], "Did you mean 'density'"),
        (lambda: [*long_file(), "--column", "densty=y"], "no variable 'densty'"),
        (lambda: [*long_file(), "--column", "density"], "NAME=VALUE"),
        (lambda: [*long_file(), "--unit", "y=s"], "a length is needed"),
        (lambda: [*long_file(), "--times", "0"], "several times of its own"),
        (lambda: [*long_file(), "a.txt"], "occurs twice"),
        (
            lambda: [*long_file(), save("b.txt", np.c_[rows(), rows()[:, 2]], HEADER + " k")],
            "Only one of.*has k",
        ),
        (lambda: jet_scaling()[:1], "'t/tj' is scaled. Give --jet-height"),
        (lambda: jet_scaling()[:3], "needs both"),
        (lambda: jet_scaling()[:5], "Give --jet-density"),
        (per_time, "does not state its time"),
        (lambda: [*per_time(), "--times", "0,1"], "2 values for 3 files"),
        (lambda: [*per_time(), "--times", "0,1,soon"], "'soon' is not a time"),
        (lambda: time_in_titles()[:1], "at least two values"),
        (lambda: gaps_filled()[:1], "line 7, column 'diffusivity': a value is missing"),
        (lambda: [save("a.txt", rows()[:-3])], "has a single row"),
        (lambda: [save("a.txt", rows(y=Y + 0.01))], "no nearer to 0"),
        (netcdf_not_averaged, "on time and y alone"),
    ],
)
def test_refusals_name_the_cause(table_command, arguments, message):
    with pytest.raises(InputError, match=message):
        table_command("import", *arguments(), "-o", "table.nc")
    assert not Path("table.nc").exists()
