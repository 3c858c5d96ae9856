"""The errors that users see. The command line prints them without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input, found before the run starts. The message names the file, the key and the remedy."""


class Unsuited(InputError):
    """A mixing model that has no meaning in this case. A comparison leaves it out."""


class RunError(RuntimeError):
    """A run that cannot go on."""


class Stopped(KeyboardInterrupt):
    """A signal ended the run, after it had written a checkpoint."""

    def __init__(self, message: str, signal_number: int) -> None:
        super().__init__(message)
        self.signal_number = signal_number


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for a misspelt name: the nearest choice, and the list of them all."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    listing = f"Choose from: {', '.join(by_lower_case.values())}."
    nearest = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"Did you mean '{by_lower_case[nearest[0]]}'? {listing}" if nearest else listing
