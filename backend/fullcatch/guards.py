"""What every request must pass before it reaches a route, and the headers that every response carries."""

import logging
from ipaddress import ip_address

from fastapi import HTTPException, Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fullcatch.config import Config
from fullcatch.errors import respond
from fullcatch.web import READS
from fullcatch_core.data.limits import MAX_UPLOAD_BYTES, MEGABYTE
from fullcatch_core.errors import InputError

# The margin is for the form that wraps the files.
MAX_BODY_BYTES = MAX_UPLOAD_BYTES + MEGABYTE

# Plotly styles its plots inline, and saves a picture by way of data: and blob: images.
_POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "X-Robots-Tag": "noindex",
}
_log = logging.getLogger(__name__)


def _too_large() -> InputError:
    cause = f"its body is over the limit of {MAX_UPLOAD_BYTES // MEGABYTE} MB."
    return InputError("Request", cause, "Leave out the files and sheets that hold no stock data.")


def _limited(receive: Receive) -> Receive:
    """Counts the body as it arrives, since a request need not state its length."""
    size = 0

    async def counting() -> Message:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        if size > MAX_BODY_BYTES:
            # FastAPI turns any other exception that it meets while reading a body into a 400.
            raise HTTPException(413) from _too_large()
        return message

    return counting


class Guards:
    def __init__(self, app: ASGIApp, config: Config) -> None:
        self._app = app
        self._origin = config.origin
        self._warned_of_proxy = False
        named = [*config.allowed_hosts.split(","), config.public_url and config.public_url.host]
        self._names = {"localhost", *(name.strip().lower() for name in named if name)}
        self._headers = _HEADERS | ({"Strict-Transport-Security": "max-age=31536000"} if config.https else {})

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in self._headers.items():
                    headers.setdefault(name, value)
                # No cache may show a page after its link is revoked or its reader has signed out.
                static = scope["path"].startswith("/static")
                headers.setdefault("Cache-Control", "no-cache" if static else "no-store")
            await send(message)

        request = Request(scope)
        self._warn_of_untrusted_proxy(request)
        refusal = self._refusal(request)
        app = respond(request, *refusal) if refusal else self._app
        return await app(scope, _limited(receive), with_headers)

    def _warn_of_untrusted_proxy(self, request: Request) -> None:
        """For a trusted proxy, uvicorn has already made one of the forwarded addresses the client's."""
        forwarded = ",".join(request.headers.getlist("x-forwarded-for"))
        if (
            forwarded
            and request.client
            and request.client.host not in forwarded
            and not self._warned_of_proxy
        ):
            self._warned_of_proxy = True
            _log.warning(
                "Requests are forwarded by %s. If that is your proxy, add it to FULLCATCH_TRUSTED_PROXIES: "
                "until then, everyone behind it shares one allowance of wrong passwords.",
                request.client.host,
            )

    def _refusal(self, request: Request) -> tuple[InputError, int] | None:
        host = request.headers.get("host", "").lower()
        if not self._answers_to(host):
            cure = "Use its own address, or have its host set FULLCATCH_PUBLIC_URL to this one."
            return InputError("Request", "this server does not answer to that host name.", cure), 400
        origin = request.headers.get("origin")
        if request.method not in READS and origin not in (
            None,
            self._origin,
            f"http://{host}",
            f"https://{host}",
        ):
            return InputError("Request", "it was sent by another site.", "Use Fullcatch's own pages."), 403
        if "\0" in request.scope["path"] or b"%00" in request.scope["query_string"]:
            return InputError("Request", "its address holds a null character.", "Check the link."), 400
        length = request.headers.get("content-length", "")
        if length.isdecimal() and float(length) > MAX_BODY_BYTES:
            return _too_large(), 413
        return None

    def _answers_to(self, host: str) -> bool:
        """Any numeric address will do: only a name can be pointed here by another site."""
        name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
        try:
            ip_address(name)
        except ValueError:
            return name in self._names
        return True
