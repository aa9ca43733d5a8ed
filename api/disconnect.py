"""Ends the work for a request when its caller leaves."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable
from typing import TypeVar

from starlette.requests import ClientDisconnect
from starlette.types import Receive

_T = TypeVar("_T")


async def while_connected(receive: Receive, work: Awaitable[_T]) -> _T:
    """Cancels `work` and raises ClientDisconnect when the caller leaves. The request's body must not be needed."""

    async def watch() -> None:
        while (await receive())["type"] != "http.disconnect":
            pass
        departure.reschedule(0)

    try:
        async with asyncio.timeout(None) as departure:
            watcher = asyncio.create_task(watch())
            try:
                return await work
            finally:
                watcher.cancel()
    except TimeoutError:
        if departure.expired():
            raise ClientDisconnect from None
        raise
