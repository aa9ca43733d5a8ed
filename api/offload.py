"""Keeps heavy work off the event loop.

A thread would hold the GIL through long calls, so only small work goes to one. The rest gets a process, whose memory
is returned when it ends.
"""

from __future__ import annotations

import asyncio
import json
import os
import sys
from asyncio.subprocess import PIPE
from collections.abc import AsyncGenerator, AsyncIterator, Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from . import labour

PIECE_BYTES = 1 << 18

Labour = Callable[[dict[str, Any], bytes], Iterator[bytes]]

_processes = asyncio.Semaphore(max(2, min(os.cpu_count() or 1, 8)))


async def in_thread(function: Labour, task: dict[str, Any], pieces: Iterable[bytes]) -> AsyncGenerator[bytes]:
    chunks = function(task, b"".join(pieces))
    while True:
        piece = await asyncio.to_thread(_next_piece, chunks)
        yield piece
        if len(piece) < PIECE_BYTES:
            return


def _next_piece(chunks: Iterator[bytes]) -> bytes:
    """Short only at the end."""
    piece = b""
    for chunk in chunks:
        piece += chunk
        if len(piece) >= PIECE_BYTES:
            break
    return piece


async def in_process(function: Labour, task: dict[str, Any], pieces: Iterable[bytes]) -> AsyncGenerator[bytes]:
    process = None
    try:
        # The turn ends with the first chunk, or a stalled download would hold up uploads.
        async with _processes:
            command = (sys.executable, "-P", "-m", labour.__name__, function.__name__)
            process = await asyncio.create_subprocess_exec(*command, stdin=PIPE, stdout=PIPE, start_new_session=True)
            assert process.stdin and process.stdout
            process.stdin.write(json.dumps(task).encode() + b"\n")
            for piece in pieces:
                process.stdin.write(piece)
                await process.stdin.drain()
            process.stdin.close()
            chunk = await process.stdout.read(PIECE_BYTES)
        while chunk:
            yield chunk
            chunk = await process.stdout.read(PIECE_BYTES)
        if status := await process.wait():
            raise RuntimeError(f"the process for {function.__name__} ended with status {status}")
    finally:
        if process and process.returncode is None:
            with suppress(ProcessLookupError):
                process.kill()


async def started(chunks: AsyncIterator[bytes]) -> AsyncIterator[bytes]:
    """Waits for the first chunk, so that an early failure is an error status and not a broken body."""
    first = await anext(chunks, b"")

    async def all_chunks() -> AsyncIterator[bytes]:
        yield first
        async for chunk in chunks:
            yield chunk

    return all_chunks()
