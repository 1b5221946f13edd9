"""Tables and figures as docs/performance.md shows them."""

from collections.abc import Iterable, Sequence
from itertools import chain
from statistics import median


def table(title: str, note: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = chain([header, ["---"] * len(header)], rows)
    print(f"### {title}\n\n{note}\n")
    for line in lines:
        print("| " + " | ".join(line) + " |", flush=True)
    print(flush=True)


def figure(value: float) -> str:
    """Three significant digits, without an exponent for large values."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:#.3g}"


def spread(values: Sequence[float]) -> str:
    """The median, then the least and the greatest."""
    if len(values) == 1:
        return figure(values[0])
    return f"{figure(median(values))} ({figure(min(values))}–{figure(max(values))})"


def ratio(numerator: Sequence[float], denominator: Sequence[float]) -> str:
    return f"{median(numerator) / median(denominator):.2f}×"
