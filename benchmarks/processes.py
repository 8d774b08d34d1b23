"""Runs a command on one core, and measures it. Linux only."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Usage:
    """`gigabytes` is the peak of the largest process, a compiler included."""

    seconds: float
    gigabytes: float
    output: str


def pin_to_one_core():
    """This process and all that it starts."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def measure(command, **environment):
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors, env=os.environ | environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{errors.read()}")
        return Usage(seconds, usage.ru_maxrss * 1024 / 1e9, output.read())
