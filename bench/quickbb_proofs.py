"""Time `algorithm=quickbb` on the graphs that the paper proved, as Markdown on standard output.

    python bench/quickbb_proofs.py FOLDER

FOLDER holds the graphs and a reference.csv with the columns graph, file, treewidth, paper_seconds (empty where the
paper has no proof) and quickbb_proof_s (the authors' program on this kind of machine; empty where it has none).
Exit status 1: a proof is missing or wrong, or under 50 times as fast where the authors' program needs a second.
"""

import argparse
import csv
import sys
from pathlib import Path

from report import print_head, print_row

import anywidth

TIME_LIMIT = 10
SPEED_UP = 50


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    with (folder / "reference.csv").open(newline="") as reference:
        rows = [row for row in csv.DictReader(reference) if row["paper_seconds"]]
    note = f"One thread, at most {TIME_LIMIT} s each; solver time, without reading the file."
    print_head("The paper's proofs", note, "graph", "bounds", "ms", "authors' program: ms", "paper: s")
    missed = []
    for row in rows:
        result = anywidth.solve(folder / row["file"], algorithm="quickbb", time_limit=TIME_LIMIT, threads=1)
        theirs = float(row["quickbb_proof_s"] or "inf")
        is_slow = theirs >= 1 and result.elapsed > theirs / SPEED_UP
        if is_slow or not result.lower_bound == result.upper_bound == int(row["treewidth"]):
            missed.append(row["graph"])
        print_row(
            row["graph"],
            f"{result.lower_bound} to {result.upper_bound}" if not result.optimal else result.upper_bound,
            f"{1000 * result.elapsed:,.1f}",
            f"{1000 * theirs:,.0f}" if row["quickbb_proof_s"] else "no proof",
            f"{float(row['paper_seconds']):,.2f}",
        )
    print(f"\n{len(rows) - len(missed)} of {len(rows)} proved in time.", *missed)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
