"""Every key of every kind changes the result, or the run says why not. And null unsets it."""

from typing import Literal, get_args, get_origin

import numpy as np
import pytest
from pydantic import BaseModel

import tpdf
from tpdf._base.ranks import Ranks
from tpdf._kinds import KINDS
from tpdf._kinds.jet import start
from tpdf._kinds.round_jet import holder
from tpdf._running.notices import notices
from tpdf._running.run import set_up

pytestmark = pytest.mark.filterwarnings("ignore")

AIR = {"T": 300, "X": {"O2": 1, "N2": 4}}
PREMIXED = {"CH4": 0.055, "O2": 0.22, "N2": 0.725}
CELLS = {"particles": 8, "mesh.cells": 8, "output.bins": 3}
JET = CELLS | {"time": {"step": 1e-6, "end": 3e-6}}
BOX = {"particles": 20, "output": {"bins": 3, "interval": 3e-6}, "time": {"step": 1e-6, "end": 3e-6}}
SET_UPS = {
    "jet on a table": ("syngas-m-modelled", JET),
    "jet with the closure": ("syngas-m-modelled", JET | {"flow.table": None, "mesh.width": 1e-3}),
    "round jet": (  # with a cold, premixed pilot, so that the flame holder has something to light
        "sandia-d",
        CELLS | {"length": 4e-4, "pilot.T": 400, "pilot.Y": PREMIXED, "flame_holder": 4e-4},
    ),
    "reactor": ("pasr-hydrogen", BOX | {"reactor.settling": 0, "time": {"step": 1e-4, "end": 3e-4}}),
    "box": ("cmc-hydrogen-modelled", BOX | {"method": "particles", "box.start.pdf.burnt": True}),
    "cmc": ("cmc-hydrogen-modelled", BOX | {"method": "cmc", "cmc.points": 9, "box.start.pdf.burnt": True}),
    "passive box": ("inert-decay", {"particles": 20, "time": {"step": 0.1, "end": 0.3}}),
    "mean gradient": ("mean-gradient", CELLS | {"time": {"step": 0.01, "end": 0.03}}),
    "bunsen": ("bunsen-modelled", CELLS | {"time": {"step": 1e-6, "end": 3e-6}}),
}
NOT_OF_THE_FLAME = ("format_version", "kind", "description", "checkpoint.interval")
EXAMPLES = {
    # For the keys whose other value cannot be made up from the present one. A file that is absent is refused.
    **dict.fromkeys(("mechanism", "phase", "thermo", "transport", "table", "file", "profiles"), "absent"),
    **dict.fromkeys(("length_scale", "shear_thickness", "layer_thickness", "fuel_height"), 2e-4),
    **dict.fromkeys(("fuel", "oxidiser"), AIR),
    **dict.fromkeys(("X", "Y"), {"O2": 1, "N2": 2}),
    "reference": "absent",
    "source": "absent.py:rates",
    "c_phi": 3.0,
    "tolerance": 0.0,
    "snapshots": [2e-6],
    "snapshot_interval": 1.0,
    "pdf_species": ["O2"],
    "width": 0.01,
    "step": 3e-6,
    "end": 1e-6,
    "streams": [AIR],
    "rings": [AIR | {"diameter": 0.03, "velocity": 2}],
    "flame_kernel": {"unburnt": AIR},
    "mixing_frequency": 5.0,
}
# A laminar flame takes seconds, so the keys that change it are left to the Bunsen flame's own tests.
SLOW = ("bunsen.unburnt", "pressure")


def leaves(value, key=""):
    """Each dotted key, its value and its type."""
    for name, field in type(value).model_fields.items():
        item, dotted = getattr(value, name), f"{key}{name}"
        inner = dict(enumerate(item)) if isinstance(item, tuple) else item if isinstance(item, dict) else {}
        if isinstance(item, BaseModel):
            yield from leaves(item, f"{dotted}.")
        elif inner and isinstance(first := next(iter(inner.values())), BaseModel):
            yield from leaves(first, f"{dotted}.{next(iter(inner))}.")
        else:
            yield dotted, item, field


def other_values(key, value, field):
    if get_origin(field.annotation) is Literal:
        return [choice for choice in get_args(field.annotation) if choice != value][:1]
    if key == "mixing.model":
        return ["mc" if value == "iem" else "iem"]
    if key == "flame_holder":  # it lights the pilot in the first step, at any length but this
        return [0.0]
    if key == "output.interval":
        return [1e3, 1e-9]
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1]
    if isinstance(value, float):
        return [factor * (value or 1.0) for factor in (0.9, 0.01)] + [value + 0.5]
    if isinstance(value, tuple) and value and isinstance(value[0], float):
        return [[0.9 * each for each in value]]
    return [EXAMPLES[key.rpartition(".")[2]]]


def is_named(key, text):
    """By itself, or by the group that holds it."""
    parts = key.split(".")
    return any(".".join(parts[:count]) in text for count in range(min(2, len(parts)), len(parts) + 1))


def acts_or_is_named(name, keys, key, value, before):
    try:
        case = tpdf.Case.load(name, keys | {key: value})
        result = tpdf.run(case, threads=1)
    except tpdf.InputError as error:
        return any(part in str(error) for part in key.split("."))
    return not result.equals(before) or is_named(key, result.warnings + result.summary)


@pytest.fixture
def remembering_flamelets(monkeypatch):
    """Most of a tiny jet's time goes into its flamelet, which few keys change."""
    solve, found = start.burning_flamelet, {}

    def remembered(mechanism, *arguments):
        key = repr([np.asarray(argument).tolist() for argument in arguments])
        return found.get(key) or found.setdefault(key, solve(mechanism, *arguments))

    for module in start, holder:
        monkeypatch.setattr(module, "burning_flamelet", remembered)


@pytest.mark.parametrize("set_up_name", SET_UPS)
def test_every_key_acts_or_says_why_not(set_up_name, remembering_flamelets):
    name, keys = SET_UPS[set_up_name]
    case = tpdf.Case.load(name, keys)
    before = tpdf.run(case, threads=1)
    skipped = (*NOT_OF_THE_FLAME, "dns", *SLOW * (case.kind == "bunsen"))
    silent = [
        key
        for key, value, field in leaves(case)
        if not key.startswith(skipped)
        and not any(
            acts_or_is_named(name, keys, key, other, before) for other in other_values(key, value, field)
        )
    ]
    assert not silent


def test_those_set_ups_cover_every_kind():
    assert {tpdf.Case.load(name).kind for name, _ in SET_UPS.values()} == set(KINDS)


def test_an_idle_key_warns_if_it_is_set_for_this_run_and_is_only_listed_if_a_file_holds_it(tmp_path):
    said = notices(*set_up(tpdf.Case.load("syngas-l", {"dns.resolution": 9}), Ranks(), 1.0))
    assert said == ["dns.resolution has no effect: only `tpdf dns` uses it."]
    (tmp_path / "own.yaml").write_bytes(tpdf.Case.load("syngas-l")._path.read_bytes())
    result = tpdf.run(tmp_path / "own.yaml", JET)
    assert "jet.fuel_height has no effect" in result.summary and "no effect" not in result.warnings


@pytest.mark.parametrize("name", dict.fromkeys(name for name, _ in SET_UPS.values()))
def test_null_gives_any_optional_key_its_default(name):
    case = tpdf.Case.load(name)
    for key, _, field in leaves(case):
        if not field.is_required() and field.default is not None and key != "kind":
            try:
                unset = {dotted: value for dotted, value, _ in leaves(tpdf.Case.load(case, {key: None}))}
                assert unset.get(key, field.default) == field.default
            except tpdf.InputError as error:  # what is left may be too little, but null itself is no fault
                assert "None" not in str(error), key


def test_null_removes_a_group_or_an_entry():
    case = tpdf.Case.load(
        "pasr-hydrogen", {"mixing": None, "reactor.streams.fuel.X.N2": None, "output": None}
    )
    assert case.reactor.streams["fuel"].X == {"H2": 0.5}
    assert list(tpdf.Case.load(case, {"reactor.streams.fuel": None}).reactor.streams) == ["oxidiser"]
