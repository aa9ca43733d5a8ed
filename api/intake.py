"""From a request to a submission: the upload, its options, and the server's caps on them."""

from __future__ import annotations

import json
import os
from collections.abc import AsyncIterator, Iterable, Mapping
from contextlib import asynccontextmanager
from functools import partial
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from fastapi import Request
from starlette.exceptions import HTTPException
from starlette.types import Message

from anywidth.errors import InputError, LimitError
from anywidth.limits import Limits
from anywidth.options import Options
from anywidth.settings import Settings
from anywidth.store.jobs import Submission

from . import labour
from .offload import PIECE_BYTES, in_process, in_thread

# What a thread may parse. A few bytes can stand for a huge graph, so these limits decide and not the upload's size.
_SMALL = {"max_bytes": 1 << 17, "max_vertices": 10_000, "max_edges": 50_000}
_LONGEST_FIELD = 1 << 26


async def read_submission(request: Request, settings: Settings, limits: Limits) -> Submission:
    asked = _option_texts(item for item in request.query_params.multi_items() if item[0] != "wait")
    Options.parse(asked)  # before a long upload
    async with _upload(_capped(request, limits.max_bytes)) as (file, fields):
        task = {"options": fields | asked, "defaults": _defaults(settings), "limits": limits._asdict()}
        submission = await _parse(file, task)
    check_caps(submission.options, settings)
    return submission


def _caps(settings: Settings) -> dict[str, int]:
    return {name: getattr(settings, "max_" + name) for name in ("time_limit", "threads", "memory_limit", "workers")}


def _defaults(settings: Settings) -> dict[str, Any]:
    usual = Options(threads=1)
    return {name: min(getattr(usual, name), cap) for name, cap in _caps(settings).items()}


def check_caps(options: Mapping[str, Any], settings: Settings) -> None:
    for name, cap in _caps(settings).items():
        if options.get(name, 0) > cap:
            raise InputError(f"{name} may be at most {cap} on this server, not {options[name]}")


def _option_texts(items: Iterable[tuple[str, str]]) -> dict[str, Any]:
    texts: dict[str, Any] = {}
    for name, text in items:
        if name in texts:
            raise InputError(f"{name} is given twice; a list is written with commas")
        texts[name] = text
    return texts


def _capped(request: Request, max_bytes: int) -> Request:
    def check(size: int) -> None:
        if size > max_bytes:
            raise LimitError(f"the upload is past the limit of {max_bytes} bytes (ANYWIDTH_MAX_BYTES)")

    received = 0

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        check(received)
        return message

    check(int(request.headers.get("content-length", 0)))
    return Request(request.scope, receive)


@asynccontextmanager
async def _upload(request: Request) -> AsyncIterator[tuple[IO[bytes], dict[str, Any]]]:
    """The graph's bytes, on disk if they are many, and the options among a form's fields."""
    with SpooledTemporaryFile(1 << 20) as body:
        if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
            async for chunk in request.stream():
                body.write(chunk)
            yield body, {}
            return
        try:
            form = await request.form(max_files=16, max_fields=32, max_part_size=_LONGEST_FIELD)
        except (HTTPException, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(f"the multipart body cannot be read: {getattr(error, 'detail', error)}") from None
        try:
            if len(form.getlist("file")) != 1:
                raise InputError("a multipart upload needs the graph in one field named `file`")
            items = [
                (name, part if isinstance(part, str) else (await part.read()).decode(errors="replace"))
                for name, part in form.multi_items()
                if name != "file"
            ]
            if isinstance(graph := form["file"], str):
                body.write(graph.encode())
            yield body if isinstance(graph, str) else graph.file, _option_texts(items)
        finally:
            await form.close()


async def _parse(file: IO[bytes], task: dict[str, Any]) -> Submission:
    def pieces() -> Iterable[bytes]:
        file.seek(0)
        return iter(partial(file.read, PIECE_BYTES), b"")

    if file.seek(0, os.SEEK_END) + sum(map(len, task["options"].values())) <= _SMALL["max_bytes"]:
        small = {name: min(limit, _SMALL.get(name, limit)) for name, limit in task["limits"].items()}
        try:
            return await _submission(in_thread(labour.parse, task | {"limits": small}, pieces()))
        except LimitError:
            pass  # not small after all
    return await _submission(in_process(labour.parse, task, pieces()))


async def _submission(chunks: AsyncIterator[bytes]) -> Submission:
    """Reads what `labour.parse` writes."""
    pending, facts, order, pieces = bytearray(), None, None, []
    async for chunk in chunks:
        pending += chunk
        if facts is None and b"\n" in chunk:
            line, _, pending = pending.partition(b"\n")
            facts = json.loads(line)
        if facts and order is None and len(pending) >= (size := facts.get("order_bytes", 0)):
            order, pending = bytes(pending[:size]), pending[size:]
        if order is not None and len(pending) >= PIECE_BYTES:
            pieces.append(bytes(pending))
            pending.clear()
    assert facts is not None and order is not None
    if "error" in facts:
        raise (LimitError if facts["past_limit"] else InputError)(facts["error"])
    del facts["order_bytes"]
    return Submission([*pieces, bytes(pending)], initial_order=order, **facts)
