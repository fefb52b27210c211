"""Representation items as meshes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from bim_gusset.common.arrays import Floats
from bim_gusset.common.spare_cores import SpareCores
from bim_gusset.model import Mesh

from .curves import NeedsKernel, circle, curve_points
from .cuts import NotClosed, combined, mesh_of
from .errands import Errands
from .faces import FACED, TRIANGULATED, faced_body, triangulated_task
from .meshes import WELD, box, extruded, flat_prism, joined, transformed
from .placements import IDENTITY, MAX_COORDINATE, Space, Vector, chained, inverse, moved
from .profiles import outlines
from .step import BROKEN, Unreadable, cause_of

MAX_ITEMS = 20_000
"""In one part, with its mapped items unfolded."""
MAX_NESTING = 64
"""Of mapped items, and of booleans in a second operand. A chain of cuts may be any length."""

_BOOLEANS = ("IFCBOOLEANRESULT", "IFCBOOLEANCLIPPINGRESULT")
_HALF_SPACES = ("IFCHALFSPACESOLID", "IFCBOXEDHALFSPACE", "IFCPOLYGONALBOUNDEDHALFSPACE")
_PRIMITIVES = ("IFCBLOCK", "IFCRIGHTCIRCULARCYLINDER", "IFCRIGHTCIRCULARCONE", "IFCSPHERE", "IFCRECTANGULARPYRAMID")
_WITHOUT_VOLUME = (
    "CURVE", "CURVESET", "GEOMETRICSET", "LINE", "POINT", "CIRCLE", "ELLIPSE", "BOUNDINGBOX", "LITERAL", "EXTENT",
    "PLACEMENT3D", "PLACEMENT2D", "STYLEDITEM", "FILLAREA",
)  # fmt: skip


class Solid(NamedTuple):
    """What became of one item."""

    mesh: Mesh | None
    """None where cuts leave nothing."""
    closed: bool = True
    uncut: str = ""
    """Why one of its cuts could not be made."""


class Extrusion(NamedTuple):
    """An IfcExtrudedAreaSolid."""

    profile: int
    """The first of those that are equal."""
    frame: Floats
    direction: Vector
    depth: float
    """In the file's unit."""


class Solids:
    """Meshes a file's items, each content once."""

    def __init__(self, space: Space, cores: SpareCores) -> None:
        self.space = space
        self.step = space.step
        self.from_kernel: dict[int, Solid | None] = {}
        """None for an item that the kernel failed on."""
        self._solids: dict[tuple[int, bool], Solid] = {}
        self._flats: dict[tuple[int, bool], list[Mesh]] = {}
        self._prisms: dict[tuple[object, ...], Mesh] = {}
        self._extrusions: dict[int, Extrusion] = {}
        self._maps: dict[int, tuple[list[int], Floats]] = {}
        self._errands = Errands[tuple[Mesh, bool]](cores, batch=200)
        self._expected: dict[int, Callable[[], tuple[Mesh, bool]]] = {}

    def mapping(self, key: int) -> tuple[list[int], Floats]:
        """A mapped item's items, and the matrix that places them."""
        source, target = self.step[key]
        if type(source) is not int or source not in self._maps:
            origin, representation = self.step[source]
            self._maps[source] = self.step[representation][3], self.space.frame(origin)
        items, frame = self._maps[source]
        return items, chained(self.space.operator(target), frame)

    def unfolded(self, items: list[int]) -> list[tuple[int, Floats]]:
        """The items that have a volume, each with the matrix that its mappings give it."""
        found: list[tuple[int, Floats]] = []
        todo = [(item, IDENTITY, 0) for item in reversed(items)]
        for _ in range(MAX_ITEMS + 1):
            if not todo:
                return found
            item, matrix, depth = todo.pop()
            kind = self.step.record(item)[0]
            if kind == "IFCMAPPEDITEM":
                _within_nesting(depth)
                inner, placing = self.mapping(item)
                todo += [(key, chained(matrix, placing), depth + 1) for key in reversed(inner)]
            elif not kind.endswith(_WITHOUT_VOLUME):
                found.append((item, matrix))
        raise Unreadable(f"its body has more than {MAX_ITEMS:,} items")

    def uncut_base(self, key: int) -> int:
        """The item that is left when all that is cut away from this one is ignored."""
        while True:
            kind = self.step.kind(key)
            if kind == "IFCCSGSOLID":
                key = self.step[key][0]
            elif kind in _BOOLEANS and (values := self.step[key])[0] == ".DIFFERENCE.":
                key = values[1]
            else:
                return key

    def for_kernel(self, key: int) -> Iterator[int]:
        """The operands of an item that only the kernel can mesh."""
        todo, seen = [key], set()
        while todo:
            item = self.step.first_equal(todo.pop())
            if item in seen:
                continue
            seen.add(item)
            if self.step.kind(item) in (*_BOOLEANS, "IFCCSGSOLID"):
                todo += [value for value in self.step[item] if isinstance(value, int)]
            elif self.step.kind(item) not in _HALF_SPACES:
                try:
                    self.solid(item)
                except NeedsKernel:
                    yield item
                except BROKEN:
                    continue

    def expect(self, key: int) -> None:
        """Let spare cores begin on an item that `solid` will be asked for, if it is worth their while."""
        if self.step.kind(key) in TRIANGULATED and (key := self.step.first_equal(key)) not in self._expected:
            self._expected[key] = self._errands.add(triangulated_task(self.space, key))

    def solid(self, key: int, coarse: bool = False, depth: int = 0) -> Solid:
        """`coarse` as for `outlines`. Raises NeedsKernel until `from_kernel` has all that the item needs."""
        _within_nesting(depth)
        key = self.step.first_equal(key)
        if (key, coarse) not in self._solids:
            try:
                self._solids[key, coarse] = self._build(key, coarse, depth)
            except NeedsKernel:
                if key not in self.from_kernel:
                    raise
                if (meshed := self.from_kernel[key]) is None:
                    raise Unreadable(f"ifcopenshell could not mesh {self.step.kind(key)} #{key}") from None
                self._solids[key, coarse] = meshed
        return self._solids[key, coarse]

    def _build(self, key: int, coarse: bool, depth: int) -> Solid:
        kind = self.step.record(key)[0]
        if kind == "IFCEXTRUDEDAREASOLID":
            return Solid(self._prism(self.extrusion(key), coarse))
        if key in self._expected:
            return Solid(*self._expected[key]())
        if kind in FACED:
            return Solid(*faced_body(self.space, key))
        if kind in _BOOLEANS:
            return self._boolean(key, coarse, depth)
        if kind == "IFCCSGSOLID":
            return self.solid(self.step[key][0], coarse, depth + 1)
        if kind in _PRIMITIVES:
            position, *sizes = self.step[key]
            mesh = _primitive(kind, [size * self.space.mm for size in sizes])
            return Solid(transformed(mesh, self.space.frame(position)))
        if kind in _HALF_SPACES:
            raise Unreadable("a half space stands where a solid belongs")
        raise NeedsKernel

    def extrusion(self, key: int) -> Extrusion:
        """What the record of one says."""
        if (found := self._extrusions.get(key)) is None:
            profile, position, direction, depth = self.step[key]
            found = self._extrusions[key] = Extrusion(
                self.step.first_equal(profile), self.space.frame(position), self.space.direction(direction), depth
            )
        return found

    def _prism(self, extrusion: Extrusion, coarse: bool) -> Mesh:
        profile, frame, direction, depth = extrusion
        if (profile, coarse) not in self._flats:
            self._flats[profile, coarse] = [flat_prism(area) for area in outlines(self.space, profile, coarse)]
        content = profile, coarse, direction, depth
        if (mesh := self._prisms.get(content)) is None:
            sweep = [part * depth * self.space.mm for part in direction]
            mesh = self._prisms[content] = joined([extruded(flat, sweep) for flat in self._flats[profile, coarse]])
        return mesh if frame is IDENTITY else Mesh(moved(frame, mesh.vertices), mesh.faces)

    def _boolean(self, key: int, coarse: bool, depth: int) -> Solid:
        """A run of one operator is done in one go, without recursion: Tekla nests a boolean for each cut."""
        operator = self.step[key][0]
        operands = []
        while self.step.kind(key) in _BOOLEANS and (values := self.step[key])[0] == operator:
            key = values[1]
            operands.append(values[2])
        first = self.solid(key, coarse, depth + 1)
        if first.mesh is None and operator != ".UNION.":
            return first
        meshes, uncut = [first.mesh] if first.mesh else [], first.uncut
        for operand in reversed(operands):
            try:
                other = self._operand(operand, meshes, depth)
            except BROKEN as error:
                if operator != ".DIFFERENCE.":
                    raise
                uncut = cause_of(error)
                continue
            uncut = uncut or other.uncut
            if other.mesh:
                meshes.append(other.mesh)
            elif operator == ".INTERSECTION.":
                return Solid(None)
        try:
            return Solid(combined(operator, meshes[0], meshes[1:]) if meshes else None, uncut=uncut)
        except NotClosed as error:
            if operator != ".DIFFERENCE.":
                raise
            return Solid(first.mesh, first.closed, str(error))

    def _operand(self, key: int, hosts: list[Mesh], depth: int) -> Solid:
        if self.step.kind(key) not in _HALF_SPACES:
            return self.solid(key, depth=depth + 1)
        try:
            return Solid(self._half_space(key, hosts[0]))
        except NeedsKernel:
            raise Unreadable("a half space is bounded by a spline") from None

    def _half_space(self, key: int, host: Mesh) -> Mesh | None:
        """As much of it as the host can reach."""
        surface, agrees, *bounds = self.step[key]
        if self.step.kind(surface) != "IFCPLANE":
            raise Unreadable("it is clipped by a curved surface")
        plane = self.space.frame(self.step[surface][0])
        low, high = _reach(host, plane)
        # Where the flag agrees, the normal points away from the half space.
        if agrees == ".T.":
            high[2] = 0.0
        else:
            low[2] = 0.0
        if low[2] >= high[2]:
            return None
        block = transformed(box(low, high), plane)
        if len(bounds) < 2:
            return block
        frame = self.space.frame(bounds[0])
        low, high = _reach(host, frame)
        prism = extruded(flat_prism([curve_points(self.space, bounds[1])]), (0, 0, high[2] - low[2]))
        prism = transformed(Mesh(prism.vertices + np.array([0, 0, low[2]]), prism.faces), frame)
        return combined(".INTERSECTION.", block, [prism])


def _within_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise Unreadable(f"its body is nested more than {MAX_NESTING} deep")


def _reach(host: Mesh, frame: Floats) -> tuple[list[float], list[float]]:
    """A box around the host, with room to spare, in another system."""
    local = moved(inverse(frame), host.vertices)
    return (local.min(axis=0) - 10).tolist(), (local.max(axis=0) + 10).tolist()


def _primitive(kind: str, sizes: list[float]) -> Mesh:
    if not WELD < min(sizes) <= max(sizes) < MAX_COORDINATE:
        raise Unreadable("a primitive solid has no sensible size")
    if kind == "IFCBLOCK":
        return box((0.0, 0.0, 0.0), sizes)
    if kind == "IFCSPHERE":
        return mesh_of(Manifold.sphere(sizes[0], 48))
    if kind == "IFCRIGHTCIRCULARCYLINDER":
        return extruded(flat_prism([circle(sizes[1])]), (0, 0, sizes[0]))
    if kind == "IFCRIGHTCIRCULARCONE":
        points = [(point.real, point.imag, 0.0) for point in circle(sizes[1])] + [(0.0, 0.0, sizes[0])]
    else:
        x, y, height = sizes
        points = [(0, 0, 0), (x, 0, 0), (x, y, 0), (0, y, 0), (x / 2, y / 2, height)]
    return mesh_of(Manifold.hull_points(np.array(points)))
