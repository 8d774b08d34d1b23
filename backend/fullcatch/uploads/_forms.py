"""Routes whose form may hold a pasted table as large as a file. Starlette's own limit for a field is 1 MB."""

from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute

from fullcatch.guards import MAX_BODY_BYTES


class UploadRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handler = super().get_route_handler()

        async def with_large_fields(request: Request) -> Response:
            # The request keeps its form, so FastAPI finds it parsed.
            async with request.form(max_part_size=MAX_BODY_BYTES):
                return await handler(request)

        return with_large_fields
