"""The dense workload on other splits of the classes."""

import itertools
import random
from statistics import median

from . import problems
from .markdown import ratio, spread, table
from .races import BREEZE, CERTIFIED, TO_POINT, Race, dense_race
from .setup import Setup

CLASSES = range(10)
DRAWN_SIZES = (2, 2, 2, 3, 3, 3, 4, 4, 5, 5)
SHORT_SECONDS = 2
REPETITION = f"A race is repeated only if the faster SciPy method takes under {SHORT_SECONDS} s."

# Calling every row negative costs about 0.2 when two classes in ten are positive.
GIVEN_UP = 0.2


def choose() -> list[tuple[int, ...]]:
    """Each class against the rest, and then some drawn at random."""
    generator = random.Random(1)
    drawn = [tuple(sorted(generator.sample(CLASSES, size))) for size in DRAWN_SIZES]
    return [(single,) for single in CLASSES] + drawn


def repeat_if_short(setup: Setup, race: Race) -> Race:
    race.run(1)
    if race.seconds[race.faster_scipy()][0] < SHORT_SECONDS:
        race.run(setup.repeats - 1)
    return race


def measure(setup: Setup, positive: tuple[int, ...]) -> list[str]:
    race = repeat_if_short(setup, dense_race(setup, positive))
    scipy = race.seconds[race.faster_scipy()]
    to_point = race.seconds[TO_POINT]
    return [
        ",".join(map(str, positive)),
        spread(scipy),
        spread(to_point),
        ratio(scipy, to_point),
        ratio(scipy, race.seconds[CERTIFIED]),
        ratio(race.seconds[BREEZE], to_point),
        *(race.outcomes[who].objective() for who in (race.faster_scipy(), TO_POINT)),
    ]


def run(setup: Setup) -> None:
    table(
        "Fashion-MNIST, other splits",
        f"Each class against the rest, then splits drawn at random. {REPETITION}",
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


def who_gives_up(race: Race) -> str:
    scipy, ours = (race.outcomes[who].value > GIVEN_UP for who in (race.faster_scipy(), TO_POINT))
    if scipy == ours:
        return "Both" if scipy else "Neither"
    return "Only SciPy" if scipy else "Only Unsaddle"


def pairs(setup: Setup) -> None:
    leads: dict[str, list[tuple[float, float]]] = {}
    for positive in itertools.combinations(CLASSES, 2):
        race = repeat_if_short(setup, Race(problems.dense(setup, positive)))
        scipy, to_point, certified = (
            median(race.seconds[who]) for who in (race.faster_scipy(), TO_POINT, CERTIFIED)
        )
        leads.setdefault(who_gives_up(race), []).append((scipy / to_point, scipy / certified))
    table(
        "Fashion-MNIST, every pair of classes",
        "Two classes against the other eight. A fit gives up if it ends in the local minimum that"
        " calls every row negative. Speeds are against the faster SciPy method, and their spread"
        f" is over the pairs. {REPETITION}",
        ["Who gives up", "Pairs", "Speed to the point, ×", "With the certificate, ×"],
        [
            [who, str(len(group)), *(spread(list(column)) for column in zip(*group))]
            for who, group in leads.items()
        ],
    )
