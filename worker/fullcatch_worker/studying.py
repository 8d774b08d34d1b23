"""The jobs of a study: its batches of trials, in any order and on any worker, and then its report."""

from collections.abc import Callable

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from fullcatch.database import Sessions
from fullcatch.jobs.lifecycle import Claim
from fullcatch.jobs.service import add_jobs, jobs_of, standing
from fullcatch.studies.service import spec_for
from fullcatch.studies.tables import FIRST_STEP, REPORT, BatchOutput, Study
from fullcatch_core import __version__
from fullcatch_core.errors import FitError
from fullcatch_core.progress import Progress
from fullcatch_core.studies.running import report, trials
from fullcatch_core.studies.spec import StudySpec


def _load(db: Session, claim: Claim) -> tuple[Study, StudySpec]:
    study = db.get_one(Study, claim.subject_id)
    if study.engine != __version__:
        raise FitError(
            f"It was started under Fullcatch {study.engine}, and trials from {__version__} cannot be added to it. "
            "Start it again."
        )
    return study, spec_for(study.name, study.run)


def run_batch(sessions: Sessions, claim: Claim, progress: Progress) -> Callable[[Session], None]:
    with sessions() as db:
        study, spec = _load(db, claim)
        batch = trials(spec, study.replicates, study.seed)[(claim.step - FIRST_STEP) * study.batch :][
            : study.batch
        ]
    outputs = []
    for done, trial in enumerate(batch):
        progress("fitting simulated stocks", done / len(batch))
        outputs.append(trial.run())

    def store(db: Session) -> None:
        db.add(BatchOutput(study_id=claim.subject_id, step=claim.step, output={"trials": outputs}))
        if standing(jobs_of(db, claim.subject_id)).status == "succeeded":
            add_jobs(db, REPORT, claim.subject_id, claim.group_id)

    return store


def make_report(sessions: Sessions, claim: Claim, progress: Progress) -> Callable[[Session], None]:
    own = BatchOutput.study_id == claim.subject_id
    with sessions() as db:
        study, spec = _load(db, claim)
        replicates, seed = study.replicates, study.seed
        batches = db.scalars(select(BatchOutput.output).where(own).order_by(BatchOutput.step)).all()
    made = report(spec, replicates, seed, [output for batch in batches for output in batch["trials"]])

    def store(db: Session) -> None:
        study = db.get_one(Study, claim.subject_id)
        study.report, study.finding = made, made["findings"][0]
        db.execute(delete(BatchOutput).where(own))

    return store
