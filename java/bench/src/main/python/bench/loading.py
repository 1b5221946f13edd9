"""How fast files are read, and what a run costs beyond the seconds that it reports."""

import subprocess
import time
from collections.abc import Callable

import sklearn.datasets

from . import ours
from .markdown import ratio, spread, table
from .setup import Setup
from .synthetic import SparseRows


def row(
    setup: Setup, name: str, peer: str, read: Callable[[], object], data: list[object]
) -> list[str]:
    theirs = []
    runs = []
    for _ in range(setup.repeats):
        began = time.perf_counter()
        read()
        theirs.append(time.perf_counter() - began)
        runs.append(ours.run("fit", "classify", *data, "--max-seconds", 0.01))
    seconds = [run.seconds("load") for run in runs]
    unreported = spread([run.wall - run.seconds() for run in runs])
    return [name, spread(seconds), peer, spread(theirs), ratio(theirs, seconds), unreported]


def run(setup: Setup) -> None:
    text = SparseRows(rows=136_000, columns=50_000, per_row=100, decimals=6).libsvm_file()
    images = setup.images()
    table(
        "Loading",
        "Seconds. The last column is the wall time of the whole command less its reported seconds.",
        ["File", "Unsaddle", "Peer", "Its time", "Speed against the peer", "Not reported"],
        [
            row(
                setup,
                f"LIBSVM, {text.stat().st_size / 1e6:.0f} MB",
                "scikit-learn",
                lambda: sklearn.datasets.load_svmlight_file(str(text)),
                [text],
            ),
            row(
                setup,
                "Fashion-MNIST, gzipped",
                "`gzip -d`",
                lambda: subprocess.run(["gzip", "-dc", images], stdout=subprocess.DEVNULL),
                [images, "--labels", setup.labels(), "--positive", 0],
            ),
        ],
    )
