"""The client against a real service, through a proxy that spoils chosen exchanges."""

import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx
import pytest
from service.harness import hard_graph

import anywidth

TRIANGLE = [(1, 2), (2, 3), (3, 1)]


class Spoiler(BaseHTTPRequestHandler):
    """Takes one fault per request: "lose" the answer, "cut" it inside its second event, or a status to answer with."""

    def relay(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        fault = self.server.faults.pop(0) if self.server.faults else None
        self.server.requests += 1
        if isinstance(fault, int):
            return self.answer(fault, b"<h1>Try later</h1>", **self.server.refusal_headers)
        headers = {name: value for name, value in self.headers.items() if name != "Host"}
        reply = self.server.upstream.request(self.command, self.path, content=body, headers=headers)
        if fault == "cut":
            content = reply.content.replace(b"\r\n", b"\n")
            self.answer(reply.status_code, content, sent=content.index(b"\n\n", content.index(b"data:")) + 30)
        elif fault != "lose":
            self.answer(reply.status_code, reply.content)

    do_GET = do_POST = do_DELETE = relay

    def answer(self, status, content, sent=None, **headers):
        self.send_response_only(status)
        for name, value in {"Content-Length": len(content), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content[:sent])


@pytest.fixture
def proxy(server):
    with ThreadingHTTPServer(("127.0.0.1", 0), Spoiler) as proxy, httpx.Client(base_url=server.url) as upstream:
        proxy.upstream, proxy.faults, proxy.requests, proxy.refusal_headers = upstream, [], 0, {}
        proxy.url = f"http://127.0.0.1:{proxy.server_port}"
        threading.Thread(target=proxy.serve_forever, args=[0.01]).start()
        yield proxy
        proxy.shutdown()


@pytest.fixture
def client(proxy):
    with anywidth.Client(proxy.url, retry_for=10) as client:
        yield client


@pytest.mark.parametrize("options", [{}, {"keep_last": [1]}], ids=["raw", "multipart"])
def test_a_submission_whose_answer_is_lost_is_queued_once(proxy, client, options):
    before = {job.id for job in client.jobs()}
    proxy.faults += ["lose", 503, "lose"]
    job = client.submit(TRIANGLE, **options)
    assert not proxy.faults
    assert {job.id for job in client.jobs()} - before == {job.id}


def test_a_stream_cut_inside_events_gives_each_event_once(proxy, client):
    job = client.submit(TRIANGLE)
    whole = list(job.events())
    proxy.faults += ["cut", 502, "cut", "lose", "cut"]
    assert list(job.events()) == whole
    assert not proxy.faults


def test_a_resume_that_may_have_arrived_is_not_repeated(proxy, client):
    job = client.submit(hard_graph(), time_limit=0.05).wait()
    proxy.faults, proxy.requests = [429, "lose"], 0
    with pytest.raises(anywidth.ServiceError, match="no answer"):
        job.resume(0.05)
    assert proxy.requests == 2


def test_a_deletion_whose_answer_is_lost_succeeds(proxy, client, server):
    job = client.submit(TRIANGLE)
    proxy.faults.append("lose")
    job.delete()
    assert server.http.get(f"/v1/jobs/{job.id}").status_code == 404


def test_a_wait_beyond_the_retry_time_is_left_to_the_caller(proxy, client):
    proxy.faults, proxy.refusal_headers = [429], {"Retry-After": "120"}
    with pytest.raises(anywidth.ServiceError, match="429 Too Many Requests") as refusal:
        client.submit(TRIANGLE)
    assert (refusal.value.status, refusal.value.retry_after, proxy.requests) == (429, 120, 1)


def test_retries_come_to_an_end(proxy):
    proxy.faults += [503] * 100
    with anywidth.Client(proxy.url, retry_for=0.4) as client, pytest.raises(anywidth.ServiceError) as refusal:
        client.health()
    assert refusal.value.status == 503
    assert 1 < proxy.requests < 10


def test_a_stream_outlives_a_restart_of_the_service(start_server):
    server = start_server("--workers", "1")
    with anywidth.Client(server.url) as client:
        job = client.submit(hard_graph(), time_limit=60)
        stream = job.events()
        seen = [next(stream)]
        server.stop()
        restart = threading.Thread(target=lambda: (server.start(), server.post(job.state, "cancel")))
        restart.start()
        seen += stream
        restart.join()
        assert (job.status, seen) == ("cancelled", list(job.events()))


def test_a_wrong_address_is_not_retried(monkeypatch):
    monkeypatch.setattr("time.sleep", lambda _: pytest.fail("the client waited to try again"))
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        with anywidth.Client(url) as client, pytest.raises(anywidth.ServiceError, match=url) as failure:
            client.submit(TRIANGLE)
    assert failure.value.status is None
