"""A typed end-plate joint."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import Any

import numpy as np

from bim_gusset.kinds.common.case import Context
from bim_gusset.kinds.common.case_parts import (
    SectionEntry,
    SteelEntry,
    bolt_class_of,
    bolt_size_of,
    section_of,
    steel_of,
)
from bim_gusset.kinds.joints.common.notch import Notch
from bim_gusset.kinds.joints.end_plate import carriers, parts
from bim_gusset.kinds.joints.end_plate import case_format as keys
from bim_gusset.kinds.joints.end_plate.assess import assess_end_plate
from bim_gusset.kinds.joints.end_plate.assess.forces import JointLoading, about_joint_axis, resolved
from bim_gusset.kinds.joints.end_plate.checks.detailing import why_impossible
from bim_gusset.kinds.joints.end_plate.checks.welds import welds_from
from bim_gusset.kinds.joints.end_plate.detail import BoltRows, EndPlateJoint
from bim_gusset.kinds.joints.end_plate.ring.case import calculate_ring
from bim_gusset.model.materials import Steel
from bim_gusset.model.sections import Section
from bim_gusset.results import Item
from bim_gusset.settings import Settings
from bim_gusset.settings.reading import validated


def calculate(data: Mapping[str, Any], settings: Settings, file: Path | None) -> Item:
    """Read the case and check it. Its loads are the first beam's, where its axis meets the plate."""
    if "bolt_ring" in data:
        return calculate_ring(data, settings, file)
    case = validated(keys.EndPlateCase, data, file)
    context = Context(case, settings, file)
    joint, loading = _Reader(case, context).joint(), case.loading()
    if not case.loads_at_plate:
        side = joint.sides[0]
        loading = replace(loading, values=about_joint_axis(resolved(loading.values, side), side, joint))
    known = (np.array([getattr(load, key) for load in case.loads], float) for key in ("beta", "column_stress_MPa"))
    beta, stress = (None if np.isnan(each).all() else each for each in known)
    loading = JointLoading(**vars(loading), beta=beta, column_stress=stress)
    return context.finished(assess_end_plate(joint, loading, context.factors, context.settings, case.span_mm))


class _Reader:
    def __init__(self, case: keys.EndPlateCase, context: Context) -> None:
        self._case, self._context = case, context

    def joint(self) -> EndPlateJoint:
        case, error = self._case, self._context.error
        is_splice = bool(case.splice or case.second_beam or (case.second_plate and not case.support))
        if is_splice + bool(case.column) + bool(case.support) != 1:
            remedy = "Give either a [column], a [support], or splice = true above the first [table]"
            place = "column" if case.column else "support" if case.support else "kind"
            raise error("The plate must be bolted to a column, another support or a second plate", remedy, place)
        sides, support = [self._side(case.beam, case.plate, "beam", "plate")], None
        if is_splice:
            names = "second_beam" if case.second_beam else "beam", "second_plate" if case.second_plate else "plate"
            sides.append(self._side(case.second_beam or case.beam, case.second_plate or case.plate, *names))
        elif entry := case.support:
            section = self._section(entry.section, "support", ("box",) if entry.on == "wall" else ("I", "U"))
            steel, far = self._steel(entry.grade, section.thickest, "support"), entry.two_sided or entry.back_to_back
            level = sides[0].axis if entry.level_mm is None else entry.level_mm
            crossing = {"level": level} if entry.on == "crossing_flange" else {}
            support = carriers.Support(on=entry.on, section=section, steel=steel, two_sided=far, **crossing)
            sides += [self._bracket(entry, support)] if entry.on == "bracket" else sides * entry.back_to_back
        joint = EndPlateJoint.model_validate({
            "sides": sides, "support": support, "column": case.column and self._column(case.column),
            "bolts": self._bolts(case.bolt_rows), "packing": case.bolt_rows.packing_mm,
            "faults": case.premises_missed, "origins": [("bolts.d0", "assumed")] * case.bolt_rows.d0_assumed,
        })  # fmt: skip
        # Measured numbers cannot be typing errors, so they fail in detailing instead.
        if not case.loads_at_plate and (cause := why_impossible(joint)):
            raise error(cause.rstrip("."), "Levels are in mm, down from the plate's top edge", "bolt_rows")
        return joint

    def _steel(self, own: SteelEntry | None, thickness: float, *place: str) -> Steel:
        return steel_of(own or self._case.grade, thickness, self._context, *(place if own else ()), "grade")

    def _section(self, entry: SectionEntry, table: str, shapes: tuple[str, ...]) -> Section:
        section = section_of(entry, self._context, table, "section")
        if section.shape not in shapes:
            cause = f"The rules cover the shapes {', '.join(shapes)} here, not {section.shape}"
            raise self._context.error(cause, "Change the section", table, "section")
        if section.making != "unknown" or section.shape != "I" or self._case.loads_at_plate:
            return section
        return section.model_copy(update={"making": "rolled" if section.r else "welded"})

    def _plate(self, entry: keys.PlateEntry, *place: str) -> parts.Plate:
        sizes = {"b": entry.b_mm, "h": entry.h_mm, "t": entry.t_mm, "top": entry.top_mm}
        return parts.Plate(**sizes, least_edge=entry.least_edge_mm, steel=self._steel(entry.grade, entry.t_mm, *place))

    def _welds(self, entry: keys.WeldsEntry | None) -> parts.Welds | None:
        if entry is None:
            return welds_from(self._context.settings)
        top, bottom = (0.0 if entry.butt else throat or entry.web_mm for throat in (entry.top_mm, entry.bottom_mm))
        return parts.Welds(top=top, bottom=bottom, web=entry.web_mm, butt=entry.butt)

    def _side(self, beam: keys.BeamEntry, plate: keys.PlateEntry, beam_table: str, plate_table: str) -> parts.Side:
        section, haunch = self._section(beam.section, beam_table, ("I", "T", "box", "tube")), None
        for key in ("haunch", "top_flange", "bottom_flange", "top_notch", "bottom_notch"):
            if getattr(beam, key) and section.shape != "I":
                raise self._context.error(f"Only an I-section can have a {key}", "Remove it", beam_table, key)
        if typed := beam.haunch:
            tf = typed.tf_mm or section.tf
            haunch = parts.Haunch(
                depth=typed.depth_mm, b=typed.b_mm or section.b, tf=tf, tw=typed.tw_mm or section.tw,
                slope=typed.slope_deg, steel=self._steel(typed.grade or beam.grade, tf, beam_table, "haunch"),
                edge=typed.edge, toe_stiffened=typed.toe_stiffened,
            )  # fmt: skip
        top, bottom = (self._flange(beam, section, beam_table, key) for key in ("top_flange", "bottom_flange"))
        upper, lower = (
            Notch(depth=cut.depth_mm, length=cut.length_mm) if cut else None
            for cut in (beam.top_notch, beam.bottom_notch)
        )
        return parts.Side(
            plate=self._plate(plate, plate_table), section=section, top=beam.top_mm, slope=beam.slope_deg,
            steel=self._steel(beam.grade, max(section.thickest, top.tf, bottom.tf), beam_table), haunch=haunch,
            own_flanges=(top, bottom) if beam.top_flange or beam.bottom_flange else None, notches=(upper, lower),
            welds=self._welds(beam.welds), skew=beam.skew_deg,
        )  # fmt: skip

    def _flange(self, beam: keys.BeamEntry, section: Section, table: str, key: str) -> parts.FlangeSize:
        entry: keys.FlangeEntry = getattr(beam, key) or keys.FlangeEntry()
        angle = beam.slope_deg if entry.slope_deg is None else entry.slope_deg
        size = parts.FlangeSize(entry.b_mm or section.b, entry.tf_mm or section.tf, angle)
        if size.b < section.b - 0.5 or size.tf < section.tf - 0.2:
            remedy = "Give the section the smaller width and thickness of the two flanges"
            raise self._context.error("This flange is smaller than the section's", remedy, table, key)
        return size

    def _bracket(self, entry: keys.SupportEntry, support: carriers.Support) -> parts.Side:
        if not (typed := entry.bracket):
            remedy = "Add bracket = { top_mm = ..., rib_t_mm = ... }"
            raise self._context.error("The bracket has no rib", remedy, "support", "on")
        plate = self._plate(self._case.second_plate or self._case.plate, "second_plate")
        side = carriers.bracket_side(
            support, plate, typed.top_mm, typed.rib_t_mm, typed.rib_length_mm, typed.flange_widths_mm
        )
        return side.model_copy(update={"welds": self._welds(typed.welds)})

    def _column(self, entry: keys.ColumnEntry) -> carriers.Column:
        section = self._section(entry.section, "column", ("I", "T"))

        def sizes(plate: keys.PairEntry, key: str) -> dict[str, Any]:
            return {"b": plate.b_mm, "t": plate.t_mm, "steel": self._steel(plate.grade, plate.t_mm, "column", key)}

        def added(plate: keys.AddedPlateEntry | None, key: str) -> carriers.AddedPlate | None:
            count = plate.count if isinstance(plate, keys.DoublerEntry) else 2
            if plate is None:
                return None
            return carriers.AddedPlate(top=plate.top_mm, bottom=plate.bottom_mm, count=count, **sizes(plate, key))

        stiffeners = (
            carriers.Stiffener(
                level=pair.level_mm,
                full_depth=pair.full_depth,
                snip=pair.snip_mm,
                length=pair.length_mm,
                single=pair.single,
                slope=abs(pair.slope_deg),
                **sizes(pair, "stiffeners"),
            )
            for pair in entry.stiffeners
        )
        return carriers.Column(
            section=section, steel=self._steel(entry.grade, section.thickest, "column"),
            top=entry.top_mm, bottom=entry.bottom_mm, two_sided=entry.two_sided, stiffeners=tuple(stiffeners),
            diagonal=carriers.DiagonalStiffener(**sizes(entry.diagonal, "diagonal")) if entry.diagonal else None,
            mating=self._plate(entry.mating_plate, "column", "mating_plate") if entry.mating_plate else None,
            doubler=added(entry.doubler, "doubler"), backing=added(entry.backing, "backing"),
        )  # fmt: skip

    def _bolts(self, entry: keys.RowsEntry) -> BoltRows:
        size = bolt_size_of(entry.d_mm, self._context, "bolt_rows", "d_mm")
        if entry.d0_mm is not None and entry.d0_mm < size.d and not self._case.loads_at_plate:
            raise self._context.error("The hole is smaller than the bolt", "Correct one of them", "bolt_rows", "d0_mm")
        outer = tuple(sorted(entry.outer_levels_mm or entry.levels_mm)) if entry.outer_gauge_mm else ()
        if (entry.outer_gauge_mm or inf) <= entry.gauge_mm or not {*entry.outer_levels_mm} <= {*outer} <= {
            *entry.levels_mm
        }:
            remedy = "Give an outer_gauge_mm above gauge_mm, and outer_levels_mm from among levels_mm"
            raise self._context.error("The outer bolts are not outside the inner ones", remedy, "bolt_rows")
        return BoltRows(
            size=size, bolt_class=bolt_class_of(entry.bolt_class, self._context, "bolt_rows", "bolt_class"),
            gauge=entry.gauge_mm, levels=tuple(sorted(entry.levels_mm)),
            oversize=round((entry.d0_mm or size.d0) - size.d0, 6), slotted=entry.slotted,
            outer_gauge=entry.outer_gauge_mm, outer_levels=outer,
        )  # fmt: skip
