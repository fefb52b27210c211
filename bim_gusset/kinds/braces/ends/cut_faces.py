"""Finds where a member's steel begins, on lines that run along it."""

from collections.abc import Iterable
from math import inf, isfinite

from bim_gusset.geometry.figure import Point
from bim_gusset.kinds.braces.ends.attachments import Attachment

_ON_EDGE = 1e-7


class CutFaces:
    """The triangles of one half of a member that do not run along it: its end, and any holes and notches.

    They are few, so plain numbers are quicker than arrays.
    """

    def __init__(self, end: Attachment) -> None:
        length, (yy, yz, zy, zz) = end.member.length, end.turn
        half, is_far = length / 2, end.side
        self.extents: list[tuple[float, ...]] = []
        """Of each triangle in the end's view: x of its three corners, and y and z of its centre."""
        self._planes: list[tuple[float, ...]] = []
        for x0, u0, v0, x1, u1, v1, x2, u2, v2 in end.member.form.end_faces.reshape(-1, 9).tolist():
            if is_far:
                x0, x1, x2 = length - x0, length - x1, length - x2  # noqa: PLW2901
            if x0 >= half and x1 >= half and x2 >= half:
                continue
            y, z = u0 * yy + v0 * zy, u0 * yz + v0 * zz
            ay, az = u1 * yy + v1 * zy - y, u1 * yz + v1 * zz - z
            by, bz = u2 * yy + v2 * zy - y, u2 * yz + v2 * zz - z
            self.extents.append((x0, x1, x2, y + (ay + by) / 3, z + (az + bz) / 3))
            if abs(det := ay * bz - az * by) > 1e-9:
                # A corner, the factors of two barycentric coordinates, and x as a function of these.
                self._planes.append((y, z, bz / det, -by / det, -az / det, ay / det, x0, x1 - x0, x2 - x0))

    def starts_of(self, lines: Iterable[Point]) -> list[float]:
        """The x at which the steel begins on each line (y, z); inf where there is none."""
        starts, low, high = [], -_ON_EDGE, 1 + _ON_EDGE
        for y, z in lines:
            first = inf
            for y0, z0, sy, sz, ty, tz, x0, xs, xt in self._planes:
                if (s := (y - y0) * sy + (z - z0) * sz) > low and s < 2:
                    t = (y - y0) * ty + (z - z0) * tz
                    if t > low and s + t < high and (x := x0 + s * xs + t * xt) < first:
                        first = x
            starts.append(first)
        return starts


def farthest(starts: Iterable[float]) -> float:
    """Of the lines that meet steel; the tip if none does."""
    return max([0.0, *filter(isfinite, starts)])
