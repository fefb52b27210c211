"""From a measured joint to its record: adds the steels, the bolts and what the settings supply."""

from collections.abc import Iterator
from typing import Any

from bim_gusset.formats import Context
from bim_gusset.kinds.common.materials import MissingData, bolt_class_of, least_certain, steel_of
from bim_gusset.kinds.joints.common.unmodelled import bolts_of
from bim_gusset.kinds.joints.end_plate.carriers import Support, bracket_side
from bim_gusset.kinds.joints.end_plate.checks.welds import welds_from
from bim_gusset.kinds.joints.end_plate.detail import BoltRows, EndPlateJoint
from bim_gusset.kinds.joints.end_plate.parts import Plate, Side
from bim_gusset.kinds.joints.end_plate.recognise.beams import MeasuredSide
from bim_gusset.kinds.joints.end_plate.recognise.ends import STAND_OFF
from bim_gusset.kinds.joints.end_plate.recognise.joints import FoundJoint
from bim_gusset.kinds.joints.end_plate.recognise.pattern import Rows
from bim_gusset.kinds.joints.end_plate.recognise.plates import Piece
from bim_gusset.kinds.joints.end_plate.recognise.slices import OFF_CENTRE, Uncovered, tenth
from bim_gusset.kinds.joints.end_plate.ring.case import tube_throat
from bim_gusset.kinds.joints.end_plate.ring.detail import RingSplice
from bim_gusset.model import Element
from bim_gusset.results import Origin
from bim_gusset.settings import Settings

NO_PATTERN = (
    "The model has neither bolts nor holes in this plate. If it is bolted, set end_plates.bolt_diameter_mm, "
    "end_plates.gauge_mm and end_plates.rows_mm, for this plate in an [[override]]."
)
_OPEN_GAP = 2.0
"""In mm. The bolts close a smaller gap."""


def owners(found: FoundJoint) -> list[Element]:
    """An override may select a joint by its plates or its beams."""
    parts = (*(end.member for end in found.ends), *found.plates)
    return [element for part in parts for element in part.elements]


class Completer:
    """Its methods raise Uncovered, MissingData or ValidationError."""

    def __init__(self, found: FoundJoint, settings: Settings, context: Context) -> None:
        self._found, self._settings, self._context = found, settings, context
        self._origins: dict[str, Origin] = {}
        self._remarks = [remark for side in found.sides for remark in side.remarks]

    @property
    def has_pattern(self) -> bool:
        options = self._settings.end_plates
        return bool(
            self._found.bolting.positions or (options.bolt_diameter_mm and options.gauge_mm and options.rows_mm)
        )

    def side(self, measured: MeasuredSide, twin: MeasuredSide | None = None) -> Side:
        """With a twin, of the weaker steels of the two."""
        beam, plate, options = measured.beam, measured.plate, self._settings.end_plates
        if twin:
            beam, plate = (Piece(a.values, a.parts + b.parts) for a, b in ((beam, twin.beam), (plate, twin.plate)))
        own = options.flange_weld_mm or options.web_weld_mm or options.flanges_butt_welded
        welds = (own and welds_from(self._settings)) or measured.welds or welds_from(self._settings)
        self._note("welds", "measured" if welds is measured.welds else "set")
        values = self._with_steel(beam, "beam") | {"plate": self._with_steel(plate, "plate"), "welds": welds}
        return Side.model_validate(values | {"haunch": measured.haunch and self._with_steel(measured.haunch, "haunch")})

    def detail(self) -> EndPlateJoint | RingSplice:
        found = self._found
        sides = [self.side(each) for each in found.sides]
        if len(sides) == 2 and all(side.section.shape == "tube" for side in sides):
            centre = -sides[0].axis
            square = not any(side.slope or side.skew for side in sides)
            if square and abs(sides[1].axis + centre) <= OFF_CENTRE and (circle := found.bolting.circle(centre)):
                return self._ring(sides, circle)
        fields: dict[str, Any] = {"bolts": self._rows()}
        if measured := found.column:
            column = self._with_steel(measured.column, "column")
            column |= {name: self._with_steel(piece, name) for name, piece in measured.added.items()}
            fields["column"] = column | {"stiffeners": [self._with_steel(x, "stiffeners") for x in measured.stiffeners]}
            self._remarks += measured.remarks
        if carrier := found.carrier:
            support = fields["support"] = Support.model_validate(self._with_steel(carrier.support, "column"))
            if bracket := carrier.bracket:
                plate = Plate.model_validate(self._with_steel(bracket.plate, "plate"))
                side = bracket_side(support, plate, bracket.top, bracket.rib_t, bracket.rib_length, bracket.widths)
                sides.append(side.model_copy(update={"welds": welds_from(self._settings)}))
            elif carrier.twin and sides[0].is_full_depth:
                sides = [self.side(found.sides[0], carrier.twin)] * 2
        return EndPlateJoint.model_validate(fields | {"sides": sides} | self._described())

    def _ring(self, sides: list[Side], circle: float) -> RingSplice:
        first, second = (side.section for side in sides)
        if abs(first.h - second.h) > 1:
            raise Uncovered(
                f"The tubes differ in diameter, {first.h:g} and {second.h:g} mm, so their walls do not meet."
            )
        edge = min(min(pattern.nearest) for pattern in self._found.bolting.patterns)
        throats = [side.welds.top if side.welds else None for side in sides]
        return RingSplice.model_validate({
            "section": min(first, second, key=lambda section: section.tw), "circle": circle,
            "other_wall": max(first.tw, second.tw) if abs(first.tw - second.tw) > 0.05 else None,
            "steel": min((side.steel for side in sides), key=lambda steel: steel.fy),
            "plate_steel": min((side.plate.steel for side in sides), key=lambda steel: steel.fy),
            "plate_d": tenth(circle + 2 * edge), "t": min(side.plate.t for side in sides),
            "throat": min(filter(None, throats)) if all(throats) else tube_throat(self._settings),
            "count": len(self._found.bolting.positions), **self._bolts(), **self._described(),
        })  # fmt: skip

    def _note(self, field: str, origin: Origin) -> None:
        self._origins[field] = least_certain([origin, self._origins.get(field, origin)])

    def _with_steel(self, piece: Piece, name: str) -> dict[str, Any]:
        steel, origin = steel_of(piece.parts, self._context)
        self._note(f"{name}.steel", origin)
        if section := piece.values.get("section"):
            part = piece.parts[0]
            self._note(f"{name}.section", "read" if section is part.section and part.section_is_read else "measured")
            # A welded member may be thicker here than where its section was measured.
            thickest = max([section.thickest, *(size.tf for size in piece.values.get("own_flanges", ()))])
            if (thicker := self._context.lookup.steel_like(steel, thickest)) and thicker.fy < steel.fy:
                steel = thicker
        return piece.values | {"steel": steel}

    def _described(self) -> dict[str, Any]:
        found = self._found
        unfilled = found.gap - sum(pack.thickness for pack in found.packs)
        if unfilled > _OPEN_GAP:
            self._remarks.append(
                f"The plate stands {unfilled:.1f} mm off its support. The gap is taken to be packed tight."
            )
        return {
            "packing": max(tenth(found.gap), 0.0), "faults": tuple(_faults(found, unfilled)), "origin": "measured",
            "remarks": tuple(dict.fromkeys(self._remarks)), "origins": tuple(self._origins.items()),
        }  # fmt: skip

    def _rows(self) -> BoltRows:
        bolting, options = self._found.bolting, self._settings.end_plates
        if bolting.positions:
            rows = bolting.rows()
        else:
            rows, self._origins["bolts"] = Rows(options.gauge_mm or 0.0, tuple(sorted(options.rows_mm))), "set"
        return BoltRows.model_validate(rows._asdict() | self._bolts() | {"slotted": bolting.slotted})

    def _bolts(self) -> dict[str, Any]:
        bolting, context, wanted = self._found.bolting, self._context, self._settings.end_plates.bolt_diameter_mm
        if len(sizes := bolting.diameters) > 1:
            raise Uncovered(f"The bolts differ in size: {sizes[0]:g} and {sizes[1]:g} mm.")
        if wanted and not sizes and (bolting.hole is None or wanted < bolting.hole):
            if not (size := context.lookup.bolt_size(wanted)):
                raise MissingData(
                    f"No bolt size fits the {wanted:g} mm of end_plates.bolt_diameter_mm. Add it in a mapping file."
                )
            bolt_class, self._origins["bolts.bolt_class"] = bolt_class_of((), owners(self._found), context)
            self._origins["bolts.size"] = "set"
        else:
            bolts = bolts_of(bolting.patterns, owners(self._found), context)
            size, bolt_class = bolts.size, bolts.bolt_class
            self._origins |= {"bolts.size": bolts.size_origin, "bolts.bolt_class": bolts.class_origin}
            self._remarks += bolts.remarks
        # A hole that is drawn tighter than a normal one is drilled as a normal one.
        oversize = tenth((bolting.hole or 0.0) - size.d0)
        self._origins["bolts.d0"] = "measured" if oversize >= -0.25 else "assumed"
        return {"size": size, "bolt_class": bolt_class, "oversize": oversize if oversize > 0.25 else 0.0}


def _faults(found: FoundJoint, unfilled: float) -> Iterator[str]:
    yield from (fault for side in found.sides for fault in side.faults)
    if found.bolting.too_short:
        yield "The bolts in the model do not all pass through the part behind the plate"
    if tenth(unfilled) > STAND_OFF:
        yield f"The plate must bear on its support, but the model has no packs in a gap of {unfilled:.0f} mm"
    if found.bolting.slides:
        yield "The holes are slotted along the web, so the bolts cannot bear the shear, and slip is not checked"
