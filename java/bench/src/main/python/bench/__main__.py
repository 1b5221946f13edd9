"""The command line of the benchmarks, and the table of workloads."""

import argparse
import sys
import time
from collections.abc import Callable
from pathlib import Path

from . import (
    calls,
    clusters,
    eig,
    factors,
    formulas,
    in_place,
    kernels,
    linear,
    loading,
    machine,
    mlp,
    nist,
    overview,
    races,
    scale,
    solvers,
    splits,
    tall,
)
from .setup import ROOT, BenchmarkError, Setup

WORKLOADS: dict[str, Callable[[Setup], None]] = {
    "dense": races.dense,
    "splits": splits.run,
    "pairs": splits.pairs,
    "float64": races.dense_float64,
    "complete": races.complete,
    "pca": races.pca,
    "pca-specialist": factors.pca,
    "complete-large": factors.completion,
    "sparse": races.sparse,
    "lasso": linear.lasso,
    "text": linear.text,
    "softmax": linear.softmax,
    "linear-shapes": linear.shapes,
    "mlp": mlp.run,
    "nist": nist.run,
    "clusters": clusters.run,
    "formulas": formulas.passes,
    "formula-races": formulas.races,
    "formula-models": formulas.built_in,
    "calls": calls.run,
    "ginzburg-landau": calls.ginzburg_landau,
    "backends": solvers.backends,
    "kernels": kernels.run,
    "eig": eig.run,
    "eig-ten": eig.several,
    "load": loading.run,
    "memory": scale.memory,
    "allocation": solvers.allocation,
    "growth": scale.growth,
    "huge": scale.huge,
    "in-place": in_place.run,
    "solvers": solvers.papers,
    "solver-splits": solvers.splits,
    "tall": tall.run,
    "tall-sum": tall.users_sum,
    "picture": overview.run,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="java/bench/run",
        description="Runs Unsaddle and its peers side by side, and prints Markdown tables.",
    )
    parser.add_argument(
        "workloads", nargs="*", metavar="WORKLOAD", help=f"{', '.join(WORKLOADS)} (default: all)"
    )
    parser.add_argument("--repeats", type=int, default=3, help="runs of each timing (default: 3)")
    parser.add_argument(
        "--data",
        type=Path,
        default=ROOT.parent / "shared" / "data",
        help="holds libsvm/, nist/, ratings/ and matrices/ (default: ../shared/data)",
    )
    parser.add_argument(
        "--fashion",
        type=Path,
        default=Path("/usr/share/datasets/fashion-mnist"),
        help="holds Fashion-MNIST's four files (default: %(default)s)",
    )
    parser.add_argument("--dry-run", action="store_true", help="only name the workloads")
    arguments = parser.parse_args()
    for name in arguments.workloads:
        if name not in WORKLOADS:
            parser.error(f"unknown workload {name}; the known ones are {', '.join(WORKLOADS)}")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    names = arguments.workloads or list(WORKLOADS)
    if arguments.dry_run:
        print(*names)
        return 0
    setup = Setup(arguments.repeats, arguments.data.resolve(), arguments.fashion.resolve())
    machine.describe(setup)
    failed = False
    for name in names:
        began = time.perf_counter()
        try:
            WORKLOADS[name](setup)
        except BenchmarkError as error:
            print(f"**{name} failed:** {error}\n", flush=True)
            failed = True
        print(f"[{name} took {time.perf_counter() - began:.0f} s]", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
