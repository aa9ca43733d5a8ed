"""Behind Debian's nginx. The page's part is in tests/page."""

import re

import httpx
from service.harness import PLAIN, SQUARE, free_port, hard_graph, pace, until


def test_the_shipped_configuration_passes_uploads_waits_and_streams(start_server, start_nginx):
    port = free_port()
    server = start_server(public_url=f"http://anywidth.example:{port}/treewidth/", api_keys="key", workers=1)
    start_nginx(port, server)
    headers = {"Host": f"anywidth.example:{port}", "Origin": f"http://anywidth.example:{port}"}
    origin = httpx.Client(base_url=f"http://127.0.0.1:{port}", headers=headers, timeout=60, **PLAIN)
    server.http = httpx.Client(base_url=f"{origin.base_url}/treewidth", headers=headers, timeout=60, **PLAIN)
    server.act_as("key")

    large = pace(200_000, [(v, v + 1) for v in range(1, 200_000)])  # past nginx's default of 1 MiB
    accepted = server.http.post("/v1/jobs?wait=50", content=large)
    assert accepted.json()["optimal"] and accepted.headers["location"] == f"/treewidth/v1/jobs/{accepted.json()['id']}"
    assert httpx.get(f"{server.url}/treewidth", **PLAIN).headers["location"] == "/treewidth/"
    assert server.http.get("/v1/jobs/").headers["location"] == "/treewidth/v1/jobs"
    assert server.http.post("/v1/jobs", content=SQUARE, headers={"Origin": "http://other.example"}).status_code == 403

    job = server.submit(hard_graph(), time_limit=3600)
    with server.stream(job) as events:
        assert "bound" in (event.name for event in events)  # while the job runs, so nothing was held back
    until(lambda: server.metric("open_streams") == 0)
    assert server.get(job, wait=0.5).json()["status"] == "running"

    links = re.findall(r"""(?:src=|href=|url: )["']([^"']+)""", server.http.get("/docs").text)
    assert len(links) >= 3 and all(link.startswith("/treewidth/") and origin.get(link).is_success for link in links)


def test_a_server_without_keys_refuses_foreign_hosts_through_a_proxy_too(server, start_nginx):
    def status(port, host):
        return httpx.get(f"http://127.0.0.1:{port}/v1/jobs", headers={"Host": host}, **PLAIN).status_code

    for headers, for_localhost in [
        ("", 403),
        ("proxy_http_version 1.1; proxy_set_header X-Forwarded-For $remote_addr;", 403),
        ("proxy_set_header X-Forwarded-Host $host;", 200),
        ("proxy_set_header Host $http_host; proxy_set_header X-Forwarded-For $remote_addr;", 200),
        ("proxy_set_header Host $http_host; proxy_set_header X-Forwarded-For other.example;", 403),
    ]:
        start_nginx(port := free_port(), server, f"location / {{ proxy_pass http://127.0.0.1:8000; {headers} }}")
        assert (status(port, "other.example"), status(port, "localhost")) == (403, for_localhost), headers
