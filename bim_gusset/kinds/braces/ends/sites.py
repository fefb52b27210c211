"""Puts each member end that lies on a gusset into its surroundings, and sets aside the plates that are no gussets."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from math import sqrt

import numpy as np

from bim_gusset.connect.gaps import CONTACT
from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.formats import Progress
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.ends.attachments import ALIGNED, Attachment, SeenPlate, attachment_at, level_of
from bim_gusset.kinds.braces.ends.supports import SPLICE_GAP, Support, find_support, is_cleat

_SQUARE = 70.0
"""Degrees from which a beam meets its support squarely."""
POST_ANGLE = 80.0
"""Degrees from which a web member is a post."""
_ONE_NODE = 1000.0
"""Axes that meet a member within this length of it, in mm, form one node."""


@dataclass(frozen=True, eq=False, slots=True)
class Site:
    """A member's end on a gusset."""

    end: Attachment
    beyond: tuple[SeenPlate, ...]
    """Further plates between the member's own and the support: laps, covers and gussets."""
    support: Support | None
    cleats: tuple[Part, ...] = ()
    fellows: tuple["Site", ...] = ()
    """The other members on the same gusset."""
    overhangs: bool = False
    """The axis passes the support's end, and leaves the gusset where no other part holds it."""
    on_brace: bool = False
    """The support is itself a brace, as at the crossing of an X, and need not hold the node sideways."""

    @property
    def all_plates(self) -> tuple[SeenPlate, ...]:
        return self.end.plates + self.beyond

    @property
    def related(self) -> list[Part]:
        """Every part of the joint but the member."""
        held_by = [self.end.cap, *self.cleats, self.support and self.support.member]
        return [plate.part for plate in self.all_plates] + [part for part in held_by if part]


def find_sites(structure: Structure, progress: Progress, mishaps: Mishaps) -> list[Site]:
    """The ends on gussets, without those whose plates are fin plates or splice covers."""
    graph = graph_of(structure)
    ends: list[Attachment] = []
    for done, at in enumerate(graph.ends.values()):
        if done % 200 == 0:
            progress("Finding gussets", done, len(graph.ends))
        with mishaps.at(at.member.label):
            ends += filter(None, [attachment_at(at)])
    ending_on = _by_plate((end, end.plates) for end in ends)
    sites = []
    for end in ends:
        with mishaps.at(end.member.label):
            if not _on_end_plate(end, graph):
                sites.append(_site(end, ending_on, structure))

    # A chord may end inside the gusset that it carries.
    carries = {(site.support.member, plate.part) for site in sites if site.support for plate in site.all_plates}
    sites = [site for site in sites if not any((site.end.member, plate.part) in carries for plate in site.end.plates)]
    # A slender plate in another member's joint is no flat bar of its own.
    in_joints = {plate.part for site in sites if not site.end.member.is_plate for plate in site.all_plates}
    sites = [site for site in sites if site.end.member not in in_joints]
    site_of = {site.end: site for site in sites}
    on_plate = _by_plate((site.end, site.all_plates) for site in sites)
    braces = _braces_that_support(sites)
    gusseted = []
    for site in sites:
        others = dict.fromkeys(end for plate in site.all_plates for end in on_plate[plate.part] if end is not site.end)
        fellows = tuple([site_of[end] for end in others])
        on_brace = site.support is not None and site.support.member in braces
        joined = Site(site.end, site.beyond, site.support, site.cleats, fellows, site.overhangs, on_brace)
        if not (_is_splice(joined) or _is_beam_connection(joined)):
            gusseted.append(joined)
    return gusseted


def _braces_that_support(sites: list[Site]) -> set[Part]:
    """The members that end obliquely on a gusset and carry one node. A chord that ends so carries several."""
    oblique = {site.end.member for site in sites if site.support and site.support.angle < POST_ANGLE}
    stations = defaultdict(list)
    for site in sites:
        if (support := site.support) and support.member in oblique:
            stations[support.member].append(support.x_node)
    return {member for member, found in stations.items() if max(found) - min(found) < _ONE_NODE}


def _by_plate(pairs: Iterable[tuple[Attachment, tuple[SeenPlate, ...]]]) -> dict[Part, list[Attachment]]:
    found = defaultdict(list)
    for end, plates in pairs:
        for plate in plates:
            found[plate.part].append(end)
    return found


def _site(end: Attachment, ending_on: dict[Part, list[Attachment]], structure: Structure) -> Site:
    graph = graph_of(structure)
    beyond = _plates_beyond(end, ending_on, graph)
    plates = (*end.plates, *beyond)
    fellows = {other.member for plate in plates for other in ending_on.get(plate.part, ())}
    cleats = dict.fromkeys(cleat for plate in plates for cleat in _cleats_on(plate, end, graph))
    support = find_support(end, plates, fellows, structure)
    overhangs = support is not None and support.overshoot > SPLICE_GAP and not _stands_on_a_part(end, plates, graph)
    return Site(end, beyond, support, tuple(cleats), overhangs=overhangs)


def _stands_on_a_part(end: Attachment, plates: tuple[SeenPlate, ...], graph: Graph) -> bool:
    """Whether the axis leaves these plates into something else, such as a base plate."""
    last = min(plates, key=_reach)
    foot, own = end.view.world(np.array([_reach(last), last.y, 0.0])), {plate.part for plate in plates}
    return any(part not in own and part.holds(foot, CONTACT, CONTACT) for part in graph.touching(last.part))


def _plates_beyond(end: Attachment, ending_on: dict[Part, list[Attachment]], graph: Graph) -> tuple[SeenPlate, ...]:
    """The plates on the axis that lap or butt against the member's own, and those that follow them."""
    chain, known = list(end.plates), {plate.part for plate in end.plates} | {end.member}
    for plate in chain:
        for part in dict.fromkeys((*graph.touching(plate.part), *graph.ends[end.member, end.side].near)):
            if part in known or not part.is_plate or len(chain) > 11:
                continue
            if abs(part.frame.y.dot(end.view.y)) < ALIGNED:
                continue
            y, links = level_of(part, end.view), graph.between(part, plate.part)
            butts = any(link.manner == "butt" or link.gap < -1 for link in links)
            if not (butts or plate.is_beside(y, part.thickness)):
                continue
            seen = SeenPlate.of(part, end.view, y)
            if not seen.outline.outers or not _on_the_way(seen, end):
                continue
            # The neighbour's tongue, where two meet at a node, is no part of this end.
            theirs = any(other.member is not end.member for other in ending_on.get(part, ()))
            if seen.lies_on(plate) or (butts and not (theirs and _reach(seen) > _reach(plate) - 20)):
                known.add(part)
                chain.append(seen)
    return tuple(chain[len(end.plates) :])


def _reach(plate: SeenPlate) -> float:
    return min((start for start, _ in plate.outline.along_u(0.01)), default=0.0)


def _on_the_way(plate: SeenPlate, end: Attachment) -> bool:
    _, z0, _, z1 = end.figure.bounds
    return any(start < 0 for z in (z0 / 2, 0.01, z1 / 2) for start, _ in plate.outline.along_u(z))


def _cleats_on(plate: SeenPlate, end: Attachment, graph: Graph) -> list[Part]:
    """The short sections that lie on a face of the plate."""
    lapped = (link.other(plate.part).part for link in graph.links[plate.part] if link.kind == "lap")
    return [part for part in lapped if graph.roles[part] == "fitting" and is_cleat(part) and part is not end.member]


def _on_end_plate(end: Attachment, graph: Graph) -> bool:
    """All its plates are end plates or caps of other members, such as a beam's on the top of a column."""
    closing = [plate for plate in end.plates if _closes_a_member(plate, end, graph)]
    if not closing:
        return False
    y0, _, y1, _ = end.figure.bounds
    # In a welded knee the plate that such an end plate is bolted to stands in the place of this member's flange.
    mating = any(
        link.kind == "seam" and link.manner == "tee" and link.a.role == "web" and graph.between(link.b.part, plate.part)
        for plate in closing
        for link in graph.links[end.member]
        if link.b.part.is_plate and abs(link.b.normal @ plate.part.frame.y) > 0.99
    )
    return mating or (len(closing) == len(end.plates) and not any(y0 < plate.y < y1 for plate in closing))


def _closes_a_member(plate: SeenPlate, end: Attachment, graph: Graph) -> bool:
    part, normal = plate.part, plate.part.frame.y
    for member in graph.touching(part):
        slope = float(normal.dot(member.frame.x))
        if abs(slope) < 0.6 or member.is_plate or is_cleat(member) or end.has_spacer(member):
            continue
        x = float(normal.dot(part.frame.origin - member.frame.origin)) / slope
        at_tip = (
            min(abs(x), abs(x - member.length)) < part.thickness + member.depth * sqrt(1 - min(slope**2, 1)) + CONTACT
        )
        covers = member.section.h * member.section.b > 0.25 * plate.outline.area
        if at_tip and covers and part.holds(member.point_at(x), 0.1, 0.0):
            return True
    return False


def _is_splice(site: Site) -> bool:
    """The plates only lead on to the next piece of the same line."""
    in_line = [other for other in site.fellows if other.end.view.x.dot(site.end.view.x) < -0.97]
    if not in_line or len(in_line) < len(site.fellows):
        return False
    return site.support is None or not any(map(site.support.touches, site.all_plates))


def _is_beam_connection(site: Site) -> bool:
    """A beam or purlin that meets its support squarely, on fin plates, flange plates or a purlin cleat."""
    end, support = site.end, site.support
    if end.member.section.shape not in ("I", "U", "other") or end.member.is_plate:
        return False
    if any(abs(other.end.view.x.dot(end.view.x)) < 0.97 for other in site.fellows):
        return False
    y0, z0, y1, z1 = end.figure.bounds
    if support is None:
        return not any(y0 < plate.y < y1 and _surrounds(plate, z0, z1) for plate in end.plates)
    # A fin plate fits between the flanges, so a plate within the member's width that passes both is a gusset.
    if any(y0 < plate.y < y1 and _surrounds(plate, z0 - CONTACT, z1 + CONTACT) for plate in end.plates):
        return False
    wide = any(_surrounds(plate, z0 - 0.25 * (z1 - z0), z1 + 0.25 * (z1 - z0)) for plate in end.plates)
    return support.angle >= _SQUARE and not wide


def _surrounds(plate: SeenPlate, z0: float, z1: float) -> bool:
    _, low, _, high = plate.outline.bounds
    return low < z0 and high > z1
