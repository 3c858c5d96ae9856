"""Drawing particles from the states that a table keeps at each of its points."""

import numpy as np

from tpdf.kernels.jit import Floats, Ints


def drawn(points: Floats, samples: int, y: Floats, draws: Floats) -> tuple[Ints, Ints]:
    """The indices of a point and of one of its `samples`, for each position `y`.

    `draws` are two rows of uniform random numbers. Choosing between the two neighbouring points interpolates
    the PDF, whereas blending their states would narrow it.
    """
    point = (np.interp(y, points, np.arange(len(points))) + draws[0]).astype(int)
    return np.minimum(point, len(points) - 1), (draws[1] * samples).astype(int)
