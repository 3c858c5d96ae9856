"""`tpdf extinction`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from tpdf._cli.options import CaseArgument, Overwrite, Settings, Threads, parse_settings


class Along(StrEnum):
    BOTH = "both"
    RESIDENCE_TIME = "residence-time"
    MIXING_TIME = "mixing-time"
    JET_VELOCITY = "jet-velocity"


def extinction(
    case: CaseArgument,
    along: Annotated[
        Along | None,
        typer.Option(
            help="A reactor: shorten both times together (the default), shorten the residence time, or "
            "lengthen the mixing time. A round jet: raise its velocity (the default), or both it and "
            "the pilot's."
        ),
    ] = None,
    tolerance: Annotated[
        float, typer.Option(min=1e-3, max=1.0, help="The relative width of the final bracket.")
    ] = 0.05,
    threshold: Annotated[
        float,
        typer.Option(
            min=1e-6, max=1.0, help="The share of the possible heat release at which a reactor burns."
        ),
    ] = 0.05,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A netCDF file for the table of trials.")
    ] = None,
    settings: Settings = None,
    threads: Threads = None,
    overwrite: Overwrite = False,
) -> None:
    """Find where a stirred reactor goes out, or a jet flame blows off."""
    import tpdf
    from tpdf._base.files import check_output, replacing

    if output:
        check_output(output, overwrite)
    trials = tpdf.extinction(
        case,
        parse_settings(settings),
        along=along and along.value,
        tolerance=tolerance,
        threshold=threshold,
        threads=threads,
        progress=True,
    )
    typer.echo(trials.attrs["summary"])
    if output:
        with replacing(output) as draft:
            trials.to_netcdf(draft)
