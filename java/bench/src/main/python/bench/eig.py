"""The smallest eigenpairs of stored matrices, beside ARPACK."""

import functools
import time
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse
import scipy.sparse.linalg

from . import ours
from .markdown import ratio, spread, table
from .setup import AnyMatrix, Array, BenchmarkError, Setup, generated

TOLERANCE = 1e-6
SEVERAL = 10
# How long ARPACK may take, for each count of eigenpairs.
PATIENCE_SECONDS = {1: 10, SEVERAL: 3}


def arpack(matrix: AnyMatrix, count: int) -> tuple[float, Array | None]:
    """Seconds and eigenvalues, or no eigenvalues if ARPACK has not converged in time."""
    began = time.perf_counter()

    def product(v: Array) -> Array:
        if time.perf_counter() - began > PATIENCE_SECONDS[count]:
            raise TimeoutError
        return np.asarray(matrix @ v)

    operator = scipy.sparse.linalg.LinearOperator(matrix.shape, product, dtype=np.float64)
    start = np.random.default_rng(1).normal(size=matrix.shape[0])
    try:
        values = scipy.sparse.linalg.eigsh(
            operator, k=count, which="SA", tol=TOLERANCE, v0=start, maxiter=10**8
        )[0]
    except TimeoutError:
        return PATIENCE_SECONDS[count], None
    return time.perf_counter() - began, np.sort(values)


def arpack_factored(matrix: AnyMatrix, count: int, shift: float) -> tuple[float, Array]:
    began = time.perf_counter()
    values = scipy.sparse.linalg.eigsh(matrix.tocsc(), k=count, sigma=shift, tol=TOLERANCE)[0]
    return time.perf_counter() - began, np.sort(values)


def grid(*sides: int) -> Path:
    """The Laplacian of a grid, many of whose eigenvalues are repeated."""
    lines = (scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (side, side)) for side in sides)
    return generated(
        f"grid-{'x'.join(map(str, sides))}.mtx",
        lambda path: scipy.io.mmwrite(path, functools.reduce(scipy.sparse.kronsum, lines)),
    )


def row(file: Path, count: int, repeats: int) -> list[str]:
    matrix = scipy.sparse.csr_matrix(scipy.io.mmread(file), dtype=np.float64)
    runs = [ours.run("eig", file, "--count", count) for _ in range(repeats)]
    if not runs[0].report["converged"]:
        raise BenchmarkError(f"{file.name}: {runs[0].report['message']}")
    seconds = [run.seconds("solve") for run in runs]
    values = np.array(runs[0].report["eigenvalues"])

    first, theirs = arpack(matrix, count)
    peer = [first] + [arpack(matrix, count)[0] for _ in range(repeats - 1) if theirs is not None]
    factored = [arpack_factored(matrix, count, values[0] - abs(values[0])) for _ in range(repeats)]
    allowed = TOLERANCE * abs(values) + 1e-11 * scipy.sparse.linalg.norm(matrix, 1)
    # ARPACK can miss copies of a repeated eigenvalue, so its values only bound ours from above.
    reference = np.minimum(factored[0][1], np.inf if theirs is None else theirs)
    known = np.abs(values[:, None] - reference).min(axis=1) <= allowed
    if not (known.all() and (values <= reference + allowed).all()):
        raise BenchmarkError(f"{file.name}: we found {values}, and ARPACK {reference}")

    over = "over " if theirs is None else ""
    missed = theirs is not None and (theirs > values + allowed).any()
    return [
        file.stem,
        f"{matrix.shape[0]:,}",
        f"{values[-1]:.6g}",
        spread(seconds),
        over + spread(peer) + (", missing some" if missed else ""),
        over + ratio(peer, seconds),
        spread([pair[0] for pair in factored]),
    ]


def race(title: str, files: list[Path], count: int, repeats: int) -> None:
    table(
        title,
        f"Seconds. ARPACK (`eigsh`, `which='SA'`, tolerance {TOLERANCE:g}) is stopped after"
        f" {PATIENCE_SECONDS[count]} s. The last column is ARPACK on a sparse LU factorisation,"
        " when it is told a shift below the answer, λ₁ − |λ₁|; it also checks our values.",
        [
            "Matrix",
            "Rows",
            "λ" if count == 1 else "Last λ",
            "Unsaddle",
            "ARPACK",
            "Speed against ARPACK",
            "ARPACK with a shift",
        ],
        [row(file, count, repeats) for file in files],
    )


def stored(setup: Setup) -> list[Path]:
    return sorted(setup.data("matrices").glob("*.mtx"))


def run(setup: Setup) -> None:
    race("Smallest eigenpair", stored(setup), 1, setup.repeats)


def several(setup: Setup) -> None:
    files = [*stored(setup), grid(100, 100), grid(25, 25, 25)]
    race("The ten smallest eigenpairs", files, SEVERAL, setup.repeats)
