"""Moving particles between their arrays and the lanes that integrate them.

Lane sets are bit masks. `batch.initial` holds a particle's phi, T and dt. A single dt serves all particles.
"""

from tpdf.kernels.chemistry.blocks import read, write
from tpdf.kernels.chemistry.tables import Batch
from tpdf.kernels.compiler.lanes import WIDTH, Lanes, lane_inline
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import first_lane
from tpdf.kernels.jit import Floats, Ints

EVERY_LANE = 2**WIDTH - 1


@lane_inline
def refill(
    lanes: int, queue: Ints, taken: int, phi: Floats, T: Floats, dt: Floats, batch: Batch
) -> tuple[int, bool]:
    """Load `lanes` from the queue. Return the new number taken, and whether all are consecutive particles.

    Once the queue is empty, lanes idle on a copy of a particle, which keeps them finite.
    """
    initial, rows = batch.initial, len(phi)
    if lanes == EVERY_LANE and taken + WIDTH <= len(queue):
        first, gaps = queue[taken], 0
        for lane in span(WIDTH):
            gaps |= queue[taken + lane] - first - lane
        if not gaps:
            batch.particle[0] = batch.lane_number[0] + first
            for k in span(rows):
                initial[k] = read(phi[k], first, batch.spare)
            initial[rows], initial[rows + 1] = read(T, first, batch.spare), read(dt, first, batch.spare)
            return taken + WIDTH, True
    while lanes:
        lane, lanes = first_lane(lanes), lanes & (lanes - 1)
        particle = queue[min(taken, len(queue) - 1)]
        batch.particle[0, lane] = particle if taken < len(queue) else -1
        taken += 1
        for k in span(rows):
            initial[k, lane] = phi[k, particle]
        initial[rows, lane] = T[particle]
        initial[rows + 1, lane] = dt[min(particle, len(dt) - 1)]
    return taken, False


@lane_inline
def deliver_block(spent: Lanes, phi: Floats, T: Floats, work: Floats, batch: Batch) -> None:
    """Store `batch.final` and the work spent, where the lanes hold consecutive particles."""
    n, first, spare = len(phi) - 1, int(batch.particle[0, 0]), batch.spare
    for k in span(n):
        write(batch.final[k], phi[k], first, spare)
    write(batch.final[n], T, first, spare)
    write(read(work, first, spare) + spent, work, first, spare)


@lane_inline
def deliver(lanes: int, phi: Floats, T: Floats, batch: Batch) -> None:
    """Store `batch.final` of some lanes."""
    n = len(phi) - 1
    while lanes:
        lane, lanes = first_lane(lanes), lanes & (lanes - 1)
        particle = int(batch.particle[0, lane])
        for k in span(n):
            phi[k, particle] = batch.final[k, lane]
        T[particle] = batch.final[n, lane]
