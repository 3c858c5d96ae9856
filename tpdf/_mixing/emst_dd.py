"""EMST with differential diffusion (Richardson and Chen 2012, Eqs. 17 to 19)."""

from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field

from tpdf._errors import Unsuited
from tpdf._input.units import Number
from tpdf._mixing.emst import EMST
from tpdf._mixing.model import MixingSetting
from tpdf._mixing.per_scalar import PositiveByScalar, lewis_numbers, species_count
from tpdf.kernels.mixing.scalar_table import PANEL
from tpdf.kernels.mixing.tree_masses import Differential


class EMSTDD(EMST):
    """Each species crosses the edges at its own rate, C = 1 + C_K (1/Le - 1), and takes its mass along.

    Species masses and enthalpy are kept, and mass fractions stay non-negative and sum to one. Passive
    scalars carry no mass, so they leave the weights as they are.
    """

    c_k: Annotated[Number, Field(ge=0, le=1)] = 1.0
    """From 0, which is EMST, to 1, where species mix in proportion to their diffusivities."""
    lewis: PositiveByScalar = {}
    """Lewis numbers, as {H2: 0.29, H: 0.17}. By default Cantera's, in the burnt gas."""

    _changes_weights: ClassVar[bool] = True

    def _prepared(self, setting: MixingSetting) -> Self:
        if self.control != "summed":
            raise Unsuited(
                "mixing.control: differential diffusion can raise the variance of mixture fraction, so "
                "EMST-DD cannot be sized by its decay. Use summed, or the model emst."
            )
        factor = 1 + self.c_k * (1 / lewis_numbers(self.lewis, setting) - 1)
        factor = np.pad(factor, (0, -len(factor) % PANEL), constant_values=1.0)
        is_species = np.arange(len(factor)) < species_count(setting)
        self._differential = Differential(factor, is_species.astype(np.float64))
        return super()._prepared(setting)
