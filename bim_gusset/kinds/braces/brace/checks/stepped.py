"""The bar with the plates of both ends as one stepped bar, buckling out of the plates' plane."""

from collections.abc import Sequence

from bim_gusset.eurocode.resistance import Failure, Resistance
from bim_gusset.kinds.braces.brace.checks.member import Member
from bim_gusset.kinds.braces.brace.checks.pairs import Stability
from bim_gusset.kinds.braces.brace.checks.stations import area_of, chains_of
from bim_gusset.kinds.braces.brace.detail import BraceEnd, Link, Plate
from bim_gusset.kinds.braces.brace.shape import Block, centroid_of, moments_of
from bim_gusset.kinds.braces.spliced_strut.mode_imperfection import (
    CLAUSE,
    Bar,
    Imperfect,
    Piece,
    Stretch,
    first_yield,
    stretch_of,
)
from bim_gusset.kinds.braces.spliced_strut.working import bar_working
from bim_gusset.mechanics.stepped_bar import CLAMPED, PINNED
from bim_gusset.results.working import Working

PLATES = Failure(
    "plate_buckling", "Buckling of the plates with the bar", f"{CLAUSE}, on a stepped bar", "own", "compression", True
)
_HINGE = "hinge"
_MECHANISM = "It has more hinges than its supports can hold, so it is a mechanism."


def has_hinge(end: BraceEnd) -> bool:
    """Between the bar and the support. A single row of bolts on a chord's stem is the support itself."""
    links = end.chains[0].links if len(end.chains) == 1 else ()
    return any(link.is_hinge for link in (links[:-1] if end.support == "stem" else links))


def offsets_of(member: Member, end: BraceEnd, of_angle: bool = False) -> list[float]:
    """y of each plate, from the bar to the gusset. An angle's buckling rule covers its own offset, but no pack's."""
    chain, y, found = end.chains[0], 0.0, []
    face = member.shape.lap_face(chain.holds, end.turned)
    pair = member.detail.pair
    for index, (link, _, plate, *_) in enumerate(chains_of(member, end)[0]):
        # Two bars that are neither bolted through nor packed do not balance one another.
        is_alone = pair and not pair.packs and not index and link.planes == 1 and member.section.shape != "L"
        side = link.side or (-1 if is_alone else 0)
        if link.kind != "lap":
            y += link.offset
        elif index or of_angle or member.section.shape != "L":
            y += side * (face + link.gap + link.packing + plate.t / 2)
        else:
            y += side * link.packing
        found.append(y)
        face = plate.t / 2
    return found


def plate_buckling(member: Member, stability: Stability) -> tuple[Resistance, Imperfect | None] | None:
    """None where the bar is all there is between its supports."""
    detail, steel = member.detail, member.steel
    area, curve = detail.count * member.area, member.curve(member.out_axis)
    faces = stability.faces
    if any(end.chains and end.chains[0].links[0].side > 0 for end in detail.ends):
        faces = (-faces[1], -faces[0])
    own = Piece("bar", area, stability.I_out, faces, steel.E, steel.fy, member.factors.gamma_M1, curve)
    zones = [_zone(member, end, name, own) for name, end in detail.places]
    if not any(each.pieces or each.offset for zone in zones for each in zone):
        return None
    springs = [_spring(member, end) for end in detail.ends]
    half = detail.crossing.at * detail.L / detail.L_sys if detail.crossing else detail.L
    if member.is_held_at_crossing:
        spans = [(_joined(zones[0], own, [], half), (springs[0], PINNED))]
        spans.append((_joined([], own, zones[1], detail.L - half), (PINNED, springs[1])))
    elif len(zones) == 4:
        halves = _joined(zones[0], own, zones[2], half) + _joined(zones[3], own, zones[1], detail.L - half)
        spans = [(halves, (springs[0], springs[1]))]
    else:
        spans = [(_joined(zones[0], own, zones[1], detail.L), (springs[0], springs[1]))]
    if any(sum(each.name == _HINGE for each in span) > sum(map(bool, held)) for span, held in spans):
        return Resistance(PLATES, 0.0, Working(), _MECHANISM), None
    found = min((first_yield(Bar(_with_hinges(span), held)) for span, held in spans), key=lambda each: each.N_Rd)
    words = ("hinged" if each == PINNED else "fixed" if each == CLAMPED else "on a spring" for each in springs)
    return Resistance(PLATES, found.N_Rd, bar_working(found), "Supports: A {}, B {}.".format(*words)), found


def _spring(member: Member, end: BraceEnd) -> float:
    """Behind a hinge the plate stands only as a cantilever."""
    fixity = member.rules.fixity if end.gusset and end.support != "stem" else "hinged"
    if fixity is None:
        fixity = "fixed" if has_hinge(end) else "hinged"
    return PINNED if fixity == "hinged" else CLAMPED if fixity == "fixed" else float(fixity) * 1e6


def _joined(first: Sequence[Stretch], own: Piece, last: Sequence[Stretch], length: float) -> list[Stretch]:
    rest = max(length - sum(each.length for each in (*first, *last)), 1.0)
    return [*first, stretch_of(own, rest, 0.0), *reversed(last)]


def _with_hinges(stretches: Sequence[Stretch]) -> tuple[Stretch, ...]:
    """A hinge is a spring so short and soft that neither its length nor its stiffness shows in a result."""
    total = sum(each.length for each in stretches)
    EI = 1e-11 * min(each.EI for each in stretches if each.pieces)
    return tuple(each._replace(length=1e-8 * total, EI=EI) if each.name == _HINGE else each for each in stretches)


def _zone(member: Member, end: BraceEnd, name: str, own: Piece) -> list[Stretch]:
    """From the support inward, as far as a plate takes part."""
    if end.gusset is None:
        return []
    chains = chains_of(member, end)
    stations, ys = chains[0], [0.0, *offsets_of(member, end)]
    pieces = [own, *(_piece(member, [each.outer], name) for each in stations)]
    if len(end.chains) > 1:
        # Claws and web plates bridge one gap together.
        plates = [chain[0].outer for chain in chains if len(chain) > 1]
        is_direct = len(plates) < len(end.chains)
        pieces[1:-1] = [own if is_direct else _piece(member, plates, name)] * (len(pieces) - 2)
    zone, carried = [], 0.0
    for index in reversed(range(len(stations))):
        link, plate, inner, outer = stations[index].link, stations[index].outer, pieces[index], pieces[index + 1]
        start, stop = _acting_together(link, len(end.chains) > 1)
        if end.support == "stem" and link.plate is None:
            zone.append(Stretch(f"{plate.name} at {name}", 0.0, inner.E * inner.inertia, ys[index + 1]))
            carried = link.length - start if link.kind == "lap" else 0.0
            continue
        zone.append(stretch_of(outer, carried + plate.free + start, ys[index + 1]))
        carried, middle = link.length - stop if link.kind == "lap" else 0.0, (ys[index] + ys[index + 1]) / 2
        if link.is_hinge and len(end.chains) == 1:
            zone.append(Stretch(_HINGE, 0.0, 0.0, middle))
        elif link.kind == "lap":
            EI = outer.E * outer.inertia + inner.E * inner.inertia
            zone.append(Stretch(f"lap at {name}", stop - start, EI, middle, (outer, inner)))
        elif link.kind == "cap":
            # The cap as a strip that spans between the side walls, turned at its middle: k = E h t³ / b.
            h, b = (member.section.h, member.section.b)[:: -1 if end.turned else 1]
            EI = min(own.E * h * link.length**4 / b, own.E * own.inertia)
            zone.append(Stretch(f"cap plate at {name}", link.length, EI, ys[index + 1]))
    return zone


def _acting_together(link: Link, is_braced: bool) -> tuple[float, float]:
    """The part of a link in which both plies bend together. A one-sided lap can gape beyond its outer bolts."""
    if link.kind != "lap":
        return 0.0, 0.0
    xs = [min(max(x, 0.0), link.length) for x, _ in link.bolts.positions] if link.bolts else [link.length / 2]
    if link.is_hinge and not is_braced:
        return (min(xs) + max(xs)) / 2, (min(xs) + max(xs)) / 2
    return (min(xs), max(xs)) if link.bolts and link.planes == 1 else (0.0, link.length)


def _piece(member: Member, plates: Sequence[Plate], name: str) -> Piece:
    """Plates side by side, of which each bends alone."""
    area, inertia, reach = sum(each.count * area_of(each) for each in plates), 0.0, 0.0
    for plate in plates:
        blocks = [Block(0, plate.t, 0, plate.width), Block(plate.t, max(plate.outstand, plate.t), 0, plate.t)]
        inertia += plate.count * moments_of(blocks)[1]
        reach = max(reach, blocks[1].y1 - centroid_of(blocks)[0])
    steel = min((each.steel for each in plates), key=lambda each: each.fy)
    label = f"{plates[0].name} at {name}"
    return Piece(label, area, inertia, (-reach, reach), steel.E, steel.fy, member.factors.gamma_M1, "c")
