"""Who may ask: API keys, the guard against other sites' pages, and the cap on open streams."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from anywidth.settings import Settings

from .problems import problem

_POLICY = "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
# Swagger UI starts from an inline script and styles its elements inline.
_DOCS_POLICY = "default-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'"


class Access:
    """An owner is the hash of a key, so that neither Redis nor a comparison's timing gives a key away."""

    def __init__(self, settings: Settings) -> None:
        self._owners = {digest(key) for key in settings.api_keys}
        self._max_streams = settings.max_streams
        self.streams: Counter[str] = Counter()

    def owner_of(self, key: str | None) -> str:
        if not self._owners:
            return "anyone"
        if key is None:
            raise HTTPException(401, "this server needs an API key: send `Authorization: Bearer KEY`")
        if (owner := digest(key)) not in self._owners:
            raise HTTPException(401, "this API key is not known")
        return owner

    @contextmanager
    def stream(self, owner: str) -> Iterator[None]:
        if self.streams[owner] >= self._max_streams:
            raise HTTPException(429, f"you have {self._max_streams} streams open, which is the limit")
        self.streams[owner] += 1
        try:
            yield
        finally:
            self.streams[owner] -= 1


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


class SiteGuard:
    """Refuses what a browser sends on behalf of another site, and tells browsers to trust only this one."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._local_only = not (settings.api_keys or settings.allow_anonymous)
        self._own_name = settings.host.lower()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["Content-Security-Policy"] = _DOCS_POLICY if scope["path"] == "/docs" else _POLICY
                headers["X-Content-Type-Options"] = "nosniff"
                headers["Referrer-Policy"] = "same-origin"
                headers.setdefault("Cache-Control", "no-cache")
            await send(message)

        objection = self._objection(scope) if scope["type"] == "http" else None
        await (problem(403, objection) if objection else self._app)(scope, receive, send_with_policy)

    def _objection(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        host = headers.get("host", self._own_name)
        # A page can point its own name at 127.0.0.1, and is then of the same origin in the browser's eyes.
        if self._local_only and not self._is_local(host):
            return "without API keys this server answers only to localhost: see --api-keys and --allow-anonymous"
        if site := headers.get("sec-fetch-site"):
            follows_link = headers.get("sec-fetch-mode") == "navigate" and scope["method"] == "GET"
            foreign = site not in ("same-origin", "none") and not (follows_link and scope["path"] in ("/", "/docs"))
        else:
            foreign = "origin" in headers and headers["origin"].partition("://")[2].lower() != host.lower()
        return "requests made by another site's page are refused" if foreign else None

    def _is_local(self, host: str) -> bool:
        try:
            name = urlsplit("//" + host).hostname or ""
            return name in ("localhost", self._own_name) or name.endswith(".localhost") or ip_address(name).is_loopback
        except ValueError:
            return False
