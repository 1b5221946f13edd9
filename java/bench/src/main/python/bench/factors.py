"""PCA beside scikit-learn, and the cost of certifying a large completion."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import sklearn.decomposition

from . import ours
from .markdown import ratio, spread, table
from .problems import noisy_images, read_images
from .setup import AnyMatrix, Array, BenchmarkError, Setup, generated
from .specialists import Job, race
from .synthetic import Text

USERS = 100_000
ITEMS = 20_000
DRAWS = 5_000_000
RANK = 20


def pca_job(name: str, file: Path, a: AnyMatrix, rank: int, solver: str) -> Job:
    n = a.shape[0]

    def peer() -> Array:
        fit = sklearn.decomposition.PCA(rank, svd_solver=solver, random_state=1).fit(a)
        return np.ravel(fit.components_.T * np.sqrt(fit.explained_variance_ * (n - 1) / n))

    def objective(x: Array) -> float:
        u = x.reshape(-1, rank)
        return float(np.sum((u.T @ u) ** 2) / 4 - np.var(a @ u, axis=0).sum() / 2)

    arguments = ["pca", file, "--rank", rank]
    return Job(f"PCA of {name}, rank {rank}", arguments, f"`PCA`, `{solver}`", peer, objective)


def pca_jobs(setup: Setup) -> Iterator[Job]:
    images = setup.images()
    yield pca_job("Fashion-MNIST", images, read_images(images), 50, "covariance_eigh")
    noisy = noisy_images(setup)
    yield pca_job(
        "Fashion-MNIST with noise, in float64", noisy, np.load(noisy), 50, "covariance_eigh"
    )
    yield pca_job("text", Text().libsvm_file(), Text().matrix_and_labels()[0], 20, "arpack")


def pca(setup: Setup) -> None:
    race("PCA against scikit-learn", pca_jobs(setup), setup)


def ratings(users: int, items: int, draws: int, rank: int) -> Path:
    """Noisy ratings from planted factors of falling weight; popularity follows a power law."""

    def write(path: Path) -> None:
        random = np.random.default_rng(1)
        drawn = (users * random.random(draws) ** 2).astype(np.int64) * items
        drawn += (items * random.random(draws) ** 3).astype(np.int64)
        user, item = np.divmod(np.unique(drawn), items)
        values = 3.5 + random.normal(0, 0.5, len(user))
        for k in range(1, rank + 1):
            values += (
                0.5 / k**0.5 * random.normal(size=users)[user] * random.normal(size=items)[item]
            )
        with path.open("w") as file:
            cells = zip(user.tolist(), item.tolist(), values.tolist())
            file.writelines(map("%d,%d,%.3f\n".__mod__, cells))

    return generated(f"ratings-{users}x{items}-{draws}-{rank}.csv", write)


def completion(setup: Setup) -> None:
    file = ratings(USERS, ITEMS, DRAWS, RANK)
    runs = [ours.run("fit", "complete", file, "--rank", RANK) for _ in range(setup.repeats)]
    if runs[0].report["status"] != "certified":
        raise BenchmarkError(f"{file.name}: {runs[0].report['message']}")
    solve, certify = ([run.seconds(phase) for run in runs] for phase in ("solve", "certify"))
    table(
        f"Completion of generated ratings, rank {RANK}",
        f"Seconds, with default options, for {USERS:,} users and {ITEMS:,} items.",
        ["Ratings", "Solve", "Certificate", "The certificate's share of the solve"],
        [
            [
                f"{runs[0].report['data']['rows']:,}",
                spread(solve),
                spread(certify),
                ratio(certify, solve),
            ]
        ],
    )
