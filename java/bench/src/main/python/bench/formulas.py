"""Formulas against JAX, against the built-in models, and across back ends."""

import importlib.util
import json
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from types import ModuleType
from typing import TYPE_CHECKING, Any

import numpy as np
import threadpoolctl

from . import ours, peers
from .markdown import figure, ratio, spread, table
from .setup import BenchmarkError, Setup, scratch

if TYPE_CHECKING:
    from .jax_objectives import Case

MOST_SECONDS = 300


def objectives() -> ModuleType:
    if importlib.util.find_spec("jax") is None:
        raise BenchmarkError("JAX is not installed; PYTHON can name an interpreter that has it")
    return importlib.import_module(".jax_objectives", __package__)


class Entry:
    """Our side of a case: its files, and a fresh JVM for each measurement."""

    def __init__(self, setup: Setup, case: "Case") -> None:
        self.case = case
        self.images = setup.images()
        self.folder: Path = scratch(f"formula-{case.name}")
        self.folder.mkdir(exist_ok=True)
        self.direction = np.random.default_rng(3).normal(size=len(case.start))
        for name, array in {**case.data, "start": case.start, "direction": self.direction}.items():
            if name != "images":
                np.save(self.folder / name, array.astype(np.float64))

    def run(self, *arguments: object, prefix: str = "") -> Any:
        common = (prefix + self.case.name, self.folder, self.images)
        return json.loads(ours.java("org.unsaddle.bench.Formulas", *common, *arguments))

    def saved(self, name: str) -> Any:
        return np.load(self.folder / f"{name}.npy")

    def check(self, name: str, expected: Any) -> None:
        if not np.linalg.norm(self.saved(name) - expected) <= 1e-10 * np.linalg.norm(expected):
            raise BenchmarkError(f"the two sides' {name}s differ on {self.case.name}")


def milliseconds(call: Callable[[], object]) -> float:
    times: list[float] = []
    while len(times) < 3 or sum(times) < 500:
        began = time.perf_counter()
        call()
        times.append(1e3 * (time.perf_counter() - began))
    return median(times)


def pass_row(setup: Setup, case: "Case") -> list[str]:
    entry, peer = Entry(setup, case), objectives().Compiled(case)
    calls: dict[str, Callable[[], object]] = {
        "gradient": lambda: peer.value_and_gradient(case.start)[1],
        "product": lambda: peer.hessian_product(case.start, entry.direction),
    }
    theirs, mine = [], []
    for _ in range(setup.repeats):
        theirs.append({name: milliseconds(call) for name, call in calls.items()})
        mine.append(entry.run("passes", "native"))
    row = [case.title]
    for name, call in calls.items():
        entry.check(name, call())
        jax, native = [run[name] for run in theirs], [run[name] for run in mine]
        row += [figure(median(jax)), figure(median(native)), ratio(jax, native)]
    portable = entry.run("passes", "java")["gradient"]
    return [*row, ratio([portable], [run["gradient"] for run in mine])]


def passes(setup: Setup) -> None:
    jax = objectives()
    cases = [jax.sigmoid(setup), jax.softmax(setup), jax.autoencoder(setup), jax.cp()]
    table(
        "Formulas: one pass",
        "Milliseconds in a warm process. Both sides' vectors agree to 1e-10.",
        ["Objective", "Gradient: JAX", "Ours", "Speed", "Hessian product: JAX", "Ours", "Speed"]
        + ["`native` against `java`"],
        (pass_row(setup, case) for case in [*cases, jax.atoms(), jax.mixture()]),
    )


def built_in_row(setup: Setup, case: "Case") -> list[str]:
    entry = Entry(setup, case)
    row = [case.title]
    for measure, arguments in (
        ("gradient", ("passes", "native")),
        ("seconds", ("solve", 1e-6, 1e-4, MOST_SECONDS)),
    ):
        runs = [
            [entry.run(*arguments, prefix=prefix)[measure] for prefix in ("built-in-", "")]
            for _ in range(setup.repeats)
        ]
        model, formula = zip(*runs)
        row += [figure(median(model)), figure(median(formula)), ratio(formula, model)]
    return row


def built_in(setup: Setup) -> None:
    jax = objectives()
    table(
        "Formulas: against the built-in models",
        "A gradient in milliseconds, and a certified solve in seconds from a fresh JVM.",
        ["Model", "Gradient: built in", "Formula", "Time", "Solve: built in", "Formula", "Time"],
        (built_in_row(setup, case) for case in (jax.sigmoid(setup), jax.phase(), jax.sense())),
    )
    small, large = (
        [entry.run("passes", "native")["gradient"] for _ in range(setup.repeats)]
        for entry in (Entry(setup, jax.cp(entries)) for entries in (10**6, 10**7))
    )
    print(f"Ten times the entries of the CP decomposition take {ratio(large, small)} the time.\n")


def race_row(setup: Setup, case: "Case", eps: float, eps_h: float) -> list[str]:
    entry, peer = Entry(setup, case), objectives().Compiled(case)
    theirs, mine = [], []
    for _ in range(setup.repeats):
        # SciPy's idle BLAS threads would spin, and take a core from JAX.
        with threadpoolctl.threadpool_limits(1, "blas"):
            theirs.append(peers.scipy_minimize("L-BFGS-B", peer, case.start, eps))
        mine.append(entry.run("solve", eps, eps_h, MOST_SECONDS))
    value, gradient = peer.value_and_gradient(entry.saved("x"))
    if not mine[-1]["certified"] or np.linalg.norm(gradient) > eps * (1 + 1e-6):
        raise BenchmarkError(f"{case.name} was not solved: {mine[-1]['message']}")
    jax, native = [run.seconds for run in theirs], [run["seconds"] for run in mine]
    counts = (mine[-1][name] / case.terms for name in ("gradients", "products"))
    return [
        f"{case.title}, {eps:g}, {eps_h:g}",
        *(spread(jax), f"{theirs[-1].evaluations:.0f}"),
        *(spread(native), " + ".join(f"{count:.0f}" for count in counts), ratio(jax, native)),
        f"{peer.value_and_gradient(theirs[-1].x)[0]:.7g}, {value:.7g}",
    ]


def races(setup: Setup) -> None:
    jax = objectives()
    entrants = [
        (jax.softmax(setup), 1e-4, 1e-4),
        (jax.cp(), 1e-6, 1e-4),
        (jax.mixture(), 1e-6, 1e-4),
    ]
    table(
        "Formulas: solved and certified",
        "JAX with SciPy's L-BFGS-B stops at the same gradient, and checks no curvature. Our seconds"
        " are from a fresh JVM, with planning and the certificate.",
        ["Objective, ε, ε_H", "JAX, seconds", "Gradients", "Ours, seconds", "Gradients + products"]
        + ["Speed", "Values reached"],
        (race_row(setup, *entrant) for entrant in entrants),
    )
