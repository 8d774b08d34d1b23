"""Bayesian state-space surplus production with censored catch (Hammond and Trenkel 2005)."""

from fullcatch_core.contracts._families import BIOMASS
from fullcatch_core.contracts._model import Model, numerics_in
from fullcatch_core.models.production.detection import DETECTION
from fullcatch_core.models.production.examples import examples
from fullcatch_core.models.production.prepare import prepare
from fullcatch_core.models.production.settings import ProductionSettings

SPEC = Model(
    name="production",
    title="Surplus production",
    assumes="One pool of biomass that grows logistically, with yearly noise, and indices proportional to it. "
    "Catch may be known only within bounds.",
    method="It is a Bayesian state-space model, sampled by Hamiltonian Monte Carlo; estimates are posterior medians. "
    "A censored catch follows effort times biomass or, without effort, a random walk in the harvest rate.",
    citation="Hammond, T. R., and Trenkel, V. M. 2005. Censored catch data in fisheries stock assessment. "
    "ICES Journal of Marine Science 62: 1118–1130.",
    settings=ProductionSettings,
    prepare=prepare,
    family=BIOMASS,
    can=frozenset({"refit", "indices", "bounds", "priors", "replicate", "predict", "project", "closed_loop"}),
    numerics=numerics_in(__name__),
    examples=examples,
    analyses=(DETECTION,),
)
