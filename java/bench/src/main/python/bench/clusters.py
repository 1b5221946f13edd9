"""Restarts on Lennard-Jones clusters, whose lowest energies are known."""

import json
from statistics import median

from . import ours
from .markdown import table
from .setup import Setup

LOWEST = {13: -44.326801, 55: -279.248470}
RESTARTS = 500
SEEDS = 5


def row(atoms: int, lowest: float) -> list[str]:
    searches = json.loads(ours.java("org.unsaddle.bench.Clusters", atoms, RESTARTS, SEEDS))
    reached = sum(one["certified"] and abs(one["energy"] - lowest) < 1e-6 for one in searches)
    return [
        str(atoms),
        f"{lowest:.6f}",
        f"{reached} of {SEEDS}",
        f"{max(one['energy'] for one in searches):.6f}",
        f"{median(one['values'] for one in searches):,}",
        f"{median(one['calls'] for one in searches):,}",
    ]


def run(setup: Setup) -> None:
    table(
        "Lennard-Jones clusters",
        f"{RESTARTS} restarts from atoms placed at random in a cube, with seeds 0 to {SEEDS - 1}."
        " The last two columns are medians.",
        ["Atoms", "Lowest known", "Reached and certified", "Worst seed", "Values met", "Calls"],
        (row(atoms, lowest) for atoms, lowest in LOWEST.items()),
    )
