"""The objectives of FormulaProblems.java in JAX, with their data and starts."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.scipy.special import logsumexp
from numpy.typing import NDArray

from .problems import L2, TOPS, read_classes, read_images
from .setup import Array, Setup

jax.config.update("jax_enable_x64", True)

RANK = 10
# One of JAX's arrays, or a tracer of one.
Traced = Any


@dataclass(frozen=True)
class Case:
    name: str
    title: str
    # Takes the unknowns as one vector, then the arrays of data in order.
    function: Callable[..., Traced]
    data: dict[str, NDArray[Any]]
    start: Array
    terms: int


def parts(x: Traced, *shapes: tuple[int, int]) -> list[Traced]:
    ends = np.cumsum([rows * columns for rows, columns in shapes])
    return [part.reshape(shape) for part, shape in zip(jnp.split(x, ends[:-1]), shapes)]


def normal(deviation: float, size: int) -> Array:
    return np.random.default_rng(2).normal(0, deviation, size)


def sigmoid(setup: Setup) -> Case:
    def function(w: Traced, a: Traced, y: Traced) -> Traced:
        return jnp.mean(jax.nn.sigmoid(-(a @ w) * y[:, 0])) + L2 / 2 * w @ w

    y = np.where(np.isin(read_classes(setup.labels()), TOPS), 1.0, -1.0)
    data = {"images": read_images(setup.images()), "y": y[:, None]}
    return Case("sigmoid", "Sigmoid loss", function, data, normal(0.01, 784), len(y))


def softmax(setup: Setup) -> Case:
    def function(x: Traced, a: Traced, y: Traced) -> Traced:
        z = a @ x.reshape(784, 10)
        return jnp.mean(logsumexp(z, axis=1) - jnp.sum(z * y, axis=1)) + L2 / 2 * x @ x

    y = np.eye(10)[read_classes(setup.labels()).astype(int)]
    data = {"images": read_images(setup.images()), "y": y}
    return Case("softmax", "Softmax regression", function, data, normal(0.01, 7840), len(y))


def autoencoder(setup: Setup) -> Case:
    def function(x: Traced, a: Traced) -> Traced:
        w1, b1, w2, b2 = parts(x, (784, 32), (1, 32), (32, 784), (1, 784))
        return jnp.sum((jnp.tanh(a @ w1 + b1) @ w2 + b2 - a) ** 2) / len(a)

    a = read_images(setup.images())
    start = normal(0.03, 2 * 784 * 32 + 32 + 784)
    return Case("autoencoder", "Autoencoder", function, {"images": a}, start, len(a))


def cp(entries: int = 10**6) -> Case:
    sides = (500, 400, 300)

    def function(x: Traced, i: Traced, j: Traced, k: Traced, y: Traced) -> Traced:
        u, v, w = parts(x, *((side, RANK) for side in sides))
        error = jnp.sum(u[i] * v[j] * w[k], axis=1) - y[:, 0]
        return jnp.mean(error**2) + L2 / 2 * x @ x

    random = np.random.default_rng(1)
    u, v, w = (random.normal(size=(side, RANK)) for side in sides)
    i, j, k = (random.integers(side, size=entries) for side in sides)
    y = np.sum(u[i] * v[j] * w[k], axis=1) + random.normal(0, 0.1, entries)
    data = {"i": i, "j": j, "k": k, "y": y[:, None]}
    return Case("cp", "CP decomposition", function, data, normal(0.5, sum(sides) * RANK), entries)


def atoms(count: int = 1000) -> Case:
    def function(x: Traced, i: Traced, j: Traced) -> Traced:
        places = x.reshape(count, 3)
        inverse6 = jnp.sum((places[i] - places[j]) ** 2, axis=1) ** -3
        return 4 * jnp.sum(inverse6**2 - inverse6)

    side = int(np.ceil(count ** (1 / 3) - 1e-9))
    lattice = 1.1 * np.indices((side, side, side)).reshape(3, -1).T[:count].ravel()
    i, j = np.triu_indices(count, 1)
    data = {"i": i, "j": j}
    start = lattice + normal(0.05, 3 * count)
    return Case("atoms", f"{count:,} atoms", function, data, start, len(i))


def mixture() -> Case:
    points, columns = 200_000, 10

    def function(x: Traced, a: Traced) -> Traced:
        logits, means, log_precisions = parts(x, (1, RANK), (columns, RANK), (columns, RANK))
        p = jnp.exp(log_precisions)
        offsets = jnp.sum(log_precisions - p * means**2, axis=0) / 2 + logits
        z = a @ (p * means) - a**2 @ (p / 2) + offsets
        return logsumexp(logits) - jnp.mean(logsumexp(z, axis=1))

    random = np.random.default_rng(1)
    centres, spreads = random.normal(0, 2, (RANK, columns)), random.uniform(0.5, 2, (RANK, columns))
    chosen = random.integers(RANK, size=points)
    a = centres[chosen] + spreads[chosen] * random.normal(size=(points, columns))
    start = np.concatenate([np.zeros(RANK), a[:RANK].T.ravel(), np.full(columns * RANK, -2.0)])
    return Case("mixture", "Gaussian mixture", function, {"a": a}, start, points)


def phase() -> Case:
    def function(x: Traced, a: Traced, y: Traced) -> Traced:
        return jnp.mean(((a @ x) ** 2 - y[:, 0]) ** 2) / 4

    random = np.random.default_rng(1)
    a = random.normal(size=(20_000, 1000))
    y = (a @ random.normal(0, 0.03, (1000, 1))) ** 2
    return Case("phase", "`phase`", function, {"a": a, "y": y}, normal(0.003, 1000), len(a))


def sense() -> Case:
    def function(x: Traced, a: Traced, y: Traced) -> Traced:
        u = x.reshape(50, 3)
        return jnp.mean((a @ (u @ u.T).ravel() - y[:, 0]) ** 2) / 4

    random = np.random.default_rng(1)
    a = random.normal(size=(5000, 2500))
    u = random.normal(0, 0.15, (50, 3))
    y = a @ (u @ u.T).reshape(-1, 1)
    return Case("sense", "`sense`", function, {"a": a, "y": y}, normal(0.04, 150), len(a))


class Compiled:
    """A case's gradient and Hessian product, compiled beforehand, on data already in JAX."""

    def __init__(self, case: Case) -> None:
        def product(x: Traced, v: Traced, *data: Traced) -> Traced:
            return jax.jvp(lambda at: jax.grad(case.function)(at, *data), (x,), (v,))[1]

        self.rows = case.terms
        self.data = [jnp.asarray(array) for array in case.data.values()]
        self.first = jax.jit(jax.value_and_grad(case.function))
        self.second = jax.jit(product)
        self.value_and_gradient(case.start)
        self.hessian_product(case.start, case.start)

    def prepare(self) -> None:
        """Compilation is off the clock."""

    def value_and_gradient(self, x: Array) -> tuple[float, Array]:
        value, gradient = self.first(x, *self.data)
        return float(value), np.asarray(gradient)

    def hessian_product(self, x: Array, v: Array) -> Array:
        return np.asarray(self.second(x, v, *self.data))
