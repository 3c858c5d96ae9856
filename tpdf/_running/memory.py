"""Refusing a run that cannot fit in memory."""

from tpdf._base.memory import available_memory
from tpdf._errors import InputError
from tpdf._running.schedule import Schedule
from tpdf._solver.case import Case
from tpdf._solver.domain import Domain

_WORK_ROWS = 12  # indices, Ω, the table of twins and the like, held for a moment
_GENERATION_ROWS = 3  # what trajectories keep of every particle at each sample, in doubles


def check_mesh(case: Case) -> None:
    """Before a domain is built, since it has arrays over its cells."""
    cells = case.mesh.cells if hasattr(case, "mesh") else 1
    if (needed := 8.0 * _WORK_ROWS * cells) > (free := available_memory()):
        raise InputError(
            f"mesh.cells: {cells:,} cells need over {needed / 1e9:,.1f} GB of memory, and "
            f"{free / 1e9:,.1f} GB are free. Give fewer."
        )


def check_memory(domain: Domain, schedule: Schedule, share: float) -> None:
    """`share` is the fraction of the run's ranks that are on this machine."""
    particles, outputs = _estimate(domain, schedule)
    needed, free = particles * share + outputs, available_memory()
    if needed > free:
        remedy = (
            "Lower `particles` or `mesh.cells`, or spread the run over more machines with mpiexec"
            if particles * share > outputs
            else "Lengthen `output.interval`, take fewer `output.snapshots` or `output.bins`, or leave out "
            "`output.trajectories`"
        )
        raise InputError(
            f"This run of {domain.cells.count:,} × {domain.case.particles:,} particles needs about "
            f"{needed / 1e9:,.1f} GB of memory, and {free / 1e9:,.1f} GB are free. {remedy}."
        )


def _estimate(domain: Domain, schedule: Schedule) -> tuple[float, float]:
    """Bytes for the particles, which are held twice; and for the outputs, which writing copies."""
    output, scalars = domain.case.output, len(domain.medium.scalars)
    count, rows = domain.cells.count * domain.case.particles, scalars + len(domain.particle_fields)
    pdf_species = 1 if output.pdf_species is None else len(output.pdf_species)
    sample = (domain.cells.count + output.bins) * (2 * scalars + 12) + output.bins**2 * (1 + 4 * pdf_species)
    sample += _GENERATION_ROWS * (count + output.trajectories) * bool(output.trajectories)
    snapshot = count * (rows + scalars * output.source_terms)
    outputs = 3 * (schedule.sample_count * sample + len(schedule.snapshots) * snapshot)
    return 8.0 * count * ((4.2 if output.mixing_rates else 2.2) * rows + _WORK_ROWS), 8.0 * outputs
