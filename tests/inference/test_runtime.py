"""XLA reads its flags once, as it starts, so nothing may start it before they are set."""

import os
import subprocess
import sys

SCRIPT = """
import os
from importlib import import_module
from jax._src import xla_bridge

start, flags = xla_bridge._init_backend, []
xla_bridge._init_backend = lambda name: flags.append(os.environ.get("XLA_FLAGS", "")) or start(name)
for model in ("cohort", "production", "robust_production", "survey_only"):
    import_module(f"fullcatch_core.models.{model}._numerics")
xla_bridge.get_backend()
print(flags[0])
"""


def test_loading_a_model_sets_the_flags_before_xla_starts():
    environment = {key: value for key, value in os.environ.items() if key != "XLA_FLAGS"}
    done = subprocess.run([sys.executable, "-c", SCRIPT], env=environment, capture_output=True, check=True)
    assert b"small_while_loop" in done.stdout
