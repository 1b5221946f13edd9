"""The smallest eigenpair of stored matrices, beside ARPACK."""

import time
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse
import scipy.sparse.linalg

from . import ours
from .markdown import ratio, spread, table
from .setup import AnyMatrix, Array, BenchmarkError, Setup

TOLERANCE = 1e-6
PATIENCE_SECONDS = 10


def arpack(matrix: AnyMatrix) -> tuple[float, float | None]:
    """Seconds and eigenvalue, or no eigenvalue if ARPACK has not converged in time."""
    began = time.perf_counter()

    def product(v: Array) -> Array:
        if time.perf_counter() - began > PATIENCE_SECONDS:
            raise TimeoutError
        return np.asarray(matrix @ v)

    operator = scipy.sparse.linalg.LinearOperator(matrix.shape, product, dtype=np.float64)
    start = np.random.default_rng(1).normal(size=matrix.shape[0])
    try:
        values = scipy.sparse.linalg.eigsh(
            operator, k=1, which="SA", tol=TOLERANCE, v0=start, maxiter=10**8
        )[0]
    except TimeoutError:
        return PATIENCE_SECONDS, None
    return time.perf_counter() - began, float(values[0])


def arpack_factored(matrix: AnyMatrix, shift: float) -> tuple[float, float]:
    began = time.perf_counter()
    values = scipy.sparse.linalg.eigsh(matrix.tocsc(), k=1, sigma=shift, tol=TOLERANCE)[0]
    return time.perf_counter() - began, float(values[0])


def row(file: Path, repeats: int) -> list[str]:
    matrix = scipy.sparse.csr_matrix(scipy.io.mmread(file), dtype=np.float64)
    runs = [ours.run("eig", file) for _ in range(repeats)]
    seconds = [run.seconds("solve") for run in runs]
    value = runs[0].report["minEigenvalue"]

    first, theirs = arpack(matrix)
    peer = [first] + [arpack(matrix)[0] for _ in range(repeats - 1) if theirs is not None]
    factored = [arpack_factored(matrix, value - abs(value)) for _ in range(repeats)]
    allowed = TOLERANCE * abs(value) + 1e-11 * scipy.sparse.linalg.norm(matrix, 1)
    reference = min(factored[0][1], np.inf if theirs is None else theirs)
    if not abs(value - reference) <= allowed:
        raise BenchmarkError(f"{file.name}: we found {value}, and ARPACK {reference}")

    over = "over " if theirs is None else ""
    return [
        file.stem,
        f"{matrix.shape[0]:,}",
        f"{value:.6g}",
        spread(seconds),
        over + spread(peer),
        over + ratio(peer, seconds),
        spread([pair[0] for pair in factored]),
    ]


def run(setup: Setup) -> None:
    table(
        "Smallest eigenpair",
        f"Seconds. ARPACK (`eigsh`, `which='SA'`, tolerance {TOLERANCE:g}) is stopped after"
        f" {PATIENCE_SECONDS} s. The last column is ARPACK on a sparse LU factorisation, when it"
        " is told a shift below the answer, λ − |λ|; it also checks our value.",
        [
            "Matrix",
            "Rows",
            "λ",
            "Unsaddle",
            "ARPACK",
            "Speed against ARPACK",
            "ARPACK with a shift",
        ],
        [row(file, setup.repeats) for file in sorted(setup.data("matrices").glob("*.mtx"))],
    )
