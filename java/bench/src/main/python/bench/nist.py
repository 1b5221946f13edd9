"""NIST's nonlinear regressions from residuals alone: calls against SciPy and Hipparchus."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from numpy import exp, pi
from scipy.optimize import least_squares

from . import ours
from .markdown import table
from .setup import Array, BenchmarkError, Setup

HEADER_LINES = 60
TIGHT = {"xtol": 1e-15, "ftol": 1e-15, "gtol": 1e-15, "max_nfev": 10_000}


def wave(cosine: float, sine: float, turns: Array) -> Any:
    return cosine * np.cos(2 * pi * turns) + sine * np.sin(2 * pi * turns)


def rational(b: Array, x: Array) -> Any:
    split = len(b) // 2 + 1
    return np.polyval(b[:split][::-1], x) / np.polyval([*b[split:][::-1], 1], x)


# Each key is a pattern for the names of the files that have this model.
CURVES: dict[str, Callable[..., Any]] = {
    "Bennett5": lambda b, x: b[0] * (b[1] + x) ** (-1 / b[2]),
    "BoxBOD|Misra1a": lambda b, x: b[0] * (1 - exp(-b[1] * x)),
    "Chwirut.": lambda b, x: exp(-b[0] * x) / (b[1] + b[2] * x),
    "DanWood": lambda b, x: b[0] * x ** b[1],
    "Eckerle4": lambda b, x: b[0] / b[1] * exp(-(((x - b[2]) / b[1]) ** 2) / 2),
    "ENSO": lambda b, x: b[0]
    + sum(wave(b[k], b[k + 1], x / period) for k, period in ((1, 12), (4, b[3]), (7, b[6]))),
    "Gauss.": lambda b, x: b[0] * exp(-b[1] * x)
    + sum(b[k] * exp(-(((x - b[k + 1]) / b[k + 2]) ** 2)) for k in (2, 5)),
    "Hahn1|Kirby2|Thurber": rational,
    "Lanczos.": lambda b, x: sum(b[k] * exp(-b[k + 1] * x) for k in (0, 2, 4)),
    "MGH09": lambda b, x: b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]),
    "MGH10": lambda b, x: b[0] * exp(b[1] / (x + b[2])),
    "MGH17": lambda b, x: b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
    "Misra1b": lambda b, x: b[0] * (1 - (1 + b[1] * x / 2) ** -2),
    "Misra1c": lambda b, x: b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5),
    "Misra1d": lambda b, x: b[0] * b[1] * x / (1 + b[1] * x),
    "Nelson": lambda b, x, z: b[0] - b[1] * x * exp(-b[2] * z),
    "Rat42": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)),
    "Rat43": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "Roszman1": lambda b, x: b[0] - b[1] * x - np.arctan(b[2] / (x - b[3])) / pi,
}


class Problem:
    def __init__(self, file: Path) -> None:
        lines = file.read_text().splitlines()
        figures = [line.split("=")[1] for line in lines if re.match(r"\s*b\d+ =", line)]
        *self.starts, self.certified, self.deviations = np.loadtxt(figures).T
        response, *self.predictors = np.loadtxt(lines[HEADER_LINES:]).T
        self.response = np.log(response) if file.stem == "Nelson" else response
        self.curve = next(f for names, f in CURVES.items() if re.fullmatch(names, file.stem))

    def by_scipy(self, start: int, **options: Any) -> "Fit":
        calls = 0

        def residuals(b: Array) -> Any:
            nonlocal calls
            calls += 1
            return self.curve(b, *self.predictors) - self.response

        with np.errstate(all="ignore"):
            x = least_squares(residuals, self.starts[start], **options).x
        return Fit(agrees(x, self.certified, 1e-4), calls)


@dataclass(frozen=True)
class Fit:
    solved: bool
    calls: int


def agrees(found: Any, certified: Array, share: float) -> bool:
    return bool(np.all(np.abs(np.array(found) - certified) <= share * np.abs(certified)))


def fits(problem: Problem, ran: dict[str, Any]) -> dict[str, Fit]:
    mine, theirs, start = ran["ours"], ran["hipparchus"], ran["start"]
    found = agrees(mine["x"], problem.certified, 1e-4)
    proven = found and ran["certified"] and agrees(ran["errors"], problem.deviations, 1e-3)
    return {
        "Unsaddle, to the point": Fit(found, mine["callsToPoint"]),
        "Unsaddle, certified": Fit(proven, mine["calls"]),
        "SciPy `trf`": problem.by_scipy(start),
        "SciPy `trf`, tolerances 1e-15": problem.by_scipy(start, **TIGHT),
        "SciPy `lm`": problem.by_scipy(start, method="lm"),
        "SciPy `lm`, tolerances 1e-15": problem.by_scipy(start, method="lm", **TIGHT),
        "Hipparchus": Fit(agrees(theirs["x"], problem.certified, 1e-4), theirs["calls"]),
    }


def row(method: str, by_start: dict[str, Fit]) -> list[str]:
    calls = [fit.calls for fit in by_start.values()]
    missed = [name for name, fit in by_start.items() if not fit.solved]
    solved = f"{len(calls) - len(missed)} of {len(calls)}"
    return [method, solved, f"{median(calls):.0f}", f"{sum(calls):,}", ", ".join(missed)]


def run(setup: Setup) -> None:
    folder = setup.data("nist")
    files = sorted(folder.glob("*.dat"))
    if not files:
        raise BenchmarkError(f"{folder} holds none of NIST's .dat files")
    problems = {file.stem: Problem(file) for file in files}
    methods: dict[str, dict[str, Fit]] = {}
    for ran in json.loads(ours.java("org.unsaddle.bench.Nist", *files)):
        for method, fit in fits(problems[ran["name"]], ran).items():
            methods.setdefault(method, {})[f"{ran['name']}/{ran['start'] + 1}"] = fit
    table(
        "NIST's nonlinear regressions",
        "Calls of the residuals, those for differences included, with default options unless"
        " stated. Solved means four digits in each parameter; for our certified row, also three in"
        " each standard deviation.",
        ["Method", "Solved", "Median calls", "All calls", "Missed"],
        (row(method, by_start) for method, by_start in methods.items()),
    )
