"""A bolted end-plate joint as plain numbers.

Whatever follows from a plate's thickness or the bolt size (grip, holes) is derived, so that a copy with another of
either is consistent.
"""

from functools import cached_property
from typing import Annotated, NamedTuple

from pydantic import Field, NonNegativeFloat, PositiveFloat

from bim_gusset.common.records import Record
from bim_gusset.kinds.joints.common.remembering import Remembering
from bim_gusset.kinds.joints.end_plate.carriers import Column, Support
from bim_gusset.kinds.joints.end_plate.parts import EDGES, Edge, Side
from bim_gusset.model.materials import BoltClass, BoltSize, Steel
from bim_gusset.results import Origin


class BoltRows(Record):
    """Rows of equal bolts, symmetric about the web."""

    size: BoltSize
    bolt_class: BoltClass | None = None
    gauge: PositiveFloat
    levels: Annotated[tuple[float, ...], Field(min_length=1)]
    """Ascending."""
    outer_gauge: PositiveFloat | None = None
    outer_levels: tuple[float, ...] = ()
    """The rows that have a second pair of bolts, outside the first."""
    oversize: float = 0.0
    """How much wider the holes are than normal ones; negative where they leave the bolt no clearance."""
    slotted: bool = False

    @property
    def d0(self) -> float:
        return self.size.d0 + self.oversize

    @property
    def widest(self) -> float:
        """Between the outermost lines."""
        return self.outer_gauge or self.gauge

    @property
    def holes(self) -> list[tuple[float, float]]:
        """Across the plate, and the level."""
        pairs = [(self.gauge, level) for level in self.levels] + [(self.widest, level) for level in self.outer_levels]
        return [(side * gauge / 2, level) for gauge, level in pairs for side in (-1, 1)]


class Bolted(NamedTuple):
    """A part that the bolts pass through. None stands for no free edge."""

    name: str
    t: float
    steel: Steel
    b: float | None = None
    top: float | None = None
    bottom: float | None = None
    least_edge: float | None = None


class Described(Remembering):
    """How a joint came to its numbers."""

    faults: tuple[str, ...] = ()
    """Premises of the method that the geometry breaks, as sentences. Each is a hard limit missed."""
    remarks: tuple[str, ...] = ()
    """How the model was read, where the reader should know."""
    origin: Origin = "set"
    """Where the inputs come from, but for those in `origins`."""
    origins: tuple[tuple[str, Origin], ...] = ()
    """By field name, such as ("plate.steel", "read") or ("bolts.bolt_class", "set")."""


class EndPlateJoint(Described):
    """One side on a column's flange or another support; or two sides, in a splice, on a bracket or through a web."""

    sides: tuple[Side] | tuple[Side, Side]
    column: Column | None = None
    support: Support | None = None
    bolts: BoltRows
    packing: NonNegativeFloat = 0.0
    """Between the plate and what it is bolted to, be it filled or not."""

    @property
    def on_bracket(self) -> bool:
        return self.sides[-1].rib_length is not None

    @cached_property
    def is_simple(self) -> bool:
        """It is checked for shear and axial force, and carries no moment."""
        if not all(side.is_full_depth for side in self.sides) or (self.column and self.column.section.shape != "I"):
            return True
        if any(side.skew for side in self.sides):
            return True
        first, last = self.bolts.levels[0], self.bolts.levels[-1]
        tubes = (side for side in self.sides if side.is_hollow)
        if not all(side.is_beyond(first, "top") or side.is_beyond(last, "bottom") for side in tubes):
            return True
        return self.support is not None and (len(self.sides) == 1 or self.step > self.spread)

    @property
    def step(self) -> float:
        """By how much the flanges of the two sides miss each other."""
        first, second = self.sides[0], self.sides[-1]
        return max(abs(first.flange(edge).centre - second.flange(edge).centre) for edge in EDGES)

    @property
    def spread(self) -> float:
        """How far a flange's force reaches at 45° through the plates."""
        return sum(side.plate.t + side.section.tf / 2 for side in self.sides)

    @cached_property
    def plies(self) -> tuple[Bolted, ...]:
        """The parts that the bolts join."""
        names = ("end plate", "bracket plate" if self.on_bracket else "second end plate")
        found = [
            Bolted(name, plate.t, plate.steel, plate.b, plate.top, plate.bottom, plate.least_edge)
            for name, side in zip(names, self.sides, strict=False)
            for plate in [side.plate]
        ]
        if column := self.column:
            ends = column.mating or column
            name, edge = ("mating plate", column.mating.least_edge) if column.mating else ("column's flange", None)
            found.append(Bolted(name, column.t_f, column.flange_steel, column.b_f, ends.top, ends.bottom, edge))
        if (support := self.support) and support.level is not None:
            top, bottom = (support.level + sense * support.section.b / 2 for sense in (-1, 1))
            found.append(Bolted("support's flange", support.section.tf, support.steel, None, top, bottom))
        elif support and not self.on_bracket:
            name, t = ("wall", support.section.tf) if support.on == "wall" else ("web", support.section.tw)
            found.append(Bolted(f"support's {name}", t, support.steel))
        return tuple(found)

    @property
    def grip(self) -> float:
        backing = self.column.backing.t if self.column and self.column.backing else 0.0
        return sum(ply.t for ply in self.plies) + self.packing + backing

    @property
    def eccentricity(self) -> float:
        """From the support's axis to the plate."""
        if self.column:
            return self.column.depth / 2 + self.packing
        if not (support := self.support):
            return 0.0
        size = support.section.tw if support.on.endswith("web") else support.section.h
        size = support.section.b if self.on_bracket else size
        return size / 2 + self.packing + self.sides[-1].plate.t * self.on_bracket

    def centre_of_compression(self, edge: Edge) -> float:
        """Level of a flange's mid-thickness. Of unequal beams the inner flange counts, which has the shorter arms."""
        first, second = self.sides[0].flange(edge).centre, self.sides[-1].flange(edge).centre
        return max(first, second) if edge == "top" else min(first, second)

    @cached_property
    def lever(self) -> float:
        """Between the two centres of compression."""
        return self.centre_of_compression("bottom") - self.centre_of_compression("top")

    @cached_property
    def axis(self) -> float:
        """The level about which moments are taken: midway between the centres of compression, or the member's axis."""
        return self.sides[0].axis if self.is_simple else self.centre_of_compression("top") + self.lever / 2
