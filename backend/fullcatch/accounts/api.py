from fastapi import APIRouter, Request, Response
from sqlalchemy import delete

from fullcatch.accounts import service
from fullcatch.accounts.dependencies import Me, address_of, forget_session, start_session
from fullcatch.accounts.passwords import verified_user
from fullcatch.accounts.schemas import (
    AccountChange,
    AccountOut,
    IssuedToken,
    NewToken,
    PasswordChange,
    SignIn,
    TokenOut,
)
from fullcatch.accounts.tables import Credential, User
from fullcatch.errors import ForbiddenError, NotFoundError, SignInError
from fullcatch.web import Db, Listing, Paging, listing

router = APIRouter(tags=["account"])
public = APIRouter(tags=["account"])


@public.post("/session")
def sign_in(request: Request, response: Response, db: Db, body: SignIn) -> AccountOut:
    """Set a session cookie. A program is better served by a token."""
    user = verified_user(db, body.username, body.password, address_of(request))
    if user is None:
        cure = "Try again, or ask an owner of your group for a reset link."
        raise SignInError("Sign-in", "the user name or the password is wrong.", cure)
    return start_session(db, request, response, user.id)


@router.delete("/session", status_code=204)
def sign_out(request: Request, response: Response, db: Db, me: Me) -> None:
    db.execute(delete(Credential).where(Credential.id == me.credential_id, Credential.kind == "session"))
    db.commit()
    forget_session(request, response)


@router.get("/account")
def get_account(me: Me) -> AccountOut:
    return service.account_of(me)


@router.patch("/account")
def change_account(db: Db, me: Me, body: AccountChange) -> AccountOut:
    db.get_one(User, me.id).name = body.name
    db.commit()
    return service.account_of(me).model_copy(update={"name": body.name})


@router.put("/account/password")
def change_password(request: Request, response: Response, db: Db, me: Me, body: PasswordChange) -> AccountOut:
    """Every session ends, and a new one starts. Tokens go on working."""
    user = verified_user(db, me.username, body.current, address_of(request))
    if user is None:
        raise ForbiddenError("Current password", "it is wrong.", "Type it again.")
    service.set_password(db, user, body.password, ending=("session",))
    return start_session(db, request, response, user.id)


@router.get("/tokens")
def list_tokens(db: Db, me: Me, window: Paging) -> Listing[TokenOut]:
    return listing(db, service.tokens(me), window, TokenOut)


@router.post("/tokens", status_code=201)
def create_token(db: Db, me: Me, body: NewToken) -> IssuedToken:
    """A token acts as you, in all your groups."""
    token, secret = service.issue(db, me.id, "token", body.name, body.days)
    db.commit()
    return IssuedToken(**TokenOut.model_validate(token).model_dump(), token=secret)


@router.delete("/tokens/{token_id}", status_code=204)
def revoke_token(db: Db, me: Me, token_id: str) -> None:
    token = db.scalar(service.tokens(me).where(Credential.id == token_id))
    if token is None:
        raise NotFoundError("Token")
    db.delete(token)
    db.commit()
