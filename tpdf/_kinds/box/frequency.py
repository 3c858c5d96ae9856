"""The mixing frequency of a box: a constant or a time series."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tpdf._errors import InputError
from tpdf._input.columns import read_columns
from tpdf._kinds.box.keys import Series
from tpdf.kernels.jit import Floats


@dataclass(frozen=True)
class FrequencyHistory:
    """Ω, 1/s, from the start of a run to its end."""

    time: Floats
    values: Floats

    @classmethod
    def of(cls, given: float | Series, end: float, key: str) -> Self:
        """`key` is the case key that gave it, for errors."""
        if not isinstance(given, Series):
            return cls(np.array([0.0, end]), np.array([given, given]))
        time, values = _read(given)
        where = f"{key}: {given.file or 'the series'}"
        if (backwards := np.flatnonzero(np.diff(time) <= 0)).size:
            raise InputError(f"{where} does not go forward after {time[backwards[0]]:g} s. Sort its times.")
        if values.min() < 0:
            raise InputError(f"{where} falls to {values.min():g} 1/s. Give no negative values.")
        if time[0] > 0 or time[-1] < end * (1 - 1e-9):
            raise InputError(
                f"{where} covers {time[0]:g} to {time[-1]:g} s, but the run goes from 0 to {end:g} s. "
                "Shorten time.end, or give a box.mixing_frequency that lasts as long."
            )
        return cls(*cls(time, values)._until(end))

    def __call__(self, time: float) -> float:
        return float(np.interp(time, self.time, self.values))

    def integral(self, end: float) -> float:
        """∫Ω dt from the start."""
        time, values = self._until(end)
        return float(np.trapezoid(values, time))

    def _until(self, end: float) -> tuple[Floats, Floats]:
        time = np.concatenate([[0.0], self.time[(self.time > 0) & (self.time < end)], [end]])
        return time, np.interp(time, self.time, self.values)


def _read(series: Series) -> tuple[Floats, Floats]:
    if series.file is None:
        return np.array(series.time), np.array(series.values)
    columns = read_columns(series.file, known=["time", "mixing_frequency"])
    if not columns.has_header:
        columns = read_columns(series.file, names=["time", "mixing_frequency"])
    found = columns.si("time", "s"), columns.si("mixing_frequency", "1/s")
    columns.warn_of_unread()
    return found
