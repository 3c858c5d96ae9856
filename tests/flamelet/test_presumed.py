import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from tpdf._flamelet.grid import clustered_grid
from tpdf._flamelet.presumed import SHAPES, Beta, ClippedGaussian

pdfs = st.builds(
    lambda shape, mean, unmixedness: SHAPES[shape](mean, unmixedness),
    st.sampled_from(list(SHAPES)),
    st.floats(0.01, 0.99),
    st.floats(1e-8, 0.999),
)


def dissipation(pdf, z, omega_dt=1e-5):
    """⟨χ|η⟩/Ω."""
    return pdf.on(z).dissipation(pdf.decayed(omega_dt).on(z), omega_dt)


@given(pdfs)
def test_the_grid_holds_the_moments(pdf):
    z = clustered_grid(0.3, 81)
    mass = pdf.on(z).mass
    assert mass.sum() == pytest.approx(1, abs=1e-9)
    assert mass @ z == pytest.approx(pdf.mean, abs=1e-9)
    # Sharing a point between two nodes h apart adds at most h²/4 to its variance.
    assert -1e-9 < mass @ (z - pdf.mean) ** 2 - pdf.variance < np.diff(z).max() ** 2 / 4


@given(pdfs)
def test_the_quantiles_have_the_moments(pdf):
    count = 4000
    values = pdf.quantiles((np.arange(count) + 0.5) / count)
    assert values.mean() == pytest.approx(pdf.mean, abs=1 / count)
    assert values.var() == pytest.approx(pdf.variance, abs=1 / count)


@given(pdfs, st.floats(1e-3, 3))
def test_dissipation_is_non_negative_and_accounts_for_the_lost_variance(pdf, omega_dt):
    z = clustered_grid(0.3, 81)
    before, after = pdf.on(z), pdf.decayed(omega_dt).on(z)
    assert (before.spread - after.spread).min() > -1e-12  # so that nothing but round-off is clipped
    chi = before.dissipation(after, omega_dt)
    assert chi.min() >= 0
    assert omega_dt * before.mass @ chi == pytest.approx((before.mass - after.mass) @ z**2, abs=1e-9)


@pytest.mark.parametrize("shape", [Beta, ClippedGaussian])
@pytest.mark.parametrize("unmixedness", [0.84, 0.3, 0.01])
def test_dissipation_integrates_to_the_mean_dissipation(shape, unmixedness):
    pdf, z = shape(0.4, unmixedness), clustered_grid(0.4, 401)
    assert pdf.on(z).mass @ dissipation(pdf, z) == pytest.approx(pdf.variance, rel=1e-3)


def test_a_gaussian_has_uniform_dissipation():
    pdf, z = ClippedGaussian(0.5, 0.01), np.linspace(0, 1, 1001)
    within_four_sigma = np.abs(z - 0.5) < 0.2
    np.testing.assert_allclose(dissipation(pdf, z)[within_four_sigma], pdf.variance, rtol=1e-3)


@pytest.mark.parametrize("eta", [0.1, 0.35, 0.8])
def test_beta_dissipation_matches_quadrature_of_the_pdf_equation(eta):
    def density(z, omega_t):
        total = np.exp(omega_t) / 0.2 - 1
        return stats.beta.pdf(z, 0.3 * total, 0.7 * total)

    twice_integrated, _ = integrate.quad(
        lambda z: (eta - z) * (density(z, 1e-4) - density(z, -1e-4)) / 2e-4, 0, eta
    )
    z = np.linspace(0, 1, 401)
    found = np.interp(eta, z, dissipation(Beta(0.3, 0.2), z))
    assert found == pytest.approx(-2 * twice_integrated / density(eta, 0), rel=1e-3)
