from typing import Annotated

from fastapi import Depends

from fullcatch.accounts.dependencies import Me, NeededRole
from fullcatch.studies.service import get_study
from fullcatch.studies.tables import Study
from fullcatch.web import Db


def _study(db: Db, me: Me, role: NeededRole, study_id: str) -> Study:
    return get_study(db, me, study_id, role)


# For any member in a GET, and for editors in any other request.
PathStudy = Annotated[Study, Depends(_study)]
