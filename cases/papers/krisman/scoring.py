"""From a check to a line of the scorecard."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from tpdf._reproduce.paper import Finding, Name, Results, Score, Verdict
from tpdf.cases.papers.krisman.jet import Jet, jets_of
from tpdf.cases.papers.krisman.measures import Outcome
from tpdf.cases.papers.krisman.runs import select

Groups: TypeAlias = dict[str, Sequence[str]]
"""Flames, by the name that they have together."""


@dataclass(frozen=True)
class Claim:
    """What the paper says of some flames. It gives one finding for each group of them."""

    text: str
    """With {} for the group's name."""
    measure: str
    check: Callable[[Sequence[Jet]], Outcome]
    groups: Groups
    varied: str | None = None
    reference: Sequence[str] = ()
    """The reference statistics that the check needs."""
    compares_flames: bool = False
    """Then flows of different origins would not be a fair test."""

    def findings(self, names: Collection[Name]) -> list[Finding]:
        return [
            Finding(
                self.text.format(group),
                "As above" if index else self.measure,
                partial(self.judge, flames),
                select(names, flames, self.varied),
            )
            for index, (group, flames) in enumerate(self.groups.items())
        ]

    def judge(self, flames: Sequence[str], results: Results) -> Score:
        jets = jets_of(results, flames, self.varied)
        if self.reference and (
            lacking := [jet for jet in jets if jet.reference_with(*self.reference) is None]
        ):
            titles = ", ".join(dict.fromkeys(jet.title for jet in lacking))
            return Score(f"No reference for {titles}", Verdict.NEEDS_DNS)
        text, holds = self.check(jets)
        if self.compares_flames and len({(jet.is_k_epsilon, jet.is_own_dns) for jet in jets}) > 1:
            return Score(f"Only some of the flows are tables of yours. {text}", Verdict.NEEDS_DNS)
        return Score(text, Verdict.of(holds))


def each(check: Callable[..., Outcome], *arguments: Any) -> Callable[[Sequence[Jet]], Outcome]:
    """A check that every jet must pass. Its text names each flame and the source of its flow."""

    def of_all(jets: Sequence[Jet]) -> Outcome:
        outcomes = [check(jet, *arguments) for jet in jets]
        parts: dict[str, list[str]] = {}
        for jet, (text, _) in zip(jets, outcomes, strict=True):
            parts.setdefault(f"{jet.title} ({jet.origin})", []).append(f"{jet.model} {text}".strip())
        text = ". ".join(f"{flame}: {'; '.join(texts)}" for flame, texts in parts.items())
        return text, all(holds for _, holds in outcomes)

    return of_all
