"""HTTP to one service: the key, the retries, and refusals as exceptions."""

from __future__ import annotations

import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import httpx

from ..errors import InputError, LimitError

_PASSING_STATUSES = {429, 502, 503, 504}
_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 5.0


class ServiceError(Exception):
    """The service refused, for the reason in `detail`. `status` is None if it gave no answer that could be used."""

    def __init__(
        self, detail: str, status: int | None = None, line: int | None = None, retry_after: float | None = None
    ) -> None:
        super().__init__(detail)
        self.detail = detail
        self.status = status
        self.line = line
        self.retry_after = retry_after


class BrokenStream(ServiceError):
    """A body stopped short of its end."""


class _BadInput(ServiceError, InputError):
    """So that `except InputError` means the same around `submit` as around `solve`."""


class _PastLimit(ServiceError, LimitError):
    pass


_REFUSALS: dict[int, type[ServiceError]] = {413: _PastLimit, 422: _BadInput}


def _refusal(response: httpx.Response) -> ServiceError:
    try:
        problem = response.json()
        detail, line = str(problem["detail"]), problem.get("line")
    except (ValueError, KeyError, TypeError):  # A proxy's own page, for one.
        detail, line = f"{response.url} answered {response.status_code} {response.reason_phrase}", None
    retry_after = response.headers.get("Retry-After", "")
    kind = _REFUSALS.get(response.status_code, ServiceError)
    return kind(detail, response.status_code, line, float(retry_after) if retry_after.isdecimal() else None)


class Outage:
    """Paces the attempts after a failure, with growing pauses, for `seconds` in all."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self.end()

    def end(self) -> None:
        self._deadline: float | None = None
        self._pause = _FIRST_PAUSE

    def pause_or_raise(self, error: ServiceError) -> None:
        if self._deadline is None:
            self._deadline = time.monotonic() + self._seconds
        # The jitter keeps the clients of a restarted service from all coming back at once.
        pause = max(error.retry_after or 0, self._pause * random.uniform(0.5, 1))
        if time.monotonic() + pause > self._deadline:
            raise error
        time.sleep(pause)
        self._pause = min(2 * self._pause, _LONGEST_PAUSE)


class Connection:
    def __init__(self, url: str, api_key: str | None, timeout: float, retry_for: float) -> None:
        self.url = url.rstrip("/") if "://" in url else f"http://{url.rstrip('/')}"
        self.timeout = timeout
        self.retry_for = retry_for
        self._has_answered = False
        key = (api_key or "").strip()
        if not (key.isascii() and key.isprintable()):
            raise InputError("an API key is printable ASCII")
        try:
            self._http = httpx.Client(base_url=self.url, headers={"Authorization": f"Bearer {key}"} if key else {})
        except httpx.InvalidURL as error:
            raise InputError(f"{url!r} is not a URL: {error}") from None
        if self._http.base_url.scheme not in ("http", "https") or not self._http.base_url.host:
            raise InputError(f"{url!r} is not an http or https URL")

    def close(self) -> None:
        self._http.close()

    def json(self, method: str, path: str, **request: Any) -> dict[str, Any]:
        response = self.send(method, path, **request)
        try:
            body: dict[str, Any] = response.json()
        except ValueError:
            raise ServiceError(f"{response.url} did not answer in JSON: is it an anywidth service?") from None
        return body

    def send(
        self, method: str, path: str, *, repeatable: bool = True, held: float = 0, stream: bool = False, **request: Any
    ) -> httpx.Response:
        """A successful response. Unless `repeatable`, the request is sent again only if it surely had no effect.

        `held` is how long the service may stay silent on purpose.
        """
        outage = Outage(self.retry_for)
        timeout = httpx.Timeout(self.timeout, read=self.timeout + held)
        while True:
            try:
                attempt = self._http.build_request(method, path, timeout=timeout, **request)
                response = self._http.send(attempt, stream=stream)
                self._has_answered = True
                if response.is_success:
                    return response
                response.read()
            except httpx.RequestError as failure:
                error = self._unanswered(failure)
                unsent = isinstance(failure, httpx.ConnectError | httpx.ConnectTimeout)
                # An address that has never answered is more likely mistyped than restarting.
                worth_retrying = self._has_answered if unsent else repeatable
            else:
                error = _refusal(response)
                worth_retrying = error.status == 429 or (repeatable and error.status in _PASSING_STATUSES)
            if not worth_retrying:
                raise error
            outage.pause_or_raise(error)

    @contextmanager
    def stream(self, path: str, **request: Any) -> Iterator[httpx.Response]:
        """A GET whose body is yet to be read. Raises BrokenStream if it breaks off."""
        response = self.send("GET", path, stream=True, **request)
        try:
            yield response
        except httpx.RequestError as failure:
            raise BrokenStream(self._unanswered(failure).detail) from failure
        finally:
            response.close()

    def _unanswered(self, failure: httpx.RequestError) -> ServiceError:
        return ServiceError(f"no answer from {self.url}: {str(failure) or type(failure).__name__}")
