"""Where a brace's gusset is held, and where its node lies."""

from math import sqrt
from typing import NamedTuple

import shapely

from bim_gusset.connect.graph import Graph
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.brace.detail import Support
from bim_gusset.kinds.braces.brace.recognise.clipping import hull
from bim_gusset.kinds.braces.brace.recognise.hops import Line
from bim_gusset.kinds.braces.brace.recognise.tracing import Traced

_NEAR_EDGE = 25.0
"""In mm. An axis that leaves the gusset this near to a seam or cleat leaves it at its support."""


class Seat(NamedTuple):
    """x runs from the tip to mid-length, so both are usually negative."""

    x_face: float
    x_node: float
    support: Support = "other"
    members: tuple[Part, ...] = ()
    """That hold it, the one whose axis gives the node first."""


def seat_of(graph: Graph, traced: Traced) -> Seat:
    """Without a known route the brace is taken as held at its tip."""
    members = list(dict.fromkeys(other for end in traced.ends for other in end.bears_on if other not in traced.bars))
    x_face, support = 0.0, "other"
    if traced.routes:
        hop = traced.last
        if stems := [ply.part for ply in hop.outers if graph.roles[ply.part] == "member"]:
            members, x_face = (
                stems,
                hop.x if hop.kind == "anchor" else min(0.0, hop.overlap.bounds[0] if hop.area else 0.0),
            )
        elif hop.kind == "anchor":
            x_face = hop.x
        else:
            x_face, direct, on_flange = _edge(graph, traced)
            members, support = direct or members, "flange" if on_flange else "other"
    nodes = sorted(
        (x, n) for n, member in enumerate(members) if (x := meeting(traced.line, member, x_face)) is not None
    )
    ordered = dict.fromkeys([*(members[n] for _, n in nodes), *members])
    return Seat(x_face, min(nodes[0][0], x_face) if nodes else x_face, support, tuple(ordered))  # type: ignore[arg-type]


def meeting(line: Line, member: Part, x_face: float) -> float | None:
    """x at which the line passes nearest to a member's axis. None if that is far from this end."""
    cosine, between = float(line.inward @ member.frame.x), member.frame.origin - line.tip
    if abs(cosine) > 0.985:
        return None
    x = float(between @ line.inward - cosine * (between @ member.frame.x)) / (1 - cosine**2)
    reach = member.depth / sqrt(1 - cosine**2) + 100.0
    return x if abs(x - x_face) < reach else None


def _edge(graph: Graph, traced: Traced) -> tuple[float, list[Part], bool]:
    """Where the gusset begins to be held; the members that it touches; and whether it is welded to a flange."""
    hop, own = traced.last, {*traced.bars, *traced.plates}
    bearing = {other for end in traced.ends for other in (*end.bears_on, *end.path)}
    supports = {other for end in traced.ends for other in end.bears_on}
    links = [link for ply in hop.outers for link in graph.links_of(ply) if link.other(ply).part not in own]
    pairs = [(link, link.b if link.a in hop.outers else link.a) for link in links]
    # Where a fork stands between rod and gusset, the graph knows no support: then it is what the gusset is welded to.
    pairs = [(link, ply) for link, ply in pairs if ply.part in bearing or (not supports and link.manner == "tee")]
    spans = hop.sheet.along_u(0.01) or [hop.sheet.bounds[::2]]
    x = min(low for low, _ in spans)
    lapped = [link.overlap_in(hop.view).polygon for link, ply in pairs if link.kind == "lap" and ply.part in supports]
    cuts = shapely.intersection(lapped, shapely.linestrings([(x - 1, 0.0), (0.0, 0.0)])) if lapped else ()
    if entries := [cut.bounds[2] for cut in cuts if not cut.is_empty]:
        x = max(entries)
    elif pairs:
        held = [hull(hop.view.local(link.points)[:, ::2]) for link, _ in pairs]
        if (apart := float(shapely.distance(held, shapely.points((x, 0.0))).min())) > _NEAR_EDGE:
            # Beside its support the plate is a cantilever, which is no stiffer than a strip that much longer.
            x -= apart
    members = list(dict.fromkeys(ply.part for _, ply in pairs if graph.roles[ply.part] == "member"))
    return x, members, any(link.manner == "tee" and ply.role == "flange" for link, ply in pairs)
