"""Tells which members are braces, alone or in pairs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import hypot

from bim_gusset.connect.ends import End
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Ply
from bim_gusset.geometry.figure import Span
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.brace.capacity import SHAPES
from bim_gusset.kinds.braces.brace.recognise.edges import plies_across, shadow
from bim_gusset.kinds.braces.brace.recognise.seats import Seat, seat_of
from bim_gusset.kinds.braces.brace.recognise.tracing import Traced, is_rod, trace

_PAIRED = ("L", "U", "T", "flat")
_BEAMS = ("I", "U")
_WIDEST_PAIR = 650.0
"""In mm: the depth of a chord on whose two faces the bars may lie."""
_SHORTEST_ROD = 25
"""In diameters. A shorter round bar is a rung or a spacer."""
_LATTICE = ("leg", "stem")
_SQUARE = 0.17
"""The cosine of the angle (80°) from which a bar stands square to its support."""


@dataclass(frozen=True, eq=False)
class Piece:
    """One bar, or two side by side with the smaller first, and both ends traced."""

    ends: tuple[Traced, Traced]
    seats: tuple[Seat, Seat]

    @property
    def bars(self) -> tuple[Part, ...]:
        return self.ends[0].bars

    @property
    def length(self) -> float:
        return float(self.ends[0].line.x_of(self.ends[1].line.tip))

    def reversed(self) -> "Piece":
        return replace(self, ends=self.ends[::-1], seats=self.seats[::-1])


def find_pieces(graph: Graph, free: Sequence[Part], gusseted: set[Part], mishaps: Mishaps) -> list[Piece]:
    """Among the `free` members. Those that are `gusseted` are known to end on a gusset."""
    left, found, carried = dict.fromkeys(free), [], _carried(graph)
    for bar in free:
        if bar not in left or bar.section.shape not in SHAPES or not _may_be_held(graph, bar):
            continue
        with mishaps.at(bar.label):
            for bars in (*((bar, twin) for twin in _twins(graph, bar) if twin in left), (bar,)):
                piece = _traced(graph, sorted(bars, key=lambda each: round(each.section.A / bar.section.A, 2)))
                if piece and _is_brace(graph, piece, not gusseted.isdisjoint(bars)) and not _is_chord(piece, carried):
                    found.append(piece)
                    for each in bars:
                        del left[each]
                    break
    return found


def _may_be_held(graph: Graph, bar: Part) -> bool:
    """Spares the tracing of beams and columns that only butt onto something."""
    links = [link for side in (0, 1) for link in graph.ends[bar, side].links]
    if bar.section.shape in _BEAMS:
        return any(link.kind == "lap" for link in links)
    return bool(links) or is_rod(bar)


def _traced(graph: Graph, bars: Sequence[Part]) -> Piece | None:
    """None as soon as it is plain that this is no brace."""
    if len(bars) == 1 and _is_plain_beam(graph, bars[0]):
        return None
    ends = []
    for side in (0, 1):
        sides = (side if bar.frame.x @ bars[0].frame.x > 0 else 1 - side for bar in bars)
        ends.append(end := trace(graph, [graph.ends[key] for key in zip(bars, sides, strict=True)]))
        if end.routes and _rules_out(graph, end):
            return None
    if not any(end.routes for end in ends):
        return None
    return Piece((ends[0], ends[1]), (seat_of(graph, ends[0]), seat_of(graph, ends[1])))


def _is_plain_beam(graph: Graph, bar: Part) -> bool:
    """Level, with nothing lapped on a flange, and square to or in line with every member that its ends reach."""
    if bar.section.shape not in _BEAMS or not _is_level(bar):
        return False
    ends = [graph.ends[bar, side] for side in (0, 1)]
    if any(link.kind == "lap" and link.own(bar).role == "flange" for end in ends for link in end.links):
        return False
    return not any(_is_inclined(bar, other) for end in ends for other in (*end.bears_on, *end.meets))


def _is_level(bar: Part) -> bool:
    return abs(float(bar.frame.x[2])) < 0.1


def _is_inclined(bar: Part, other: Part) -> bool:
    return _SQUARE < abs(float(other.frame.x @ bar.frame.x)) < 0.985


def _rules_out(graph: Graph, end: Traced) -> bool:
    """No brace has such an end, whatever its other one."""
    on_fin_plate = end.bars[0].section.shape in _BEAMS and not (_is_clawed(end) or _is_wide(graph, end))
    return on_fin_plate or _runs_into_support(graph, end)


def _twins(graph: Graph, bar: Part) -> Iterator[Part]:
    """Like bars close beside it, or straight across a chord, that lie on the same parts."""
    if bar.section.shape not in _PAIRED:
        return
    laps = [link for side in (0, 1) for link in graph.ends[bar, side].links if link.kind == "lap"]
    if not laps:
        return
    parts = dict.fromkeys(link.other(bar).part for link in laps)
    reached = (other for part in parts for other in (part, *graph.touching(part)))
    met = (other for side in (0, 1) for other in graph.ends[bar, side].meets)
    found: list[tuple[float, int, Part]] = []
    for other in dict.fromkeys((*reached, *met)):
        if other.section.shape == bar.section.shape and graph.roles[other] == "member" and _abreast(bar, other):
            _, y, z = bar.frame.local(other.point_at(other.length / 2)).tolist()
            _, along_y, along_z = bar.frame.axes.dot(laps[0].a.normal).tolist()
            apart, across = hypot(y, z), abs(y * along_y + z * along_z)
            if apart < 2 * bar.depth + 40 or (across > apart - 1 and apart < _WIDEST_PAIR):
                found.append((apart, len(found), other))
    yield from (other for *_, other in sorted(found)[:1])


def _abreast(a: Part, b: Part) -> bool:
    """Parallel and of like length. Angles of two sizes are built too."""
    alike = a.section.shape == "L" or abs(a.section.A / b.section.A - 1) < 0.03
    if a is b or not alike or abs(cosine := float(a.frame.x.dot(b.frame.x))) <= 0.9995:
        return False
    x = float((b.frame.origin - a.frame.origin).dot(a.frame.x))
    start, end = sorted((x, x + cosine * b.length))
    return min(end, a.length) - max(start, 0.0) > 0.85 * max(a.length, b.length)


def _is_brace(graph: Graph, piece: Piece, is_gusseted: bool) -> bool:
    """A beam on fin plates, a purlin and a girt are lapped too, but carry shear."""
    held = [(end, seat) for end, seat in zip(piece.ends, piece.seats, strict=True) if end.routes]
    bar = piece.bars[0]
    inclined = any(_is_inclined(bar, other) for _, seat in held for other in seat.members[:1])
    if len(held) == 1 and not (is_gusseted or inclined or (is_rod(bar) and abs(float(bar.frame.x[2])) < 0.99)):
        return False
    if is_rod(bar) and bar.length < _SHORTEST_ROD * bar.depth:
        return False
    is_level = _is_level(bar)
    if bar.section.shape in _BEAMS or (bar.section.shape == "box" and held[0][0].hops[0].kind == "lap"):
        if all(_is_clawed(end) for end, _ in held):
            return True
        in_plane = all(
            any(abs(end.last.outer.normal @ other.frame.x) < 0.1 for other in seat.members) for end, seat in held
        )
        spread = all(_is_wide(graph, end) for end, _ in held)
        return (in_plane or is_gusseted) and spread and (inclined or not is_level or len(piece.bars) == 2)
    is_alone = len(piece.bars) == 1 and bar.section.shape in ("L", "T")
    # A level angle square to its supports is a girt or a trimmer, unless it has plates or is part of a lattice.
    in_lattice = all(
        graph.roles[end.last.outer.part] == "member" and end.last.outer.role in _LATTICE for end, _ in held
    )
    return inclined or not (is_level and is_alone) or in_lattice or all(end.last.outer.part.is_plate for end, _ in held)


def _runs_into_support(graph: Graph, end: Traced) -> bool:
    """A bare member is drawn up to its node, through the chord. Its plies then lie near the chord's by chance."""
    hop = end.routes[0].levels[0][0]
    if hop.kind != "lap" or graph.roles[hop.outer.part] != "member":
        return False
    level = hop.level(hop.inner)
    if len(end.bars) == 1 and abs(level - hop.level(hop.outer)) < (hop.inner.t + hop.outer.t) / 4:
        return True
    for ply in plies_across(graph, hop.outer):
        y0, y1 = _y_span(ply, hop.view)
        if not (y0 < level - hop.inner.t and level + hop.inner.t < y1):
            continue
        if not (crossed := shadow(ply, hop.view).intersection(hop.own.polygon)).is_empty:
            (x0, z0, _, z1), (x_tip, low, _, high) = crossed.bounds, hop.own.bounds
            if z1 - z0 > 0.95 * (high - low) and x0 > x_tip + 1:
                return True
    return False


def _y_span(ply: Ply, view: Frame) -> Span:
    """Of a flat ply with its thickness."""
    along, normal, across = ply.frame.axes.dot(view.y).tolist()
    ys = [x * along + z * across for ring in ply.outline.outers for x, z in ring.tolist()]
    y, half = float((ply.frame.origin - view.origin).dot(view.y)), abs(normal) * ply.t / 2
    return y + min(ys) - half, y + max(ys) + half


def _is_clawed(end: Traced) -> bool:
    return any(
        hop.outer.role == "leg" and hop.inner.role == "flange" and abs(hop.outer.part.frame.x @ hop.line.inward) > 0.98
        for route in end.routes if len(route.levels) > 1 for hop in route.levels[0]
    )  # fmt: skip


def _is_wide(graph: Graph, end: Traced) -> bool:
    """A fin plate is no deeper than the web that it holds, whereas a gusset takes the whole bar."""
    hop, bar = end.last, end.bars[0]
    low, high = bar.box_in(hop.view)
    within = [z for x in (1.0, -bar.depth / 4) for span in hop.sheet.along_v(x) for z in span]
    is_stem = graph.roles[hop.outer.part] == "member"
    stands_out = bool(within) and max(within) - min(within) > high[2] - low[2] + 5
    sloping = abs(float(hop.outer.part.frame.x @ bar.frame.x)) > _SQUARE or abs(float(bar.frame.x[2])) > 0.9
    return sloping if is_stem else stands_out or (len(end.routes[0].levels) > 1 and len(end.bars) == 2)


def _carried(graph: Graph) -> dict[Part, list[End]]:
    """The ends that bear on each member."""
    found = defaultdict(list)
    for end in graph.ends.values():
        for other in end.bears_on:
            found[other].append(end)
    return found


def _is_chord(piece: Piece, carried: dict[Part, list[End]]) -> bool:
    """It carries several nodes within its span. The bars that meet at one node stop short of it, on both sides."""
    bar, line = piece.bars[0], piece.ends[0].line
    if bar.section.shape in ("L", "tube") and 0.57 < abs(float(bar.frame.x[2])) < 0.97:
        # Too steep for a chord and too flat for a leg: a tower's diagonal, which lighter bars steady.
        return False
    zone = max(3 * bar.depth, 0.1 * piece.length)
    ends = [end for each in piece.bars for end in carried.get(each, ()) if end.member not in piece.bars]
    places = sorted(x for end in ends if zone < (x := float(line.x_of(end.tip))) < piece.length - zone)
    return bool(places) and places[-1] - places[0] > max(6 * bar.depth, 600.0)
