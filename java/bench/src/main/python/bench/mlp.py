"""Time to 87% test accuracy on Fashion-MNIST, for a 784-128-10 tanh network."""

import math
import time

import numpy as np

from . import ours
from .markdown import ratio, spread, table
from .problems import L2, read_classes, read_images
from .setup import Array, BenchmarkError, Setup

HIDDEN = 128
CLASSES = 10
TARGET_ACCURACY = 0.87
BATCH = 128
STEPS_BETWEEN_TESTS = 100
MOST_EPOCHS = 40
# Our budgets, as shares of the time that PyTorch needed.
LADDER = (0.1, 0.15, 0.25, 0.5, 0.75, 1, 1.5, 2, 3)


def torch_adam(train: tuple[Array, Array], test: tuple[Array, Array], seed: int) -> float:
    """Seconds of training until the accuracy is first reached; the tests are not timed."""
    import torch  # Slow to load, and only this workload needs it.

    torch.manual_seed(seed)
    a, test_a = (torch.tensor(part[0], dtype=torch.float32) for part in (train, test))
    y, test_y = (torch.tensor(part[1], dtype=torch.int64) for part in (train, test))
    network = torch.nn.Sequential(
        torch.nn.Linear(a.shape[1], HIDDEN), torch.nn.Tanh(), torch.nn.Linear(HIDDEN, CLASSES)
    )
    # PyTorch fuses Adam's update on a CPU from version 2.4 on.
    fused = {"fused": True} if torch.__version__ >= "2.4" else {}
    adam = torch.optim.Adam(network.parameters(), lr=1e-3, weight_decay=L2, **fused)
    seconds = 0.0
    steps = 0
    for _ in range(MOST_EPOCHS):
        for batch in torch.randperm(len(a)).split(BATCH):
            began = time.perf_counter()
            adam.zero_grad(set_to_none=True)
            torch.nn.functional.cross_entropy(network(a[batch]), y[batch]).backward()
            adam.step()
            seconds += time.perf_counter() - began
            steps += 1
            if steps % STEPS_BETWEEN_TESTS == 0:
                with torch.no_grad():
                    if (network(test_a).argmax(1) == test_y).double().mean() >= TARGET_ACCURACY:
                        return seconds
    raise BenchmarkError(f"PyTorch did not reach the accuracy in {MOST_EPOCHS} epochs")


def accuracy(x: Array, images: Array, classes: Array) -> float:
    w1, b1, w2, b2 = np.split(x, np.cumsum([HIDDEN * images.shape[1], HIDDEN, CLASSES * HIDDEN]))
    scores = np.tanh(images @ w1.reshape(HIDDEN, -1).T + b1) @ w2.reshape(CLASSES, -1).T + b2
    return float(np.mean(scores.argmax(axis=1) == classes))


def climb(setup: Setup, test: tuple[Array, Array], seed: int, unit: float) -> tuple[float, float]:
    """The seconds and accuracy of our first budget that is enough."""
    model = ["mlp", setup.images(), "--labels", setup.labels(), "--hidden", HIDDEN]
    for share in LADDER:
        options = ["--activation", "tanh", "--l2", L2, "--seed", seed]
        fit, x = ours.fit(*model, *options, "--max-seconds", share * unit)
        reached = accuracy(x, *test)
        if reached >= TARGET_ACCURACY:
            return fit.seconds("solve", "certify"), reached
    return math.inf, reached


def run(setup: Setup) -> None:
    train = read_images(setup.images()), read_classes(setup.labels())
    test = read_images(setup.images("t10k")), read_classes(setup.labels("t10k"))
    theirs = [torch_adam(train, test, seed) for seed in range(setup.repeats)]
    seconds, reached = zip(*(climb(setup, test, seed, unit) for seed, unit in enumerate(theirs)))
    table(
        "Neural network, 784-128-10",
        f"Time to {TARGET_ACCURACY:.0%} test accuracy, with a new seed each run. PyTorch (float32,"
        f" batch {BATCH}, step 1e-3, fused where it can be) is tested every {STEPS_BETWEEN_TESTS}"
        " steps, off the clock. Unsaddle starts afresh with budgets of"
        f" {', '.join(map(str, LADDER))} times PyTorch's time, and the first that is enough counts,"
        " with the float64 pass that values its result.",
        ["Method", "Seconds", "Speed against PyTorch", "Test accuracy, %"],
        [
            ["PyTorch Adam", spread(theirs), ratio(theirs, theirs), "87 or more"],
            [
                "Unsaddle",
                spread(seconds),
                ratio(theirs, seconds),
                spread([100 * r for r in reached]),
            ],
        ],
    )
