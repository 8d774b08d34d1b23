"""What the survey-only model computes, loaded when a fit first needs it."""

from functools import partial

from fullcatch_core.contracts._model import Numerics
from fullcatch_core.inference.runtime import configure
from fullcatch_core.models.survey_only._history import history
from fullcatch_core.models.survey_only.fit import fit
from fullcatch_core.models.survey_only.precision import PRECISION, fit_alone
from fullcatch_core.models.survey_only.simulator import replicate

configure()

NUMERICS = Numerics(fit, replicate, history=history, steps={PRECISION.name: partial(fit_alone, fit)})
