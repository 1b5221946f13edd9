"""Generated classification data, with labels from a planted linear model."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy.sparse

from .setup import AnyMatrix, Array, generated

BLOCK_ROWS = 10_000


def dense_files(rows: int, columns: int) -> list[object]:
    """The arguments that name Gaussian float64 rows and their labels."""
    random = np.random.default_rng(1)
    shape = f"{rows}x{columns}"
    data = generated(
        f"dense-{shape}.npy", lambda path: np.save(path, random.normal(size=(rows, columns)))
    )

    def write_labels(path: Path) -> None:
        planted = np.random.default_rng(2).normal(size=columns)
        np.save(path, np.sign(np.load(data, mmap_mode="r") @ planted))

    return [data, "--labels", generated(f"labels-{shape}.npy", write_labels)]


@dataclass(frozen=True)
class SparseRows:
    """Each row has one entry in each of `per_row` equal bands of columns.

    As in text, a few columns of a band are common and most are rare.
    """

    rows: int
    columns: int
    per_row: int
    decimals: int

    def blocks(self) -> Iterator[tuple[AnyMatrix, AnyMatrix, Array]]:
        """Column indices, values as whole multiples of 10^-decimals, and labels."""
        random = np.random.default_rng(1)
        planted = random.normal(size=self.columns)
        band = self.columns // self.per_row
        for first in range(0, self.rows, BLOCK_ROWS):
            shape = (min(BLOCK_ROWS, self.rows - first), self.per_row)
            indices = (band * random.random(shape) ** 4).astype(np.int32)
            indices += np.arange(self.per_row, dtype=np.int32) * band
            indices[0, -1] = self.columns - 1
            digits = random.integers(1, 10**self.decimals, shape, dtype=np.int32)
            margins = (planted[indices] * digits).sum(axis=1)
            yield indices, digits, np.where(margins > np.median(margins), 1.0, -1.0)

    def matrix_and_labels(self) -> tuple[AnyMatrix, Array]:
        indices, digits, labels = (np.concatenate(part) for part in zip(*self.blocks()))
        starts = np.arange(self.rows + 1) * self.per_row
        entries = (digits.ravel() / 10**self.decimals, indices.ravel(), starts)
        return scipy.sparse.csr_matrix(entries, (self.rows, self.columns)), labels

    def libsvm_file(self) -> Path:
        def write(path: Path) -> None:
            with path.open("wb") as file:
                for block in self.blocks():
                    file.write(self.text(*block))

        name = f"sparse-{self.rows}x{self.columns}-{self.per_row}-{self.decimals}.libsvm"
        return generated(name, write)

    def text(self, indices: AnyMatrix, digits: AnyMatrix, labels: Array) -> bytes:
        """Lays the lines out as a grid of characters, then drops the zero bytes that pad it."""
        width = len(str(self.columns))
        template = b" " + bytes(width) + b":0." + bytes(self.decimals)
        cells = np.tile(np.frombuffer(template, np.uint8), (*indices.shape, 1))
        for place in range(width):
            leading = (indices + 1) // 10**place
            cells[:, :, width - place] = np.where(leading > 0, ord("0") + leading % 10, 0)
        for place in range(self.decimals):
            cells[:, :, -1 - place] = ord("0") + digits // 10**place % 10
        lines = (
            (b"+1" if label > 0 else b"-1") + line.tobytes() + b"\n"
            for label, line in zip(labels, cells)
        )
        return b"".join(lines).replace(b"\0", b"")


@dataclass(frozen=True)
class Text:
    """Like documents: rows of unit norm, whose columns are drawn by Zipf's law.

    The labels follow a logistic model in which one column in twenty counts.
    """

    rows: int = 200_000
    columns: int = 50_000
    per_row: int = 60

    def draw(self) -> tuple[AnyMatrix, Array]:
        random = np.random.default_rng(1)
        # The logarithm of a rank is uniform. Repeats are dropped, so three times as many are drawn.
        drawn = np.exp(random.random((self.rows, 3 * self.per_row)) * np.log(self.columns + 1))
        ranks = np.sort(drawn.astype(np.int32) - 1, axis=1)
        keys = random.random(ranks.shape, dtype=np.float32)
        keys[:, 1:] += ranks[:, 1:] == ranks[:, :-1]
        kept = np.argpartition(keys, self.per_row, axis=1)[:, : self.per_row]
        indices = random.permutation(self.columns)[np.take_along_axis(ranks, kept, axis=1)]
        starts = np.arange(self.rows + 1) * self.per_row
        entries = (random.exponential(size=indices.size), indices.ravel(), starts)
        a = scipy.sparse.csr_matrix(entries, (self.rows, self.columns))
        a.sum_duplicates()
        a.data /= np.repeat(np.sqrt(np.add.reduceat(a.data**2, a.indptr[:-1])), np.diff(a.indptr))
        a.data = np.maximum(np.rint(a.data * 1e6), 1) / 1e6
        margins = a @ (random.normal(size=self.columns) * (random.random(self.columns) < 0.05))
        margins = 4 * (margins - np.median(margins)) / margins.std()
        return a, np.where(margins > random.logistic(size=self.rows), 1.0, -1.0)

    def name(self) -> str:
        return f"text-{self.rows}x{self.columns}-{self.per_row}"

    def matrix_and_labels(self) -> tuple[AnyMatrix, Array]:
        def write(path: Path) -> None:
            a, y = self.draw()
            np.savez(path, data=a.data, indices=a.indices, starts=a.indptr, labels=y)

        with np.load(generated(f"{self.name()}.npz", write)) as stored:
            entries = (stored["data"], stored["indices"], stored["starts"])
            return scipy.sparse.csr_matrix(entries, (self.rows, self.columns)), stored["labels"]

    def libsvm_file(self) -> Path:
        """The same numbers exactly, since each has six decimals."""

        def write(path: Path) -> None:
            a, y = self.matrix_and_labels()
            with path.open("w") as file:
                for label, start, end in zip(y, a.indptr, a.indptr[1:]):
                    cells = zip((a.indices[start:end] + 1).tolist(), a.data[start:end].tolist())
                    print(f"{label:+.0f}", " ".join(map("%d:%.6f".__mod__, cells)), file=file)

        return generated(f"{self.name()}.libsvm", write)
