"""Keeps a worker process alive, replacing one that is killed or that ends itself to free memory."""

import logging
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from fullcatch.config import Config

_RESTART_DELAY = 1.0
_LONGEST_DELAY = 60.0
# A worker that fails within this many seconds is likely to fail again.
_EARLY = 30.0
_STOP_TIMEOUT = 10.0
_log = logging.getLogger(__name__)


def _start(config: Config) -> subprocess.Popen[bytes]:
    """The worker stops when its standard input closes, so it cannot outlive this process."""
    command = [
        sys.executable,
        # Without this, a file such as random.py in the current folder would be imported and run.
        "-P",
        "-m",
        "fullcatch",
        "worker",
        "--follow-parent",
        "--data-dir",
        str(config.data_dir),
    ]
    # In a group of its own, where Ctrl-C does not reach it in the middle of starting up.
    flags = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
    return subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True, creationflags=flags)


def _stop(process: subprocess.Popen[bytes]) -> None:
    try:
        process.communicate(timeout=_STOP_TIMEOUT)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


@contextmanager
def supervised_worker(config: Config) -> Iterator[None]:
    stopped = threading.Event()

    def supervise() -> None:
        delay = 0.0
        while not stopped.wait(delay):
            started, process = time.monotonic(), _start(config)
            while not stopped.wait(_RESTART_DELAY) and process.poll() is None:
                pass
            _stop(process)
            failed_early = process.returncode and time.monotonic() - started < _EARLY
            delay = min(2 * delay or _RESTART_DELAY, _LONGEST_DELAY) if failed_early else 0.0
            if process.returncode and not stopped.is_set():
                _log.warning(
                    "The worker ended with code %d. Another starts in %g s.", process.returncode, delay
                )

    thread = threading.Thread(target=supervise, name="supervisor", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join()
