"""Sorting particles into equal cells: a stable counting sort, then one pass that copies every row."""

import math

import numpy as np
from numpy.typing import NDArray

from tpdf.kernels.jit import Floats, Ints, kernel
from tpdf.kernels.number_control import control_number

Places = NDArray[np.int32]


@kernel
def cells_of(position: Floats, low: float, per_metre: float) -> Ints:
    """The mesh index at each position. It may lie beyond either end."""
    cells = np.empty(len(position), np.int64)
    for i in range(len(position)):
        cells[i] = math.floor((position[i] - low) * per_metre)
    return cells


@kernel
def count_members(
    position: Floats, low: float, per_metre: float, first_cell: int, cells: Places, counts: Ints
) -> None:
    """Fill in each particle's cell, counted from `first_cell`, and add it to `counts`.

    The last of the `counts` takes all that lie in no other.
    """
    outside = len(counts) - 1.0
    for i in range(len(position)):  # on its own this vectorises, and the counting need not wait for it
        cell = np.floor((position[i] - low) * per_metre) - first_cell
        cells[i] = np.int32(cell if (cell >= 0.0) & (cell < outside) else outside)
    for i in range(len(cells)):
        counts[np.uint32(cells[i])] += 1


@kernel
def list_members(
    cells: Places, weight: Floats, first_index: int, next_slot: Ints, members: Ints, member_weight: Floats
) -> None:
    """Enter each particle's index, counted from `first_index`, and weight in the next slot of its cell."""
    for i in range(len(cells)):
        cell = np.uint32(cells[i])
        if cell < len(next_slot):
            slot = np.uint64(next_slot[cell])
            next_slot[cell] = slot + np.uint64(1)
            members[slot], member_weight[slot] = first_index + i, weight[i]


@kernel
def copy_cells(
    cells: Ints,
    own: Floats,
    arrivals: Floats,
    members: Ints,
    member_weight: Floats,
    member_start: Ints,
    targets: Ints,
    likeness: Floats,
    key: int,
    first_cell: int,
    weight_row: int,
    new: Floats,
    new_start: Ints,
) -> None:
    """Fill `cells` of `new` with their members, cloned or merged to the count that `new_start` allows.

    A member's index runs through the columns of `own` and on through those of `arrivals`.
    """
    for cell in cells:
        listed = slice(member_start[cell], member_start[cell + 1])
        first, end = new_start[cell], new_start[cell + 1]
        chosen, weight = control_number(
            members[listed],
            member_weight[listed],
            end - first,
            targets[cell],
            own,
            arrivals,
            likeness,
            key,
            first_cell + cell,
        )
        for row in range(len(new)):
            copies = new[row, first:end]
            if row == weight_row:
                for i in range(len(copies)):
                    copies[i] = weight[i]
            else:
                _gather(own[row], arrivals[row], chosen, copies)


@kernel
def _gather(own: Floats, arrivals: Floats, chosen: Ints, copies: Floats) -> None:
    count = np.uint64(len(own))
    for i in range(len(chosen)):
        index = np.uint64(chosen[i])
        copies[i] = own[index] if index < count else arrivals[index - count]
