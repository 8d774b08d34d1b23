from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch.accounts.dependencies import Visitor
from fullcatch.accounts.schemas import MIN_PASSWORD
from fullcatch.accounts.tables import User
from fullcatch.groups.tables import Group
from fullcatch.invitations.service import get_invitation
from fullcatch.web import Db, page

public = APIRouter()


@public.get("/join/{secret}")
def join_page(request: Request, db: Db, _: Visitor, secret: str) -> HTMLResponse:
    invitation = get_invitation(db, secret)
    subject = db.get(User, invitation.user_id) if invitation.user_id else db.get(Group, invitation.group_id)
    return page(
        request, "join.html", invitation=invitation, subject=subject, secret=secret, shortest=MIN_PASSWORD
    )
