"""An array of 4 GB, fitted where it lies under a limit of 1 GiB, and from a copy in memory."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from . import ours
from .markdown import figure, table
from .setup import Setup, scratch

ROWS = 10_000_000
COLUMNS = 100
BLOCK = 100_000
LIMITED = 'ulimit -d 1048576 && "$@" "$0"'
# A pipe cannot be used in place.
PIPED = 'cat "$0" | "$@" -'


def write(rows: Path, labels: Path) -> None:
    """Correlated float32 columns, and the signs of a noisy linear function of them."""
    random = np.random.default_rng(0)
    weights = random.standard_normal(COLUMNS).astype(np.float32)
    positive = []
    with rows.open("wb") as file:
        header = {"descr": "<f4", "fortran_order": False, "shape": (ROWS, COLUMNS)}
        npy: Any = np.lib.format
        npy.write_array_header_1_0(file, header)
        for _ in range(ROWS // BLOCK):
            block = random.random((BLOCK, COLUMNS), dtype=np.float32)
            block -= 0.5
            block[:, 1:] += 0.5 * block[:, :-1]
            block.tofile(file)
            positive.append(block @ weights + 2 * random.standard_normal(BLOCK) > 0)
    np.save(labels, np.concatenate(positive).astype(np.int8))


def row(script: str, backend: str, rows: Path, labels: Path) -> list[str]:
    fit = ["fit", "classify", "--loss", "sigmoid", "--labels", labels, "--backend", backend]
    output = ours.output_of(["bash", "-c", script, rows, ours.LAUNCHER, *fit, "--json"], (0, 1))
    report = json.loads(output)
    return [
        "In place" if script == LIMITED else "In memory, from a pipe",
        f"`{report['backend']}`",
        report["status"],
        repr(report["objective"]),
        figure(report["passes"]),
        *(figure(report["seconds"][phase]) for phase in ("load", "solve", "certify")),
    ]


def run(_: Setup) -> None:
    rows, labels = scratch("in-place.npy"), scratch("in-place-labels.npy")
    ways = ((PIPED, "native"), (LIMITED, "native"), (LIMITED, "blas"), (LIMITED, "java"))
    try:
        write(rows, labels)
        table(
            "An array used in place",
            f"One run each of the sigmoid loss on {ROWS:,} × {COLUMNS} float32 values. In place,"
            " `ulimit -d` allows 1 GiB.",
            ["Rows", "Back end", "Status", "Objective", "Passes"]
            + ["Load, s", "Solve, s", "Certify, s"],
            (row(script, backend, rows, labels) for script, backend in ways),
        )
    finally:
        rows.unlink(missing_ok=True)
