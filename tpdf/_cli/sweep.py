"""`tpdf sweep`."""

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
    parse_lists,
    parse_settings,
)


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
            parse_lists(vary, "--vary", "seed=1,2,3"),
            output,
            parse_settings(settings),
            processes=processes,
            threads=threads,
            overwrite=overwrite,
            report=typer.echo,
        )
