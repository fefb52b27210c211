"""A chart as SVG. Series differ in dashes and markers as well as in colour."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from html import escape
from itertools import product
from math import ceil, dist, floor, isfinite, log10
from typing import NamedTuple

from bim_gusset.report.drawing.svg import INK, Box, document, lettering
from bim_gusset.report.numbers import figure
from bim_gusset.report.typeset import plain
from bim_gusset.results import Chart, Point2, Series

_WIDTH, _LOW_HEIGHT, _FULL_HEIGHT = 440, 110, 260
_COLOURS = ("#1f5f9e", "#c25400", "#1b7a5a", "#8a4a9e", "#66717f", "#8c6d00")
_STROKES = {
    "line": ("stroke-width='2'", "stroke-width='.9'", "stroke-width='2' stroke-dasharray='14 2'"),
    "dashed": tuple(f"stroke-width='1.3' stroke-dasharray='{d}'" for d in ("6 3", "1.5 2.5", "9 3 1.5 3", "3 5")),
}
_MARKERS = (
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0z",
    "m-3-3h6v6h-6z",
    "m0-4.5l4.5 4.5-4.5 4.5-4.5-4.5z",
    "m0-4l4 7h-8z",
)
_RING, _RING_PAINT = "m-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0z", "fill='none' stroke='#c0281c' stroke-width='1.6'"
_MOST_NAMED, _LONGEST_NAME = 12, 24


class _Axis(NamedTuple):
    """Runs from `first` steps to `last` steps."""

    first: int
    last: int
    step: float

    @classmethod
    def covering(cls, low: float, high: float, steps: int) -> "_Axis":
        if high - low <= 1e-9 * max(abs(low), abs(high), 1e-3):
            low, high = min(low, 0.0), max(high, 0.0) or 1.0
        power = 10.0 ** floor(log10((high - low) / steps))
        step = next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power * steps >= high - low)
        first = floor(low / step + 1e-6)
        return cls(first, max(ceil(high / step - 1e-6), first + 1), step)

    def ticks(self, length: float) -> list[tuple[float, str, bool]]:
        """Distance from the axis' start, label, and whether it is zero."""
        return [
            ((i - self.first) * length / (self.last - self.first), figure(i * self.step, 6).replace("-", "−"), i == 0)
            for i in range(self.first, self.last + 1)
        ]


def chart_svg(chart: Chart) -> str:
    """The chart with its axes and legend. Empty if it has no points."""
    drawn = [(each, [p for p in each.points if isfinite(p[0] + p[1])]) for each in chart.series]
    drawn = [(each, points) for each, points in drawn if points]
    if not drawn:
        return ""
    xs, ys = zip(*[point for _, points in drawn for point in points], strict=True)
    height = _LOW_HEIGHT if len(drawn) == 1 else _FULL_HEIGHT
    across, up = _Axis.covering(min(xs), max(xs), 8), _Axis.covering(min(ys), max(ys), height // 32)
    x0, kx = across.first * across.step, _WIDTH / (across.last - across.first) / across.step
    y1, ky = up.last * up.step, height / (up.last - up.first) / up.step

    frame, left = _frame(across, up, height, chart.x_label, chart.y_label)
    keys, seen = [], Counter[str]()
    layers = {"dashed": "", "line": "", "points": "", "names": ""}
    for number, (series, points) in enumerate(drawn):
        colour, nth = _COLOURS[number % len(_COLOURS)], seen[series.style]
        seen[series.style] += 1
        if series.style == "points":
            marker = _MARKERS[nth % len(_MARKERS)]
            paint = f"fill='{colour if nth else INK}' stroke='#fff' stroke-width='.7'"
            places = {i: ((x - x0) * kx, (y1 - y) * ky) for i, (x, y) in enumerate(series.points) if isfinite(x + y)}
            layers["points"] += _markers(series, places, marker, paint)
            # Points are load cases, whose names are the user's.
            keys.append((f"m12 0{marker}", paint, *lettering(plain(series.label), typeset=False)))
            names = dict(enumerate(series.names))
            if series.governing in places:
                x, y = places[series.governing]
                layers["names"] += f"<path d='M{x:.1f} {y:.1f}{_RING}' {_RING_PAINT}/>"
                words = ": ".join(filter(None, ("Governs", plain(names.get(series.governing, ""))[:60])))
                keys.append((f"m12 0{_RING}", _RING_PAINT, *lettering(words, typeset=False)))
            named = sorted(places.keys() & names.keys(), key=lambda i: (i != series.governing, i))[:_MOST_NAMED]
            layers["names"] += _names([(places[i], names[i]) for i in named], height)
        else:
            strokes = _STROKES[series.style]
            paint = f"fill='none' stroke='{colour}' {strokes[nth % len(strokes)]}"
            layers[series.style] += f"<path d='{_course(tuple(points), x0, kx, y1, ky)}' {paint}/>"
            keys.append(("h24", paint, *lettering(series.label)))
    legend, right, bottom = _legend(keys, left, height + 54)
    return document((left, -6, max(_WIDTH + 20, right), bottom), frame + "".join(layers.values()) + legend)


@lru_cache(maxsize=1024)
def _course(points: tuple[Point2, ...], x0: float, kx: float, y1: float, ky: float) -> str:
    return "M" + " ".join([f"{(x - x0) * kx:z.1f} {(y1 - y) * ky:z.1f}" for x, y in points])


def _markers(series: Series, places: dict[int, Point2], marker: str, paint: str) -> str:
    """One for each place. A browser shows the case when the pointer rests on it."""
    names: dict[str, str] = {}
    for i, (x, y) in places.items():
        names.setdefault(f"{x:.1f} {y:.1f}", series.names[i] if i < len(series.names) else series.label)
    paths = [f"<path d='M{at}{marker}'><title>{escape(plain(name))}</title></path>" for at, name in names.items()]
    return f"<g {paint}>{''.join(paths)}</g>"


def _names(named: Sequence[tuple[Point2, str]], height: int) -> str:
    """Each beside its point, where it stays in the frame and covers no other point or earlier name."""
    taken: list[Box] = [(x - 4, y - 4, x + 4, y + 4) for (x, y), _ in named]
    texts = []
    for number, ((x, y), name) in enumerate(named):
        # The rows of one case often lie close together.
        if any(name == other and dist((x, y), place) < 14 for place, other in named[:number]):
            continue
        shown = plain(name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…")
        content, width = lettering(shown, typeset=False)
        width *= 0.84
        for top, left in product((y - 6, y - 20, y + 8), (x + 10, x - 10 - width, x - width / 2)):
            right, bottom = left + width, top + 12
            is_inside = left >= 0 and right <= _WIDTH + 20 and top >= -6 and bottom <= height + 4
            if is_inside and not any(a < right and left < c and b < bottom and top < d for a, b, c, d in taken):
                taken.append((left, top, right, bottom))
                texts.append(f"<text x='{left + width / 2:.0f}' y='{top + 10:.0f}'>{content}</text>")
                break
    halo = "stroke='#fff' stroke-width='2.5' paint-order='stroke'"
    return f"<g font-size='10' text-anchor='middle' {halo}>{''.join(texts)}</g>" if texts else ""


@lru_cache(maxsize=256)
def _frame(across: _Axis, up: _Axis, height: int, x_label: str, y_label: str) -> tuple[str, float]:
    """Grid, scales and axis titles, and how far they reach to the left."""
    lines: dict[bool, list[str]] = {False: [], True: []}
    below, beside = [], []
    for x, label, is_zero in across.ticks(_WIDTH):
        lines[is_zero].append(f"M{x:.1f} 0v{height}")
        below.append(f"<text x='{x:.0f}' y='{height + 15}'>{label}</text>")
    for y, label, is_zero in up.ticks(height):
        lines[is_zero].append(f"M0 {height - y:.1f}h{_WIDTH}")
        beside.append(f"<text x='-6' y='{height - y + 4:.0f}'>{label}</text>")
    left = -18 - max(lettering(label)[1] for _, label, _ in up.ticks(height))
    return (
        f"<path d='{''.join(lines[False])}' stroke='#dfe3e8' stroke-width='.7'/>"
        f"<path d='{''.join(lines[True])}' stroke='#66717f' stroke-width='.8'/>"
        f"<g font-size='11' text-anchor='end'>{''.join(beside)}<g text-anchor='middle'>{''.join(below)}</g></g>"
        f"<g text-anchor='middle'><text x='{_WIDTH // 2}' y='{height + 33}'>{lettering(x_label)[0]}</text>"
        f"<text transform='translate({left:.0f} {height // 2})rotate(-90)'>{lettering(y_label)[0]}</text></g>"
    ), left - 11


def _legend(keys: list[tuple[str, str, str, float]], left: float, y: float) -> tuple[str, float, float]:
    """The markup, and its right and lower edge."""
    entries, x, right = [], left, 0.0
    for sample, paint, content, width in keys:
        if x > left and x + 30 + width > _WIDTH + 20:
            x, y = left, y + 17
        entries.append(f"<path d='M{x:.0f} {y - 4}{sample}' {paint}/><text x='{x + 30:.0f}' y='{y}'>{content}</text>")
        right = max(right, x + 30 + width)
        x += width + 44
    return "".join(entries), right, y + 3
