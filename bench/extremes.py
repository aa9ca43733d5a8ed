"""Whole-process time and peak memory of `anywidth solve` on extreme graphs, and on any files named as arguments."""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from report import print_head, print_row

Edges = Iterable[tuple[int, int]]


def grid(side: int) -> Iterator[tuple[int, int]]:
    for v in range(side * side):
        yield from [(v, v + 1)] * bool((v + 1) % side) + [(v, v + side)] * (v + side < side * side)


def shuffled_path(n: int) -> Edges:
    labels = random.Random(0).sample(range(n), n)
    yield from pairwise(labels)


def copies(count: int, n: int, edges: Edges) -> Edges:
    edges = list(edges)
    return ((u + n * copy, v + n * copy) for copy in range(count) for u, v in edges)


def measure(name: str, graph: Path, limit: float, *flags: str) -> None:
    with tempfile.NamedTemporaryFile() as report:
        command = [Path(sys.executable).with_name("anywidth"), "solve", graph, "--to", "order", "--threads", "1"]
        command += ["--time-limit", str(limit), "--report", report.name, *flags]
        start = time.monotonic()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
            first = next(time.monotonic() - start for line in process.stderr if b"upper" in line)
            process.stderr.read()
            peak = os.wait4(process.pid, 0)[2].ru_maxrss / 1024
        seconds, job = time.monotonic() - start, json.loads(Path(report.name).read_text())
    late = f"{1000 * (job['elapsed'] - limit):.0f}" if job["stop_reason"] == "time_limit" else ""
    print_row(
        name, f"{job['lower_bound']} to {job['upper_bound']}", f"{first:.2f}", f"{seconds:.2f}", late, f"{peak:.0f}"
    )


def write(path: Path, n: int, edges: Edges) -> None:
    """In a child, because a process's peak memory is inherited by those that it starts."""
    if not (child := os.fork()):
        lines = [f"{u + 1} {v + 1}\n" for u, v in edges]
        path.write_text(f"p tw {n} {len(lines)}\n" + "".join(lines))
        os._exit(0)
    os.waitpid(child, 0)


def main() -> None:
    columns = ("graph", "bounds", "s to first bound", "s in all", "ms past the limit", "peak MiB")
    print_head("Extreme graphs", "One thread, at most 10 s; times count from the start of the process.", *columns)
    tight = ("--memory-limit", "64")
    cases = [
        ("path of 1,000,000", 10**6, shuffled_path(10**6), ()),
        ("100,000 separate edges", 200_000, copies(100_000, 2, [(0, 1)]), ()),
        ("20,000 separate 5 x 5 grids", 500_000, copies(20_000, 25, grid(5)), ()),
        ("8 x 8 grid, 64 MiB", 64, grid(8), tight),
        ("20 x 20 grid, 64 MiB", 400, grid(20), tight),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for name, n, edges, flags in cases:
            write(path := Path(folder, "graph.gr"), n, edges)
            measure(name, path, 10, *flags)
    for argument in sys.argv[1:]:
        measure(Path(argument).name, Path(argument), 10)


if __name__ == "__main__":
    main()
