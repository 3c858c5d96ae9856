"""From a check to a line of the scorecard."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

from tpdf._reproduce.evidence import Measure, over_seeds, score, verdict_of
from tpdf._reproduce.paper import Finding, Name, Results, Score, Verdict
from tpdf._reproduce.repeats import by_seed, with_repeats
from tpdf.cases.papers.krisman.jet import Jet, jets_of
from tpdf.cases.papers.krisman.runs import select

Groups: TypeAlias = dict[str, Sequence[str]]
"""Flames, by the name that they have together."""
Check: TypeAlias = Callable[[Sequence[Jet]], dict[str, list[Measure]]]
"""The measures of one seed's jets, under headings that name the flames and the sources of their flows."""


@dataclass(frozen=True)
class Claim:
    """What the paper says of some flames. It gives one finding for each group of them."""

    text: str
    """With {} for the group's name."""
    measure: str
    check: Check
    groups: Groups
    varied: str | None = None
    reference: Sequence[str] = ()
    """The reference statistics that the check needs."""
    compares_flames: bool = False
    """Then flows of different origins would not be a fair test."""

    def findings(self, names: Collection[Name], seeds: int) -> list[Finding]:
        return [
            Finding(
                self.text.format(group),
                "As above" if index else self.measure,
                partial(self.judge, flames),
                with_repeats(select(names, flames, self.varied), seeds),
            )
            for index, (group, flames) in enumerate(self.groups.items())
        ]

    def judge(self, flames: Sequence[str], results: Results) -> Score:
        seeds = [jets_of(own, flames, self.varied) for own in by_seed(results)]
        jets = seeds[0]
        if self.reference and (
            lacking := [jet for jet in jets if jet.reference_with(*self.reference) is None]
        ):
            titles = ", ".join(dict.fromkeys(jet.title for jet in lacking))
            return Score(f"No reference for {titles}", Verdict.NEEDS_DNS)
        checked = [self.check(own) for own in seeds]
        found = {heading: over_seeds(own[heading] for own in checked) for heading in checked[0]}
        text = ". ".join(f"{heading}: {score(measures).value}" for heading, measures in found.items())
        if self.compares_flames and len({(jet.is_k_epsilon, jet.is_own_dns) for jet in jets}) > 1:
            return Score(f"Only some of the flows are tables of yours. {text}", Verdict.NEEDS_DNS)
        # A flame that gave nothing to measure leaves the claim open.
        unknown = Measure("", float("nan"), above=0)
        return Score(text, verdict_of(each for measures in found.values() for each in measures or [unknown]))


def each(check: Callable[..., list[Measure]], *arguments: Any) -> Check:
    """A check that every jet must pass."""

    def of_all(jets: Sequence[Jet]) -> dict[str, list[Measure]]:
        found: dict[str, list[Measure]] = {}
        for jet in jets:
            own = (replace(it, label=f"{jet.model} {it.label}".strip()) for it in check(jet, *arguments))
            found.setdefault(_heading([jet]), []).extend(own)
        return found

    return of_all


def together(check: Callable[[Sequence[Jet]], list[Measure]]) -> Check:
    """A check that compares the jets."""
    return lambda jets: {_heading(jets): check(jets)}


def _heading(jets: Iterable[Jet]) -> str:
    return ", ".join(dict.fromkeys(f"{jet.title} ({jet.origin})" for jet in jets))
