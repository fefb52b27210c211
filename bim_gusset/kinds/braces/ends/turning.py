"""Directions and sections as seen from a member's end, in plain numbers."""

from collections.abc import Sequence
from functools import lru_cache
from math import copysign, nan, sqrt

import numpy as np

from bim_gusset.geometry.figure import Figure

Vector = Sequence[float]
Turn = tuple[float, float, float, float]
"""Where a section's y points in a view's two coordinates, then its z."""

_NOISE = 1e-13


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def square_to(a: Vector, b: Vector) -> Vector:
    """The direction of their cross product."""
    x, y, z = a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    size = sqrt(x * x + y * y + z * z) or nan
    return x / size, y / size, z / size


def turn_of(*cosines: float) -> Turn:
    """Without the noise of arithmetic, so that all members that stand alike have the same."""
    a, b, c, d = [
        0.0 if abs(each) < _NOISE else each if abs(each) < 1 - _NOISE else copysign(1.0, each) for each in cosines
    ]
    return a, b, c, d


def turned(figure: Figure, turn: Turn) -> Figure:
    return figure.mapped(np.array((turn[:2], turn[2:])), np.zeros(2))


@lru_cache(maxsize=1024)
def turned_section(section: Figure, turn: Turn) -> Figure:
    """The members of one profile share it, and with it all that a figure keeps."""
    return turned(section, turn)
