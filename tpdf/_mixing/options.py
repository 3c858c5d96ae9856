"""The `mixing` section of a case, and the model that it names."""

from importlib import import_module
from typing import Annotated, Any

from pydantic import ConfigDict, Field, ValidationInfo, field_serializer, field_validator

from tpdf._errors import InputError, suggest
from tpdf._input.plugins import is_code_reference, load_code, resolve_reference
from tpdf._input.schema import Section
from tpdf._input.units import Number
from tpdf._input.validation import validate
from tpdf._mixing.model import MixingModel, MixingSetting

MODELS = {
    "iem": "iem.IEM",
    "mc": "curl.ModifiedCurl",
    "emst": "emst.EMST",
    "mapping": "mapping.MappingClosure",
    "kerm": "kerm.KerM",
    "mmc": "mmc.MMC",
    "spmm": "spmm.SPMM",
    "iem-dd": "iem_dd.IEMDD",
    "emst-dd": "emst_dd.EMSTDD",
    "emst-bursts": "emst_bursts.EMSTBursts",
}


class MixingOptions(Section):
    """Keys other than these two are the model's own."""

    model_config = ConfigDict(extra="allow")

    model: Any = "iem"
    """iem, mc, emst, mapping, kerm, mmc, spmm, iem-dd, emst-dd, emst-bursts, or your own as file.py:Name."""
    c_phi: Annotated[Number, Field(ge=0)] | None = None
    """When set, Ω = C_φ ε/k replaces the flow's mixing frequency.

    It needs a k and an ε. Cases with no other Ω have a default: 2 in the plane jet's closure and the Bunsen
    flame, and in a round jet [that of its mixing model](round-jet.md#mixing-models).
    """

    @field_validator("model")
    @classmethod
    def _check_model(cls, model: Any, info: ValidationInfo) -> Any:
        if isinstance(model, MixingModel) or _is_model_class(model):
            return model
        if not isinstance(model, str):
            raise ValueError(
                f"{model!r} is not a mixing model. Give a name, or a subclass of tpdf.MixingModel"
            )
        return resolve_reference(model, info) if is_code_reference(model) else _known_name(model)

    @field_serializer("model")
    def _name_model(self, model: Any) -> str:
        return model if isinstance(model, str) else getattr(model, "__name__", type(model).__name__)


def make_model(model: Any, options: dict[str, Any], setting: MixingSetting) -> MixingModel:
    """The model that a name, a class or an instance stands for, ready for a case.

    Options of the other bundled models are let through, so that one case file serves for a comparison.
    So is any key that is null.
    """
    if isinstance(model, MixingModel):
        chosen, options = type(model), model.model_dump(exclude_unset=True) | options
    else:
        chosen = model_class(model)
    if chosen._mix is MixingModel._mix and chosen.mix_cell is MixingModel.mix_cell:
        raise InputError(f"mixing.model: {chosen.__name__} does not mix. Define mix_cell(self, cell) in it.")

    own = {name.lower() for name in chosen.model_fields}
    foreign = {key for key in options if str(key).lower() not in own}
    if unknown := [key for key in foreign if options[key] is not None]:
        known = {name for other in MODELS for name in model_class(other).model_fields}
        for key in unknown:
            if str(key).lower() not in known:
                choices = [*MixingOptions.model_fields, *chosen.model_fields]
                raise InputError(f"mixing.{key}: there is no such key. {suggest(str(key), choices)}")
    given = {key: value for key, value in options.items() if key not in foreign}
    return validate(chosen, given, None, within=("mixing",))._prepared(setting)


def _is_model_class(model: Any) -> bool:
    return isinstance(model, type) and issubclass(model, MixingModel)


def _known_name(model: str) -> str:
    name = model.strip().lower().replace("_", "-")
    if name not in MODELS:
        raise InputError(f"there is no mixing model '{model}'. {suggest(model, MODELS)}")
    return name


def model_class(model: Any) -> type[MixingModel]:
    if isinstance(model, str) and not is_code_reference(model):
        module, name = MODELS[_known_name(model)].split(".")
        return getattr(import_module(f"tpdf._mixing.{module}"), name)
    found = load_code(model, "mixing.model") if isinstance(model, str) else model
    if not _is_model_class(found):
        raise InputError(f"mixing.model: {model} is not a mixing model. Derive it from tpdf.MixingModel.")
    return found
