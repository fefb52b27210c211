"""Braces as subjects."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from pydantic import ValidationError

from bim_gusset.connect.faults import Faults, bolt_faults
from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.formats import Context
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.brace.assess import assess_brace
from bim_gusset.kinds.braces.brace.case_writing import brace_table
from bim_gusset.kinds.braces.brace.checks.member import Rules
from bim_gusset.kinds.braces.brace.detail import Brace
from bim_gusset.kinds.braces.brace.forces import crossing_doubt, named_apart, on_brace, with_slack
from bim_gusset.kinds.braces.brace.pictures import drawn
from bim_gusset.kinds.braces.brace.recognise.bars import find_pieces
from bim_gusset.kinds.braces.brace.recognise.section import are_equal
from bim_gusset.kinds.braces.brace.recognise.systems import FoundBrace, as_braces
from bim_gusset.kinds.braces.brace.recognise.tracing import is_rod
from bim_gusset.kinds.braces.brace.recognise.whole import detail_of, system_length
from bim_gusset.kinds.braces.brace.sketch import pictures_of
from bim_gusset.kinds.braces.brace.unmodelled import Stock
from bim_gusset.kinds.braces.diagonal.find import DiagonalSubject
from bim_gusset.kinds.braces.spliced_strut.find import StrutSubject
from bim_gusset.kinds.common.materials import MissingData
from bim_gusset.kinds.common.subject import Subject, point3
from bim_gusset.kinds.common.verdict import unchecked, without_pass
from bim_gusset.loads.analysed_model import ORIENTATION, AnalysedModel
from bim_gusset.loads.sources import ForceSource
from bim_gusset.model import Element
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item, Notice, Sketch
from bim_gusset.settings import Settings

_SKIN = "It is drawn as a tube with almost no wall, and is taken as a solid rod."
_UNEQUAL = "The two bars differ in size. Both are taken as the smaller one."
_HALVES = (
    "Each bar of the pair has forces of its own. They are taken as those of the whole pair, which would fail if they "
    "are to be added. Give the pair's force once, for one of its bars."
)


@dataclass(frozen=True, eq=False)
class BraceSubject(Subject):
    """A bar, a pair, or two halves in line."""

    found: FoundBrace
    graph: Graph
    context: Context
    settings: Settings
    """With the bars' overrides."""
    detail: Brace | None
    reason: str
    """Why there is no detail."""
    braces: Collection[Part]
    """The bars of all braces."""

    def __repr__(self) -> str:
        """Its fields lead to the whole model."""
        return f"<BraceSubject {self.member.label}>"

    def measured_again(self, context: Context) -> "BraceSubject":
        """Under other settings, on which its tracing does not depend."""
        return _subject(self.found, self.graph, self.braces, self.superseded, context)

    def selectable(self) -> tuple[Element, ...]:
        return (
            *_elements(self.found),
            *(element for part in _packs(self.found, self.graph) for element in part.elements),
        )

    def as_case(self) -> dict[str, Any] | None:
        return brace_table(self.detail, self.context.lookup) if self.detail else None

    def loading(self, forces: ForceSource) -> Loading:
        own, options, crossing = on_brace(self.found, forces), self.settings.braces, self.found.crossed_by
        slack = [self.context.overrides.for_parts(_elements(each)).braces.tension_only for each in crossing]
        if not (len(own) and (options.tension_only or options.crossing_holds or any(slack))):
            return own
        partners = [on_brace(each, forces) for each in crossing]
        own = with_slack(own, options.tension_only, list(zip(partners, slack, strict=True)))
        if options.crossing_holds and self.detail and self.detail.crossing and not self.detail.crossing.cut:
            whole = [loading for loading, each in zip(partners, crossing, strict=True) if len(each.pieces) == 1]
            return replace(own, doubts=(*own.doubts, *crossing_doubt(own, whole)))
        return own

    @property
    def check(self) -> Callable[[Brace, Loading, bool], Item]:
        """Takes a detail, its rows and whether to be brief. It refers to no part of the model."""
        return partial(_checked, self.rules, self._stock)

    @property
    def rules(self) -> Rules:
        return Rules.of(self.settings, self.context.lookup.factors(self.settings.factors))

    @property
    def _stock(self) -> Stock:
        return Stock.of(self.context.lookup, self.settings.bolts)

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        loading = self.loading(forces)
        if self.detail:
            return partial(assess_brace, self.detail, loading, self.rules, self._stock)
        return partial(unchecked, "brace", self.reason, loading, L_sys_mm=system_length(self.found))

    def drawing(self) -> Callable[[], tuple[Sketch, ...]]:
        return partial(drawn, pictures_of(self.found, self.graph, self.detail))

    def presented(self, item: Item, forces: ForceSource) -> Item:
        found = self.found
        if (item.utilisation or 0.0) > 0.5 and any(named_apart(piece.bars, forces) for piece in found.pieces):
            item = without_pass(item, _HALVES)
        traced = dict(zip("AB", found.ends, strict=True))
        plates = {name: tuple(part.elements[0].global_id for part in end.plates) for name, end in traced.items()}
        is_skin = is_rod(self.member) and self.member.section.shape == "tube"
        item = self.placed(
            item,
            ends=tuple(end.model_copy(update={"plate_ids": plates[end.name]}) for end in item.ends),
            warnings=[_SKIN] * is_skin + [_UNEQUAL] * (not are_equal(found.bars)),
            profile=item.profile or self.member.section.label,
        )
        if len(found.pieces) == 1:
            return item
        start, end = (point3(each.line.tip) for each in found.ends)
        return item.model_copy(update={"axis_start_mm": start, "axis_end_mm": end})


def _checked(rules: Rules, stock: Stock, detail: Brace, loading: Loading, brief: bool) -> Item:
    return assess_brace(detail, loading, rules, stock, brief=brief)


def find_braces(
    structure: Structure, context: Context, taken: Sequence[Subject]
) -> tuple[Iterable[Subject], Iterable[Notice]]:
    """A subject for every brace that no earlier kind has a method for."""
    if any(ORIENTATION in part.elements[0].properties for part in structure.parts[:1]) or (
        isinstance(structure.model, AnalysedModel) and structure.model.bar_keys
    ):
        # The solids of an analysis model's bars meet at its nodes, and show no joint.
        return [], []
    graph, mishaps = graph_of(structure), Mishaps()
    vague = {each.member: each for each in taken if _has_no_method(each)}
    settled = {part for each in taken for part in (*each.parts, each.member)} - vague.keys()
    context.progress("Finding braces", 0, 1)
    pieces = find_pieces(graph, [each for each in graph.members if each not in settled], set(vague), mishaps)
    bars = {bar for piece in pieces for bar in piece.bars} | settled

    def subjects() -> Iterator[Subject]:
        for found in as_braces(graph, pieces, bars):
            with mishaps.at(found.bars[0].label):
                yield _subject(found, graph, bars, tuple(vague[bar] for bar in found.bars if bar in vague), context)

    return subjects(), mishaps


def _has_no_method(subject: Subject) -> bool:
    """A gusseted member of no kind, or one with a pin, a one-sided lap or unlike ends, which its method leaves out."""
    if isinstance(subject, StrutSubject):
        ends = subject.detail.ends if subject.detail else ()
        return not subject.found.is_spliced or any(end.pin or end.is_one_sided for end in ends)
    if not isinstance(subject, DiagonalSubject) or subject.detail:
        return False
    measured = subject.found.ends
    views = [end.site.end.view for end in measured]
    is_whole = len(views) == 2 and abs(views[0].y @ views[1].y) >= 0.998 and subject.found.L_sys is not None
    return all(end.kind == "slotted_hollow" for end in measured) and not is_whole


def _elements(found: FoundBrace) -> tuple[Element, ...]:
    return tuple(element for bar in found.bars for element in bar.elements)


def _packs(found: FoundBrace, graph: Graph) -> list[Part]:
    """The plates between its two bars, or between it and the brace that crosses it."""
    bars = {bar for each in (found, *found.crossed_by) for bar in each.bars}
    own = {part for end in found.ends for part in end.plates}
    touching = dict.fromkeys(part for bar in found.bars for part in graph.touching(bar))
    fittings = (part for part in touching if graph.roles[part] == "fitting" and part not in own)
    return [part for part in fittings if len(bars.intersection(graph.touching(part))) > 1]


def _subject(
    found: FoundBrace, graph: Graph, braces: Collection[Part], earlier: tuple[Subject, ...], context: Context
) -> BraceSubject:
    settings, detail, reason, as_drawn = context.overrides.for_parts(_elements(found)), None, "", Faults()
    traced = [end for piece in found.pieces for end in piece.ends]
    stacks = [stack for end in traced for hop in end.hops if hop.kind == "lap" for stack in hop.stacks(graph)]
    try:
        detail, counted = detail_of(found, graph, braces, settings, context)
        stacks += counted
    except MissingData as missing:
        reason = str(missing)
    except ValidationError as error:
        first = error.errors()[0]
        reason = f"The measured {first['loc'][-1]} is impossible ({first['input']}). Look at the joint in the model."
    if stacks:
        as_drawn = bolt_faults(graph, stacks, context.lookup)
    parts = [part for end in traced for part in (*end.plates, *end.hardware)]
    parts += [*found.hardware, *_packs(found, graph), *(member for seat in found.seats for member in seat.members)]
    related = [element for part in parts for element in part.elements]
    related += [element for stack in stacks for element in stack.elements]
    inner = {end for piece in found.pieces for end in piece.ends} - set(found.ends)
    claims = tuple(each.key for end in traced if end.routes or end in inner for each in end.ends)
    location = next(end.line.tip for end in (*found.ends, *traced) if end.routes)
    return BraceSubject(
        found.bars, tuple(related), found.bars[0], location, found, graph, context, settings, detail, reason, braces,
        supersedes=earlier, claims=claims, as_drawn=as_drawn,
    )  # fmt: skip
