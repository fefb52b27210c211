"""Column bases as subjects."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from bim_gusset.connect.faults import bolt_faults
from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.formats import Context
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.claims import owners_of
from bim_gusset.kinds.common.materials import MissingData
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import unchecked
from bim_gusset.kinds.joints.base_plate.assess import assess_base
from bim_gusset.kinds.joints.base_plate.case import tables_of
from bim_gusset.kinds.joints.base_plate.completing import detail_of
from bim_gusset.kinds.joints.base_plate.detail import Base
from bim_gusset.kinds.joints.base_plate.loads import base_loading
from bim_gusset.kinds.joints.base_plate.measure import Measured, measure
from bim_gusset.kinds.joints.base_plate.recognise import FoundBase, find_bases
from bim_gusset.loads.sources import ForceSource
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item, Notice
from bim_gusset.settings import Settings


@dataclass(frozen=True, eq=False)
class BaseSubject(Subject):
    """A base plate under its column."""

    found: FoundBase
    measured: Measured
    graph: Graph
    context: Context
    settings: Settings
    """With the overrides of its plate and column."""
    detail: Base | None
    reason: str
    """Why there is no detail."""

    def measured_again(self, context: Context) -> "BaseSubject":
        """Under other settings, on which its geometry does not depend."""
        return _subject(self.graph, self.found, self.measured, context)

    def loading(self, forces: ForceSource) -> Loading:
        return base_loading(self.found, self.measured, self.detail, forces)

    def as_case(self) -> dict[str, Any] | None:
        return tables_of(self.detail, self.context.lookup) if self.detail else None

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        loading = self.loading(forces)
        if self.detail is None:
            return partial(unchecked, "base_plate", self.reason, loading)
        factors = self.context.lookup.factors(self.settings.factors)
        return partial(assess_base, self.detail, loading, factors, self.settings)

    def presented(self, item: Item, forces: ForceSource) -> Item:
        return self.placed(item, profile=item.profile) if self.detail else self.placed(item)


def find_base_plates(
    structure: Structure, context: Context, taken: Sequence[Subject]
) -> tuple[list[Subject], list[Notice]]:
    """A subject for every plate under a column that no other kind holds."""
    graph, mishaps, subjects = graph_of(structure), Mishaps(), list[Subject]()
    holders, owners = {part: subject for subject in taken for part in subject.parts}, owners_of(taken)
    for found in find_bases(graph, list(graph.ends.values())):
        # A plate with a shear key under it looks like an end plate on a member, until the stub proves to lead nowhere.
        earlier = holders.get(found.plate.part) or owners.get(found.end.key)
        if earlier is None or (found.keys and earlier.parts == (found.plate.part,)):
            with mishaps.at(found.plate.part.label):
                subjects.append(replace(_subject(graph, found, measure(graph, found), context), supersedes=earlier))
    return subjects, mishaps.notices()


def _subject(graph: Graph, found: FoundBase, measured: Measured, context: Context) -> BaseSubject:
    member, plate = found.end.member, found.plate.part
    settings, detail, reason = context.overrides.for_parts([*member.elements, *plate.elements]), None, ""
    try:
        detail = detail_of(graph, found, measured, settings, context)
    except MissingData as missing:
        reason = str(missing)
    stacks = graph.stacks[plate]
    beside = [part for part in graph.touching(plate) if graph.roles[part] == "fitting"]
    parts = (member, *found.below, *beside, *(ply.part for stack in stacks for ply in stack.plies))
    related = (*(element for part in parts for element in part.elements), *(e for s in stacks for e in s.elements))
    bolts = [stack for stack in measured.pattern.stacks if stack.bolt] if measured.pattern else []
    stubs = (key for part in found.keys for side in (0, 1) if (key := (part, side)) in graph.ends)
    claims = (found.end.key, *(end.key for end in found.sharers), *stubs)
    return BaseSubject(
        (plate,), related, member, measured.view.origin, found, measured, graph, context, settings, detail, reason,
        claims=claims, as_drawn=bolt_faults(graph, bolts, context.lookup),
    )  # fmt: skip
