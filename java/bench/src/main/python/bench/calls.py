"""Calls of a function that is given as value and gradient, against SciPy and Hipparchus."""

import json
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import median

import numpy as np
import scipy.optimize

from . import ours, standard
from .markdown import figure, ratio, spread, table
from .peers import UNLIMITED, Reached
from .setup import Array, BenchmarkError, Setup, saved

SMALL = 50
# BFGS multiplies d × d matrices, and Hipparchus takes no bounds.
LARGEST_BFGS = 100
FACTORS = (1, 1.25, 1.5, 2, 4, 10)
NEIGHBOURS = (30, 100, 114, 116, 300, 600, 700, 1000, 1001)
SIDE = 1000


@dataclass(frozen=True)
class Count:
    size: int
    bounded: bool
    to_gradient: dict[str, float]
    certified: float
    by_default: float


def count(server: standard.Server, name: str, size: int) -> Count:
    problem = standard.Problem(server, name, size)
    reached, certified = problem.unsaddle(given=True)
    to_gradient = {"Unsaddle": reached, "L-BFGS-B": problem.scipy("L-BFGS-B")}
    if not problem.bounded and size <= LARGEST_BFGS:
        to_gradient.update({"BFGS": problem.scipy("BFGS"), "Hipparchus": problem.hipparchus()})
    return Count(size, problem.bounded, to_gradient, certified, problem.unsaddle(given=False)[1])


def ratio_rows(counts: list[Count]) -> Iterator[list[str]]:
    sizes = {"2 to 25": (2, SMALL), "100": (SMALL, 500), "1,000": (500, 5000)}
    sizes.update({"10,000": (5000, UNLIMITED), "All": (2, UNLIMITED)})
    for title, (least, most) in sizes.items():
        for bounded in (False, True):
            group = [c for c in counts if least <= c.size < most and c.bounded == bounded]
            calls = np.array(
                [[c.to_gradient["Unsaddle"], c.certified, c.by_default] for c in group]
            )
            peer = np.array([c.to_gradient["L-BFGS-B"] for c in group])
            solved = np.isfinite(peer)
            medians = np.median(calls[solved] / peer[solved, None], axis=0)
            yield [
                *(title, "yes" if bounded else "no", str(len(group))),
                f"{np.median(peer[solved]):.0f}",
                *(f"{value:.2f}" for value in medians),
                ", ".join(str(failed) for failed in [sum(~solved), *np.isinf(calls).sum(axis=0)]),
            ]


def profile_rows(title: str, group: list[Count], entrants: list[str]) -> Iterator[list[str]]:
    calls = np.array([[c.to_gradient[entrant] for entrant in entrants] for c in group])
    for entrant, own in zip(entrants, calls.T):
        within = (np.isfinite(own) & (own <= t * calls.min(axis=1)) for t in (*FACTORS, np.inf))
        yield [f"{title} ({len(group)})", entrant, *(f"{hits.mean():.0%}" for hits in within)]


def run(_: Setup) -> None:
    with standard.serving() as server:
        counts = [count(server, name, d) for name, each in standard.sizes().items() for d in each]
        neighbours = [
            [
                name,
                *(
                    f"{standard.Problem(server, name, d).unsaddle(False)[1]:,.0f}"
                    for d in NEIGHBOURS
                ),
            ]
            for name in (
                "COSINE",
                "EDENSCH",
                "SCHMVETT",
                "MCCORMCK",
                "NONDIA",
                "TRIGON",
                "NONCVXUN",
            )
        ]
    table(
        "Calls on standard problems",
        "Medians of our calls over those that L-BFGS-B takes to the gradient. The failures are"
        " L-BFGS-B's, then ours in the three columns.",
        ["Unknowns", "Bounds", "Problems", "L-BFGS-B's calls", "To the gradient"]
        + ["Certified at that ε", "Certified by default", "Failures"],
        ratio_rows(counts),
    )
    everyone = [c for c in counts if len(c.to_gradient) > 2]
    pair = ["Unsaddle", "L-BFGS-B"]
    table(
        "Performance profile",
        "The share of problems on which an entrant reaches the gradient within a factor of the"
        " fewest calls.",
        ["Problems", "Entrant", *(f"{factor:g}" for factor in FACTORS), "At all"],
        [
            *profile_rows("No bounds, d ≤ 100", everyone, [*pair, "BFGS", "Hipparchus"]),
            *profile_rows("Bounds", [c for c in counts if c.bounded], pair),
        ],
    )
    table(
        "Calls across sizes",
        "Calls until the default certificate.",
        ["Problem", *(f"{size:,}" for size in NEIGHBOURS)],
        neighbours,
    )


def energy(x: Array) -> tuple[float, Array]:
    """As in GinzburgLandau.java."""
    field = x.view(np.complex128).reshape(SIDE, SIDE)
    excess = field.real**2 + field.imag**2 - 1
    gradient = 4 * field
    for axis in (0, 1):
        gradient -= np.roll(field, 1, axis)
        gradient -= np.roll(field, -1, axis)
    value = np.vdot(field, gradient).real / 2 + np.vdot(excess, excess) / 4
    gradient += excess * field
    return float(value), gradient.view(np.float64).ravel()


def race_peer(
    function: Callable[[Array], tuple[float, Array]], start: Array, eps: float
) -> dict[str, float]:
    report = {"calls": 0.0, "inFunction": 0.0}

    def timed(x: Array) -> tuple[float, Array]:
        called = time.perf_counter()
        report["value"], gradient = function(x)
        report["inFunction"] += time.perf_counter() - called
        report["calls"] += 1
        if gradient @ gradient <= eps * eps:
            raise Reached(x)
        return report["value"], gradient

    began = time.perf_counter()
    try:
        options = {"gtol": 0, "ftol": 0}
        scipy.optimize.minimize(timed, start, jac=True, method="L-BFGS-B", options=options)
    except Reached:
        return {**report, "seconds": time.perf_counter() - began}
    raise BenchmarkError("L-BFGS-B did not reach the gradient")


def ginzburg_landau(setup: Setup) -> None:
    start = np.random.default_rng(1).uniform(-1, 1, (SIDE * SIDE, 2)) + [1, 0]
    eps = 1e-5 * float(np.linalg.norm(energy(start.ravel())[1]))
    path = saved("ginzburg-landau.npy", start.ravel())
    runs: dict[str, list[dict[str, float]]] = {"SciPy L-BFGS-B": [], "Unsaddle": []}
    for _ in range(setup.repeats):
        runs["SciPy L-BFGS-B"].append(race_peer(energy, start.ravel(), eps))
        output = ours.java("org.unsaddle.bench.calls.GinzburgLandau", path, eps)
        runs["Unsaddle"].append(json.loads(output))
    peer = [run["seconds"] for run in runs["SciPy L-BFGS-B"]]
    table(
        "Ginzburg-Landau energy",
        "A complex field on a 1,000 × 1,000 grid, until the gradient has fallen by 1e-5. Our"
        " function is plain Java, and SciPy's is NumPy.",
        ["Method", "Calls", "Seconds", "In the function", "Share of SciPy's time", "Energy"],
        (
            [name, f"{own[-1]['calls']:.0f}", spread([run["seconds"] for run in own])]
            + [figure(median(run["inFunction"] for run in own))]
            + [ratio([run["seconds"] for run in own], peer), f"{own[-1]['value']:.3g}"]
            for name, own in runs.items()
        ),
    )
