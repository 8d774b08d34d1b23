"""From a request's token or cookie to its caller."""

from secrets import compare_digest
from typing import Annotated

from fastapi import Depends, Request, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from sqlalchemy.orm import Session

from fullcatch.accounts.caller import Caller
from fullcatch.accounts.schemas import AccountOut
from fullcatch.accounts.service import SESSION_DAYS, account_of, identify, issue
from fullcatch.errors import ForbiddenError, SignInError
from fullcatch.groups.tables import Role
from fullcatch.record.history import act_as
from fullcatch.web import READS, Db

_bearer = HTTPBearer(auto_error=False, description="An API token from your account page")


def _https(request: Request) -> bool:
    return bool(request.app.state.config.https or request.scope["scheme"] == "https")


def _cookie(request: Request) -> str:
    """The prefix stops a sibling domain from planting the cookie."""
    return "__Host-fullcatch" if _https(request) else "fullcatch"


def start_session(db: Session, request: Request, response: Response, user_id: str) -> AccountOut:
    """Sign a browser in. It commits."""
    _, secret = issue(db, user_id, "session", "", SESSION_DAYS)
    db.commit()
    response.set_cookie(
        _cookie(request), secret, SESSION_DAYS * 86_400, secure=_https(request), httponly=True, samesite="lax"
    )
    caller = identify(db, "session", secret)
    assert caller is not None
    return account_of(caller)


def forget_session(request: Request, response: Response) -> None:
    response.delete_cookie(_cookie(request), secure=_https(request), httponly=True)


def address_of(request: Request) -> str:
    return request.client.host if request.client else ""


def _visitor(
    request: Request, db: Db, bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
) -> Caller | None:
    if bearer:
        caller = identify(db, "token", bearer.credentials)
    else:
        secret = request.cookies.get(_cookie(request))
        caller = identify(db, "session", secret) if secret else None
    if caller is None:
        return None
    sent = request.headers.get("x-csrf-token", "").encode()
    if caller.csrf and request.method not in READS and not compare_digest(sent, caller.csrf.encode()):
        cure = "Reload the page and try again. A program should send an API token in place of the cookie."
        raise ForbiddenError("Request", "it lacks this session's X-CSRF-Token header.", cure)
    request.state.caller = caller
    act_as(db, caller.id)
    return caller


Visitor = Annotated[Caller | None, Depends(_visitor)]


async def signed_in(caller: Visitor) -> Caller:
    if caller is None:
        cure = 'Sign in, or send an API token from your account page as "Authorization: Bearer TOKEN".'
        raise SignInError("Request", "it has no session or token that is still good.", cure)
    return caller


Me = Annotated[Caller, Depends(signed_in)]


async def _needed(request: Request) -> Role:
    return "viewer" if request.method in READS else "editor"


# The role that a request needs by default: a viewer may read, and anything else takes an editor.
NeededRole = Annotated[Role, Depends(_needed)]
