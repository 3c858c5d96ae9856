"""`tpdf sweep`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from tpdf._cli.ending import saying_how_to_go_on
from tpdf._cli.options import CaseArgument, GoOn, Processes, Redo, Settings, ThreadsPerRun, parse_settings
from tpdf._errors import InputError


def sweep(
    case: CaseArgument,
    vary: Annotated[
        list[str],
        typer.Option(metavar="KEY=A,B,C", help="A case key and its values. Repeat it for more keys."),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The folder for the runs and sweep.nc.")
    ],
    settings: Settings = None,
    processes: Processes = None,
    threads: ThreadsPerRun = 1,
    resume: GoOn = False,
    overwrite: Redo = False,
) -> None:
    """Run every combination of some keys' values, and gather the results into one file.

    Repeat the command to go on after an interruption or to add values. Under mpiexec, ranks share the runs.
    """
    from tpdf._studies.sweep import run_sweep

    with saying_how_to_go_on():
        run_sweep(
            case,
            _parse_varied(vary),
            output,
            parse_settings(settings),
            processes=processes,
            threads=threads,
            overwrite=overwrite,
            report=typer.echo,
        )


def _parse_varied(options: list[str]) -> dict[str, list[Any]]:
    from tpdf._input.yaml_file import parse_value

    varied: dict[str, list[Any]] = {}
    for option in options:
        key, _, text = (part.strip() for part in option.partition("="))
        if not key or not text:
            raise InputError(f"--vary {option}: give a key and its values, as in --vary seed=1,2,3.")
        if key in varied:
            raise InputError(f"--vary {key}: the key is given twice. List all its values in one --vary.")
        varied[key] = parse_value(f"[{text}]")
    return varied
