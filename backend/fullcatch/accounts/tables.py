from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column, relationship

from fullcatch.database import Created, Id, Table

CredentialKind = Literal["session", "token"]


class User(Table):
    __tablename__ = "users"

    id: Mapped[Id]
    username: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    password_hash: Mapped[str] = mapped_column(deferred=True)
    created_at: Mapped[Created]


class Credential(Table):
    """A browser's session or an API token. Only the digest of its secret is kept."""

    __tablename__ = "credentials"

    id: Mapped[Id]
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id"), index=True)
    kind: Mapped[CredentialKind] = mapped_column(String(16))
    name: Mapped[str]
    digest: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[Created]
    expires_at: Mapped[datetime | None]
    last_used_at: Mapped[datetime | None]

    user: Mapped[User] = relationship()


class PasswordAttempt(Table):
    """A recent try at a password that has not proved right. The name is a digest, as people mistype passwords there."""

    __tablename__ = "password_attempts"

    id: Mapped[Id]
    username_digest: Mapped[str]
    address: Mapped[str]
    created_at: Mapped[Created] = mapped_column(index=True)
