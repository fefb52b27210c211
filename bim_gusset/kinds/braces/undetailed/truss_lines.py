"""Members as a net of lines: pieces that run on straight are one line, and lines know where they meet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import cos, radians
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.segments import Segments, dots, junctions
from bim_gusset.kinds.braces.ends.turning import Vector, dot

_STRAIGHT = cos(radians(1.5))
_KINKED = cos(radians(28))
_SQUARE = 0.05
"""A direction whose rise is within this of 0 or 1 is level or plumb."""
_WIDEST_GAP = 700.0
"""mm between two pieces of a line, of which a column between two beams takes up most."""


class Meeting(NamedTuple):
    """Where a line meets another."""

    x: float
    """Along this line."""
    gap: float
    """Between the two axes."""
    piece: Part
    """Of the other line."""


@dataclass(eq=False)
class Line:
    """One member, or several in a row."""

    parts: list[Part]
    start: Floats
    direction: Vector
    length: float
    meetings: dict["Line", Meeting] = field(default_factory=dict)
    kinks: list[int] = field(default_factory=list)
    """The ends (0, 1) at which a like member carries on at a slight angle, as in a curved chord."""

    def __post_init__(self) -> None:
        self.area = max(part.section.A for part in self.parts)
        self.depth = max(part.depth for part in self.parts)
        self.end_zone = min(max(2 * self.depth, 0.08 * self.length), 0.3 * self.length)

    def point(self, x: float) -> Floats:
        return self.start + x * np.array(self.direction, dtype=np.float64)

    def end_at(self, x: float) -> int | None:
        """0 or 1 for a place at or beyond an end; None for one that the line passes through."""
        return 0 if x < self.end_zone else 1 if x > self.length - self.end_zone else None

    def passes(self, other: "Line") -> bool:
        """Whether it runs on to both sides of where it meets `other`."""
        end = self.end_at(self.meetings[other].x)
        return end is None or end in self.kinks

    def at_end(self, end: int) -> list["Line"]:
        """The lines that it meets there, once the net is complete."""
        return self._at_ends[end]

    @cached_property
    def _at_ends(self) -> list[list["Line"]]:
        return [[other for other, at in self.meetings.items() if self.end_at(at.x) == end] for end in (0, 1)]


def lines_of(parts: Sequence[Part]) -> list[Line]:
    """The net of these members."""
    segments, depths = Segments.of(parts), np.array([part.depth for part in parts])
    met = junctions(segments, depths)
    at_tip: dict[int, list[tuple[int, float]]] = defaultdict(list)
    for tip, other, x in zip((2 * met.line + met.side).tolist(), met.other.tolist(), met.x_other.tolist(), strict=True):
        at_tip[tip].append((other, x))
    sequels = _sequels(segments, depths)
    ranks = _Ranks(parts, segments, at_tip, {tip for pair in sequels for tip in pair})
    line_of = _joined(parts, segments, [pair for pair in sequels if not ranks.outranked(pair[0])])

    starts, directions = (np.array([getattr(line, name) for line in line_of]) for name in ("start", "direction"))
    x = dots(segments.point(met.line, met.x) - starts[met.line], directions[met.line])
    x_other = dots(segments.point(met.other, met.x_other) - starts[met.other], directions[met.other])
    cosines = dots(segments.directions[met.line], segments.directions[met.other])
    columns = (met.line, met.side, met.other, x, x_other, met.gap, cosines)
    for a, side, b, x_a, x_b, gap, cosine in zip(*(column.tolist() for column in columns), strict=True):
        first, second = line_of[a], line_of[b]
        if first is second:
            continue
        for line, other, meeting in (
            (first, second, Meeting(x_a, gap, parts[b])),
            (second, first, Meeting(x_b, gap, parts[a])),
        ):
            # Of two pieces of a chord, the smaller one decides.
            if other not in line.meetings or meeting.piece.section.A < line.meetings[other].piece.section.A:
                line.meetings[other] = meeting
        if abs(cosine) > _KINKED and 0.6 < first.area / second.area < 1.7 and not ranks.outranked(2 * a + side):
            ends = first.end_at(x_a), second.end_at(x_b)
            if (
                ends[0] is not None
                and ends[1] is not None
                and (ends[0] != ends[1]) == (dot(first.direction, second.direction) > 0)
            ):
                first.kinks.append(ends[0])
    return list(dict.fromkeys(line_of))


def _sequels(segments: Segments, depths: Floats) -> list[tuple[int, int]]:
    """Pairs of tips (twice the member's number, plus 1 for its end) that face each other in one straight line."""
    tips = segments.tips
    outward = np.repeat(segments.directions, 2, axis=0) * np.tile([-1.0, 1.0], len(depths))[:, None]
    tip, other = segments.near(tips, _WIDEST_GAP)
    cosine = dots(outward[tip], segments.directions[other])
    facing = (np.abs(cosine) > _STRAIGHT) & (other > tip // 2)
    tip, other_tip = tip[facing], 2 * other[facing] + (cosine[facing] < 0)
    between = tips[other_tip] - tips[tip]
    gap, size = dots(between, outward[tip]), np.maximum(depths[tip // 2], depths[other_tip // 2])
    aside = np.linalg.norm(between - gap[:, None] * outward[tip], axis=1)
    widest = np.minimum(_WIDEST_GAP, 0.2 * np.minimum(segments.lengths[tip // 2], segments.lengths[other_tip // 2]))
    kept = (gap > -size) & (gap < widest) & (aside < size / 2)
    return list(zip(tip[kept].tolist(), other_tip[kept].tolist(), strict=True))


@dataclass
class _Ranks:
    """Braces that happen to lie in line on two sides of a beam or column are still two braces."""

    parts: Sequence[Part]
    segments: Segments
    at_tip: dict[int, list[tuple[int, float]]]
    continued: set[int]

    def outranked(self, tip: int) -> bool:
        """Whether a more important member passes through the node at this tip."""
        number = tip // 2
        return any(self._outranks(other, number) and self._passes(other, x) for other, x in self.at_tip.get(tip, ()))

    def _outranks(self, other: int, number: int) -> bool:
        rises = [abs(float(self.segments.directions[each, 2])) for each in (other, number)]
        other_is_square, is_square = (rise < _SQUARE or rise > 1 - _SQUARE**2 for rise in rises)
        ratio = self.parts[other].section.A / self.parts[number].section.A
        if not is_square:
            # A purlin across a rafter is level too, but does not interrupt it.
            a, b = self.segments.directions[[other, number]]
            return ratio > 1.3 if abs(a @ b) < 0.1 else other_is_square or ratio > 1.3
        return (
            max(rises) < _SQUARE
            and ratio > 1.3
            and abs(self.segments.directions[other] @ self.segments.directions[number]) > 0.1
        )

    def _passes(self, other: int, x: float) -> bool:
        part = self.parts[other]
        return part.depth < x < part.length - part.depth or 2 * other + (x > part.length / 2) in self.continued


def _joined(parts: Sequence[Part], segments: Segments, sequels: list[tuple[int, int]]) -> list[Line]:
    """The line of each part."""
    line_of: dict[int, Line] = {}
    for group in _groups(len(parts), sequels):
        first = parts[group[0]]
        if len(group) == 1:
            line = Line([first], first.frame.origin, first.frame.x.tolist(), first.length)
        else:
            tips = segments.tips.reshape(-1, 2, 3)[group]
            along = tips @ first.frame.x
            start, end = tips.reshape(-1, 3)[[along.argmin(), along.argmax()]]
            length = float(np.linalg.norm(end - start))
            in_order = [parts[group[n]] for n in along.sum(axis=1).argsort()]
            line = Line(in_order, start, ((end - start) / length).tolist(), length)
        line_of |= dict.fromkeys(group, line)
    return [line_of[number] for number in range(len(parts))]


def _groups(count: int, sequels: list[tuple[int, int]]) -> Iterator[list[int]]:
    neighbours, seen = defaultdict(list), set()
    for a, b in sequels:
        neighbours[a // 2].append(b // 2)
        neighbours[b // 2].append(a // 2)
    for number in range(count):
        if number not in seen:
            group = [number]
            seen.add(number)
            for member in group:
                group += [other for other in dict.fromkeys(neighbours[member]) if other not in seen]
                seen.update(neighbours[member])
            yield group
