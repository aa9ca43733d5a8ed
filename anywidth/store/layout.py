"""The Redis layout. Every change of state is one Lua script in scripts/; shared.lua lists the keys."""

from __future__ import annotations

from importlib.resources import files

from redis import Redis, RedisError, ResponseError

from ..settings import ServiceError, Settings

VERSION = 1
PREFIX = "anywidth:"
QUEUE = "anywidth"
NEWS_CHANNEL = PREFIX + "news"

_NEWER_LAYOUT = "this Redis holds the data of a newer anywidth: upgrade, or use another database"


def job_key(job_id: str, part: str = "") -> str:
    return f"{PREFIX}job:{job_id}:{part}" if part else f"{PREFIX}job:{job_id}"


def script_source(name: str, settings: Settings) -> str:
    folder = files(__package__) / "scripts"
    constants = (
        f"local VERSION, PREFIX, QUEUE, NEWS = {VERSION}, '{PREFIX}', '{QUEUE}', '{NEWS_CHANNEL}'\n"
        f"local LEASE, JOB_TTL, NEWER_LAYOUT = {settings.lease}, {settings.job_ttl}, '{_NEWER_LAYOUT}'\n"
    )
    return constants + (folder / "shared.lua").read_text() + (folder / f"{name}.lua").read_text()


def explain(error: RedisError) -> str:
    """What went wrong, in words that are fit for a client: no address and no script text."""
    if _NEWER_LAYOUT in str(error):
        return _NEWER_LAYOUT
    if "maxmemory" in str(error):
        return "Redis is full: delete jobs, or give it more memory"
    if isinstance(error, ResponseError):
        return "Redis refuses the request; the server's log says why"
    return "Redis is away; accepted jobs go on when it is back"


def verify(redis_url: str) -> None:
    """Raises ServiceError unless Redis answers and holds a layout that this version reads."""
    try:
        with Redis.from_url(redis_url) as redis:
            stored = redis.get(PREFIX + "version")
    except (RedisError, ValueError) as error:
        raise ServiceError(f"cannot use Redis: {error}") from None
    if stored is not None and int(stored) > VERSION:
        raise ServiceError(_NEWER_LAYOUT)
