"""Sets JAX up: 64-bit numbers, one thread a computation, and compiled code kept on disk.

Call `configure` before the first JAX computation. The engine does so before it loads a model.
"""

import os
from functools import cache

import jax
from jax._src.compilation_cache import decompress_executable
from threadpoolctl import threadpool_limits

from fullcatch_core._compile_cache import repaired_folder, use_numba_cache

_XLA_FLAGS = (
    # The arrays are small, so chains are spread over the cores and single operations are not.
    "--xla_cpu_multi_thread_eigen=false",
    # The older code generator compiles these models a quarter sooner, and they run as fast.
    "--xla_cpu_use_fusion_emitters=false",
    # Compiles each whole loop to one native function, which halves the time of a leapfrog step.
    # XLA passes over loops that hold a scatter, so densities use `permute` in place of indexing.
    "--xla_backend_extra_options=xla_cpu_small_while_loop_byte_threshold=1000000000",
)


@cache
def configure() -> None:
    os.environ["XLA_FLAGS"] = " ".join([*_XLA_FLAGS, os.environ.get("XLA_FLAGS", "")]).strip()
    jax.config.update("jax_platforms", "cpu")
    jax.config.update("jax_enable_x64", True)
    jax.config.update("jax_cpu_enable_async_dispatch", False)
    # JAX chooses the compression by what is installed, so only its own function can check a file.
    folder = repaired_folder("jax", {"-cache": decompress_executable})
    jax.config.update("jax_compilation_cache_dir", str(folder))
    jax.config.update("jax_persistent_cache_min_compile_time_secs", 0.1)
    use_numba_cache()
    threadpool_limits(1)
