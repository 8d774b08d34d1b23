"""Making and using one-time links. Callers commit."""

from typing import Any

from sqlalchemy import Select, delete, exists, select
from sqlalchemy.orm import Session

from fullcatch.accounts.caller import Caller
from fullcatch.accounts.keys import digest, new_secret
from fullcatch.accounts.service import add_user, set_password
from fullcatch.accounts.tables import PasswordAttempt, User
from fullcatch.database import after_days, now
from fullcatch.errors import ConflictError, ForbiddenError, NotFoundError
from fullcatch.groups.service import first_group
from fullcatch.groups.tables import Group, Member, Role
from fullcatch.invitations.schemas import Acceptance
from fullcatch.invitations.tables import Invitation
from fullcatch.record.history import act_as, note
from fullcatch_core.errors import InputError

_FIRST_DAYS = 7
_RESET_DAYS = 1
_GONE = "A link works once, and can expire or be withdrawn. Ask for a new one."


def _issue(db: Session, days: float, **fields: Any) -> tuple[Invitation, str]:
    """An invitation, and the path of its link."""
    secret = new_secret()
    invitation = Invitation(digest=digest(secret), expires_at=after_days(days), **fields)
    db.add(invitation)
    db.flush()
    return invitation, f"/join/{secret}"


def invite_first(db: Session) -> str | None:
    """While there is no account, the path of a link that makes one. Any earlier such link stops working."""
    db.execute(delete(Invitation).where(Invitation.purpose == "first"))
    if db.scalar(select(exists(User))):
        return None
    return _issue(db, _FIRST_DAYS, purpose="first", group_id=first_group(db).id, role="owner")[1]


def invite(
    db: Session, group_id: str, role: Role, days: float, label: str = "", author_id: str | None = None
) -> tuple[Invitation, str]:
    note(db, group_id, f"invited {label or 'someone'} as {role}")
    return _issue(db, days, purpose="join", group_id=group_id, role=role, label=label, author_id=author_id)


def offer_reset(db: Session, user: User, author_id: str | None = None) -> tuple[Invitation, str]:
    if author_id and not _owns_every_group_of(db, author_id, user.id):
        cause = "they are also in a group that you do not own, and the link would open that too."
        raise ForbiddenError(user.name, cause, "Ask the server's host to run `fullcatch reset`.")
    db.execute(delete(Invitation).where(Invitation.user_id == user.id))
    for group_id in db.scalars(_groups_of(user.id)).all():
        note(db, group_id, f"made a password reset link for {user.name}")
    return _issue(db, _RESET_DAYS, purpose="reset", user_id=user.id, author_id=author_id)


def _groups_of(user_id: str) -> Select[str]:
    return select(Member.group_id).where(Member.user_id == user_id)


def _owned_by(db: Session, user_id: str) -> set[str]:
    return set(db.scalars(_groups_of(user_id).where(Member.role == "owner")))


def _owns_every_group_of(db: Session, owner_id: str, user_id: str) -> bool:
    theirs = set(db.scalars(_groups_of(user_id)))
    return bool(theirs) and theirs <= _owned_by(db, owner_id)


def pending(group_id: str) -> Select[Invitation]:
    query = select(Invitation).where(Invitation.group_id == group_id, Invitation.expires_at > now())
    return query.order_by(Invitation.created_at.desc())


def get_invitation(db: Session, secret: str) -> Invitation:
    found = db.scalar(
        select(Invitation).where(Invitation.digest == digest(secret), Invitation.expires_at > now())
    )
    if found is None or not _stands(db, found):
        raise NotFoundError("Invitation", _GONE)
    return found


def _stands(db: Session, invitation: Invitation) -> bool:
    """A link is good only while it could be made again."""
    if invitation.purpose == "first":
        return not db.scalar(select(exists(User)))
    if invitation.author_id is None:
        return True
    if invitation.user_id:
        return _owns_every_group_of(db, invitation.author_id, invitation.user_id)
    return invitation.group_id in _owned_by(db, invitation.author_id)


def accept(db: Session, secret: str, body: Acceptance, caller: Caller | None) -> str:
    """Use the link up. Returns the id of the user whom it let in."""
    invitation = get_invitation(db, secret)
    # Of two who use it at once, only one deletes it.
    if not db.scalars(
        delete(Invitation).where(Invitation.id == invitation.id).returning(Invitation.id)
    ).all():
        raise NotFoundError("Invitation", _GONE)
    if invitation.user_id:
        user = db.get_one(User, invitation.user_id)
        set_password(db, user, _given(body.password, "password"), ending=("session", "token"))
        db.execute(delete(PasswordAttempt).where(PasswordAttempt.username_digest == digest(user.username)))
        return user.id

    group = db.get_one(Group, invitation.group_id)
    if caller and body.username is None:
        if group.id in caller.groups:
            raise ConflictError(
                group.name, "you are already a member.", "Pass the link to the person it is for."
            )
        user_id = caller.id
    else:
        username = _given(body.username, "username")
        user_id = add_user(db, username, body.name or username, _given(body.password, "password")).id
    if invitation.purpose == "first" and body.group_name:
        group.name = body.group_name
    db.add(Member(group_id=group.id, user_id=user_id, role=invitation.role))
    act_as(db, user_id)
    note(db, group.id, f"joined the group as {invitation.role}")
    return user_id


def _given(value: str | None, field: str) -> str:
    if value is None:
        raise InputError(f"Request, {field}", "this is required.", "Give it a value.")
    return value
