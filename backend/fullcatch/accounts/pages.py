import re
from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.responses import HTMLResponse

from fullcatch.accounts.dependencies import Me
from fullcatch.accounts.schemas import MIN_PASSWORD, TokenOut
from fullcatch.accounts.service import tokens
from fullcatch.web import Db, Paging, listing, page

router = APIRouter()
public = APIRouter()

# A browser reads "//" or "/\" as the start of another site's address, and drops tabs and line breaks first.
_ON_THIS_SITE = re.compile(r"/(?!/)[^\\\s\x00-\x1f]*")


@public.get("/sign-in")
def sign_in_page(request: Request, then: Annotated[str, Query(alias="next")] = "/") -> HTMLResponse:
    return page(request, "sign_in.html", then=then if _ON_THIS_SITE.fullmatch(then) else "/")


@router.get("/account")
def account_page(request: Request, db: Db, me: Me, window: Paging) -> HTMLResponse:
    return page(
        request, "account.html", tokens=listing(db, tokens(me), window, TokenOut), shortest=MIN_PASSWORD
    )
