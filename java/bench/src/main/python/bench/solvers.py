"""Our own solvers and back ends against each other."""

import json

from . import ours, problems
from .markdown import figure, ratio, spread, table
from .races import CERTIFIED, Race
from .setup import BenchmarkError, Setup

SOLVERS = """
    auto gose gose-stochastic gose-finite-sum natasha1 natasha1-full repeat-svrg natasha1.5 natasha2
    neon-sgd neon-scsg neon-natasha spider-sfo spider-sfo-plus spider-boost lbfgs svrg adam
""".split()
OTHER_BASELINES = "gd sgd scsg perturbed-gd noisy-sgd".split()
ONE_A_PAPER = "gose-finite-sum natasha1 natasha2 neon-scsg spider-sfo-plus".split()
SPLITS = (problems.TOPS, (5,), (3, 6, 7), (0, 1, 5, 7))
BUDGET_SECONDS = 4
ALLOCATION_COLUMNS = ("evaluations", "medianBytes", "vectors")


def on_split(setup: Setup, positive: tuple[int, ...]) -> list[str]:
    problem = problems.dense(setup, positive)
    race = Race(problem).run(1)
    cells = [",".join(map(str, positive)), spread(race.seconds[race.faster_scipy()])]
    cells.append(f"{spread(race.seconds[CERTIFIED])} ({race.outcomes[CERTIFIED].passes})")
    for solver in ONE_A_PAPER:
        run, x = ours.fit(*problem.arguments(), "--solver", solver)
        if run.report["status"] != "certified" or not problem.meets_tolerance(
            problem.measure(x)[1]
        ):
            raise BenchmarkError(f"{solver} on {problem.name}: {run.report['message']}")
        passes = run.passes(problem.objective.rows)
        cells.append(f"{figure(run.seconds('solve', 'certify'))} ({figure(passes)})")
    return cells


def splits(setup: Setup) -> None:
    table(
        "The papers' solvers against SciPy",
        "Splits of Fashion-MNIST, one run each: seconds to a certified point, and passes in"
        " brackets. SciPy's time is that of its faster method, with no certificate.",
        ["Classes", "SciPy", *(f"`{solver}`" for solver in ["auto", *ONE_A_PAPER])],
        (on_split(setup, positive) for positive in SPLITS),
    )


def papers(setup: Setup) -> None:
    for problem in (problems.dense(setup), problems.complete(setup), problems.pca(setup)):
        problem.objective.prepare()
        rows = []
        for solver in SOLVERS:
            run, x = ours.fit(
                *problem.arguments(), "--solver", solver, "--max-seconds", BUDGET_SECONDS
            )
            value, norm = problem.measure(x)
            rows.append(
                [
                    f"`{solver}`",
                    run.report["status"],
                    figure(run.seconds("solve", "certify")),
                    figure(run.passes(problem.objective.rows)),
                    f"{value:.8g}",
                    f"{norm:.1e}",
                ]
            )
        table(
            f"Solvers on {problem.name}",
            f"One run each, of at most {BUDGET_SECONDS} s, to ε = {problem.eps:g}. The objective"
            " and gradient norm are recomputed by the peers' code.",
            ["Solver", "Status", "Seconds", "Passes", "Objective", "Gradient norm"],
            rows,
        )


def backends(setup: Setup) -> None:
    problem = problems.dense(setup)
    arguments = ["fit", *problem.arguments(), "--solver", "spider-boost", "--threads", 1]
    rates: dict[str, list[float]] = {"native": [], "blas": [], "java": []}
    for _ in range(setup.repeats):
        for backend, values in rates.items():
            run = ours.run(*arguments, "--backend", backend, "--max-seconds", 3)
            values.append(run.report["counts"]["gradients"] / run.seconds("solve") / 1e6)
    table(
        "Back ends",
        f"`spider-boost` on {problem.name}, on one thread, for at most 3 s.",
        ["Back end", "Million sample gradients a second", "Speed against `java`"],
        [[f"`{name}`", spread(rate), ratio(rate, rates["java"])] for name, rate in rates.items()],
    )


def allocation(_: Setup) -> None:
    measured = json.loads(ours.java("org.unsaddle.bench.Allocation", *SOLVERS, *OTHER_BASELINES))
    table(
        "Allocation",
        "Heap allocation from one evaluation to the next, in up to 100 passes over 20,000 × 500"
        " generated rows. Setting up, curvature searches and the certificate are included.",
        ["Solver", "Evaluations", "Median bytes", "Times that a d-vector or more is taken"],
        [
            [f"`{solver}`", *(f"{seen[key]:,}" for key in ALLOCATION_COLUMNS)]
            for solver, seen in measured.items()
        ],
    )
