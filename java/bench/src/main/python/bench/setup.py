"""Where things are, and what every workload shares."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# A dense array or one of SciPy's sparse matrices, which have no type hints.
AnyMatrix = Any

ROOT = Path(__file__).resolve().parents[6]
TARGET = ROOT / "java" / "bench" / "target"


class BenchmarkError(Exception):
    """A workload cannot run, or a result did not pass its check."""


@dataclass(frozen=True)
class Setup:
    repeats: int
    data_folder: Path
    fashion_folder: Path

    def data(self, name: str) -> Path:
        return existing(self.data_folder / name, "--data")

    def images(self, part: str = "train") -> Path:
        return existing(self.fashion_folder / f"{part}-images-idx3-ubyte.gz", "--fashion")

    def labels(self, part: str = "train") -> Path:
        return existing(self.fashion_folder / f"{part}-labels-idx1-ubyte.gz", "--fashion")


def existing(path: Path, option: str) -> Path:
    if not path.exists():
        raise BenchmarkError(f"{path} is missing; {option} names its folder")
    return path


def scratch(name: str) -> Path:
    folder = TARGET / "data"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name


def generated(name: str, write: Callable[[Path], object]) -> Path:
    """A file that is written once, and kept until the next `mvn clean`."""
    path = scratch(name)
    if not path.exists():
        partial = scratch(f"partial-{name}")
        write(partial)
        partial.rename(path)
    return path


def saved(name: str, array: Array) -> Path:
    path = scratch(name)
    np.save(path, array)
    return path
