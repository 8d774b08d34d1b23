"""Keeps a worker process alive, replacing one that is killed or that ends itself to free memory."""

import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from fullcatch.config import Config

_RESTART_DELAY = 1.0
_STOP_TIMEOUT = 10.0


def _start(config: Config) -> subprocess.Popen[bytes]:
    """The worker stops when its standard input closes, so it cannot outlive this process."""
    command = [
        sys.executable,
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
        process = _start(config)
        while not stopped.wait(_RESTART_DELAY):
            if process.poll() is not None:
                _stop(process)
                process = _start(config)
        _stop(process)

    thread = threading.Thread(target=supervise, name="supervisor", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join()
