"""Spliced struts and one-sided laps as subjects."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from pydantic import ValidationError

from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.formats import Context
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.diagonal import sketch as diagonal_sketches
from bim_gusset.kinds.braces.diagonal.find import DiagonalSubject, bolt_group, shows_axes, unheld
from bim_gusset.kinds.braces.ends.measured import CENTRIC, MeasuredEnd, mm
from bim_gusset.kinds.braces.ends.welds import short_welds, weld_throat
from bim_gusset.kinds.braces.spliced_strut.assess import assess_strut
from bim_gusset.kinds.braces.spliced_strut.case_writing import case_of
from bim_gusset.kinds.braces.spliced_strut.detail import Plate, PlatedStrut, StrutEnd, StrutKind
from bim_gusset.kinds.braces.spliced_strut.ends import PlatedEnd
from bim_gusset.kinds.braces.spliced_strut.recognise import FoundStrut, as_strut
from bim_gusset.kinds.braces.spliced_strut.sketch import sketch_end
from bim_gusset.kinds.common.materials import MissingData, least_certain, steel_of
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import unchecked
from bim_gusset.loads.sources import ForceSource
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item, Notice, Origin, Sketch
from bim_gusset.settings import Settings

_NOT_PLANE = "The plates of the two ends do not lie in one plane. The number takes them as if they did."


@dataclass(frozen=True, eq=False)
class StrutSubject(Subject):
    """A member that is spliced between twin plates, or lapped on one side of its gussets."""

    found: FoundStrut
    gusseted: DiagonalSubject
    """The same member as the search for diagonals saw it."""
    context: Context
    settings: Settings
    """With the member's overrides."""
    detail: PlatedStrut | None
    reason: str
    """Why there is no detail."""

    def item_kind(self) -> StrutKind:
        return "spliced_strut" if self.found.is_spliced else "other_gusset"

    def loading(self, forces: ForceSource) -> Loading:
        """Its rows, about the axes of the detail's section."""
        return self.gusseted.loading(forces)

    def as_case(self) -> dict[str, Any] | None:
        return case_of(self.detail, self.context.lookup) if self.detail else None

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        loading = self.loading(forces)
        if self.detail is None:
            return partial(unchecked, self.item_kind(), self.reason, loading, L_sys_mm=self.found.L_sys)
        factors = self.context.lookup.factors(self.settings.factors)
        return partial(assess_strut, self.detail, loading, factors, self.settings)

    def presented(self, item: Item, forces: ForceSource) -> Item:
        if item.status == "not_checked" and not item.checks:
            item = self.gusseted.failing_alone(self.item_kind(), item.reason, self.loading(forces)) or item
        ends = tuple(
            end.model_copy(update={"name": "AB"[measured.site.end.side], "plate_ids": _plate_ids(measured)})
            for end, measured in zip(item.ends, filter(None, self.found.ends), strict=False)
        )
        return self.placed(item, ends=ends, sketches=self._sketches())

    def _sketches(self) -> tuple[Sketch, ...]:
        sketches: list[Sketch] = []
        for site in self.gusseted.found.sites:
            end = self.found.ends[site.end.side]
            sketches += sketch_end(end) if end else diagonal_sketches.sketch_end(site, None)
        return tuple(sketches)


def find_struts(structure: Structure, context: Context, taken: Sequence[Subject]) -> tuple[list[Subject], list[Notice]]:
    """A subject in place of each gusseted member that turns out to be spliced or lapped."""
    mishaps = Mishaps()
    subjects: list[Subject] = []
    for earlier in taken:
        if isinstance(earlier, DiagonalSubject):
            with mishaps.at(earlier.member.label):
                if found := as_strut(earlier.found, structure):
                    subjects.append(_subject(found, earlier, graph_of(structure), context))
    return subjects, mishaps.notices()


def _plate_ids(end: PlatedEnd) -> tuple[str, ...]:
    """The gussets, then the tongue."""
    plates = [ply.plate for ply in end.plies] + ([end.tongue.plate] if end.tongue else [])
    return tuple(plate.part.elements[0].global_id for plate in plates)


def _subject(found: FoundStrut, earlier: DiagonalSubject, graph: Graph, context: Context) -> StrutSubject:
    try:
        detail, reason = _detail(found, graph, earlier.settings, context), ""
    except MissingData as missing:
        detail, reason = None, str(missing)
    except ValidationError as error:
        first = error.errors()[0]
        detail = None
        reason = f"The measured {first['loc'][-1]} is impossible ({first['input']}). Look at the joint in the model."
    ends = [end for end in found.ends if end]
    parts = [part for end in ends for part in end.parts] + [seat.part for seat in found.seats if seat.part]
    related = [*earlier.related, *(element for part in parts for element in part.elements)]
    related += [element for end in ends if end.bolts for element in end.bolts.elements]
    softest = max((end for end in ends if end.plies), key=lambda end: round(-end.seat.x / end.plies[0].plate.t, 1))
    view = softest.site.end.view
    return StrutSubject(
        earlier.parts, tuple(related), found.member, view.origin + sum(softest.lap) / 2 * view.x,
        found, earlier, context, earlier.settings, detail, reason, supersedes=earlier,
        claims=earlier.claims, as_drawn=earlier.as_drawn,
    )  # fmt: skip


def _detail(found: FoundStrut, graph: Graph, settings: Settings, context: Context) -> PlatedStrut:
    member = found.member
    steel, origin = steel_of([member], context)
    origins: dict[str, list[Origin]] = {
        "steel": [origin],
        "section": ["read" if member.section_is_read else "measured"],
    }
    first, second = (
        _end(end, found, graph, settings, context, origins) if end else StrutEnd(faults=seat.faults)
        for end, seat in zip(found.ends, found.seats, strict=True)
    )
    faults = (*first.faults, *filter(None, (found.weakening(), "" if found.is_plane else _NOT_PLANE)))
    section, centroid_shift, I_min = found.section()
    return PlatedStrut(
        section=section, steel=steel, L_sys=found.L_sys, L=found.L, centroid_shift=centroid_shift, I_min=I_min,
        ends=(first.model_copy(update={"faults": faults}), second),
        loose_plates=len(member.form.solids) > 1 and member.section.making == "welded",
        axes_known=shows_axes(section),
        origin="measured", origins=tuple((name, least_certain(each)) for name, each in origins.items()),
    )  # fmt: skip


def _end(
    end: PlatedEnd,
    found: FoundStrut,
    graph: Graph,
    settings: Settings,
    context: Context,
    origins: dict[str, list[Origin]],
) -> StrutEnd:
    """`origins` is added to."""
    flip = -1 if end.site.end.view.y @ found.leading.view.y < 0 else 1
    (start, stop), plates = end.lap, [ply.plate for ply in end.plies]
    # An override may select the plates of one end, to give that end a fixity of its own.
    own = [element for plate in plates or end.site.end.plates for element in plate.part.elements]
    fixity = context.overrides.for_parts([*found.member.elements, *own]).struts.support_fixity
    fields: dict[str, Any] = {
        "faults": (*end.faults, *unheld(end.site, settings)), "pin": end.pin, "edge_distance": end.edge_distance,
        "fixity": None if fixity == settings.struts.support_fixity else fixity,
    }  # fmt: skip
    if tongue := end.tongue:
        steel, origin = steel_of([tongue.plate.part], context)
        origins.setdefault("ends.tongue.steel", []).append(origin)
        free_length = mm(tongue.x_root - stop)
        fields |= {
            "tongue": Plate(t=tongue.plate.t, width=mm(end.tongue_width), free_length=free_length, steel=steel),
            "offset": mm(flip * tongue.plate.y) if abs(tongue.plate.y) > CENTRIC else 0.0,
            "Ls": mm(tongue.Ls), "slot_width": tongue.slot_width, "cap_thickness": tongue.cap_thickness,
        }  # fmt: skip
        if throat := weld_throat(end.site, graph, settings):
            fields["weld_throat"] = throat[0]
            origins.setdefault("ends.weld_throat", []).append(throat[1])
        fields["faults"] += short_welds(end.site, graph, tongue.Ls)
    if plates:
        steel, origin = steel_of([plate.part for plate in plates], context)
        origins.setdefault("ends.gusset.steel", []).append(origin)
        t, free_length = min(plate.t for plate in plates), mm(max(start - end.seat.x, 0.0))
        beside = plates[0].y - (end.tongue.plate.y if end.tongue else 0.0)
        fields |= {
            "gusset": Plate(t=t, width=mm(end.gusset_width), free_length=free_length, steel=steel),
            "twin": len(plates) == 2, "side": 1 if len(plates) == 2 or flip * beside > 0 else -1,
            "lap": mm(stop - start), "gap": mm(max(ply.clear - ply.packing for ply in end.plies)),
            "packing": mm(max(ply.packing for ply in end.plies)),
        }  # fmt: skip
    if end.bolts:
        at = MeasuredEnd("slotted_hollow", end.site, tuple(plates), end.seat.x, start, {})
        fields["bolts"], origin = bolt_group(end.bolts, at, context)
        origins.setdefault("ends.bolts.bolt_class", []).append(origin)
    return StrutEnd.model_validate(fields)
