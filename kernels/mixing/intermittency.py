"""EMST's alternation between mixing and resting (Subramaniam and Pope 1998).

A particle's `spell` is the Ωt left of its present state: positive while it mixes, negative while it rests.
"""

import numpy as np

from tpdf.kernels.jit import Floats, inline, kernel
from tpdf.kernels.random import subkey, uniform

MIXING = (0.0178, 0.3157)
RESTING = (0.1666, 0.1667)
"""The bounds of the uniformly distributed lengths of the two kinds of spell."""


@inline
def _draw(bounds: tuple[float, float], key: int, particle: int) -> float:
    return bounds[0] + (bounds[1] - bounds[0]) * uniform(key, particle)


@kernel
def age(spell: Floats, elapsed: float, key: int) -> None:
    """Let Ωt = `elapsed` pass. It is at most the shortest spell, so no particle changes state twice."""
    for i in range(len(spell)):
        left = abs(spell[i]) - elapsed
        mixing = spell[i] > 0.0
        if left <= 0.0:
            mixing = not mixing
            left += _draw(MIXING if mixing else RESTING, key, i)
        spell[i] = left if mixing else -left


@kernel
def join_early(
    phi: Floats,
    weight: Floats,
    spell: Floats,
    unit: Floats,
    mixing: Floats,
    mass: float,
    lack: float,
    key: int,
) -> None:
    """End the rests that are nearest their end, until the mixing particles hold `lack` more variance.

    `mixing` is their mean and `mass` their weight. Variance here is Σ w |unit (φ - mean)|².
    """
    # As many buckets as particles, each a linked list, sort the rests finely enough in one pass.
    count = len(spell)
    head, following = np.empty(count, np.int32), np.empty(count, np.int32)
    for bucket in range(count):
        head[bucket] = -1
    for i in range(count):
        if spell[i] <= 0.0 and weight[i] > 0.0:
            bucket = int(min(-spell[i] / RESTING[1] * count, count - 1.0))
            following[i], head[bucket] = head[bucket], i
    key = subkey(key, -1)
    for bucket in range(count):
        joining = head[bucket]
        while joining >= 0:
            spell[joining] = _draw(MIXING, key, joining)
            share = weight[joining] / (mass + weight[joining])
            distance = 0.0
            for k in range(len(phi)):
                offset = phi[k, joining] - mixing[k]
                mixing[k] += share * offset
                distance += (unit[k] * offset) ** 2
            lack -= mass * share * distance
            mass += weight[joining]
            if lack <= 0.0:
                return
            joining = following[joining]
