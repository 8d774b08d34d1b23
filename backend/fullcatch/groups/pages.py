from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch.groups.dependencies import PathGroup
from fullcatch.groups.schemas import MemberOut
from fullcatch.groups.service import members
from fullcatch.groups.tables import ROLES
from fullcatch.invitations.service import pending
from fullcatch.web import Db, Paging, listing, page

router = APIRouter()


@router.get("/groups")
def groups_page(request: Request) -> HTMLResponse:
    return page(request, "groups.html")


@router.get("/groups/{group_id}")
def group_page(request: Request, db: Db, group: PathGroup, window: Paging) -> HTMLResponse:
    invitations = db.scalars(pending(group.id).limit(200)).all() if group.role == "owner" else []
    people = listing(db, members(group.id), window, MemberOut)
    return page(request, "group.html", group=group, members=people, invitations=invitations, roles=ROLES)
