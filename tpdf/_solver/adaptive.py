"""What a run asks of a method without particles, such as CMC."""

from abc import ABC, abstractmethod

import xarray as xr

from tpdf._solver.report import Report


class AdaptiveMethod(Report, ABC):
    """It chooses its own steps. Its domain has no particles, and keeps the solution as its `state`."""

    @property
    @abstractmethod
    def time(self) -> float:
        """How far it has come, s."""

    @abstractmethod
    def step_towards(self, time: float) -> None:
        """Try one step. Repeated calls land on `time` exactly."""

    @abstractmethod
    def statistics(self, time: float) -> xr.Dataset:
        """Of its present state, which is that of this `time`, under the names that particles give theirs."""
