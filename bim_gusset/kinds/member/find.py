"""The I and U members that the settings select, as subjects."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from math import isnan
from typing import Any

from bim_gusset.formats import Context
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.materials import MissingData, steel_of
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import unchecked
from bim_gusset.kinds.member.assess import assess_member
from bim_gusset.kinds.member.case import case_of
from bim_gusset.kinds.member.detail import Member
from bim_gusset.kinds.member.recognise import changes_of_section, loose_ends, measure_open_section
from bim_gusset.loads.sources import ForceSource
from bim_gusset.results import Item, Notice
from bim_gusset.settings import Settings

_SHORTEST = 3.0
"""In depths. Beam theory says nothing of a stub or a cleat."""


@dataclass(frozen=True, eq=False)
class MemberSubject(Subject):
    """A member that is checked between its ends."""

    context: Context
    settings: Settings
    """With the member's overrides."""
    faults: tuple[str, ...]
    warnings: tuple[str, ...]
    loose_ends: tuple[int, ...]

    def as_case(self) -> dict[str, Any] | None:
        detail = self._detail
        return None if isinstance(detail, str) else case_of(detail, self.loose_ends, self.context.lookup)

    def case_loads(self, forces: ForceSource) -> list[dict[str, Any]]:
        rows, places = super().case_loads(forces), self.loading(forces).x.tolist()
        return [row if isnan(x) else row | {"x_m": round(x / 1e3, 9)} for row, x in zip(rows, places, strict=True)]

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        loading, detail = self.loading(forces), self._detail
        if isinstance(detail, str):
            return partial(unchecked, "member", detail, loading)
        factors = self.context.lookup.factors(self.settings.factors)
        return partial(assess_member, detail, loading, factors, self.settings.members, self.loose_ends)

    def presented(self, item: Item, forces: ForceSource) -> Item:
        if isinstance(self._detail, str):
            return self.placed(item)
        return self.placed(item, profile=item.profile, warnings=self.warnings)

    @cached_property
    def _detail(self) -> Member | str:
        """Or why there is none."""
        try:
            return self._measured()
        except MissingData as missing:
            return str(missing)

    def _measured(self) -> Member:
        part = self.member
        section = measure_open_section(part)
        if section is None:
            raise MissingData(f"Only I and U sections are checked as members, and this is {part.section.label}.")
        if part.length < _SHORTEST * section.h:
            raise MissingData(f"It is shorter than {_SHORTEST:g} times its depth, so it does not act as a beam.")
        # The yield strength goes by the thickest plate, which a section of no known shape does not state.
        plates = part.section.model_copy(update={"tw": section.tw, "tf": section.thickest})
        steel, steel_origin = steel_of([replace(part, section=plates)], self.context)
        return Member(
            section=section.inverted() if part.upward < 0 else section, steel=steel,
            L=round(part.length, 1), sagging_known=part.upward != 0, faults=self.faults, origin="measured",
            origins=(("steel", steel_origin), ("section", "read" if part.section_is_read else "measured")),
        )  # fmt: skip


def find_members(
    structure: Structure, context: Context, taken: Sequence[Subject]
) -> tuple[list[Subject], list[Notice]]:
    """A subject for each selected member. Selecting all leaves out those that are items already, and stubs."""
    everywhere = context.settings.members.check
    if not everywhere and not any(override.members.check for override in context.settings.override):
        return [], []
    items = {part for subject in taken for part in subject.covered()}
    changes = cache(changes_of_section)
    subjects: list[Subject] = []
    left_out = []
    for part in structure.parts:
        settings = context.overrides.for_parts(part.elements)
        if not settings.members.check or (everywhere and (part in items or not part.is_member)):
            continue
        if not part.is_member or (everywhere and part.length < _SHORTEST * part.depth):
            left_out.append(part.label)
            continue
        faults, warnings = (
            changes(part.form, part.depth) if part.section.shape in ("I", "U", "T", "other") else ((), ())
        )
        middle, loose = part.point_at(part.length / 2), loose_ends(part, structure)
        subjects.append(MemberSubject((part,), (), part, middle, context, settings, faults, warnings, loose))
    text = "are selected as members but are plates or stubs, and get no member check"
    return subjects, [Notice.about("not_members", "part(s)", text, left_out)] if left_out else []
