"""`anywidth worker`: RQ's forking worker, changed to outlast Redis and to hand its job back when told to go."""

from __future__ import annotations

import gc
import logging
import os
import signal
import time
from contextlib import suppress
from functools import partial
from types import FrameType

from redis import Redis, RedisError
from rq import Queue, Worker
from rq.exceptions import StopRequested
from rq.executions import Execution
from rq.job import Job
from rq.worker import WorkerStatus

from anywidth.settings import ServiceError, Settings
from anywidth.store.layout import QUEUE, verify
from anywidth.store.runs import Runs, job_id_of

from .run import Shift, current_shift

log = logging.getLogger("anywidth")

_BEAT_SECONDS = 1


class SolverWorker(Worker):
    # RQ doubles its wait for Redis up to a minute.
    max_connection_wait_time = 1.0

    def __init__(self, redis: Redis, shift: Shift) -> None:
        super().__init__(
            [QUEUE],
            connection=redis,
            serializer="json",
            job_monitoring_interval=_BEAT_SECONDS,
            maintenance_interval=60,
            worker_ttl=60,
        )
        self._shift = shift
        self._next_sweep = 0.0

    @property
    def dequeue_timeout(self) -> int:
        return _BEAT_SECONDS

    def heartbeat(self, *arguments: object, **keywords: object) -> None:
        """RQ beats several times a job and once a second when idle; once a second is enough for us and for RQ."""
        if self.is_horse or time.monotonic() < self._next_sweep:
            return
        self._next_sweep = time.monotonic() + _BEAT_SECONDS / 2
        self._shift.runs.sweep(self.name)
        super().heartbeat()

    def maintain_heartbeats(self, job: Job, execution: Execution) -> None:
        with suppress(RedisError):
            self.heartbeat()
            super().maintain_heartbeats(job, execution)

    def subscribe(self) -> None:
        """RQ's command channel only offers SIGKILL, and its thread would be forked with every job."""

    def execute_job(self, job: Job, queue: Queue) -> None:
        try:
            super().execute_job(job, queue)
        finally:
            # However the work-horse ended, its run is over.
            self._shift.persist(partial(self._shift.runs.release, job.id, "crashed"))

    def perform_job(self, job: Job, queue: Queue, execution: Execution) -> bool:
        """Without RQ's records of results, which cost more than a small job. The store removes the RQ job."""
        job.perform()
        return True

    def monitor_work_horse(self, job: Job, queue: Queue, execution: Execution) -> None:
        if self._shift.leaving_since:  # told to go in the middle of the fork
            self._tell_horse()
        super().monitor_work_horse(job, queue, execution)
        with self.connection.pipeline() as pipeline:
            self.cleanup_execution(job, pipeline, execution)
            pipeline.execute()

    def handle_work_horse_killed(self, job: Job, *outcome: object) -> None:
        log.warning("job %s: its work-horse died", job_id_of(job.id))

    def setup_work_horse_signals(self) -> None:
        """The work-horse keeps `request_stop`, which its job function heeds."""

    def request_stop(self, signum: int, frame: FrameType | None) -> None:
        self._shift.leave()
        self._stop_requested = True
        if self.get_state() != WorkerStatus.BUSY:
            raise StopRequested
        self._tell_horse()

    def teardown(self) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: self._shift.leave())
        self._shift.runs.retire(self.name)
        super().teardown()  # type: ignore[no-untyped-call]

    def _tell_horse(self) -> None:
        if self.horse_pid:
            with suppress(ProcessLookupError):
                os.kill(self.horse_pid, signal.SIGTERM)


def run(settings: Settings) -> None:
    if not settings.redis_url:
        raise ServiceError("a worker needs --redis-url (ANYWIDTH_REDIS_URL); `anywidth serve` logs its own at start")
    verify(settings.redis_url)
    # Each work-horse connects anew, and with these two that takes no handshake.
    redis = Redis.from_url(settings.redis_url, protocol=2, driver_info=None)
    shift = Shift(Runs(redis, settings), os.getpid())
    current_shift.set(shift)
    gc.freeze()  # or a collection in a work-horse copies every page of the worker
    log.info("worker started")
    # RQ's loop ends at most errors of Redis.
    while not shift.leaving_since:
        try:
            SolverWorker(redis, shift).work(logging_level="WARNING")
        except RedisError as error:
            log.warning("worker waits for Redis: %s", error)
        except StopRequested:
            break
        if not shift.leaving_since:
            time.sleep(_BEAT_SECONDS)
