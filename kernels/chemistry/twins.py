"""Looking up a particle's reaction step from another of its cell that is in exactly the same state.

With IEM in a stirred reactor, all that entered by one stream in one step stay alike for life.
"""

import numpy as np

from tpdf.kernels.compiler.lanes import lane_kernel
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import item
from tpdf.kernels.jit import Floats, Ints

_MIXER = 0x4F1BBCDCBFA53E0B


def find_twins(queue: Ints, cell_start: Ints, phi: Floats, T: Floats, dt: Floats) -> tuple[Ints, Ints]:
    """The queued particles that must be integrated; and for the rest, pairs of a particle and its twin."""
    queue = np.sort(queue, kind="stable")
    slots, pairs = np.full(2 << len(queue).bit_length(), -1), np.empty((len(queue), 2), np.int64)
    words = phi.view(np.int64), T.view(np.int64), dt.view(np.int64)
    count = _pair(queue, cell_start, *words, np.zeros_like(queue), slots, pairs)
    return queue[: len(queue) - count], pairs[:count]


@lane_kernel
def _pair(
    queue: Ints, cell_start: Ints, phi: Ints, T: Ints, dt: Ints, digests: Ints, slots: Ints, pairs: Ints
) -> int:
    """Move the first of each kind to the front of the ascending queue. `slots` is a hash table."""
    for k in span(len(phi)):  # a row at a time, as memory is best read
        row = phi[k]
        for place in span(len(queue)):
            digests[place] += item(row, queue[place]) * (2 * k + 3)
    count = cell = 0
    for place in span(len(queue)):
        i = queue[place]
        while i >= cell_start[cell + 1]:
            cell += 1
        own_step = len(dt) > 1
        digest = digests[place] + T[i] + dt[i * own_step] * _MIXER
        slot = (digest ^ digest >> 32) * _MIXER >> 32
        while True:
            slot = (slot + 1) & (len(slots) - 1)
            j = slots[slot]
            if j < cell_start[cell]:  # empty, or left from an earlier cell
                slots[slot] = queue[place - count] = i
                break
            if T[i] == T[j] and dt[i * own_step] == dt[j * own_step]:
                k = 0
                while k < len(phi) and phi[k, i] == phi[k, j]:
                    k += 1
                if k == len(phi):
                    pairs[count, 0], pairs[count, 1] = i, j
                    count += 1
                    break
    return count


def copy_twins(pairs: Ints, phi: Floats, T: Floats, work: Floats) -> None:
    if len(pairs):
        copies, originals = pairs.T
        for values in phi, T, work:
            values[..., copies] = values[..., originals]
