"""`tpdf compare`."""

from pathlib import Path
from typing import Annotated

import typer

from tpdf._cli.ending import saying_how_to_go_on
from tpdf._cli.options import (
    CaseArgument,
    GoOn,
    Processes,
    Redo,
    Settings,
    ThreadsPerRun,
    comma_separated,
    parse_settings,
    study_folder,
)


def compare(
    case: CaseArgument,
    models: Annotated[
        list[str] | None,
        typer.Option(
            "--models",
            "-m",
            metavar="A,B,C",
            help="Names, or your own as file.py:Class. By default 'all': those that apply to the case.",
        ),
    ] = None,
    seeds: Annotated[int, typer.Option(min=1, help="Runs of each model, for the sampling errors.")] = 3,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help="The folder for it all. By default CASE-comparison."
        ),
    ] = None,
    settings: Settings = None,
    processes: Processes = None,
    threads: ThreadsPerRun = 1,
    resume: GoOn = False,
    overwrite: Redo = False,
) -> None:
    """Run a case with several mixing models, and give one table of their errors and cost, and one figure.

    Repeat the command to go on after an interruption, or to add models or seeds.
    """
    from tpdf._studies.compare import ALL, compare

    with saying_how_to_go_on():
        compare(
            case,
            comma_separated(models or [ALL]),
            seeds,
            output or study_folder(case, "comparison"),
            parse_settings(settings),
            processes=processes,
            threads=threads,
            overwrite=overwrite,
            report=typer.echo,
        )
