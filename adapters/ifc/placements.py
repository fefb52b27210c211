"""Points, directions and coordinate systems, as 4x4 matrices in mm."""

from functools import lru_cache
from math import hypot
from typing import Any

import numpy as np

from bim_gusset.common.arrays import Floats

from .step import Step, Unreadable, number, parse
from .units import Units

Vector = tuple[float, float, float]
IDENTITY = np.eye(4)
IDENTITY.flags.writeable = False
MAX_COORDINATE = 1e12
"""mm; far beyond any map grid."""

_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def moved(matrix: Floats, points: Floats) -> Floats:
    """Points in the system that `matrix` leads to."""
    return points if matrix is IDENTITY else points @ matrix[:3, :3].T + matrix[:3, 3]


def chained(outer: Floats, inner: Floats) -> Floats:
    """The product, which stays `IDENTITY` where it can."""
    return inner if outer is IDENTITY else outer if inner is IDENTITY else outer @ inner


def inverse(matrix: Floats) -> Floats:
    """The way back."""
    return np.asarray(np.linalg.inv(matrix), np.float64)


def is_rigid(matrix: Floats) -> bool:
    """Neither scaled nor mirrored."""
    if matrix is IDENTITY:
        return True
    x, y, z = matrix[:3, :3].T.tolist()
    errors = _dot(x, x) - 1, _dot(y, y) - 1, _dot(z, z) - 1, _dot(x, y), _dot(y, z), _dot(z, x)
    return all(abs(error) < 1e-9 for error in errors) and _dot(_cross(x, y), z) > 0


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _x_axis(z: Vector, wish: Vector | None) -> Vector:
    """The unit vector across z that is nearest to `wish`."""
    for x in (wish,) if wish else (_X, _Y):
        along = _dot(x, z)
        a, b, c = x[0] - along * z[0], x[1] - along * z[1], x[2] - along * z[2]
        if (size := hypot(a, b, c)) > 1e-9:
            return a / size, b / size, c / size
    raise Unreadable("a placement's axes are parallel")


@lru_cache(maxsize=4096)
def _point(body: str, mm: float) -> Vector:
    x, y, *z = body.strip("() \t\r\n").split(",")
    return number(x) * mm, number(y) * mm, number(z[0]) * mm if z else 0.0


def _matrix(x: Vector, y: Vector, z: Vector, origin: Vector) -> Floats:
    if (x, y, z, origin) == (_X, _Y, _Z, (0, 0, 0)):
        return IDENTITY
    rows = (x[0], y[0], z[0], origin[0], x[1], y[1], z[1], origin[1], x[2], y[2], z[2], origin[2], 0.0, 0.0, 0.0, 1.0)
    return np.array(rows).reshape(4, 4)


class Space:
    """The geometric basics of one file."""

    def __init__(self, step: Step, units: Units) -> None:
        self.step = step
        self.units = units
        self.mm = units.length
        self.radians = units.angle
        self._directions: dict[str, Vector] = {}
        self._turns: dict[tuple[object, ...], Floats] = {}
        self._operators: dict[tuple[str, str], Floats] = {}
        self._placements: dict[int | None, Floats] = {None: IDENTITY}

    def _body(self, key: int, expected: str) -> str:
        kind, body = self.step.records.get(key) or self.step.record(key)
        if kind != expected:
            raise Unreadable(f"record #{key} is no {expected}")
        return body

    def point(self, key: int) -> Vector:
        """A point of a plane gets z = 0."""
        return _point(self._body(key, "IFCCARTESIANPOINT"), self.mm)

    def direction(self, key: int) -> Vector:
        """Of unit length."""
        body = self._body(key, "IFCDIRECTION")
        if body not in self._directions:
            x, y, z, *_ = *map(number, body.strip("() \t\r\n").split(",")), 0.0
            if not (size := hypot(x, y, z)):
                raise Unreadable(f"direction #{key} has no length")
            self._directions[body] = x / size, y / size, z / size
        return self._directions[body]

    def point_list(self, key: int) -> Floats:
        """An IfcCartesianPointList2D or 3D."""
        return listed_points(self.step.record(key), self.mm)

    def frame(self, key: int | None) -> Floats:
        """An IfcAxis2Placement2D or 3D."""
        if key is None:
            return IDENTITY
        kind, body = self.step.record(key)
        origin, *axes = parse(body)
        if kind == "IFCAXIS2PLACEMENT2D":
            axes.insert(0, None)
        elif kind != "IFCAXIS2PLACEMENT3D":
            raise Unreadable(f"placement #{key} is an {kind} that cannot be followed")
        # Many programs write the same directions anew for each use.
        content = tuple(map(self.step.records.get, axes, axes))
        if (matrix := self._turns.get(content)) is None:
            matrix = self._turns[content] = self._turn(axes)
        if any(point := self.point(origin)):
            matrix = matrix.copy()
            matrix[0, 3], matrix[1, 3], matrix[2, 3] = point
        return matrix

    def _turn(self, axes: list[Any]) -> Floats:
        z = self.direction(axes[0]) if axes[0] else _Z
        x = _x_axis(z, self.direction(axes[1]) if axes[1] else None)
        return _matrix(x, _cross(z, x), z, (0.0, 0.0, 0.0))

    def operator(self, key: int) -> Floats:
        """An IfcCartesianTransformationOperator, which may scale and mirror."""
        if (record := self.step.record(key)) not in self._operators:
            self._operators[record] = self._operator(key)
        return self._operators[record]

    def _operator(self, key: int) -> Floats:
        first, second, origin, scale, *rest = self.step[key]
        third = rest.pop(0) if "3D" in self.step.kind(key) else None
        z = self.direction(third) if third else _Z
        in_plane = "2D" in self.step.kind(key)
        wish = self.direction(first) if first else None
        if in_plane and second and not first:
            wish = _cross(self.direction(second), _Z)
        x = _x_axis(z, wish)
        y = _cross(z, x)
        if second and _dot(y, self.direction(second)) < 0:
            y = -y[0], -y[1], -y[2]
        common = 1.0 if scale is None else scale
        scales = [common, *(common if value is None else value for value in (*rest, None, None)[:2]), 1.0]
        if in_plane:
            scales[2] = 1.0
        if not all(scales):
            raise Unreadable(f"transformation #{key} has a scale of zero")
        matrix = _matrix(x, y, z, self.point(origin))
        return matrix if scales == [1, 1, 1, 1] else matrix * scales

    def placement(self, key: int | None) -> Floats:
        """From an object's own system to the world."""
        chain: dict[int, Floats] = {}
        while key is not None and key not in self._placements:
            if key in chain:
                raise Unreadable(f"placement #{key} is relative to itself")
            parent, chain[key] = self._relative(key)
            key = parent
        matrix = self._placements[key]
        for link, relative in reversed(chain.items()):
            matrix = self._placements[link] = chained(matrix, relative)
        return matrix

    def _relative(self, key: int) -> tuple[int | None, Floats]:
        kind, body = self.step.record(key)
        if kind == "IFCLOCALPLACEMENT":
            parent, relative = parse(body)
            if relative is None:
                raise Unreadable(f"placement #{key} has no position")
            return parent, self.frame(relative)
        if kind == "IFCLINEARPLACEMENT" and (values := self.step[key])[2]:
            return values[0], self.frame(values[2])
        if kind == "IFCGRIDPLACEMENT":
            return self._on_grid(key)
        raise Unreadable(f"placement #{key} is an {kind} that cannot be followed")

    def _on_grid(self, key: int) -> tuple[int | None, Floats]:
        *_, location, towards = self.step[key]
        origin, x = self._crossing(location), _X
        if self.step.kind(towards) == "IFCDIRECTION":
            x = _x_axis(_Z, self.direction(towards))
        elif towards:
            target = self._crossing(towards)
            x = _x_axis(_Z, (target[0] - origin[0], target[1] - origin[1], 0.0))
        axis = self.step[location][0][0]
        for _, grid in self.step.all_of("IFCGRID"):
            if any(axis in (axes or ()) for axes in grid[7:10]):
                return grid[5], _matrix(x, _cross(_Z, x), _Z, origin)
        raise Unreadable(f"placement #{key} lies on no grid")

    def _crossing(self, key: int) -> Vector:
        """Where two straight grid axes meet, each moved to its left by its offset."""
        axes, offsets = self.step[key]
        normals, distances = [], []
        for axis, offset in zip(axes, offsets, strict=False):
            _, curve, same_sense = self.step[axis]
            if self.step.kind(curve) != "IFCPOLYLINE" or len(ends := self.step[curve][0]) != 2:
                raise Unreadable("it is placed on a grid axis that is no plain line")
            start, end = (self.point(point) for point in (ends[::-1] if same_sense == ".F." else ends))
            left = _x_axis(_Z, (start[1] - end[1], end[0] - start[0], 0.0))
            normals.append(left[:2])
            distances.append(_dot(left, start) + offset * self.mm)
        x, y = np.linalg.solve(normals, distances)
        return x, y, offsets[2] * self.mm if len(offsets) > 2 else 0.0


def listed_points(record: tuple[str, str], mm: float) -> Floats:
    """Of an IfcCartesianPointList2D or 3D."""
    kind, body = record
    return number_rows(body, {"IFCCARTESIANPOINTLIST2D": 2, "IFCCARTESIANPOINTLIST3D": 3}[kind]) * mm


_BRACKETS_AND_SPACE = str.maketrans("", "", "() \t\r\n")


def number_rows(text: str, width: int, dtype: type = np.float64) -> Floats:
    """The first list of lists of numbers in `text`, without a Python object for each number."""
    if " " in text or "\n" in text or "\t" in text:
        text = "".join(text.split())
    text = text[text.index("((") : text.index("))")]
    rows: Floats = np.fromstring(text.translate(_BRACKETS_AND_SPACE), dtype, sep=",")
    if rows.size != width * (text.count("(") - 1):
        raise Unreadable("a list of numbers is malformed")
    return rows.reshape(-1, width)
