"""`anywidth batch`."""

from __future__ import annotations

import argparse
import os
import signal
import time
from contextlib import closing
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from .flags import add_option_flags, add_run_flags, given_options
from .terminal import CLEAR_LINE, can_redraw, say

if TYPE_CHECKING:
    from ..batch import Outcome

_REDRAW_SECONDS, _PLAIN_LINE_SECONDS = 0.1, 2.0


def add_commands(commands: argparse._SubParsersAction[Any]) -> None:
    parser = commands.add_parser(
        "batch",
        help="solve many graphs, and write a line for each",
        description="Solve many graphs side by side, and write a line of CSV or JSON as each ends.",
        epilog="The solver options hold for each graph. Exit status 1: some graph failed, and its line says why.",
    )
    add = parser.add_argument
    add("graphs", nargs="*", metavar="PATH", help="files, folders, or - for standard input (default); graph6 by line")
    add("-o", "--output", default="-", metavar="FILE", help="write here, and skip the graphs that FILE already has")
    add("--to", choices=("csv", "json", "jsonl"), help="default: json for a FILE in .json or .jsonl, else csv")
    add("--decompositions", action="store_true", help="add each graph's order, bags and tree to its line")
    add("-j", "--jobs", type=int, metavar="N", help="graphs at a time (default: one a core, or two a worker)")
    add_run_flags(parser)
    add_option_flags(parser)
    [threads] = (action for action in parser._actions if action.dest == "threads")
    threads.help = "solver threads for each graph (default: 1)"
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    if not args.graphs and os.isatty(0):
        raise InputError("name files or folders, or pipe lines of graph6 in")
    if not args.server:
        return _solve(args)
    from ..client import ServiceError

    try:
        return _solve(args)
    except ServiceError as error:
        raise RuntimeError(error.detail) from None


def _solve(args: argparse.Namespace) -> int:
    from ..batch import Batch

    settings = {name: getattr(args, name) for name in ("jobs", "server", "api_key", "output", "to", "decompositions")}
    batch = Batch(**settings, options=given_options(args))
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that a service's jobs are cancelled
    with closing(_Tally(args)) as tally, closing(batch.run(args.graphs or ["-"])) as run:
        for outcomes in run:
            tally.count(outcomes)
    return 1 if tally.failed else 0


class _Tally:
    """Progress: one live line on a terminal that the output does not use, and else a plain line now and then."""

    def __init__(self, args: argparse.Namespace) -> None:
        self._quiet = args.quiet
        shares_terminal = args.output == "-" and os.isatty(1)
        live = not args.quiet and can_redraw() and not shares_terminal
        self._clear = CLEAR_LINE if live else ""
        self._started = self._shown = time.monotonic()
        self._solved = self._optimal = self._skipped = self.failed = 0

    def count(self, outcomes: list[Outcome]) -> None:
        for outcome in outcomes:
            if outcome.result:
                self._solved += 1
                self._optimal += outcome.result.optimal
            elif outcome.skipped:
                self._skipped += 1
            else:
                self.failed += 1
                say(f"{self._clear}anywidth: {outcome.name}: {outcome.error}")
        now = time.monotonic()
        if not self._quiet and now - self._shown >= (_REDRAW_SECONDS if self._clear else _PLAIN_LINE_SECONDS):
            self._shown = now
            say(self._line(), end="" if self._clear else "\n")

    def close(self) -> None:
        if not self._quiet:
            say(self._line())

    def _line(self) -> str:
        return (
            f"{self._clear}{time.monotonic() - self._started:9.3f} s  {self._solved} solved ({self._optimal} optimal), "
            f"{self.failed} failed, {self._skipped} skipped"
        )
