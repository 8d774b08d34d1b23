"""The service's own errors, and how every error reaches a browser or a program."""

import logging
from urllib.parse import quote

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, RedirectResponse
from pydantic import BaseModel, Field
from sqlalchemy.exc import OperationalError
from starlette.exceptions import HTTPException

from fullcatch.web import page
from fullcatch_core.errors import InputError
from fullcatch_core.validation import explain
from fullcatch_frontend._dashboard.labels import labelled

_log = logging.getLogger(__name__)


class SignInError(InputError):
    """The request does not prove whose it is."""


class ForbiddenError(InputError):
    """The caller may see what the request names, but may not do this to it."""


class NotFoundError(InputError):
    """Also for what belongs to another group, so that nobody learns that it exists."""

    def __init__(self, what: str, cure: str = "Check the link; it may have been deleted.") -> None:
        super().__init__(what, "there is none at this address.", cure)


class ConflictError(InputError):
    """A request that is well formed, but does not suit the present state of what it names."""


class TooManyError(InputError):
    """A request that can succeed later."""


class Fault(BaseModel):
    """The body of every error response."""

    detail: str = Field(description="The whole message")
    place: str
    cause: str
    cure: str


STATUS = {SignInError: 401, ForbiddenError: 403, NotFoundError: 404, ConflictError: 409, TooManyError: 429}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "60"}, 503: {"Retry-After": "5"}}
_BAD_BODY = (
    "Send a body of the kind that its Content-Type names, with only the files and fields that it needs."
)


def respond(request: Request, error: InputError, status: int) -> Response:
    # A lone surrogate in echoed input cannot be sent as UTF-8.
    place, cause, cure = (text.encode(errors="replace").decode() for text in error.args)
    fault = Fault(detail=str(InputError(place, cause, cure)), place=place, cause=cause, cure=cure)
    if request.headers.get("Prefer") == "labels" and place.startswith(("Settings", "Options", "Bounds")):
        fault.detail = labelled(fault.detail)
    path, query = request.scope["path"], request.scope["query_string"].decode("latin-1")
    if request.method != "GET" or path.startswith(("/api/", "/healthz")):
        return JSONResponse(fault.model_dump(), status, _HEADERS.get(status))
    if status == 401:
        return RedirectResponse(f"/sign-in?next={quote(f'{path}?{query}' if query else path)}", 303)
    return page(request, "error.html", status_code=status, fault=fault)


def handle_errors(app: FastAPI) -> None:
    @app.exception_handler(InputError)
    def refused(request: Request, error: InputError) -> Response:
        return respond(request, error, STATUS.get(type(error), 422))

    @app.exception_handler(RequestValidationError)
    def malformed(request: Request, error: RequestValidationError) -> Response:
        errors = [{**one, "loc": one["loc"][1:]} for one in error.errors()]
        return respond(request, explain(errors, "Request"), 422)

    @app.exception_handler(HTTPException)
    def unrouted(request: Request, error: HTTPException) -> Response:
        if isinstance(error.__cause__, InputError):
            return respond(request, error.__cause__, error.status_code)
        cure = _BAD_BODY if error.status_code == 400 else "Check the address and the method."
        fault = InputError("Request", f"{error.detail.rstrip('.')}.", cure)
        response = respond(request, fault, error.status_code)
        response.headers.update(error.headers or {})
        return response

    @app.exception_handler(OperationalError)
    def unreachable(request: Request, error: OperationalError) -> Response:
        _log.warning("The database did not answer: %s", error.orig)
        return respond(request, InputError("Database", "it did not answer.", "Try again in a moment."), 503)
