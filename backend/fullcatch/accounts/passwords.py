"""Hashing passwords, and checking them no faster than a person can mistype."""

from datetime import timedelta
from functools import cache

from pwdlib import PasswordHash
from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from fullcatch.accounts.keys import digest, new_secret
from fullcatch.accounts.tables import PasswordAttempt, User
from fullcatch.database import now
from fullcatch.errors import TooManyError

WINDOW_MINUTES = 15
# Wrong tries in the window. The first limit is the tightest, so that a stranger cannot easily lock someone out.
FOR_NAME_AND_ADDRESS = 5
FOR_NAME = 50
FOR_ADDRESS = 100

_hasher = PasswordHash.recommended()


def hash_password(password: str) -> str:
    return _hasher.hash(password)


@cache
def _nobodys_hash() -> str:
    """Checked for an unknown name, so that the time taken does not tell which names exist."""
    return hash_password(new_secret())


def verified_user(db: Session, username: str, password: str, address: str) -> User | None:
    """The user, if this is their password. It commits."""
    db.execute(
        delete(PasswordAttempt).where(PasswordAttempt.created_at < now() - timedelta(minutes=WINDOW_MINUTES))
    )
    # Counted before it is checked, so that many tries at once cannot all slip under the limit.
    attempt = PasswordAttempt(username_digest=digest(username), address=address)
    db.add(attempt)
    db.commit()
    same_name = PasswordAttempt.username_digest == attempt.username_digest
    same_address = PasswordAttempt.address == address
    limits = (
        (same_name & same_address, FOR_NAME_AND_ADDRESS),
        (same_name, FOR_NAME),
        (same_address, FOR_ADDRESS),
    )
    if any(db.scalars(select(func.count()).where(alike)).one() > limit for alike, limit in limits):
        db.delete(attempt)
        db.commit()
        cure = f"Wait up to {WINDOW_MINUTES} minutes, or ask an owner of your group for a reset link."
        raise TooManyError("Sign-in", "there have been too many wrong passwords.", cure)

    user = db.scalar(select(User).where(User.username == username))
    right = _hasher.verify(password, user.password_hash if user else _nobodys_hash())
    if not right:
        return None
    db.execute(delete(PasswordAttempt).where(same_name, same_address))
    db.commit()
    return user
