"""How long a poll takes while a million-edge graph is uploaded, parsed and stored."""

import asyncio
import json
import time

from rig import Connection, harness, running, summary

SIDE = 708


async def main(server):
    edges = [(v, v + 1) for v in range(1, SIDE**2) if v % SIDE] + [(v, v + SIDE) for v in range(1, SIDE**2 - SIDE + 1)]
    bodies = {".gr": harness.pace(SIDE**2, edges), "JSON": json.dumps({"edges": edges}).encode()}
    poller, uploader = await Connection.to(server), await Connection.to(server)
    path = "/v1/jobs/" + server.submit(harness.SQUARE)["id"]
    for name, body in bodies.items():
        polls = []
        for _ in range(5):
            begun, upload = time.perf_counter(), asyncio.create_task(uploader.request("POST", "/v1/jobs", body))
            while not upload.done():
                start = time.perf_counter()
                await poller.request("GET", path)
                polls.append(time.perf_counter() - start)
                await asyncio.sleep(0.005)
        took = time.perf_counter() - begun
        print(f"{name}, {upload.result()['edges']} edges, accepted in {took:.2f} s; polls: {summary(polls)}")


with running(harness.Server, workers=0) as server:
    asyncio.run(main(server))
