"""The keys of a K1, K2 or slotted hollow case. An end's keys are all optional here, as [end] may supply them."""

from typing import Annotated, Literal

from pydantic import Field

from bim_gusset.common.records import Record
from bim_gusset.kinds.braces.common.case_bolts import BoltsEntry
from bim_gusset.kinds.common.case import Case, Distance, Length, Named
from bim_gusset.kinds.common.case_parts import SectionEntry, SteelEntry


class ChordEntry(Named):
    """A catalogue name, or a shape with its outer size."""

    shape: Literal["I_upright", "I_flat", "box", "other"] | None = None
    depth_mm: Length | None = None
    width_mm: Length | None = None
    flange_thickness_mm: Length | None = None


class EndEntry(Record):
    """What the ends of all kinds have."""

    L1_mm: Length | None = None
    Ls_mm: Distance | None = None
    t1_mm: Length | None = None
    grade: SteelEntry | None = None
    angle_deg: Annotated[float, Field(strict=True, ge=5, le=90)] | None = None
    chord: ChordEntry | None = None
    node_eccentricity_mm: Distance = 0.0
    weld_throat_mm: Length | None = None
    outside_method: tuple[str, ...] = ()
    """What else the model showed, as sentences. Each rules out a pass."""


class K1Entry(EndEntry):
    """One of L1_mm and a_mm is enough."""

    a_mm: Distance | None = None
    g_mm: Distance | None = None
    a_offset_mm: Annotated[float, Field(strict=True, ge=-1e4, le=1e4)] = 0.0
    """What a measured a has above the one that L1 implies, as with a relief hole."""
    without_pocket: bool = False
    """The model showed none, so that diagonals.k1_gap_mm gives the gap."""
    available_width_mm: Length | None = None
    second_diagonal: bool = False


class K2Entry(EndEntry):
    """One of L1_mm and g_mm is enough."""

    a_mm: Distance | None = None
    g_mm: Distance | None = None
    packing_mm: Distance = 0.0
    offset_mm: Distance = 0.0
    """Between the mid-planes of a butt-welded flange and its gusset."""
    flange_width_mm: Length | None = None
    """Where round corners make a bare flange narrower than the box."""
    gusset_width_mm: Length | None = None
    spread_fits: bool = False
    second_diagonal: bool = False
    bolts: BoltsEntry | None = None


class HollowEntry(EndEntry):
    """A plate in the slots of a hollow section."""

    h1_mm: Length | None = None
    slot_width_mm: Distance | None = None
    cover_thickness_mm: Distance = 0.0
    bolts: BoltsEntry | None = None


class DiagonalCase(Case):
    """[end] holds what both ends have; [end_A] and [end_B] add to it or replace its values."""

    section: SectionEntry
    grade: SteelEntry | None = None
    """Of the member, and of each gusset that has none of its own."""
    L_sys_mm: Length
    L_mm: Length | None = None
    loose_plates: bool = False
    """The section is welded from plates, whatever diagonals.hollow_making says."""
    axes_unknown: bool = False
    """It is not known which of My and Mz bends the plates."""
    end: EndEntry
    end_A: EndEntry
    end_B: EndEntry


class K1Case(DiagonalCase):
    """An I-section in pocketed gussets."""

    post: bool = False
    end: K1Entry = Field(default_factory=K1Entry)
    end_A: K1Entry = Field(default_factory=K1Entry)
    end_B: K1Entry = Field(default_factory=K1Entry)


class K2Case(DiagonalCase):
    """A box with its flanges continued."""

    end: K2Entry = Field(default_factory=K2Entry)
    end_A: K2Entry = Field(default_factory=K2Entry)
    end_B: K2Entry = Field(default_factory=K2Entry)


class HollowCase(DiagonalCase):
    """A slotted hollow section."""

    end: HollowEntry = Field(default_factory=HollowEntry)
    end_A: HollowEntry = Field(default_factory=HollowEntry)
    end_B: HollowEntry = Field(default_factory=HollowEntry)
