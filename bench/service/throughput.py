"""2,000 small jobs from 20 clients, on two workers. Each client waits for one job before it sends the next."""

import asyncio
import time

from rig import Connection, harness, running

JOBS, CLIENTS = 2000, 20


async def client(server, graphs):
    connection = await Connection.to(server)
    return [await connection.request("POST", "/v1/jobs?wait=60", graph) for graph in graphs]


async def main(server):
    graphs = [harness.random_graph(12, 24, seed) for seed in range(JOBS)]
    start = time.perf_counter()
    batches = await asyncio.gather(*(client(server, graphs[first::CLIENTS]) for first in range(CLIENTS)))
    seconds = time.perf_counter() - start
    proved = {job["id"] for batch in batches for job in batch if job["optimal"]}
    print(f"{len(proved)} of {JOBS} jobs proved in {seconds:.1f} s: {JOBS / seconds:.0f} jobs a second")
    assert len(proved) == JOBS


with running(harness.Server, workers=2) as server:
    asyncio.run(main(server))
