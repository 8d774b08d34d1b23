"""Puts the web application together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from anyio import Semaphore
from fastapi import APIRouter, Depends, FastAPI, Request
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.responses import FileResponse, HTMLResponse
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline
from sqlalchemy import text

from fullcatch._agreed import api as agreed_api
from fullcatch._agreed import pages as agreed_pages
from fullcatch._request_queue import RequestQueue
from fullcatch._strategies import pages as strategies_pages
from fullcatch.accounts import api as accounts_api
from fullcatch.accounts import pages as accounts_pages
from fullcatch.accounts.dependencies import Visitor, signed_in
from fullcatch.analyses import api as analyses_api
from fullcatch.bundles import api as bundles_api
from fullcatch.config import Config
from fullcatch.database import REQUESTS_AT_ONCE, connect, migrate, sessions_for
from fullcatch.editing import api as editing_api
from fullcatch.editing import pages as editing_pages
from fullcatch.errors import STATUS, Fault, handle_errors
from fullcatch.examples import add_examples
from fullcatch.groups import api as groups_api
from fullcatch.groups import pages as groups_pages
from fullcatch.guards import Guards
from fullcatch.invitations import api as invitations_api
from fullcatch.invitations import pages as invitations_pages
from fullcatch.jobs.sweeper import sweeping
from fullcatch.record import api as record_api
from fullcatch.record import pages as record_pages
from fullcatch.runs import api as runs_api
from fullcatch.runs import pages as runs_pages
from fullcatch.runs import results_api
from fullcatch.schemes import api as schemes_api
from fullcatch.sharing import api as sharing_api
from fullcatch.sharing import pages as sharing_pages
from fullcatch.stocks import api as stocks_api
from fullcatch.stocks import pages as stocks_pages
from fullcatch.studies import api as studies_api
from fullcatch.studies import pages as studies_pages
from fullcatch.uploads import api as uploads_api
from fullcatch.uploads import pages as uploads_pages
from fullcatch.web import Db, page
from fullcatch_core import __version__
from fullcatch_frontend.assets import PLOTLY_JS, STATIC_FOLDER

# Each module's `router`. Nobody reaches these without signing in.
_API = (uploads_api, stocks_api, schemes_api, runs_api, results_api, analyses_api, editing_api, studies_api)
_PAGES = (strategies_pages, uploads_pages, stocks_pages, runs_pages, editing_pages, studies_pages)
_PEOPLE_API = (accounts_api, groups_api, invitations_api, sharing_api, bundles_api, record_api, agreed_api)
_PEOPLE_PAGES = (accounts_pages, groups_pages, sharing_pages, record_pages, agreed_pages)
# Each module's `public`.
_PUBLIC_API = (accounts_api, invitations_api, sharing_api)
_PUBLIC_PAGES = (accounts_pages, invitations_pages, sharing_pages)

_FAULTS: dict[int | str, dict[str, Any]] = {
    status: {"model": Fault} for status in sorted((*STATUS.values(), 400, 413, 422, 503))
}

_root = APIRouter()


@_root.get("/healthz", tags=["service"])
def health(db: Db) -> dict[str, str]:
    db.execute(text("SELECT 1"))
    return {"status": "ok", "version": __version__}


@_root.get("/docs", include_in_schema=False)
def api_docs(request: Request, _: Visitor) -> HTMLResponse:
    """FastAPI's own page starts from an inline script, which the content security policy forbids."""
    return page(request, "docs.html")


@_root.get("/static/plotly.min.js", include_in_schema=False)
def plotly_script() -> FileResponse:
    return FileResponse(PLOTLY_JS, media_type="text/javascript", headers={"Cache-Control": "max-age=86400"})


def create_app(config: Config) -> FastAPI:
    """Migrates the database and creates the queue, so that both are ready before any worker starts."""
    engine = connect(config.database)
    migrate(engine)
    sessions, queue = sessions_for(engine), RequestQueue(config)
    queue.depth()
    if config.examples:
        with sessions() as db:
            add_examples(db)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        app.state.turns = Semaphore(REQUESTS_AT_ONCE)
        with sweeping(sessions, queue, config):
            yield
        queue.close()
        engine.dispose()

    app: FastAPI = FastAPIOffline(
        title="Fullcatch",
        summary="Stock assessment with censored catch",
        version=__version__,
        docs_url=None,
        redoc_url=None,
        lifespan=lifespan,
    )
    app.state.config, app.state.sessions, app.state.queue = config, sessions, queue
    app.add_middleware(GZipMiddleware, compresslevel=3)
    app.add_middleware(Guards, config=config)
    handle_errors(app)
    app.include_router(_root)
    private = [Depends(signed_in)]
    for feature in (*_API, *_PEOPLE_API):
        app.include_router(feature.router, prefix="/api/v1", responses=_FAULTS, dependencies=private)
    # A run's page for sharing comes before its sections, whose path would match it.
    for feature in (*_PEOPLE_PAGES, *_PAGES):
        app.include_router(feature.router, include_in_schema=False, dependencies=private)
    for feature in _PUBLIC_API:
        app.include_router(feature.public, prefix="/api/v1", responses=_FAULTS)
    for feature in _PUBLIC_PAGES:
        app.include_router(feature.public, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC_FOLDER))
    return app
