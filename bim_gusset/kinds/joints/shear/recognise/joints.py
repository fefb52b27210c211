"""Sorts the connectors at a member's end into one joint."""

from collections.abc import Sequence
from dataclasses import dataclass

from bim_gusset.connect.ends import End
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Stack
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.joints.shear.recognise.arms import Arm, seat_arms, tab_arms, through_both, web_arms


@dataclass(frozen=True, eq=False)
class FoundJoint:
    """The parts of one joint."""

    end: End
    arms: tuple[Arm, ...]
    """One connector, or two on either side of the web."""
    beside: tuple[Arm, ...] = ()
    """An equal lap on a second web or tab, which takes half the force."""
    tabs: tuple[Arm, ...] = ()
    spare: tuple[Arm, ...] = ()
    """Further connectors that are not counted: a top cleat, or a seat for erection."""
    unmated: bool = False

    @property
    def every(self) -> tuple[Arm, ...]:
        return (*self.tabs, *self.arms, *self.beside, *self.spare)

    @property
    def is_turned(self) -> bool:
        """It carries the shear along the section's y, and not along its z."""
        return abs(float(self.arms[0].view.y @ self.end.member.frame.z)) > 0.7

    @property
    def parts(self) -> tuple[Part, ...]:
        return tuple(dict.fromkeys(arm.part for arm in (*self.arms, *self.every)))


def joint_at(end: End, graph: Graph) -> FoundJoint | None:
    """None where the end is held in another way."""
    seats = seat_arms(end, graph)
    if arms := [arm for arm in web_arms(end, graph) if not _only_backs_a_weld(end, arm, graph)]:
        return _grouped(end, graph, arms, seats)
    if pairs := tab_arms(end, graph):
        tabs = tuple(dict.fromkeys(tab for tab, _ in pairs))
        if mates := [mate for _, mate in pairs if mate]:
            return _grouped(end, graph, mates, [], tabs)
        return _grouped(end, graph, tabs, [], unmated=True)
    if seats and seats[0].view.z[2] < 0 and seats[0].wall:
        return FoundJoint(end, (seats[0],), spare=tuple(seats[1:]))
    return None


def _only_backs_a_weld(end: End, arm: Arm, graph: Graph) -> bool:
    """A doubler or an erection aid, without bolts, where the member itself stands on the support."""
    standing = {link.a for link in end.links if link.kind == "seam" and arm.wall and link.b.part is arm.wall.part}
    bolted = beam_stacks(arm, graph) or support_stacks(arm, graph)
    return len(standing) > 2 and not bolted and (arm.form == "plate" or arm.web.role == "wall")


def beam_stacks(arm: Arm, graph: Graph) -> list[Stack]:
    return through_both(graph, arm.ply, arm.web)


def support_stacks(arm: Arm, graph: Graph) -> list[Stack]:
    return through_both(graph, arm.back, arm.wall) if arm.back else []


def _grouped(
    end: End, graph: Graph, arms: Sequence[Arm], seats: Sequence[Arm], tabs: tuple[Arm, ...] = (), unmated: bool = False
) -> FoundJoint:
    """The best fastened connector, with its twin across the web and their like on a second web."""
    ranked = sorted(arms, key=lambda arm: (-len(beam_stacks(arm, graph)), -round(arm.ply.outline.solid.area, -2)))
    own = _with_its_twin(ranked[0], ranked, graph)
    beside: tuple[Arm, ...] = ()
    for other in ranked:
        if other.web is not own[0].web and other.part not in (arm.part for arm in own):
            group = _with_its_twin(other, ranked, graph)
            if _likeness(group, graph) == _likeness(own, graph) and abs(other.view.z @ own[0].view.z) > 0.99:
                beside = group
                break
    spare = tuple(arm for arm in (*ranked, *seats) if arm not in (*own, *beside))
    return FoundJoint(end, own, beside, tabs, spare, unmated)


def _with_its_twin(arm: Arm, arms: Sequence[Arm], graph: Graph) -> tuple[Arm, ...]:
    """The weaker comes first."""
    for other in arms:
        if other is arm or other.web is not arm.web or other.form != arm.form or arm.form == "tee":
            continue
        (z0, z1), (low, high) = arm.outline.bounds[1::2], other.ply.outline_in(arm.view).bounds[1::2]
        web, twin = (float(arm.view.y.dot(ply.frame.origin - arm.view.origin)) for ply in (arm.web, other.ply))
        astride = (twin - web) * web > 0
        alike = set(beam_stacks(other, graph)) == set(beam_stacks(arm, graph))
        alike &= bool(support_stacks(other, graph)) == bool(support_stacks(arm, graph))
        if astride and alike and min(high, z1) - max(low, z0) > 0.5 * (z1 - z0):
            pair = sorted((arm, other), key=lambda each: (len(support_stacks(each, graph)), round(_volume(each), -3)))
            return tuple(pair)
    return (arm,)


def _volume(arm: Arm) -> float:
    return arm.ply.t * (arm.ply.outline.solid.area + (arm.back.outline.solid.area if arm.back else 0.0))


def _likeness(arms: Sequence[Arm], graph: Graph) -> tuple[object, ...]:
    arm = arms[0]
    sizes = arm.ply.t, arm.web.t, round(arm.ply.outline.solid.area, -2)
    return len(arms), arm.form, *sizes, len(beam_stacks(arm, graph)), len(support_stacks(arm, graph))
