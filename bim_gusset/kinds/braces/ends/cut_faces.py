"""Finds where a member's steel begins, on lines that run along it."""

from collections.abc import Iterable, Iterator
from math import inf, isfinite

import numpy as np

from bim_gusset.geometry.figure import Point
from bim_gusset.kinds.braces.ends.attachments import Attachment

_ON_EDGE = 1e-7
_MIRROR = np.array([-1.0, 1.0, 1.0] * 3)


class CutFaces:
    """The triangles of one half of a member that do not run along it: its end, and any holes and notches.

    They are few, so plain numbers are quicker than arrays.
    """

    def __init__(self, end: Attachment) -> None:
        faces, length = end.member.form.end_faces.reshape(-1, 9), end.member.length
        if end.side:
            faces = faces * _MIRROR + (length, 0.0, 0.0) * 3
        self._turn, half = end.turn, length / 2
        self._corners = [face for face in faces.tolist() if face[0] < half or face[3] < half or face[6] < half]
        """x from the tip, and the member's own y and z."""
        self._planes = [
            # A corner, the factors of two barycentric coordinates, and x as a function of these.
            (y, z, (z2 - z) / det, (y - y2) / det, (z - z1) / det, (y1 - y) / det, x, x1 - x, x2 - x)
            for x, y, z, x1, y1, z1, x2, y2, z2 in self._corners
            if (det := (y1 - y) * (z2 - z) - (z1 - z) * (y2 - y))
        ]

    def centres_within(self, start: float, stop: float) -> Iterator[Point]:
        """(y, z) of the triangles that reach into a stretch of x."""
        yy, yz, zy, zz = self._turn
        for x0, y0, z0, x1, y1, z1, x2, y2, z2 in self._corners:
            if max(x0, x1, x2) > start and min(x0, x1, x2) < stop:
                y, z = (y0 + y1 + y2) / 3, (z0 + z1 + z2) / 3
                yield y * yy + z * zy, y * yz + z * zz

    def starts_of(self, lines: Iterable[Point]) -> list[float]:
        """The x at which the steel begins on each line (y, z); inf where there is none."""
        starts, low, high, (yy, yz, zy, zz) = [], -_ON_EDGE, 1 + _ON_EDGE, self._turn
        for across, up in lines:
            y, z = across * yy + up * yz, across * zy + up * zz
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
