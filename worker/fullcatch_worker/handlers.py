"""What a worker does for each kind of job.

A handler reads what it needs, closes its session, computes, and returns a store. The store runs in the
transaction that ends the job, and only if the job is still this worker's, so a result is kept exactly once.
It may add further jobs. It is called again if the database was away, so it must build its rows anew.
"""

from collections.abc import Callable

from sqlalchemy.orm import Session

from fullcatch.analyses.tables import ANSWER, STEP
from fullcatch.database import Sessions
from fullcatch.jobs.lifecycle import Claim
from fullcatch.jobs.tables import EXAMPLE
from fullcatch.runs._unfinished import RUN_ANSWER, RUN_STEP
from fullcatch.runs.service import store_result
from fullcatch.runs.tables import FIT, Run
from fullcatch.studies.tables import BATCH, REPORT
from fullcatch_core import engine
from fullcatch_core.draws import pack_draws
from fullcatch_core.progress import Progress
from fullcatch_worker._run_analyses import Analyses, add_answer, do_step, fit_before_analyses
from fullcatch_worker.analysing import make_answer, run_step
from fullcatch_worker.studying import make_report, run_batch

Store = Callable[[Session], None]
Handler = Callable[[Sessions, Claim, Progress], Store]


def fit_run(sessions: Sessions, claim: Claim, progress: Progress) -> Store:
    with sessions() as db:
        run = db.get_one(Run, claim.subject_id)
        data, settings = run.version.data, run.settings
    # An example's analyses stay within its job, or they would take the turns of others' work.
    shared_out = settings.get("analyses") and claim.kind != EXAMPLE
    if shared_out and (analyses := Analyses.of(data, settings)).step_count > 1:
        return fit_before_analyses(data, settings, analyses, claim, progress)
    fit = engine.fit(data, settings, progress)
    draws = pack_draws(fit.draws)
    return lambda db: store_result(db, db.get_one(Run, claim.subject_id), fit.result, draws)


HANDLERS: dict[str, Handler] = {
    FIT: fit_run,
    EXAMPLE: fit_run,
    RUN_STEP: do_step,
    RUN_ANSWER: add_answer,
    STEP: run_step,
    ANSWER: make_answer,
    BATCH: run_batch,
    REPORT: make_report,
}
