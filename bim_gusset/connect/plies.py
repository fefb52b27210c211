"""Plies in their places, and the links between them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.connect.boxes import Boxes
from bim_gusset.connect.sheets import Hole, PlyRole, Sheet
from bim_gusset.geometry.figure import Figure, Point, Span, filled_polygons
from bim_gusset.geometry.frame import Frame, FrameTable
from bim_gusset.geometry.parts import Bolt, Part
from bim_gusset.model import Element


@dataclass(frozen=True, eq=False, slots=True)
class Ply:
    """A flat piece of a part. As in a plate's frame, y is the normal, with 0 at mid-thickness.

    In a section's ply x is the member's own. A tube or rod is one ply that is not `flat`, with the part's frame.
    """

    part: Part
    sheet: Sheet
    frame: Frame

    @property
    def role(self) -> PlyRole:
        return self.sheet.role

    @property
    def flat(self) -> bool:
        return self.sheet.role not in ("tube", "rod")

    @property
    def t(self) -> float:
        return self.sheet.t

    @property
    def normal(self) -> Floats:
        return self.frame.y

    @property
    def outline(self) -> Figure:
        """In (x, z), with copes and holes. Legs, webs and flanges run through to the section's outer faces."""
        return self.sheet.outline

    @property
    def holes(self) -> tuple[Hole, ...]:
        return self.sheet.holes

    def outline_in(self, view: Frame, axes: tuple[int, int] = (0, 2)) -> Figure:
        """The outline in two coordinates of a frame to which it lies parallel."""
        return self.sheet.outline.placed(self.frame, view, axes)

    def world(self, points: Floats) -> Floats:
        """Points (x, z) of the mid-plane, in the world."""
        return points @ self.frame.axes[::2] + self.frame.origin


@dataclass(frozen=True, eq=False, slots=True)
class Crossing:
    """Where a bolt passes a ply."""

    ply: Ply
    at: Point
    """In the ply's (x, z)."""
    depth: float
    """Of the ply's mid-plane, along the stack's axis from its point."""
    hole: Hole | None
    """The hole that is cut there. Many exports cut none."""


@dataclass(frozen=True, eq=False, slots=True)
class Stack:
    """One bolt, anchor or line of empty holes, with the plies that it passes, in order along `axis`."""

    point: Floats
    axis: Floats
    crossings: tuple[Crossing, ...]
    bolt: Bolt | None = None
    rod: Part | None = None
    """An anchor or threaded bar that is modelled as a part."""

    @property
    def plies(self) -> tuple[Ply, ...]:
        return tuple([crossing.ply for crossing in self.crossings])

    @property
    def d(self) -> float | None:
        """Of the shank. None where only holes are cut."""
        return self.bolt.diameter if self.bolt else self.rod.section.h if self.rod else None

    @property
    def is_empty(self) -> bool:
        """Holes only, be they cut or marked."""
        return self.rod is None and (self.bolt is None or self.bolt.hole_only)

    @property
    def elements(self) -> tuple[Element, ...]:
        return (self.bolt.element,) if self.bolt else self.rod.elements if self.rod else ()

    @property
    def gaps(self) -> tuple[float, ...]:
        """The air between each ply and the next."""
        pairs = zip(self.crossings, self.crossings[1:], strict=False)
        return tuple(round(b.depth - a.depth - (a.ply.t + b.ply.t) / 2, 2) for a, b in pairs)

    def through(self, ply: Ply) -> Crossing | None:
        for crossing in self.crossings:
            if crossing.ply is ply:
                return crossing
        return None


@dataclass(frozen=True, eq=False, slots=True)
class Weld:
    """A weld that the model shows."""

    global_id: str
    throat: float | None
    """None where neither a property nor its body gives the size, and for an intermittent weld."""
    length: float
    """0 where only its place is marked."""
    has_body: bool = False
    """A line may stand for a weld on each side; a body is one weld."""


@dataclass(eq=False, slots=True)
class Link:
    """Two plies of different parts that touch.

    lap: face on face. seam: the edge of `a` on `b`, which only a weld can hold. anchor: the rod `a` through `b`.
    """

    kind: Literal["lap", "seam", "anchor"]
    a: Ply
    b: Ply
    points: Floats
    """In the world: the corners of a lap's overlap, or the two ends of each run of a seam."""
    gap: float = 0.0
    """The air in a lap; negative where one ply is sunk into the other."""
    overlap: Any = None
    """Of a lap, as a shapely area in the (x, z) of `a`, with holes filled."""
    length: float = 0.0
    """Of a seam, counted once however many sides can be welded."""
    manner: Literal["", "tee", "butt", "slot"] = ""
    """Of a seam: on a face, edge to edge in one plane, or `b` through `a` whether or not the slot is cut."""
    stacks: tuple[Stack, ...] = field(default=(), repr=False)
    """The bolts, or failing them the holes, through both plies."""
    welds: tuple[Weld, ...] = ()

    def other(self, own: Ply | Part) -> Ply:
        """The ply across the link from this ply or part."""
        return self.b if own is self.a or own is self.a.part else self.a

    def own(self, part: Part) -> Ply:
        return self.a if part is self.a.part else self.b

    @property
    def centre(self) -> Floats:
        return np.asarray(np.add.reduce(self.points) / len(self.points))

    def span_on(self, part: Part) -> Span:
        """The least and greatest x of the contact along a part."""
        along = (self.points - part.frame.origin).dot(part.frame.x).tolist()
        return min(along), max(along)

    def overlap_in(self, view: Frame, axes: tuple[int, int] = (0, 2)) -> Figure:
        """A lap's overlap in two coordinates of a frame to which it lies parallel."""
        return Figure.of(self.overlap).placed(self.a.frame, view, axes)

    @property
    def throat(self) -> float | None:
        """The least modelled weld, where all its welds have a size."""
        return least_throat((self,))


def least_throat(links: Sequence[Link]) -> float | None:
    """Of the welds on these links. None if there are none, or if one has no size."""
    throats = [weld.throat for link in links for weld in link.welds]
    return min(filter(None, throats)) if throats and all(throats) else None


class PlyTable(FrameTable):
    """All plies as arrays, for the searches."""

    def __init__(self, plies: Sequence[Ply]) -> None:
        super().__init__([ply.frame for ply in plies])
        self.plies = plies
        self.numbers = {ply: n for n, ply in enumerate(plies)}
        numbers = {sheet: n for n, sheet in enumerate(dict.fromkeys(ply.sheet for ply in plies))}
        owners = {part: n for n, part in enumerate(dict.fromkeys(ply.part for ply in plies))}
        self.sheet = np.array([numbers[ply.sheet] for ply in plies], np.intp)
        self.owner = np.array([owners[ply.part] for ply in plies], np.intp)
        self.t = np.array([sheet.t for sheet in numbers], float)[self.sheet]
        self.flat = np.array([sheet.role not in ("tube", "rod") for sheet in numbers], bool)[self.sheet]
        areas = filled_polygons([sheet.outline for sheet in numbers])
        x0, z0, x1, z1 = shapely.bounds(areas)[self.sheet].T
        broken = ~shapely.is_valid(areas)
        areas[broken] = shapely.buffer(areas[broken], 0.0)
        self.areas = areas[self.sheet]
        """The outlines with their holes filled."""
        half = np.column_stack([x1 - x0, np.where(self.flat, self.t, z1 - z0), z1 - z0]) / 2
        middle = np.column_stack([x0 + x1, np.zeros_like(x0), z0 + z1]) / 2
        self.boxes = Boxes(self.origin + np.einsum("ni,nij->nj", middle, self.axes), self.axes, half)

    def numbers_of(self, plies: Iterable[Ply]) -> Ints:
        return np.fromiter(map(self.numbers.__getitem__, plies), np.intp)
