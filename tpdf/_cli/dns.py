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
    from tpdf._dns.run import Simulation
    from tpdf._kinds import Case
    from tpdf._running.checkpoint import checkpoint_path
    from tpdf._running.earlier import case_meant

    output = output or Path(f"{Path(case).stem}-dns.nc")
    with using_threads(threads), claiming(output), saying_how_to_go_on():
        keys = parse_settings(settings)
        meant = case_meant(case, keys, checkpoint_path(output) if resume else None)
        simulation = Simulation(Case.load(meant, keys), output, resume, overwrite)
        print(simulation.source, flush=True)
        table = simulation.run(progress=True)
    print(f"{table.summary}\nWrote {written(output)}, {written(simulation.figure)}")
