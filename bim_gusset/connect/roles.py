"""Tells members from the fittings that join them."""

from collections.abc import Mapping, Sequence
from typing import Literal

from bim_gusset.connect.plies import Link
from bim_gusset.geometry.figure import merged
from bim_gusset.geometry.parts import Part

PartRole = Literal["member", "fitting", "anchor", "hardware", "weld", "block"]
"""Hardware is a nut or washer that was modelled as a part; a block is too stout to be either member or plate."""

_WIDEST_WELD = 35.0
_LONGEST_FITTING = 1500.0
_LONGEST_ANCHOR = 2500.0
_SLENDEREST_TWIN_PLATE = 16.0
_THICKEST_PLATE = 130.0
_DEEPEST_STEEL = 4000.0


def is_weld(part: Part) -> bool:
    """A slim bar of no regular section, which is how a weld is drawn where it is not declared as one."""
    return part.section.shape == "other" and part.depth < _WIDEST_WELD


def are_twins(a: Part, b: Part) -> bool:
    """Two like bars side by side."""
    if a is b or abs(a.frame.x.dot(b.frame.x)) < 0.999 or abs(a.section.A / b.section.A - 1) > 0.3:
        return False
    first = float((b.frame.origin - a.frame.origin).dot(a.frame.x))
    start, end = sorted((first, first + b.length * float(b.frame.x.dot(a.frame.x))))
    return min(end, a.length) - max(start, 0.0) > 0.8 * max(a.length, b.length)


def role_of(part: Part, links: Mapping[Part, Sequence[Link]]) -> PartRole:
    if is_weld(part):
        return "weld"
    if part.section.shape == "round":
        return _rod_role(part, links)
    if _is_block(part):
        return "block"
    if _is_nut_or_washer(part, links[part]):
        return "hardware"
    return "member" if part.is_member and _is_member(part, links) else "fitting"


def _is_member(part: Part, links: Mapping[Part, Sequence[Link]]) -> bool:
    own, section = links[part], part.section
    if part.is_plate:
        return _free(part, own) >= max(2 * part.depth, 0.3 * part.length) and not _is_twin_plate(part, links)
    if part.length > _LONGEST_FITTING:
        return True
    if section.shape in ("I", "box", "tube") or (section.shape == "other" and section.tw):
        # A stub is a member. A sleeve or a haunch lies along a longer one, and a shear key is shorter than it is deep.
        along = [link for link in own if (other := link.other(part).part).length > part.length and not other.is_plate]
        return part.length > 0.9 * part.depth and _free(part, along) > 0.3 * part.length and not _is_spacer(part, links)
    slender = part.length > 6 * part.depth
    holding = [link for link in own if not (slender and are_twins(part, link.other(part).part))]
    return _free(part, holding) >= 2 * part.depth or _is_short_post(part, own) or _is_stub(part, own)


def _is_stub(part: Part, links: Sequence[Link]) -> bool:
    """An open section as short as a cleat, but mostly free: a trimmer channel, or a piece that ends on a plate."""
    if part.section.shape == "U" and part.section.h > 2.5 * part.section.b and part.length > part.depth:
        laps = [link for link in links if link.kind == "lap" and not are_twins(part, link.other(part).part)]
        return _free(part, laps or links) > 0.5 * part.length
    return part.length > 2 * part.depth and bool(_end_plates(part, links)) and _free(part, links) > 0.6 * part.length


def _end_plates(part: Part, links: Sequence[Link]) -> list[Part]:
    across = (link for link in links if link.kind == "seam" and link.a.part is part and link.b.part.is_plate)
    return list(dict.fromkeys(link.b.part for link in across if abs(link.b.normal @ part.frame.x) > 0.9))


def _is_spacer(part: Part, links: Mapping[Part, Sequence[Link]]) -> bool:
    """A stub between two plates that are both fixed to one longer member, such as twin gussets."""
    plates = _end_plates(part, links[part])
    if len(plates) != 2 or part.length > 3 * part.depth:
        return False
    first, second = ({link.other(plate).part for link in links[plate]} for plate in plates)
    return any(not other.is_plate and other.length > 2 * part.length for other in first & second)


def _is_twin_plate(plate: Part, links: Mapping[Part, Sequence[Link]]) -> bool:
    """One of two long plates that carry on the line of a longer strut."""
    if plate.length > _SLENDEREST_TWIN_PLATE * plate.depth:
        return False
    near = {plate}
    for _ in range(3):
        near |= {link.other(part).part for part in near if part.is_plate for link in links[part]}
    in_line = [part for part in near if abs(part.frame.x @ plate.frame.x) > 0.999]
    has_twin = any(part.is_plate and are_twins(plate, part) for part in in_line)
    return has_twin and any(not part.is_plate and part.length > plate.length for part in in_line)


def _is_block(part: Part) -> bool:
    """A wall, slab or footing whose material the model does not name."""
    section = part.section
    if section.shape == "flat":
        return section.b > _THICKEST_PLATE or section.h > _DEEPEST_STEEL
    return part.depth > _DEEPEST_STEEL or (section.shape == "other" and section.A > _THICKEST_PLATE * 2 * part.depth)


def _is_short_post(part: Part, links: Sequence[Link]) -> bool:
    """Lapped at each end and free between. A claw or a lug is too, but lies along its member."""
    laps = [link for link in links if link.kind == "lap" and not are_twins(part, link.other(part).part)]
    others = [link.other(part).part for link in laps]
    if any(not other.is_plate and abs(other.frame.x @ part.frame.x) > 0.97 for other in others):
        return False
    spans = merged([link.span_on(part) for link in laps])
    return len(spans) == 2 and spans[1][0] - spans[0][1] > part.depth / 2 and len(set(others)) > 1


def _free(part: Part, links: Sequence[Link]) -> float:
    """The length of the part that none of these contacts covers."""
    spans = merged([link.span_on(part) for link in links])
    return part.length - sum(min(end, part.length) - max(start, 0.0) for start, end in spans)


def _rod_role(rod: Part, links: Mapping[Part, Sequence[Link]]) -> PartRole:
    """An anchor passes a plate and is held by the structure nowhere else. A plate at its foot lies in the concrete."""
    if rod.length < 3 * rod.depth:
        return "hardware" if rod.depth < 80 else "fitting"
    holding = [link for link in links[rod] if _holds_rod(link.other(rod).part, link, links)]
    held = [x for link in holding for x in link.span_on(rod)]
    is_tie = len({link.other(rod).part for link in holding}) > 1 and max(held) - min(held) > max(
        0.5 * rod.length, 300.0
    )
    if rod.length < _LONGEST_ANCHOR and not is_tie and any(link.kind == "anchor" for link in links[rod]):
        return "anchor"
    return "member" if rod.length > 500 or is_tie else "fitting"


def _holds_rod(part: Part, link: Link, links: Mapping[Part, Sequence[Link]]) -> bool:
    """A section, a plate that is fixed to one, or a plate that is welded along the rod."""
    if part.section.shape == "round":
        return False
    if link.kind == "seam" and link.manner == "tee" and link.a.part is part and part.is_plate:
        return True
    others = (part, *(each.other(part).part for each in links[part]))
    return any(
        not other.is_plate and other.section.shape not in ("round", "flat") and other.depth > 60 for other in others
    )


def _is_nut_or_washer(part: Part, links: Sequence[Link]) -> bool:
    rods = [link.a.part for link in links if link.kind == "anchor"]
    return len(rods) == 1 and max(part.length, part.depth) < 4.1 * rods[0].depth
