"""Each paper's page has the findings that `tpdf reproduce` judges, and a summary that its rows bear out."""

import re
from collections import Counter

import pytest

from tpdf._reproduce.paper import Verdict
from tpdf._reproduce.papers import PAPERS, load_paper


def faults(page, subjects):
    """`subjects` are the paper's findings, as its code declares them."""
    summary, *sections = page.split("\n## Scorecard\n")[1].split("\n## ")[0].split("\n### ")
    rows = {
        section.split("\n")[0]: re.findall(r"(?m)^\| (.*?) \| .* \| (.*?) \| ([a-zA-Z ]+) \|$", section)[1:]
        for section in sections
    }
    published = {subject: [re.sub(r"\\(.)", r"\1", row[0]) for row in own] for subject, own in rows.items()}
    if published != {subject: [finding.claim for finding in own] for subject, own in subjects.items()}:
        yield "other findings than the code's"
    every_row = [row for own in rows.values() for row in own]
    for label, own in {f"{len(every_row)} findings": every_row, **rows}.items():
        stated = re.search(rf"(?m)^(?:- |\*\*){re.escape(label)}: ([^.\n]*)", summary)
        counts = {
            verdict: int(n) for n, verdict in re.findall(r"(\d+) ([a-z ]+)", stated[1] if stated else "")
        }
        if counts != Counter(row[-1] for row in own):
            yield f"{label} does not add up"
    for claim, value, verdict in every_row:
        if verdict not in list(Verdict) or (verdict == Verdict.REPRODUCED and "(undecided)" in value):
            yield f"the verdict on '{claim}' contradicts its value"


def page_of(root, name):
    return (root / "docs" / "papers" / f"{name}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", PAPERS)
def test_the_published_scorecard_has_the_papers_findings_and_adds_up(root, name):
    assert not list(faults(page_of(root, name), load_paper(name, "standard").subjects))


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("| reproduced |", "| not reproduced |", "does not add up"),
        (" | reproduced |", " (undecided) | reproduced |", "contradicts its value"),
        ("|---|\n| ", "|---|\n| No: ", "other findings"),
    ],
)
def test_a_page_that_was_tampered_with_fails(root, old, new, fault):
    before, card = page_of(root, "ren-pope").split("\n## Scorecard\n")
    page = f"{before}\n## Scorecard\n{card.replace(old, new, 1)}"
    assert fault in " ".join(faults(page, load_paper("ren-pope", "standard").subjects))
