"""An end-plate joint as the tables of a case file."""

from typing import Any

from bim_gusset.catalogue import Lookup
from bim_gusset.kinds.common.case_writing import section_table, stated, steel_table
from bim_gusset.kinds.joints.end_plate.carriers import AddedPlate, Column, DiagonalStiffener, Stiffener, Support
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.kinds.joints.end_plate.parts import EDGES, Plate, Side, Welds

_Table = dict[str, Any]


def tables_of(joint: EndPlateJoint, span: float | None, lookup: Lookup) -> _Table:
    """For loads that are already at the plate."""
    first, second, rows = joint.sides[0], joint.sides[-1], joint.bolts
    tables = stated(
        kind="end_plate", loads_at_plate=True, splice=not (joint.column or joint.support), span_mm=span,
        premises_missed=list(joint.faults), beam=_beam(first, lookup), plate=_plate(first.plate, lookup),
    )  # fmt: skip
    assumed = dict(joint.origins).get("bolts.d0") == "assumed"
    tables["bolt_rows"] = stated(
        d_mm=rows.size.d, bolt_class=rows.bolt_class and rows.bolt_class.name, gauge_mm=rows.gauge,
        levels_mm=list(rows.levels), outer_gauge_mm=rows.outer_gauge, outer_levels_mm=list(rows.outer_levels),
        d0_mm=round(rows.d0, 6) if rows.oversize else None, d0_assumed=assumed, slotted=rows.slotted,
        packing_mm=joint.packing or None,
    )  # fmt: skip
    if joint.column:
        tables["column"] = _column(joint.column, lookup)
    if joint.support:
        tables["support"] = _support(joint, joint.support, lookup)
    if second != first:
        tables |= {} if second.rib_length else {"second_beam": _beam(second, lookup)}
        tables["second_plate"] = _plate(second.plate, lookup)
    return tables


def _plate(plate: Plate, lookup: Lookup) -> _Table:
    return stated(
        b_mm=plate.b, h_mm=plate.h, t_mm=plate.t, top_mm=plate.top or None, least_edge_mm=plate.least_edge,
        grade=steel_table(plate.steel, plate.t, lookup),
    )  # fmt: skip


def _welds(welds: Welds | None) -> _Table | None:
    if welds is None:
        return None
    return stated(top_mm=welds.top or None, bottom_mm=welds.bottom or None, web_mm=welds.web, butt=welds.butt)


def _beam(side: Side, lookup: Lookup) -> _Table:
    thickest = max([side.section.thickest, *(size.tf for size in side.own_flanges or ())])
    table = stated(
        section=section_table(side.section, lookup), grade=steel_table(side.steel, thickest, lookup), top_mm=side.top,
        slope_deg=side.slope or None, skew_deg=side.skew or None, welds=_welds(side.welds),
    )  # fmt: skip
    for edge, size in zip(EDGES, side.own_flanges or (), strict=False):
        table[f"{edge}_flange"] = {"b_mm": size.b, "tf_mm": size.tf, "slope_deg": size.angle}
    for edge, notch in zip(EDGES, side.notches, strict=True):
        table |= {f"{edge}_notch": {"depth_mm": notch.depth, "length_mm": notch.length}} if notch else {}
    if haunch := side.haunch:
        table["haunch"] = stated(
            depth_mm=haunch.depth, slope_deg=haunch.slope, b_mm=haunch.b, tf_mm=haunch.tf, tw_mm=haunch.tw,
            grade=steel_table(haunch.steel, haunch.tf, lookup), edge=haunch.edge, toe_stiffened=haunch.toe_stiffened,
        )  # fmt: skip
    return table


def _column(column: Column, lookup: Lookup) -> _Table:
    def sizes(plate: Stiffener | DiagonalStiffener | AddedPlate) -> _Table:
        ends = {"top_mm": plate.top, "bottom_mm": plate.bottom} if isinstance(plate, AddedPlate) else {}
        return {"b_mm": plate.b, "t_mm": plate.t, **ends, "grade": steel_table(plate.steel, plate.t, lookup)}

    stiffeners = [
        stated(level_mm=pair.level, **sizes(pair), snip_mm=pair.snip or None, length_mm=pair.length, single=pair.single)
        | stated(slope_deg=pair.slope or None)
        | ({} if pair.full_depth else {"full_depth": False})
        for pair in column.stiffeners
    ]
    return stated(
        section=section_table(column.section, lookup), grade=steel_table(column.steel, column.section.thickest, lookup),
        top_mm=column.top, bottom_mm=column.bottom, two_sided=column.two_sided, stiffeners=stiffeners,
        mating_plate=column.mating and _plate(column.mating, lookup),
        diagonal=column.diagonal and sizes(column.diagonal),
        doubler=column.doubler and sizes(column.doubler) | {"count": column.doubler.count},
        backing=column.backing and sizes(column.backing),
    )  # fmt: skip


def _support(joint: EndPlateJoint, support: Support, lookup: Lookup) -> _Table:
    section, side = support.section, joint.sides[-1]
    table = stated(
        on=support.on, section=section_table(section, lookup),
        grade=steel_table(support.steel, section.thickest, lookup),
        two_sided=support.two_sided, level_mm=support.level,
        back_to_back=len(joint.sides) == 2 and not joint.on_bracket,
    )  # fmt: skip
    if joint.on_bracket:
        table["bracket"] = stated(
            top_mm=side.top, rib_t_mm=side.section.tw, rib_length_mm=side.rib_length, welds=_welds(side.welds),
            flange_widths_mm=[side.flange_size(edge).b for edge in EDGES],
        )  # fmt: skip
    return table
