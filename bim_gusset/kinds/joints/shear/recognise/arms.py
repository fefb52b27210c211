"""Finds the connectors at a member's end: each laps its web, or lies under it, and stands on a face beyond its tip."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import sqrt

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.ends import End
from bim_gusset.connect.gaps import CONTACT, LAP_AIR
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Link, Ply, Stack
from bim_gusset.geometry.figure import Figure
from bim_gusset.geometry.frame import Frame, cross, unit
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.joints.common.measured_bolts import lies_on
from bim_gusset.kinds.joints.shear.detail import Form

_STEEPEST = 0.77
"""The sine of the greatest slope, 50°, between the beam and the normal to its support."""


@dataclass(frozen=True, eq=False)
class Arm:
    """One connector in its place."""

    form: Form
    ply: Ply
    """The one that laps the beam."""
    web: Ply
    """What it laps: the beam's web, its tab, or its flange on a seat."""
    lap: Link | None
    back: Ply | None
    """The leg or flange on the support."""
    foot: Link | None
    """To the support, or to a pack on it."""
    wall: Ply | None
    view: Frame
    """From the support's face, in the middle of `ply`: x into the beam and z downward."""
    packs: tuple[Part, ...] = ()

    @property
    def part(self) -> Part:
        return self.ply.part

    @property
    def outline(self) -> Figure:
        """Of `ply` in the view, with its holes filled."""
        return self.ply.outline.solid.placed(self.ply.frame, self.view, (0, 2))


def through_both(graph: Graph, first: Ply, second: Ply | None) -> list[Stack]:
    """Holes that are left among real bolts stay empty. Some exports cut them in the connector alone."""
    own = graph.stacks_through(first)
    stacks = [stack for stack in own if second is None or stack.through(second)]
    if second and not stacks:
        stacks = [stack for stack in own if stack.is_empty and lies_on(second, stack.point)]
    return [stack for stack in stacks if not stack.is_empty] or stacks


def web_arms(end: End, graph: Graph) -> list[Arm]:
    """Plates, angles and tees on the member's own web."""
    found: dict[tuple[Ply, Ply], Arm] = {}
    for lap in end.links:
        web, ply = lap.own(end.member), lap.other(end.member)
        if lap.kind != "lap" or web.role == "flange" or graph.roles[ply.part] != "fitting":
            continue
        # A girt's web or a tie's leg may lie flat, but a level ply of a box or a built-up beam is its flange.
        if end.member.section.shape in ("box", "other") and abs(web.normal[2]) > _STEEPEST:
            continue
        if arm := _arm(end, graph, ply, web, lap):
            found[ply, web] = arm
        elif ply.part.is_plate:
            for outer, link in _beyond_a_pack(graph, ply, web):
                if graph.roles[outer.part] == "fitting" and (arm := _arm(end, graph, outer, web, link, (ply.part,))):
                    found.setdefault((outer, web), arm)
    return [arm for arm in found.values() if _ends_before_the_face(arm)]


def seat_arms(end: End, graph: Graph) -> list[Arm]:
    """Angles across the member's flanges whose other leg points away from it, the lowest first."""
    found = []
    for lap in end.links:
        flange, leg = lap.own(end.member), lap.other(end.member)
        if lap.kind != "lap" or graph.roles[leg.part] != "fitting" or abs(flange.normal[2]) < 0.9:
            continue
        others = [ply for ply in graph.plies[leg.part] if ply is not leg]
        if len(others) != 1 or leg.role != "leg" or abs(others[0].normal @ end.inward) < 0.9:
            continue
        back = others[0]
        x = back.normal * np.sign(back.normal @ end.inward)
        z = leg.normal * np.sign(leg.normal @ (lap.centre - end.tip))
        foot, wall, packs = _under(graph, back, end.member)
        heel = back.frame.origin - x * back.t / 2
        heel = heel + z * ((leg.frame.origin - heel) @ z - leg.t / 2)
        view = Frame(heel + cross(z, x) * ((end.tip - heel) @ cross(z, x)), np.array([x, cross(z, x), z]))
        arm = Arm("seat", leg, flange, lap, back, foot, wall, view, packs)
        if back.outline_in(view, (1, 2)).bounds[1] > -CONTACT and view.local(end.tip)[0] > -LAP_AIR:
            found.append(arm)
    return sorted(found, key=lambda arm: arm.view.z[2])


def tab_arms(end: End, graph: Graph) -> list[tuple[Arm, Arm | None]]:
    """Bolted plates that stand on the member's end plate, each with the fin plate that it laps if there is one."""
    found: list[tuple[Arm, Arm | None]] = []
    for lid in dict.fromkeys(link.other(end.member) for link in end.links if link.kind == "seam"):
        if (
            not lid.part.is_plate
            or graph.roles[lid.part] != "fitting"
            or abs(lid.normal @ end.inward) < 1 - _STEEPEST / 4
        ):
            continue
        for seam in graph.links_of(lid):
            tab = seam.a
            if seam.kind != "seam" or seam.b is not lid or not tab.part.is_plate or graph.roles[tab.part] != "fitting":
                continue
            view, stacks = _view(tab, lid, -end.inward, end), through_both(graph, tab, None)
            if view is None or not stacks or min(view.local(stack.point)[0] for stack in stacks) < 0:
                continue
            own = Arm("plate", tab, tab, None, None, seam, lid, view)
            others = dict.fromkeys(
                ply for stack in stacks for ply in stack.plies if graph.roles[ply.part] != "hardware"
            )
            mates = [arm for ply in others if ply is not tab and (arm := _arm(end, graph, ply, tab, None, (lid.part,)))]
            found += [(own, mate) for mate in mates]
            if len(others) == 1 and len(stacks) > 1:
                found.append((own, None))
    return found


def _arm(end: End, graph: Graph, ply: Ply, web: Ply, lap: Link | None, packs: tuple[Part, ...] = ()) -> Arm | None:
    own = graph.plies[ply.part]
    if len(own) == 1:
        return _plate(end, graph, ply, web, lap, packs)
    # The bend of a bent plate may have flat facets of its own.
    back = max((each for each in own if each is not ply), key=lambda each: round(each.outline.area))
    if ply.role not in ("leg", "stem") or (len(own) > 2 and ply.part.section.shape != "other"):
        return None
    if (view := _view(ply, back, end.inward, end, behind=True)) is None:
        return None
    foot, wall, more = _under(graph, back, end.member)
    if wall is None and not graph.stacks_through(back):
        return None
    low, high = back.outline_in(view, (1, 2)).bounds[::2]
    form: Form = "tee" if min(-low, high) > 2.5 * ply.t else "angle"
    return Arm(form, ply, web, lap, back, foot, wall, view, (*packs, *more))


def _plate(end: End, graph: Graph, ply: Ply, web: Ply, lap: Link | None, packs: tuple[Part, ...]) -> Arm | None:
    found = []
    for seam in graph.links_of(ply):
        wall = seam.other(ply)
        stands = seam.kind == "seam" and (seam.manner == "slot" or (seam.manner == "tee" and seam.a is ply))
        if not stands or wall.part in (end.member, *packs) or graph.roles[wall.part] not in ("member", "fitting"):
            continue
        # A plate that closes the member's own end is no support.
        if graph.roles[wall.part] == "fitting" and any(link.other(end.member).part is wall.part for link in end.links):
            continue
        if view := _view(ply, wall, end.inward, end):
            rank = graph.roles[wall.part] == "member", round(seam.length / 20), float(view.origin @ end.inward)
            found.append((rank, Arm("plate", ply, web, lap, None, seam, wall, view, packs)))
    return max(found, key=lambda pair: pair[0])[1] if found else None


def _view(ply: Ply, face: Ply, inward: Floats, end: End, behind: bool = False) -> Frame | None:
    """From where the ply meets a face: that towards `inward`, or the one `behind`. None if they meet along the beam."""
    line = cross(ply.normal, face.normal) if face.flat else face.frame.x - (face.frame.x @ ply.normal) * ply.normal
    if line.dot(line) < 0.05 or abs((z := unit(line)).dot(inward)) > _STEEPEST:
        return None
    z = -z if (z[2] > 0 if abs(z[2]) > 0.02 else z.dot(end.member.frame.z) < 0) else z
    x, tip = cross(ply.normal, z), end.tip
    x = x if x.dot(inward) > 0 else -x
    start = tip + ply.normal * (ply.frame.origin - tip).dot(ply.normal)
    if face.flat:
        cosine = float(x.dot(face.normal))
        reach = (face.frame.origin - start).dot(face.normal) / cosine + (-1 if behind else 1) * face.t / 2 / abs(cosine)
    else:
        to_axis = face.frame.origin - start
        reach = to_axis @ x + sqrt(max((face.part.section.h / 2) ** 2 - float(to_axis @ ply.normal) ** 2, 0.0))
    return Frame(start + reach * x, np.array([x, cross(z, x), z]))


def _under(graph: Graph, back: Ply, member: Part) -> tuple[Link | None, Ply | None, tuple[Part, ...]]:
    """The lap of a leg on its support, that support, and any pack between them."""
    laps = [link for link in graph.links_of(back) if link.kind == "lap" and link.other(back).part is not member]
    laps = [link for link in laps if graph.roles[link.other(back).part] in ("member", "fitting")]
    if not laps:
        return None, None, ()
    foot = max(laps, key=lambda link: (graph.roles[link.other(back).part] == "member", link.overlap.area))
    wall = foot.other(back)
    if graph.roles[wall.part] == "fitting" and wall.part.is_plate:
        for outer, _ in _beyond_a_pack(graph, wall, back):
            if graph.roles[outer.part] == "member" and outer.part is not member and through_both(graph, back, outer):
                return foot, outer, (wall.part,)
    return foot, wall, ()


def _beyond_a_pack(graph: Graph, pack: Ply, first: Ply) -> Iterator[tuple[Ply, Link]]:
    def side(ply: Ply) -> bool:
        return bool((ply.frame.origin - pack.frame.origin) @ ply.normal * (ply.normal @ pack.normal) > 0)

    for link in graph.links_of(pack):
        if link.kind == "lap" and side(other := link.other(pack)) != side(first):
            yield other, link


def _ends_before_the_face(arm: Arm) -> bool:
    """A girder's web that runs past the cleat's other leg is the support, and not the beam."""
    z0, z1 = arm.outline.bounds[1::2]
    outline = arm.web.outline.solid.placed(arm.web.frame, arm.view, (0, 2))
    starts = [spans[0][0] for share in (0.1, 0.3, 0.5, 0.7, 0.9) if (spans := outline.along_u(z0 + share * (z1 - z0)))]
    return bool(starts) and min(starts) > -LAP_AIR
