"""Bolted end plates as subjects."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from math import cos, isnan, radians
from typing import Any

from pydantic import ValidationError

from bim_gusset.connect.faults import bolt_faults
from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.formats import Context
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.materials import MissingData
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import Reservations, unchecked
from bim_gusset.kinds.joints.end_plate.assess import assess_end_plate
from bim_gusset.kinds.joints.end_plate.assess.forces import JointLoading
from bim_gusset.kinds.joints.end_plate.assess.simple import without_bolts
from bim_gusset.kinds.joints.end_plate.case_writing import tables_of
from bim_gusset.kinds.joints.end_plate.completing import NO_PATTERN, Completer, owners
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.kinds.joints.end_plate.loads import FarBeam, joint_loading
from bim_gusset.kinds.joints.end_plate.parts import Side
from bim_gusset.kinds.joints.end_plate.recognise.joints import FoundJoint, find_joints
from bim_gusset.kinds.joints.end_plate.recognise.sketch import plain_dimensions, plain_sketch
from bim_gusset.kinds.joints.end_plate.recognise.slices import Uncovered
from bim_gusset.kinds.joints.end_plate.ring.assess import assess_ring
from bim_gusset.kinds.joints.end_plate.ring.case import ring_tables
from bim_gusset.kinds.joints.end_plate.ring.detail import RingSplice
from bim_gusset.loads.sources import ForceSource
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item, Notice
from bim_gusset.settings import Settings


@dataclass(frozen=True, eq=False)
class EndPlateSubject(Subject):
    """An end plate on its support, or the two plates of a splice."""

    found: FoundJoint
    context: Context
    settings: Settings
    """With the overrides of its plates and beams."""
    detail: EndPlateJoint | RingSplice | None
    reason: str
    """Why there is no detail."""
    span: float
    """Of the beam. It is no part of the detail, so that joints which differ only in it share their working."""
    unbolted: Side | None
    """The member, where only the bolts are missing."""
    far_beam: FarBeam | None

    def loading(self, forces: ForceSource) -> Loading:
        """Its rows at the plate, as its checks take them."""
        joint = self.detail if isinstance(self.detail, EndPlateJoint) else None
        return joint_loading(self.found, joint, self.far_beam, forces)

    def as_case(self) -> dict[str, Any] | None:
        if isinstance(self.detail, RingSplice):
            return ring_tables(self.detail, self.context.lookup)
        return tables_of(self.detail, self.span, self.context.lookup) if self.detail else None

    def case_loads(self, forces: ForceSource) -> list[dict[str, Any]]:
        loads, loading = super().case_loads(forces), self.loading(forces)
        if isinstance(loading, JointLoading):
            for key, values in (("beta", loading.beta), ("column_stress_MPa", loading.column_stress)):
                for load, value in zip(loads, () if values is None else values.tolist(), strict=False):
                    load.update({} if isnan(value) else {key: float(f"{value:.12g}")})
        return loads

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        loading, factors = self.loading(forces), self.context.lookup.factors(self.settings.factors)
        if isinstance(self.detail, RingSplice):
            return partial(assess_ring, self.detail, loading, factors, self.settings)
        if self.detail:
            return partial(assess_end_plate, self.detail, loading, factors, self.settings, self.span)
        if side := self.unbolted:
            # The rows are still in the member's own axes.
            level = side.model_copy(update={"slope": 0.0})
            return partial(without_bolts, level, loading, factors, Reservations(missing=[self.reason]), {})
        return partial(unchecked, "end_plate", self.reason, loading)

    def presented(self, item: Item, forces: ForceSource) -> Item:
        if isinstance(self.detail, RingSplice):
            return self.placed(item)
        if self.detail:
            return self.placed(item, profile=item.profile)
        return self.placed(item, dimensions=plain_dimensions(self.found), sketches=(plain_sketch(self.found),))


def find_end_plates(
    structure: Structure, context: Context, taken: Sequence[Subject]
) -> tuple[list[Subject], list[Notice]]:
    """A subject for every end plate between two steel members."""
    graph = graph_of(structure)
    joints, notices = find_joints(graph, context.progress)
    at_member: dict[Part, list[FoundJoint]] = defaultdict(list)
    for joint in joints:
        for end in joint.ends:
            at_member[end.member].append(joint)
    spans = _spans(at_member)
    subjects = (
        _subject(each, spans[each.ends[0].member], _far_beam(each, at_member), graph, context) for each in joints
    )
    return list(subjects), notices


def _subject(found: FoundJoint, span: float, far: FarBeam | None, graph: Graph, context: Context) -> EndPlateSubject:
    settings, detail, unbolted, reason = context.overrides.for_parts(owners(found)), None, None, found.reason
    completer = Completer(found, settings, context)
    try:
        if not reason and completer.has_pattern:
            detail = completer.detail()
        elif not reason:
            reason, unbolted = NO_PATTERN, completer.side(found.sides[0])
    except (MissingData, Uncovered) as missing:
        reason = str(missing)
    except ValidationError as error:
        first = error.errors()[0]
        reason = f"The measured {first['loc'][-1]} is impossible ({first['input']}). Look at the joint in the model."
    bolts = (element for stack in found.bolting.stacks for element in stack.elements)
    related = (*(element for part in found.related for element in part.elements), *bolts)
    end = found.ends[0]
    claims = [key for each in found.ends for key in each.keys]
    if found.column and found.ply.part.is_plate:
        # In a knee the panel is the other member's end, which has no further connection.
        keys = ((found.support, side) for side in (0, 1))
        claims += [key for key in keys if key in graph.ends and end.plate in graph.ends[key].fittings]
    return EndPlateSubject(
        found.plates, related, end.member, end.plate.point_at(end.plate.length / 2), found, context, settings, detail,
        reason, span, unbolted, far, claims=tuple(key for key in claims if key in graph.ends),
        as_drawn=bolt_faults(graph, found.bolting.stacks, context.lookup),
    )  # fmt: skip


def _spans(at_member: dict[Part, list[FoundJoint]]) -> dict[Part, float]:
    """Each member's length, with the pieces that are spliced on in line and half of each supporting column."""
    spans: dict[Part, float] = {}
    for member in at_member:
        if member in spans:
            continue
        pieces, span = [member], 0.0
        for piece in pieces:
            span += piece.length
            for joint in at_member[piece]:
                span += joint.support.section.h / 2 if joint.column else 0.0
                in_line = (end.member for end in joint.ends if abs(end.member.frame.x @ piece.frame.x) > 0.7)
                pieces += [other for other in in_line if other not in pieces]
        spans |= dict.fromkeys(pieces, float(round(span)))
    return spans


def _far_beam(found: FoundJoint, at_member: dict[Part, list[FoundJoint]]) -> FarBeam | None:
    if not ((holder := found.column or found.carrier) and (member := holder.far_beam)):
        return None
    twin = next((joint for joint in at_member.get(member, ()) if joint.support is found.support and joint.sides), None)
    face = holder.far_face
    if twin is None:
        placed = member.frame.seen_from(found.view)
        level = -float(placed.origin[2] + placed.x[2] * (face - placed.origin[0]) / placed.x[0])
        lever = (member.section.h - member.section.tf) / abs(float(placed.x[0]))
        return FarBeam(member, None, face, level - lever / 2, lever)
    beam, haunch = twin.sides[0].beam.values, twin.sides[0].haunch
    section, added = beam["section"], haunch.values["depth"] if haunch else 0.0
    top = beam["top"] + section.tf / 2 - float(found.view.local(twin.view.origin)[2])
    top -= added if haunch and haunch.values["edge"] == "top" else 0.0
    return FarBeam(
        member, twin.ends[0].plate, face, top, (section.h - section.tf) / cos(radians(beam["slope"])) + added
    )
