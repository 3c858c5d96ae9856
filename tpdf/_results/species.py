"""Finding a species in a result, whatever its mechanism called it."""

import json

import xarray as xr

from tpdf._chemistry.spelling import find_species, usual_name


def with_usual_names(result: xr.Dataset, names: dict[str, str]) -> xr.Dataset:
    """A result has no atoms to go by, so it notes those of the `names` that spelling cannot find."""
    unusual = {usual: own for usual, own in names.items() if usual_name(own) != usual}
    return result.assign_attrs(usual_names=json.dumps(unusual)) if unusual else result


def species_in(statistics: xr.Dataset, name: str) -> str | None:
    """What a result or a reference calls the species whose usual name is `name`, if it has it."""
    species = [str(each) for each in statistics.species.values] if "species" in statistics.coords else []
    name = json.loads(statistics.attrs.get("usual_names", "{}")).get(name, name)
    return None if (row := find_species(species, name)) is None else species[row]
