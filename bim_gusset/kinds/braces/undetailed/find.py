"""Diagonals and posts that the model shows without a joint: listed, or checked with a standard detail."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.eurocode.flexural_buckling import Axis
from bim_gusset.formats import Context
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.brace.assess import assess_brace
from bim_gusset.kinds.braces.brace.case_writing import brace_table
from bim_gusset.kinds.braces.brace.checks.member import Rules
from bim_gusset.kinds.braces.brace.detail import Brace
from bim_gusset.kinds.braces.brace.unmodelled import Stock
from bim_gusset.kinds.braces.common.detail import Diagonal
from bim_gusset.kinds.braces.diagonal.assess import assess_diagonal
from bim_gusset.kinds.braces.diagonal.case_writing import case_of
from bim_gusset.kinds.braces.ends.turning import dot
from bim_gusset.kinds.braces.undetailed.assess import assess_bare
from bim_gusset.kinds.braces.undetailed.brace_details import LAPPED
from bim_gusset.kinds.braces.undetailed.sketch import sketch_web_end
from bim_gusset.kinds.braces.undetailed.standard_details import StandardDetails, kinds_for
from bim_gusset.kinds.braces.undetailed.triage import with_triage
from bim_gusset.kinds.braces.undetailed.trusses import WebMember, find_web_members
from bim_gusset.kinds.common.materials import MissingData, steel_of
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import unchecked
from bim_gusset.loads.analysed_model import ORIENTATION, SECTION_ORIGIN, AnalysedModel
from bim_gusset.loads.sources import ForceSource, joined
from bim_gusset.model.forces import Loading
from bim_gusset.model.materials import Steel
from bim_gusset.model.sections import Section
from bim_gusset.results import Item, Kind, Notice, Origin
from bim_gusset.settings import Settings
from bim_gusset.settings.standard_detail import StandardDetail

_SQUARE = 0.99
_NAME_IT = "Name one with standard_detail.section, in an [[override]]."
_AS_SET = "The joints are not in the model. The result holds for the standard detail of the settings, if built so."


@dataclass(frozen=True, eq=False)
class Stance:
    """How a web member's section stands in its truss."""

    section: Section | None
    """A box is turned to have its h in the truss plane. None if the file gives no shape."""
    origin: Origin
    in_plane: bool
    """Its h lies in the truss plane, or may be taken to."""
    across: bool = False
    """The part's own h stands square to the truss plane."""
    assumed: bool = False
    """The file does not say how it is turned."""

    @property
    def axes_out_of_plane(self) -> tuple[Axis, ...]:
        """Both where it stands askew; none without a shape."""
        if self.section is None:
            return ()
        return ("z",) if self.in_plane else ("y",) if self.across else ("y", "z")


@dataclass(frozen=True, eq=False)
class UndetailedSubject(Subject):
    """A web member without joint parts."""

    web: WebMember
    stance: Stance
    steel: Steel | None
    context: Context
    settings: Settings
    """With the member's overrides."""
    detail: Diagonal | Brace | None
    reason: str
    """Why there is no detail."""
    details: StandardDetails

    def as_case(self) -> dict[str, Any] | None:
        if isinstance(self.detail, Brace):
            return brace_table(self.detail, self.context.lookup)
        return case_of(self.detail, self.context.lookup) if self.detail else None

    def item_kind(self) -> Kind:
        return "brace" if isinstance(self.detail, Brace) else self.detail.kind if self.detail else "undetailed"

    def check(self, detail: Diagonal | Brace, loading: Loading, brief: bool = False) -> Item:
        return self._checking(detail, loading, brief)()

    def _checking(self, detail: Diagonal | Brace, loading: Loading, brief: bool = False) -> Callable[[], Item]:
        lookup = self.context.lookup
        factors = lookup.factors(self.settings.factors)
        if isinstance(detail, Diagonal):
            return partial(assess_diagonal, detail, loading, factors, self.settings, brief=brief)
        rules, stock = Rules.of(self.settings, factors), Stock.of(lookup, self.settings.bolts)
        return partial(assess_brace, detail, loading, rules, stock, brief=brief)

    def loading(self, forces: ForceSource) -> Loading:
        """Its rows, about the axes of the detail's section."""
        loading = joined([forces.on(part) for part in self.parts])
        is_turned = self.stance.across and self.member.section.shape == "box"
        if isinstance(self.detail, Brace) and self.stance.section:
            is_turned ^= self.detail.section.h != self.stance.section.h
        return loading.turned() if is_turned else loading

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        loading, L_sys = self.loading(forces), self.web.L_sys
        if self.detail:
            return self._checking(self.detail, loading)
        if self.steel is None:
            return partial(unchecked, "undetailed", self.reason, loading, L_sys_mm=L_sys)
        section, axes = self.stance.section or self.member.section, self.stance.axes_out_of_plane
        factors = self.context.lookup.factors(self.settings.factors)
        return partial(assess_bare, section, self.steel, L_sys, axes, loading, self.reason, factors, self.settings)

    def presented(self, item: Item, forces: ForceSource) -> Item:
        section, web = self.stance.section or self.member.section, self.web
        warnings = [_AS_SET] if self.detail else []
        if self.steel and not self.detail:
            item = self._with_triage(item, self.steel, self.loading(forces))
        if self.stance.assumed and section.shape not in ("tube", "round"):
            warnings.append(
                "The file does not say how the section is turned. Its depth is taken to lie in the truss plane."
            )
        depth = section.b if self.stance.across and not self.stance.in_plane else section.h
        details = self.detail.ends if self.detail else (None, None)
        sketches = tuple(
            sketch_web_end(*each[:2], depth, each[2]) for each in zip("AB", web.ends, details, strict=True)
        )
        named = {"profile": item.profile} if isinstance(self.detail, Brace) else {}
        return self.placed(item, warnings=warnings, sketches=sketches, **named)

    def _with_triage(self, item: Item, steel: Steel, loading: Loading) -> Item:
        section, lookup = self.stance.section, self.context.lookup
        if item.status == "fail" or not len(loading) or section is None or not _lies_well(self.stance):
            return item

        def check(detail: StandardDetail) -> Item:
            settings = self.settings.model_copy(update={"standard_detail": detail})
            return self.check(self.details.of(self.web, section, steel, {}, settings), loading, brief=True)

        angle = min(end.angle for end in self.web.ends)
        return with_triage(item, section, angle, lookup.table("stock")["stock"]["plates_mm"], check)


def find_undetailed(
    structure: Structure, context: Context, taken: Sequence[Subject]
) -> tuple[list[Subject], list[Notice]]:
    """A subject for every diagonal and post of a truss or braced bay that no other subject has."""
    known = {part for subject in taken for part in (*subject.parts, subject.member)}
    members = [part for part in structure.parts if part.is_member]
    if all(part in known for part in members):
        return [], []
    context.progress("Finding trusses", 0, 1)
    model = structure.model
    from_bars = (isinstance(model, AnalysedModel) and bool(model.bar_keys)) or _stated(members[0], ORIENTATION) != ""
    details = StandardDetails()
    webs = find_web_members(members, from_bars, known)
    return [_subject(web, graph_of(structure), details, from_bars, context) for web in webs], []


def _stated(part: Part, name: str) -> str:
    return part.elements[0].properties.get(name, "")


def _subject(
    web: WebMember, graph: Graph, details: StandardDetails, from_bars: bool, context: Context
) -> UndetailedSubject:
    member = min(web.parts, key=lambda part: part.section.A)
    settings = context.overrides.for_parts([element for part in web.parts for element in part.elements])
    stance, steel, detail, reason = _stance(member, web), None, None, ""
    try:
        steel, steel_origin = steel_of(web.parts, context)
        if stance.section and _is_set(settings):
            _refuse_unsuited(web, stance, from_bars)
            origins = {"steel": steel_origin, "section": stance.origin}
            detail = details.of(web, stance.section, steel, origins, settings)
    except MissingData as missing:
        reason = str(missing)
    if stance.section is None:
        reason = f"The file gives no section shape for it. {_NAME_IT} {reason}".strip()
    if detail is None:
        reason = f"The model shows no joint for this {'post' if web.is_post else 'diagonal'}. {reason}".strip()
        reason += "" if _is_set(settings) else f" {_advice(stance.section)}"
    related = tuple(element for end in web.ends if end.support for element in end.support.elements)
    location = web.ends[0].node
    # An end with joint parts of its own is left to be described.
    ends = (graph.ends.get((part, side)) for part in web.parts for side in (0, 1))
    claims = tuple(end.key for end in ends if end and not (end.state == "joined" and end.path))
    return UndetailedSubject(
        web.parts,
        related,
        member,
        location,
        web,
        stance,
        steel,
        context,
        settings,
        detail,
        reason,
        details,
        claims=claims,
    )


def _is_set(settings: Settings) -> bool:
    return settings.standard_detail.kind not in (None, "none")


def _stance(member: Part, web: WebMember) -> Stance:
    stated, section = _stated(member, SECTION_ORIGIN), member.section
    if stated == "unknown":
        return Stance(None, "assumed", True)
    origin: Origin = "set" if stated == "set" else "read" if member.section_is_read else "measured"
    along_y, along_z = (abs(dot(axis, web.normal)) for axis in member.frame.axes[1:].tolist())
    if _stated(member, ORIENTATION) == "unknown":
        return Stance(section, origin, True, along_z > along_y and section.shape == "box", assumed=True)
    if section.shape in ("tube", "round") or along_y > _SQUARE:
        return Stance(section, origin, True)
    if along_z > _SQUARE and section.shape == "box":
        return Stance(section.turned(), origin, True, across=True)
    return Stance(section, origin, False, along_z > _SQUARE)


def _lies_well(stance: Stance) -> bool:
    """A section that is lapped is taken to turn to its gusset the face that the detail needs."""
    return stance.in_plane or bool(stance.section and stance.section.shape in LAPPED)


def _refuse_unsuited(web: WebMember, stance: Stance, from_bars: bool) -> None:
    if stance.section and kinds_for(stance.section) and not _lies_well(stance):
        raise MissingData("Its web does not lie in the truss plane, as the standard details need.")
    for chord in (end.support for end in web.ends if end.support):
        if _stated(chord, SECTION_ORIGIN) == "unknown":
            raise MissingData(f"The file gives no section shape for its chord {chord.label}. {_NAME_IT}")
    if len(web.parts) > 1 and not (from_bars and len({part.section for part in web.parts}) == 1):
        raise MissingData("It is made of several pieces, and the standard details are for one. Check it by hand.")


def _advice(section: Section | None) -> str:
    kinds = kinds_for(section) if section else ["K1", "K2", "slotted_hollow", "brace"]
    if not kinds:
        return "No standard detail covers its section; check the joint by hand."
    choices = " or ".join(f'"{kind}"' for kind in kinds)
    return f"To check it, set kind = {choices} and the plate's sizes under [standard_detail], or in an [[override]]."
