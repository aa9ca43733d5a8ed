"""SIGINT and SIGTERM as a request to stop and hand over the best so far."""

from __future__ import annotations

import signal
import time

_ECHO_SECONDS = 1.0  # `timeout` and process groups deliver one request twice


class Interrupt:
    """Takes over both signals. A second SIGINT, well after the first, gives up at once."""

    def __init__(self) -> None:
        self._first: float | None = None
        signal.signal(signal.SIGINT, self._note)
        signal.signal(signal.SIGTERM, self._note)

    @property
    def requested(self) -> bool:
        return self._first is not None

    def _note(self, number: int, frame: object) -> None:
        if self._first is None:
            self._first = time.monotonic()
        elif number == signal.SIGINT and time.monotonic() - self._first > _ECHO_SECONDS:
            raise KeyboardInterrupt
