"""Resident memory, and how time and memory grow with the data."""

from statistics import median

from . import ours, problems, synthetic
from .markdown import figure, ratio, spread, table
from .objectives import Classify
from .setup import ROOT, Setup

# The base is larger than a processor's cache, which would otherwise flatter it.
GROWTH_SHAPES = ((25_000, 500), (250_000, 500), (25_000, 5_000))


def idle_mb() -> float:
    """The resident size of a fit on next to no data: the JVM and the libraries."""
    return ours.run("fit", "classify", ROOT / "testdata" / "classes.libsvm").resident_mb


def memory(setup: Setup) -> None:
    idle = idle_mb()
    rows = []
    # What a row takes as stored: pixels as bytes, float64, or two indices and a float64.
    for problem, row_bytes in (
        (problems.dense(setup), 784),
        (problems.dense_float64(setup), 784 * 8),
        (problems.pca(setup), 784),
        (problems.complete(setup), 16),
    ):
        stored = problem.objective.rows * row_bytes / 1e6
        vector = len(problem.start) * 8 / 1e6
        peaks = [ours.run("fit", *problem.arguments()).resident_mb for _ in range(setup.repeats)]
        beyond = max(0, median(peaks) - idle - 1.5 * stored)
        cells = [figure(stored), spread(peaks), figure(beyond), f"{beyond / vector:,.0f}"]
        rows.append([problem.name, *cells])
    table(
        "Memory",
        f"Megabytes, for a whole certified fit. A fit on next to no data takes {figure(idle)}.",
        [
            "Problem",
            "Stored data",
            "Peak resident",
            "Beyond that and 1.5× the data",
            "In d-vectors",
        ],
        rows,
    )


def growth(setup: Setup) -> None:
    idle = idle_mb()
    measured = []
    for n, d in GROWTH_SHAPES:
        arguments = ["fit", "classify", *synthetic.dense_files(n, d), "--solver", "gd"]
        runs = [
            ours.run(*arguments, "--eps", 1e-14, "--max-seconds", 2) for _ in range(setup.repeats)
        ]
        pass_ms = [1e3 * run.seconds("solve") / run.passes(n) for run in runs]
        measured.append((f"{n:,} × {d:,}", pass_ms, [run.resident_mb - idle for run in runs]))
    _, base_ms, base_mb = measured[0]
    table(
        "Growth",
        "Gradient descent on generated float64 rows. Memory is the peak resident size less that of"
        " a fit on next to no data.",
        ["Rows × columns", "Milliseconds a pass", "Growth", "Megabytes", "Growth"],
        [
            [shape, spread(ms), ratio(ms, base_ms), spread(mb), ratio(mb, base_mb)]
            for shape, ms, mb in measured
        ],
    )


def huge(_: Setup) -> None:
    data = synthetic.SparseRows(rows=10**6, columns=10**7, per_row=100, decimals=2)
    model = ["classify", data.libsvm_file(), "--loss", "sigmoid", "--l2", problems.L2]
    run, x = ours.fit(*model, "--no-intercept", "--init", "zero", "--eps", 1e-6, "--eps-h", 1e-4)
    objective = Classify(*data.matrix_and_labels(), problems.L2)
    value, gradient = objective.value_and_gradient(x)
    table(
        "Ten million unknowns",
        "One run of sparse classification on 10⁶ generated rows with 10⁸ non-zeros, ε = 1e-06,"
        " ε_H = 0.0001. The objective and gradient norm are recomputed by SciPy.",
        ["Status", "Objective", "Gradient norm", "Load, s", "Solve, s", "Certify, s", "Peak GiB"],
        [
            [
                run.report["status"],
                f"{value:.8g}",
                f"{(gradient @ gradient) ** 0.5:.1e}",
                *(figure(run.seconds(phase)) for phase in ("load", "solve", "certify")),
                figure(run.resident_mb * 1e6 / 2**30),
            ]
        ],
    )
