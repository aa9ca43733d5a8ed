"""Whole-process time of `anywidth solve` on a tiny graph, beside an interpreter that does nothing.

.venv/bin/python bench/startup.py
"""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median

CYCLE = b"p tw 5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n"
RUNS = 50


def milliseconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, input=CYCLE, capture_output=True, check=True)
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    commands = {
        "python -c pass": [sys.executable, "-c", "pass"],
        "anywidth solve": [str(Path(sys.executable).with_name("anywidth")), "solve", "-"],
    }
    for name, command in commands.items():
        times = [milliseconds(command) for _ in range(RUNS)]
        print(f"{name}: median {median(times):.1f} ms, fastest {min(times):.1f} ms of {RUNS} runs")


if __name__ == "__main__":
    main()
