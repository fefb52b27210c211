"""What can be changed in a bolted end-plate joint."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from bim_gusset.catalogue import Lookup
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.bolt_fixes import bolt_knobs
from bim_gusset.kinds.common.knobs import Knob, Workshop, named, thicker_plates
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.joints.end_plate.assess import assess_end_plate, misfits
from bim_gusset.kinds.joints.end_plate.assess.screen import Screen
from bim_gusset.kinds.joints.end_plate.carriers import AddedPlate, Column, Stiffener
from bim_gusset.kinds.joints.end_plate.checks.setting import clear_depth, epsilon
from bim_gusset.kinds.joints.end_plate.checks.stiffening import loaded_length, stiffener_at
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.kinds.joints.end_plate.find import EndPlateSubject
from bim_gusset.kinds.joints.end_plate.parts import EDGES, Plate
from bim_gusset.kinds.joints.end_plate.ring.detail import RingSplice
from bim_gusset.kinds.joints.end_plate.ring.fixes import ring_workshop
from bim_gusset.loads.sources import ForceSource
from bim_gusset.model.materials import Steel

_THICKER_SIZES = 4
_LEAST_SNIP = 10.0
_DOUBLER_SPARE = 50.0
"""Beyond the widths over which the web is loaded, in mm, which a thicker end plate lengthens."""


def end_plate_workshop(subject: Subject, structure: Structure, forces: ForceSource) -> Workshop | None:
    """None for a subject of another kind."""
    if not isinstance(subject, EndPlateSubject) or (joint := subject.detail) is None:
        return None
    lookup, settings, loading = subject.context.lookup, subject.settings, subject.loading(forces)
    factors = lookup.factors(settings.factors)
    if isinstance(joint, RingSplice):
        return ring_workshop(joint, subject.parts, loading, factors, settings, lookup)
    # A change to the column would have to be proved for the joint on its far side too.
    column = joint.column if joint.column and not (joint.column.two_sided or joint.is_simple) else None

    def knobs() -> list[Knob]:
        return [
            _thickness(joint, subject.parts, lookup),
            *bolt_knobs(joint.bolts.size, joint.bolts.bolt_class, _with_bolts, lookup),
            *(_column_knobs(joint, column, subject.found.support, lookup) if column else ()),
        ]

    return Workshop(
        joint,
        partial(assess_end_plate, loading=loading, factors=factors, settings=settings, brief=True),
        knobs,
        "the end plate, the bolts or the column's stiffening" if column else "the end plate or the bolts",
        None if joint.is_simple else Screen(joint, loading, factors, settings.end_plates),
        misfits,
    )


def _with_bolts(joint: EndPlateJoint, **fields: Any) -> EndPlateJoint:
    """Larger bolts get normal holes, unless the old ones are wider still."""
    rows = joint.bolts
    holes = {"oversize": max(0.0, rows.d0 - fields["size"].d0)} if "size" in fields else {}
    return joint.model_copy(update={"bolts": rows.model_copy(update=fields | holes)})


def _with_column(joint: EndPlateJoint, **fields: Any) -> EndPlateJoint:
    return joint.model_copy(update={"column": joint.column and joint.column.model_copy(update=fields)})


def _plates(joint: EndPlateJoint, count: int) -> list[Plate]:
    """A mating plate is among them if it is one of the joint's `count` parts, and no flange of the column."""
    mating = joint.column.mating if joint.column and count > 1 else None
    return [side.plate for side in joint.sides] + ([mating] if mating else [])


def _thickness(joint: EndPlateJoint, plates: tuple[Part, ...], lookup: Lookup) -> Knob:
    """A mating plate grows outward, so the column's web keeps its depth."""
    count = len(plates)
    thinnest = min(plate.t for plate in _plates(joint, count))
    steels = [thicker_plates(thinnest, plate.steel, lookup) for plate in _plates(joint, count)]

    what = named(plates, "end plates" if len(plates) > 1 else "end plate")
    levels = [t for t in steels[0] if all(t in each for each in steels)][:_THICKER_SIZES]
    apply = partial(_thickened, count, [{t: each[t] for t in levels} for each in steels])
    return Knob(
        "end plate", "t_p_mm", levels, apply, lambda t: f"thicken {what} from {thinnest:g} to {t:g} mm", "", plates
    )


def _thickened(count: int, steels: list[dict[float, Steel]], now: EndPlateJoint, t: float) -> EndPlateJoint:
    new = [
        plate.model_copy(update={"t": t, "steel": steel[t]}) if t > plate.t else plate
        for plate, steel in zip(_plates(now, count), steels, strict=True)
    ]
    sides = (side.model_copy(update={"plate": plate}) for side, plate in zip(now.sides, new, strict=False))
    now = now.model_copy(update={"sides": tuple(sides)})
    return _with_column(now, mating=new[-1]) if len(new) > len(now.sides) else now


def _with_added(fields: dict[str, Any], now: EndPlateJoint, _: float) -> EndPlateJoint:
    """For a knob with one level."""
    return _with_column(now, **fields)


def _column_knobs(joint: EndPlateJoint, column: Column, part: Part, lookup: Lookup) -> Iterator[Knob]:
    section, side = column.section, joint.sides[0]
    outstand = 5.0 * ((min(section.b, column.b_f) - section.tw) // 10)
    # At least as thick as the beam's flange, and stocky enough not to buckle.
    least = max(side.section.tf, outstand / (14 * epsilon(column.steel.fy)))
    ribs = thicker_plates(least - 0.2, column.steel, lookup)
    # They stand within the column, and meet its flange only beyond the snips that clear its root fillets.
    first = -1e9 if column.top is None else column.top + least
    last = 1e9 if column.bottom is None else column.bottom - least
    bare = {
        edge: min(max(side.flange(edge).centre, first), last) for edge in EDGES if not stiffener_at(joint, column, edge)
    }
    snip = max(section.r, _LEAST_SNIP)
    if bare and outstand > snip and ribs:
        t = min(ribs)
        new = [Stiffener(level=level, b=outstand - snip, snip=snip, t=t, steel=ribs[t]) for level in bare.values()]
        kept = [pair for pair in column.stiffeners if all(abs(pair.level - each.level) > pair.t + t for each in new)]
        where = "both beam flanges" if len(bare) > 1 else f"the beam's {next(iter(bare))} flange"
        yield Knob(
            "stiffeners",
            "t_stiffener_mm",
            [t],
            partial(_with_added, {"stiffeners": tuple(sorted([*kept, *new], key=lambda pair: pair.level))}),
            lambda t: f"add full-depth stiffeners {outstand:g} x {t:g} mm to the column, in pairs at {where}",
            parts=(part,),
        )
    width, (top, bottom) = clear_depth(section), loaded_length(joint, column)
    sheets = thicker_plates(max(section.tw - 0.2, width / (40 * epsilon(column.steel.fy))), column.steel, lookup)
    top = max(10 * ((top - _DOUBLER_SPARE) // 10), -1e9 if column.top is None else column.top)
    bottom = min(-10 * (-(bottom + _DOUBLER_SPARE) // 10), 1e9 if column.bottom is None else column.bottom)
    if sheets and not column.doubler:
        t = min(sheets)
        yield Knob(
            "doubler",
            "t_doubler_mm",
            [t],
            partial(_with_added, {"doubler": AddedPlate(t=t, b=width, steel=sheets[t], top=top, bottom=bottom)}),
            lambda t: (
                f"add a doubler plate {bottom - top:.0f} x {width:.0f} x {t:g} mm to the column's web, behind the joint"
            ),
            parts=(part,),
        )
