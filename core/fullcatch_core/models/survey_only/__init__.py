"""Bayesian age-structured assessment from surveys alone (Cook 2013)."""

from fullcatch_core.contracts._families import BY_AGE
from fullcatch_core.contracts._model import Model, numerics_in
from fullcatch_core.models.survey_only.examples import examples
from fullcatch_core.models.survey_only.precision import PRECISION
from fullcatch_core.models.survey_only.prepare import prepare
from fullcatch_core.models.survey_only.settings import SurveyOnlySettings

SPEC = Model(
    name="survey-only",
    title="Survey only",
    assumes="Surveys by age with steady catchability, logistic selectivity, and natural mortality that follows "
    "from weight. It needs no catch, and gives the stock on a relative scale.",
    method="It is a Bayesian model in which F follows a random walk, sampled by Hamiltonian Monte Carlo; estimates are "
    "posterior medians. The fit never sees the catch, to which its yield is scaled afterwards.",
    citation="Cook, R. M. 2013. A fish stock assessment model using survey data when estimates of catch are "
    "unreliable. Fisheries Research.",
    settings=SurveyOnlySettings,
    prepare=prepare,
    family=BY_AGE,
    relative=True,
    can=frozenset({"refit", "indices", "priors", "replicate", "project", "history"}),
    numerics=numerics_in(__name__),
    examples=examples,
    analyses=(PRECISION,),
)
