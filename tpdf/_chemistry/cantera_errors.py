"""Cantera's errors in the form that users see."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import cantera as ct

from tpdf._errors import InputError


def reason(error: Exception) -> str:
    """Cantera's message without its banner."""
    return re.sub(r"\*{5,}\n?|\w+ thrown by .*\n", "", str(error)).strip()


@contextmanager
def explained(problem: str, kind: type[Exception] = InputError) -> Iterator[None]:
    """Raise `problem`, which names the key and the remedy, in place of any error of Cantera's."""
    try:
        yield
    except ct.CanteraError as error:
        raise kind(f"{problem} Cantera says:\n{reason(error)}") from error
