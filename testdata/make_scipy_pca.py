"""Writes scipy-pca.npy: a saddle of rank-2 PCA at which SciPy's L-BFGS-B reports success."""

import gzip
from pathlib import Path

import numpy as np
import numpy.typing as npt
from scipy.optimize import minimize

Array = npt.NDArray[np.float64]

HERE = Path(__file__).parent
PIXELS = 28 * 28
RANK = 2
IDX_HEADER_BYTES = 16


def read_covariance() -> Array:
    content = gzip.decompress((HERE / "fashion-images-idx3-ubyte.gz").read_bytes())
    rows = np.frombuffer(content, np.uint8, offset=IDX_HEADER_BYTES).reshape(-1, PIXELS) / 255
    return np.asarray(np.cov(rows, rowvar=False, bias=True), dtype=np.float64)


def objective(x: Array, covariance: Array) -> tuple[float, Array]:
    u = x.reshape(PIXELS, RANK)
    gram = u.T @ u
    product = covariance @ u
    return float((gram**2).sum() / 4 - (u * product).sum() / 2), (u @ gram - product).ravel()


def main() -> None:
    covariance = read_covariance()
    start = np.full(PIXELS * RANK, 0.01)
    result = minimize(objective, start, args=(covariance,), jac=True, method="L-BFGS-B")
    best = -(np.linalg.eigvalsh(covariance)[-RANK:] ** 2).sum() / 4
    print(f"success: {result.success}, objective {result.fun:.5f}, true minimum {best:.5f}")
    np.save(HERE / "scipy-pca.npy", result.x.reshape(PIXELS, RANK))


if __name__ == "__main__":
    main()
