"""The scorecard: a summary, and then rows of text by subject."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from tpdf._reproduce.paper import Size, Verdict
from tpdf._reproduce.presenting import Judged

Scorecard: TypeAlias = Mapping[str, Sequence[Judged]]
"""By subject."""

HEADINGS = ("Finding", "Measure", "Our value", "Verdict")
SMOKE_RUN = (
    "This is a smoke run: its figures and verdicts are not converged. For results, use --size standard."
)
_UNJUDGED = "not judged"


def row(line: Judged) -> tuple[str, str, str, str]:
    value, verdict = (line.score.value, line.score.verdict) if line.score else (line.failure, _UNJUDGED)
    return line.finding.claim, line.finding.measure, value, str(verdict)


def all_lines(card: Scorecard) -> list[Judged]:
    return [line for lines in card.values() for line in lines]


def tally(lines: Sequence[Judged]) -> str:
    """Such as "3 reproduced, 1 not reproduced, 2 need the original DNS"."""
    counts = Counter(row(line)[-1] for line in lines)
    return ", ".join(
        f"{count} {verdict.replace('needs', 'need') if count > 1 else verdict}"
        for verdict in (*Verdict, _UNJUDGED)
        if (count := counts[verdict])
    )


def headline(card: Scorecard) -> str:
    lines = all_lines(card)
    return f"{len(lines)} findings: {tally(lines)}."


def markdown(card: Scorecard, size: Size) -> str:
    parts = [SMOKE_RUN] if size == "quick" else []
    parts.append(f"**{headline(card)}**")
    parts.append("\n".join(f"- {subject}: {tally(lines)}" for subject, lines in card.items()))
    for subject, lines in card.items():
        parts += [f"### {subject}", _table(map(row, lines))]
    return "\n\n".join(parts) + "\n"


def _table(rows: Iterable[Sequence[str]]) -> str:
    head, *body = (f"| {' | '.join(map(_escaped, cells))} |" for cells in (HEADINGS, *rows))
    return "\n".join([head, "|---" * len(HEADINGS) + "|", *body])


def _escaped(text: str) -> str:
    return re.sub(
        r"([|*\\`$\[\]~]|<(?=[A-Za-z/!?])|&(?=#?\w+;)|(?<!\w)_|_(?!\w))", r"\\\1", " ".join(text.split())
    )
