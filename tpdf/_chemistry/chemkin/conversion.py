"""A Chemkin mechanism and its companions as one tidy file, and that as Cantera's gas."""

import contextlib
import io
import re
import tempfile
from functools import lru_cache
from pathlib import Path

import cantera as ct

from tpdf._chemistry.cantera_errors import reason
from tpdf._chemistry.chemkin.companions import THERMO, TRANSPORT, Found, find_data
from tpdf._chemistry.chemkin.sections import Line, Sections, read_lines, tidy_reactions
from tpdf._chemistry.chemkin.species_data import Entries
from tpdf._errors import InputError

_TIDY = "tidy.inp"


def read_chemkin(path: Path, thermo: Path | None, transport: Path | None) -> tuple[ct.Solution, list[str]]:
    """The gas, and remarks on where its data came from. Transport data that nobody named are optional."""
    try:
        sections = Sections.of(read_lines(path))
    except InputError as error:
        raise InputError(f"mechanism: {error}") from error
    if not sections.species:
        raise InputError(
            f"mechanism: {path} is read as a Chemkin file, but has no SPECIES section. "
            "Name the file with the reactions, or a Cantera file ending in .yaml."
        )
    fits = find_data(THERMO, path, sections.species, sections.thermo, thermo)
    if fits.problem:
        state = "could not be converted from Chemkin format" if sections.thermo else "has no THERMO section"
        raise InputError(
            f"mechanism: {path} {state}, and {fits.problem}. "
            "Name the right file, such as therm.dat, with chemistry.thermo."
        )
    molecules = find_data(TRANSPORT, path, sections.species, sections.transport, transport)
    try:
        gas = _gas(path, sections, fits.entries, molecules.entries)
    except InputError as error:
        if transport or not molecules.entries:
            raise
        gas = _gas(path, sections, fits.entries, {})
        molecules = Found({}, f"Cantera refuses those of {_names(molecules)}: {str(error).splitlines()[-1]}")

    remarks = [f"{THERMO.noun} from {_names(fits)}"]
    if molecules.problem:
        remarks.append(f"no {TRANSPORT.noun}, as {molecules.problem.rstrip('.')}")
    else:
        remarks.append(f"{TRANSPORT.noun} from {_names(molecules)}")
    for named, found in (thermo, fits), (transport, molecules):
        if named and named not in found.files:
            remarks.append(f"nothing from {named.name}, as the mechanism's own data come first")
    if sections.ignored:
        remarks.append(
            f"reactions outside its REACTIONS section are not read (line {sections.ignored[0].number})"
        )
    return gas, remarks


def _names(found: Found) -> str:
    return " and ".join(path.name for path in found.files)


def _gas(path: Path, sections: Sections, fits: Entries, molecules: Entries) -> ct.Solution:
    def own(text: str) -> Line:
        return Line(text, path, 1)

    lines = [own(f"ELEMENTS {' '.join(sections.elements)}"), own("END")]
    lines += [own(f"SPECIES {' '.join(sections.species)}"), own("END")]
    entries = [*fits.items(), *molecules.items()]
    for section in "THERMO NASA9", "THERMO", "TRANSPORT":
        if body := [
            line for name, entry in entries if entry.section == section for line in entry.named(name)
        ]:
            limits = [own("300 1000 5000")] if section == "THERMO" else []
            lines += [own(section), *limits, *body, own("END")]
    lines += tidy_reactions(sections.reactions, sections.species)
    try:
        return _solution(_yaml("\n".join(line.text for line in lines)))
    except ct.CanteraError as error:
        raise InputError(f"mechanism: {path} could not be read. Correct this:\n{_brief(error)}") from error
    except Exception as error:  # the converter raises whatever a malformed line happens to cause

        def origin(match: re.Match[str]) -> str:
            line = lines[int(match[1]) - 1]
            return f"{line.path.name} starting on line {line.number}"

        message = re.sub(rf"{_TIDY} starting on line (\d+)", origin, str(error)).split("\nPlease check")[0]
        raise InputError(
            f"mechanism: {path} could not be converted from Chemkin format. Correct this:\n{message.strip()}"
        ) from error


@lru_cache(maxsize=4)
def _yaml(chemkin: str) -> str:
    from cantera import ck2yaml

    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        tidy, converted = Path(folder, _TIDY), Path(folder, "converted.yaml")
        tidy.write_text(chemkin, encoding="ascii")
        ck2yaml.convert(str(tidy), out_name=str(converted), quiet=True, permissive=True)
        return converted.read_text(encoding="ascii")


def _solution(yaml: str) -> ct.Solution:
    """Cantera refuses a DUPLICATE whose twin was removed. The mark changes no rate, so it goes."""
    try:
        return ct.Solution(yaml=yaml)
    except ct.CanteraError as error:
        head, *reactions = yaml.split("\n- equation:")
        for number in map(int, re.findall(r"declared duplicate reaction number (\d+)", str(error))):
            reactions[number] = reactions[number].replace("\n  duplicate: true", "")
        mended = "\n- equation:".join([head, *reactions])
        if mended == yaml:
            raise
    return _solution(mended)


def _brief(error: ct.CanteraError) -> str:
    """Cantera's reason, without the lines that it quotes from a YAML text that the user never sees."""
    lines = [
        line
        for line in reason(error).splitlines()
        if not re.match(r"[|>]|\.\.\.|\s*\^|Error on line|$", line)
    ]
    remedy = ["Mark both with DUPLICATE, or remove one."] if "Undeclared duplicate" in str(error) else []
    return "\n".join(lines + remedy)
