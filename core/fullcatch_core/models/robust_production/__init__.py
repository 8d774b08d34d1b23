"""Surplus production with observation error alone, and a likelihood that resists outliers (Chen 2003)."""

from fullcatch_core.contracts._families import BIOMASS
from fullcatch_core.contracts._model import Model, numerics_in
from fullcatch_core.models.robust_production.examples import examples
from fullcatch_core.models.robust_production.four_way import FOUR_WAY
from fullcatch_core.models.robust_production.prepare import prepare
from fullcatch_core.models.robust_production.settings import RobustSettings

SPEC = Model(
    name="robust-production",
    title="Robust production",
    assumes="One pool of biomass that grows logistically, without yearly noise. Indices may hold outliers. "
    "Catch is known, after any adjustment that you give.",
    method="It is a Bayesian model with observation error only, sampled by tempered sequential Monte Carlo; "
    "estimates are posterior medians.",
    citation="Chen, Y. 2003. Quality of fisheries data and uncertainty in stock assessment. In Ø. Ulltang and G. Blom "
    "(eds.), Fish stock assessments and predictions: integrating relevant knowledge.",
    settings=RobustSettings,
    prepare=prepare,
    family=BIOMASS,
    can=frozenset({"refit", "indices", "priors", "replicate", "predict", "project"}),
    numerics=numerics_in(__name__),
    examples=examples,
    analyses=(FOUR_WAY,),
)
