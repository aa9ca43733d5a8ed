"""The worker's side of the store. A ticket, which is the id of an RQ job, is the right to one run on a job."""

from __future__ import annotations

import json
from array import array
from typing import Any, NamedTuple

from redis import Redis

from ..graph import Graph
from ..options import Options
from ..settings import Settings
from ..solver import Bound, Minor
from .layout import job_key, script_source
from .records import fields_of, job_of


class Claim(NamedTuple):
    """What a run starts from. `number` counts the job's earlier runs, and `slot` its workers."""

    graph: Graph
    options: Options
    order: array[int] | None
    lower_bound: int
    elapsed: float
    number: int
    slot: int


class Findings(NamedTuple):
    """A run's progress since its last exchange. Times count from the start of the job."""

    bounds: list[Bound]
    order: array[int] | None
    minor: Minor | None
    elapsed: float


class Reply(NamedTuple):
    """Whether the run should end, and what the job's other workers have found."""

    stop: bool
    lower_bound: int
    order: array[int] | None


def job_id_of(ticket: str) -> str:
    return ticket.partition("-")[0]


class Runs:
    def __init__(self, redis: Redis, settings: Settings) -> None:
        self._redis = redis
        self._scripts = {
            name: redis.register_script(script_source(name, settings))
            for name in ("claim", "exchange", "release", "sweep", "retire")
        }

    def claim(self, ticket: str) -> Claim | None:
        """None if the job no longer wants this run."""
        if not (reply := self._run("claim", ticket)):
            return None
        pieces: Any = self._redis.hgetall(job_key(job_id_of(ticket), "graph"))
        if not pieces:
            return None
        graph = Graph.from_bytes(b"".join(pieces[index] for index in sorted(pieces, key=int)))
        fields = fields_of(reply[0])
        job = job_of(fields)
        options = Options.parse(job["options"])
        order = array("i", reply[1]) if reply[1] else None
        slot = int(ticket.split("-")[1])
        return Claim(graph, options, order, job["lower_bound"] or 0, job["elapsed"], int(fields["runs"]) - 1, slot)

    def exchange(self, ticket: str, findings: Findings, stop_reason: str | None = None) -> Reply:
        """Stores what improves on the job and renews the lease. A `stop_reason` also ends the run."""
        # As text, because Lua would round the numbers.
        steps = [{name: str(value) for name, value in bound.to_json().items()} for bound in findings.bounds]
        minor = findings.minor
        stop, lower_bound, order = self._run(
            "exchange",
            ticket,
            findings.elapsed,
            json.dumps(steps),
            findings.order.tobytes() if findings.order else b"",
            minor.lower_bound if minor else 0,
            minor.branch.tobytes() if minor else b"",
            stop_reason or "",
        )
        return Reply(bool(stop), lower_bound, array("i", order) if order else None)

    def release(self, ticket: str, outcome: str, error: str = "") -> None:
        """Ends a run as "handed_back", "crashed" or "error". Does nothing if it has ended already."""
        self._run("release", ticket, outcome, error)

    def sweep(self, worker: str) -> None:
        """Counts this worker as alive, and recovers the jobs of dead ones."""
        self._run("sweep", worker)

    def retire(self, worker: str) -> None:
        self._run("retire", worker)

    def _run(self, script: str, *arguments: Any) -> Any:
        return self._scripts[script](args=arguments)
