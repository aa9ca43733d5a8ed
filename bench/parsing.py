"""Edges a second from bytes to a Graph, for the formats that are scanned in C."""

import argparse
import random
import time

from anywidth.formats import read


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=3_000_000)
    count = parser.parse_args().edges
    rng, vertices = random.Random(0), count // 3
    edges = [(rng.randint(1, vertices), rng.randint(1, vertices)) for _ in range(count)]
    layouts = {
        ".gr": (f"p tw {vertices} {count}\n", "%d %d\n"),
        ".col": (f"p edge {vertices} {count}\n", "e %d %d\n"),
        "CNF": (f"p cnf {vertices} {count}\n", "%d -%d 0\n"),
        "edge list": ("# random\n", "%d\t%d\n"),
        "CSV": ("source,target,weight\n", "%d,%d,0.5\n"),
    }
    print("| format | million edges a second |\n| --- | --- |")
    for name, (header, line) in layouts.items():
        data, seconds = (header + "".join(line % edge for edge in edges)).encode(), []
        for _ in range(3):
            start = time.perf_counter()
            read(data)
            seconds.append(time.perf_counter() - start)
        print(f"| {name} | {count / sorted(seconds)[1] / 1e6:.1f} |")


if __name__ == "__main__":
    main()
