"""Finding and reading a mechanism, and refusing by name what the kernels cannot compute."""

import contextlib
import io
import re
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import cantera as ct
from ruamel.yaml import YAML, YAMLError

from tpdf._chemistry.cantera_errors import reason
from tpdf._chemistry.chemkin.companions import guess_thermo
from tpdf._chemistry.chemkin.conversion import read_chemkin
from tpdf._chemistry.options import MechanismOptions
from tpdf._chemistry.rate_tables import FORMS
from tpdf._errors import InputError, suggest
from tpdf._input.bundled import bundled_folder
from tpdf._input.text import read_text

BUNDLED = ("syngas", "hydrogen", "ethylene", "ethylene-lignell", "methane", "methane-jet", "propane-air")

_THERMO = (ct.NasaPoly2, ct.Nasa9PolyMultiTempRegion, ct.ShomatePoly2, ct.ConstantCp)
_YAML, _XML = (".yaml", ".yml"), (".xml", ".ctml")
_CANTERA_DATA = Path(ct.__file__).resolve().parent / "data"


def load_gas(name: str, options: MechanismOptions | None = None) -> ct.Solution:
    """A new Cantera gas from a bundled name, a Cantera or Chemkin file, or a file that Cantera finds.

    What was taken from where is printed, unless there was no choice.
    """
    path, options = _locate(name), options or MechanismOptions()
    phase, thermo, transport = options.phase, options.thermo, options.transport
    if path.suffix.lower() in _YAML + _XML:
        if thermo or transport:
            raise InputError(
                f"chemistry.{'thermo' if thermo else 'transport'}: only a Chemkin mechanism has companion "
                f"files, and {path} is in Cantera's format. Remove the key."
            )
        read = _read_xml if path.suffix.lower() in _XML else _read_yaml
        gas, remarks = read(path, phase)
    elif phase in (None, "gas"):
        gas, remarks = read_chemkin(path, thermo, transport)
    else:
        raise InputError(f"chemistry.phase: {path} is a Chemkin file, with only one phase. Remove the key.")
    _check_gas(gas, path)
    mpi = sys.modules.get("mpi4py.MPI")
    if remarks and not (mpi and mpi.Is_initialized() and mpi.COMM_WORLD.rank):
        print(f"Mechanism {path.name}: {'; '.join(remarks)}.", file=sys.stderr, flush=True)
    return gas


def guessed_thermo(name: str) -> Path | None:
    """The companion that a Chemkin mechanism takes its thermodynamic data from, if none is named."""
    path = _locate(name)
    return None if path.suffix.lower() in _YAML + _XML else guess_thermo(path)


def _locate(name: str) -> Path:
    if name in BUNDLED:
        return _bundled(name)
    found = _candidates(name, Path.cwd())
    if not found:
        raise InputError(
            f"mechanism: '{name}' is neither a file nor a bundled mechanism. {suggest(name, BUNDLED)}"
        )
    if found[0].suffix.lower() == ".cti":
        raise InputError(
            f"mechanism: {found[0]} is in a retired Cantera format, which is Python code. If you trust it, "
            f"convert it with `cti2yaml {found[0].name}`, and name the YAML file."
        )
    return found[0]


def _bundled(name: str) -> Path:
    return bundled_folder() / "mechanisms" / f"{name}.yaml"


def _candidates(name: str, first: Path) -> list[Path]:
    """Every file that Cantera could take `name` to mean."""
    folders = [first, *map(Path, ct.get_data_directories())]
    paths = [folder / Path(name).expanduser() for folder in folders]
    return [path.absolute() for path in paths if path.is_file()]


def _read_yaml(path: Path, name: str | None, shown: Path | None = None) -> tuple[ct.Solution, list[str]]:
    """The gas, and remarks on it. `shown` is the user's file, if `path` was made from it."""
    shown = shown or path
    try:
        phases = _outline(path, path.stat().st_mtime_ns).get("phases")
        phase, remarks = _choose_phase(phases, name, shown)
        _check_sources(phase, path)
        try:
            return ct.Solution(path, phase.get("name", "")), remarks
        except ct.CanteraError as error:  # most cases can do without transport data
            gas = ct.Solution(path, phase.get("name", ""), transport_model=None)
            return gas, [*remarks, f"no transport data, as Cantera says: {reason(error).rstrip('.')}"]
    except (ct.CanteraError, OSError) as error:
        raise InputError(f"mechanism: {shown} could not be read. Correct this:\n{reason(error)}") from error


def _read_xml(path: Path, phase: str | None) -> tuple[ct.Solution, list[str]]:
    """Convert a CTML file, and those beside it from which it takes species or reactions."""
    from cantera import ctml2yaml

    with tempfile.TemporaryDirectory() as folder:
        files = [path]
        for file in files:
            try:
                text = read_text(file)
                with contextlib.redirect_stdout(io.StringIO()):
                    ctml2yaml.convert(text=text, outfile=Path(folder, f"{file.stem}.yaml"))
            except Exception as error:  # the converter raises whatever a malformed file happens to cause
                raise InputError(
                    f"mechanism: {file} could not be converted from Cantera's XML. Correct this:\n{error}"
                ) from error
            named = {path.with_name(name) for name in re.findall(r'datasrc="([\w.-]+)#', text)}
            files += sorted(other for other in named - {*files} if other.is_file())
        return _read_yaml(Path(folder, f"{path.stem}.yaml"), phase, shown=path)


def _choose_phase(phases: Any, name: str | None, path: Path) -> tuple[dict[str, Any], list[str]]:
    """The named phase; else the first, as in Cantera; or else the only ideal gas."""
    if not (isinstance(phases, list) and phases and all(isinstance(phase, dict) for phase in phases)):
        raise InputError(f"mechanism: {path} has no list of 'phases'. Give a Cantera YAML or Chemkin file.")
    names = [str(phase.get("name")) for phase in phases]
    gases = [known for known, phase in zip(names, phases, strict=True) if phase.get("thermo") == "ideal-gas"]
    if name is not None and name not in names:
        raise InputError(f"chemistry.phase: {path} has no phase '{name}'. {suggest(name, gases or names)}")
    if name is None and names[0] not in gases and len(gases) > 1:
        raise InputError(f"chemistry.phase: {path} has several ideal gases. Choose from: {', '.join(gases)}.")
    chosen = name or (gases or names)[0]
    phase = phases[names.index(chosen)]
    if chosen not in gases:
        remedy = f"Choose from: {', '.join(gases)}" if gases else "Add a phase with 'thermo: ideal-gas'"
        raise InputError(
            f"{'chemistry.phase' if name else 'mechanism'}: the phase '{chosen}' of {path} has the model "
            f"'{phase.get('thermo')}'. Real gases, surfaces and condensed phases are not supported. {remedy}."
        )
    obvious = name or gases == names[:1]
    return phase, [] if obvious else [f"the phase '{chosen}', of {', '.join(names)}"]


def _check_sources(phase: dict[str, Any], path: Path) -> None:
    """Look for `extensions` in the other files that a phase draws on."""
    for field in ("elements", "species", "reactions"):
        entries = phase.get(field)
        for entry in entries if isinstance(entries, list) else []:
            for section in entry if isinstance(entry, dict) else [entry]:
                if file := str(section).rpartition("/")[0]:
                    for other in _candidates(file, path.parent):
                        _outline(other, other.stat().st_mtime_ns)


@cache
def _outline(path: Path, modified: int) -> dict[str, Any]:
    """The phases of a file. One with `extensions` must not reach Cantera, which would import them."""
    text = path.read_text(encoding="utf-8", errors="replace")
    if path.resolve().is_relative_to(_CANTERA_DATA) or path in map(
        _bundled, BUNDLED
    ):  # trusted, and their long lists are slow to parse
        text = re.split(r"^(?:species|reactions):", text, flags=re.MULTILINE)[0]
    reader = YAML(typ="base")
    reader.allow_duplicate_keys = True  # as Cantera does
    try:
        content = reader.load(text)
    except (YAMLError, RecursionError) as error:
        raise InputError(f"mechanism: {path} is not valid YAML. Correct this:\n{error}") from error
    if not isinstance(content, dict):
        return {}
    if "extensions" in content:
        raise InputError(
            f"mechanism: {path} has 'extensions', which would run code. Remove them, and name your own "
            "rates with chemistry.source instead."
        )
    return {"phases": content.get("phases")}


def _check_gas(gas: ct.Solution, path: Path) -> None:
    for species in gas.species():
        if not isinstance(species.thermo, _THERMO):
            raise InputError(
                f"mechanism: species {species.name} in {path} has the thermo model "
                f"'{species.thermo.input_data['model']}', which is not supported. "
                "Use NASA7, NASA9, Shomate or constant-cp."
            )
    for number, reaction in enumerate(gas.reactions() if gas.n_reactions else [], start=1):
        if reaction.rate.type not in FORMS and reaction.rate.sub_type not in FORMS:
            raise InputError(
                f"mechanism: reaction {number} in {path}, {reaction.equation}, has the rate type "
                f"'{reaction.rate.type}', which is not supported. Use an Arrhenius, three-body, falloff, "
                "chemically activated, PLOG, Chebyshev, Blowers-Masel or linear-Burke rate."
            )
