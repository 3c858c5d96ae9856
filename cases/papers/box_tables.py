"""The bundled tables of boxes, as results of a paper."""

from tpdf._input.bundled import bundled_folder
from tpdf._reproduce.paper import Computation
from tpdf._tables.format.box import read_box_table


def bundled_dns(name: str) -> Computation:
    """It has the axis `seed`, and otherwise the names of a run's result."""
    return Computation(read_box_table, {"path": bundled_folder() / "tables" / f"{name}.nc"}, 0.1)
