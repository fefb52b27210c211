"""What a model reader hands to the core: solids in mm, with the texts that came with them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.model.sections import Section
from bim_gusset.results import Notice, SourceFile


@dataclass(frozen=True, eq=False, slots=True)
class Mesh:
    """Triangles that face outward, on vertices near the origin."""

    vertices: Floats
    faces: Ints

    def __reduce__(self) -> tuple[object, ...]:
        """Several times quicker than a frozen dataclass's own way to another core."""
        return Mesh, (self.vertices, self.faces)


@dataclass(frozen=True, eq=False, slots=True)
class Shape:
    """An element's body, with its cuts and openings made. Equal bodies share one object, and are measured once."""

    solids: tuple[Mesh, ...]
    profile: Section | None = None
    """The exact section of a body that is one extrusion of a parametric profile."""
    extrusion: Floats | None = None
    """The unit direction of that extrusion, parametric or not."""


@dataclass(frozen=True, slots=True)
class Fastener:
    """What the file says about a bolt or a group of bolts, in mm."""

    diameter: float | None = None
    hole_diameter: float | None = None
    length: float | None = None
    count: int | None = None
    hole_only: bool = False
    slotted: bool = False
    texts: tuple[str, ...] = ()
    """Names and properties in which the bolt class may stand."""


@dataclass(frozen=True, eq=False, slots=True)
class Element:
    """One physical part. A point p of its shape lies at `rotation @ p + origin` in the world."""

    key: int
    """Unique in the model, which a GlobalId need not be."""
    global_id: str
    shape: Shape
    rotation: Floats
    """Orthonormal and right-handed: scale and mirroring are worked into the shape."""
    origin: Floats
    category: str = ""
    """The file's class, such as IfcBeam. Only a hint."""
    hint: Literal["bolt", "weld", ""] = ""
    name: str = ""
    tag: str = ""
    """What the exporting program calls it, such as Revit's ElementId."""
    marks: tuple[str, ...] = ()
    """Part marks and tags, the most telling first."""
    profile_names: tuple[str, ...] = ()
    """Texts that may name the profile, the most telling first."""
    material_names: tuple[str, ...] = ()
    """Texts that may name the grade, the most telling first."""
    yield_strength: float | None = None
    """MPa, where the file states a number."""
    fastener: Fastener | None = None
    groups: tuple[str, ...] = ()
    """Names of the assemblies and groups that hold it."""
    assembly: int | None = None
    """Key of its shop assembly."""
    assembly_mark: str = ""
    storey: str = ""
    properties: Mapping[str, str] = field(default_factory=dict)
    """`Set.Property` to value, for selecting parts in the settings. May be read lazily."""
    flaw: str = ""
    """Why the shape may have more steel than the real part, such as a cut that could not be made."""
    contradictions: tuple[str, ...] = ()
    """Sentences on what the file says of it twice and differently. The less favourable value stands in its fields."""

    @property
    def label(self) -> str:
        """Enough to find it in the model."""
        mark = next(iter(self.marks), self.name)
        return f"{mark} ({self.global_id})" if mark and mark != self.global_id else self.global_id


@dataclass(frozen=True, eq=False, slots=True)
class WeldMark:
    """What the file says about a weld, in mm. If it has a body, that is the element of the same key."""

    key: int
    global_id: str
    throat: float | None
    intermittent: bool
    points: Floats
    """In the world, of the line by which it is drawn. There may be none."""
    joins: tuple[int, ...] = ()
    """Keys of the parts, where the file names them."""


class GridLine(NamedTuple):
    """A straight axis in the plan, by its two ends in the world."""

    label: str
    start: tuple[float, float]
    end: tuple[float, float]


Grid = tuple[tuple[GridLine, ...], ...]
"""Its lines in each direction."""


@dataclass(frozen=True, eq=False)
class Model:
    """The parts of one file that may be steel."""

    path: Path
    source: SourceFile
    elements: tuple[Element, ...]
    notices: tuple[Notice, ...] = ()
    """Parts that could not be read, repeated GlobalIds and the like."""
    frames: Mapping[str, Floats] = field(default_factory=dict)
    """Other coordinate systems of the file (`site`, `building`, `map`): 4x4 matrices from them to the world, in mm."""
    native: object = None
    """Whatever the reader's own writer needs later. The core does not look at it."""
    welds: tuple[WeldMark, ...] = field(default=(), kw_only=True)
    grids: tuple[Grid, ...] = field(default=(), kw_only=True)
    doubts: tuple[str, ...] = field(default=(), kw_only=True)
    """Why no item of this model can pass, such as two units of length."""
