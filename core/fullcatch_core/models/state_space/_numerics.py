"""What the state-space model computes, loaded when a fit first needs it. It needs Numba, but not JAX."""

from threadpoolctl import threadpool_limits

from fullcatch_core.contracts._model import Numerics
from fullcatch_core.models.state_space import _detection
from fullcatch_core.models.state_space._closed_loop import closed_loop
from fullcatch_core.models.state_space._diagnostic_steps import jitter_step, residuals_step
from fullcatch_core.models.state_space._fit import fit
from fullcatch_core.models.state_space._jitter import JITTER
from fullcatch_core.models.state_space._projection import history, predict, replicate
from fullcatch_core.models.state_space._residuals import RESIDUALS
from fullcatch_core.summaries._detection import DETECTION

# Its matrices are small, and idle BLAS threads would spin on the core that the tempering needs.
threadpool_limits(1)

NUMERICS = Numerics(
    fit,
    replicate,
    predict,
    history=history,
    steps={DETECTION.name: _detection.run_step, RESIDUALS.name: residuals_step, JITTER.name: jitter_step},
    closed_loop=closed_loop,
)
