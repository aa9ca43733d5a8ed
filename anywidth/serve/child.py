"""A child process that is restarted when it dies, and does not outlive its parent."""

from __future__ import annotations

import ctypes
import logging
import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

log = logging.getLogger("anywidth")

_PR_SET_PDEATHSIG = 1
_STOP_SECONDS = 15


class Child:
    """Use from the main thread only: Linux sends the parent-death signal when the starting thread ends."""

    def __init__(self, name: str, command: Sequence[str], **popen: Any) -> None:
        self._name = name
        if sys.platform == "linux":
            popen["preexec_fn"] = partial(_die_with, os.getpid(), ctypes.CDLL(None).prctl)
        # In a session of its own Ctrl-C does not reach it, so the supervisor decides the order of the shutdown.
        self._start = partial(subprocess.Popen, command, stdin=subprocess.DEVNULL, start_new_session=True, **popen)
        self._process = self._start()

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def revive(self) -> None:
        if not self.is_alive():
            log.warning("%s ended with status %d and is started again", self._name, self._process.returncode)
            self._process = self._start()

    def terminate(self) -> None:
        self._process.terminate()

    def join(self) -> None:
        try:
            self._process.wait(_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()


def _die_with(parent: int, prctl: Any) -> None:
    prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
    if os.getppid() != parent:
        os._exit(1)
