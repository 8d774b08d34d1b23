"""The service's own errors, and how every error reaches a browser or a program."""

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException

from fullcatch.web import page
from fullcatch_core.errors import InputError
from fullcatch_core.validation import explain


class NotFoundError(InputError):
    def __init__(self, what: str) -> None:
        super().__init__(what, "there is none at this address.", "Check the link; it may have been deleted.")


class ConflictError(InputError):
    """A request that is well formed, but does not suit the present state of what it names."""


class Fault(BaseModel):
    """The body of every error response."""

    detail: str = Field(description="The whole message")
    place: str
    cause: str
    cure: str


_STATUS = {NotFoundError: 404, ConflictError: 409}


def _respond(request: Request, error: InputError, status: int) -> Response:
    # A lone surrogate in echoed input cannot be sent as UTF-8.
    place, cause, cure = (text.encode(errors="replace").decode() for text in error.args)
    fault = Fault(detail=str(InputError(place, cause, cure)), place=place, cause=cause, cure=cure)
    if request.method == "GET" and not request.url.path.startswith("/api/"):
        return page(request, "error.html", status_code=status, fault=fault)
    return JSONResponse(fault.model_dump(), status)


def handle_errors(app: FastAPI) -> None:
    @app.exception_handler(InputError)
    def refused(request: Request, error: InputError) -> Response:
        return _respond(request, error, _STATUS.get(type(error), 422))

    @app.exception_handler(RequestValidationError)
    def malformed(request: Request, error: RequestValidationError) -> Response:
        errors = [{**one, "loc": one["loc"][1:]} for one in error.errors()]
        return _respond(request, explain(errors, "Request"), 422)

    @app.exception_handler(HTTPException)
    def unrouted(request: Request, error: HTTPException) -> Response:
        fault = InputError("Request", f"{error.detail}.", "Check the address and the method.")
        response = _respond(request, fault, error.status_code)
        response.headers.update(error.headers or {})
        return response
