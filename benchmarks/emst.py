"""A whole EMST step on one core: against SciPy's `pdist`, and as the particles grow in number."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial.distance import pdist

import tpdf
from benchmarks.harness import Figure, best_time
from tpdf.kernels.jit import Floats

OMEGA_DT = 0.01
TURNS = 20
FEW, MANY = 4_000, 40_000


def measure() -> Iterator[Figure]:
    random = np.random.default_rng(0)
    flame = _flame_particles(random)
    cube = random.random((FEW, flame.shape[1]))
    # In turns, so that the machine's slow moments fall on all of them.
    turns = [
        [best_time(lambda: pdist(cube[:2000])), *map(_step_time, (flame[:FEW], flame, cube))]
        for _ in range(TURNS)
    ]
    peer, few, many, scattered = np.min(turns, axis=0)
    for name, ours in ("flame data", few), ("random data", scattered):
        detail = f"{ours * 1e3:.2f} ms against {peer * 1e3:.1f} ms"
        yield Figure(
            f"EMST step, 4,000 × 11, {name}: time over pdist's", ours / peer, "×", detail, at_most=0.26
        )
    power = float(np.log(many / few) / np.log(MANY / FEW))
    detail = f"{few * 1e3:.2f} ms and {many * 1e3:.1f} ms"
    yield Figure("EMST step, 4,000 to 40,000 flame particles: power of N", power, "", detail, at_most=1.6)


def _step_time(Y: Floats) -> float:
    """All of `tpdf.mix`, its checks and copies included. One cell uses one thread."""
    return best_time(lambda: tpdf.mix(Y, OMEGA_DT, "emst", scales=0.1))


def _flame_particles(random: np.random.Generator) -> Floats:
    """The mass fractions nearest the centre of syngas M after ten jet times, shuffled."""
    end = 5e-5
    settings = {"mixing.model": "emst", "particles": 2400, "time.end": end, "output.snapshots": [end]}
    snapshot = tpdf.run("syngas-m-modelled", settings).isel(snapshot_time=-1)
    central = np.argsort(snapshot["particle_position"].values)[:MANY]
    return snapshot["particle_Y"].values[random.permutation(central)]
