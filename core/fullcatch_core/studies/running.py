"""Runs a study's trials on every core, keeping each as it ends so that the study can resume."""

import hashlib
import json
import os
import signal
import zlib
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from pkgutil import resolve_name

import numpy as np

from fullcatch_core import __version__
from fullcatch_core._fitting import start_numerics
from fullcatch_core.errors import FitError, InputError, suggest
from fullcatch_core.machine import THREADS_VARIABLE, cores
from fullcatch_core.progress import SILENT, Progress
from fullcatch_core.studies.measures import FEW
from fullcatch_core.studies.registry import STUDIES
from fullcatch_core.studies.spec import Json, StudySpec

_FAILED = "failed"


@dataclass(frozen=True)
class Trial:
    function: str
    case: Json
    seed: int
    replicate: int

    @property
    def key(self) -> str:
        whole = json.dumps([__version__, self.function, self.case, self.seed, self.replicate], sort_keys=True)
        return hashlib.sha256(whole.encode()).hexdigest()[:32]

    def run(self) -> Json:
        """Its random numbers depend on the case and the replicate alone, not on how many others there are."""
        start_numerics()
        case_number = zlib.crc32(json.dumps(self.case, sort_keys=True).encode())
        rng = np.random.default_rng([self.seed, case_number, self.replicate])
        try:
            output: Json = resolve_name(self.function)(self.case, rng)
        except FitError as error:
            return {_FAILED: str(error)}
        return output


def find_study(name: str) -> StudySpec:
    if name not in STUDIES:
        raise InputError("Study", f'there is none named "{name}".', suggest(name, list(STUDIES)))
    return STUDIES[name]


def trials(spec: StudySpec, replicates: int, seed: int) -> list[Trial]:
    return [Trial(spec.trial, case, seed, i) for case in spec.cases for i in range(replicates)]


def report(spec: StudySpec, replicates: int, seed: int, outputs: list[Json]) -> Json:
    """The study's JSON, from the outputs of `trials` in their order."""
    cases = [
        (case, [one for one in outputs[i * replicates :][:replicates] if _FAILED not in one])
        for i, case in enumerate(spec.cases)
    ]
    warnings = [f"With only {replicates} replicates, much of what follows is chance."] * (replicates < FEW)
    if failures := [one[_FAILED] for one in outputs if _FAILED in one]:
        warnings.append(f"{len(failures)} of {len(outputs):,} trials could not be fitted, and are left out.")
        if not all(found for _, found in cases):
            raise FitError(f"The study has too few trials that could be fitted. {failures[0]}")
    outcome = spec.summarise(cases)
    return {
        "study": spec.name,
        "title": spec.title,
        "question": spec.question,
        "design": spec.design,
        "engine": __version__,
        "replicates": replicates,
        "seed": seed,
        "warnings": warnings,
        "findings": outcome.findings,
        **outcome.numbers,
        "tables": [table.model_dump() for table in outcome.tables],
        "plots": [plot.model_dump() for plot in outcome.plots],
    }


def run_study(
    spec: StudySpec, replicates: int, seed: int, journal: Path, progress: Progress = SILENT
) -> Json:
    """`journal` holds a line for each finished trial. Those found in it are not run again."""
    wanted, done = trials(spec, replicates, seed), _read_journal(journal)
    waiting = [trial for trial in wanted if trial.key not in done]
    journal.parent.mkdir(parents=True, exist_ok=True)
    progress("starting", 1 - len(waiting) / len(wanted))
    with journal.open("a", encoding="utf-8") as lines:
        for count, (trial, output) in enumerate(_in_parallel(waiting), len(wanted) - len(waiting) + 1):
            done[trial.key] = output
            print("\n" + json.dumps([trial.key, output]), end="", file=lines, flush=True)
            progress(f"trial {count} of {len(wanted)}", count / len(wanted))
    return report(spec, replicates, seed, [done[trial.key] for trial in wanted])


def _read_journal(journal: Path) -> dict[str, Json]:
    done = {}
    for line in journal.read_text(encoding="utf-8").splitlines() if journal.exists() else []:
        # A line that was cut short when the study stopped is simply run again.
        with suppress(ValueError):
            key, output = json.loads(line)
            done[key] = output
    return done


def _start_worker() -> None:
    os.environ[THREADS_VARIABLE] = "1"
    # Ctrl-C is the parent's to handle. It reaches every process, and would end each with a traceback.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _in_parallel(waiting: list[Trial]) -> Iterator[tuple[Trial, Json]]:
    pool = ProcessPoolExecutor(cores(), get_context("spawn"), _start_worker)
    try:
        futures = {pool.submit(trial.run): trial for trial in waiting}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)
