"""From POST to the first `bound` event, for 100-vertex graphs on an idle service."""

import time

from rig import harness, running, summary

with running(harness.Server) as server:
    server.submit(harness.SQUARE, wait=30)
    delays = []
    for seed in range(100):
        graph = harness.random_graph(100, 400, seed)
        start = time.perf_counter()
        job = server.submit(graph)
        with server.stream(job) as events:
            next(event for event in events if event.name == "bound")
            delays.append(time.perf_counter() - start)
        server.post(job, "cancel")
        time.sleep(0.05)
    print("POST to first bound:", summary(delays))
