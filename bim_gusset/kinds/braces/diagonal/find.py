"""Gusseted members as subjects."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from pydantic import ValidationError

from bim_gusset.connect.faults import bolt_faults
from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.connect.roles import are_twins
from bim_gusset.formats import Context
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.common.bare_buckling import CLASSIFIED
from bim_gusset.kinds.braces.common.detail import BoltGroup, Diagonal, GussetEnd, HollowEnd, K1End, K2End
from bim_gusset.kinds.braces.diagonal.alone import failure_alone
from bim_gusset.kinds.braces.diagonal.assess import assess_diagonal
from bim_gusset.kinds.braces.diagonal.case_writing import case_of
from bim_gusset.kinds.braces.diagonal.recognise import GussetedMember, find_gusseted_members
from bim_gusset.kinds.braces.diagonal.sketch import sketch_end
from bim_gusset.kinds.braces.ends.bolt_laps import BoltLap
from bim_gusset.kinds.braces.ends.measured import MeasuredEnd, mm
from bim_gusset.kinds.braces.ends.other_gussets import describe
from bim_gusset.kinds.braces.ends.sites import POST_ANGLE, Site
from bim_gusset.kinds.braces.ends.welds import short_welds, weld_throat
from bim_gusset.kinds.common.materials import MissingData, bolt_class_of, least_certain, steel_of
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import unchecked
from bim_gusset.loads.sources import ForceSource
from bim_gusset.model import Element
from bim_gusset.model.forces import Loading
from bim_gusset.model.sections import Section
from bim_gusset.results import End, Item, Kind, Notice, Origin
from bim_gusset.settings import Settings

_RECORDS: dict[str, type[GussetEnd]] = {"K1": K1End, "K2": K2End, "slotted_hollow": HollowEnd}
_ON_BRACE = (
    "The gusset stands on another brace, which need not hold it sideways, so the buckling length may be longer. "
    "Set diagonals.nodes_braced if that node is shown to be held."
)


@dataclass(frozen=True, eq=False)
class DiagonalSubject(Subject):
    """A member that ends on a gusset."""

    found: GussetedMember
    context: Context
    settings: Settings
    """With the member's overrides."""
    detail: Diagonal | None
    reason: str
    """Why there is no detail."""
    is_paired: bool = False
    """An open bar with a twin on the same plates."""

    def item_kind(self) -> Kind:
        return self.found.ends[0].kind if self.found.ends else "other_gusset"

    def loading(self, forces: ForceSource) -> Loading:
        """Its rows, about the axes of the detail's section."""
        loading = forces.on(self.member)
        return loading.turned() if _is_turned(self.found) else loading

    def selectable(self) -> tuple[Element, ...]:
        return self.member.elements

    def as_case(self) -> dict[str, Any] | None:
        return case_of(self.detail, self.context.lookup) if self.detail else None

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        loading = self.loading(forces)
        if self.detail is None:
            return partial(unchecked, self.item_kind(), self.reason, loading, L_sys_mm=self.found.L_sys)
        factors = self.context.lookup.factors(self.settings.factors)
        return partial(assess_diagonal, self.detail, loading, factors, self.settings)

    def presented(self, item: Item, forces: ForceSource) -> Item:
        found, ends = self.found, item.ends
        if self.detail is None:
            ends = tuple(_bare_end(end) for end in found.ends)
            item = self.failing_alone(self.item_kind(), self.reason, self.loading(forces)) or item
        measured = {end.site: end for end in found.ends}
        return self.placed(
            item,
            ends=tuple(
                end.model_copy(update={"name": "AB"[at.site.end.side], "plate_ids": _ids_of(at)})
                for end, at in zip(ends, found.ends, strict=True)
            ),
            sketches=tuple(sketch for site in found.sites for sketch in sketch_end(site, measured.get(site))),
        )

    def failing_alone(self, kind: Kind, reason: str, loading: Loading) -> Item | None:
        """The item of a member that fails whatever its joints."""
        if self.is_paired:
            return None  # The forces may be those of both bars, and packs may make them one section.
        try:
            steel, _ = steel_of([self.member], self.context)
        except MissingData:
            return None  # Without a grade nothing is known to fail.
        section = self.member.section.turned() if _is_turned(self.found) else self.member.section
        length, factors = self.found.L_sys or self.member.length, self.context.lookup.factors(self.settings.factors)
        options, is_slack = self.settings.diagonals, self.settings.braces.tension_only
        return failure_alone(kind, reason, section, steel, length, loading, factors, options, is_slack)


def find_diagonals(
    structure: Structure, context: Context, taken: Sequence[Subject]
) -> tuple[Iterable[Subject], Iterable[Notice]]:
    """A subject for every member that ends on a gusset."""
    members = find_gusseted_members(structure, context.progress, mishaps := Mishaps())
    return (_subject(found, graph_of(structure), context) for found in members), mishaps


def _subject(found: GussetedMember, graph: Graph, context: Context) -> DiagonalSubject:
    settings = context.overrides.for_parts(found.member.elements)
    try:
        detail, reason = _detail(found, graph, settings, context), ""
    except MissingData as missing:
        detail, reason = None, str(missing)
    except ValidationError as error:
        first = error.errors()[0]
        detail, reason = (
            None,
            f"The measured {first['loc'][-1]} is impossible ({first['input']}). Look at the joint in the model.",
        )
    related = [element for part in found.related for element in part.elements]
    related += [element for end in found.ends if end.bolts for element in end.bolts.elements]
    # The longer and thinner plate is the one to look at.
    weakest = max(found.ends, key=lambda end: round(end.values["L1"] / end.values["t1"], 1), default=None)
    location = (weakest.site if weakest else found.sites[0]).end.view.origin
    met = (other for site in found.sites for other in graph.ends[found.member, site.end.side].meets)
    is_paired = found.member.section.shape not in CLASSIFIED and any(are_twins(found.member, each) for each in met)
    return DiagonalSubject(
        (found.member,), tuple(related), found.member, location, found, context, settings, detail, reason, is_paired,
        claims=tuple((found.member, site.end.side) for site in found.sites),
        as_drawn=bolt_faults(graph, found.stacks(graph), context.lookup),
    )  # fmt: skip


def shows_axes(section: Section) -> bool:
    """A round or square tube looks the same whichever way an analysis took its y and z."""
    return section.shape not in ("box", "tube") or abs(section.h - section.b) > 1


def _is_turned(found: GussetedMember) -> bool:
    """A box whose width, not its depth, lies in the truss plane."""
    return found.member.section.shape == "box" and found.sites[0].end.alignment < 0.5


def _detail(found: GussetedMember, graph: Graph, settings: Settings, context: Context) -> Diagonal:
    if reason := _why_not_a_pair(found):
        raise MissingData(reason)
    member, (first, second) = found.member, found.ends
    steel, steel_origin = steel_of([member], context)
    weakening = found.weakening()
    built = [_end(end, graph, settings, context, weakening if end is first else "") for end in found.ends]
    origins: dict[str, Origin] = {"steel": steel_origin, "section": "read" if member.section_is_read else "measured"}
    for name in dict.fromkeys(name for _, each in built for name in each):
        origins[f"ends.{name}"] = least_certain([each[name] for _, each in built if name in each])
    return Diagonal.model_validate(
        {
            "kind": first.kind,
            "section": member.section.turned() if _is_turned(found) else member.section,
            "steel": steel,
            "L_sys": found.L_sys,
            "L": mm(member.length - first.x_support - second.x_support),
            "ends": tuple(end for end, _ in built),
            "is_post": max(end.values["angle"] for end in found.ends) >= POST_ANGLE,
            "loose_plates": len(member.form.solids) > 1 and member.section.making == "welded",
            "axes_known": shows_axes(member.section),
            "origin": "measured",
            "origins": tuple(origins.items()),
        }
    )


def _why_not_a_pair(found: GussetedMember) -> str:
    """Why the two ends cannot be checked as one member, if so."""
    measured = {end.site: end for end in found.ends}
    others = [f"End {'AB'[site.end.side]} {describe(site)}." for site in found.sites if site not in measured]
    others += ["Its other end is on no gusset."] * (2 - len(found.sites))
    if not found.ends:
        return f"No method here covers this connection; check it by hand. {' '.join(others)}"
    if others:
        return f"Only one end is a {found.ends[0].kind} joint, and the method needs both. {' '.join(others)}"
    first, second = found.ends
    if first.kind != second.kind:
        return f"One end is a {first.kind} joint and the other a {second.kind} joint; no method covers the mix."
    if abs(first.site.end.view.y.dot(second.site.end.view.y)) < 0.998:
        return "The gussets of the two ends do not lie in one plane."
    if found.L_sys is None:
        return " ".join(dict.fromkeys(fault for end in found.ends for fault in end.faults))
    if min(end.values["L1"] for end in found.ends) <= 0:
        return "The member reaches into its support, so the gusset has no free length."
    return "" if first.x_section + second.x_section < found.member.length else "The two end zones overlap."


def _end(
    end: MeasuredEnd, graph: Graph, settings: Settings, context: Context, fault: str
) -> tuple[GussetEnd, dict[str, Origin]]:
    steel, origin = steel_of([gusset.part for gusset in end.gussets], context)
    origins: dict[str, Origin] = {"steel": origin}
    fields: dict[str, Any] = end.values | {
        "steel": steel,
        "faults": (*end.faults, *filter(None, [fault]), *unheld(end.site, settings)),
    }
    if throat := weld_throat(end.site, graph, settings):
        fields["weld_throat"], origins["weld_throat"] = throat
    if end.kind != "K2":
        fields["faults"] += short_welds(end.site, graph, end.values["Ls"])
    if end.kind == "K1" and not end.values["pocket_modelled"]:
        origins["g"] = "assumed"
    if end.bolts:
        fields["bolts"], origins["bolts.bolt_class"] = bolt_group(end.bolts, end, context)
    return _RECORDS[end.kind].model_validate(fields), origins


def unheld(site: Site, settings: Settings) -> tuple[str, ...]:
    """A fault if nothing is known to hold this node sideways."""
    return (_ON_BRACE,) if site.on_brace and not settings.diagonals.nodes_braced else ()


def bolt_group(lap: BoltLap, end: MeasuredEnd, context: Context) -> tuple[BoltGroup, Origin]:
    if lap.diameter:
        size = context.lookup.bolt_size(lap.diameter)
    else:
        # Holes alone: the smallest bolt that has a hole of this size is the safe reading.
        size = next(
            filter(None, (context.lookup.bolt_size((lap.hole or 0.0) - play) for play in (3.0, 2.0, 1.6, 1.0))), None
        )
    if size is None:
        what = f"bolts of {lap.diameter:g} mm" if lap.diameter else f"holes of {lap.hole:g} mm"
        raise MissingData(
            f"No bolt size fits the {what}. Add it in a mapping file of your own (settings key: mappings)."
        )
    bolt_class, origin = bolt_class_of(lap.elements, end.site.end.member.elements, context)
    group = {
        "size": size,
        "bolt_class": bolt_class,
        "d0": lap.hole if lap.hole and lap.hole > size.d else size.d0,
        "positions": tuple((round(x - lap.x_tip, 1), z) for x, z in lap.positions),
        "shear_planes": lap.shear_planes,
        "slotted": lap.slotted or any(element.fastener and element.fastener.slotted for element in lap.elements),
        "gusset_end_distance": lap.gusset_end_distance,
        "gusset_edge_distance": lap.gusset_edge_distance,
    }
    return BoltGroup.model_validate(group), origin


def _ids_of(end: MeasuredEnd) -> tuple[str, ...]:
    return tuple(gusset.part.elements[0].global_id for gusset in end.gussets)


def _bare_end(end: MeasuredEnd) -> End:
    values = end.values
    return End(
        L1_mm=values["L1"],
        Ls_mm=values["Ls"],
        t1_mm=values["t1"],
        a_mm=values.get("a"),
        g_mm=values.get("g"),
        angle_deg=values.get("angle"),
    )
