"""The seeded turbulence from which a DNS starts."""

from collections.abc import Callable

import numpy as np

from tpdf._dns.solver.mesh import Mesh
from tpdf.kernels.jit import Floats

_CUT_OFF = 2.5
"""The highest wavenumber, over that of the spectrum's peak. Under 0.02% of the energy lies beyond it."""


def isotropic_velocity(mesh: Mesh, length_scale: float, seed: int) -> Floats:
    """(3, y, z, x) on the faces: free of divergence, with an expected rms of 1 in each component.

    The spectrum is E ∝ κ⁴ exp(−2κ²/κ₀²), and `length_scale` (m) is its longitudinal integral scale √(2π)/κ₀.
    The modes depend on the box alone, so every mesh starts from the same flow.
    """
    peak = peak_wavenumber(length_scale, 3)
    numbers = _wavenumbers(mesh, peak)
    wave = np.array(np.meshgrid(*numbers, indexing="ij"))
    noise = np.random.default_rng(seed).normal(size=(*wave.shape, 2)) @ [1, 1j]
    amplitudes = np.cross(wave, noise, axis=0) * np.exp(-(wave**2).sum(axis=0) / peak**2)
    amplitudes /= np.sqrt((np.abs(amplitudes) ** 2).sum() / 6)
    return np.array(
        [_summed(mesh, numbers, modes, own) for own, modes in zip("xyz", amplitudes, strict=True)]
    )


def slab_velocity(
    mesh: Mesh, profile: Callable[[Floats], Floats], intensity: float, eddies: float, seed: int
) -> Floats:
    """(3, y, z, x) over the jet's speed: a slab with the `profile` in y, from ½ within it to −½ outside.

    It holds `isotropic_velocity` of the rms `intensity`, with the integral scale `eddies` (m).
    """
    y, y_faces = mesh.centres["y"][:, None, None], mesh.faces["y"][:-1, None, None]
    core = profile(np.array([y, y_faces, y]))
    velocity = intensity * core * isotropic_velocity(mesh, eddies, seed)
    velocity[0] += core[0] - 0.5
    return velocity


def peak_wavenumber(length_scale: float, dimensions: int) -> float:
    """κ₀, 1/m, from the longitudinal integral scale. In 2-D that is Richardson and Chen's Eq. 23."""
    return float((np.sqrt(2 * np.pi) if dimensions == 3 else 8 / 3 * np.sqrt(2 / np.pi)) / length_scale)


def scrambled_fields(mesh: Mesh, length_scale: float, seed: int) -> tuple[Floats, Floats]:
    """A velocity as from `isotropic_velocity`, and a scalar with its spectrum, in a periodic box.

    Only the phases are random, so every seed has the same spectrum, and an rms of just 1.
    """
    peak = peak_wavenumber(length_scale, mesh.axes)
    numbers = _wavenumbers(mesh, peak)
    wave = np.array(np.meshgrid(*numbers, indexing="ij"))
    size = np.linalg.norm(wave, axis=0)
    amplitude = size ** ((5 - mesh.axes) / 2) * np.exp(-((size / peak) ** 2))
    amplitude /= np.linalg.norm(amplitude)
    noise = np.random.default_rng(seed).normal(size=(4, *size.shape, 2)) @ [1, 1j]
    noise += noise[:, ::-1, ::-1, ::-1].conj()  # as a real field's modes are
    swirl = 1j * np.cross(wave, noise[:3], axis=0)[: mesh.axes]
    swirl *= np.sqrt(mesh.axes) * amplitude / np.linalg.norm(swirl, axis=0).clip(1e-300)
    velocity = np.array(
        [_summed(mesh, numbers, modes, own) for own, modes in zip("xyz", swirl, strict=False)]
    )
    return velocity, _summed(mesh, numbers, amplitude * noise[3] / np.abs(noise[3]))


def _wavenumbers(mesh: Mesh, peak: float) -> list[Floats]:
    """Along x, y and z, 1/m."""
    numbers: list[Floats] = [np.zeros(1)] * 3
    for axis, size in enumerate(mesh.size[: mesh.axes]):
        highest = int(np.ceil(_CUT_OFF * peak * size / (2 * np.pi)))
        numbers[axis] = np.arange(-highest, highest + 1, dtype=float) * (2 * np.pi / size)
    return numbers


def _summed(mesh: Mesh, numbers: list[Floats], modes: Floats, face: str = "") -> Floats:
    """The real part of a Fourier series at the cells' centres, or on their faces across one axis."""
    points = {axis: mesh.faces[axis][: len(c)] if axis == face else c for axis, c in mesh.centres.items()}
    waves = [np.exp(1j * np.outer(along, points[axis])) for axis, along in zip("xyz", numbers, strict=True)]
    return np.einsum("abc,ax,by,cz->yzx", modes, *waves, optimize=True).real
