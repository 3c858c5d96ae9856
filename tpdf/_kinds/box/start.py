"""How a box starts: from streams, a PDF, a file of particles or a flame kernel."""

import numpy as np

from tpdf._chemistry.mechanism import Mechanism
from tpdf._errors import InputError
from tpdf._flamelet.presumed import SHAPES, PresumedPdf
from tpdf._kinds.box.files import tabulated_quantiles
from tpdf._kinds.box.start_keys import InitialPdf, Portion
from tpdf.kernels.jit import Floats


def presumed_pdf(pdf: InitialPdf) -> PresumedPdf | None:
    if pdf.mean is None or pdf.unmixedness is None or pdf.shape not in SHAPES:
        return None
    return SHAPES[pdf.shape](pdf.mean, pdf.unmixedness)


def sample_pdf(pdf: InitialPdf, count: int) -> tuple[Floats, Floats]:
    """Values and weights. The values are evenly spaced in probability, so they carry no noise."""
    probability = (np.arange(count) + 0.5) / count
    if pdf.file:
        return tabulated_quantiles(pdf.file, probability), np.ones(count)
    if presumed := presumed_pdf(pdf):
        return presumed.quantiles(probability), np.ones(count)
    assert pdf.mean is not None and pdf.unmixedness is not None
    spikes = pdf.mean + np.sqrt(pdf.unmixedness) * (np.array([0.0, 1.0]) - pdf.mean)
    return _divide(spikes, np.array([1 - pdf.mean, pdf.mean]), count)


def sample_streams(
    streams: tuple[Portion, ...], mechanism: Mechanism, pressure: float, count: int
) -> tuple[Floats, Floats]:
    """φ and the weights."""
    states = [
        stream._phi(mechanism.gas, pressure, f"box.start.streams.{i}") for i, stream in enumerate(streams)
    ]
    return _divide(np.transpose(states), np.array([stream.share for stream in streams]), count)


def _divide(states: Floats, shares: Floats, count: int) -> tuple[Floats, Floats]:
    """Particles in each state (the last axis), with weights close to 1 that make the shares exact."""
    if count < len(shares):
        raise InputError(f"particles: {count} cannot hold {len(shares)} different states. Give more.")
    wanted = count * shares / shares.sum()
    counts = np.maximum(np.floor(wanted), 1).astype(int)
    while excess := np.sign(counts.sum() - count):
        counts[np.argmax(np.where(counts > excess, excess * (counts - wanted), -np.inf))] -= excess
    return np.repeat(states, counts, axis=-1), np.repeat(wanted / counts, counts)
