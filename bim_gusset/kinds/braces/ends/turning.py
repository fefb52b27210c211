"""Directions and sections as seen from a member's end, in plain numbers."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from bim_gusset.geometry.figure import Figure

Vector = Sequence[float]
Turn = tuple[float, float, float, float]
"""Where a section's y points in a view's two coordinates, then its z."""


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def turn_of(*cosines: float) -> Turn:
    """Without the noise of arithmetic, so that all members that stand alike have the same."""
    a, b, c, d = [float(round(each)) if abs(each) < 1e-13 or abs(each) > 1 - 1e-13 else each for each in cosines]
    return a, b, c, d


def turned(figure: Figure, turn: Turn) -> Figure:
    return figure.mapped(np.array((turn[:2], turn[2:])), np.zeros(2))


@lru_cache(maxsize=1024)
def turned_section(section: Figure, turn: Turn) -> Figure:
    """The members of one profile share it, and with it all that a figure keeps."""
    return turned(section, turn)
