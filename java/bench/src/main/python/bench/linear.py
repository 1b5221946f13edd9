"""Sparse and multiclass linear models, beside scikit-learn and LIBLINEAR."""

from collections.abc import Iterator

import numpy as np
import scipy.special
import sklearn
from sklearn.linear_model import Lasso, LogisticRegression

from .problems import L2, read_classes, read_images
from .setup import Array, Setup
from .specialists import Job, race
from .synthetic import Text


def lasso_job(setup: Setup, a: Array, y: Array, l1: float, tolerance: float) -> Job:
    def peer() -> Array:
        fit = Lasso(alpha=l1, precompute=True, tol=tolerance, max_iter=10**6).fit(a, y)
        return np.append(fit.coef_, fit.intercept_)

    def objective(x: Array) -> float:
        return float(np.mean((a @ x[:-1] + x[-1] - y) ** 2) / 2 + l1 * np.abs(x[:-1]).sum())

    arguments = ["regress", setup.images(), "--labels", setup.labels(), "--l1", l1]
    name = f"Lasso of the label on Fashion-MNIST, `--l1 {l1:g}`"
    return Job(name, arguments, f"`Lasso(precompute=True, tol={tolerance:g})`", peer, objective)


def lasso(setup: Setup) -> None:
    a, y = read_images(setup.images()), read_classes(setup.labels())
    race("Lasso", (lasso_job(setup, a, y, l1, 1e-4) for l1 in (1e-2, 1e-3)), setup)


def text_jobs(text: Text) -> Iterator[Job]:
    """Both have no intercept, because LIBLINEAR would penalise it."""
    a, y = text.matrix_and_labels()
    weight = 1 / text.rows
    data: list[object] = ["classify", text.libsvm_file(), "--no-intercept"]

    def liblinear(**options: object) -> Array:
        peer = LogisticRegression(
            solver="liblinear", fit_intercept=False, random_state=0, **options
        )
        return np.asarray(peer.fit(a, y).coef_.ravel())

    def loss(x: Array) -> float:
        return float(np.logaddexp(0, -y * (a @ x)).mean())

    # scikit-learn 1.8 renamed the choice of the penalty.
    renamed = tuple(map(int, sklearn.__version__.split(".")[:2])) >= (1, 8)
    sparse: dict[str, object] = {"l1_ratio": 1} if renamed else {"penalty": "l1"}
    yield Job(
        "L1 logistic regression on text",
        [*data, "--l1", weight, "--l2", 0],
        "LIBLINEAR, `tol=0.0001`",
        lambda: liblinear(**sparse),
        lambda x: loss(x) + weight * float(np.abs(x).sum()),
    )
    yield Job(
        "L2 logistic regression on text",
        [*data, "--l2", weight],
        "LIBLINEAR's dual solver, `tol=0.0001`",
        lambda: liblinear(dual=True),
        lambda x: loss(x) + weight * float(x @ x) / 2,
    )


def text(setup: Setup) -> None:
    race("Logistic regression on text", text_jobs(Text()), setup)


def softmax(setup: Setup) -> None:
    a, y = read_images(setup.images()), read_classes(setup.labels()).astype(int)
    classes = int(y.max()) + 1

    def peer() -> Array:
        fit = LogisticRegression(C=1 / (len(y) * L2), solver="newton-cg", tol=1e-5).fit(a, y)
        return np.append(fit.coef_, fit.intercept_)

    def objective(x: Array) -> float:
        w = x[:-classes].reshape(classes, -1)
        logs = scipy.special.log_softmax(a @ w.T + x[-classes:], axis=1)
        return float(L2 / 2 * np.sum(w**2) - logs[np.arange(len(y)), y].mean())

    arguments = ["classify", setup.images(), "--labels", setup.labels(), "--l2", L2]
    name = "Softmax regression on Fashion-MNIST"
    race("Softmax", [Job(name, arguments, "`newton-cg`, `tol=1e-5`", peer, objective)], setup)
