"""Errors as RFC 9457 problem details."""

from __future__ import annotations

import json
import logging
import re
from collections.abc import Mapping
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from redis import RedisError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from anywidth.errors import InputError, LimitError
from anywidth.store.jobs import Refusal
from anywidth.store.layout import explain

log = logging.getLogger("anywidth")

MEDIA_TYPE = "application/problem+json"
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "5"}, 503: {"Retry-After": "1"}}
_REFUSALS = {
    "missing": (404, "no such job: it was deleted, has expired, or belongs to another key"),
    "no_result": (409, "the job has no decomposition yet"),
    "not_ended": (409, "the job has not ended: only an ended job can be resumed"),
    "key_reused": (422, "this Idempotency-Key was used for another graph or other options"),
    "queue_full": (429, "too many of your jobs are queued: wait for some to start, or cancel them"),
}


def problem(status: int, detail: str, headers: Mapping[str, str] | None = None, line: int | None = None) -> Response:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail}
    if line is not None:
        body["line"] = line
    return Response(json.dumps(body), status, {**_HEADERS.get(status, {}), **(headers or {})}, MEDIA_TYPE)


def install(app: FastAPI) -> None:
    for kind in (HTTPException, RequestValidationError, InputError, Refusal, RedisError, ClientDisconnect, Exception):
        app.add_exception_handler(kind, _answer)


async def _answer(request: Request, error: Exception) -> Response:
    match error:
        case HTTPException():
            return problem(error.status_code, error.detail, error.headers)
        case RequestValidationError():
            return problem(422, "; ".join(f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors()))
        case InputError():
            line = re.search(r"\bline (\d{1,12})\b", str(error))
            return problem(413 if isinstance(error, LimitError) else 422, str(error), line=line and int(line[1]))
        case Refusal():
            return problem(*_REFUSALS[error.reason])
        case RedisError():
            log.warning("%s %r: %s", request.method, request.url.path, error)
            return problem(503, explain(error))
        case ClientDisconnect():
            return problem(400, "the upload was broken off")
    return problem(500, "an internal error: the server's log has the details")
