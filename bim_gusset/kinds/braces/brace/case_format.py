"""The keys of a typed brace. They mirror its detail; most have a default that suits the usual joint."""

from typing import Annotated, Literal

from pydantic import Field

from bim_gusset.common.records import Record
from bim_gusset.components.bolt_group import Slot
from bim_gusset.kinds.braces.brace.detail import Arrangement, Held, LinkKind, Support
from bim_gusset.kinds.common.case import Case, Distance, Label, Length
from bim_gusset.kinds.common.case_parts import Property, SectionEntry, SteelEntry

Count = Annotated[int, Field(strict=True, ge=1, le=40)]
Signed = Annotated[float, Field(strict=True, ge=-1e5, le=1e5)]
Edge = Signed | Literal["none"]
"""From a hole's centre; "none" where the steel runs on."""


class PlateEntry(Record):
    """A gusset, a stem, a tab, or each of several equal plates or claws."""

    name: str | None = None
    t_mm: Length
    width_mm: Length
    free_mm: Distance
    count: Count = 1
    outstand_mm: Distance = 0.0
    grade: SteelEntry | None = None


class EdgesEntry(Record):
    """Of one ply. What is left out follows from the lap."""

    e1_mm: Edge | None = None
    e2_mm: tuple[Edge, Edge] | Edge | None = None


class BoltsEntry(Record):
    """A rectangular group, or any other by `positions_mm`."""

    d_mm: Length
    bolt_class: Label | None = None
    d0_mm: Length | None = None
    rows: Count | None = None
    per_row: Count = 1
    e1_mm: Length | None = None
    p1_mm: Length | None = None
    p2_mm: Length | None = None
    gauge_mm: Length | None = None
    positions_mm: Annotated[tuple[tuple[Signed, Signed], ...], Field(min_length=1, max_length=200)] | None = None
    inner: EdgesEntry = Field(default_factory=EdgesEntry)
    outer: EdgesEntry = Field(default_factory=EdgesEntry)
    slot: Slot | None = None
    slot_length_mm: Length | None = None
    holes_drawn: bool = True


class PinEntry(Record):
    d_mm: Length
    d0_mm: Length
    grade: SteelEntry | None = None
    inner: EdgesEntry
    outer: EdgesEntry


class LinkEntry(Record):
    """With the plate that it leads to; the last of a chain leads to the gusset."""

    kind: LinkKind = "lap"
    length_mm: Distance | None = None
    width_mm: Length | None = None
    plate: PlateEntry | None = None
    z_mm: Signed | None = None
    weld_lengths_mm: tuple[Distance, Distance] | None = None
    groups: Count | None = None
    shear_planes: Literal[1, 2] | None = None
    side: Literal["left", "right", "both"] | None = None
    offset_mm: Signed = 0.0
    gap_mm: Distance = 0.0
    packing_mm: Distance = 0.0
    slot_width_mm: Distance | None = None
    bolts: BoltsEntry | None = None
    pin: PinEntry | None = None
    welded: bool = False
    throat_mm: Length | None = None


Links = Annotated[tuple[LinkEntry, ...], Field(max_length=6)]


class EndEntry(Record):
    """All keys are optional here, as [end] may supply them."""

    gusset: PlateEntry | None = None
    support: Support = "other"
    holds: Held | None = None
    turned: bool | None = None
    links: Links = ()
    beside_holds: Held | None = None
    beside: Links = ()
    """A second chain to the same gusset."""
    span_mm: Length | None = None
    described: str = ""


class PairEntry(Record):
    arrangement: Arrangement = "back_to_back"
    gap_mm: Distance | None = None
    gap_across_mm: Signed | None = None
    packs: Annotated[int, Field(strict=True, ge=0, le=200)] = 0
    spacing_mm: Length | None = None
    crossed: bool = False


class CrossingEntry(Record):
    at_mm: Length
    cut_A: EndEntry | None = None
    cut_B: EndEntry | None = None


class BraceCase(Case):
    """[end] holds what both ends have; [end_A] and [end_B] add to it or replace its values."""

    section: SectionEntry
    grade: SteelEntry | None = None
    """Of the bar, and of each plate that has none of its own."""
    L_sys_mm: Length
    L_mm: Length | None = None
    centroid_mm: tuple[Length, Length] | Length | None = None
    I_min_mm4: Property | None = None
    pair: PairEntry | None = None
    crossing: CrossingEntry | None = None
    lost_area_mm2: Distance = 0.0
    skew: bool = False
    lipped: bool = False
    hardware: tuple[str, ...] = ()
    upper_bounds: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()
    end: EndEntry = Field(default_factory=EndEntry)
    end_A: EndEntry = Field(default_factory=EndEntry)
    end_B: EndEntry = Field(default_factory=EndEntry)
