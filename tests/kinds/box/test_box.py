import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tpdf._errors import InputError
from tpdf._kinds import Case, build
from tpdf._kinds.box.report import BoxReport
from tpdf._kinds.box.start import _divide

PARTICLES = {"method": "particles", "mixing.model": "iem"}
AIR = {"T": 300, "X": "O2:1, N2:3.76"}


def passive(overrides):
    return build(Case.load("inert-decay", overrides)).domain


def reacting(overrides):
    return build(Case.load("cmc-hydrogen-modelled", PARTICLES | overrides)).domain


def moments(values, weight):
    mean = np.average(values, weights=weight)
    return mean, np.average((values - mean) ** 2, weights=weight)


@pytest.fixture
def write(tmp_path):
    def write(text):
        (tmp_path / "data.txt").write_text(text)
        return str(tmp_path / "data.txt")

    return write


@pytest.mark.parametrize("shape", ["beta", "clipped-gaussian", "double-delta"])
def test_a_presumed_pdf_has_its_moments(shape):
    particles = passive({"box.start.pdf": {"shape": shape, "mean": 0.31, "unmixedness": 0.6}}).populate()
    assert moments(particles.phi[0], particles.weight) == pytest.approx((0.31, 0.6 * 0.31 * 0.69), rel=1e-4)


def test_a_tabulated_pdf_is_joined_by_straight_lines(write):
    domain = passive({"box.start.pdf": {"file": write("x, P\n2, 0\n-1, -0.01\n0, 5\n")}})
    particles = domain.populate()
    assert moments(particles.phi[0], particles.weight) == pytest.approx((1 / 3, 7 / 18), rel=1e-3)
    assert BoxReport(domain).measure(particles, 0.0)["phi_pdf"].values.mean() == pytest.approx(
        1 / np.ptp(particles.phi)
    )


def test_a_burnt_pdf_lies_on_canteras_equilibrium():
    domain = reacting({"particles": 50, "box.start.pdf.unmixedness": 0.1})
    particles, gas = domain.populate(), domain.medium.mechanism.gas
    for phi, T in zip(particles.phi.T, particles["temperature"], strict=True):
        gas.HPY = phi[-1], domain.medium.pressure, phi[:-1]
        gas.equilibrate("HP")
        assert abs(T - gas.T) < 0.1
    assert domain.medium.mixture_fraction(particles.phi).mean() == pytest.approx(0.5)


@given(st.lists(st.floats(1e-6, 1), min_size=1, max_size=6), st.integers(6, 200))
def test_streams_get_their_exact_shares(shares, count):
    stream, weight = _divide(np.arange(len(shares)), np.array(shares), count)
    assert len(stream) == count
    np.testing.assert_allclose(np.bincount(stream, weight) / count, np.array(shares) / sum(shares))


def test_gas_particles_come_from_a_file(write):
    text = "x h T[degC] Y_H2 Y(O2) n2 Weight\n1 5e5 26.85 0.1 0 0.9 1\n2 7e5 726.85 0 0.25 0.75 3\n"
    domain = reacting({"box.start": {"file": write(text)}})
    particles = domain.populate()
    Y = dict(zip(domain.medium.scalars, particles.phi.tolist(), strict=True))
    assert (Y["H2"], Y["O2"], Y["N2"], Y["H"]) == ([0.1, 0], [0, 0.25], [0.9, 0.75], [0, 0])
    np.testing.assert_allclose(particles["temperature"], [300, 1000], atol=0.01)
    np.testing.assert_allclose(particles.weight, [0.5, 1.5])


@pytest.mark.parametrize("text", ["-1\n3\n", "phi weight\n-1 2\n3 2\n"])
def test_passive_particles_come_from_a_file(write, text):
    assert passive({"box.start": {"file": write(text)}}).populate().phi.tolist() == [[-1, 3]]


@pytest.mark.parametrize("text", ["0 0\n8 4\n", "mixing frequency [1/ms]; time [ms]\n0; 0\n0,004; 8000\n"])
def test_the_frequency_comes_from_a_file(write, text):
    domain = passive({"box.mixing_frequency": {"file": write(text), "source": "a ramp"}})
    assert (domain.frequency(1.0), domain.frequency.integral(4.0)) == pytest.approx((0.5, 4))
    assert domain.step == pytest.approx(0.01)
    assert BoxReport(domain).source == "a ramp"


def test_a_restored_vessel_goes_on_as_the_original():
    def step(domain, particles):
        domain.react(particles, 0.0, 2e-5)
        domain.end_step(particles, 2e-5, 2e-5)

    start = {"particles": 2, "box.start": {"streams": [{"T": 1500, "X": "H2:2, O2:1, N2:4"}, AIR]}}
    original, restored = reacting(start), reacting(start)
    particles, copy = original.populate(), reacting(start).populate()
    step(original, particles)
    restored.restore(original.state())
    copy.data[:] = particles.data
    step(original, particles)
    step(restored, copy)
    assert restored.medium.pressure == original.medium.pressure > 1.1e5
    np.testing.assert_array_equal(copy.data, particles.data)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"box.start": {}}, "box.start: it is empty"),
        ({"box.start.file": "a.txt"}, "both pdf and file"),
        ({"box.start": {"streams": [AIR]}}, "box.start.streams: .* name a mechanism"),
        ({"box.constant": "volume"}, "box.constant: .* name a mechanism"),
        ({"method": "cmc"}, "method: .* name a mechanism"),
        ({"mechanism": "hydrogen"}, "Add box.fuel and box.oxidiser"),
        ({"box.start.pdf.mean": None}, "both the mean and the unmixedness"),
        ({"box.start.pdf.unmixedness": 1}, "double-delta"),
        ({"box.mixing_frequency": -1}, "box.mixing_frequency: -1 should be greater"),
        ({"box.mixing_frequency": {"time": [0, 3], "values": [1, 1]}}, "covers 0 to 3 s"),
        ({"box.mixing_frequency": {"time": [0, 9, 5], "values": [1, 1, 1]}}, "after 9 s"),
        ({"box.mixing_frequency": {"time": [0, 9], "values": [1]}}, "2 times and 1 values"),
        ({"box.mixing_frequency": {"times": [0, 9]}}, "Did you mean 'time'"),
        ({"time.end": None}, "time.end: this key is missing"),
    ],
)
def test_a_bad_passive_box_is_refused(overrides, message):
    with pytest.raises(InputError, match=message):
        passive(overrides)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"box.fuel": None}, "both fuel and oxidiser"),
        ({"box.start": {"streams": [AIR, {"T": 300, "X": "CH4:1"}]}}, "box.start.streams.1.X: .*CH4"),
        ({"box.start": {"streams": [AIR, AIR]}, "particles": 1}, "particles: 1 cannot hold 2"),
        ({"box.kinetics": "one-step", "mechanism": "syngas"}, "bundled mechanism hydrogen"),
        ({"method": "cmc", "box.start.pdf.shape": "double-delta"}, "presumes the PDF's shape"),
        ({"method": "cmc", "output.snapshots": [0]}, "no particles"),
    ],
)
def test_a_bad_reacting_box_is_refused(overrides, message):
    with pytest.raises(InputError, match=message):
        reacting(overrides)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T O2 N2\n300 0.2 0.8\n300 0.2 0.7\n", "line 3: the mass fractions do not sum to 1"),
        ("T O2 Nitrogen\n300 0.2 0.8\n", "Of the columns, O2 are species"),
        ("T O2 N2\n300 -0.2 1.2\n", "line 2: a mass fraction is negative"),
        ("T N2\n-5 1\n", "temperature is not positive"),
        ("T N2 weight\n300 1 0\n", "weight is not positive"),
        ("T N2 Y_N2\n300 0.5 0.5\n", "the same species"),
        ("O2 N2\n0.2 0.8\n", "no column 'T'"),
    ],
)
def test_a_bad_file_of_particles_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        reacting({"box.start": {"file": write(text)}})


@pytest.mark.parametrize(
    ("text", "message"),
    [("0 1\n1 -1\n", "falls to -1"), ("0 0\n1 0\n", "no area"), ("0 1\n2 1\n", r"Keep it in \[0, 1\]")],
)
def test_a_bad_tabulated_pdf_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        reacting({"box.start.pdf": {"file": write(text)}})
