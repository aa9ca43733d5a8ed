"""The API's side of the store."""

from __future__ import annotations

import json
import secrets
from collections.abc import AsyncIterator, Sequence
from typing import Any, NamedTuple

from redis.asyncio import BlockingConnectionPool, Redis
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff
from redis.exceptions import ConnectionError, OutOfMemoryError

from ..settings import Settings
from .layout import NEWS_CHANNEL, job_key, script_source
from .records import Event, event_of, fields_of, job_of

Job = dict[str, Any]

_SCRIPTS = ("submit", "view", "page", "events", "best", "cancel", "resume", "forget", "sweep")
_CONNECTIONS = 6
_UPLOAD_SECONDS = 600


class Refusal(Exception):
    """A script declined. `reason` is missing, queue_full, key_reused, not_ended or no_result."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


class Submission(NamedTuple):
    """A parsed graph and checked options. `pieces` join to `Graph.to_bytes()`."""

    pieces: Sequence[bytes]
    vertices: int
    edges: int
    warnings: list[str]
    options: dict[str, Any]
    initial_order: bytes
    fingerprint: str


class Best(NamedTuple):
    """An order or a minor's branch sets, with the job and the bound event that it belongs to."""

    job: Job
    vertices: bytes
    minor_bound: int
    event_id: int


class Jobs:
    def __init__(self, redis_url: str, settings: Settings) -> None:
        # One retry hides a connection that died with an earlier Redis; the scripts are safe to repeat.
        retry = Retry(NoBackoff(), 1, (ConnectionError,))
        pool = BlockingConnectionPool.from_url(redis_url, max_connections=_CONNECTIONS, timeout=5, retry=retry)
        self._redis = Redis.from_pool(pool)
        self._scripts = {name: self._redis.register_script(script_source(name, settings)) for name in _SCRIPTS}
        self._max_queued = settings.max_queued_jobs

    async def close(self) -> None:
        await self._redis.aclose()

    async def submit(self, owner: str, submission: Submission, idempotency_key: str = "") -> tuple[Job, bool]:
        """The job, and whether an earlier request with this key made it."""
        job_id, options = secrets.token_hex(16), dict(submission.options)
        fields: dict[str, object] = {
            "id": job_id,
            "owner": owner,
            "vertices": submission.vertices,
            "edges": submission.edges,
            "warnings": json.dumps(submission.warnings),
            "fingerprint": submission.fingerprint,
            "objective": options["objective"],
            "workers": options["workers"],
            # A resume changes these two, so they stand apart from the other options.
            **{name: options.pop(name) for name in ("time_limit", "target_width") if name in options},
            "options": json.dumps(options),
        }
        await self._upload(job_id, submission.pieces)
        texts = json.dumps({name: str(value) for name, value in fields.items()})
        job = await self._job(
            "submit", texts, idempotency_key, self._max_queued, len(submission.pieces), submission.initial_order
        )
        return job, job["id"] != job_id

    async def view(self, owner: str, job_id: str) -> Job:
        return await self._job("view", owner, job_id)

    async def cancel(self, owner: str, job_id: str) -> Job:
        return await self._job("cancel", owner, job_id)

    async def resume(self, owner: str, job_id: str, seconds: float) -> Job:
        return await self._job("resume", owner, job_id, seconds, self._max_queued, secrets.token_hex(8))

    async def forget(self, owner: str, job_id: str) -> None:
        await self._run("forget", owner, job_id)

    async def page(self, owner: str, limit: int, cursor: str | None) -> tuple[list[Job], str | None]:
        """Jobs, newest first, and the cursor of the next page."""
        following, *jobs = await self._run("page", owner, limit, f"({cursor}" if cursor else "+inf")
        return [job_of(fields_of(job)) for job in jobs], following.decode() or None

    async def events(self, job_id: str, after: int) -> list[Event]:
        return [event_of(*entry) for entry in await self._run("events", job_id, after + 1)]

    async def best(self, owner: str, job_id: str, part: str) -> Best:
        """`part` is "order" or "minor"."""
        job, vertices = await self._run("best", owner, job_id, part)
        fields = fields_of(job)
        return Best(job_of(fields), vertices, int(fields.get("minor_bound", 0)), int(fields["bound_event"]))

    async def graph(self, job_id: str) -> list[bytes]:
        """A piece at a time, so that a large graph holds up neither Redis nor the event loop."""
        key = job_key(job_id, "graph")
        pieces: list[Any] = [await self._redis.hget(key, str(index)) for index in range(await self._redis.hlen(key))]
        if not pieces or None in pieces:
            raise Refusal("missing")
        return pieces

    async def sweep(self) -> dict[str, int]:
        """Recovers the jobs of dead workers, and counts what is alive."""
        return {name: int(count) for name, count in fields_of(await self._run("sweep", "")).items()}

    async def news(self) -> AsyncIterator[str | None]:
        """The ids of jobs that changed. None, at each subscription, says that any job may have."""
        async with self._redis.pubsub() as subscription:
            await subscription.subscribe(NEWS_CHANNEL)
            while True:
                if message := await subscription.get_message(timeout=2):
                    yield message["data"].decode() if message["type"] == "message" else None

    async def _upload(self, job_id: str, pieces: Sequence[bytes]) -> None:
        """The graph expires unless the submit script adopts it, so a crash in between leaves nothing."""
        key = job_key(job_id, "graph")
        for index, piece in enumerate(pieces):
            async with self._redis.pipeline() as transaction:
                transaction.hset(key, str(index), piece)
                transaction.expire(key, _UPLOAD_SECONDS)
                try:
                    await transaction.execute()
                except OutOfMemoryError:
                    await self._redis.unlink(key)
                    raise

    async def _job(self, script: str, *arguments: Any) -> Job:
        return job_of(fields_of(await self._run(script, *arguments)))

    async def _run(self, script: str, *arguments: Any) -> Any:
        reply = await self._scripts[script](args=arguments)
        if isinstance(reply, bytes):
            raise Refusal(reply.decode())
        return reply
