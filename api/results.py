"""The routes that stream what a job has found: events, decompositions, certificates and the graph."""

from __future__ import annotations

from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Header, Query, Response
from fastapi.responses import StreamingResponse
from redis import RedisError

from anywidth.errors import InputError
from anywidth.outputs import MEDIA_TYPES
from anywidth.store.jobs import Job, Refusal

from . import labour, schema
from .feeds import Feed, Frame
from .offload import Labour, in_process, in_thread, started
from .service import JobId, Owner, Service, Shared, StreamingOwner

router = APIRouter(prefix="/v1/jobs/{id}", tags=["results"], responses=schema.problems(401, 403, 404, 422, 429, 503))

# What a thread may write.
_SMALL_VERTICES, _SMALL_EDGES = 1000, 50_000


async def _feed(job_id: JobId, service: Shared, owner: StreamingOwner) -> AsyncIterator[Feed]:
    await service.jobs.view(owner, job_id)
    with service.feeds.open(job_id) as feed:
        await feed.refresh()
        yield feed


@router.get("/events", response_class=Response, responses=schema.EVENTS)
async def events(
    job_id: JobId,
    service: Shared,
    owner: Owner,
    feed: Annotated[Feed, Depends(_feed)],
    last_seen: Annotated[int, Header(alias="Last-Event-ID", ge=0, description="Start after this event.")] = 0,
    last_event_id: Annotated[int, Query(ge=0, description="For clients that cannot set the header.")] = 0,
    include: Annotated[Literal["decomposition"] | None, Query(description="Add it to the current bound.")] = None,
) -> Response:
    """Server-sent events: `status`, `bound`, and last `done`."""
    place = last_seen or last_event_id
    if feed.ended and not feed.after(place):
        return Response(status_code=204)  # which stops a browser's EventSource from reconnecting

    async def stream() -> AsyncIterator[bytes]:
        async for frames in _batches(feed, place):
            bounds = [frame for frame in frames if frame.name == "bound"] if include else []
            if not bounds:
                yield b"".join(frame.wire for frame in frames) or b": ping\n\n"
                continue
            for frame in frames:
                async for chunk in _enriched(service, owner, job_id, frame, frame is bounds[-1]):
                    yield chunk

    return StreamingResponse(stream(), media_type="text/event-stream", headers={"X-Accel-Buffering": "no"})


@router.get("/decomposition", response_class=Response, responses=schema.DECOMPOSITION)
async def decomposition(
    job_id: JobId,
    service: Shared,
    owner: StreamingOwner,
    to: Annotated[str, Query(json_schema_extra={"enum": list(MEDIA_TYPES)})] = "json",
) -> Response:
    """The best decomposition so far, while the job runs too."""
    if to not in MEDIA_TYPES:
        raise InputError(f"to must be one of {', '.join(MEDIA_TYPES)}")
    best = await service.jobs.best(owner, job_id, "order")
    return StreamingResponse(
        await _written(service, labour.decomposition, best.job, best.vertices, to=to), media_type=MEDIA_TYPES[to]
    )


@router.get("/certificate", response_model=schema.Certificate, responses=schema.problems(409))
async def certificate(job_id: JobId, service: Shared, owner: StreamingOwner) -> Response:
    """The evidence for the lower bound: a minor of the graph whose treewidth is at least that."""
    best = await service.jobs.best(owner, job_id, "minor")
    chunks = await _written(service, labour.evidence, best.job, best.vertices, minor_bound=best.minor_bound)
    return StreamingResponse(chunks, media_type="application/json")


@router.get("/graph", response_model=schema.Graph)
async def graph(job_id: JobId, service: Shared, owner: StreamingOwner) -> Response:
    """The graph as it was read."""
    job = await service.jobs.view(owner, job_id)
    return StreamingResponse(await _written(service, labour.edge_list, job), media_type="application/json")


async def _batches(feed: Feed, place: int) -> AsyncIterator[list[Frame]]:
    """The frames after `place`, as they come. An empty batch marks a long silence."""
    while True:
        if frames := feed.after(place):
            yield frames
            if frames[-1].name == "done":
                return
            place = frames[-1].id
        elif feed.ended or feed.closed:
            return
        else:
            await feed.change()
            if not feed.after(place):
                yield []


async def _enriched(service: Service, owner: str, job_id: str, frame: Frame, is_newest: bool) -> AsyncIterator[bytes]:
    """The frame, with the decomposition inside its data if that is still the current one."""
    chunks = None
    with suppress(Refusal, RedisError):
        if is_newest and (best := await service.jobs.best(owner, job_id, "order")).event_id == frame.id:
            chunks = await _written(service, labour.decomposition, best.job, best.vertices, to="json")
    if chunks is None:
        yield frame.wire
        return
    opening, brace, closing = frame.wire.rpartition(b"}")
    yield opening + b', "decomposition": '
    async for chunk in chunks:
        yield chunk.replace(b"\n", b"")
    yield brace + closing


async def _written(
    service: Service, function: Labour, job: Job, vertices: bytes = b"", **task: Any
) -> AsyncIterator[bytes]:
    task.update(vertex_bytes=len(vertices), keep_last=job["options"].get("keep_last", []))
    runner = in_thread if job["vertices"] <= _SMALL_VERTICES and job["edges"] <= _SMALL_EDGES else in_process
    return await started(runner(function, task, [vertices, *await service.jobs.graph(job["id"])]))
