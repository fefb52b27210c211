"""Follows the hops from a bar's tip, or from both of a pair, to the support."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from bim_gusset.connect.ends import End
from bim_gusset.connect.gaps import LAP_AIR
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Link, Ply
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.brace.checks.member import HOLLOW
from bim_gusset.kinds.braces.brace.detail import Held
from bim_gusset.kinds.braces.brace.recognise.hops import (
    Hop,
    Line,
    butts_from,
    caps_from,
    laps_from,
    slots_from,
)

Level = tuple[Hop, ...]
"""The faces of one link."""

_LONGEST_CHAIN = 4
_PARALLEL = 0.985
"""The cosine of the angle (10°) within which two members run the same way."""


class Route(NamedTuple):
    holds: Held
    levels: tuple[Level, ...]

    @property
    def gussets(self) -> set[Ply]:
        return {ply for hop in self.levels[-1] for ply in hop.outers}


@dataclass(frozen=True, eq=False)
class Traced:
    """One end of a brace."""

    ends: tuple[End, ...]
    """Of its one or two bars."""
    line: Line
    routes: tuple[Route, ...]
    hardware: tuple[Part, ...] = ()

    @cached_property
    def bars(self) -> tuple[Part, ...]:
        return tuple(end.member for end in self.ends)

    @property
    def last(self) -> Hop:
        """Onto the gusset."""
        return self.routes[0].levels[-1][0]

    @cached_property
    def hops(self) -> list[Hop]:
        return [hop for route in self.routes for level in route.levels for hop in level]

    @cached_property
    def plates(self) -> list[Part]:
        """From the gusset inward; a chord is among them if its stem is lapped."""
        return list(dict.fromkeys(ply.part for hop in reversed(self.hops) for ply in (*hop.outers, *hop.fills)))


def is_rod(part: Part) -> bool:
    """Some programs draw a rod as a tube with a skin for a wall."""
    section = part.section
    return section.shape == "round" or (section.shape == "tube" and section.tw < 1 and section.h < 60)


def trace(graph: Graph, ends: Sequence[End]) -> Traced:
    """With no routes where nothing that the rules know leads on from the tip."""
    first, bars = ends[0], {end.member for end in ends}
    tip, inward = first.tip, first.inward
    twin = ends[1].tip if len(ends) > 1 else None
    middle = tip if twin is None else (tip + (twin - (twin - tip).dot(inward) * inward)) / 2
    line, by_part = Line(middle, inward), dict[Held, list[Hop]]()
    found = [_first_hops(graph, line, end, bars) for end in ends]
    for end, hops, others in zip(ends, found, reversed(found), strict=True):
        is_hidden = sum(hop.area for hop in hops) < 0.3 * sum(hop.area for hop in others)
        for hop in (_behind_twin(graph, end.member, others) if is_hidden else []) or hops:
            by_part.setdefault(_held(hop, by_part), []).append(hop)
    routes = [Route(holds, _levels(graph, tuple(hops), bars)) for holds, hops in by_part.items()]
    routes = [each for each in map(_with_both_flanges, routes) if _is_held(graph, each, ends)]
    routes = [each for each in routes if {hop.inner.part for hop in each.levels[0]} == bars]
    routes.sort(key=lambda route: (route.holds == "free_leg", route.holds != "flanges", -_size(route)))
    if routes and first.member.section.shape == "L":
        routes.sort(key=lambda route: (len(route.levels), -_size(route)))
        routes = [routes[0]._replace(holds="leg"), *(each._replace(holds="free_leg") for each in routes[1:])]
    routes = [each for each in routes if each.gussets & routes[0].gussets][:2]
    if not routes and is_rod(first.member) and (clevis := _clevis(graph, line, first)):
        return Traced(tuple(ends), line, (Route("whole", ((clevis[0],),)),), clevis[1])
    return Traced(tuple(ends), line, tuple(routes))


def _size(route: Route) -> float:
    return float(sum(hop.area for hop in route.levels[0]))


def _first_hops(graph: Graph, line: Line, end: End, bars: set[Part]) -> list[Hop]:
    bar = end.member
    if is_rod(bar) and (anchor := _anchor(graph, line, bar)):
        return [anchor]
    if bar.section.shape in HOLLOW and not is_rod(bar):
        slots, caps = slots_from(line, bar, end.links), caps_from(graph, line, bar, end.links)
        # A plate that passes through the tube's lid is slotted; a gusset that only pokes into a capped tube is not.
        if slots and not (caps and {hop.outer for hop in caps}.isdisjoint(hop.outer for hop in slots)):
            return slots
        if caps or bar.section.shape == "tube":
            # A flattened end is often drawn as a tab that begins at the open tip.
            return caps or [hop for hop in butts_from(line, bar, end.links) if any(_onward(graph, hop, bars, bars))]
    hops = [hop for ply in graph.plies[bar] for hop in laps_from(graph, line, ply, end.links, bars)]
    hops = [hop for hop in hops if _leads_outward(graph, hop, end)]
    return hops or butts_from(line, bar, end.links)


def _behind_twin(graph: Graph, bar: Part, others: Sequence[Hop]) -> list[Hop]:
    """A pair lies on one gusset, although that may be drawn sunk into one bar and well clear of the other."""
    hops = [
        replace(hop, inner=ply)
        for hop in others
        for ply in graph.plies[bar]
        if hop.kind == "lap" and abs(ply.normal @ hop.outer.normal) > 0.999
    ]
    clear = (abs(hop.level(hop.inner) - hop.level(hop.outer)) - (hop.inner.t + hop.outer.t) / 2 for hop in hops)
    return [hop for hop, air in zip(hops, clear, strict=True) if air <= 2 * LAP_AIR and hop.area > 0]


def _leads_outward(graph: Graph, hop: Hop, end: End) -> bool:
    """Onto a support, or onto a fitting that is more than a doubler, a pack or the cleat of something carried."""
    parts = [ply.part for ply in hop.outers]
    if members := [part for part in parts if graph.roles[part] == "member"]:
        return any(part in end.bears_on or _runs_on(hop, part) for part in members) or not set(parts).isdisjoint(
            end.path
        )
    return any(part in end.path for part in parts) or hop.sheet.bounds[0] < -20


def _runs_on(hop: Hop, member: Part) -> bool:
    """Past the lap, both ways."""
    x = float((hop.links[0].centre - member.frame.origin) @ member.frame.x)
    return min(x, member.length - x) > 2 * member.depth + 150


def _held(hop: Hop, earlier: dict[Held, list[Hop]]) -> Held:
    """An angle's legs get their final names once it is known which one lies on the gusset."""
    role = hop.inner.role
    if hop.kind != "lap" or role not in ("leg", "web", "stem", "flange", "wall"):
        return "whole"
    if role == "leg":
        known = earlier.get("leg")
        return "free_leg" if known and abs(known[0].inner.normal @ hop.inner.normal) < 0.7 else "leg"
    return "web" if role == "stem" else role


def _with_both_flanges(route: Route) -> Route:
    first = route.levels[0]
    both = len({hop.inner for hop in first}) == 2 * len({hop.inner.part for hop in first})
    return route._replace(holds="flanges") if both and route.holds in ("flange", "wall") else route


def _levels(graph: Graph, first: Level, bars: set[Part]) -> tuple[Level, ...]:
    levels, behind = [first], set(bars)
    while len(levels) < _LONGEST_CHAIN and first[0].kind != "anchor":
        parts = {hop.outer.part: hop for hop in levels[-1]}
        behind |= {ply.part for hop in levels[-1] for ply in (*hop.outers, *hop.fills)}
        onward = [list(_onward(graph, hop, bars, behind)) for hop in parts.values()]
        if not all(onward):
            break
        levels.append(tuple(hop for hops in onward for hop in hops))
    return tuple(levels)


def _onward(graph: Graph, hop: Hop, bars: set[Part], behind: set[Part]) -> Iterator[Hop]:
    """The laps by which a tab, cover or claw passes the force on. A gusset has none: it is wide, or welded on."""
    if any(graph.roles[ply.part] == "member" for ply in hop.outers):
        return
    part, line = hop.outer.part, hop.line
    depth = max(bar.depth for bar in bars)
    _, low, _, high = hop.sheet.bounds
    is_claw = part.section.shape == "L" and abs(part.frame.x @ line.inward) > _PARALLEL
    if hop.kind == "lap" and hop.inner.flat and not is_claw and high - low > 1.5 * depth + 60:
        return
    is_narrow = high - low < max(2.5 * depth, 250.0) and (abs(high + low) < 0.6 * (high - low) or len(bars) > 1)
    if not (is_claw or is_narrow or (hop.kind != "lap" and _lies_on_one_plate(graph, part, behind))):
        return
    found = [each for ply in graph.plies[part] for each in laps_from(graph, line, ply, graph.links[part], behind)]
    found = [each for each in found if is_claw or (each.x < hop.x - 10 and each.inner is hop.outer)]
    found = [each for each in found if is_claw or (each.overlap.bounds[1] < 5 and each.overlap.bounds[3] > -5)]
    ends_here = (each.outer.part for each in found if graph.roles[each.outer.part] == "member")
    if any(abs(other.frame.x @ line.inward) > _PARALLEL for other in ends_here):
        return
    # Cleats that stand across the line hold a gusset to its support.
    cleats = [each for each in found if each.outer.role == "leg" and graph.roles[each.outer.part] == "fitting"]
    if len(cleats) < 2 and (any(each.stacks(graph) for each in found) or not _is_rooted(graph, part, behind)):
        yield from found


def _lies_on_one_plate(graph: Graph, part: Part, behind: set[Part]) -> bool:
    """However wide, a plate in a tube that lies on one plate and touches nothing else is a tab."""
    others = [other for other in graph.touching(part) if other not in behind and graph.roles[other] != "hardware"]
    return len(others) == 1 and others[0].is_plate


def _is_rooted(graph: Graph, part: Part, behind: set[Part]) -> bool:
    """Its edge stands on a member. A tab's corner may just touch one."""
    seams = [link for link in graph.links[part] if link.kind == "seam" and link.length > 0.5 * part.depth]
    return any(graph.roles[other := link.other(part).part] == "member" and other not in behind for link in seams)


def _is_held(graph: Graph, route: Route, ends: Sequence[End]) -> bool:
    """A lap onto the next piece in line is a splice, and no support."""
    for ply in route.gussets:
        if graph.roles[ply.part] == "member" and abs(ply.part.frame.x @ ends[0].inward) > _PARALLEL:
            return False
    hop = route.levels[-1][0]
    if graph.roles[hop.outer.part] == "member":
        return True
    linked = [(link, link.other(ply).part) for ply in hop.outers for link in graph.links_of(ply)]
    members = [(link, part) for link, part in linked if graph.roles[part] == "member"]
    lapped = {part for link, part in members if link.kind == "lap"}
    if any(part not in lapped for _, part in members):
        return True
    in_line = {part for part in lapped if abs(part.frame.x.dot(hop.line.inward)) > _PARALLEL}
    return in_line != lapped or not any(hop.line.x_of(each.point_at(each.length / 2)) < 0 for each in in_line)


def _anchor(graph: Graph, line: Line, rod: Part) -> Hop | None:
    """Through the thickest ply near this tip."""
    passed = [
        link
        for link in graph.links[rod]
        if link.kind == "anchor" or (link.manner == "slot" and not line.runs_along(link.other(rod)))
        if graph.roles[link.other(rod).part] in ("member", "fitting") and link.other(rod).flat
        if line.x_of(link.centre) < min(0.3 * rod.length, 400.0)
    ]
    link = max(passed, key=lambda each: (each.other(rod).part.depth > 4 * rod.depth, each.other(rod).t), default=None)
    return Hop("anchor", line, link.own(rod), (link.other(rod),), (link,)) if link else None


def _clevis(graph: Graph, line: Line, end: End) -> tuple[Hop, tuple[Part, ...]] | None:
    """A bought fork, of whatever shape, between a rod and one pin in a plate on its line."""
    forks = tuple(part for part in (*end.fittings, *end.near) if not part.is_member or graph.roles[part] != "member")
    forks = tuple(part for part in dict.fromkeys(forks) if not part.is_plate and part.holds(end.tip, 5.0, 5.0))
    plies = (ply for fork in forks for other in (fork, *graph.touching(fork)) for ply in graph.plies[other])
    near = [ply for part in (*end.fittings, *end.near) for ply in graph.plies[part]]
    for ply in dict.fromkeys((*plies, *near)) if forks else ():
        if line.runs_along(ply) and ply.part not in forks and ply.part is not end.member:
            points = [line.view(ply).local(each.point) for each in graph.stacks_through(ply)]
            if sum(-400 < x < 0 and abs(z) < 5 for x, _, z in points) == 1:
                own = graph.plies[end.member][0]
                return Hop("lap", line, own, (ply,), (Link("lap", own, ply, end.tip[None]),)), forks
    return None
