"""One case with several mixing models: a sweep over models and seeds, its table and its figure."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import xarray as xr

from tpdf._base.files import replacing, written
from tpdf._errors import InputError, Unsuited
from tpdf._figures.style import save_figure
from tpdf._input.validation import plain_key
from tpdf._kinds import Case
from tpdf._loading.case import Source
from tpdf._mixing.model import MixingModel
from tpdf._mixing.options import MODELS, model_class
from tpdf._plot import plot
from tpdf._results.summary import method
from tpdf._studies.plan import Run, label_of, one_set_up, plan_sweep
from tpdf._studies.scores import Scores
from tpdf._studies.sweep import Incomplete, carry_out
from tpdf._studies.workers import workers

ALL = "all"
_KEY = "mixing.model"


def compare(
    case: Source,
    models: Sequence[Any],
    seeds: int,
    folder: Path,
    overrides: Mapping[str, Any] | None = None,
    *,
    processes: int | None = None,
    threads: int = 1,
    overwrite: bool = False,
    report: Callable[[str], object] = lambda line: None,
) -> xr.Dataset | None:
    """Do the runs that `folder` lacks, and write comparison.csv, comparison.png and sweep.nc there.

    It returns the sweep with its scores, under MPI on the first rank alone. If a run fails, the RunError
    comes after all is written.
    """
    overrides = dict(overrides or {})
    with workers(processes, threads) as executor:
        if executor is None:
            return None
        folder = folder.expanduser()
        case = one_set_up(case, [overrides], None if overwrite else folder)
        loaded = _checked(case, overrides)
        axes: dict[str, list[Any]] = {"seed": list(range(loaded.seed, loaded.seed + seeds))}
        overrides = {key: value for key, value in overrides.items() if plain_key(key) != "seed"}
        named = _named(models, loaded)
        by_model: dict[str, list[Run]] = {}
        others = [*(model for model, _ in named.values()), loaded.mixing.model]
        for label, (model, asked_for) in named.items():
            settings = overrides | _without_others_keys(model, others, loaded)
            try:
                _, by_model[label] = plan_sweep(case, {_KEY: [model]} | axes, folder, settings, overwrite)
            except Unsuited as error:
                if asked_for:
                    raise
                report(f"{label} is left out. {str(error.__cause__).removeprefix(f'{_KEY}: ')}")
        runs = [run for own in by_model.values() for run in own]
        study, results, failures = carry_out(
            executor, {_KEY: list(by_model)} | axes, runs, folder, threads, report
        )

    finished: dict[str, list[xr.Dataset]] = {}
    for (label, _), result in zip(product(by_model, range(seeds)), results, strict=True):
        if result is not None:
            finished.setdefault(label, []).append(result)
    if finished:
        scores = _present(finished, folder, report)
        table = scores.dataset(_KEY, list(finished)).reindex({_KEY: list(by_model)})
        study = study.assign(table.data_vars).assign_attrs(summary=scores.text())
    if failures:
        raise Incomplete(study, failures, len(runs))
    return study


def _checked(case: Source, overrides: Mapping[str, Any]) -> Case:
    if plain_key(_KEY) in map(plain_key, overrides):
        raise InputError(f"--set {_KEY}: name the models with --models, as in --models iem,emst.")
    loaded = Case.load(case, overrides)
    if getattr(loaded, "method", "particles") != "particles":
        raise InputError(f"{case}: its method has no mixing model to compare. Add --set method=particles.")
    return loaded


def _named(models: Sequence[Any], case: Case) -> dict[str, tuple[Any, bool]]:
    """By its label, each model once, as a case spells it, and whether it was asked for by name."""
    named: dict[str, tuple[Any, bool]] = {}
    for model in models:
        if isinstance(model, str) and model.lower() == ALL:
            every = {label_of(each): (each, False) for each in (*MODELS, case.mixing.model)}
            named |= {label: entry for label, entry in every.items() if label not in named}
        else:
            model = Case.load(case, {_KEY: model}).mixing.model
            if named.get(label := label_of(model), (model,))[0] != model:
                raise InputError(f"models: two are called {label}. Rename one of the classes.")
            named[label] = model, True
    if not named:
        raise InputError("--models: there are none. Give some, as in --models iem,emst.")
    return named


def _without_others_keys(model: Any, others: Sequence[Any], case: Case) -> dict[str, None]:
    """So that a user's keys do not trouble the other models, and a change to one model redoes it alone."""

    def keys(model: Any) -> set[str]:
        own = type(model) if isinstance(model, MixingModel) else model_class(model)
        return {key.lower() for key in own.model_fields}

    foreign = set().union(*map(keys, others)) - keys(model)
    return {f"mixing.{key}": None for key in case.mixing.model_extra or {} if key.lower() in foreign}


def _present(results: dict[str, list[xr.Dataset]], folder: Path, report: Callable[[str], object]) -> Scores:
    names = [method(own[0]) for own in results.values()]
    # Two files may hold classes of one name.
    names = [name if names.count(name) == 1 else model for name, model in zip(names, results, strict=True)]
    scores = Scores.of(dict(zip(names, results.values(), strict=True)))
    table, figure = folder / "comparison.csv", folder / "comparison.png"
    report(f"\n{scores.text()}\n")
    with replacing(table) as draft:
        draft.write_text(scores.csv(), encoding="utf-8")
    save_figure(plot(own[0] for own in results.values()), figure)
    report(f"Wrote {written(table)} and {written(figure)}")
    return scores
