"""The picture of time against hits found, as SVG."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

WIDTH, HEIGHT, LEFT, TOP, GAP, BOTTOM = 380, 270, 62, 42, 22, 46
OURS, THEIRS = "#0068a3", "#5a646e"

Box = tuple[float, float, float, float]


@dataclass
class Point:
    name: str
    seconds: float
    found: float
    is_ours: bool


@dataclass
class Panel:
    title: str
    axis: str
    points: list[Point]
    step: int
    """What lies between two ticks of the axis of hits."""


def text(x: float, y: float, words: str, more: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {more}>{escape(words)}</text>'


def overlap(a: Box, b: Box) -> float:
    across, up = min(a[2], b[2]) - max(a[0], b[0]), min(a[3], b[3]) - max(a[1], b[1])
    return max(across, 0) * max(up, 0)


def label_box(x: float, y: float, name: str, taken: list[Box]) -> Box:
    """The place beside a point where its name hides least, and stays inside the panel."""
    width = 6.8 * len(name)
    beside = [(x + 8, y - 7), (x - 8 - width, y - 7)]
    around = itertools.product([x - width / 2, x, x - width], [y - 20, y + 6])
    boxes = [(left, top, left + width, top + 14) for left, top in [*beside, *around]]
    inside = (0.0, -18.0, float(WIDTH), float(HEIGHT))
    return min(
        boxes,
        key=lambda box: round(
            sum(overlap(box, other) for other in taken) - overlap(box, inside) + 14 * width
        ),
    )


def elements(panel: Panel) -> Iterator[str]:
    times = [math.log10(point.seconds) for point in panel.points]
    first, last = math.floor(min(times)), max(times) + 0.45
    most = math.ceil(max(point.found for point in panel.points) / panel.step) * panel.step

    def place(seconds: float, found: float) -> tuple[float, float]:
        return WIDTH * (math.log10(seconds) - first) / (last - first), HEIGHT * (1 - found / most)

    yield text(WIDTH / 2, -26, panel.title, 'text-anchor="middle" font-weight="bold"')
    for found in range(0, most + 1, panel.step):
        y = place(1, found)[1]
        yield f'<path d="M0 {y:.0f}h{WIDTH}" stroke="#e3e7eb"/>'
        yield text(-6, y + 4, f"{found:,}", 'text-anchor="end"')
    for power in range(first, math.floor(last) + 1):
        x = place(10.0**power, 0)[0]
        yield f'<path d="M{x:.0f} 0v{HEIGHT}" stroke="#e3e7eb"/>'
        yield text(x, HEIGHT + 16, f"{10.0**power:g}")
    yield text(WIDTH / 2, HEIGHT + 35, "seconds on two cores")
    yield text(-HEIGHT / 2, -48, panel.axis, 'text-anchor="middle" transform="rotate(-90)"')
    places = [place(point.seconds, point.found) for point in panel.points]
    taken = [(x - 5, y - 5, x + 5, y + 5) for x, y in places]
    for point, (x, y) in zip(panel.points, places, strict=True):
        colour, fill = (OURS, OURS) if point.is_ours else (THEIRS, "#fff")
        yield f'<circle cx="{x:.0f}" cy="{y:.0f}" r="4" fill="{fill}" stroke="{colour}" stroke-width="1.5"/>'
        taken.append(label_box(x, y, point.name, taken))
        left, _, right, bottom = taken[-1]
        # A name keeps to its point, however wide its letters are.
        at, anchor = (left, "start") if left >= x else (right, "end")
        at, anchor = (x, "middle") if left < x < right - 1 else (at, anchor)
        yield text(at, bottom - 3, point.name, f'fill="{colour}" text-anchor="{anchor}"')


def picture(panels: list[Panel]) -> str:
    each = LEFT + WIDTH + GAP
    size = f'width="{each * len(panels)}" height="{TOP + HEIGHT + BOTTOM}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12" fill="#1c2126">',
        f'<rect {size} fill="#fff"/>',
    ]
    for number, panel in enumerate(panels):
        lines += [
            f'<g transform="translate({number * each + LEFT} {TOP})">',
            *elements(panel),
            "</g>",
        ]
    return "\n".join([*lines, "</svg>\n"])
