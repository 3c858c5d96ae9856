"""From a paper's declaration to a folder with its runs, its figures and its page."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from tpdf._base.files import check_output, replacing, written
from tpdf._base.launch import launched_world
from tpdf._base.threads import thread_count
from tpdf._errors import InputError, RunError
from tpdf._reproduce.page import SIGNATURE, page, provenance
from tpdf._reproduce.paper import Name, Paper, Plot, Size
from tpdf._reproduce.presenting import StoredResults, draw, judge
from tpdf._reproduce.scorecard import SMOKE_RUN, all_lines, headline, markdown, row
from tpdf._reproduce.tasks import check_tasks, distinct, plan_tasks
from tpdf._studies.runner import call_all, describe, run_tasks
from tpdf._studies.workers import workers


def reproduce(
    paper: Paper,
    size: Size,
    folder: Path,
    *,
    command: str = "",
    numbers: Sequence[str] = (),
    threads: int | None = None,
    estimate_only: bool = False,
    report: Callable[[str], object] = lambda line: None,
) -> None:
    """Do the runs that `folder` lacks, and write the figures, index.html and scorecard.md.

    With `numbers`, only those figures and their runs are made. If anything fails, the RunError comes after
    all else has been written. Under MPI every rank makes this call, and the first writes.
    """
    cores, index = threads or (1 if launched_world() else thread_count()), folder / "index.html"
    plots = _chosen(paper, numbers)
    names = [name for plot in plots for name in paper.names(plot.needs)] if numbers else paper.runs
    with workers(cores) as executor:
        if executor is None:
            return
        tasks = plan_tasks({name: paper.runs[name] for name in names}, folder / "runs")
        runs = distinct(tasks.values())
        pending = [task for task in runs if not task.is_finished()]
        report(f"{paper.title}. Size: {size}.\n{describe(runs, pending, cores)}")
        if estimate_only:
            return
        check_tasks(pending)
        _check_page(index)
        for task in pending:
            check_output(task.output, overwrite=True)
        failures = run_tasks(executor, pending, report, cores=cores)

        def results(needs: Collection[Name] | None) -> StoredResults:
            return StoredResults({name: tasks[name] for name in paper.names(needs)}, failures)

        subjects = {} if numbers else paper.subjects
        works: list[Callable[..., Any]] = [partial(draw, it, results(it.needs), folder, size) for it in plots]
        works += [partial(judge, it, results(it.needs)) for findings in subjects.values() for it in findings]
        presented = []
        for found, messages in call_all(executor, [partial(_with_messages, work) for work in works]):
            presented.append(found)
            for message in messages:
                report(message)

    figures, judged = presented[: len(plots)], iter(presented[len(plots) :])
    card = {subject: [next(judged) for _ in findings] for subject, findings in subjects.items()}
    lines = all_lines(card)
    if numbers:
        report("\n".join(f"Wrote {figure.png}" for figure in figures if not figure.failure))
    else:
        _write(folder / "scorecard.md", markdown(card, size))
        _write(index, page(paper, size, command, card, figures, provenance(runs, failures)))
        for claim, _, value, verdict in map(row, lines):
            report(f"{verdict.upper()}: {claim}\n    {value}")
        report(headline(card) + (f"\n{SMOKE_RUN}" if size == "quick" else ""))
        report(f"Wrote {written(index)}")
    failed = {
        "runs": len(failures),
        "figures": sum(bool(figure.failure) for figure in figures),
        "measures": sum(bool(line.failure) for line in lines),
    }
    if counts := ", ".join(f"{count} of the {what}" for what, count in failed.items() if count):
        raise RunError(f"{counts} failed. The rest is in {folder}. Repeat the command to try again.")


def _with_messages(work: Callable[..., Any]) -> tuple[Any, list[str]]:
    """A worker cannot report, so it brings back what it would have said."""
    messages: list[str] = []
    return work(messages.append), messages


def _chosen(paper: Paper, numbers: Sequence[str]) -> list[Plot]:
    plots = {str(plot.number).upper(): plot for plot in paper.plots}
    for number in numbers:
        if number.upper() not in plots:
            raise InputError(f"--figure: there is no figure {number}. Choose from: {', '.join(plots)}.")
    return [plots[number] for number in dict.fromkeys(map(str.upper, numbers))] or list(paper.plots)


def _check_page(index: Path) -> None:
    if index.is_file() and SIGNATURE.encode() not in index.read_bytes():
        raise InputError(f"{index} was not written by `tpdf reproduce`. Choose another folder with -o.")
    check_output(index, overwrite=True)


def _write(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")
