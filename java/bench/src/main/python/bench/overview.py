"""Draws the table that opens docs/performance.md, so that the picture cannot disagree with it."""

import html
import itertools
import math

from .setup import ROOT, Setup

PAGE = ROOT / "docs" / "performance.md"
PICTURE = ROOT / "docs" / "speed.svg"
TICKS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20)
LEFT, RIGHT, TOP, LINE = 330, 740, 34, 22


def speeds() -> dict[str, float]:
    """Each job of the page's first table, and the ratio in its last column."""
    lines = itertools.dropwhile(lambda line: not line.startswith("|"), PAGE.read_text().split("\n"))
    rows = list(itertools.takewhile(lambda line: line.startswith("|"), lines))[2:]
    cells = [[cell.strip() for cell in row.strip("|").split("|")] for row in rows]
    return {row[0].lstrip("[").split("](")[0]: float(row[-1].rstrip("×")) for row in cells}


def position(speed: float) -> float:
    return LEFT + (RIGHT - LEFT) * math.log(speed / TICKS[0]) / math.log(TICKS[-1] / TICKS[0])


def text(left: float, base: float, anchor: str, words: str) -> str:
    return f'<text x="{left:.0f}" y="{base:.0f}" text-anchor="{anchor}">{html.escape(words)}</text>'


def bar(top: int, job: str, speed: float) -> list[str]:
    level, end = position(1), position(speed)
    colour, offset, anchor = ("#0072b2", 5, "start") if speed >= 1 else ("#d55e00", -5, "end")
    return [
        text(LEFT - 40, top + 15, "end", job),
        f'<path d="M{level:.0f} {top + 11}H{end:.0f}" stroke="{colour}" stroke-width="15"/>',
        text(end + offset, top + 15, anchor, f"{speed:g}×"),
    ]


def run(_: Setup) -> None:
    jobs = sorted(speeds().items(), key=lambda job: -job[1])
    bottom = TOP + LINE * len(jobs)
    width, height = RIGHT + 40, bottom + 26
    parts = [f'<rect width="{width}" height="{height}" fill="#fff"/>']
    parts.append(text(position(1), 20, "middle", "Speed against the fastest other tool"))
    for tick in TICKS:
        colour = "#222" if tick == 1 else "#ddd"
        parts.append(f'<path d="M{position(tick):.0f} {TOP}V{bottom}" stroke="{colour}"/>')
        parts.append(text(position(tick), bottom + 18, "middle", f"{tick:g}×"))
    for k, (job, speed) in enumerate(jobs):
        parts += bar(TOP + LINE * k, job, speed)
    size = f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size}>'
    PICTURE.write_text("\n".join([opening, *parts, "</svg>\n"]))
