"""A member with its end plate as plain numbers, in mm and degrees.

A level is measured in the plate's plane, down the beam's web from the top edge of the first plate. An angle is taken
from the plate's normal, and is positive if the part rises away from the plate.
"""

from functools import cached_property
from math import cos, radians
from typing import Annotated, Literal, NamedTuple

from pydantic import Field, NonNegativeFloat, PositiveFloat

from bim_gusset.common.records import Record
from bim_gusset.kinds.joints.common.notch import Notch
from bim_gusset.kinds.joints.common.remembering import Remembering
from bim_gusset.model.materials import Steel
from bim_gusset.model.sections import Section

Edge = Literal["top", "bottom"]
EDGES: tuple[Edge, Edge] = ("top", "bottom")
MOST_SKEW = 20.0
_ROUND = 0.15
"""In diameters, from a round tube's crown to 45° on either side of it."""


class Flange(NamedTuple):
    """Where a flange meets the plate."""

    upper: float
    lower: float

    @property
    def centre(self) -> float:
        return (self.upper + self.lower) / 2

    @property
    def t(self) -> float:
        return self.lower - self.upper


class FlangeSize(NamedTuple):
    b: float
    tf: float
    angle: float

    @property
    def cut(self) -> float:
        """Its thickness in the plate's plane."""
        return self.tf / max(cos(radians(self.angle)), 0.1)


class Plate(Record):
    """A bolted plate. Of one that is not symmetric about the web, b is twice the narrower half."""

    b: PositiveFloat
    h: PositiveFloat
    t: PositiveFloat
    steel: Steel
    top: float = 0.0
    """Level of its top edge."""
    least_edge: PositiveFloat | None = None
    """From a bolt to the outline, of a plate that is larger than the rectangle which stands for it."""

    @property
    def bottom(self) -> float:
        return self.top + self.h


class Haunch(Record):
    """A web with a flange that deepens the beam towards the plate."""

    depth: PositiveFloat
    """What it adds, in the plate's plane."""
    b: PositiveFloat
    tf: PositiveFloat
    tw: PositiveFloat
    slope: Annotated[float, Field(gt=0, lt=80)]
    """Of its flange to the beam's."""
    steel: Steel
    edge: Edge = "bottom"
    toe_stiffened: bool = False


class Welds(Record):
    """Throats of the fillets between a member and its plate: on both faces, or round a tube."""

    top: NonNegativeFloat
    bottom: NonNegativeFloat
    web: NonNegativeFloat
    butt: bool = False
    """The flanges are butt-welded with full penetration."""


class Side(Remembering):
    """A member with its end plate; or a bracket, as the short I that its rib and its support's flanges form."""

    plate: Plate
    section: Section
    """Of unequal flanges it has the smaller."""
    steel: Steel
    top: float
    """Level of the outer face of the top flange."""
    slope: Annotated[float, Field(ge=-65, le=65)] = 0.0
    """Of the member's axis."""
    skew: Annotated[float, Field(ge=0, le=MOST_SKEW)] = 0.0
    """Of that axis out of the plane through the web's line on the plate and the plate's normal."""
    own_flanges: tuple[FlangeSize, FlangeSize] | None = None
    """The top and the bottom one, where they differ or are not parallel."""
    haunch: Haunch | None = None
    notches: tuple[Notch | None, Notch | None] = (None, None)
    """At the top and at the bottom."""
    welds: Welds | None = None
    rib_length: PositiveFloat | None = None
    """Of a bracket: the length of its rib between the snips, which carries the shear."""

    @property
    def is_hollow(self) -> bool:
        return self.section.shape in ("box", "tube")

    @property
    def depth(self) -> float:
        """Of the member alone, in the plate's plane."""
        return self.section.h / cos(radians(self.slope))

    @property
    def axis(self) -> float:
        """Level of the member's axis."""
        return self.top + self.depth / 2

    def flange_size(self, edge: Edge) -> FlangeSize:
        """Of an outer flange."""
        if (haunch := self.haunch) and haunch.edge == edge:
            return FlangeSize(haunch.b, haunch.tf, self.slope + (haunch.slope if edge == "bottom" else -haunch.slope))
        return self._own_flange(edge)

    @cached_property
    def flanges(self) -> tuple[Flange, ...]:
        """From the top: two, or three with a haunch."""
        top, bottom = self.top, self.top + self.depth
        own = Flange(top, top + self._own_flange("top").cut), Flange(bottom - self._own_flange("bottom").cut, bottom)
        if (haunch := self.haunch) is None:
            return own
        added, t = haunch.depth, self.flange_size(haunch.edge).cut
        if haunch.edge == "top":
            return (Flange(top - added, top - added + t), *own)
        return (*own, Flange(bottom + added - t, bottom + added))

    def flange(self, edge: Edge) -> Flange:
        """An outer flange."""
        return self.flanges[0 if edge == "top" else -1]

    def projection(self, edge: Edge) -> float:
        """Of the plate beyond an outer flange; negative where it stops short."""
        flange = self.flange(edge)
        return flange.upper - self.plate.top if edge == "top" else self.plate.bottom - flange.lower

    @cached_property
    def is_full_depth(self) -> bool:
        """Both flanges meet the plate. Flush plates stop 5 mm short for the weld, about the middle of a thin one."""
        reaches = all(self.projection(edge) >= -0.6 * self.flange(edge).t for edge in EDGES)
        return reaches and not any(self.notches) and self.section.shape in ("I", "box", "tube")

    def is_beyond(self, level: float, edge: Edge) -> bool:
        """Whether a row lies in the plate's extension. Round a tube's curve that begins sooner."""
        flange, early = self.flange(edge), _ROUND * self.depth * (self.section.shape == "tube")
        return level < flange.upper + early if edge == "top" else level > flange.lower - early

    def _own_flange(self, edge: Edge) -> FlangeSize:
        if self.own_flanges:
            return self.own_flanges[edge == "bottom"]
        return FlangeSize(self.section.b, self.section.tf, self.slope)
