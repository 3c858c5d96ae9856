"""A case: everything that defines a run, read from YAML and checked."""

import os
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BeforeValidator, PrivateAttr, ValidationInfo, model_validator

from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.medium import Medium
from tpdf._chemistry.options import ChemistryOptions
from tpdf._input.schema import Section, beside_case
from tpdf._input.units import Count, Pressure, Whole
from tpdf._mixing.options import MixingOptions
from tpdf._solver.sections import Checkpoint, Output, Time

FORMAT_VERSION = 1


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
    """One of the [bundled names](mechanisms.md#bundled-mechanisms), or a Cantera or Chemkin file.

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

    _has_turbulence: ClassVar[bool] = False
    """Whether there are a k and an ε for `mixing.c_phi` to use."""
    _end_key: ClassVar[str] = "time.end"
    """The key that says where a run ends."""
    _path: Path | None = PrivateAttr(None)
    _inherited: dict[str, Any] = PrivateAttr({})
    """The earlier defaults that it has taken, to go on from an earlier release's checkpoint."""

    @classmethod
    def load(
        cls, source: "str | os.PathLike[str] | Case", overrides: Mapping[str, Any] | None = None
    ) -> "Case":
        """Read a bundled case or a YAML file, or copy a case, and check it.

        `overrides` maps dotted keys to values: ``{"mixing.model": "emst"}``. Paths among them are
        relative to the working directory, and those in a file to that file. Overrides that fit only an
        earlier release's set-up of a bundled case give that one, with a warning.
        """
        # By name, since loading needs the kinds of case, which are built on this class.
        return import_module("tpdf._loading.earlier").load_case(source, overrides)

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

    def _medium(self, mechanism: Mechanism | None = None) -> Medium:
        """Load what the particles are made of, unless given the `mechanism`."""
        if self.mechanism and not mechanism:
            mechanism = Mechanism(self.mechanism, self.chemistry.load_source(), self.chemistry)
        return Medium(mechanism, self.pressure, self.chemistry, self.radiation)
