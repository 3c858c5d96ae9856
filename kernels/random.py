"""Counter-based random numbers: each draw is a pure function of a key and a counter.

Results therefore do not depend on threads or ranks, and a restart needs no generator state.
The generator is SplitMix64 (Steele, Lea and Flood 2014), entered at any point of its sequence.
"""

import hashlib
import math

import numpy as np

from tpdf.kernels.jit import Floats, inline, kernel

_LAYERS = 256
_TAIL_START = 3.6541528853610088
_LAYER_AREA = 0.00492867323399


def make_key(*labels: int | str) -> int:
    """A key for, say, a seed, a step and a purpose. Call it from Python."""
    digest = hashlib.blake2b("/".join(map(str, labels)).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> 1


@inline
def _bits(key: int, counter: int) -> np.uint64:
    z = np.uint64(key) + (np.uint64(counter) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inline
def subkey(key: int, label: int) -> int:
    """An independent key for, say, one cell."""
    return int(np.int64(_bits(key ^ 0x5851F42D4C957F2D, label) >> np.uint64(1)))


@inline
def _to_unit_interval(bits: np.uint64) -> float:
    return (float(np.int64(bits >> np.uint64(12))) + 0.5) * 2.0**-52


@inline
def uniform(key: int, counter: int) -> float:
    """Uniform on the open interval (0, 1)."""
    return _to_unit_interval(_bits(key, counter))


def _layer_edges() -> Floats:
    """Right edges of the equal-area layers under exp(-x²/2), from the base up."""
    edges = [_LAYER_AREA / math.exp(-0.5 * _TAIL_START**2), _TAIL_START]
    while len(edges) < _LAYERS:
        edges.append(math.sqrt(-2 * math.log(_LAYER_AREA / edges[-1] + math.exp(-0.5 * edges[-1] ** 2))))
    return np.array([*edges, 0.0])


_EDGES = _layer_edges()


@inline
def _ziggurat_point(bits: np.uint64) -> tuple[np.uint64, float]:
    layer = bits & np.uint64(_LAYERS - 1)
    return layer, (2.0 * _to_unit_interval(bits) - 1.0) * _EDGES[layer]


@inline
def normal(key: int, counter: int) -> float:
    """Standard normal, by the ziggurat method (Marsaglia and Tsang 2000)."""
    layer, x = _ziggurat_point(_bits(key, counter))
    if abs(x) < _EDGES[layer + np.uint64(1)]:
        return x
    return _normal_by_rejection(subkey(key, counter), layer, x)


@kernel
def _normal_by_rejection(key: int, layer: np.uint64, x: float) -> float:
    """The one draw in a hundred that falls outside its layer's inner rectangle."""
    draw = 0
    while True:
        outer, inner = _EDGES[layer], _EDGES[layer + np.uint64(1)]
        if abs(x) < inner:
            return x
        if layer == 0:
            excess = -math.log(uniform(key, draw)) / _TAIL_START
            if -2.0 * math.log(uniform(key, draw + 1)) > excess**2:
                return math.copysign(_TAIL_START + excess, x)
        else:
            bottom, top = math.exp(-0.5 * outer**2), math.exp(-0.5 * inner**2)
            if bottom + uniform(key, draw) * (top - bottom) < math.exp(-0.5 * x**2):
                return x
            layer, x = _ziggurat_point(_bits(key, draw + 1))
        draw += 2
