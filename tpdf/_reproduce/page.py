"""The page of a reproduced paper. It holds its own images and style, so it can be sent as one file."""

import base64
import platform
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from html import escape
from pathlib import Path

import netCDF4

import tpdf
from tpdf._reproduce.evidence import RULE
from tpdf._reproduce.paper import Paper, Size, Verdict
from tpdf._reproduce.presenting import Drawn
from tpdf._reproduce.scorecard import HEADINGS, SMOKE_RUN, Scorecard, headline, row, tally
from tpdf._reproduce.tasks import Task

SIGNATURE = '<meta name="generator" content="tpdf reproduce">'
_CLASSES: dict[str, str] = {
    Verdict.REPRODUCED: "yes",
    Verdict.NOT_REPRODUCED: "no",
    Verdict.UNDECIDED: "open",
    Verdict.NEEDS_DNS: "open",
}
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 64rem;
       margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; width: 100%; font-size: 0.9rem }
th, td { text-align: left; vertical-align: top; padding: 0.4rem 0.6rem; border-bottom: 1px solid #ddd }
.card { table-layout: fixed } .card th:last-child { width: 6.5rem }
td { overflow-wrap: break-word }
.summary { background: #f3f6fa; border-left: 4px solid #0072b2; padding: 0.1rem 1rem }
figure { margin: 2.5rem 0 }
img { max-width: 100% }
.alert { background: #fff3cd; border-left: 4px solid #e69f00; padding: 0.6rem 1rem }
.yes { background: #d8f0e6 } .no { background: #fbe0d0 } .open { background: #eee }
"""


def page(paper: Paper, size: Size, command: str, card: Scorecard, figures: Sequence[Drawn], runs: str) -> str:
    """`runs` is what `provenance` gives."""
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        SIGNATURE,
        _tag("title", paper.title),
        f"<style>{_STYLE}</style>\n</head>\n<body>",
        _tag("h1", paper.title),
        _tag("p", f"After {paper.citation}"),
        *([_tag("p", SMOKE_RUN, "alert")] if size == "quick" else []),
        _summary(card),
        *(_tag("p", note) for note in paper.notes),
        "<h2>Scorecard</h2>",
        _tag("p", RULE),
        *(
            f'<h3 id="subject-{number}">{escape(subject)}</h3>\n{_table(HEADINGS, map(row, lines), "card")}'
            for number, (subject, lines) in enumerate(card.items(), 1)
        ),
        '<h2 id="figures">Figures</h2>',
        *map(_figure, figures),
        "<h2>Provenance</h2>",
        f"<p>Made on {date.today()} by tpdf {tpdf.__version__} with Python {platform.python_version()}: "
        f"{_tag('code', command)}</p>",
        runs,
        "</body>\n</html>\n",
    ]
    return "\n".join(parts)


def provenance(tasks: Sequence[Task], failures: Mapping[Path, str]) -> str:
    """The sources of the flows, and each run's file and warnings."""
    rows = list(_runs(tasks, failures))
    sources = dict.fromkeys(source for _, _, source, _ in rows if source)
    warned = sum(bool(remarks) for *_, remarks in rows)
    return "\n".join(
        [
            *(_tag("p", f"Source: {source}") for source in sources),
            f"<details><summary>{len(rows)} runs, {warned} with warnings or errors</summary>",
            _table(("Run", "File", "Source", "Warnings"), rows, "runs"),
            "</details>",
        ]
    )


def _summary(card: Scorecard) -> str:
    subjects = (
        f'<li><a href="#subject-{number}">{escape(subject)}</a>: {tally(lines)}</li>'
        for number, (subject, lines) in enumerate(card.items(), 1)
    )
    lead = f'<p>{_tag("b", headline(card))} <a href="#figures">Skip to the figures.</a></p>'
    return "\n".join(['<section class="summary">', lead, "<ul>", *subjects, "</ul>", "</section>"])


def _runs(tasks: Sequence[Task], failures: Mapping[Path, str]) -> Iterator[tuple[str, str, str, str]]:
    for task in tasks:
        if task.output in failures:
            yield task.label, "", "", f"Failed. {failures[task.output]}"
            continue
        with netCDF4.Dataset(task.output) as file:
            source, warnings = (str(getattr(file, name, "")) for name in ("source", "warnings"))
        yield task.label, f"{task.output.parent.name}/{task.output.name}", source, warnings


def _figure(drawn: Drawn) -> str:
    name = escape(f"Figure {drawn.plot.number}")
    if drawn.failure:
        image, link = _tag("p", f"This figure could not be drawn. {drawn.failure}", "alert"), ""
    else:
        content = base64.b64encode(drawn.png.read_bytes()).decode()
        image = f'<img alt="{name}" src="data:image/png;base64,{content}">'
        link = f' <a href="{escape(drawn.png.stem)}.pdf">PDF</a>'
    caption = f"<figcaption><b>{name}.</b> {escape(drawn.plot.caption)}{link}</figcaption>"
    return f'<figure id="{escape(drawn.png.stem)}">\n{image}\n{caption}\n</figure>'


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]], style: str) -> str:
    lines = ["".join(_tag("th", heading) for heading in headings)]
    lines += ["".join(_tag("td", cell, _CLASSES.get(cell, "")) for cell in cells) for cells in rows]
    return "\n".join([f'<table class="{style}">', *(f"<tr>{line}</tr>" for line in lines), "</table>"])


def _tag(name: str, text: str, style: str = "") -> str:
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{escape(text)}</{name}>"
