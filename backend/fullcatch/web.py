"""What routes share: the session, the queue, the configuration, paging, pages and downloads."""

import re
from collections.abc import AsyncIterator
from typing import Annotated, Any, Generic, TypeVar
from urllib.parse import quote

from anyio import CancelScope, to_thread
from fastapi import Depends, Query, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, ConfigDict, Field, StringConstraints
from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from fullcatch.config import Config
from fullcatch.queue import Queue
from fullcatch_frontend.rendering import render

T = TypeVar("T")

READS = ("GET", "HEAD")

_NO_NUL = r"^[^\x00]*$"
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200, pattern=_NO_NUL)]
Text = Annotated[str, StringConstraints(max_length=5000, pattern=_NO_NUL)]
Days = Annotated[float, Field(gt=0, le=3650)]


async def _session(request: Request) -> AsyncIterator[Session]:
    # Without turns, every thread could be waiting for a connection whose holder is waiting for a thread.
    async with request.app.state.turns:
        session = request.app.state.sessions()
        try:
            yield session
        finally:
            with CancelScope(shield=True):
                await to_thread.run_sync(session.close)


async def _config(request: Request) -> Config:
    config: Config = request.app.state.config
    return config


async def _queue(request: Request) -> Queue:
    queue: Queue = request.app.state.queue
    return queue


# Routes commit for themselves. Whatever is not committed when a route ends, or fails, is rolled back.
Db = Annotated[Session, Depends(_session, scope="function")]
Setup = Annotated[Config, Depends(_config)]
RunQueue = Annotated[Queue, Depends(_queue)]


class Stored(BaseModel):
    """A response built from a row."""

    model_config = ConfigDict(from_attributes=True)


class Window(BaseModel):
    limit: int
    offset: int


async def _window(
    limit: Annotated[int, Query(ge=1, le=200)] = 50, offset: Annotated[int, Query(ge=0, le=10**9)] = 0
) -> Window:
    return Window(limit=limit, offset=offset)


Paging = Annotated[Window, Depends(_window)]


class Listing(Window, Generic[T]):
    """One page of a list."""

    items: list[T]
    total: int


def listing(db: Session, query: Select[Any], window: Window, schema: type[T]) -> Listing[T]:
    rows = db.scalars(query.limit(window.limit).offset(window.offset)).all()
    total = len(rows)
    if window.offset or total == window.limit:
        total = db.scalars(select(func.count()).select_from(query.order_by(None).subquery())).one()
    return Listing[schema].model_validate(  # type: ignore[valid-type]
        {"items": rows, "total": total, **window.model_dump()}, from_attributes=True
    )


def page(request: Request, template: str, status_code: int = 200, **context: Any) -> HTMLResponse:
    """Every template gets `me`: the caller, or none."""
    me = getattr(request.state, "caller", None)
    return HTMLResponse(render(template, request=request, me=me, **context), status_code)


def link_to(request: Request, path: str) -> str:
    """An address to give to someone else."""
    return f"{request.app.state.config.origin or str(request.base_url).rstrip('/')}{path}"


def download(content: bytes, name: str, media_type: str) -> Response:
    """A file to save as `name`, which may hold a user's text."""
    safe = re.sub(r"[^\w.]+", "-", name).strip("-.")[-120:]
    plain = safe.encode("ascii", "ignore").decode()
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(safe)}"
    return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})
