"""Fin plates, cleats and seats as subjects."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from pydantic import ValidationError

from bim_gusset.connect.ends import EndKey
from bim_gusset.connect.faults import bolt_faults
from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.connect.roles import are_twins
from bim_gusset.formats import Context
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.claims import owners_of
from bim_gusset.kinds.common.materials import MissingData
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import unchecked
from bim_gusset.kinds.joints.common.forces import on_fitting, on_member
from bim_gusset.kinds.joints.shear.assess import assess_shear_joint
from bim_gusset.kinds.joints.shear.case_writing import case_of
from bim_gusset.kinds.joints.shear.completing import Completer, owners
from bim_gusset.kinds.joints.shear.detail import ShearJoint
from bim_gusset.kinds.joints.shear.recognise.joints import FoundJoint, beam_stacks, joint_at, support_stacks
from bim_gusset.loads.sources import ForceSource, joined
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item, Kind, Notice
from bim_gusset.settings import Settings

_LEVEL = 0.97
"""The cosine of the steepest slope, 14°, at which a member is a beam rather than a brace."""


@dataclass(frozen=True, eq=False)
class ShearSubject(Subject):
    """The connectors at one end of a beam."""

    found: FoundJoint
    graph: Graph
    loaded: Collection[Part]
    """All fittings that hold some member's end."""
    context: Context
    settings: Settings
    """With the overrides of its connectors and its beam."""
    detail: ShearJoint | None
    reason: str
    """Why there is no detail."""

    def measured_again(self, context: Context) -> "ShearSubject":
        """Under other settings, on which its connectors do not depend."""
        return _subject(self.found, self.graph, self.loaded, context)

    def loading(self, forces: ForceSource) -> Loading:
        """Its rows where the beam hands over its shear, in the beam's axes."""
        member, end, view, joint = self.member, self.found.end, self.found.arms[0].view, self.detail
        lever = joint.lever if joint else 0.0
        x = float((view.origin + lever * view.x - member.frame.origin) @ member.frame.x)
        behind = lever + (2 * joint.support.axis if joint and joint.support else 0.0)
        sloping = bool(joint and joint.beam.slope)
        own = on_member(member, x, -1 if end.side else 1, behind, forces, sloping)
        rows = [own, *{each.matched_by: each for each in (on_fitting(p, own, forces) for p in self.parts)}.values()]
        if self.found.is_turned:
            rows[0] = own = own.turned()
        if sloping and (self.found.is_turned or not member.upward):
            # The sign of Vz is unknown, and it decides how Vz and N combine.
            rows.append(replace(own, values=own.values * (1, 1, -1, 1, -1, 1)))
        return joined(rows)

    def item_kind(self) -> Kind:
        return "fin_plate" if self.found.arms[0].form == "plate" else "cleat"

    def as_case(self) -> dict[str, Any] | None:
        return case_of(self.detail, self.context.lookup) if self.detail else None

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        loading = self.loading(forces)
        if self.detail is None:
            return partial(unchecked, self.item_kind(), self.reason, loading)
        factors = self.context.lookup.factors(self.settings.factors)
        return partial(assess_shear_joint, self.detail, loading, factors, self.settings)


def find_shear_joints(
    structure: Structure, context: Context, taken: Sequence[Subject]
) -> tuple[list[Subject], list[Notice]]:
    """A subject for every member end that no other kind has and that such connectors hold."""
    graph, mishaps = graph_of(structure), Mishaps()
    loaded = {part for end in graph.ends.values() for part in end.path}
    held, vague = owners_of(taken), {each for each in taken if _is_vague(each)}
    ends = [end for key, end in graph.ends.items() if key not in held or held[key] in vague]
    joints: dict[EndKey, ShearSubject] = {}
    by_parts: dict[frozenset[Part], EndKey] = {}
    laps = set()
    # Where one angle could be read from either leg, the member that it is known to hold comes first.
    for end in sorted(ends, key=lambda end: not end.bears_on):
        with mishaps.at(end.member.label):
            found = joint_at(end, graph)
            if found and not any((arm.back, arm.wall) in laps for arm in found.arms):
                laps |= {(arm.ply, arm.web) for arm in found.arms}
                twin = by_parts.get(frozenset(found.parts))
                if twin and are_twins(twin[0], end.member) and not held.keys() & {twin, end.key}:
                    joints[twin] = replace(joints[twin], claims=(twin, end.key))
                else:
                    by_parts[frozenset(found.parts)] = end.key
                    joints[end.key] = _subject(found, graph, loaded, context)
    replaced = {each for each in vague if all(key in joints and not joints[key].found.tabs for key in each.claims)}
    return [
        replace(subject, supersedes=held.get(key))
        for key, subject in joints.items()
        if key not in held or held[key] in replaced
    ], mishaps.notices()


def _is_vague(subject: Subject) -> bool:
    """A beam on fin plates looks like a bar on gussets to a search that knows only bars."""
    member = subject.member
    upright = max(abs(member.frame.z[2]), abs(member.frame.y[2]) * (member.section.shape == "box"))
    lies_like_a_beam = member.section.shape in ("I", "U", "T", "box") and upright > _LEVEL
    return lies_like_a_beam and subject.item_kind() == "other_gusset" and bool(subject.claims)


def _subject(found: FoundJoint, graph: Graph, loaded: Collection[Part], context: Context) -> ShearSubject:
    settings, detail, reason = context.overrides.for_parts(owners(found)), None, ""
    try:
        detail = Completer(found, graph, loaded, settings, context).detail()
    except MissingData as missing:
        reason = str(missing)
    except ValidationError as error:
        first = error.errors()[0]
        reason = f"The measured {first['loc'][-1]} is impossible ({first['input']}). Look at the joint in the model."
    end, first_arm = found.end, found.arms[0]
    stacks = [each for arm in found.every for each in (*beam_stacks(arm, graph), *support_stacks(arm, graph))]
    near = [part for arm in found.every for part in (*arm.packs, *([arm.wall.part] if arm.wall else []))]
    related = [element for part in (end.member, *near) for element in part.elements]
    related += [element for stack in stacks for element in stack.elements]
    location = first_arm.lap.centre if first_arm.lap else first_arm.view.origin
    return ShearSubject(
        found.parts, tuple(related), end.member, location, found, graph, loaded, context, settings, detail, reason,
        claims=(end.key,), as_drawn=bolt_faults(graph, stacks, context.lookup),
    )  # fmt: skip
