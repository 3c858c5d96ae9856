"""Reading and writing tables: the mean flow and the mixing frequency on (time, y)."""

from pathlib import Path

import numpy as np
import psutil
import xarray as xr

from tpdf._base.files import replacing
from tpdf._errors import InputError
from tpdf._input.unit_names import conversion
from tpdf._tables.format.folding import fold, gap_at_centre
from tpdf._tables.format.variables import FORMAT_VERSION, REQUIRED, VARIABLES, Variable


def read_table(path: Path | str) -> xr.Dataset:
    """A table that a run can use: in memory, in SI, with time ascending and y ascending from 0."""
    return usable(load_netcdf(Path(path)), str(path))


def write_table(table: xr.Dataset, path: Path | str) -> None:
    """Write a table that is in SI, compressed, with its units and version. An existing file is replaced."""
    table = _labelled(table.drop_encoding())
    encoding = {name: {"zlib": True} for name in table.data_vars if table[name].dtype.kind in "fiu"}
    with replacing(Path(path)) as draft:
        table.to_netcdf(draft, engine="netcdf4", encoding=encoding)


def load_netcdf(path: Path) -> xr.Dataset:
    """Any netCDF file, as it is."""
    if not path.is_file():
        raise InputError(
            f"There is no table {path}. Check the name; a case's paths are relative to its file."
        )
    try:
        with xr.open_dataset(path, engine="netcdf4", decode_times=False, decode_timedelta=False) as file:
            if file.nbytes > psutil.virtual_memory().available / 2:
                raise InputError(
                    f"{path} holds {file.nbytes / 1e9:.1f} GB, too much for the free memory. "
                    "Keep fewer times or points; reduce snapshots with 'tpdf table from-dns'."
                )
            return file.load()
    except InputError:
        raise
    except (OSError, RuntimeError, ValueError) as error:
        raise InputError(
            f"{path} is not a netCDF file, or is damaged ({getattr(error, 'strerror', None) or error}). "
            "Turn text profiles into a table with 'tpdf table import'."
        ) from error


def usable(table: xr.Dataset, where: str) -> xr.Dataset:
    """Arrange, check and fold a table. `where` names it in messages and stands in for a missing source."""
    table = arranged(table, where)
    if found := faults(table):
        raise InputError(f"{where}: " + f"\n{where}: ".join(found))
    table = _labelled(fold(table))
    table.attrs.setdefault("source", f"{Path(where).name} (source not stated)")
    return table


def arranged(table: xr.Dataset, where: str) -> xr.Dataset:
    """The table in SI, with ascending coordinates and the format's dimensions. Values are unchecked."""
    check_version(table, where)
    if table.attrs.get("kind") == "box":
        raise InputError(f"{where} is the table of a box. Give it to a box's case, as box.table.")
    if table.attrs.get("kind") == "bunsen":
        raise InputError(f"{where} is the table of a Bunsen flame. Give it to such a case, as bunsen.table.")
    if table.attrs.get("kind") == "round-jet":
        raise InputError(f"{where} is the table of a round jet. Give it to such a case, as flow.table.")
    if missing := [name for name in ("time", "y", *REQUIRED) if name not in table.variables]:
        raise InputError(
            f"{where} lacks {', '.join(missing)}. It holds: {', '.join(map(str, table.variables))}. "
            "Add what is missing, or map other names with 'tpdf table import'."
        )
    table = table.copy()
    for name in ("time", "y"):
        if table[name].ndim != 1 or table[name].size < 2:
            raise InputError(
                f"{where}: {name} must be a list of at least two values, "
                "which span the run. For a steady flow, give the same profiles at two times."
            )
        table = table.set_coords(name).swap_dims({table[name].dims[0]: name})
    for name in VARIABLES:
        if name in table.variables:
            table[name] = in_standard_form(table, name, VARIABLES[name], where)
    for name in ("time", "y"):
        values = np.sort(table[name].values)
        if not np.isfinite(values).all():
            raise InputError(f"{where}: {name} has values that are NaN or infinite. Remove those rows.")
        if (repeated := values[1:][np.diff(values) == 0]).size:
            raise InputError(f"{where}: {name} = {repeated[0]:g} occurs twice. Keep one of them.")
    if "species" in table.dims:
        if "species" not in table.coords:
            raise InputError(
                f"{where}: the species have no names. Add a 'species' coordinate that lists them."
            )
        table["species"] = np.char.strip(table.species.values.astype(str))
    return table.sortby(["time", "y"])


def faults(table: xr.Dataset) -> list[str]:
    """Everything in an arranged table that would stop a run, each with its place and its remedy."""
    found = []
    for name, variable in VARIABLES.items():
        if name not in table.data_vars or variable.values == "any":
            continue
        field = table[name]
        tests = [(~(abs(field) < np.inf), "has gaps (NaN or infinite)", "Fill them")]
        if variable.values == "positive":
            tests.append((field <= 0, "is zero or negative", "Correct the data"))
        if variable.values == "not negative":
            tests.append((field < 0, "is negative", "Set those to zero, as 'tpdf table import --clip' does"))
        found += [f"{name} {what} {_place(bad)}. {remedy}." for bad, what, remedy in tests if bad.any()]
    if gap := gap_at_centre(table.y.values):
        found.append(f"y comes no nearer to 0 than {gap:g} m. Measure y from the centre plane.")
    for pair in (("initial_T", "initial_Y"), ("initial_sample_T", "initial_sample_Y")):
        if (pair[0] in table) != (pair[1] in table):
            found.append(f"the initial state needs both {pair[0]} and {pair[1]}. Add one or drop the other.")
        elif pair[1] in table:
            Y = table[pair[1]]
            bad = (abs(Y.sum("species") - 1) > 0.01) | (Y.min("species") < -1e-3)
            if bad.any():
                found.append(f"{pair[1]} is negative or does not sum to 1 {_place(bad)}. Give every species.")
    return found


def _place(bad: xr.DataArray) -> str:
    first = bad[dict(zip(bad.dims, np.argwhere(bad.values)[0], strict=True))]
    at = [
        f"{name} = {float(first[name]):g} {VARIABLES[name].units}"
        for name in ("time", "y")
        if name in bad.dims
    ]
    return f"at {int(bad.sum())} of {bad.size} points, first at {', '.join(at)}"


def check_version(table: xr.Dataset, where: str) -> None:
    version = str(table.attrs.get("format_version", 1)).removesuffix(".0")
    if not version.isdecimal() or not 1 <= int(version) <= FORMAT_VERSION:
        raise InputError(
            f"{where} has format_version {version}, and this tpdf reads tables up to version "
            f"{FORMAT_VERSION}. Install a newer tpdf."
        )


def in_standard_form(table: xr.Dataset, name: str, variable: Variable, where: str) -> xr.Variable:
    """One variable in SI and on its full dimensions. A field may leave out time or y if it is constant."""
    field, (dims, si, _, _) = table[name].variable, variable
    if name in ("Z", "T") and name not in table.dims:
        return field  # a user's own variable, and not the axis of a PDF
    if field.dtype.kind not in "fiu":
        raise InputError(f"{where}: {name} does not hold numbers. Store it as floats, in {si}.")
    if not set(dims) - {"time", "y", "seed"} <= set(field.dims) <= set(dims):
        raise InputError(
            f"{where}: {name} is on ({', '.join(map(str, field.dims))}) but must be on ({', '.join(dims)}). "
            "Average it over other directions, as 'tpdf table from-dns' does."
        )
    try:
        unit = conversion(str(field.attrs.get("units", "")).partition(" since ")[0].strip() or si, si)
    except ValueError as error:
        raise InputError(f"{where}: the units of {name}: {error}.") from error
    values = field.to_base_variable().set_dims({dim: table.sizes[dim] for dim in dims}).values.astype(float)
    offset = 0.0 if name.endswith("_rms") else unit.offset
    return xr.Variable(dims, values * unit.factor + offset, {"units": si})


def _labelled(table: xr.Dataset) -> xr.Dataset:
    table = table.copy().assign_attrs(format_version=FORMAT_VERSION)
    for name, variable in VARIABLES.items():
        if name in table.variables and set(table[name].dims) <= set(variable.dims):
            table[name].attrs.update(units=variable.units, long_name=variable.long_name)
    return table
