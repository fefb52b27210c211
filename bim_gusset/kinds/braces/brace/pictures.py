"""Draws a brace's ends from plain values, on any core."""

from collections.abc import Iterable, Iterator
from itertools import starmap
from typing import NamedTuple

from bim_gusset.geometry.figure import Point
from bim_gusset.kinds.braces.brace.silhouettes import EDGE_ON, ELEVATION, Axes, Placed, Window, hidden, seen, sliced
from bim_gusset.kinds.common.sketching import circle, dimension, outline, rectangle
from bim_gusset.results import Outline, Sketch

Size = tuple[str, Point, Point, float]
"""What `dimension` takes."""
Shank = tuple[str, float, list[list[float]]]
"""Its role, its diameter, and its two ends in the view."""


class Picture(NamedTuple):
    """What the views of one end show."""

    name: str
    supports: list[Placed]
    fittings: list[Placed]
    bars: list[Placed]
    laps: list[tuple[Placed, int, Placed, int]]
    """The outer part and the number of its ply, then the inner ones."""
    bolts: list[Shank]
    window: Window
    lengths: list[Size]
    section: tuple[Window, list[Size]] | None
    """With the thicknesses. An anchored rod has no section."""


def drawn(pictures: Iterable[Picture]) -> tuple[Sketch, ...]:
    """Each end in elevation, and in a section along its axis that shows how the plies are stacked."""
    return tuple([sketch for picture in pictures for sketch in _sketches(picture)])


def _sketches(picture: Picture) -> Iterator[Sketch]:
    window, bars = _rounded(*picture.window), sorted(picture.bars, key=lambda bar: bar.y)
    roles = (("support", picture.supports), ("plate", picture.fittings), ("member", bars))
    outlines = [each for role, parts in roles for part in parts for each in seen(role, part, ELEVATION, window)]
    outlines += [each for lap in picture.laps for each in hidden(*lap, window)]
    yield _sketch(picture, "elevation", ELEVATION, outlines, picture.lengths)
    if picture.section:
        window, thicknesses = _rounded(*picture.section[0]), picture.section[1]
        outlines = [each for part in picture.supports for each in sliced("support", part, window)]
        outlines += [each for bar in picture.bars for each in seen("member", bar, EDGE_ON, window)]
        outlines += [each for part in picture.fittings for each in sliced("plate", part, window)]
        yield _sketch(picture, "section along the axis", EDGE_ON, outlines, thicknesses)


def _sketch(picture: Picture, view: str, axes: Axes, outlines: list[Outline], sizes: list[Size]) -> Sketch:
    """The outlines with the bolts and the axis on top."""
    axis = outline("axis", [(picture.window[0], 0.0), (picture.window[2], 0.0)])
    shown = dict.fromkeys([*outlines, *(_bolt(shank, axes) for shank in picture.bolts), axis])
    return Sketch(title=f"{picture.name}, {view}", outlines=tuple(shown), dimensions=tuple(starmap(dimension, sizes)))


def _bolt(shank: Shank, axes: Axes) -> Outline:
    role, d, ends = shank
    (u0, v0), (u1, v1) = ((end[axes[0]], end[axes[1]]) for end in ends)
    return circle(role, u0, v0, d) if abs(v1 - v0) < d / 2 else rectangle(role, u0 - d / 2, v0, u1 + d / 2, v1)


def _rounded(u0: float, v0: float, u1: float, v1: float) -> Window:
    return round(u0, 3), round(v0, 3), round(u1, 3), round(v1, 3)
