"""Sparse and multiclass linear models, beside scikit-learn and LIBLINEAR."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import scipy.special
import sklearn
from sklearn.datasets import dump_svmlight_file
from sklearn.linear_model import Lasso, LogisticRegression

from .problems import L2, read_classes, read_images
from .setup import AnyMatrix, Array, BenchmarkError, Setup, saved, scratch
from .specialists import Job, race
from .synthetic import Text

# Softmax probabilities may differ from scikit-learn's by this much.
PROBABILITY_SLACK = 1e-3


@dataclass(frozen=True)
class Data:
    name: str
    a: AnyMatrix
    y: Array
    # How `unsaddle fit` is told of it.
    arguments: list[object]


def fashion(setup: Setup) -> Data:
    a, y = read_images(setup.images()), read_classes(setup.labels())
    return Data("Fashion-MNIST", a, y, [setup.images(), "--labels", setup.labels()])


def lasso_job(data: Data, l1: float) -> Job:
    a, y = data.a, data.y
    tall = a.shape[0] > a.shape[1]

    def peer() -> Array:
        fit = Lasso(alpha=l1, precompute=tall, max_iter=10**6).fit(a, y)
        return np.append(fit.coef_, fit.intercept_)

    def objective(x: Array) -> float:
        return float(np.mean((a @ x[:-1] + x[-1] - y) ** 2) / 2 + l1 * np.abs(x[:-1]).sum())

    name = f"Lasso on {data.name}, `--l1 {l1:g}`"
    arguments = ["regress", *data.arguments, "--l1", l1]
    return Job(name, arguments, f"`Lasso(precompute={tall})`", peer, objective)


def lasso(setup: Setup) -> None:
    data = fashion(setup)
    race("Lasso", (lasso_job(data, l1) for l1 in (1e-2, 1e-3)), setup)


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


def log_probabilities(data: Data, x: Array) -> Array:
    classes = int(data.y.max()) + 1
    scores = data.a @ x[:-classes].reshape(classes, -1).T + x[-classes:]
    return np.asarray(scipy.special.log_softmax(scores, axis=1))


def softmax_job(data: Data, solver: str) -> Job:
    y = data.y.astype(int)

    def peer() -> Array:
        model = LogisticRegression(C=1 / (len(y) * L2), solver=solver, tol=1e-6, max_iter=10**4)
        fit = model.fit(data.a, y)
        return np.append(fit.coef_, fit.intercept_)

    def objective(x: Array) -> float:
        loss = -log_probabilities(data, x)[np.arange(len(y)), y].mean()
        return float(loss + L2 / 2 * np.sum(x[: -y.max() - 1] ** 2))

    arguments = ["classify", *data.arguments, "--l2", L2]
    return Job(f"Softmax on {data.name}", arguments, f"`{solver}`, `tol=1e-6`", peer, objective)


def softmax(setup: Setup) -> None:
    data = fashion(setup)
    gaps: list[float] = []

    def compare(*points: Array) -> None:
        first, second = (np.exp(log_probabilities(data, x)) for x in points)
        gaps.append(float(np.abs(first - second).max()))

    race("Softmax", [replace(softmax_job(data, "newton-cg"), compare=compare)], setup)
    print(f"The two sides' probabilities differ by at most {gaps[0]:.1e}.\n")
    if not gaps[0] <= PROBABILITY_SLACK:
        raise BenchmarkError("the probabilities are not scikit-learn's")


def correlated(random: np.random.Generator, rows: int, columns: int, rho: float) -> Array:
    """Standard normal columns, each with this correlation to the one before it."""
    z = random.normal(size=(columns, rows))
    for j in range(1, columns):
        z[j] = rho * z[j - 1] + np.sqrt(1 - rho**2) * z[j]
    return np.ascontiguousarray(z.T)


def dense(a: Array, y: Array, remark: str = "") -> Data:
    files: list[object] = [saved("shape.npy", a), "--labels", saved("shape-labels.npy", y)]
    return Data(f"{a.shape[0]:,} × {a.shape[1]:,}{remark}", a, y, files)


def shape_jobs() -> Iterator[Job]:
    """Each job's files replace the last one's."""
    random = np.random.default_rng(0)

    def measured(a: Array, share: float) -> Data:
        w = random.normal(size=a.shape[1]) * (random.random(a.shape[1]) < share)
        return dense(a, a @ w + random.normal(size=len(a)))

    def labels(scores: Array) -> Array:
        return np.asarray(np.argmax(scores + random.gumbel(size=scores.shape), axis=1), float)

    yield lasso_job(measured(correlated(random, 30_000, 500, 0.9) + 1, 0.2), 0.01)
    yield lasso_job(measured(correlated(random, 1_000, 10_000, 0.7), 0.01), 0.03)

    a = correlated(random, 100_000, 30, 0.5)
    y = labels(a @ random.normal(size=(30, 7)))
    a = (a + 3) * np.exp(2 * random.normal(size=30))
    yield softmax_job(dense(a, y, " in mixed units, 7 classes"), "newton-cholesky")

    a = correlated(random, 20_000, 100, 0.7)
    y = labels(0.4 * a @ random.normal(size=(100, 100)))
    yield softmax_job(dense(a, y, ", 100 classes"), "newton-cg")

    words, _ = Text(20_000, 20_000).draw()
    scores = words @ (random.normal(size=(20_000, 20)) * (random.random((20_000, 20)) < 0.1))
    y = labels(3 * (scores - scores.mean(axis=0)) / scores.std(axis=0))
    path = scratch("shape.libsvm")
    dump_svmlight_file(words, y, str(path), zero_based=False)
    yield softmax_job(Data("text, 20,000 × 20,000, 20 classes", words, y, [path]), "newton-cg")


def shapes(setup: Setup) -> None:
    race("Linear models of other shapes", shape_jobs(), setup)
