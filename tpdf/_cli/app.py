"""The `tpdf` command. Its modules import the solver only when they run, so that --help is quick."""

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated

import typer

import tpdf
from tpdf._cli import table
from tpdf._cli.calibrate import calibrate
from tpdf._cli.cases import cases, init
from tpdf._cli.check import check
from tpdf._cli.compare import compare
from tpdf._cli.converge import converge
from tpdf._cli.dns import dns
from tpdf._cli.ending import run_and_exit
from tpdf._cli.extinction import extinction
from tpdf._cli.plot import plot
from tpdf._cli.reproduce import reproduce
from tpdf._cli.run import run
from tpdf._cli.streams import spell_out_symbols
from tpdf._cli.sweep import sweep

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
for command in (
    run,
    cases,
    init,
    check,
    plot,
    compare,
    sweep,
    converge,
    calibrate,
    extinction,
    dns,
    reproduce,
):
    app.command()(command)
app.add_typer(table.app, name="table")
_USING_RANKS = ("run", "compare", "sweep", "converge", "calibrate", "reproduce")
"""Under mpiexec, any other command is left to the first rank."""


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"tpdf {tpdf.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """A transported-PDF solver for turbulent flames in zero and one dimensions. Try: tpdf run syngas-m"""


def main(argv: Sequence[str] | None = None) -> None:
    arguments, command = _repeating_set(sys.argv[1:] if argv is None else argv), typer.main.get_command(app)
    spell_out_symbols()
    if argv is None:  # the libraries' million objects live to the end, so the collector need not search them
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    # Files are only ever replaced whole, so HDF5's locks would only let another program keep tpdf out.
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: print(f"Warning: {message}", file=sys.stderr)
        uses_ranks = any(name in _USING_RANKS for name in arguments[:1])
        run_and_exit(lambda: command(arguments, prog_name="tpdf"), uses_ranks)


def _repeating_set(arguments: Sequence[str]) -> list[str]:
    """Let one --set, --vary or --fit take several key=value pairs."""
    expanded: list[str] = []
    for argument in arguments:
        option = expanded[-2] if len(expanded) > 1 else ""
        if option in ("--set", "--vary", "--fit") and "=" in argument and not argument.startswith("-"):
            expanded.append(option)
        expanded.append(argument)
    return expanded
