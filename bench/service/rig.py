"""What the service benchmarks share: the tests' real servers, a light HTTP client and percentiles."""

import asyncio
import json
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2] / "tests"))
from service import harness


@contextmanager
def running(kind, **settings):
    """A harness.Server or harness.Cluster in a temporary folder."""
    with tempfile.TemporaryDirectory() as folder:
        service = kind(Path(folder), **settings)
        try:
            yield service
        finally:
            service.stop()


def summary(seconds):
    ranked = sorted(seconds)
    median, p99, worst = (1000 * ranked[int(share * (len(ranked) - 1))] for share in (0.5, 0.99, 1))
    return f"median {median:.1f} ms, p99 {p99:.1f} ms, worst {worst:.1f} ms, of {len(ranked)}"


class Connection:
    """Bare HTTP. The clients share the server's cores, and httpx would take more of them than the server does."""

    @classmethod
    async def to(cls, server):
        connection = cls()
        connection.reader, connection.writer = await asyncio.open_connection("127.0.0.1", server.http.base_url.port)
        return connection

    async def start(self, method, path, body=b""):
        """Sends a request, and returns the head of the reply."""
        self.writer.write(
            f"{method} {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n\r\n".encode()
        )
        self.writer.write(body)
        head = await self.reader.readuntil(b"\r\n\r\n")
        assert head.startswith(b"HTTP/1.1 20"), head
        return head

    async def request(self, method, path, body=b""):
        head = await self.start(method, path, body)
        return json.loads(await self.reader.readexactly(int(head.partition(b"content-length:")[2].split()[0])))

    async def events(self):
        while size := int(await self.reader.readline(), 16):
            for event in harness.parse_events((await self.reader.readexactly(size + 2))[:-2].decode().splitlines()):
                yield event
