"""The RQ job function: one run of the solver on one job, in a work-horse."""

from __future__ import annotations

import logging
import os
import time
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from redis import RedisError

from anywidth.solver import Progress, Search
from anywidth.store.runs import Claim, Findings, Reply, Runs, job_id_of

log = logging.getLogger("anywidth")

_POLL_SECONDS = 0.1
_LEAVING_SECONDS = 1.5
_OVERRUN_SECONDS = 120
# Each exchange may carry a whole order, so on a huge graph a burst of improvements goes as one.
_PAUSE_PER_VERTEX = 2.5e-7
_T = TypeVar("_T")


@dataclass
class Shift:
    """What a work-horse inherits from its worker."""

    runs: Runs
    worker_pid: int
    leaving_since: float | None = None

    def leave(self) -> None:
        self.leaving_since = self.leaving_since or time.monotonic()

    def is_orphan(self) -> bool:
        return self.worker_pid not in (os.getpid(), os.getppid())

    def persist(self, action: Callable[[], _T]) -> _T:
        """Repeats `action` until Redis answers, or until there is no time left to wait for it."""
        while True:
            try:
                return action()
            except RedisError:
                if self.is_orphan():
                    self.leave()
                if self.leaving_since and time.monotonic() - self.leaving_since > _LEAVING_SECONDS:
                    raise
                time.sleep(_POLL_SECONDS)


# Set by the worker before it forks: RQ hands a job function nothing but JSON.
current_shift: ContextVar[Shift] = ContextVar("current_shift")


def solve(ticket: str) -> None:
    shift, job_id = current_shift.get(), job_id_of(ticket)
    try:
        if claim := shift.persist(partial(shift.runs.claim, ticket)):
            log.info("job %s: run %d starts at %.2f s", job_id, claim.number + 1, claim.elapsed)
            log.info("job %s: run %d ends: %s", job_id, claim.number + 1, _solve(shift, ticket, claim))
    except RedisError as error:
        log.warning("job %s: left to its lease, since Redis is away: %s", job_id, error)
    except Exception as error:
        log.exception("job %s: failed", job_id)
        shift.persist(partial(shift.runs.release, ticket, "error", str(error) or type(error).__name__))


def _solve(shift: Shift, ticket: str, claim: Claim) -> str:
    # Each run has its own seed, so that neither a second worker nor a resume repeats the same steps.
    time_left = max(claim.options.time_limit - claim.elapsed, 0)
    options = claim.options._replace(time_limit=time_left, seed=claim.options.seed + claim.number)
    with Search(claim.graph, options, order=claim.order, lower_bound=claim.lower_bound, role=_role(claim)) as search:
        while True:
            if shift.leaving_since or shift.is_orphan():
                search.stop()
            progress = search.wait(_POLL_SECONDS)
            if progress.elapsed > time_left + _OVERRUN_SECONDS and not (progress.stop_reason or progress.bounds):
                raise RuntimeError("the solver did not stop at its time limit")
            # The search says "cancelled" whoever stopped it; whether the job ends is for the store to say.
            interrupted = progress.stop_reason == "cancelled"
            reason = None if interrupted else progress.stop_reason
            reply = shift.persist(partial(shift.runs.exchange, ticket, _findings(progress, claim.elapsed), reason))
            if reason:
                return reason
            if interrupted:
                shift.persist(partial(shift.runs.release, ticket, "crashed" if shift.is_orphan() else "handed_back"))
                return "stopped"
            _follow(search, reply, claim)
            if progress.order:
                time.sleep(len(progress.order) * _PAUSE_PER_VERTEX)


def _role(claim: Claim) -> str:
    """The first worker does everything, since the others may never come; they take turns at the two bounds."""
    if claim.slot == 0:
        return "both"
    return "lower" if claim.slot % 2 and claim.options.objective == "width" else "upper"


def _findings(progress: Progress, start: float) -> Findings:
    bounds = [bound._replace(elapsed=start + bound.elapsed) for bound in progress.bounds]
    return Findings(bounds, progress.order, progress.minor, start + progress.elapsed)


def _follow(search: Search, reply: Reply, claim: Claim) -> None:
    if reply.stop:
        search.stop()
    elif claim.options.workers > 1:
        search.assume_lower_bound(reply.lower_bound)
        if reply.order:
            search.offer(reply.order)
