"""Braces that belong together: halves at a centre plate or turnbuckle, and diagonals that cross."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.connect.boxes import Boxes, near_pairs
from bim_gusset.connect.graph import Graph
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.brace.recognise.bars import Piece
from bim_gusset.kinds.braces.brace.recognise.seats import Seat
from bim_gusset.kinds.braces.brace.recognise.tracing import Traced, is_rod

_WIDEST_TURNBUCKLE = 600.0
_CLEAR = 100.0
"""In mm: by how much more than their depths two braces may pass each other, and still cross."""
_INNER = (0.15, 0.85)
"""The shares of its length between which a brace is crossed, and not met at its end."""


@dataclass(eq=False)
class FoundBrace:
    """One piece, or two in line that both run from A to B."""

    pieces: tuple[Piece, ...]
    hardware: tuple[Part, ...] = ()
    """A turnbuckle, where the model shows one."""
    joined_at: Floats | None = None
    """The world point at which another brace is fastened across it."""
    crossed_by: list["FoundBrace"] = field(default_factory=list)

    @property
    def ends(self) -> tuple[Traced, Traced]:
        return self.pieces[0].ends[0], self.pieces[-1].ends[1]

    @property
    def seats(self) -> tuple[Seat, Seat]:
        return self.pieces[0].seats[0], self.pieces[-1].seats[1]

    @property
    def inner_ends(self) -> tuple[Traced, ...]:
        """Those on a centre plate."""
        halves = (self.pieces[0].ends[1], self.pieces[-1].ends[0])
        return halves if len(self.pieces) == 2 and all(end.routes for end in halves) else ()

    @property
    def bars(self) -> tuple[Part, ...]:
        return tuple(bar for piece in self.pieces for bar in piece.bars)

    @property
    def length(self) -> float:
        """Tip to tip."""
        return float(self.ends[0].line.x_of(self.ends[1].line.tip))


def as_braces(graph: Graph, pieces: Sequence[Piece], diagonals: set[Part]) -> list[FoundBrace]:
    """Halves joined, and crossings noted. `diagonals` are the bars of all braces, of whatever kind."""
    owners = {bar: piece for piece in pieces for bar in piece.bars}
    braces, used = [], set[Piece]()
    meeting: dict[Part | None, list[Piece]] = defaultdict(list)
    for piece in pieces:
        for each in (piece, piece.reversed()):
            end, seat = each.ends[1], each.seats[1]
            if end.routes and graph.roles[end.last.outer.part] == "fitting" and diagonals >= set(seat.members):
                meeting[end.last.outer.part].append(each)
            elif not end.routes and is_rod(piece.bars[0]):
                meeting[None].append(each)
    for plate, halves in meeting.items():
        for first, second in combinations(halves, 2) if plate else _with_near_tips(halves):
            own = {owners[first.bars[0]], owners[second.bars[0]]}
            if len(own) == 2 and used.isdisjoint(own) and _continues(first, second, plate):
                used |= own
                braces.append(_joined(graph, first, second.reversed(), plate))
    braces += [FoundBrace((piece,), _sleeves(graph, piece)) for piece in pieces if piece not in used]
    # Two halves that are held only by each other are a spliced chord or beam.
    braces = [brace for brace in braces if any(end.routes for end in brace.ends) or len(brace.pieces) == 1]
    _cross(graph, braces)
    return braces


def _with_near_tips(rods: Sequence[Piece]) -> list[tuple[Piece, Piece]]:
    """The pairs, in order, whose second ends one turnbuckle could reach."""
    tips = np.array([each.ends[1].line.tip for each in rods])
    first, second = _meeting_boxes(tips, np.full_like(tips, 0.51 * _WIDEST_TURNBUCKLE))
    return [(rods[i], rods[j]) for i, j in sorted(zip(first.tolist(), second.tolist(), strict=True))]


def _meeting_boxes(centres: Floats, halves: Floats) -> tuple[Ints, Ints]:
    boxes = Boxes(centres, np.tile(np.eye(3), (len(centres), 1, 1)), halves)
    return near_pairs(boxes, boxes, 1.0)


def _continues(first: Piece, second: Piece, plate: Part | None) -> bool:
    """Their second ends face each other, on one line."""
    a, b = first.ends[1].line, second.ends[1].line
    ahead, bar = -float(a.x_of(b.tip)), first.bars[0]
    aside = float(np.linalg.norm(b.tip - a.tip + ahead * a.inward))
    alike = len(first.bars) == len(second.bars) and abs(second.bars[0].section.A / bar.section.A - 1) < 0.03
    in_line = a.inward @ b.inward < -0.999 and aside < (bar.depth if plate else 5.0) and ahead > -1
    return bool(alike and in_line and (plate or ahead < _WIDEST_TURNBUCKLE))


def _joined(graph: Graph, first: Piece, second: Piece, plate: Part | None) -> FoundBrace:
    inner = (first.ends[1], second.ends[0])
    middle = (inner[0].line.tip + inner[1].line.tip) / 2
    if plate:
        return FoundBrace((first, second), joined_at=middle)
    near = (part for traced in inner for end in traced.ends for part in (*end.fittings, *end.near))
    between = [part for part in near if part.holds(middle, 5.0, 5.0) and part not in (*first.bars, *second.bars)]
    return FoundBrace((first, second), tuple(dict.fromkeys(part for part in between if part.length < 1000)))


def _sleeves(graph: Graph, piece: Piece) -> tuple[Part, ...]:
    """Short parts round a rod, away from its ends: a turnbuckle that is drawn over an uncut rod."""
    rod = piece.bars[0]
    parts = graph.touching(rod) if is_rod(rod) else []
    return tuple(
        part
        for part in parts
        for x, y, z in [rod.frame.local(part.point_at(part.length / 2))]
        if 4 * rod.depth < part.length < _WIDEST_TURNBUCKLE and abs(part.frame.x @ rod.frame.x) > 0.99
        if np.hypot(y, z) < rod.depth / 2 and part.length + 50 < x < rod.length - part.length - 50
    )


def _cross(graph: Graph, braces: Sequence[FoundBrace]) -> None:
    if len(braces) < 2:
        return
    starts = np.array([each.ends[0].line.tip for each in braces])
    ways = np.array([each.ends[0].line.inward for each in braces])
    lengths, depths = np.array([each.length for each in braces]), np.array([each.bars[0].depth for each in braces])
    middles = starts + ways * lengths[:, None] / 2
    reach = np.abs(ways) * ((0.5 - _INNER[0]) * lengths)[:, None] + (depths + _CLEAR / 2)[:, None]
    first, second = _meeting_boxes(middles, reach)
    mine, near = np.concatenate([first, second]), np.concatenate([second, first])
    cosine, between = (ways[near] * ways[mine]).sum(axis=1), starts[near] - starts[mine]
    sine2 = np.maximum(1 - cosine**2, 1e-9)
    own = ((between * ways[mine]).sum(axis=1) - cosine * (between * ways[near]).sum(axis=1)) / sine2
    theirs = own * cosine - (between * ways[near]).sum(axis=1)
    apart = np.linalg.norm(between + theirs[:, None] * ways[near] - own[:, None] * ways[mine], axis=1)
    shares = np.array([own / lengths[mine], theirs / lengths[near]])
    inside = ((shares > _INNER[0]) & (shares < _INNER[1])).all(axis=0)
    inside &= np.linalg.norm(middles[near] - middles[mine], axis=1) < (lengths[near] + lengths[mine]) / 2.8
    crossed = inside & (sine2 > 0.05) & (apart < depths[near] + depths[mine] + _CLEAR)
    for number, across, x in sorted(zip(*(each[crossed].tolist() for each in (mine, near, own)), strict=True)):
        brace, other = braces[number], braces[across]
        brace.crossed_by.append(other)
        if brace.joined_at is None and _are_fastened(graph, brace, other):
            brace.joined_at = starts[number] + x * ways[number]


def _are_fastened(graph: Graph, brace: FoundBrace, other: FoundBrace) -> bool:
    """By a bolt, a weld or a plate that both lie on. Bars that merely touch are not."""
    theirs = set(other.bars)
    ends = {part for each in (brace, other) for end in each.ends for part in end.plates}
    for bar in brace.bars:
        if any(ply.part in theirs for stack in graph.stacks[bar] for ply in stack.plies):
            return True
        for link in graph.links[bar]:
            part = link.other(bar).part
            if part in theirs and link.welds:
                return True
            if graph.roles[part] == "fitting" and part not in ends and not theirs.isdisjoint(graph.touching(part)):
                return True
    return False
