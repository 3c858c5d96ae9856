"""A reference that was made with another mechanism than the run's."""

from pathlib import PurePath

import xarray as xr
from ruamel.yaml import YAML

from tpdf._chemistry.spelling import find_species


def other_chemistry(table: xr.Dataset, mechanism: str, species: tuple[str, ...]) -> str:
    """Such as "other chemistry (ethylene)", if the table shows that it was not made with this `mechanism`."""
    if text := table.attrs.get("dns_case"):
        made_with = PurePath(str(YAML(typ="safe").load(text)["mechanism"]))
        if made_with.stem != PurePath(mechanism).stem:
            return f"other chemistry ({made_with.name})"
    return lacking_chemistry(table, species)


def lacking_chemistry(table: xr.Dataset, species: tuple[str, ...]) -> str:
    """As `other_chemistry`, going only by whether the table has species that the run lacks."""
    theirs = table.species.values if "species" in table.coords else []
    return "other chemistry" if any(find_species(species, str(name)) is None for name in theirs) else ""


def as_reference_of(table: xr.Dataset, species: tuple[str, ...], other: str) -> xr.Dataset:
    """With its species spelt as in the run, and a source that tells of `other` chemistry."""
    for axis in {"species", "pdf_species"} & set(map(str, table.coords)):
        rows = {str(name): find_species(species, str(name)) for name in table[axis].values}
        names = [name if row is None else species[row] for name, row in rows.items()]
        table = table.assign_coords({axis: names}) if len(set(names)) == len(names) else table
    return table.assign_attrs(source=f"{table.attrs['source']}; with {other}") if other else table
