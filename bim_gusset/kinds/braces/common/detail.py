"""A gusseted diagonal as plain numbers, in mm and degrees.

x runs along the member, y is normal to the gusset and z lies in the truss plane. The section is
turned to suit: its h lies in the truss plane, so Iz resists buckling out of it. Of a K2 box, the
continued flanges are therefore the section's walls of depth h and thickness tw.
"""

from typing import Literal

from pydantic import NonNegativeFloat, PositiveFloat

from bim_gusset.common.records import Record
from bim_gusset.model.materials import BoltClass, BoltSize, Steel
from bim_gusset.model.sections import Section
from bim_gusset.results import Origin

DiagonalKind = Literal["K1", "K2", "slotted_hollow"]


class Chord(Record):
    """The member that supports a gusset."""

    shape: Literal["I_upright", "I_flat", "box", "other"]
    """An upright I has its web in the truss plane; a flat one its flanges parallel to it."""
    depth: PositiveFloat
    """In the truss plane."""
    width: PositiveFloat
    """Normal to the truss plane."""
    flange_thickness: PositiveFloat | None = None
    """Of an I's flanges, or of the walls of a box that are parallel to the truss plane."""


class BoltGroup(Record):
    """The bolts through one lap: a K2 flange on its gusset, or one side of a cover-plate splice."""

    size: BoltSize
    bolt_class: BoltClass | None = None
    d0: PositiveFloat
    positions: tuple[tuple[float, float], ...]
    """(x, z): x from the tip of the member's own plate towards mid-length, z from the axis."""
    shear_planes: Literal[1, 2] = 1
    slotted: bool = False
    gusset_end_distance: PositiveFloat | None = None
    """Least distance along x from a bolt to the gusset's edge, towards mid-length."""
    gusset_edge_distance: PositiveFloat | None = None
    """Least distance along z from a bolt to the gusset's edge."""


class GussetEnd(Record):
    """What the ends of all kinds have."""

    L1: PositiveFloat
    Ls: NonNegativeFloat
    t1: PositiveFloat
    steel: Steel
    """Of the gusset."""
    angle: PositiveFloat | None = None
    """Acute angle between the member and the chord."""
    chord: Chord | None = None
    node_eccentricity: NonNegativeFloat = 0.0
    """How far the axes at this node are from meeting in one point."""
    second_diagonal: bool = False
    """Another diagonal is fixed to the same gusset."""
    weld_throat: PositiveFloat | None = None
    """Of the welds between member and gusset, where known."""
    faults: tuple[str, ...] = ()
    """Premises of the method that the geometry breaks, as sentences. Each is a hard limit missed."""

    def __eq__(self, other: object) -> bool:
        """Many rules ask whether a member's ends are alike, and pydantic is slow to say no."""
        return type(other) is type(self) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash((self.L1, self.Ls, self.t1, self.angle))


class K1End(GussetEnd):
    """An I-section in the pocket of a gusset."""

    a: float
    """From the chord face, square to it, to the nearest corner of the pocket."""
    g: NonNegativeFloat = 0.0
    """Gap between the member's end and the pocket bottom."""
    pocket_modelled: bool = True
    available_width: PositiveFloat | None = None
    """Both strips together, where a free plate edge cuts them below 2 Ls tan 30°."""


class HollowEnd(GussetEnd):
    """A hollow section with a centric plate in its slots."""

    h1: PositiveFloat
    """Least plate width within L1, before the cap of tube depth + 2 Ls tan 30°."""
    slot_width: NonNegativeFloat = 0.0
    """Where the modelled slot runs past the plate's edge and so weakens the tube."""
    cover_thickness: NonNegativeFloat = 0.0
    """Of each of two cover plates, where the plate is spliced."""
    bolts: BoltGroup | None = None


class K2End(GussetEnd):
    """A box whose two flanges run on to twin gussets. L1 = g + Ls + a; Ls = 0 if butt-welded."""

    a: NonNegativeFloat = 0.0
    """Gusset edge, or butt weld, to section 1: the flange alone."""
    ecc: NonNegativeFloat | None = None
    """Flange mid-plane to gusset mid-plane; None for a lap without packing or a centric butt weld."""
    spread_fits: bool = False
    """The two 30° lines stay inside the gussets."""
    gusset_width: PositiveFloat | None = None
    """Least width of a gusset, along z, between the support and the flange tip."""
    flange_width: PositiveFloat | None = None
    """Area of a bare flange over its thickness, where a tube's round corners make that less than h."""
    bolts: BoltGroup | None = None

    @property
    def g(self) -> float:
        """Support to flange tip, or to the butt weld."""
        return self.L1 - self.Ls - self.a


class Diagonal(Record):
    """A member with both ends of one kind."""

    kind: DiagonalKind
    section: Section
    steel: Steel
    L_sys: PositiveFloat
    """Node to node."""
    L: PositiveFloat
    """Support to support: L0 of K1 and hollow sections, L of K2."""
    ends: tuple[K1End, K1End] | tuple[K2End, K2End] | tuple[HollowEnd, HollowEnd]
    is_post: bool = False
    loose_plates: bool = False
    """The section is modelled as separate plates, so it is welded whatever the settings say of hollow sections."""
    shell_peak: PositiveFloat | None = None
    """In N, where a shell analysis takes the place of the method's own checks of buckling out of the plane."""
    axes_known: bool = True
    """False for a round or square tube in a model, which does not show which of My and Mz bends its plates."""
    origin: Origin = "set"
    """Where the inputs come from, but for those in `origins`."""
    origins: tuple[tuple[str, Origin], ...] = ()
    """By field name, such as ("steel", "read"), ("ends.steel", "set") or ("ends.g", "assumed")."""
