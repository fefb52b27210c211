"""Cover splices as subjects."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from bim_gusset.connect.faults import bolt_faults
from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.formats import Context
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.claims import owners_of
from bim_gusset.kinds.common.materials import MissingData
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import unchecked
from bim_gusset.kinds.joints.common.forces import needing, on_fitting, on_member
from bim_gusset.kinds.joints.cover_splice.assess import assess_splice
from bim_gusset.kinds.joints.cover_splice.case import tables_of
from bim_gusset.kinds.joints.cover_splice.completing import Completer, owners, stacks_of
from bim_gusset.kinds.joints.cover_splice.detail import Side, Splice
from bim_gusset.kinds.joints.cover_splice.recognise import FoundSplice, find_splices
from bim_gusset.loads.sources import ForceSource, joined
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item, Notice
from bim_gusset.settings import Settings

_OTHER_SIGN = np.array([1.0, 1.0, 1.0, 1.0, -1.0, 1.0])
_LEVEL = 0.95
_NO_SIGN = "The member has no lower side, so the sign of My is unknown and both signs are checked."


@dataclass(frozen=True, eq=False)
class SpliceSubject(Subject):
    """The covers of a splice, with their packs and any division plate."""

    found: FoundSplice
    context: Context
    settings: Settings
    """With the overrides of its plates and members."""
    detail: Splice | None
    reason: str
    """Why there is no detail."""

    def loading(self, forces: ForceSource) -> Loading:
        """The rows of both members at the joint, and those that name a cover."""
        found, splice, rows = self.found, self.detail, []
        beyond, node = splice.to_joint if splice else 0.0, found.support.b.part.depth if found.support else 0.0
        for end in found.ends:
            x, sense = (end.member.length + beyond, -1) if end.side else (-beyond, 1)
            rows.append(on_member(end.member, x, sense, node, forces))
        own = {each.matched_by for each in rows}
        named = (on_fitting(part, rows[0], forces) for part in self.parts)
        loading = joined([*rows, *{each.matched_by: each for each in named if each.matched_by not in own}.values()])
        if splice is None:
            return loading
        first = splice.sides[0]
        loading = needing(loading, *["Vz_kN"] * bool(first.lap("web")), *["My_kNm"] * first.has_flanges)
        if self.member.upward or not loading["My"].any() or all(map(_has_equal_flanges, splice.sides)):
            return loading
        return joined([loading, replace(loading, values=loading.values * _OTHER_SIGN, warnings=(_NO_SIGN,))])

    def as_case(self) -> dict[str, Any] | None:
        return tables_of(self.detail, self.context.lookup) if self.detail else None

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        loading = self.loading(forces)
        if self.detail is None:
            return partial(unchecked, "cover_splice", self.reason, loading)
        factors = self.context.lookup.factors(self.settings.factors)
        return partial(assess_splice, self.detail, loading, factors, self.settings)


def _has_equal_flanges(side: Side) -> bool:
    return len({lap.model_copy(update={"place": "top"}) for lap in side.counted if lap.place != "web"}) < 2


def find_cover_splices(
    structure: Structure, context: Context, taken: Sequence[Subject]
) -> tuple[list[Subject], list[Notice]]:
    """A subject for every pair of member ends, or end and support, that cover plates join."""
    graph, mishaps, subjects = graph_of(structure), Mishaps(), list[Subject]()
    holders = owners_of(taken)
    vague = {each for each in taken if _is_level_bar(each) or _is_unbolted_plate(graph, each)}
    ends = [end for key, end in graph.ends.items() if key not in holders or holders[key] in vague]
    for found in find_splices(graph, ends):
        with mishaps.at(found.plates[0].label):
            subject = _subject(graph, found, context)
            earlier = tuple(dict.fromkeys(holders[key] for key in subject.claims if key in holders))
            if all(_is_level_bar(each) or set(each.parts) <= set(subject.parts) for each in earlier):
                subjects.append(replace(subject, supersedes=earlier))
    return subjects, mishaps.notices()


def _is_level_bar(subject: Subject) -> bool:
    """A beam between flange plates looks like a bar on gussets to a search that knows only bars."""
    return subject.item_kind() == "other_gusset" and abs(subject.member.frame.z[2]) > _LEVEL


def _is_unbolted_plate(graph: Graph, subject: Subject) -> bool:
    """A division plate looks like an end plate without bolts, until its covers are seen."""
    return all(part.is_plate and not graph.stacks[part] for part in subject.parts)


def _subject(graph: Graph, found: FoundSplice, context: Context) -> SpliceSubject:
    settings, detail, reason = context.overrides.for_parts(owners(found)), None, ""
    try:
        detail = Completer(graph, found, context).splice(settings)
    except MissingData as missing:
        reason = str(missing)
    first, members = found.ends[0], [end.member for end in found.ends]
    # A division plate touches both members and no other.
    between = (part for part in first.fittings if part.is_plate and _belongs(graph, part, found))
    parts = tuple(dict.fromkeys([*found.plates, *between]))
    stacks = [stack for own in found.coverings for each in own for stack in stacks_of(graph, [each])]
    beside = (*members, *([found.support.b.part] if found.support else []))
    related = (*(e for part in beside for e in part.elements), *(e for stack in stacks for e in stack.elements))
    return SpliceSubject(
        parts, related, first.member, first.tip, found, context, settings, detail, reason,
        claims=tuple(end.key for end in found.ends), as_drawn=bolt_faults(graph, stacks, context.lookup),
    )  # fmt: skip


def _belongs(graph: Graph, part: Part, found: FoundSplice) -> bool:
    members = {end.member for end in found.ends}
    return len(members) == 2 and members == {other for other in graph.touching(part) if graph.roles[other] == "member"}
