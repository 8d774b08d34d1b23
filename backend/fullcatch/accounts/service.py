"""Accounts and their credentials. Callers commit."""

from datetime import timedelta

from sqlalchemy import Select, delete, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from fullcatch.accounts.caller import Caller, Membership
from fullcatch.accounts.keys import csrf_token, digest, new_secret
from fullcatch.accounts.passwords import hash_password
from fullcatch.accounts.schemas import AccountOut
from fullcatch.accounts.tables import Credential, CredentialKind, User
from fullcatch.database import after_days, now, unexpired
from fullcatch.errors import ConflictError
from fullcatch.groups.tables import Group, Member

SESSION_DAYS = 14
# So that reading does not become writing.
_NOTE_USE_EVERY = timedelta(hours=1)


def add_user(db: Session, username: str, name: str, password: str) -> User:
    user = User(username=username, name=name, password_hash=hash_password(password))
    db.add(user)
    try:
        db.flush()
    except IntegrityError:
        cure = "Choose another, or sign in first if it is yours."
        raise ConflictError("User name", f'"{username}" is taken.', cure) from None
    return user


def set_password(db: Session, user: User, password: str, ending: tuple[CredentialKind, ...]) -> None:
    """`ending` lists the kinds of credential that stop working."""
    user.password_hash = hash_password(password)
    db.execute(delete(Credential).where(Credential.user_id == user.id, Credential.kind.in_(ending)))


def issue(
    db: Session, user_id: str, kind: CredentialKind, name: str, days: float | None
) -> tuple[Credential, str]:
    """A new credential, and its secret."""
    db.execute(delete(Credential).where(Credential.user_id == user_id, Credential.expires_at < now()))
    secret = f"fc_{new_secret()}"
    credential = Credential(
        user_id=user_id, kind=kind, name=name, digest=digest(secret), expires_at=after_days(days)
    )
    db.add(credential)
    db.flush()
    return credential, secret


def tokens(caller: Caller) -> Select[Credential]:
    query = select(Credential).where(Credential.user_id == caller.id, Credential.kind == "token")
    return query.where(unexpired(Credential.expires_at)).order_by(Credential.created_at.desc())


_HOLDER = (
    select(Credential, User.username, User.name, Group.id, Group.name, Member.role)
    .select_from(Credential)
    .join(User)
    .outerjoin(Member, Member.user_id == User.id)
    .outerjoin(Group, Group.id == Member.group_id)
    .order_by(Group.name)
)


def identify(db: Session, kind: CredentialKind, secret: str) -> Caller | None:
    """The holder of a secret that is still good."""
    rows = db.execute(_HOLDER.where(Credential.digest == digest(secret))).all()
    if not rows:
        return None
    credential, username, name, *_ = rows[0]
    if credential.kind != kind or (credential.expires_at and credential.expires_at <= now()):
        return None
    if kind == "token" and (not credential.last_used_at or credential.last_used_at < now() - _NOTE_USE_EVERY):
        credential.last_used_at = now()
        db.commit()
    groups = {row[3]: Membership(row[3], row[4], row[5]) for row in rows if row[3]}
    csrf = csrf_token(secret) if kind == "session" else ""
    return Caller(credential.user_id, username, name, groups, credential.id, csrf)


def account_of(caller: Caller) -> AccountOut:
    return AccountOut.model_validate(vars(caller) | {"groups": list(caller.groups.values())})
