"""SciPy's and Breeze's minimizers, each stopped as soon as the gradient's 2-norm is small."""

import json
import time
from dataclasses import dataclass

import numpy as np
import scipy.optimize

from . import ours
from .objectives import Classify, Objective
from .setup import Array, BenchmarkError, scratch

SCIPY_METHODS = ("L-BFGS-B", "trust-ncg")
UNLIMITED = 10**6


@dataclass(frozen=True)
class Finish:
    seconds: float
    evaluations: float
    x: Array


class Reached(Exception):
    def __init__(self, x: Array) -> None:
        self.x = x.copy()


def scipy_minimize(method: str, objective: Objective, start: Array, eps: float) -> Finish:
    evaluations = 0

    # L-BFGS-B's own test is on the largest entry, so the test is made here, for both methods.
    def value_and_gradient(x: Array) -> tuple[float, Array]:
        nonlocal evaluations
        evaluations += 1
        value, gradient = objective.value_and_gradient(x)
        if gradient @ gradient <= eps * eps:
            raise Reached(x)
        return value, gradient

    def hessian_product(x: Array, v: Array) -> Array:
        nonlocal evaluations
        evaluations += 1
        return objective.hessian_product(x, v)

    options = {"gtol": 0, "maxiter": UNLIMITED}
    arguments: dict[str, object] = {"options": options}
    if method == "L-BFGS-B":
        options.update(ftol=0, maxfun=UNLIMITED)
    else:
        arguments.update(hessp=hessian_product)
    began = time.perf_counter()
    objective.prepare()
    try:
        x = scipy.optimize.minimize(
            value_and_gradient, start, jac=True, method=method, **arguments
        ).x
    except Reached as reached:
        x = reached.x
    return Finish(time.perf_counter() - began, evaluations, x)


def breeze_minimize(objective: Classify, eps: float) -> Finish:
    """Breeze's L-BFGS from zero, in a fresh JVM, on dense rows."""
    rows = scratch("breeze-rows.f64")
    labels = scratch("breeze-labels.f64")
    objective.a.tofile(rows)
    objective.y.tofile(labels)
    output = ours.java("org.unsaddle.bench.BreezeClassify", rows, labels, objective.l2, eps)
    rows.unlink()
    report = json.loads(output.splitlines()[-1])
    if report["blas"] != "JNIBLAS":
        raise BenchmarkError(f"Breeze ran on {report['blas']}, not on OpenBLAS: install it")
    return Finish(report["seconds"], report["evaluations"], np.array(report["x"]))
