"""`tpdf calibrate`."""

import warnings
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
    parse_lists,
    parse_settings,
    study_folder,
)


def calibrate(
    case: CaseArgument,
    fit: Annotated[
        list[str], typer.Option(metavar="KEY=LOW,HIGH", help="A case key and its range. Give up to three.")
    ],
    errors: Annotated[
        list[str] | None,
        typer.Option(
            metavar="A,B", help="Those that count, as Z_rms,T_mean. By default all but conditional ones."
        ),
    ] = None,
    runs: Annotated[int | None, typer.Option(min=1, help="By default 24 for each key.")] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help="The folder for it all. By default CASE-calibration."
        ),
    ] = None,
    settings: Settings = None,
    processes: Processes = None,
    threads: ThreadsPerRun = 1,
    resume: GoOn = False,
    overwrite: Redo = False,
) -> None:
    """Fit keys to the case's reference, and give their best values with their uncertainty.

    Repeat the command to go on after an interruption, or with more runs.
    """
    from tpdf._studies.calibration import calibrate

    with saying_how_to_go_on():
        found = calibrate(
            case,
            parse_lists(fit, "--fit", "mixing.c_phi=1,4"),
            output or study_folder(case, "calibration"),
            parse_settings(settings),
            errors=comma_separated(errors or []),
            runs=runs,
            processes=processes,
            threads=threads,
            overwrite=overwrite,
            report=typer.echo,
        )
    for doubt in found.attrs["warnings"].splitlines() if found is not None else ():
        warnings.warn(doubt, stacklevel=1)
