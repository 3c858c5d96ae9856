"""The arguments that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

from tpdf._errors import InputError

CaseArgument = Annotated[str, typer.Argument(metavar="CASE", help="A bundled case, or a YAML file.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key of the case, as in mixing.model=emst."),
]
Threads = Annotated[int | None, typer.Option(min=1, help="By default one per core, or one per MPI rank.")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace existing files.")]
Processes = Annotated[
    int | None, typer.Option(min=1, help="Runs at a time. By default as many as fill the cores.")
]
ThreadsPerRun = Annotated[int, typer.Option(min=1, help="Threads for each run.")]
Redo = Annotated[
    bool, typer.Option("--overwrite", help="Redo the runs in the folder that are of another case.")
]
GoOn = Annotated[
    bool, typer.Option("--resume", help="Go on after an interruption, as the same command does without it.")
]


def parse_settings(settings: list[str] | None) -> dict[str, Any]:
    """The overrides that ``--set key=value`` stands for."""
    from tpdf._input.yaml_file import parse_value

    overrides = {}
    for setting in settings or []:
        key, equals, value = setting.partition("=")
        if not equals or not key.strip():
            raise InputError(f"--set {setting}: write it as key=value, such as mixing.model=emst.")
        overrides[key.strip()] = parse_value(value)
    return overrides


def parse_lists(options: list[str], flag: str, example: str) -> dict[str, list[Any]]:
    """By key, the values that options such as ``--vary key=a,b,c`` give."""
    from tpdf._input.yaml_file import parse_value

    lists: dict[str, list[Any]] = {}
    for option in options:
        key, _, text = (part.strip() for part in option.partition("="))
        if not key or not text:
            raise InputError(f"{flag} {option}: give a key and its values, as in {flag} {example}.")
        if key in lists:
            raise InputError(f"{flag} {key}: the key is given twice. List all its values in one {flag}.")
        lists[key] = parse_value(f"[{text}]")
    return lists


def comma_separated(options: list[str]) -> list[str]:
    return [name.strip() for option in options for name in option.split(",") if name.strip()]


def study_folder(case: str, study: str) -> Path:
    """The default, which is called after the case."""
    from tpdf._input.bundled import find_case

    return Path(f"{find_case(case).stem}-{study}")
