"""Puts the web application together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from fastapi import APIRouter, FastAPI
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline
from sqlalchemy import text

from fullcatch.config import Config
from fullcatch.database import connect, migrate, sessions_for
from fullcatch.errors import Fault, handle_errors
from fullcatch.examples import add_examples
from fullcatch.queue import Queue
from fullcatch.runs import api as runs_api
from fullcatch.runs import pages as runs_pages
from fullcatch.runs import results_api
from fullcatch.runs.sweeper import sweeping
from fullcatch.schemes import api as schemes_api
from fullcatch.stocks import api as stocks_api
from fullcatch.stocks import pages as stocks_pages
from fullcatch.uploads import api as uploads_api
from fullcatch.uploads import pages as uploads_pages
from fullcatch.web import Db
from fullcatch_core import __version__
from fullcatch_frontend.assets import PLOTLY_JS, STATIC_FOLDER

_API = (uploads_api, stocks_api, schemes_api, runs_api, results_api)
_PAGES = (uploads_pages, stocks_pages, runs_pages)
_FAULTS: dict[int | str, dict[str, Any]] = {status: {"model": Fault} for status in (404, 409, 422)}

_root = APIRouter()


@_root.get("/healthz", tags=["service"])
def health(db: Db) -> dict[str, str]:
    db.execute(text("SELECT 1"))
    return {"status": "ok", "version": __version__}


@_root.get("/static/plotly.min.js", include_in_schema=False)
def plotly_script() -> FileResponse:
    return FileResponse(PLOTLY_JS, media_type="text/javascript", headers={"Cache-Control": "max-age=86400"})


def create_app(config: Config) -> FastAPI:
    """Migrates the database, so that it is ready before any worker starts."""
    engine = connect(config.database)
    migrate(engine)
    sessions, queue = sessions_for(engine), Queue(config)
    queue.declare()
    if config.examples:
        with sessions() as db:
            add_examples(db)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with sweeping(sessions, queue, config):
            yield
        queue.close()
        engine.dispose()

    app: FastAPI = FastAPIOffline(
        title="Fullcatch",
        summary="Stock assessment with censored catch",
        version=__version__,
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
        lifespan=lifespan,
    )
    app.state.config, app.state.sessions, app.state.queue = config, sessions, queue
    app.add_middleware(GZipMiddleware, compresslevel=3)
    handle_errors(app)
    app.include_router(_root)
    for feature in _API:
        app.include_router(feature.router, prefix="/api/v1", responses=_FAULTS)
    for feature in _PAGES:
        app.include_router(feature.router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC_FOLDER))
    return app
