"""A case: everything that defines a run, read from YAML and checked."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BeforeValidator, PrivateAttr, ValidationInfo, model_validator

from tpdf._base.errors import InputError, suggest
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.medium import Medium
from tpdf._chemistry.options import ChemistryOptions
from tpdf._input.bundled import find_case
from tpdf._input.plugins import is_code_reference
from tpdf._input.schema import Section, beside_case
from tpdf._input.units import Count, Pressure, Whole
from tpdf._input.validation import locate, validate
from tpdf._input.yaml_file import read_yaml
from tpdf._mixing.options import MixingOptions
from tpdf._solver.sections import Checkpoint, Output, Time

FORMAT_VERSION = 1
_PATH_KEYS = ("table", "file", "reference", "profiles", "thermo", "transport")


def _mechanism_beside_case(name: str, info: ValidationInfo) -> str:
    """A file beside the case if there is one; otherwise a name that tpdf or Cantera may know."""
    path = beside_case(Path(name), info)
    return str(path) if path.is_file() else name


class Case(Section):
    """A checked case. Get one from `Case.load`; its attributes are the keys of the case file.

    Each kind of case is a private subclass that adds its own keys.
    """

    format_version: Count = FORMAT_VERSION
    """The version of the case format. A newer one is refused."""
    kind: str = "jet"
    """jet, round-jet, reactor, box, mean-gradient or bunsen. Each adds keys of its own."""
    description: Annotated[str, BeforeValidator(lambda text: "" if text is None else text)] = ""
    """One line for `tpdf cases`."""
    mechanism: Annotated[str, AfterValidator(_mechanism_beside_case)] | None = None
    """A [bundled name](mechanisms.md#bundled-mechanisms) such as syngas, or a Cantera or Chemkin file.

    Without one, a box carries a passive scalar. The mean-gradient case takes none.
    """
    pressure: Pressure = 101325.0
    """The pressure, Pa. In a box of constant volume, the initial one."""
    radiation: bool = False
    """Whether H2O and CO2 radiate to surroundings at 300 K, as an optically thin gas."""
    particles: Count = 500
    """The number in each cell. A case without a mesh is one cell."""
    seed: Whole = 0
    """On one machine, a seed gives the same numbers on any number of threads or ranks."""
    time: Time = Time()
    mixing: MixingOptions = MixingOptions()
    chemistry: ChemistryOptions = ChemistryOptions()
    output: Output = Output()
    checkpoint: Checkpoint = Checkpoint()

    _kinds: ClassVar[dict[str, type["Case"]]] = {}
    """Each kind's subclass, by name. The list of kinds, a floor above, fills it."""
    _has_turbulence: ClassVar[bool] = False
    """Whether there are a k and an ε for `mixing.c_phi` to use."""
    _end_key: ClassVar[str] = "time.end"
    """The key that says where a run ends."""
    _path: Path | None = PrivateAttr(None)

    @classmethod
    def load(
        cls, source: "str | os.PathLike[str] | Case", overrides: Mapping[str, Any] | None = None
    ) -> "Case":
        """Read a bundled case or a YAML file, or copy a case, and check it.

        `overrides` maps dotted keys to values: ``{"mixing.model": "emst"}``. Paths among them are
        relative to the working directory, and those in a file to that file.
        """
        if isinstance(source, Case):
            path, data = source._path, _given(source)
        else:
            path = find_case(source)
            data = read_yaml(path)
        overrides = {} if overrides is None else overrides
        if not (isinstance(overrides, Mapping) and all(isinstance(key, str) for key in overrides)):
            raise InputError('The overrides must be a dict by dotted key, such as {"mixing.model": "emst"}.')
        for key, value in overrides.items():
            _override(data, key, value)
        _check_version(data, path)
        kind = data[_spelt(data, "kind")] = str(data.get(_spelt(data, "kind")) or "jet").lower()
        if kind not in cls._kinds:
            remedy = suggest(kind, cls._kinds)
            raise InputError(f"{locate(path, ('kind',))}there is no kind '{kind}'. {remedy}")
        case = validate(cls._kinds[kind], data, path, overridden=overrides)
        case._path = path
        return case

    @model_validator(mode="after")
    def _check_c_phi(self) -> Self:
        if self.mixing.c_phi is not None and not self._has_turbulence:
            raise ValueError(f"mixing.c_phi: a {self.kind} has no k and ε to make Ω from. Remove the key")
        return self

    @property
    def _name(self) -> str:
        return self._path.stem if self._path else self.kind

    @property
    def _makes_table(self) -> bool:
        """Whether the run works out a mean flow, which can be saved."""
        return False

    def _yields_to(self, earlier: Self) -> str:
        """Why only the `earlier` set-up of this bundled case fits the keys that both were given, if so."""
        return ""

    def _medium(self, mechanism: Mechanism | None = None) -> Medium:
        """Load what the particles are made of, unless given the `mechanism`."""
        if self.mechanism and not mechanism:
            mechanism = Mechanism(self.mechanism, self.chemistry.load_source(), self.chemistry)
        return Medium(mechanism, self.pressure, self.chemistry, self.radiation)


def _given(value: Any) -> Any:
    """The keys that were set, as plain data, so that defaults follow from overrides as in a file."""
    if isinstance(value, MixingOptions):
        return {name: getattr(value, name) for name in value.model_fields_set}
    if isinstance(value, Section):
        return {name: _given(getattr(value, name)) for name in value.model_fields_set}
    if isinstance(value, dict):
        return {name: _given(item) for name, item in value.items()}
    return [_given(item) for item in value] if isinstance(value, list | tuple) else value


def _spelt(data: dict[str, Any], key: str) -> str:
    """`key` as `data` spells it."""
    return key if key in data else next((name for name in data if str(name).lower() == key.lower()), key)


def _override(data: Any, dotted: str, value: Any) -> None:
    """Set one key. A dict sets the keys within a section, but replaces a composition whole."""
    *sections, last = dotted.split(".")
    if isinstance(value, Mapping) and not sections and dotted.lower() not in _PATH_KEYS:
        for key, item in value.items():
            _override(data, f"{dotted}.{key}", item)
        return
    try:
        for section in sections:
            if isinstance(data, dict) and data.get(_spelt(data, section)) is None:
                data[_spelt(data, section)] = {}
            data = data[int(section) if isinstance(data, list) else _spelt(data, section)]
        data[int(last) if isinstance(data, list) else _spelt(data, last)] = _from_here(last.lower(), value)
    except (TypeError, ValueError, IndexError):
        raise InputError(
            f"{dotted}: there is no such key within '{'.'.join(sections)}'. `tpdf init` shows a case's keys."
        ) from None


def _from_here(key: str, value: Any) -> Any:
    """An override's value, with a path made absolute."""
    if isinstance(value, Mapping):
        return {name: _from_here(str(name).lower(), item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_from_here(key, item) for item in value]
    if isinstance(value, os.PathLike):
        return os.path.abspath(Path(value).expanduser())
    if isinstance(value, str) and (
        key in _PATH_KEYS or is_code_reference(value) or (key == "mechanism" and Path(value).is_file())
    ):
        return os.path.abspath(Path(value).expanduser())
    return value.tolist() if hasattr(value, "tolist") else value


def _check_version(data: dict[str, Any], path: Path | None) -> None:
    version = data.get(_spelt(data, "format_version"))
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(
            f"{locate(path, ('format_version',))}this tpdf reads cases up to version {FORMAT_VERSION}, "
            f"not {version}. Upgrade tpdf."
        )
