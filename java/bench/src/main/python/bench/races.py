"""Time to a stationary point: the same objective, start, tolerance and cores on both sides."""

import json
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import NamedTuple

import scipy.linalg

from . import ours, peers, problems
from .markdown import figure, ratio, spread, table
from .objectives import Classify, Pca
from .problems import Problem
from .setup import BenchmarkError, Setup

BREEZE = "Breeze L-BFGS"
TO_POINT = "Unsaddle, to the point"
CERTIFIED = "Unsaddle, with the certificate"
WARM_UP_FITS = 10


class Outcome(NamedTuple):
    passes: str
    value: float
    remark: str

    def objective(self) -> str:
        return f"{self.value:.8g}{self.remark}"


class Race:
    """Each entrant's times on one problem. Entrants take turns, so a slow spell hits them all."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.peers: dict[str, Callable[[], peers.Finish]] = {
            f"SciPy {method}": partial(
                peers.scipy_minimize, method, problem.objective, problem.start, problem.eps
            )
            for method in peers.SCIPY_METHODS
        }
        self.seconds: dict[str, list[float]] = {}
        self.outcomes: dict[str, Outcome] = {}

    def record(self, who: str, seconds: float, passes: str, value: float, remark: str = "") -> None:
        self.seconds.setdefault(who, []).append(seconds)
        self.outcomes[who] = Outcome(passes, value, remark)

    def run(self, repeats: int) -> "Race":
        for _ in range(repeats):
            for who, minimize in self.peers.items():
                finish = minimize()
                value, norm = self.problem.measure(finish.x)
                remark = "" if self.problem.meets_tolerance(norm) else f" (gave up at {norm:.1e})"
                self.record(who, finish.seconds, f"{finish.evaluations:,.0f}", value, remark)
            run, x = ours.fit(*self.problem.arguments())
            value, norm = self.problem.measure(x)
            if not self.problem.meets_tolerance(norm):
                raise BenchmarkError(f"{self.problem.name}: our gradient norm is {norm:.2e}")
            self.record_ours("Unsaddle", run, value)
        return self

    def record_ours(self, who: str, run: ours.Run, value: float) -> None:
        if run.report["status"] != "certified":
            raise BenchmarkError(f"{self.problem.name}: {run.report['message']}")
        passes = figure(run.passes(self.problem.objective.rows))
        self.record(f"{who}, to the point", run.seconds("solve"), "", value)
        self.record(f"{who}, with the certificate", run.seconds("solve", "certify"), passes, value)

    def faster_scipy(self) -> str:
        methods = (who for who in self.seconds if who.startswith("SciPy"))
        return min(methods, key=lambda who: median(self.seconds[who]))

    def show(self, note: str = "") -> None:
        problem = self.problem
        fastest = self.seconds[self.faster_scipy()]
        table(
            problem.name,
            f"{problem.objective.rows:,} rows, {len(problem.start):,} unknowns,"
            f" ε = {problem.eps:g}, ε_H = {problem.eps_h:g}. {note}".rstrip(),
            ["Method", "Seconds", "Speed against the faster SciPy", "Passes", "Objective"],
            [
                [
                    who,
                    spread(times),
                    ratio(fastest, times),
                    self.outcomes[who].passes,
                    self.outcomes[who].objective(),
                ]
                for who, times in self.seconds.items()
            ],
        )


def dense_race(setup: Setup, positive: tuple[int, ...]) -> Race:
    race = Race(problems.dense(setup, positive))
    objective = race.problem.objective
    assert isinstance(objective, Classify)
    race.peers[BREEZE] = partial(peers.breeze_minimize, objective, race.problem.eps)
    return race


def dense(setup: Setup) -> None:
    race = dense_race(setup, problems.TOPS).run(setup.repeats)
    lead = ratio(race.seconds[BREEZE], race.seconds[TO_POINT])
    race.show(f"Speed to the point against Breeze: {lead}.")


def dense_float64(setup: Setup) -> None:
    Race(problems.dense_float64(setup)).run(setup.repeats).show()


def complete(setup: Setup) -> None:
    Race(problems.complete(setup)).run(setup.repeats).show()


def pca(setup: Setup) -> None:
    race = Race(problems.pca(setup)).run(setup.repeats)
    objective = race.problem.objective
    assert isinstance(objective, Pca)
    for _ in range(setup.repeats):
        began = time.perf_counter()
        objective.prepare()
        d = len(objective.covariance)
        top = scipy.linalg.eigh(objective.covariance, subset_by_index=(d - objective.rank, d - 1))[
            0
        ]
        race.record("LAPACK eigendecomposition", time.perf_counter() - began, "", -top @ top / 4)
    race.show("Each peer's time includes forming the covariance, on which it then works.")


def sparse(setup: Setup) -> None:
    for name in ("a9a", "reuters.trn.bz2"):
        race = Race(problems.sparse(setup, name)).run(setup.repeats)
        fits = WARM_UP_FITS + setup.repeats
        command = ["fit", *race.problem.arguments(), "--json"]
        reports = json.loads(ours.java("org.unsaddle.bench.Repeat", fits, *command))
        for report in reports[WARM_UP_FITS:]:
            race.record_ours("Unsaddle, warm JVM", ours.Run(report, 0, 0), report["objective"])
        race.show(f"A warm JVM has done the same fit {WARM_UP_FITS} times before.")
