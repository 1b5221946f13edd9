"""Each job beside the tool that is made for it, with that tool's fastest solver."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from . import ours
from .markdown import ratio, spread, table
from .setup import Array, BenchmarkError, Setup

# Our objective may be above the peer's by this share of it.
SLACK = 1e-6
# A peer that takes longer is run once.
PATIENCE_SECONDS = 20


@dataclass(frozen=True)
class Job:
    name: str
    # What follows `unsaddle fit`.
    arguments: list[object]
    peer_name: str
    # Fits data that is already in memory, and returns the point laid out as ours is.
    peer: Callable[[], Array]
    # The objective, by code that is neither side's.
    objective: Callable[[Array], float]
    # Is shown our point and the peer's.
    compare: Callable[[Array, Array], None] | None = None


def row(job: Job, repeats: int) -> list[str]:
    fits = [ours.fit(*job.arguments) for _ in range(repeats)]
    seconds = [run.seconds("solve", "certify") for run, _ in fits]
    run, x = fits[0]
    if run.report["status"] != "certified":
        raise BenchmarkError(f"{job.name}: {run.report['message']}")

    peer_seconds: list[float] = []
    while len(peer_seconds) < repeats and max(peer_seconds, default=0) < PATIENCE_SECONDS:
        began = time.perf_counter()
        point = job.peer()
        peer_seconds.append(time.perf_counter() - began)
    value, theirs = job.objective(x), job.objective(point)
    if not value <= theirs + SLACK * abs(theirs):
        raise BenchmarkError(f"{job.name}: we reached {value}, and the peer {theirs}")
    if job.compare:
        job.compare(x, point)
    return [
        job.name,
        spread(seconds),
        job.peer_name,
        spread(peer_seconds),
        f"{(theirs - value) / abs(value):.0e}",
        ratio(peer_seconds, seconds),
    ]


def race(title: str, jobs: Iterable[Job], setup: Setup) -> None:
    table(
        title,
        "Seconds after loading. Ours are the solve and its certificate, with default tolerances, in"
        " a fresh process. The peer's excess is how far its objective is above ours, as a share.",
        ["Job", "Unsaddle", "Peer", "Peer's seconds", "Peer's excess", "Speed against the peer"],
        (row(job, setup.repeats) for job in jobs),
    )
