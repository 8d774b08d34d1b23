"""What the cohort model computes, loaded when a fit first needs it."""

from fullcatch_core.contracts._model import Numerics
from fullcatch_core.inference.runtime import configure
from fullcatch_core.models.cohort.detection_steps import run_step
from fullcatch_core.models.cohort.fit import fit
from fullcatch_core.models.cohort.projection import history, predict, replicate
from fullcatch_core.summaries._detection import DETECTION

configure()

NUMERICS = Numerics(fit, replicate, predict, history=history, steps={DETECTION.name: run_step})
