"""`tpdf converge`."""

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
    parse_settings,
    study_folder,
)


def converge(
    case: CaseArgument,
    seeds: Annotated[int, typer.Option(min=2, help="Runs of the case as it is, and of each change.")] = 4,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help="The folder for it all. By default CASE-convergence."
        ),
    ] = None,
    settings: Settings = None,
    processes: Processes = None,
    threads: ThreadsPerRun = 1,
    resume: GoOn = False,
    overwrite: Redo = False,
) -> None:
    """Say whether half the step, twice the cells or twice the particles changes the result beyond its noise.

    Repeat the command to go on after an interruption, or with more seeds.
    """
    from tpdf._studies.convergence import converge

    with saying_how_to_go_on():
        converge(
            case,
            seeds,
            output or study_folder(case, "convergence"),
            parse_settings(settings),
            processes=processes,
            threads=threads,
            overwrite=overwrite,
            report=typer.echo,
        )
