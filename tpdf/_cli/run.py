"""`tpdf run`."""

import os
from pathlib import Path
from typing import Annotated

import typer

import tpdf
from tpdf._base.files import beside, written
from tpdf._base.launch import launched_world
from tpdf._cli.ending import saying_how_to_go_on
from tpdf._cli.options import CaseArgument, Overwrite, Settings, Threads, parse_settings
from tpdf._errors import InputError


def run(
    case: CaseArgument,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The netCDF result. By default the case's name.")
    ] = None,
    settings: Settings = None,
    threads: Threads = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on from the checkpoint.")] = False,
    overwrite: Overwrite = False,
    save_table: Annotated[
        Path | None, typer.Option(help="Also write the fields of a jet's k-ε closure, as a table.")
    ] = None,
) -> None:
    """Run a case. It writes a result, a checkpoint and a figure."""
    world = launched_world()
    speaks = world is None or world.rank == 0
    output = output or Path(f"{Path(case).stem}.nc")
    figure = beside(output, ".png")
    if os.path.isdir(figure):
        raise InputError(f"{figure} is a folder, where the figure would go. Choose another name with -o.")
    with saying_how_to_go_on(speaks):
        result = tpdf.run(
            case,
            parse_settings(settings),
            output=output,
            resume=resume,
            overwrite=overwrite,
            save_table=save_table,
            threads=threads,
            progress=True,
            comm=world,
        )
    if speaks:
        from tpdf._figures.style import save_figure
        from tpdf._results.summary import summarise

        print(summarise(result))
        save_figure(tpdf.plot(result), figure)
        print(f"Wrote {', '.join(str(written(path)) for path in (output, figure, save_table) if path)}")
