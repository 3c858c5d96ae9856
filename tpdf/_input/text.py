"""The one place where the bytes of a user's file become text, and where text becomes a number."""

import codecs
import re
from pathlib import Path

from tpdf._errors import InputError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What is not UTF-8 is taken as Windows-1252, byte by byte, since edited files mix the two.
_WINDOWS_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_LOOKALIKES = {
    **{chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)},  # full-width forms
    **dict.fromkeys("\u00a0\u2009\u202f\u3000", " "),
    **dict.fromkeys("\ufeff\u200b\x1a", ""),  # byte-order marks, zero-width spaces, DOS's end of file
    "\r": "\n",
    "\f": "",
    "\u2212": "-",
}

# Fortran writes D or Q for E, and leaves the letter out when the exponent has three digits.
NUMBER = r"[-+]?(?:\d*[.,]\d+[-+]\d{3}|(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdDqQ][-+]?\d+)?)"
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def read_text(path: Path, largest: int | None = None) -> str:
    """The text of a file in any common encoding, with plain line ends. `largest` is a limit in bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(-1 if largest is None else largest + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Name a readable text file.") from error
    if largest is not None and len(data) > largest:
        raise InputError(
            f"{path} is too large: the limit is {largest // 1024} KiB. "
            "Check the name, and keep bulk data in a table or a particle file."
        )
    text = _decode(data).rstrip("\0").replace("\r\r\n", "\n").replace("\r\n", "\n")
    if "\0" in text:
        raise InputError(f"{path} is not a text file. Save it as plain text (from a spreadsheet, as CSV).")
    return text.translate(str.maketrans(_LOOKALIKES))


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    # Without a mark, UTF-16 shows by the zero byte beside each ASCII character.
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return data.decode(encoding, errors="replace")
    # Code pages agree on ASCII, so numbers and keys are safe. A garbled unit or path is refused later.
    return data.decode("utf-8", errors="surrogateescape").translate(_WINDOWS_BYTES)


def to_float(text: str) -> float:
    """Convert text that matches `NUMBER`, taking a comma as the decimal mark."""
    return float(re.sub(r"[dDqQ]|(?<=\d)(?=[-+])", "e", text.replace(",", ".")))


def parse_number(text: str) -> float:
    """One number as people type it: 2e-3, 1.0D-03 or 0,5. Raises ValueError with the remedy."""
    text = text.strip().replace("\u2212", "-")
    if not re.fullmatch(NUMBER, text):
        raise ValueError(f"'{text}' is not a number. Write it like 0.5 or 2e-3")
    if _GROUPED.fullmatch(text):
        raise ValueError(
            f"'{text}' is ambiguous: its comma may mark decimals or thousands. "
            f"Write {text.replace(',', '.')} or {text.replace(',', '')}"
        )
    return to_float(text)
