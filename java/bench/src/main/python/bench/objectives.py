"""The peers' objectives, vectorised, written from their formulas without any of our code."""

from typing import Protocol

import numpy as np
import scipy.linalg.blas
import scipy.sparse
import scipy.special
from numpy.typing import NDArray

from .setup import AnyMatrix, Array


class Objective(Protocol):
    rows: int

    def prepare(self) -> None:
        """Work that counts towards the peer's time, before its first step."""

    def value_and_gradient(self, x: Array) -> tuple[float, Array]:
        ...

    def hessian_product(self, x: Array, v: Array) -> Array:
        ...


class Classify(Objective):
    """The mean sigmoid loss of a linear model, for labels of 1 and -1."""

    def __init__(self, a: AnyMatrix, y: Array, l2: float) -> None:
        self.a = a
        self.transposed = a.T
        self.y = y
        self.l2 = l2
        self.rows = len(y)
        self.at: Array = np.empty(0)

    def move_to(self, x: Array) -> None:
        if not np.array_equal(x, self.at):
            self.at = x.copy()
            self.loss = scipy.special.expit(-self.y * (self.a @ x))
            self.slope = self.loss * (1 - self.loss) / self.rows
            self.curvature = self.slope * (1 - 2 * self.loss)

    def prepare(self) -> None:
        self.at = np.empty(0)

    def value_and_gradient(self, x: Array) -> tuple[float, Array]:
        self.move_to(x)
        gradient = self.l2 * x - self.transposed @ (self.slope * self.y)
        return float(self.loss.mean() + self.l2 / 2 * (x @ x)), gradient

    def hessian_product(self, x: Array, v: Array) -> Array:
        self.move_to(x)
        return np.asarray(self.transposed @ (self.curvature * (self.a @ v)) + self.l2 * v)


class Pca(Objective):
    """|U'U|^2 / 4 - trace(U'CU) / 2, on the covariance C, which is formed once."""

    def __init__(self, a: Array, rank: int) -> None:
        self.a = a
        self.rank = rank
        self.rows = len(a)

    def prepare(self) -> None:
        mean = np.ones(self.rows) @ self.a / self.rows
        upper = scipy.linalg.blas.dsyrk(1 / self.rows, self.a.T)
        self.covariance = upper + np.triu(upper, 1).T - np.outer(mean, mean)

    def value_and_gradient(self, x: Array) -> tuple[float, Array]:
        u = x.reshape(-1, self.rank)
        gram = u.T @ u
        image = self.covariance @ u
        return float(np.vdot(gram, gram) / 4 - np.vdot(u, image) / 2), (u @ gram - image).ravel()

    def hessian_product(self, x: Array, v: Array) -> Array:
        u = x.reshape(-1, self.rank)
        w = v.reshape(-1, self.rank)
        cross = u.T @ w
        return np.ravel(w @ (u.T @ u) + u @ (cross + cross.T) - self.covariance @ w)


class Complete(Objective):
    """Low-rank completion without offsets, of (user, item, rating) triples."""

    def __init__(self, triples: Array, rank: int, l2: float) -> None:
        triples = triples[np.lexsort((triples[:, 1], triples[:, 0]))]
        self.user: NDArray[np.intp] = np.unique(triples[:, 0], return_inverse=True)[1]
        self.item: NDArray[np.intp] = np.unique(triples[:, 1], return_inverse=True)[1]
        self.centred = triples[:, 2] - triples[:, 2].mean()
        self.rank = rank
        self.l2 = l2
        self.rows = len(triples)
        self.per_user = np.bincount(self.user)
        starts = np.concatenate([[0], np.cumsum(self.per_user)])
        self.residuals = scipy.sparse.csr_matrix((np.zeros(self.rows), self.item, starts))
        self.changes = self.residuals.copy()
        self.dimension = int(sum(self.residuals.shape)) * rank
        self.at: Array = np.empty(0)

    def factors(self, x: Array) -> tuple[Array, Array]:
        stacked = x.reshape(-1, self.rank)
        return stacked[: len(self.per_user)], stacked[len(self.per_user) :]

    def gathered(self, x: Array) -> tuple[Array, Array]:
        u, v = self.factors(x)
        return np.take(u, self.user, axis=0), np.take(v, self.item, axis=0)

    def move_to(self, x: Array) -> None:
        if not np.array_equal(x, self.at):
            self.at = x.copy()
            self.u_rows, self.v_rows = self.gathered(x)
            self.residuals.data = np.einsum("ij,ij->i", self.u_rows, self.v_rows) - self.centred

    def spread_over(self, entries: AnyMatrix, x: Array) -> Array:
        u, v = self.factors(x)
        return np.ravel(np.concatenate([entries @ v, entries.T @ u]) / self.rows)

    def prepare(self) -> None:
        self.at = np.empty(0)

    def value_and_gradient(self, x: Array) -> tuple[float, Array]:
        self.move_to(x)
        r = self.residuals.data
        value = r @ r / (2 * self.rows) + self.l2 / 2 * (x @ x)
        return float(value), self.spread_over(self.residuals, x) + self.l2 * x

    def hessian_product(self, x: Array, v: Array) -> Array:
        self.move_to(x)
        du_rows, dv_rows = self.gathered(v)
        self.changes.data = np.einsum("ij,ij->i", du_rows, self.v_rows)
        self.changes.data += np.einsum("ij,ij->i", self.u_rows, dv_rows)
        return self.spread_over(self.changes, x) + self.spread_over(self.residuals, v) + self.l2 * v
