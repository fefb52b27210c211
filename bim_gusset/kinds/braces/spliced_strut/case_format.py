"""The keys of a spliced strut or a one-sided lap. An end's keys are all optional here, as [end] may supply them."""

from typing import Annotated, Literal

from pydantic import Field

from bim_gusset.common.records import Record
from bim_gusset.kinds.braces.common.case_bolts import BoltsEntry
from bim_gusset.kinds.common.case import Case, Distance, Length
from bim_gusset.kinds.common.case_parts import Property, SectionEntry, SteelEntry
from bim_gusset.settings.struts import Fixity


class PlateEntry(Record):
    """A gusset, each of two twin plates, or a tongue."""

    t_mm: Length
    width_mm: Length
    free_mm: Distance
    grade: SteelEntry | None = None


class StrutEndEntry(Record):
    """Twin plates or a gusset, lapped by a tongue or the member; a tongue alone; or nothing, for a bare end."""

    twin_plates: PlateEntry | None = None
    gusset: PlateEntry | None = None
    side: Literal["left", "right"] | None = None
    """On which side of the member a single gusset lies."""
    lap_mm: Length | None = None
    gap_mm: Distance = 0.0
    packing_mm: Distance = 0.0
    bolts: BoltsEntry | None = None
    pin: bool = False
    edge_distance_mm: Length | None = None
    """From the bolts to the side of a tongue or member that is not centred on the axis."""
    tongue: PlateEntry | None = None
    offset_mm: Annotated[float, Field(strict=True, ge=-1e3, le=1e3)] = 0.0
    """Of the tongue from the member's axis, to the right."""
    Ls_mm: Length | None = None
    slot_width_mm: Distance | None = None
    cap_mm: Length | None = None
    weld_throat_mm: Length | None = None
    fixity: Fixity | None = None
    outside_method: tuple[str, ...] = ()
    """What else the model showed, as sentences. Each rules out a pass."""


class StrutCase(Case):
    """[end] holds what both ends have; [end_A] and [end_B] add to it or replace its values."""

    section: SectionEntry
    grade: SteelEntry | None = None
    """Of the member, and of each plate that has none of its own."""
    L_mm: Length
    L_sys_mm: Length | None = None
    centroid_mm: Length | None = None
    """From the lapped face of an angle, channel or tee to its centroid."""
    I_min_mm4: Property | None = None
    """Of an angle."""
    loose_plates: bool = False
    axes_unknown: bool = False
    """Both as of a diagonal."""
    end: StrutEndEntry = Field(default_factory=StrutEndEntry)
    end_A: StrutEndEntry = Field(default_factory=StrutEndEntry)
    end_B: StrutEndEntry = Field(default_factory=StrutEndEntry)
