"""`tpdf check`."""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from tpdf._cli.options import CaseArgument, Settings, parse_settings


def check(
    case: CaseArgument,
    settings: Settings = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="The figure of what was read. By default CASE-inputs.png."),
    ] = None,
) -> None:
    """Set a case up without running it. Say and draw what was read from its measurements and its inlet."""
    from tpdf._base.files import check_output, written
    from tpdf._base.ranks import Ranks
    from tpdf._figures.style import save_figure
    from tpdf._kinds import Case
    from tpdf._plot import draw_inputs
    from tpdf._running.notices import notices
    from tpdf._running.run import naming_file, set_up

    loaded = Case.load(case, parse_settings(settings))
    with naming_file(loaded):
        report, schedule = set_up(loaded, Ranks(), memory_share=1.0)
    for notice in notices(report, schedule):
        warnings.warn(notice, stacklevel=1)
    print(f"{loaded._name} can run, in {schedule.steps:,} steps.", *report.inputs(in_full=True), sep="\n")
    if figure := draw_inputs(report):
        output = output or Path(f"{loaded._name}-inputs.png")
        check_output(output, overwrite=True)
        save_figure(figure, output)
        print(f"Wrote {written(output)}")
