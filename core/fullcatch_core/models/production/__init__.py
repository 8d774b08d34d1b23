"""Bayesian state-space surplus production with censored catch (Hammond and Trenkel 2005)."""

from fullcatch_core.models.production.examples import examples
from fullcatch_core.models.production.prepare import prepare
from fullcatch_core.models.production.settings import ProductionSettings
from fullcatch_core.models.spec import ModelSpec

SPEC = ModelSpec(
    name="production",
    title="Surplus production",
    assumes="One pool of biomass that grows logistically, with yearly noise, and indices proportional to it. "
    "Catch may be known only within bounds.",
    settings=ProductionSettings,
    prepare=prepare,
    fit="fullcatch_core.models.production.fit:fit",
    examples=examples,
)
