"""The joints that no other kind claims, as subjects."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from bim_gusset.connect.crossings import joints_in_spans
from bim_gusset.connect.faults import bolt_faults
from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.formats import Context
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.claims import open_ends
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import unchecked
from bim_gusset.kinds.joints.common.forces import at_joint
from bim_gusset.kinds.joints.other.recognise import OtherJoint, other_joints
from bim_gusset.kinds.joints.other.sketch import sketches_of
from bim_gusset.kinds.joints.other.words import describe
from bim_gusset.loads.sources import ForceSource
from bim_gusset.model.forces import COLUMN_SCALES, COLUMNS, COMPONENTS, Loading
from bim_gusset.results import Item, Notice, Sketch


@dataclass(frozen=True, eq=False)
class OtherSubject(Subject):
    """Its parts are the joint's fittings. Where it has none, its members stand for it."""

    joint: OtherJoint
    sketches: tuple[Sketch, ...]

    def covered(self) -> tuple[Part, ...]:
        return self.joint.fittings

    def loading(self, forces: ForceSource) -> Loading:
        """The rows at the member's end."""
        side, node = self.joint.ends[0].side, max((part.depth for part in self.joint.supports), default=0.0)
        return at_joint(self.member, side * self.member.length, -1 if side else 1, node, self.joint.fittings, forces)

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        loading = self.loading(forces)
        reason = f"No method here covers this joint; check it by other means. {describe(self.joint)}"
        # The greatest of each force, for that check.
        greatest = (np.abs(loading.values).max(axis=0, initial=0.0) / COLUMN_SCALES).round(2).tolist()
        figures = {
            f"greatest_{column}": value
            for name, column, value in zip(COMPONENTS, COLUMNS, greatest, strict=True)
            if len(loading) and name in loading.given
        }
        return partial(unchecked, "other_joint", reason, loading, figures=figures)

    def presented(self, item: Item, forces: ForceSource) -> Item:
        return self.placed(item, sketches=self.sketches)


def find_other_joints(
    structure: Structure, context: Context, taken: Sequence[Subject]
) -> tuple[list[Subject], list[Notice]]:
    """A subject for every joined member end that is still open."""
    graph, mishaps = graph_of(structure), Mishaps()
    held = {part for subject in taken for part in subject.parts}
    joints = other_joints(open_ends(structure, taken), held, graph)
    subjects: list[Subject] = [_subject(joint, graph, context, mishaps) for joint in joints]
    return subjects, mishaps.notices() + _on_spans(graph, taken)


def _on_spans(graph: Graph, taken: Sequence[Subject]) -> list[Notice]:
    if not (joints := list(joints_in_spans(graph))):
        return []
    known = {element for subject in taken for element in subject.selectable()}
    names = [
        " with ".join(member.label for member in members[:3])
        for members, fittings in joints
        if not (fittings and all(part.elements[0] in known for part in fittings))
    ]
    text = "lie where no member ends, such as purlin cleats and crossings, and are not checked"
    return [Notice.about("joints_in_spans", "joint(s)", text, names)] if names else []


def _subject(joint: OtherJoint, graph: Graph, context: Context, mishaps: Mishaps) -> OtherSubject:
    end, members = joint.ends[0], tuple(dict.fromkeys(end.member for end in joint.ends))
    sketches: tuple[Sketch, ...] = ()
    with mishaps.at(end.member.label):
        sketches = sketches_of(joint, graph)
    related = [element for part in (*members, *joint.supports, *end.path) for element in part.elements]
    related += [element for stack in joint.stacks for element in stack.elements]
    return OtherSubject(
        joint.fittings or members, tuple(related), end.member, end.tip, joint, sketches,
        claims=tuple(end.key for end in joint.ends), as_drawn=bolt_faults(graph, joint.stacks, context.lookup),
    )  # fmt: skip
