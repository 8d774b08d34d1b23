from fastapi import APIRouter, Request, Response

from fullcatch.accounts.dependencies import Me, Visitor, start_session
from fullcatch.accounts.schemas import AccountOut
from fullcatch.errors import NotFoundError
from fullcatch.groups.dependencies import OwnedGroup
from fullcatch.groups.service import get_member
from fullcatch.invitations import service
from fullcatch.invitations.schemas import Acceptance, InvitationOut, IssuedInvitation, NewInvitation
from fullcatch.invitations.tables import Invitation
from fullcatch.record.history import note
from fullcatch.web import Db, Listing, Paging, link_to, listing

router = APIRouter(prefix="/groups/{group_id}", tags=["invitations"])
public = APIRouter(tags=["invitations"])


def _issued(request: Request, invitation: Invitation, path: str) -> IssuedInvitation:
    return IssuedInvitation(
        **InvitationOut.model_validate(invitation).model_dump(), url=link_to(request, path)
    )


@router.get("/invitations")
def list_invitations(db: Db, group: OwnedGroup, window: Paging) -> Listing[InvitationOut]:
    """Those that have not been used."""
    return listing(db, service.pending(group.id), window, InvitationOut)


@router.post("/invitations", status_code=201)
def invite(request: Request, db: Db, me: Me, group: OwnedGroup, body: NewInvitation) -> IssuedInvitation:
    made = service.invite(db, group.id, body.role, body.days, body.label or "", me.id)
    db.commit()
    return _issued(request, *made)


@router.delete("/invitations/{invitation_id}", status_code=204)
def withdraw_invitation(db: Db, group: OwnedGroup, invitation_id: str) -> None:
    invitation = db.scalar(service.pending(group.id).where(Invitation.id == invitation_id))
    if invitation is None:
        raise NotFoundError("Invitation")
    db.delete(invitation)
    note(db, group.id, f"withdrew the invitation of {invitation.label or 'someone'}")
    db.commit()


@router.post("/members/{user_id}/reset", status_code=201)
def offer_reset(request: Request, db: Db, me: Me, group: OwnedGroup, user_id: str) -> IssuedInvitation:
    """A link that sets a member's password. You must own every group that they are in."""
    made = service.offer_reset(db, get_member(db, group.id, user_id).user, me.id)
    db.commit()
    return _issued(request, *made)


@public.post("/join/{secret}")
def accept_invitation(
    request: Request, response: Response, db: Db, visitor: Visitor, secret: str, body: Acceptance
) -> AccountOut:
    """Use an invitation or reset link, and sign in."""
    return start_session(db, request, response, service.accept(db, secret, body, visitor))
