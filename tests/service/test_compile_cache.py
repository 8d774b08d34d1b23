"""Damaged files of compiled code are made again."""

import os
import subprocess
import sys

KERNELS = """
import sys
from fullcatch_core.inference import runtime
runtime.configure()
import jax, numba
jax.config.update("jax_persistent_cache_min_compile_time_secs", 0)
print(jax.jit(lambda x: x + 1)(1), jax.jit(lambda x: x * 5)(1))

@numba.njit(cache=True)
def double(x):
    return 2 * x

@numba.njit(cache=True)
def triple(x):
    return 3 * x

print(double(2), triple(2))
"""


def test_truncated_files_are_compiled_again_and_whole_ones_are_kept(tmp_path):
    (tmp_path / "kernels.py").write_text(KERNELS)
    cache = tmp_path / "cache"

    def run():
        environment = os.environ | {"FULLCATCH_CACHE_DIR": str(cache)}
        done = subprocess.run([sys.executable, tmp_path / "kernels.py"], env=environment, capture_output=True)
        assert (done.stdout.split(), done.stderr) == ([b"2", b"5", b"4", b"6"], b"")

    run()
    cut, kept = cache.glob("jax/*lambda*-cache")
    damaged = [cut, *cache.rglob("*double*.nbi"), *cache.rglob("*triple*.nbc")]
    sizes, written = [path.stat().st_size for path in damaged], kept.stat().st_mtime_ns
    for path, size in zip(damaged, sizes, strict=True):
        os.truncate(path, size // 2)
    run()
    assert [path.stat().st_size > 0.9 * size for path, size in zip(damaged, sizes, strict=True)] == [True] * 3
    assert kept.stat().st_mtime_ns == written


def test_a_file_is_read_once_unless_it_changes(tmp_path, monkeypatch):
    from fullcatch_core._compile_cache import repaired_folder

    monkeypatch.setenv("FULLCATCH_CACHE_DIR", str(tmp_path))
    (tmp_path / "any").mkdir()
    file, read = tmp_path / "any" / "one.code", []
    file.write_bytes(b"whole")
    (tmp_path / "any-checked.json").write_text('["cut sho')
    for _ in range(2):
        repaired_folder("any", {".code": read.append})
    assert read == [b"whole"]
    file.write_bytes(b"")
    repaired_folder("any", {".code": read.append})
    assert not file.exists()
