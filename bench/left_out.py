"""What each technique of the upper portfolio is worth: the widths with that one left out, beside those with all.

    make -C core_c tune
    python bench/left_out.py GRAPH... [--work 1] [--seeds 2] [--only repair,start:]

Graphs are .gr or .col files, plain or .xz. Each run ends after a fixed amount of work, about a second for each unit,
so the figures do not depend on the machine or on its load.
"""

import argparse
import itertools
import lzma
import os
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from report import print_head, print_row

SOLVER = Path(__file__).parent.parent / "build/core/tune/solve_file"
# In the sequence of aw_recipes, and of the enumerations in tournament.c and methods.c.
RECIPES = ("min-degree", "sweep", "dissection", "min-fill", "blend", "max-cardinality", "one-side-first")
OPENINGS = ("path", "sweep", "tree", "min-degree", "dissection", "one-side-first")
CYCLES = {"near": 0b1, "far": 0b110, "placement": 0b1000, "coarse": 0b10000, "path": 0b1100000, "window": 0b110000000}

TECHNIQUES: dict[str, dict[str, float]] = {
    "repair": {"REPAIR_PRIOR": 0},
    "ladder": {"CHAMPION_SHARE": 1},
    "tournament": {"MOST_TOURNAMENT_SHARE": 0},
    "large-champion": {"MOST_LISTED": 0},
    "repeats": {"REPEATS": 0},
    **{f"start:{name}": {"LEFT_OUT_RECIPES": 1 << i} for i, name in enumerate(RECIPES)},
    **{f"opening:{name}": {"LEFT_OUT_OPENINGS": 1 << i} for i, name in enumerate(OPENINGS)},
    **{f"cycle:{name}": {"LEFT_OUT_CYCLES": mask} for name, mask in CYCLES.items()},
}


def width(graph: Path, seed: int, tuning: dict[str, float]) -> int:
    environment = os.environ | {f"AW_{name}": str(value) for name, value in tuning.items()}
    command = [str(SOLVER), str(graph), f"seed={seed}", "role=1", "seconds=1e6", "quiet=1"]
    return int(subprocess.run(command, env=environment, capture_output=True, check=True).stdout.split()[2])


def widths(graphs: list[Path], seeds: int, tuning: dict[str, float]) -> list[int]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(lambda run: width(*run, tuning), itertools.product(graphs, range(seeds))))


def unpack(path: Path, folder: str) -> Path:
    if path.suffix != ".xz":
        return path
    plain = Path(folder, path.stem)
    plain.write_bytes(lzma.decompress(path.read_bytes()))
    return plain


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--work", type=float, default=1)
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--only", default="", help="beginnings of names, separated by commas")
    args = parser.parse_args()
    limit = {"WORK_LIMIT": 1e9 * args.work}
    columns = ("left out", "width ratio", "runs wider", "runs narrower", "worst ratio", "on")
    print_head("Techniques", f"{len(args.graphs)} graphs, {args.seeds} seeds, work {args.work:g}.", *columns)
    with tempfile.TemporaryDirectory() as folder:
        graphs = [unpack(path, folder) for path in args.graphs]
        whole = widths(graphs, args.seeds, limit)
        for name, tuning in TECHNIQUES.items():
            if not name.startswith(tuple(args.only.split(","))):
                continue
            ratios = [a / b for a, b in zip(widths(graphs, args.seeds, limit | tuning), whole, strict=True)]
            wider, narrower = sum(ratio > 1 for ratio in ratios), sum(ratio < 1 for ratio in ratios)
            worst = graphs[ratios.index(max(ratios)) // args.seeds].stem
            print_row(name, f"{statistics.geometric_mean(ratios):.3f}", wider, narrower, f"{max(ratios):.2f}", worst)


if __name__ == "__main__":
    main()
