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
from tpdf._solver.case import Case
from tpdf._solver.domain import Domain
from tpdf._solver.marching import Marching
from tpdf._solver.report import Report


class Kind(NamedTuple):
    keys: type[Case]
    domain: Callable[[Any, Ranks], Domain]
    report: Callable[[Any], Report]
    without_particles: Callable[[Any], Marching | None] = lambda case: None
    """Another method, if the case asks for one."""
    figures: str = ""
    """A module with its own `figures_of` and `draw_inputs`. It is only named: Matplotlib is slow to load."""


KINDS = {
    "jet": Kind(JetCase, Jet, JetReport),
    "round-jet": Kind(RoundJetCase, RoundJet, RoundJetReport, figures="tpdf._kinds.round_jet.figures"),
    "reactor": Kind(ReactorCase, Reactor, ReactorReport),
    "box": Kind(BoxCase, BoxDomain, BoxReport, cmc_if_chosen),
    "mean-gradient": Kind(MeanGradientCase, MeanGradient, MeanGradientReport),
    "bunsen": Kind(BunsenCase, BunsenDomain, BunsenReport),
}
Case._kinds.update({name: kind.keys for name, kind in KINDS.items()})


def build(case: Case, ranks: Ranks | None = None) -> Report:
    """A case's report, which holds its domain. Every InputError is raised here or earlier."""
    kind = KINDS[case.kind]
    return kind.report(kind.domain(case, ranks or Ranks()))
