import gc
import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

from tpdf._base import threads
from tpdf._cli.table import app
from tpdf._studies import child, runner

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
threads._WORTH_SHARING = 0.0  # or the small runs of the tests of threading would stay on one

QUICK = (
    *("base/test_launch", "base/test_memory", "input/", "results/", "solver/", "flamelet/", "test_plot"),
    *(
        f"mixing/test_{name}"
        for name in ("bursts", "differential", "emst", "own", "spmm", "standalone", "weights")
    ),
    *(f"chemistry/test_{name}" for name in ("mechanism", "public", "radiation", "translation")),
    *(f"kinds/round_jet/test_{name}" for name in ("closure", "holder", "reading")),
    *("kinds/box/test_box", "kinds/bunsen/", "kinds/jet/test_k_epsilon", "kinds/jet/test_other_streams"),
    *("tables/format/", "tables/importing/", "tables/reduction/test_public", "dns/test_parts"),
    *("running/test_defaults", "running/test_outputs", "running/test_refusals", "studies/test_gathering"),
    *("docs/test_keys", "docs/test_links", "docs/test_scorecards", "reproduce/test_evidence"),
)
"""The files that `pytest -m quick` runs: some of every floor, for about a minute in all."""


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes(specs):
    """The workers share the cores. The tests of threading ask for their own number."""
    for name in "NUMBA_NUM_THREADS", "OPENBLAS_NUM_THREADS":
        os.environ.setdefault(name, str(max((os.cpu_count() or 1) // len(specs), 1)))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.relative_to(Path(__file__).parent).as_posix().startswith(QUICK):
            item.add_marker(pytest.mark.quick)


def pytest_collection_finish():
    """The libraries' million objects live to the end, so the collector need not keep searching them."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party reference files beside the checkout. They are not ours to ship."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the third-party reference files in ../shared are absent")
    return folder


@pytest.fixture
def in_this_process(monkeypatch):
    """A study's runs stay here, which saves a child's imports. The sweep's tests cover child processes."""
    monkeypatch.setattr(runner, "attempt", child.do_here)


@pytest.fixture
def table_command(tmp_path, monkeypatch, capsys):
    """Run `tpdf table ...` in an empty folder, and return what it printed."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        app([str(word) for word in words], standalone_mode=False)
        return capsys.readouterr().out

    return run


class ManufacturedJet:
    """A mean jet plus one oblique wave in every field, density included, so each average has a closed form.

    With ρ = ρ̄ (1 + r cos θ), the wave f = cos θ − r/2 has the Favre mean 0 and variance 1/2 − r²/4.
    """

    r, D, viscosity, diffusivity = 0.4, 2e-5, 3e-5, 4e-3
    variance = 0.5 - r**2 / 4
    period = {"x": 4e-3, "z": 3e-3}

    def mesh(self, y=None, axes="zyx", points=12):
        y = 4e-3 * np.sinh(np.linspace(-1.2, 1.2, 81)) / np.sinh(1.2) if y is None else y
        return {a: y if a == "y" else np.arange(points) * self.period[a] / points for a in axes}

    def profiles(self, y, time):
        """Means in capitals, and the wave's amplitudes."""
        width = 1.2e-3 * (1 + 1e3 * time)
        bell = np.exp(-0.5 * (y / width) ** 2)
        Z, z = 0.7 * bell**2, 0.2 * bell
        v = self.diffusivity * 2 * y / width**2 * Z / (z * self.variance)
        means = {"rho": 1 - 0.5 * bell, "Z": Z, "U": 50 * bell, "V": 2 * y / width * bell}
        return means | {"z": z, "u": 9 * bell, "v": v, "w": 5 * bell}

    def fields(self, mesh, time):
        at = dict(zip(mesh, np.meshgrid(*mesh.values(), indexing="ij"), strict=True))
        cosine = np.cos(sum(2 * np.pi * at[a] / self.period[a] for a in mesh if a != "y"))
        wave, p = cosine - self.r / 2, self.profiles(at["y"], time)
        Z = p["Z"] + p["z"] * wave
        return {
            "density": p["rho"] * (1 + self.r * cosine),
            "u": p["U"] + p["u"] * wave,
            "v": p["V"] + p["v"] * wave,
            "w": p["w"] * wave,
            "Z": Z,
            "T": 500 + 1000 * Z,
            "Y_H2": 0.1 + 0.2 * Z,
            "Y_N2": 0.9 - 0.2 * Z,
            "molecular_diffusivity": self.D,
            "viscosity": self.viscosity,
        }

    def exact(self, y, time, axes="xz", mean_gradient=True):
        p = self.profiles(y, time)
        slope = {name: values.imag / 1e-20 for name, values in self.profiles(y + 1e-20j, time).items()}
        wavenumber = np.array([2 * np.pi / self.period[a] if a in axes and a != "y" else 0 for a in "xyz"])
        squares = mean_gradient * slope["Z"] ** 2 + slope["z"] ** 2 * self.variance
        chi = 2 * self.D * (squares + p["z"] ** 2 * (wavenumber @ wavenumber) / 2)

        def strain(amplitudes, direction):
            G = np.einsum("iy,j->yij", [amplitudes[name] for name in "uvw"], direction)
            S = (G + G.transpose(0, 2, 1)) / 2
            return 2 * (S**2).sum((1, 2)) - 2 / 3 * np.einsum("yii->y", S) ** 2

        work = strain(slope, [0, 1, 0]) * (0.5 + self.r**2 / 4) + strain(p, wavenumber) / 2
        gradient = abs(slope["Z"])
        return {
            "density": p["rho"],
            "velocity": p["V"],
            "Z_mean": p["Z"],
            "Z_rms": p["z"] * self.variance**0.5,
            "diffusivity": self.diffusivity * gradient / (gradient + 0.01 * gradient.max()),
            "mixing_frequency": chi / (p["z"] ** 2 * self.variance),
            "k": self.variance * (p["u"] ** 2 + p["v"] ** 2 + p["w"] ** 2) / 2,
            "epsilon": self.viscosity * work / p["rho"],
        }


@pytest.fixture(scope="session")
def jet():
    return ManufacturedJet()
