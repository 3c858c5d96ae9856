"""`tpdf dns`."""

from pathlib import Path
from typing import Annotated

import typer

from tpdf._cli.ending import saying_how_to_go_on
from tpdf._cli.options import CaseArgument, Overwrite, Settings, Threads, parse_settings


def dns(
    case: CaseArgument,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The table. By default CASE-dns.nc.")
    ] = None,
    settings: Settings = None,
    threads: Threads = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on from the checkpoint.")] = False,
    overwrite: Overwrite = False,
) -> None:
    """Simulate a jet, a box or a Bunsen flame. It writes a table, a checkpoint and a figure."""
    from tpdf._base.files import claiming, written
    from tpdf._base.threads import using_threads
    from tpdf._dns.run import Dns
    from tpdf._loading.earlier import load_case
    from tpdf._running.checkpoint_file import checkpoint_path

    output = output or Path(f"{Path(case).stem}-dns.nc")
    with using_threads(threads), claiming(output), saying_how_to_go_on():
        loaded = load_case(case, parse_settings(settings), checkpoint_path(output) if resume else None)
        simulation = Dns(loaded, output, resume, overwrite)
        print(simulation.source, flush=True)
        table = simulation.run(progress=True)
    print(f"{table.summary}\nWrote {written(output)}, {written(simulation.figure)}")
