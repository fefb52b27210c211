"""An element's representation and openings as one placed Shape."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from math import hypot, sqrt
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.common.spare_cores import SpareCores
from bim_gusset.model import Mesh, Shape
from bim_gusset.model.sections import Section

from .cuts import combined
from .errands import Errands
from .meshes import fingerprint, joined, tidied, transformed
from .placements import IDENTITY, MAX_COORDINATE, Vector, chained, is_rigid
from .profiles import exact_section, profile_names
from .solids import MAX_NESTING, Solid, Solids
from .step import BROKEN, Unreadable, cause_of

_NEAR = 1000.0
"""mm; a body farther than this from its own origin is moved to it."""
_NOT_BODIES = {
    "axis", "footprint", "box", "annotation", "cog", "clearance", "lighting", "profile", "plan", "surveypoints",
    "boundingbox", "curve", "curve2d", "curve3d", "point", "annotation2d", "geometriccurveset",
}  # fmt: skip
"""Identifiers and types of representations."""

Placed = tuple[int, Floats]
"""An item, and the matrix from it to the body's system."""


class NoBody(Unreadable):
    """The element has no solid geometry at all."""


class Body(NamedTuple):
    """A shape, with what the reader learnt while making it."""

    shape: Shape
    offset: Floats | None
    """By which the shape was moved to its origin."""
    profile_names: tuple[str, ...]
    uncut: str
    """Why a cut or an opening is missing."""
    closed: bool


class Begun(NamedTuple):
    """A body that spare cores may be working on, and the matrix from its items to the world."""

    content: tuple[object, ...]
    matrix: Floats


class _Blank(NamedTuple):
    """A body before its openings are cut."""

    meshes: list[Mesh]
    profile: Section | None
    extrusion: Floats | None
    profile_names: tuple[str, ...]
    uncut: str
    closed: bool


class Bodies:
    """Makes the shapes of a file's elements, each different one once."""

    def __init__(self, solids: Solids, cores: SpareCores) -> None:
        self.solids = solids
        self.space = solids.space
        self.step = solids.step
        self._bodies: dict[tuple[object, ...], Body | Callable[[], Body]] = {}
        self._shapes: dict[tuple[object, ...], Shape] = {}
        self._errands = Errands[Mesh | None](cores, batch=20)
        self._cuts: dict[bytes, Callable[[], Mesh | None]] = {}
        self._profiles: dict[int, tuple[Section | None, tuple[str, ...]]] = {}

    def begin(self, placement: int | None, definition: int | None, openings: list[int]) -> Begun:
        """Follow the records, and offer the heavy work to spare cores."""
        items, matrix = self._without_rigid_mappings(self._items(definition), self.space.placement(placement))
        if not hypot(*matrix.ravel().tolist()) < MAX_COORDINATE:
            raise Unreadable("it is placed absurdly far out")
        cutters, uncut = self._cutters(openings, matrix)
        cuts = [(item, place is IDENTITY or (np.rint(place * 1e7) + 0.0).tobytes()) for item, place in cutters]
        content = (*map(self.step.first_equal, items), uncut, *cuts)
        if content not in self._bodies:
            self._bodies[content] = self._plan(self.solids.unfolded(items), cutters, uncut)
        return Begun(content, matrix)

    def finish(self, begun: Begun) -> tuple[Body, Floats]:
        """The body and the matrix from its shape to the world."""
        content, matrix = begun
        if not isinstance(body := self._bodies[content], Body):
            body = self._bodies[content] = body()
        if body.offset is not None:
            matrix = matrix.copy()
            matrix[:3, 3] += matrix[:3, :3] @ body.offset
        return body, matrix

    def for_kernel(self, definition: int | None, openings: list[int]) -> Iterator[int]:
        """All that the kernel must mesh before `body` can succeed."""
        with self.step.reading(definition):
            for item, _ in self.solids.unfolded(self._items(definition)) + self._cutters(openings, IDENTITY)[0]:
                yield from self.solids.for_kernel(item)

    def _items(self, definition: int | None) -> list[int]:
        """Of the representations called Body, or else of the first that may hold a solid."""
        bodies: list[int] = []
        others: list[list[int]] = []
        context = None
        for key in self.step[definition][2] if definition else ():
            if self.step.record(key)[0] != "IFCSHAPEREPRESENTATION":
                continue
            within, identifier, form, items = self.step[key]
            identifier, form = (identifier or "").lower(), (form or "").lower()
            if identifier in _NOT_BODIES or form in _NOT_BODIES or not items:
                continue
            # A body in another context is the same part at another level of detail.
            if identifier == "body" and context in (None, within):
                context = within
                bodies += [item for item in items if item not in bodies] if bodies else items
            else:
                others.append(items)
        if not bodies and not others:
            raise NoBody("it has no body")
        return bodies or others[0]

    def _without_rigid_mappings(self, items: list[int], matrix: Floats) -> tuple[list[int], Floats]:
        """Move a lone mapping into the placement, so that all users of the map share a shape."""
        for _ in range(MAX_NESTING):
            if len(items) != 1 or self.step.kind(items[0]) != "IFCMAPPEDITEM":
                break
            inner, placing = self.solids.mapping(items[0])
            if not is_rigid(placing):
                break
            items, matrix = inner, chained(matrix, placing)
        return items, matrix

    def _cutters(self, openings: list[int], host: Floats) -> tuple[list[Placed], str]:
        cutters, uncut = [], ""
        for opening in openings:
            try:
                placement, definition = self.step[opening][5:7]
                relative = _seen_from(host, self.space.placement(placement))
                for item, matrix in self.solids.unfolded(self._items(definition)):
                    cutters.append((self.step.first_equal(item), chained(relative, matrix)))
            except BROKEN as error:
                uncut = f"opening #{opening}: {cause_of(error)}"
        return cutters, uncut

    def _plan(self, items: list[Placed], cutters: list[Placed], uncut: str) -> Callable[[], Body]:
        if not items:
            raise NoBody("its body holds only lines")
        if not cutters:
            for item, _ in items:
                self.solids.expect(item)
            return lambda: self._body(self._blank(items, uncut))
        blank = self._blank(items, uncut)
        tools, failure = self._tools(cutters)
        return partial(self._cut_body, blank, [self._cut(mesh, tools) for mesh in blank.meshes], failure)

    def _blank(self, items: list[Placed], uncut: str) -> _Blank:
        profile, names, extrusion = self._sole_extrusion(*items[0]) if len(items) == 1 else (None, (), None)
        solids = [(self.solids.solid(item, coarse=profile is not None), matrix) for item, matrix in items]
        uncut = uncut or next((solid.uncut for solid, _ in solids if solid.uncut), "")
        meshes, closed = _meshes(solids)
        return _Blank(meshes, profile, extrusion, names, uncut, closed)

    def _body(self, blank: _Blank) -> Body:
        if not (meshes := blank.meshes):
            raise Unreadable("its cuts leave nothing of it")
        offset = _offset_of(meshes)
        if offset is not None:
            meshes = [Mesh(mesh.vertices - offset, mesh.faces) for mesh in meshes]
        shape = self._shared(Shape(tuple(meshes), blank.profile, blank.extrusion))
        return Body(shape, offset, blank.profile_names, blank.uncut, blank.closed)

    def _sole_extrusion(self, item: int, matrix: Floats) -> tuple[Section | None, tuple[str, ...], Floats | None]:
        base = self.solids.uncut_base(self.step.first_equal(item))
        if self.step.kind(base) != "IFCEXTRUDEDAREASOLID":
            return None, (), None
        profile, frame, (x, y, z), depth = self.solids.extrusion(base)
        if profile not in self._profiles:
            names = tuple(name for name in map(str.strip, profile_names(self.space, profile)) if name)
            self._profiles[profile] = exact_section(self.space, profile, names[0] if names else ""), names
        section, names = self._profiles[profile]
        # An oblique or a scaled extrusion has another section than its profile.
        if abs(x) + abs(y) > 1e-4 or not (is_rigid(matrix) or is_rigid(matrix * [-1, 1, 1, 1])):
            section = None
        sweep = (x, y, z) if depth > 0 else (-x, -y, -z)
        return section, names, _turned(chained(matrix, frame)[:3, :3].tobytes(), sweep)

    def _tools(self, cutters: list[Placed]) -> tuple[list[Mesh], str]:
        tools, uncut = [], ""
        for item, matrix in cutters:
            try:
                solid = self.solids.solid(item)
                if not solid.closed:
                    raise Unreadable("it is not closed")
                tools += [transformed(solid.mesh, matrix)] if solid.mesh else []
            except BROKEN as error:
                uncut = f"opening's solid #{item}: {cause_of(error)}"
        return tools, uncut

    def _cut(self, mesh: Mesh, tools: list[Mesh]) -> Callable[[], Mesh | None]:
        if (content := fingerprint([mesh, *tools])) not in self._cuts:
            self._cuts[content] = self._errands.add(partial(combined, ".DIFFERENCE.", mesh, tools))
        return self._cuts[content]

    def _cut_body(self, blank: _Blank, cuts: list[Callable[[], Mesh | None]], failure: str) -> Body:
        results = []
        for mesh, cut in zip(blank.meshes, cuts, strict=True):
            try:
                results.append(cut())
            except Unreadable as error:
                results.append(mesh)
                failure = str(error)
        return self._body(blank._replace(meshes=[mesh for mesh in results if mesh], uncut=blank.uncut or failure))

    def _shared(self, shape: Shape) -> Shape:
        """An earlier shape that differs by no more than rounding, or else this one."""
        axis = None if shape.extrusion is None else tuple(round(part, 9) for part in shape.extrusion.tolist())
        return self._shapes.setdefault((fingerprint(shape.solids), shape.profile, axis), shape)


def _seen_from(host: Floats, placement: Floats) -> Floats:
    if placement is host:
        return IDENTITY
    relative = placement.copy()
    # Subtracting first keeps the digits that map coordinates would swallow.
    relative[:3, 3] -= host[:3, 3]
    relative[:3] = host[:3, :3].T @ relative[:3]
    return relative


@lru_cache(maxsize=256)
def _turned(rotation: bytes, direction: Vector) -> Floats:
    """Of unit length. Most parts are extruded along one of a few directions."""
    axis: Floats = np.frombuffer(rotation).reshape(3, 3) @ direction
    return axis / sqrt(axis @ axis)


def _meshes(solids: list[tuple[Solid, Floats]]) -> tuple[list[Mesh], bool]:
    """One for each item; but open surfaces are joined, as some programs write a body one face at a time."""
    meshes = [transformed(solid.mesh, matrix) for solid, matrix in solids if solid.mesh and solid.closed]
    patches = [transformed(solid.mesh, matrix) for solid, matrix in solids if solid.mesh and not solid.closed]
    if len(patches) < 2:
        return meshes + patches, not patches
    whole = joined(patches)
    mesh, closed = tidied(whole.vertices, whole.faces)
    return [*meshes, mesh], closed


def _offset_of(meshes: list[Mesh]) -> Floats | None:
    vertices = meshes[0].vertices if len(meshes) == 1 else np.concatenate([mesh.vertices for mesh in meshes])
    # The sum of the squares is the quicker to find, and settles nearly all.
    if not (np.vdot(vertices, vertices) < MAX_COORDINATE**2 or np.abs(vertices).max() < MAX_COORDINATE):
        raise Unreadable("a coordinate is not finite, or absurdly large")
    if max(map(abs, vertices[0].tolist())) < _NEAR:
        return None
    low, high = vertices.min(axis=0).tolist(), vertices.max(axis=0).tolist()
    if max(low) < _NEAR and min(high) > -_NEAR:
        return None
    return np.array([(a + b) / 2 for a, b in zip(low, high, strict=True)])
