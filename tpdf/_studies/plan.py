"""The runs of a sweep: each one checked, named, and compared with what its folder already holds."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import tpdf
from tpdf._base.ranks import Ranks
from tpdf._errors import InputError, Unsuited
from tpdf._input.validation import plain_key
from tpdf._loading.case import Source, read_case
from tpdf._loading.earlier import set_up_meant
from tpdf._mixing.model import MixingModel
from tpdf._results.result import read_result
from tpdf._running.checkpoint import read_checkpoint
from tpdf._running.checkpoint_file import checkpoint_path
from tpdf._running.run import set_up
from tpdf._solver.report import Report
from tpdf._solver.resolved import is_text_of

_LONGEST_NAME = 160


@dataclass(frozen=True)
class Run:
    """Plain data, so that it can be sent to another process."""

    label: str
    case: Source
    overrides: dict[str, Any]
    output: Path
    finished: bool
    resume: bool
    seconds: float = 0.0

    def __call__(self) -> None:
        tpdf.run(read_case(self.case, self.overrides), output=self.output, resume=self.resume, overwrite=True)


def plan_sweep(
    case: Source,
    varied: Mapping[str, Sequence[Any]],
    folder: Path,
    overrides: Mapping[str, Any],
    overwrite: bool,
) -> tuple[dict[str, list[Any]], list[Run]]:
    """The coordinates of each varied key, and the runs in the order of their product. Nothing is written."""
    _check_keys(varied, overrides)
    base = dict(overrides) | {key: values[0] for key, values in varied.items()}
    requests = [
        dict(overrides) | dict(zip(varied, values, strict=True)) for values in product(*varied.values())
    ]
    case = one_set_up(case, requests, None if overwrite else folder)
    axes = {
        "seed" if plain_key(key) == "seed" else key: _axis(case, base, key, varied[key]) for key in varied
    }
    names = [
        ",".join(f"{key}={label}" for key, label in zip(axes, labels, strict=True))
        for labels in product(*axes.values())
    ]
    return axes, plan_runs(case, dict(zip(names, requests, strict=True)), folder, overwrite)


def plan_runs(
    case: Source, requests: Mapping[str, dict[str, Any]], folder: Path, overwrite: bool
) -> list[Run]:
    """A checked run for each set of overrides, in a file that is called after its name."""
    runs = []
    reports: dict[str, Report] = {}
    for name, settings in requests.items():
        try:
            loaded = read_case(case, settings)
            # Setting a case up can take seconds, and its seed has no part in that.
            family = repr({key: value for key, value in settings.items() if plain_key(key) != "seed"})
            if family not in reports:
                reports[family], _ = set_up(loaded, Ranks(), memory_share=1.0)
        except InputError as error:
            raise (Unsuited if isinstance(error, Unsuited) else InputError)(
                f"With {name}: {error}"
            ) from error
        report, output = copy(reports[family]), folder / _file_name(name + _code_mark(loaded.mixing.model))
        report.domain = copy(report.domain)
        report.domain.case = loaded
        runs.append(Run(name, case, settings, output, *_progress(output, report, overwrite)))
    return runs


def label_of(value: Any) -> str:
    """A key's value as text. A user's mixing model goes by the name of its class, and its options."""
    if isinstance(value, MixingModel):
        return repr(value)
    return value.__name__ if isinstance(value, type) else str(value)


def value_in(case: Source, overrides: Mapping[str, Any], key: str) -> Any:
    """That of a dotted key, as the case reads it: 2 ms is 0.002."""
    value: Any = read_case(case, overrides)
    for part in key.split("."):
        items = enumerate(value) if isinstance(value, list | tuple) else dict(value).items() if value else ()
        value = {plain_key(name): item for name, item in items}.get(plain_key(part))
    return value


def one_set_up(case: Source, requests: Sequence[Mapping[str, Any]], begun_in: Path | None) -> Source:
    """The case for all of a study's runs, so that it never holds two flames. A folder keeps its own."""
    checkpoints = begun_in.glob(checkpoint_path("*.nc").name) if begun_in else iter(())
    but_for_seeds = {repr({**keys, "seed": None}): keys for keys in requests}
    return set_up_meant(case, list(but_for_seeds.values()), next(checkpoints, None))


def _check_keys(varied: Mapping[str, Sequence[Any]], overrides: Mapping[str, Any]) -> None:
    keys = [plain_key(key) for key in varied]
    for key, values in zip(keys, varied.values(), strict=True):
        if keys.count(key) > 1:
            raise InputError(f"--vary {key}: the key is given twice. List all its values in one --vary.")
        if key in map(plain_key, overrides):
            raise InputError(f"{key} is given to both --vary and --set. Remove one of them.")
        if not values:
            raise InputError(f"--vary {key}: there are no values. Give some, as in --vary seed=1,2,3.")


def _axis(case: Source, base: dict[str, Any], key: str, values: Sequence[Any]) -> list[Any]:
    """Quantities as the case reads them, so that 2 ms is 0.002. Anything else as text."""
    labels = [value_in(case, base | {key: value}, key) for value in values]
    if not all(type(label) in (int, float) for label in labels):
        labels = list(map(label_of, values))
    for label in labels:
        if labels.count(label) > 1:
            raise InputError(f"--vary {key}: the value {label} is given twice. Remove one.")
    return labels


def _code_mark(model: Any) -> str:
    """For a model that has no file to checksum, so that editing it in a notebook never brings old results."""
    if isinstance(model, str):
        return ""
    classes = (model if isinstance(model, type) else type(model)).__mro__
    own = [each for each in classes if issubclass(each, MixingModel) and each is not MixingModel]
    code = [it.__code__ for each in own for it in vars(each).values() if isinstance(it, FunctionType)]
    options = (
        label_of(model),
        {name: field.default for name, field in own[0].model_fields.items()} if own else {},
    )
    return f",{hashlib.sha256(repr([options, *map(_essence, code)]).encode()).hexdigest()[:8]}"


def _essence(code: CodeType) -> list[Any]:
    """What a function does, apart from where it was written."""
    constants = [_essence(each) if isinstance(each, CodeType) else each for each in code.co_consts]
    return [code.co_code, code.co_names, constants]


def _file_name(name: str) -> str:
    """The name itself where every file system allows it. Otherwise a checksum keeps names apart."""
    safe = re.sub(r"[^\w=,.+-]+", "_", name, flags=re.ASCII)[:_LONGEST_NAME]
    return f"{name}.nc" if safe == name else f"{safe}-{hashlib.sha256(name.encode()).hexdigest()[:8]}.nc"


def _progress(output: Path, report: Report, overwrite: bool) -> tuple[bool, bool]:
    """Whether the run is finished, and whether it has a checkpoint to go on from."""
    checkpoint, domain = checkpoint_path(output), report.domain
    try:
        if resume := checkpoint.exists():
            read_checkpoint(checkpoint, report)
        if not output.exists():
            return False, resume
        attrs = read_result(output).attrs
        same = is_text_of(attrs["case"], domain)
        if not (same or resume):
            raise InputError(
                f"{output} belongs to another case. Choose another folder with -o, or --overwrite."
            )
    except InputError:
        if overwrite:
            return False, False
        raise
    return same and bool(attrs["complete"]), resume
