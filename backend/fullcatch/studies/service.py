"""Starting studies, and reading them."""

from dataclasses import asdict
from math import ceil

from sqlalchemy import Select, delete, select
from sqlalchemy.orm import Session

from fullcatch.accounts.caller import Caller
from fullcatch.config import Config
from fullcatch.errors import ConflictError, NotFoundError
from fullcatch.groups.service import lock_group
from fullcatch.groups.tables import Role
from fullcatch.jobs import lifecycle
from fullcatch.jobs.service import Standing, add_jobs, check_room, jobs_of, standing
from fullcatch.queue import Queue
from fullcatch.record.history import note
from fullcatch.runs.service import get_run, note_run
from fullcatch.runs.tables import Run
from fullcatch.studies.schemas import StudyOffer, StudyOut, StudyRequest
from fullcatch.studies.tables import BATCH, FIRST_STEP, BatchOutput, Study
from fullcatch.web import Listing, Window, listing
from fullcatch_core import __version__
from fullcatch_core.errors import InputError
from fullcatch_core.studies import own_stock
from fullcatch_core.studies.registry import STUDIES
from fullcatch_core.studies.running import find_study
from fullcatch_core.studies.spec import Json, StudySpec

# A job takes about this long, which is how long a fit may wait behind it, unless that would make too many jobs.
_BATCH_SECONDS = 10
_MOST_JOBS = 400


def offers() -> list[StudyOffer]:
    return [
        StudyOffer(
            **{
                field: getattr(spec, field) for field in ("name", "title", "question", "design", "replicates")
            },
            needs_run=spec is own_stock.STUDY,
            minutes=ceil(spec.seconds * len(spec.cases) * spec.replicates / 60),
        )
        for spec in STUDIES.values()
    ]


def studies(caller: Caller) -> Select[Study]:
    query = select(Study).outerjoin(Run).where(Study.deleted_at.is_(None), Run.deleted_at.is_(None))
    query = query.where(Study.group_id.in_(caller.groups))
    return query.order_by(Study.created_at.desc(), Study.id)


def get_study(db: Session, caller: Caller, study_id: str, role: Role = "viewer") -> Study:
    study = db.scalar(studies(caller).where(Study.id == study_id))
    if study is None:
        raise NotFoundError("Study")
    caller.require(role, study.group_id)
    return study


def described(db: Session, study: Study) -> StudyOut:
    now = Standing("succeeded", "Done", 1.0) if study.finding else standing(jobs_of(db, study.id))
    stored = ("id", "group_id", "run_id", "name", "replicates", "seed", "engine", "finding", "created_at")
    return StudyOut(
        **{field: getattr(study, field) for field in stored},
        **asdict(now),
        title=STUDIES[study.name].title,
        subject=f"{study.run.stock.name}: {study.run.name}" if study.run else None,
    )


def list_studies(db: Session, caller: Caller, window: Window, run_id: str | None = None) -> Listing[StudyOut]:
    query = studies(caller).where(Study.run_id == run_id) if run_id else studies(caller)
    ids = listing(db, query.with_only_columns(Study.id), window, str)
    items = [described(db, db.get_one(Study, one)) for one in ids.items]
    return Listing[StudyOut](items=items, total=ids.total, **window.model_dump())


def spec_for(name: str, run: Run | None) -> StudySpec:
    spec = find_study(name)
    if spec is own_stock.STUDY and run is None:
        raise InputError(
            "Study, run_id", "this study is about a run, and none is named.", "Name a run with bounds."
        )
    if spec is not own_stock.STUDY and run is not None:
        raise InputError(
            "Study, run_id", f'"{name}" simulates its own stocks, and takes no run.', "Leave it out."
        )
    return own_stock.about(run.version.data, run.settings) if run else spec


def note_study(db: Session, study: Study, verb: str) -> None:
    action = f"{verb} the study “{STUDIES[study.name].title}”"
    if study.run:
        note_run(db, study.run, f"{action} of the run “{study.run.name}”")
    else:
        note(db, study.group_id, action)


def submit(db: Session, queue: Queue, config: Config, caller: Caller, request: StudyRequest) -> Study:
    run = get_run(db, caller, request.run_id, "editor") if request.run_id else None
    group_id = run.group_id if run else caller.group_to_edit(request.group_id)
    if request.group_id not in (None, group_id):
        raise InputError("Study, group_id", "the run belongs to another group.", "Leave it out.")
    spec = spec_for(request.name, run)
    replicates = request.replicates or spec.replicates
    count = replicates * len(spec.cases)
    batch = max(int(_BATCH_SECONDS / spec.seconds), ceil(count / _MOST_JOBS))

    check_room(db, config, group_id)
    study = Study(
        group_id=group_id,
        run=run,
        name=spec.name,
        replicates=replicates,
        seed=request.seed,
        batch=batch,
        engine=__version__,
    )
    db.add(study)
    db.flush()
    jobs = add_jobs(db, BATCH, study.id, group_id, range(FIRST_STEP, FIRST_STEP + ceil(count / batch)))
    note_study(db, study, "started")
    db.commit()
    queue.send(len(jobs))
    return study


def stop(db: Session, study: Study) -> None:
    """Cancel whatever is left of it. The caller commits."""
    lock_group(db, study.group_id)
    lifecycle.cancel(db, [study.id])
    db.execute(delete(BatchOutput).where(BatchOutput.study_id == study.id))


def cancel(db: Session, study: Study) -> None:
    stop(db, study)
    db.commit()
    if (status := described(db, study).status) != "cancelled":
        raise ConflictError("Study", f"it has already {status}.", "There is nothing to cancel.")


def report_of(db: Session, study: Study) -> Json:
    if study.report is None:
        status = described(db, study).status
        cure = "Wait until it has succeeded." if status in ("queued", "running") else "Start it again."
        raise ConflictError("Study", f"it has no report, as its status is {status}.", cure)
    return study.report
