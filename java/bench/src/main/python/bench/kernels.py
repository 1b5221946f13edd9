"""The JMH benchmarks of single operations, beside what the machine can do at best."""

import json
from collections.abc import Sequence

from . import ours
from .markdown import ratio, spread, table
from .setup import Setup, scratch

BACKENDS = ("native", "blas", "java")
# These three follow Kernels.java and Machine.java.
ENTRIES = 60_000 * 784
GEMM_FLOPS = 2 * 1024**3
OPERATIONS = {
    "batchGradient": "Gradient of 128 random rows",
    "hessianProduct": "Hessian product",
    "lanczosStep": "Lanczos step",
    "shiftInvertIteration": "Shift-and-invert iteration, of 5 conjugate-gradient steps",
}

Timings = dict[tuple[str, ...], list[float]]


def jmh(setup: Setup, pattern: str, **parameters: str) -> Timings:
    """Milliseconds by benchmark and by the values of its parameters, in their names' order."""
    file = scratch("jmh.json")
    options = "-bm avgt -tu ms -f 1 -wi 2 -w 500ms -r 500ms -foe true -rf json".split()
    fixed = [word for name, value in parameters.items() for word in ("-p", f"{name}={value}")]
    ours.java("org.openjdk.jmh.Main", pattern, *options, "-i", setup.repeats, "-rff", file, *fixed)
    timings = {}
    for result in json.loads(file.read_text()):
        values = [value for _, value in sorted(result["params"].items())]
        name = result["benchmark"].rsplit(".", 1)[1]
        timings[(name, *values)] = result["primaryMetric"]["rawData"][0]
    return timings


def billions_a_second(amount: float, milliseconds: Sequence[float]) -> str:
    return spread([amount / 1e6 / each for each in milliseconds])


def show_limits(ms: Timings) -> None:
    limits = (
        ("Reading memory, GB/s", "read", "java", 8 * ENTRIES),
        ("`dgemm` on OpenBLAS, GFLOP/s", "dgemm", "blas", GEMM_FLOPS),
        ("`dgemm` in Java, GFLOP/s", "dgemm", "java", GEMM_FLOPS),
    )
    table(
        "The machine's limits",
        "JMH. The matrices are 1,024 × 1,024.",
        ["Operation", "One thread", "Two threads"],
        [
            [title, *(billions_a_second(amount, ms[name, backend, threads]) for threads in "12")]
            for title, name, backend, amount in limits
        ],
    )


def show_full_gradients(ms: Timings) -> None:
    rows = []
    for entries in ("float64", "bytes"):
        for backend in BACKENDS:
            times = [ms["fullGradient", backend, entries, threads] for threads in "12"]
            reads = [ms["read", "java", threads] for threads in "12"]
            over_reading = ", ".join(map(ratio, times, reads)) if entries == "float64" else ""
            rows.append([entries, f"`{backend}`", *map(spread, times), ratio(*times), over_reading])
    table(
        "Full gradient",
        "JMH, milliseconds on 60,000 × 784 entries. The last column divides the time by that of"
        " merely reading the rows, on one thread and on two.",
        ["Entries", "Back end", "One thread", "Two threads", "Speed-up", "Against reading"],
        rows,
    )


def run(setup: Setup) -> None:
    ms = jmh(setup, "Machine.read", backend="java")
    ms |= jmh(setup, "Machine.dgemm|Kernels.fullGradient")
    ms |= jmh(setup, "|".join(OPERATIONS), entries="float64", threads="1")
    show_limits(ms)
    show_full_gradients(ms)
    table(
        "Single operations",
        "JMH, milliseconds on one thread, on 60,000 × 784 float64 entries.",
        ["Operation", *(f"`{backend}`" for backend in BACKENDS)],
        [
            [title, *(spread(ms[name, backend, "float64", "1"]) for backend in BACKENDS)]
            for name, title in OPERATIONS.items()
        ],
    )
