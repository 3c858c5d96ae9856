"""`tpdf.mix`: a mixing model on its own, for a user's array."""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tpdf._base.particles import Particles
from tpdf._errors import InputError
from tpdf._mixing.model import MixingModel, MixingSetting, MixingStep
from tpdf._mixing.options import make_model
from tpdf.kernels.jit import Floats
from tpdf.kernels.random import make_key


def mix(
    phi: ArrayLike,
    omega_dt: float,
    model: str | MixingModel | type[MixingModel] = "emst",
    weights: ArrayLike | None = None,
    steps: int = 1,
    seed: int = 0,
    z_column: int = 0,
    **options: Any,
) -> Floats:
    """Mix one set of particles, and return their new compositions.

    Parameters
    ----------
    phi
        Shape (particles, scalars), or (particles,) for one scalar. It is left as it is. The scalars are
        passive and unscaled: EMST measures distances between them as they are, unless given `scales`.
    omega_dt
        The mixing frequency times the length of one step. In all, the variance falls by
        ``exp(-omega_dt * steps)``.
    model
        "iem", "mc", "emst", "mapping", "kerm", "mmc", "iem-dd", "emst-dd", "emst-bursts", or your own
        `MixingModel`.
    weights
        The particles' masses, which are positive. By default they are equal.
    steps
        A model's own state, such as which of EMST's particles rest, carries over from step to step.
        Every call draws it afresh.
    seed
        The same seed gives the same result. In a loop of your own, give each call another.
    z_column
        The column of `phi` that is the mixture fraction. "mapping", "kerm" and "mmc" choose their partners by
        it, and so do "emst" and "emst-dd" with ``control="mixture-fraction"``. The others have no use for it.
    **options
        The model's keys, as under ``mixing`` in a case file. Values by scalar are lists, such as
        ``scales=[1, 300]``.

    Returns
    -------
    numpy.ndarray
        Of the same shape as `phi`.
    """
    given = _finite("phi", phi)
    if given.ndim not in (1, 2) or given.shape[1:] == (0,):
        raise InputError(f"phi: its shape is {given.shape}. Give an array of (particles, scalars).")
    columns = given.T if given.ndim == 2 else given[np.newaxis]
    count = len(given)
    rate = _finite("omega_dt", omega_dt)
    if rate.ndim or rate < 0:
        raise InputError(f"omega_dt: {omega_dt} is not allowed. Give one number, zero or above.")
    steps, seed = _whole("steps", steps), _whole("seed", seed)
    weight = _checked_weights(weights, count)
    if _whole("z_column", z_column) >= len(columns):
        raise InputError(f"z_column: phi has {len(columns)} columns. Count them from 0.")
    names = tuple(map(str, range(len(columns))))
    chosen = make_model(model, options, MixingSetting(names, mixture_fraction=np.eye(z_column + 1)[-1]))

    state = chosen.initial_state(count, np.random.default_rng(make_key(seed, "state")))
    particles = Particles.of(columns, None, 0, weight=weight, **{name: state[name] for name in chosen.state})
    frequency = np.full(count, float(rate))
    for step in range(steps):
        chosen._mix(particles, MixingStep(step + 0.5, 1.0, frequency, make_key(seed, step, "mix")))
    return particles.phi.T.reshape(given.shape).copy()


def _finite(name: str, value: ArrayLike) -> Floats:
    try:
        if np.iscomplexobj(value):
            raise TypeError("it is complex")
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: this is not made of real numbers ({error}).") from None
    if not np.isfinite(array).all():
        place = f" at index {', '.join(map(str, np.argwhere(~np.isfinite(array))[0]))}" if array.ndim else ""
        raise InputError(f"{name}: there is a NaN or an infinity{place}. Give finite numbers.")
    return array


def _whole(name: str, value: int) -> int:
    if not hasattr(value, "__index__") or value < 0:
        raise InputError(f"{name}: {value!r} is not allowed. Give a whole number, zero or above.")
    return operator.index(value)


def _checked_weights(weights: ArrayLike | None, count: int) -> Floats:
    if weights is None:
        return np.ones(count)
    weight = _finite("weights", weights)
    if weight.shape != (count,):
        raise InputError(
            f"weights: its shape is {weight.shape}. Give one weight for each of {count} particles."
        )
    if (weight <= 0).any():
        raise InputError(f"weights: that of particle {np.argmax(weight <= 0)} is not positive. Leave it out.")
    return weight
