"""Finds the plates on which a member ends."""

from dataclasses import dataclass

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.ends import End
from bim_gusset.connect.gaps import CONTACT, PARALLEL
from bim_gusset.geometry.figure import Figure, Span
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.ends.turning import Turn, dot, turn_of, turned, turned_section

ALIGNED = 1 - PARALLEL**2 / 2
"""The cosine from which two directions are parallel."""
WIDEST_CLEARANCE = 25.0
"""A pocket whose edges stand this far from the member is still its pocket, though no weld would bridge the gap."""

_PACKING = 30.0
_LEAST_LAP = 15.0
_WIDEST_GAP = 100.0
_LONGEST_GUSSET_FLAT = 1500.0
_LONGEST_GUSSET = 8000.0
_THICKEST_GUSSET = 130.0
_SLENDEREST_GUSSET = 20.0
_WIDEST_ROOT_GAP = 15.0


@dataclass(frozen=True, eq=False, slots=True)
class SeenPlate:
    """A plate in the coordinates of a member's end."""

    part: Part
    y: float
    """Of its mid-plane."""
    outline: Figure
    """In (x, z)."""
    t: float

    @classmethod
    def of(cls, part: Part, view: Frame, y: float | None = None) -> "SeenPlate":
        """`y` is its `level_of`, where that is known."""
        return cls(part, level_of(part, view) if y is None else y, part.outline_in(view, (0, 2)), part.thickness)

    def is_beside(self, y: float, t: float) -> bool:
        """Whether a plate of this level and thickness could lie on it."""
        return -1 < abs(self.y - y) - (self.t + t) / 2 < 3 * CONTACT

    def lies_on(self, other: "SeenPlate") -> bool:
        """Face to face with another plate, over a real area."""
        return self.is_beside(other.y, other.t) and bool((self.outline.polygon & other.outline.polygon).area > 400)


def level_of(plate: Part, view: Frame) -> float:
    """y of its mid-plane at the view's origin, in case it is very slightly turned."""
    normal = plate.frame.y
    return float(normal.dot(plate.frame.origin - view.origin)) / float(normal.dot(view.y))


@dataclass(frozen=True, eq=False, slots=True)
class Attachment:
    """A member's end with its plates.

    The view's origin is the member's tip; x points to mid-length, y is the plates' normal.
    """

    member: Part
    side: int
    """0 at the start of the member's axis, 1 at its end."""
    view: Frame
    turn: Turn
    """From the member's own (y, z) to the view's."""
    figure: Figure
    """The member's section in (y, z)."""
    plates: tuple[SeenPlate, ...]
    lap: float
    """How far the plates run along the member."""
    cap: Part | None
    """A plate across the tip, between the member and `plates`."""

    @property
    def alignment(self) -> float:
        """1 where the member's own y is the plates' normal, 0 where its z is."""
        return abs(self.turn[0])

    def slice_at(self, x: float) -> Figure:
        """The member's cross-section at x, in (y, z)."""
        return turned(self.member.form.slice_at(self.member.length - x if self.side else x), self.turn)

    def has_spacer(self, part: Part) -> bool:
        """Whether a part is a stub square to the plates, too short to do more than tie two of them together."""
        y0, _, y1, _ = self.figure.bounds
        short = len(self.plates) > 1 and part.length < y1 - y0 + 2 * _PACKING
        return short and abs(float(part.frame.x @ self.view.y)) > 0.99


def attachment_at(at: End) -> Attachment | None:
    """The plates that run along this end of a member, hold it, and go on beyond its tip."""
    # A plate that is drawn clear of the member is still its gusset, and the gap a fault to report.
    normals = {part: part.frame.y.tolist() for part in at.near if part.is_plate}
    axis = at.member.frame.x.tolist()
    along = [plate for plate, normal in normals.items() if abs(dot(normal, axis)) < PARALLEL]
    if not along:
        return None
    tip, inward = at.tip, at.inward
    along = [plate for plate in along if _may_be_gusset(plate, tip)]
    found = []
    while along:
        first = along[0]
        group = [plate for plate in along if abs(dot(normals[plate], normals[first])) > ALIGNED]
        along = [plate for plate in along if plate not in group]
        passing = [plate for plate in group if _passes_tip(plate, tip, inward)]
        if passing and (end := _attachment(at, Frame.of(tip, inward, first.frame.y), passing)):
            found.append(end)
    # Ribs and cross plates only stiffen the main one.
    if len(found) > 1:
        return max(found, key=lambda each: max(plate.outline.area for plate in each.plates))
    return found[0] if found else None


def _passes_tip(plate: Part, tip: Floats, inward: Floats) -> bool:
    """Its bounding box does."""
    along, normal, across = plate.frame.axes.dot(inward).tolist()
    _, _, y1, z1 = plate.form.figure.bounds
    reach = max(-along, 0.0) * plate.length + abs(normal) * y1 + abs(across) * z1
    return float(inward.dot(plate.frame.origin - tip) - reach) < -1


def _attachment(at: End, view: Frame, parts: list[Part]) -> Attachment | None:
    """With those of these parallel plates that hold the member."""
    member, cap = at.member, _cap_on(at)
    _, (_, yy, yz), (_, zy, zz) = member.frame.axes.dot(view.axes.T).tolist()
    turn = turn_of(yy, yz, zy, zz)
    figure = turned_section(member.form.figure, turn)
    plates, lap, (y0, _, y1, _) = [], 0.0, figure.bounds
    for part in parts:
        y, half = level_of(part, view), part.thickness / 2
        if (apart := max(y - half - y1, y0 - y - half)) > _PACKING:
            continue
        plate = SeenPlate.of(part, view, y)
        if not plate.outline.outers or plate.outline.bounds[0] > -1:
            continue
        within = _spans_in_depth(plate, figure)
        if _holds(plate, within, apart, member, figure, cap):
            plates.append(plate)
            lap = max([lap] + [stop for _, stop in within])
    return Attachment(member, at.side, view, turn, figure, tuple(plates), lap, cap) if plates else None


def _may_be_gusset(plate: Part, tip: Floats) -> bool:
    """Not a flat bar, deck, slab or block."""
    if plate.length > _LONGEST_GUSSET or plate.thickness > min(_THICKEST_GUSSET, plate.section.h / 2):
        return False
    if not plate.is_member or plate.length <= _LONGEST_GUSSET_FLAT:
        return True
    # Between shallow diagonals a gusset is as slender as a flat bar, but is cut to shape or lies on their axes.
    centric = abs(plate.frame.local(tip)[1]) < CONTACT
    return plate.length < _SLENDEREST_GUSSET * plate.section.h and bool(
        centric or plate.form.outline.solid.area < 0.95 * plate.length * plate.section.h
    )


def _cap_on(at: End) -> Part | None:
    if at.member.section.shape not in ("box", "tube", "round"):
        return None
    touching, axis = [link.other(at.member).part for link in at.links], at.member.frame.x
    across = [part for part in touching if part.is_plate and abs(axis.dot(part.frame.y)) > ALIGNED]
    return next((plate for plate in across if plate.holds(at.tip, CONTACT, 0.0)), None)


def _spans_in_depth(plate: SeenPlate, section: Figure) -> list[Span]:
    _, z0, _, z1 = section.bounds
    return [span for share in (0.21, 0.503, 0.79) for span in plate.outline.along_u(z0 + share * (z1 - z0))]


def _holds(plate: SeenPlate, within: list[Span], apart: float, member: Part, section: Figure, cap: Part | None) -> bool:
    """Lapped on the member, slotted into it, round it as a pocket, or butted against it.

    `within` are the plate's spans in the member's depth, and `apart` is the air between the two.
    """
    _, z0, _, z1 = section.bounds
    if any(start < member.depth and stop - max(start, 0.0) > _LEAST_LAP for start, stop in within):
        return True
    if apart > -0.5:
        return False
    butt_welded = member.section.shape == "box" and abs(plate.y) > plate.t
    gap = (_WIDEST_ROOT_GAP if butt_welded else CONTACT) + (cap.thickness if cap else 0.0)
    if any(start < -gap - _LEAST_LAP and stop > -gap for start, stop in within):
        return True
    sides = _sides_beside(plate, z0 - CONTACT, z1 + CONTACT)
    if sides == 2 or not any(-_WIDEST_GAP < stop < 1 for _, stop in within):
        # A gusset on one side only is standing on this member, unless it also reaches round the tip.
        return sides == 2
    return sides == 1 or _sides_beside(plate, z0 - WIDEST_CLEARANCE, z1 + WIDEST_CLEARANCE) == 2


def _sides_beside(plate: SeenPlate, *lines: float) -> int:
    """On how many of these lines z the plate runs along the member."""
    return sum(any(stop - max(start, 0.0) > _LEAST_LAP for start, stop in plate.outline.along_u(z)) for z in lines)
