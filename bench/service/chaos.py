"""200 jobs under random kill -9 of work-horses, workers, the API and Redis. Takes a seed as its argument."""

import os
import random
import signal
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
from rig import harness, running

JOBS, CLIENTS, WORKERS, PATIENCE = 200, 10, 3, 300


def answered(request):
    return harness.until(lambda: (reply := request()).status_code != 503 and reply, PATIENCE).raise_for_status()


def follow(api, seed):
    """Submits a job and reads its stream to the end, through every outage."""
    graph, events = harness.random_graph(120, 700, seed), []
    options, headers = {"time_limit": 0.4, "workers": 1 + (seed % 5 == 0)}, {"Idempotency-Key": str(seed)}
    job = answered(lambda: api.http.post("/v1/jobs", content=graph, params=options, headers=headers)).json()

    def read_on():
        with suppress(httpx.HTTPStatusError), api.stream(job, after=events[-1].id if events else 0) as stream:
            events.extend(stream)
        return events and events[-1].name == "done"

    harness.until(read_on, PATIENCE)
    return graph, job, events


def strike(chance, cluster, api, workers):
    kind, worker = chance.choice(["work-horse", "worker", "machine", "API", "Redis"]), chance.choice(workers)
    victim = {"API": api, "Redis": cluster.redis, "worker": worker, "machine": worker}.get(kind)
    horses = worker.descendants() if kind in ("work-horse", "machine") else []
    if victim:
        victim.process.kill()
    for horse in horses:
        with suppress(ProcessLookupError):
            os.kill(horse, signal.SIGKILL)
    if victim:
        victim.process.wait()
        time.sleep(chance.random())
        victim.start()
    return kind


with running(harness.Cluster, lease=4) as cluster, ThreadPoolExecutor(CLIENTS) as clients:
    chance, kills = random.Random(sys.argv[1] if sys.argv[1:] else 0), Counter()
    api, workers = cluster.api(), [cluster.worker() for _ in range(WORKERS)]
    futures = [clients.submit(follow, api, seed) for seed in range(JOBS)]
    while not all(future.done() for future in futures):
        time.sleep(chance.uniform(0.3, 1.5))
        kills[strike(chance, cluster, api, workers)] += 1

    endings = Counter()
    assert len(answered(lambda: api.http.get("/v1/jobs?limit=200")).json()["jobs"]) == JOBS
    assert f"anywidth_jobs_submitted_total {JOBS}.0" in api.http.get("/metrics").text
    for graph, job, events in (future.result() for future in futures):
        assert events == api.events(job) and [event.id for event in events] == list(range(1, len(events) + 1))
        harness.assert_monotone(events)
        assert api.width(job, graph) == events[-1].data["upper_bound"]
        endings[events[-1].data["status"]] += 1
    print(f"kills: {dict(kills)}")
    print(f"jobs: {dict(endings)}; each event came once, no bound moved backwards, every decomposition is valid")
