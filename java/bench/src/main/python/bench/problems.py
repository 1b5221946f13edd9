"""The problems, each stated twice: as our command line, and as the peers' objective."""

import gzip
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import sklearn.datasets

from .objectives import Classify, Complete, Objective, Pca
from .setup import AnyMatrix, Array, Setup, generated, saved

L2 = 1e-4
TOPS = (0, 2, 4, 6)


@dataclass(frozen=True)
class Problem:
    name: str
    model_arguments: list[object]
    objective: Objective
    start: Array
    eps: float
    eps_h: float

    def arguments(self) -> list[object]:
        start = saved("start.npy", self.start) if self.start.any() else "zero"
        return [*self.model_arguments, "--init", start, "--eps", self.eps, "--eps-h", self.eps_h]

    def measure(self, x: Array) -> tuple[float, float]:
        """The objective and the gradient's norm, by the peers' code."""
        value, gradient = self.objective.value_and_gradient(x)
        return value, float(np.linalg.norm(gradient))

    def meets_tolerance(self, norm: float) -> bool:
        return norm <= self.eps * (1 + 1e-6)


def read_images(path: Path) -> Array:
    pixels = np.frombuffer(gzip.decompress(path.read_bytes()), np.uint8, offset=16)
    return pixels.reshape(-1, 28 * 28) / np.float64(255)


def read_classes(path: Path) -> Array:
    return np.frombuffer(gzip.decompress(path.read_bytes()), np.uint8, offset=8).astype(np.float64)


def classify(name: str, data: list[object], a: AnyMatrix, y: Array) -> Problem:
    arguments = ["classify", *data, "--loss", "sigmoid", "--l2", L2, "--no-intercept"]
    return Problem(name, arguments, Classify(a, y, L2), np.zeros(a.shape[1]), 1e-6, 1e-4)


def classify_images(
    setup: Setup, name: str, file: Path, a: Array, positive: tuple[int, ...]
) -> Problem:
    classes = ",".join(map(str, positive))
    y = np.where(np.isin(read_classes(setup.labels()), positive), 1.0, -1.0)
    data = [file, "--labels", setup.labels(), "--positive", classes]
    return classify(f"{name}, classes {classes}", data, a, y)


def dense(setup: Setup, positive: tuple[int, ...] = TOPS) -> Problem:
    images = read_images(setup.images())
    return classify_images(setup, "Fashion-MNIST", setup.images(), images, positive)


def noisy_images(setup: Setup) -> Path:
    def write(path: Path) -> None:
        images = read_images(setup.images())
        np.save(path, images + np.random.default_rng(1).normal(0, 0.01, images.shape))

    return generated("noisy-images.npy", write)


def dense_float64(setup: Setup) -> Problem:
    file = noisy_images(setup)
    return classify_images(setup, "Fashion-MNIST with N(0, 0.01²) noise", file, np.load(file), TOPS)


def sparse(setup: Setup, name: str) -> Problem:
    file = setup.data(f"libsvm/{name}")
    a, y = sklearn.datasets.load_svmlight_file(str(file))
    return classify(name, [file], a, np.where(y == y.max(), 1.0, -1.0))


def complete(setup: Setup) -> Problem:
    file = setup.data("ratings/ml-latest-small/ratings.csv")
    rank, l2 = 10, 1.5e-4
    objective = Complete(np.loadtxt(file, delimiter=",", skiprows=1, usecols=(0, 1, 2)), rank, l2)
    start = np.random.default_rng(1).normal(0, 0.1, objective.dimension)
    arguments = ["complete", file, "--rank", rank, "--l2", l2, "--no-intercept"]
    return Problem("MovieLens completion, rank 10", arguments, objective, start, 1e-6, 2.5e-6)


def pca(setup: Setup) -> Problem:
    images = read_images(setup.images())
    rank = 10
    start = np.random.default_rng(1).normal(0, 0.1, images.shape[1] * rank)
    arguments = ["pca", setup.images(), "--rank", rank]
    return Problem("Fashion-MNIST PCA, rank 10", arguments, Pca(images, rank), start, 1e-5, 1e-3)
