"""``tpdf table``: make a table from a user's data, and check one."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from tpdf._base.files import check_output
from tpdf._cli.options import Overwrite
from tpdf._errors import InputError

if TYPE_CHECKING:
    import xarray as xr

app = typer.Typer(help="Make and check tables of a mean flow, or of a box.", no_args_is_help=True)

TableOutput = Annotated[Path, Option("--output", "-o", help="The table to write (netCDF).")]


@app.command("from-dns")
def from_dns(
    descriptor: Annotated[
        Path, Argument(help="A YAML file that describes the snapshots, or data that describe themselves.")
    ],
    output: TableOutput,
    overwrite: Overwrite = False,
) -> None:
    """Reduce snapshots of a jet or a box: netCDF, HDF5, XDMF, BLASTNet, S3D, AMReX, VTK or raw binary."""
    from rich.console import Console
    from rich.progress import track

    from tpdf._tables.reduction.series import Series

    check_output(output, overwrite)
    series = Series(descriptor)
    reducer = series.reducer()
    print("\n".join(series.describe()), flush=True)
    console = Console(stderr=True)
    for snapshot in track(series.snapshots, "Reducing", console=console, disable=not console.is_terminal):
        series.feed(reducer, snapshot)
    _save(reducer.table(series.source), output)


@app.command("import")
def import_(
    files: Annotated[list[Path], Argument(help="Text or netCDF profiles: one long file, or one per time.")],
    output: TableOutput,
    column: Annotated[
        list[str] | None, Option(metavar="NAME=LABEL", help="Where to find a variable, as density=rho_bar.")
    ] = None,
    unit: Annotated[
        list[str] | None,
        Option(metavar="NAME=UNIT", help="A variable's unit, as y=mm, in place of the file's."),
    ] = None,
    names: Annotated[str, Option(help="The columns of text without a header, as time,y,density,...")] = "",
    times: Annotated[
        str, Option(help="The time of each file, as 0,1e-5,2e-5; or 'name' for the last number in its name.")
    ] = "",
    jet_height: Annotated[str, Option(help="H, as 0.96mm. Values with no unit are then in jet units.")] = "",
    jet_velocity: Annotated[str, Option(help="ΔU, as 194m/s.")] = "",
    jet_density: Annotated[str, Option(help="The unit of a density that is scaled too.")] = "",
    clip: Annotated[bool, Option("--clip", help="Set negative Γ, Ω, k and ε to zero.")] = False,
    fill_gaps: Annotated[bool, Option("--fill-gaps", help="Interpolate missing values along y.")] = False,
    source: Annotated[str, Option(help="What made the data. It is printed on every figure.")] = "",
    overwrite: Overwrite = False,
) -> None:
    """Make a table from profiles that are already averaged."""
    from tpdf._tables.importing.importing import import_table
    from tpdf._tables.importing.naming import Naming, jet_scales

    check_output(output, overwrite)
    naming = Naming(
        _pairs(column, "--column"), _pairs(unit, "--unit"), jet_scales(jet_height, jet_velocity, jet_density)
    )
    table, notes = import_table(
        files, naming, names=_items(names), times=_items(times), clip=clip, fill_gaps=fill_gaps, source=source
    )
    print("\n".join(notes))
    _save(table, output)


@app.command()
def check(
    table: Annotated[Path, Argument(help="A table (netCDF), or the name of a bundled one.")],
    output: Annotated[
        Path | None, Option("--output", "-o", help="The figure. By default the table's name with .png.")
    ] = None,
    plot: Annotated[bool, Option(help="Whether to draw the fields.")] = True,
    overwrite: Overwrite = False,
) -> None:
    """Plot a table; report negative Γ or Ω, gaps and the continuity residual. Fails if a run would."""
    from tpdf._input.bundled import table_or_bundled
    from tpdf._tables.format.box import is_of_box, usable_box_table
    from tpdf._tables.format.slot import is_of_slot, usable_slot_table
    from tpdf._tables.format.table import arranged, faults, load_netcdf

    table = table_or_bundled(table, (Path(),))
    fields = load_netcdf(table)
    prepare = usable_box_table if is_of_box(fields) else usable_slot_table if is_of_slot(fields) else arranged
    fields = prepare(fields, str(table))
    _describe(fields)
    if plot:
        from tpdf._figures.style import save_figure
        from tpdf._figures.table import draw

        output = output or Path(table.with_suffix(".png").name)
        check_output(output, overwrite)
        save_figure(draw(fields), output)
        print(f"Wrote {output}")
    if prepare is arranged and (found := faults(fields)):
        raise InputError("\n".join(f"{table}: {fault}" for fault in found))
    print("A run can use this table.")


def _save(table: "xr.Dataset", output: Path) -> None:
    from tpdf._tables.format.table import write_table

    write_table(table, output)
    _describe(table)
    print(f"Wrote {output}. See it with: tpdf table check {output}")


def _describe(table: "xr.Dataset") -> None:
    from tpdf._tables.format.box import describe_box, is_of_box
    from tpdf._tables.format.check import describe
    from tpdf._tables.format.slot import describe_slot, is_of_slot

    lines = describe_box if is_of_box(table) else describe_slot if is_of_slot(table) else describe
    print("\n".join(lines(table)))


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.split(",")] if text else []


def _pairs(settings: list[str] | None, option: str) -> dict[str, str]:
    pairs = {}
    for setting in settings or []:
        name, _, value = (part.strip() for part in setting.partition("="))
        if not (name and value):
            raise InputError(
                f"{option} {setting}: write it as NAME=VALUE, such as --column y=pos --unit y=mm."
            )
        pairs[name] = value
    return pairs
