"""What the production model computes, loaded when a fit first needs it."""

from fullcatch_core.contracts._model import Numerics
from fullcatch_core.inference.runtime import configure
from fullcatch_core.models.production._closed_loop import closed_loop
from fullcatch_core.models.production.fit import fit
from fullcatch_core.models.production.projection import predict, project
from fullcatch_core.models.production.simulator import replicate

configure()

NUMERICS = Numerics(fit, replicate, predict, project, closed_loop=closed_loop)
