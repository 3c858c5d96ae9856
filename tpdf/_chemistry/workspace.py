"""A mechanism's tables in one precision, and each thread's memory for working with them."""

import threading
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from tpdf._chemistry.sparsity import plan_matrix
from tpdf.kernels.chemistry.jacobian import PER_REACTION
from tpdf.kernels.chemistry.tables import (
    ONES,
    POWERS,
    Batch,
    Kinetics,
    Method,
    Pattern,
    Scratch,
    Solver,
    Thermo,
)
from tpdf.kernels.chemistry.uncommon import apply_uncommon
from tpdf.kernels.compiler.lanes import WIDTH, Rows
from tpdf.kernels.compiler.packing import Tables, address_of, packed
from tpdf.kernels.jit import Floats

_MOST_STAGES = 6


class Workspace:
    def __init__(self, thermo: Thermo, kinetics: Kinetics, dtype: type[np.floating]) -> None:
        self.dtype, self._n, self._local = dtype, len(thermo.molar_mass), threading.local()
        self._methods: dict[int, tuple[Method, Method]] = {}
        self._kinetics = self._converted(kinetics)
        self.thermo, self.kinetics = self.prepared(thermo), packed(self._kinetics)
        if any(map(len, (kinetics.plogs, kinetics.chebyshevs, kinetics.barriers, kinetics.partners))):
            address = address_of(apply_uncommon, self.kinetics, self.scratch, self._n, 1.0, True, True)
            self.kinetics = packed(self._kinetics._replace(uncommon=address))

    def prepared(self, tables: Tables) -> Tables:
        """A named tuple of arrays and records, as the kernels take it in this precision."""
        return packed(self._converted(tables))

    def method(self, method: Method) -> Method:
        if id(method) not in self._methods:
            self._methods[id(method)] = method, self.prepared(method)
        return self._methods[id(method)][1]

    def latest_coefficients(self) -> Floats:
        """(reaction, direction, lane), as this thread last found them with their slopes."""
        return np.stack([self.scratch.forward.array, self.scratch.reverse.array], axis=1, dtype=float)

    @cached_property
    def pattern(self) -> Pattern:
        return self.prepared(plan_matrix(self._kinetics, self._n))

    @property
    def scratch(self) -> Scratch:
        """The calling thread's memory for source terms."""
        return self._own(self._new_scratch)

    @property
    def solver(self) -> Solver:
        """The calling thread's memory for integration."""
        return self._own(self._new_solver)

    @property
    def batch(self) -> Batch:
        return self._own(self._new_batch)

    def _own(self, make: Callable[[], Any]) -> Any:
        memory = vars(self._local)
        return memory.get(make.__name__) or memory.setdefault(make.__name__, packed(make()))

    def _converted(self, tables: Tables) -> Tables:
        item: Any = tables
        if isinstance(item, tuple):
            item = type(item)(*map(self._converted, item))
        elif isinstance(item, np.ndarray):
            with np.errstate(over="ignore"):  # `estimates.reach` finds where that matters
                item = item.astype(self._converted_type(item.dtype), order="C", copy=False)
        return item

    def _converted_type(self, dtype: np.dtype) -> np.dtype:
        if dtype.names:
            return np.dtype([(name, self._converted_type(dtype[name])) for name in dtype.names], align=True)
        if dtype.subdtype:
            return np.dtype((self._converted_type(dtype.base), dtype.shape))
        return np.dtype(self.dtype) if dtype.kind == "f" else dtype

    def _new_scratch(self) -> Scratch:
        n, kinetics = self._n, self.kinetics
        rows = max(n + POWERS + len(kinetics.power_partials), 8)
        by_reaction = {"forward", "reverse", "forward_slope", "reverse_slope", "progress"}
        sizes = dict.fromkeys(by_reaction, len(kinetics.reactions))
        sizes |= dict.fromkeys(("collider", "base_collider", "collider_slope"), len(kinetics.collisions))
        sizes |= dict.fromkeys(("efficiency", "partner_slope", "base_rate"), len(kinetics.partners))
        scratch = Scratch(*(Rows(sizes.get(name, rows), self.dtype) for name in Scratch._fields))
        for padded in scratch.concentration, scratch.root, scratch.inverse_root:
            padded[n + ONES] = 1.0
        return scratch

    def _new_solver(self) -> Solver:
        n, kinetics = self._n, self.kinetics
        analytical = (
            PER_REACTION * len(kinetics.reactions) + len(kinetics.powers.terms) + len(kinetics.partners)
        )
        sizes = {
            "stages": (_MOST_STAGES + 1) * (n + 2),
            "partials": n * (n + 1) if kinetics.user_source else analytical,
            "matrix": len(self.pattern.columns),
            "enthalpy": 1,
        }
        return Solver(*(Rows(sizes.get(name, n + 1), self.dtype) for name in Solver._fields))

    def _new_batch(self) -> Batch:
        n, elements = self._n, len(self.thermo.atoms.starts) - 1
        spare = max(2 * n + elements * (elements + 1), 8)
        batch = Batch(Rows(n + 3), Rows(n + 1), particle=Rows(1), lane_number=Rows(1), spare=Rows(spare))
        batch.lane_number[0] = np.arange(WIDTH)
        return batch
