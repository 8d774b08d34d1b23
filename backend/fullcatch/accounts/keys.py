"""The secrets in sessions, tokens and links. They are too long to guess, so a fast digest protects them."""

import hashlib
import secrets


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def csrf_token(session_secret: str) -> str:
    """What a page sends to show that it was served to this session. It does not give the session away."""
    return digest(f"csrf:{session_secret}")
