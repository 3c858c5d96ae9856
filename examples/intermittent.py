"""A mixing model of your own. Run it with --set mixing.model=examples/intermittent.py:Intermittent"""

import numpy as np
from pydantic import Field

import tpdf


class Intermittent(tpdf.MixingModel):
    """IEM among the particles that are in a mixing spell. The others rest."""

    share: float = Field(0.5, gt=0, le=1)
    """The part of its time that a particle spends mixing."""
    period: float = Field(1.0, gt=0)
    """The length of one spell and one rest, in units of 1/Ω."""

    state = ("phase",)

    def initial_state(self, count, rng):
        return {"phase": rng.random(count)}

    def mix_cell(self, cell):
        phase = cell.state["phase"]
        phase[:] = (phase + cell.omega_dt / self.period) % 1
        mixing = phase < self.share
        if mixing.sum() < 2:
            return
        # Relaxing to their own weighted mean conserves every scalar. They are a part of the cell
        # only, so they must be faster than in IEM for its variance to fall at about the rate Ω.
        mean = np.average(cell.phi[mixing], axis=0, weights=cell.weight[mixing])
        cell.phi[mixing] = mean + (cell.phi[mixing] - mean) * np.exp(-0.5 * cell.omega_dt / self.share)
