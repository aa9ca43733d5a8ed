"""The cost of AnywidthOptimizer's contraction paths beside opt_einsum's and cotengra's greedy, as a Markdown table.

make setup-bench && .venv/bin/python bench/einsum.py [--time-limit 1]
"""

import argparse
import math
from collections.abc import Iterator
from statistics import fmean

import cotengra
import opt_einsum

from anywidth import AnywidthOptimizer


class CotengraGreedy(opt_einsum.paths.PathOptimizer):
    """cotengra's own class does not take the memory limit that opt_einsum passes."""

    def __call__(self, inputs, output, size_dict, memory_limit=None):
        return cotengra.GreedyOptimizer()(list(map(sorted, inputs)), sorted(output), size_dict)


def networks() -> Iterator[tuple[str, str, list[tuple[int, ...]]]]:
    """Seeded tensor networks as (name, equation, shapes)."""
    make = cotengra.utils
    made = {
        "lattice 10x10": make.lattice_equation([10, 10], d_min=2, d_max=2),
        "lattice 16x16, sizes 2-4": make.lattice_equation([16, 16], d_min=2, d_max=4, seed=1),
        "lattice 5x5x5": make.lattice_equation([5, 5, 5], d_min=2, d_max=2),
        "3-regular, 100 tensors": make.randreg_equation(100, 3, d_min=2, d_max=2, seed=1),
        "3-regular, 200 tensors": make.randreg_equation(200, 3, d_min=2, d_max=2, seed=1),
        "5-regular, 60 tensors, sizes 2-3": make.randreg_equation(60, 5, d_min=2, d_max=3, seed=1),
        "random, 80 tensors, 4 open": make.rand_equation(80, 3, n_out=4, d_min=2, d_max=6, seed=1),
        "random, 100 tensors, hyper-indices": make.rand_equation(100, 3, n_out=2, n_hyper_in=10, d_max=4, seed=1),
    }
    for name, (inputs, output, shapes, _) in made.items():
        yield name, ",".join(map("".join, inputs)) + "->" + "".join(output), shapes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=1)
    optimizers = {
        "anywidth": AnywidthOptimizer(time_limit=parser.parse_args().time_limit),
        "opt_einsum greedy": "greedy",
        "cotengra greedy": CotengraGreedy(),
    }
    print("log2 of the operations, as opt_einsum counts them (log2 of the largest intermediate)\n")
    print("| network | " + " | ".join(optimizers) + " |\n| --- |" + " ---: |" * len(optimizers))
    costs: dict[str, list[float]] = {name: [] for name in optimizers}
    for network, equation, shapes in networks():
        cells = []
        for name, optimizer in optimizers.items():
            _, info = opt_einsum.contract_path(equation, *shapes, shapes=True, optimize=optimizer)
            costs[name].append(math.log2(int(info.opt_cost)))
            cells.append(f"{costs[name][-1]:.1f} ({math.log2(int(info.largest_intermediate)):.1f})")
        print(f"| {network} | {' | '.join(cells)} |", flush=True)
    print("| mean | " + " | ".join(f"{fmean(column):.1f}" for column in costs.values()) + " |")


if __name__ == "__main__":
    main()
