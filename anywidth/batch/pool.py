"""Threads that solve graphs side by side. The core does not hold the GIL."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from queue import Empty, SimpleQueue
from threading import Semaphore, Thread
from typing import TYPE_CHECKING, Protocol

from ..errors import InputError

if TYPE_CHECKING:
    from .outcome import Outcome

_TICK_SECONDS = 0.1


class Solver(Protocol):
    """Its methods are called from many threads. They set an outcome's result, or raise."""

    def attempt(self, outcomes: list[Outcome]) -> None:
        """Solves those that take next to no time."""

    def solve(self, outcome: Outcome) -> None: ...

    def stop(self) -> None:
        """Ends every search that is under way."""


class Pool:
    """A thread of its own reads the source, so that a stalled pipe delays no outcome. It reads only a little ahead."""

    def __init__(self, solver: Solver, jobs: int) -> None:
        self._solver = solver
        self._jobs = jobs
        self._room = Semaphore(2 * jobs)
        # Outcomes, and whether they are a list of the source, which takes room, or one that was left over from it.
        self._tasks: SimpleQueue[tuple[list[Outcome], bool] | None] = SimpleQueue()
        self._news: SimpleQueue[tuple[list[Outcome], bool] | BaseException] = SimpleQueue()
        self._total: int | None = None
        self._source_error: Exception | None = None
        self._closed = False

    def run(self, source: Iterable[list[Outcome]]) -> Iterator[list[Outcome]]:
        ended = 0
        try:
            self._start(lambda: self._feed(source))
            for _ in range(self._jobs):
                self._start(self._work)
            while ended != self._total:
                try:
                    news = self._news.get(timeout=_TICK_SECONDS)
                except Empty:
                    news = [], False
                if isinstance(news, BaseException):
                    raise news
                outcomes, took_room = news
                if took_room:
                    self._room.release()
                ended += len(outcomes)
                yield outcomes
            if self._source_error:
                raise self._source_error
        finally:
            self._closed = True
            self._room.release()
            for _ in range(self._jobs):
                self._tasks.put(None)

    def _start(self, work: Callable[[], None]) -> None:
        def guarded() -> None:
            try:
                work()
            except BaseException as error:
                self._news.put(error)

        Thread(target=guarded, daemon=True).start()

    def _feed(self, source: Iterable[list[Outcome]]) -> None:
        total = 0
        try:
            for outcomes in source:
                total += len(outcomes)
                self._tasks.put((outcomes, True))
                self._room.acquire()
                if self._closed:
                    return
        except Exception as error:  # from the caller's own iterable; what it has given is still solved
            self._source_error = error
        self._total = total
        self._news.put(([], False))

    def _work(self) -> None:
        while (task := self._tasks.get()) and not self._closed:
            outcomes, is_fresh = task
            if is_fresh:
                self._solver.attempt([outcome for outcome in outcomes if _is_open(outcome)])
            if len(outcomes) == 1 and _is_open(outcomes[0]):
                try:
                    self._solver.solve(outcomes[0])
                except (InputError, MemoryError, RuntimeError) as error:
                    outcomes[0].fail(error)
            ended = []
            for outcome in outcomes:
                if _is_open(outcome):
                    self._tasks.put(([outcome], False))
                else:
                    outcome.source = b""
                    ended.append(outcome)
            self._news.put((ended, is_fresh))


def _is_open(outcome: Outcome) -> bool:
    return outcome.result is None and outcome.error is None and outcome.earlier is None
