"""The kinds of case. Each is a folder, which imports no other kind, and one line here."""

from collections.abc import Callable
from typing import Any, NamedTuple

from tpdf._base.ranks import Ranks
from tpdf._kinds.box.cmc import cmc_if_chosen
from tpdf._kinds.box.domain import BoxDomain
from tpdf._kinds.box.keys import BoxCase
from tpdf._kinds.box.report import BoxReport
from tpdf._kinds.bunsen.domain import BunsenDomain
from tpdf._kinds.bunsen.keys import BunsenCase
from tpdf._kinds.bunsen.report import BunsenReport
from tpdf._kinds.jet.domain import Jet
from tpdf._kinds.jet.keys import JetCase
from tpdf._kinds.jet.report import JetReport
from tpdf._kinds.mean_gradient.domain import MeanGradient
from tpdf._kinds.mean_gradient.keys import MeanGradientCase
from tpdf._kinds.mean_gradient.report import MeanGradientReport
from tpdf._kinds.reactor.domain import Reactor
from tpdf._kinds.reactor.keys import ReactorCase
from tpdf._kinds.reactor.report import ReactorReport
from tpdf._kinds.round_jet.domain import RoundJet
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.report import RoundJetReport
from tpdf._solver.adaptive import AdaptiveMethod
from tpdf._solver.case import Case
from tpdf._solver.domain import Domain
from tpdf._solver.report import Report


class Kind(NamedTuple):
    keys: type[Case]
    domain: Callable[[Any, Ranks], Domain]
    report: Callable[[Any], Report]
    without_particles: Callable[[Any], AdaptiveMethod | None] = lambda case: None
    """Another method, if the case asks for one."""
    figures: str = "tpdf._figures.standard"
    """The module whose `figures_of` lists its figures. It is only named, since Matplotlib is slow to load."""
    input_figure: str = ""
    """Likewise for a `draw_inputs`, if it reads tables that `tpdf check` can draw."""


KINDS = {
    "jet": Kind(JetCase, Jet, JetReport),
    "round-jet": Kind(
        RoundJetCase,
        RoundJet,
        RoundJetReport,
        figures="tpdf._kinds.round_jet.figures",
        input_figure="tpdf._kinds.round_jet.input_figure",
    ),
    "reactor": Kind(ReactorCase, Reactor, ReactorReport),
    "box": Kind(BoxCase, BoxDomain, BoxReport, cmc_if_chosen),
    "mean-gradient": Kind(MeanGradientCase, MeanGradient, MeanGradientReport),
    "bunsen": Kind(BunsenCase, BunsenDomain, BunsenReport),
}


def build(case: Case, ranks: Ranks | None = None) -> Report:
    """A case's report, which holds its domain. Every InputError is raised here or earlier."""
    kind = KINDS[case.kind]
    return kind.report(kind.domain(case, ranks or Ranks()))
