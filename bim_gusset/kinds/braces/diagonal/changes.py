"""What each knob does to a diagonal. Those for one end give its new fields, from the end as it stands and the level."""

from collections.abc import Callable, Mapping
from math import radians, sin, tan
from typing import Any

from bim_gusset.kinds.braces.common.detail import Diagonal, GussetEnd, HollowEnd, K1End, K2End
from bim_gusset.kinds.common.knobs import with_end
from bim_gusset.model.materials import Steel
from bim_gusset.model.sections import box_section

_Fields = dict[str, Any]


def turned(index: int, fields: Callable[[Any, float], _Fields], detail: Diagonal, level: float) -> Any:
    """The diagonal with one end changed."""
    return with_end(detail, index, **fields(detail.ends[index], level))


def thickened(steels: Mapping[float, Steel], end: GussetEnd, t1: float) -> _Fields:
    fields: _Fields = {"t1": t1, "steel": steels[t1]}
    if isinstance(end, K2End) and end.Ls > 0 and end.ecc:
        fields["ecc"] = end.ecc + (t1 - end.t1) / 2
    if isinstance(end, HollowEnd) and end.slot_width:
        fields["slot_width"] = end.slot_width + t1 - end.t1
    return fields


def regraded(steels: Mapping[float, Steel], end: GussetEnd, _: float) -> _Fields:
    return {"steel": steels.get(end.t1, end.steel)}


def lengthened(end: GussetEnd, Ls: float) -> _Fields:
    return {"Ls": Ls, "available_width": None} if isinstance(end, K1End) else {"Ls": Ls}


def widened(end: HollowEnd, h1: float) -> _Fields:
    return {"h1": h1, "L1": end.L1 + splice_move(end, h1)}


def splice_move(end: HollowEnd, h1: float) -> float:
    """The corner of a wider splice would run into the chord, so the splice and the tube's end move out."""
    return (h1 - end.h1) / 2 / tan(radians(end.angle or 45.0)) if end.cover_thickness else 0.0


def with_longer_webs(end: K2End, _: float) -> _Fields:
    return {"a": 0.0, "L1": end.L1 - end.a}


def with_room_to_spread(end: K2End, _: float) -> _Fields:
    return {"spread_fits": True, "gusset_width": None}


def brought_nearer(as_drawn: float, end: GussetEnd, L1: float) -> _Fields:
    """Other knobs may have changed L1 already, so it moves by as much as `L1` lies below the one `as_drawn`."""
    moved = as_drawn - L1
    pocket = {"a": end.a - moved * sin(radians(end.angle or 90.0))} if isinstance(end, K1End) else {}
    return {"L1": end.L1 - moved} | pocket


def with_flanges(steels: Mapping[float, Steel], detail: Diagonal, t: float) -> Diagonal:
    """Within the same outer size."""
    section = detail.section
    for index, end in enumerate(detail.ends):
        if isinstance(end, K2End) and end.ecc:
            detail = with_end(detail, index, ecc=end.ecc + (t - section.tw) / 2)
    thicker = box_section(section.h, section.b, t, section.tf, making=section.making)
    return detail.model_copy(update={"section": thicker, "steel": min(steels[t], detail.steel, key=lambda s: s.fy)})
