"""What lies at each end of a member, and what the end finally bears on."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.boxes import Boxes, near_pairs
from bim_gusset.connect.gaps import BOLTED_AIR, CONTACT
from bim_gusset.connect.plies import Link, PlyTable
from bim_gusset.connect.roles import PartRole, are_twins
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.segments import Segments, dots

EndKey = tuple[Part, int]
"""A member, and 0 for the start of its axis or 1 for its end."""
EndState = Literal["joined", "welded", "continuous", "free"]

_END_ZONE = 153.0
"""A contact that begins this near the tip, in mm, or within the member's depth, belongs to the end."""
_LID_OVERHANG, _THICKEST_LID = 21.0, 41.0
_IN_LINE = 0.97
_MOST_FITTINGS = 60


@dataclass(frozen=True, eq=False, slots=True)
class End:
    """One end of a member."""

    member: Part
    side: int
    links: tuple[Link, ...]
    """The member's own links near the tip, those of stiffeners and of what it carries too."""
    fittings: tuple[Part, ...]
    """All that is reached from these without passing another member, the nearest first."""
    path: tuple[Part, ...]
    """The fittings that lead to `bears_on` or to the next piece in line; else those that reach beyond the tip."""
    bears_on: tuple[Part, ...]
    """The members that hold it, the nearest first. Empty at a base or a free end."""
    meets: tuple[Part, ...]
    """The other members that are reached: its twin, those that end on the same fittings, and those that it carries."""
    anchors: tuple[Part, ...]
    near: tuple[Part, ...]
    """All steel within about a depth of the tip, whether it touches or not. A joint drawn with gaps shows only here."""
    state: EndState
    """joined: by fittings or a lap. welded: straight onto another member. continuous: butted to the next in line."""

    @property
    def key(self) -> EndKey:
        return self.member, self.side

    @property
    def tip(self) -> Floats:
        return self.member.point_at(self.side * self.member.length)

    @property
    def inward(self) -> Floats:
        """Along the axis, to mid-length."""
        return -self.member.frame.x if self.side else self.member.frame.x


def _sides(members: Sequence[Part], links: Mapping[Part, Sequence[Link]]) -> dict[Part, dict[Link, int | None]]:
    """The end to which each contact belongs. None for one within the span, or along most of it."""
    lines, points = Segments.of(members), [link.points for member in members for link in links[member]]
    owner = np.repeat(np.arange(len(members)), np.array([len(links[member]) for member in members], np.intp))
    counts = np.array([len(each) for each in points], np.intp)
    of, firsts = owner.repeat(counts), counts.cumsum() - counts
    x = dots(np.concatenate([np.zeros((0, 3)), *points]) - lines.starts[of], lines.directions[of])
    length, depth = lines.lengths[owner], np.array([member.depth for member in members])[owner]
    before, after = np.minimum.reduceat(x, firsts), length - np.maximum.reduceat(x, firsts)
    zone = np.minimum(np.maximum(depth + CONTACT, _END_ZONE), 0.4 * length)
    at_end = (np.minimum(before, after) < zone) & (np.maximum(before, after) > 0.25 * length)
    sides = (int(far) if found else None for found, far in zip(at_end.tolist(), (after < before).tolist(), strict=True))
    return {member: dict(zip(links[member], sides, strict=False)) for member in members}


class _Reach(NamedTuple):
    """A set of fittings that hang together, or none, and the members beyond it with the links to them."""

    fittings: tuple[Part, ...]
    members: Mapping[Part, Sequence[Link]]
    bolted: bool = False
    """A bolt, anchor or hole passes one of the fittings."""


def _near_tips(members: Sequence[Part], table: PlyTable) -> dict[EndKey, dict[Part, None]]:
    near: dict[EndKey, dict[Part, None]] = {(member, side): {} for member in members for side in (0, 1)}
    keys = list(near)
    axes = np.array([member.frame.axes for member in members]).reshape(-1, 3, 3).repeat(2, axis=0)
    reach = np.array([0.75 * member.depth + BOLTED_AIR for member, _ in keys])
    tips = Boxes(Segments.of(members).tips, axes, np.column_stack([reach] * 3))
    asked, hit = near_pairs(tips, table.boxes, 0.0)
    for key, ply in zip(asked.tolist(), hit.tolist(), strict=True):
        if (part := table.plies[ply].part) is not keys[key][0]:
            near[keys[key]][part] = None
    return near


def find_ends(
    table: PlyTable, links: Mapping[Part, Sequence[Link]], roles: Mapping[Part, PartRole], bolted: Container[Part]
) -> dict[EndKey, End]:
    """Both ends of every member."""
    members = [part for part, role in roles.items() if role == "member"]
    sides = _sides(members, links)
    found = {}
    for (member, side), near in _near_tips(members, table).items():
        own = tuple([link for link, at in sides[member].items() if at == side])
        reaches = _reaches(member, own, links, roles, bolted)
        fittings = tuple([part for reach in reaches for part in reach.fittings])
        rods = {link.a.part: None for part in fittings for link in links[part] if link.kind == "anchor"}
        anchors = tuple([rod for rod in rods if roles[rod] == "anchor"])
        met = tuple({other: None for reach in reaches for other in reach.members})
        end = End(member, side, own, fittings, (), (), met, anchors, tuple(near), "free")
        found[member, side] = (end, reaches, *_supports_and_equals(end, reaches, sides))
    ends = {}
    for key, (end, reaches, supports, equals) in found.items():
        # Where all end at the node, those hold it that are held by other means themselves, and failing that all.
        firm = [other for other in equals if found[other][2]]
        in_line = [other for other, _ in equals if abs(other.frame.x.dot(end.member.frame.x)) > _IN_LINE]
        ends[key] = _settled(end, reaches, supports or [other for other, _ in firm or equals], in_line)
    return ends


def _supports_and_equals(
    end: End, reaches: Sequence[_Reach], sides: Mapping[Part, Mapping[Link, int | None]]
) -> tuple[list[Part], list[EndKey]]:
    """The members that run past the node; and the ends of those that stop at it as this one does."""
    supports, equals = [], []
    for other in end.meets:
        if are_twins(end.member, other):
            continue
        at = {sides[other][link] for reach in reaches for link in reach.members.get(other, ())}
        if None in at:
            supports.append(other)
            continue
        its_side = int(0 not in at)
        mine, its = _node_beyond(end.member, end.side, other), _node_beyond(other, its_side, end.member)
        if mine and not its:
            supports.append(other)
        elif (mine or not its) and not _carries(end, other, reaches):
            equals.append((other, its_side))
    return supports, equals


def _carries(end: End, other: Part, reaches: Sequence[_Reach]) -> bool:
    """A chord carries the gusset that stands on its side, and a base the brace that arrives above its plate."""
    between = {part for reach in reaches if other in reach.members for part in reach.fittings}
    own = [link for link in end.links if link.other(end.member).part in between]
    if own and other not in reaches[0].members and all(_stands_on_side(link, end.member) for link in own):
        return abs(float(other.frame.x @ end.inward)) < _IN_LINE
    return _has_plate_across(end, end.fittings) and _beyond(end, _box(end.member, [other])) < 0


def _stands_on_side(link: Link, member: Part) -> bool:
    if link.manner != "tee" or link.b.part is not member or not link.a.flat:
        return False
    _, ys, zs = member.frame.local(link.a.world(link.a.outline.outers[0])).T.tolist()
    return bool(min(ys) > 0 or max(ys) < 0 or min(zs) > 0 or max(zs) < 0)


def _node_beyond(member: Part, side: int, other: Part) -> bool:
    """Whether the member stops short of the other's axis, or the other carries on from its tip."""
    (a, b, c), (other_a, other_b, other_c) = member.frame.x.tolist(), other.frame.x.tolist()
    x, y, z = (other.frame.origin - member.frame.origin).tolist()
    cosine, tip, half = a * other_a + b * other_b + c * other_c, side * member.length, other.length / 2
    # From the tip to the other's middle, along each of the two.
    along = x * a + y * b + z * c + half * cosine - tip
    along_other = x * other_a + y * other_b + z * other_c + half - tip * cosine
    outward = 1 if side else -1
    if abs(cosine) > _IN_LINE:
        return bool(outward * along > 0)
    return bool(outward * (along - cosine * along_other) / (1 - cosine**2) > -CONTACT)


def _reaches(
    member: Part,
    own: Sequence[Link],
    links: Mapping[Part, Sequence[Link]],
    roles: Mapping[Part, PartRole],
    bolted: Container[Part],
) -> list[_Reach]:
    direct: dict[Part, list[Link]] = {}
    reaches, seen = [_Reach((), direct)], {member}
    for first in own:
        part = first.other(member).part
        if roles[part] == "member":
            direct.setdefault(part, []).append(first)
        if roles[part] != "fitting" or part in seen:
            continue
        seen.add(part)
        group = [part]
        beyond: dict[Part, list[Link]] = {}
        for fitting in group:
            for link in links[fitting]:
                other = link.other(fitting).part
                if roles[other] == "member" and other is not member:
                    beyond.setdefault(other, []).append(link)
                elif roles[other] == "fitting" and other not in seen and len(group) < _MOST_FITTINGS:
                    seen.add(other)
                    group.append(other)
        reaches.append(_Reach(tuple(group), beyond, any(map(bolted.__contains__, group))))
    return reaches


def _settled(end: End, reaches: Sequence[_Reach], supports: Sequence[Part], in_line: Sequence[Part]) -> End:
    if supports:
        ahead = {*supports, *in_line}
        path = tuple([part for reach in reaches[1:] if not ahead.isdisjoint(reach.members) for part in reach.fittings])
        state = _state(end, path, reaches, supports, in_line)
    else:
        path = tuple([part for reach in reaches[1:] if _leads_away(end, reach) for part in reach.fittings])
        path = path or (end.fittings if end.anchors else ())
        state = "joined" if path else "free"
    meets = tuple([other for other in end.meets if other not in supports])
    return End(
        end.member, end.side, end.links, end.fittings, path, tuple(supports), meets, end.anchors, end.near, state
    )


def _state(
    end: End, path: Sequence[Part], reaches: Sequence[_Reach], supports: Sequence[Part], in_line: Sequence[Part]
) -> EndState:
    direct = [link for other in supports for link in reaches[0].members.get(other, ())]
    if not direct or end.anchors:
        return "joined"
    onward = [link for reach in reaches[1:] for other in supports for link in reach.members.get(other, ())]
    fastened = any(link.stacks for link in direct) or any(link.kind != "seam" for link in onward)
    # In a bare model members run into each other, and plies that happen to be parallel do not lap.
    clash = any(link.gap < (-0.5 - link.own(end.member).t * (link.own(end.member).role == "leg")) for link in direct)
    lapped = (any(link.kind != "seam" for link in direct) and not clash) or any(_is_lapped(end, part) for part in path)
    if lapped or fastened:
        return "joined"
    return "continuous" if set(supports) <= set(in_line) else "welded"


def _is_lapped(end: End, fitting: Part) -> bool:
    return any(link.kind == "lap" and link.other(end.member).part is fitting for link in end.links)


def _leads_away(end: End, reach: _Reach) -> bool:
    """Fittings that reach beyond the tip and are more than a lid: a base plate, or one side of a joint."""
    member = end.member
    if any(not are_twins(member, other) for other in reach.members) and not _has_plate_across(end, reach.fittings):
        return False
    (_, y0, z0), (_, y1, z1) = box = _box(member, reach.fittings)
    own_y0, own_z0, own_y1, own_z1 = member.form.figure.bounds
    wider, beyond = max(own_y0 - y0, own_z0 - z0, y1 - own_y1, z1 - own_z1), _beyond(end, box)
    return beyond > 1 and (wider > _LID_OVERHANG or beyond > _THICKEST_LID or reach.bolted)


def _has_plate_across(end: End, fittings: Sequence[Part]) -> bool:
    across = (part for part in fittings if part.is_plate and abs(part.frame.y.dot(end.member.frame.x)) > 0.9)
    return any(part.holds(end.tip, CONTACT, 0.0) for part in across)


def _box(member: Part, parts: Sequence[Part]) -> tuple[list[float], list[float]]:
    """The least and greatest coordinates of the parts in the member's frame."""
    columns = np.array([corner for part in parts for corner in part.box_in(member.frame)]).T.tolist()
    return list(map(min, columns)), list(map(max, columns))


def _beyond(end: End, box: tuple[list[float], list[float]]) -> float:
    """How far it reaches past the tip."""
    return box[1][0] - end.member.length if end.side else -box[0][0]
