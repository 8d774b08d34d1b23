"""What the robust-production model computes, loaded when a fit first needs it."""

from functools import partial

from fullcatch_core.contracts._model import Numerics
from fullcatch_core.inference.runtime import configure
from fullcatch_core.models.robust_production.fit import fit, sample
from fullcatch_core.models.robust_production.four_way import FOUR_WAY, fit_variant
from fullcatch_core.models.robust_production.projection import predict, project
from fullcatch_core.models.robust_production.simulator import replicate

configure()

NUMERICS = Numerics(fit, replicate, predict, project, steps={FOUR_WAY.name: partial(fit_variant, sample)})
