"""Which files of a folder hold measurements."""

import re
from pathlib import Path

from tpdf._errors import InputError
from tpdf._kinds.round_jet.reading.declarations import TNF_AXIS, TNF_SUFFIX

_NO_TABLE = re.compile(
    r"(?i)^read_?me|^~\$|\.(pdf|docx?|md|html?|png|jpe?g|gif|e?ps|svg|zip|gz|tar|nc|ya?ml|py)$"
)
_TWINS = (("yfav", "fav", "xfav", "yave", "ave", "xave"), ("ycnd", "xcnd"), ("yall", "xall"))
"""The endings of TNF files that hold one measurement, the best first: tpdf's means are Favre's, by mass."""


def measurement_files(given: Path) -> tuple[list[Path], list[Path]]:
    """Those to read, and those that repeat them."""
    if not given.is_dir():
        return [given], []
    files = [
        path
        for path in sorted(given.rglob("*"))
        if path.is_file()
        and not _NO_TABLE.search(path.name)
        and not any(part.startswith((".", "__")) for part in path.relative_to(given).parts)
    ]
    flames = {
        match[1]
        for path in files
        if (match := re.fullmatch(r"(?:TUD_LDV_)?([A-Z])(\d*|CL)\.\w+", path.name))
        and TNF_SUFFIX.fullmatch(path.suffix)
    }
    if len(flames) > 1:
        raise InputError(f"{given} holds the flames {', '.join(sorted(flames))}. Name the files of one.")
    names = {path.name.lower() for path in files}
    repeats = [path for path in files if _repeats_another(path, names)]
    return [path for path in files if path not in repeats], repeats


def _repeats_another(path: Path, names: set[str]) -> bool:
    """A file such as DCLcnst.Yfav repeats the radial profiles' points on the axis."""
    stem, ending = path.stem.lower(), path.suffix[1:].lower()
    for twins in _TWINS:
        if ending in twins:
            better = (f"{stem}.{other}" for other in twins[: twins.index(ending)])
            return bool(re.search(f"{TNF_AXIS}cnst$", stem)) or any(name in names for name in better)
    return False
