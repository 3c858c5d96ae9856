"""`tpdf reproduce`."""

import shlex
from enum import StrEnum
from pathlib import Path
from typing import Annotated, cast

import typer

from tpdf._cli.ending import saying_how_to_go_on
from tpdf._cli.options import GoOn, Threads
from tpdf._reproduce.paper import Size
from tpdf._reproduce.papers import PAPERS, load_paper


class _Size(StrEnum):
    QUICK = "quick"
    STANDARD = "standard"
    PAPER = "paper"


def reproduce(
    paper: Annotated[str, typer.Argument(metavar="PAPER", help=f"One of {', '.join(PAPERS)}.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="By default the paper's name.")
    ] = None,
    size: Annotated[
        _Size, typer.Option(case_sensitive=False, help="A smoke run, enough to read, or as in the paper.")
    ] = _Size.STANDARD,
    tables: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Your own tables, named by case, as in syngas-m.nc.")
    ] = None,
    figures: Annotated[
        list[str] | None,
        typer.Option("--figure", metavar="N,M", help="Make only these figures and their runs, and no page."),
    ] = None,
    estimate: Annotated[bool, typer.Option("--estimate", help="State the cost, and stop.")] = False,
    threads: Threads = None,
    resume: GoOn = False,
) -> None:
    """Make a paper's figures, and a page that says which of its findings hold.

    Repeat the command to go on after an interruption: finished runs are not done again.
    """
    name, chosen = paper.lower(), cast(Size, size.value)
    declared = load_paper(name, chosen, tables)

    from tpdf._reproduce import reproduction

    words = ["tpdf", "reproduce", name, "--size", chosen, *(["--tables", str(tables)] if tables else [])]
    with saying_how_to_go_on():
        reproduction.reproduce(
            declared,
            chosen,
            (output or Path(name)).expanduser(),
            command=shlex.join(words),
            numbers=[number.strip() for option in figures or [] for number in option.split(",")],
            threads=threads,
            estimate_only=estimate,
            report=typer.echo,
        )
