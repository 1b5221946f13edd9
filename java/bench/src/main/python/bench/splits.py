"""The dense workload on other splits of the classes, one line for each."""

import random

from .markdown import ratio, spread, table
from .races import BREEZE, dense_race
from .setup import Setup

CLASSES = range(10)
DRAWN_SIZES = (2, 2, 2, 3, 3, 3, 4, 4, 5, 5)
SHORT_SECONDS = 2


def choose() -> list[tuple[int, ...]]:
    """Each class against the rest, and then some drawn at random."""
    generator = random.Random(1)
    drawn = [tuple(sorted(generator.sample(CLASSES, size))) for size in DRAWN_SIZES]
    return [(single,) for single in CLASSES] + drawn


def measure(setup: Setup, positive: tuple[int, ...]) -> list[str]:
    race = dense_race(setup, positive).run(1)
    if race.seconds[race.faster_scipy()][0] < SHORT_SECONDS:
        race.run(setup.repeats - 1)
    scipy = race.seconds[race.faster_scipy()]
    to_point = race.seconds["Unsaddle, to the point"]
    return [
        ",".join(map(str, positive)),
        spread(scipy),
        spread(to_point),
        ratio(scipy, to_point),
        ratio(scipy, race.seconds["Unsaddle, with the certificate"]),
        ratio(race.seconds[BREEZE], to_point),
        *(race.outcomes[who][1] for who in (race.faster_scipy(), "Unsaddle, to the point")),
    ]


def run(setup: Setup) -> None:
    table(
        "Fashion-MNIST, other splits",
        "Each class against the rest, then splits drawn at random. A race is repeated only if the"
        f" faster SciPy method takes under {SHORT_SECONDS} s.",
        [
            "Classes",
            "SciPy, seconds",
            "Unsaddle, seconds to the point",
            "Speed to the point",
            "With the certificate",
            "Against Breeze",
            "SciPy's objective",
            "Ours",
        ],
        (measure(setup, positive) for positive in choose()),
    )
