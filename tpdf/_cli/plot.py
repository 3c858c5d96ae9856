"""`tpdf plot`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from tpdf._base.files import check_output


class Format(StrEnum):
    png = "png"
    pdf = "pdf"
    svg = "svg"


def plot(
    results: Annotated[
        list[Path], typer.Argument(metavar="RESULT.nc...", help="Results, to be overlaid; or one sweep.")
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A folder. By default that of the first result.")
    ] = None,
    file_format: Annotated[Format, typer.Option("--format")] = Format.png,
    figure: Annotated[
        str | None, typer.Option(metavar="NAME", help="Draw this one alone. Of a sweep, any single number.")
    ] = None,
) -> None:
    """Draw the standard figures."""
    from tpdf._figures.style import save_figure
    from tpdf._plot import available_figures, chosen, loaded

    figures = available_figures(list(map(loaded, results)))
    stem = results[0].stem if len(results) == 1 else "comparison"
    for name in (
        [figure] if figure else [name for name in figures.usual if name != "overview"] or ["overview"]
    ):
        draw = chosen(figures, name)
        path = (output or results[0].parent) / f"{stem}-{name}.{file_format}"
        check_output(path, overwrite=True)
        save_figure(draw(), path)
        print(f"Wrote {path}")
