"""Bounds on what a caller can cause: memory, storage, time and processes."""

import gzip
import json
import random
import socket
from contextlib import ExitStack, closing, suppress

import redis
from service.harness import SQUARE, pace, random_graph, until


def long_labels(count, length):
    return [f"{vertex:03}".ljust(length, "x") for vertex in range(count)]


def request_bytes(server, head, body=b""):
    """A connection that has sent this much, and reads nothing."""
    connection = socket.socket()
    connection.settimeout(30)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 1400)  # or the kernel's buffers take whole replies
    connection.connect(("127.0.0.1", server.http.base_url.port))
    connection.sendall(f"{head}\r\nHost: localhost\r\n\r\n".encode() + body)
    return closing(connection)


def slow_upload():
    return gzip.compress(b"a b\n" * 30_000_000, 1)


def test_what_is_large_only_when_unpacked_never_enters_the_api(cluster):
    cluster.worker()
    api = cluster.api(forked=False, max_download=400)
    api.submit(SQUARE, wait=30)
    before = api.peak_mib()
    job = api.submit(gzip.compress(json.dumps({"cliques": [long_labels(300, 2000)]}).encode()), wait=30)
    with api.http.stream("GET", f"/v1/jobs/{job['id']}/graph", headers={"Accept-Encoding": "identity"}) as download:
        assert sum(map(len, download.iter_raw())) > 300 * 299 * 2000
    field = {"file": SQUARE, "keep_last": b" " * 60_000_000 + b"9"}
    assert "no vertex" in api.http.post("/v1/jobs", files=field).json()["detail"]
    with request_bytes(api, "GET /healthz HTTP/1.1") as connection, suppress(ConnectionError):
        connection.sendall(b"GET / HTTP/1.1\r\nLong: " + b"x" * 60_000_000)
    assert api.peak_mib() < before + 50

    labels = long_labels(300, 9000)
    refused = api.http.post("/v1/jobs", json={"cliques": [labels], "options": {"keep_last": labels}})
    assert refused.status_code == 413 and "options" in refused.json()["detail"]
    assert "770 MiB" in api.get(api.submit(json.dumps({"cliques": [labels]})), "/graph").json()["detail"]


def test_replies_that_nobody_reads_do_not_pile_up(cluster):
    api, labels = cluster.api(forked=False), long_labels(300, 3400)
    job = api.submit(json.dumps({"vertices": labels, "edges": [], "options": {"keep_last": labels}}))
    before = api.peak_mib()
    with ExitStack() as stack:
        for _ in range(250):
            connection = stack.enter_context(request_bytes(api, f"GET /v1/jobs/{job['id']} HTTP/1.1"))
            connection.recv(1)
        assert api.peak_mib() < before + 130 and api.get(job).json() == job


def test_a_decomposition_past_the_limit_is_refused_with_its_size(cluster):
    cluster.worker()
    api = cluster.api(max_download=1)
    job = api.submit(random_graph(20_000, 60_000), algorithm="min-degree", wait=30)
    refused = api.get(job, "/decomposition", to="td")
    assert refused.status_code == 413 and "MiB" in refused.text and "to=order" in refused.text
    assert len(api.get(job, "/decomposition", to="order").text.split()) == 20_000
    assert api.events(job, include="decomposition") == api.events(job)


def test_cliques_and_keep_last_are_stored_once_and_small(cluster):
    cluster.worker()
    api = cluster.api()

    def stored():
        return sum(cluster.redis.client.memory_usage(key, 0) or 0 for key in cluster.redis.client.keys("*job*"))

    clause = api.submit(f"p cnf 1500 1\n{' '.join(map(str, range(1, 1501)))} 0\n", wait=30)
    assert (clause["edges"], clause["upper_bound"]) == (1500 * 1499 // 2, 1499) and stored() < 50_000

    before, labels = stored(), [random.Random(seed).randbytes(1000).hex() for seed in range(100)]
    job = api.submit(json.dumps({"vertices": labels, "edges": [], "options": {"keep_last": labels}}), wait=30)
    *earlier, done = api.events(job)
    assert done.data == job and job["options"]["keep_last"] == labels and stored() - before < 450_000
    assert not any(labels[0] in json.dumps(event.data) for event in earlier)


def test_a_key_has_a_quota_that_deleting_and_expiry_give_back(cluster):
    api = cluster.api(api_keys="one,other", max_storage=1, job_ttl=1).act_as("one")
    graph = pace(50_000, [(1, 2)])
    jobs = [api.submit(graph), api.submit(graph)]
    refused = api.http.post("/v1/jobs", content=graph)
    assert refused.status_code == 429 and "quota" in refused.json()["detail"]
    assert api.http.post("/v1/jobs", content=pace(150_000, [(1, 2)])).status_code == 413
    api.post(api.act_as("other").submit(graph), "cancel")
    api.act_as("one").http.delete(f"/v1/jobs/{jobs[0]['id']}")
    for job in (jobs[1], api.submit(graph)):
        api.post(job, "cancel")
    until(lambda: api.metric("stored_bytes") == 0)


def test_the_embedded_redis_has_a_limit(start_server, tmp_path):
    server = start_server(workers=0, redis_memory=8, data_dir=tmp_path)
    url = server.log.read_text().split("--redis-url ")[1].split()[0]
    assert redis.Redis.from_url(url).config_get("maxmemory") == {"maxmemory": str(8 << 20)}
    assert "Redis is full" in server.http.post("/v1/jobs", content=b"p tw 1000000 0\n").json()["detail"]


def test_work_stops_when_its_caller_leaves_and_holds_up_no_download(cluster):
    api, body = cluster.api(), slow_upload()
    job, head = api.submit(pace(6000, [(1, 2)])), f"POST /v1/jobs HTTP/1.1\r\nContent-Length: {len(body)}"
    with request_bytes(api, head, body), request_bytes(api, head, body):
        parsers = until(lambda: len(children := api.descendants()) == 2 and children)
        assert api.get(job, "/graph").json()["edges"] == [[1, 2]] and api.descendants() == parsers
    until(lambda: not api.descendants(), 10)
    assert api.metric("jobs_submitted_total") == 1


def test_work_has_a_deadline_and_a_stalled_transfer_is_ended(cluster):
    api, hasty = cluster.api(stall_timeout=1), cluster.api(deadline=1)
    job = api.submit(json.dumps({"cliques": [long_labels(300, 2000)]}))
    with (
        request_bytes(api, f"GET /v1/jobs/{job['id']}/graph HTTP/1.1"),
        request_bytes(api, "POST /v1/jobs HTTP/1.1\r\nContent-Length: 99", b"a b") as upload,
    ):
        until(api.descendants)
        late = hasty.http.post("/v1/jobs", content=slow_upload())
        assert late.status_code == 413 and "1 s" in late.json()["detail"]
        until(lambda: not hasty.descendants())
        assert upload.recv(100).startswith(b"HTTP/1.1 408")
        until(lambda: not api.descendants() and api.metric("open_streams") == 0)
