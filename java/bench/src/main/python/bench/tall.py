"""Passes against the number of rows: where sampling overtakes full passes."""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from . import ours
from .markdown import figure, table
from .problems import L2
from .setup import ROOT, BenchmarkError, Setup, generated

ROWS = (1_000, 5_000, 20_000, 100_000, 500_000, 5_000_000)
COLUMNS = 100
CORRELATION = 0.9
BLOCK_ROWS = 50_000
COLOURS = {"lbfgs": "#666", "natasha2": "#d55e00", "spider-sfo-plus": "#009e73", "auto": "#0072b2"}
PLOT = ROOT / "docs" / "passes.svg"


def files(rows: int) -> list[object]:
    """The arguments that name correlated float32 rows, and noisy labels from a linear model."""
    lags = np.abs(np.subtract.outer(np.arange(COLUMNS), np.arange(COLUMNS)))
    mixing = np.linalg.cholesky(CORRELATION**lags).T.astype(np.float32)

    def write_rows(path: Path) -> None:
        random = np.random.default_rng(1)
        npy: Any = np.lib.format
        a = npy.open_memmap(path, "w+", np.float32, (rows, COLUMNS))
        for first in range(0, rows, BLOCK_ROWS):
            shape = (min(BLOCK_ROWS, rows - first), COLUMNS)
            a[first : first + BLOCK_ROWS] = random.standard_normal(shape, np.float32) @ mixing
        a.flush()

    data = generated(f"tall-{rows}.npy", write_rows)

    def write_labels(path: Path) -> None:
        random = np.random.default_rng(2)
        planted = random.normal(0, 0.3, COLUMNS).astype(np.float32)
        np.save(path, np.sign(np.load(data, mmap_mode="r") @ planted + random.normal(size=rows)))

    return [data, "--labels", generated(f"tall-labels-{rows}.npy", write_labels)]


def passes(rows: int, solver: str) -> float:
    model = ["classify", *files(rows), "--loss", "sigmoid", "--l2", L2, "--init", "zero"]
    fit = ours.run("fit", *model, "--eps", 1e-4, "--eps-h", 1e-4, "--solver", solver)
    if fit.report["status"] != "certified":
        raise BenchmarkError(f"{solver} on {rows:,} rows: {fit.report['message']}")
    return fit.passes(rows)


def plot(curves: dict[str, list[float]]) -> str:
    """The curves on logarithmic axes, as SVG."""
    top = 1.2 * max(max(curve) for curve in curves.values())

    def x(rows: float) -> float:
        return 60 + 440 * math.log(rows / ROWS[0]) / math.log(ROWS[-1] / ROWS[0])

    def y(count: float) -> float:
        return 290 - 270 * math.log(count / 4) / math.log(top / 4)

    def text(left: float, base: float, anchor: str, words: str, colour: str = "#222") -> str:
        place = f'x="{left:.0f}" y="{base:.0f}" text-anchor="{anchor}"'
        return f'<text {place} fill="{colour}">{words}</text>'

    parts = ['<rect width="640" height="340" fill="#fff"/>']
    for count in (count for count in (5, 10, 20, 50, 100, 200, 500, 1000) if count < top):
        parts.append(f'<path d="M60 {y(count):.0f}H500" stroke="#ddd"/>')
        parts.append(text(52, y(count) + 4, "end", str(count)))
    parts += [text(x(rows), 308, "middle", f"{rows:,}") for rows in ROWS]
    parts += [text(280, 330, "middle", "Rows, n"), text(8, 14, "start", "Passes")]
    for solver, curve in curves.items():
        points = " ".join(f"{x(rows):.0f},{y(count):.0f}" for rows, count in zip(ROWS, curve))
        colour = COLOURS[solver]
        parts.append(
            f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>'
        )
        parts.append(text(508, y(curve[-1]) + 4, "start", solver, colour))
    size = 'viewBox="0 0 640 340" font-family="sans-serif" font-size="13"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *parts, "</svg>\n"])


def run(_: Setup) -> None:
    curves = {solver: [passes(rows, solver) for rows in ROWS] for solver in COLOURS}
    PLOT.write_text(plot(curves))
    table(
        "Passes against rows",
        f"Sigmoid loss on {COLUMNS} generated float32 columns, neighbours correlated {CORRELATION},"
        " to ε = ε_H = 0.0001, with the certificate. One run each.",
        ["Rows", *(f"`{solver}`" for solver in curves)],
        [
            [f"{rows:,}", *(figure(curve[k]) for curve in curves.values())]
            for k, rows in enumerate(ROWS)
        ],
    )


def users_sum(_: Setup) -> None:
    rows = []
    for correlation in (0.5, 0.95):
        for solver in ("auto", "lbfgs"):
            seen = json.loads(ours.java("org.unsaddle.bench.TallSum", correlation, solver))
            if not seen["certified"]:
                raise BenchmarkError(f"{solver} was not certified at correlation {correlation}")
            counts = (figure(seen["toPoint"]), figure(seen["passes"] - seen["toPoint"]))
            rows.append([str(correlation), f"`{solver}`", *counts])
    table(
        "A user's finite sum",
        "Cauchy regression in plain Java, with gradients alone: 200,000 terms, 50 unknowns, a tenth"
        " of the labels outliers, ε = 1e-06, ε_H = 0.0001. The function counts the passes itself.",
        ["Correlation of neighbouring columns", "Solver", "To the point", "For the certificate"],
        rows,
    )
