"""Building blocks of sketches."""

from array import array
from collections.abc import Iterable
from functools import lru_cache
from math import cos, dist, pi, sin
from typing import Any

import numpy as np

from bim_gusset.results import Dimension, Outline

Pair = Any
"""Two numbers, in a tuple or an array."""

_WHOLE = 1.5 * 2**52
"""Floats of this size have no fraction, so adding it and taking it away rounds a number, and leaves no -0."""


def outline(role: str, points: Iterable[Pair]) -> Outline:
    """A ring or line, to a tenth of a mm."""
    pairs = points.tolist() if isinstance(points, np.ndarray) else points
    return _outline(role, array("d", [each * 10 + _WHOLE - _WHOLE for pair in pairs for each in pair]).tobytes())


@lru_cache(maxsize=4096)
def _outline(role: Any, tenths: bytes) -> Outline:
    """Equal outlines are one object, since most members of a model share their section with many others."""
    values = map(_from_tenths, array("d", tenths))
    return Outline(role=role, points=tuple(zip(values, values, strict=True)))


@lru_cache(maxsize=16384)
def _from_tenths(tenths: float) -> float:
    """Equal numbers are one object, which halves the memory of a point."""
    return tenths / 10


def rectangle(role: str, u0: float, v0: float, u1: float, v1: float) -> Outline:
    return _rectangle(role, _rounded(u0), _rounded(v0), _rounded(u1), _rounded(v1))


@lru_cache(maxsize=4096)
def _rectangle(role: Any, u0: float, v0: float, u1: float, v1: float) -> Outline:
    return Outline(role=role, points=((u0, v0), (u1, v0), (u1, v1), (u0, v1), (u0, v0)))


@lru_cache(maxsize=4096)
def circle(role: str, u: float, v: float, diameter: float, sides: int = 12) -> Outline:
    turns = (2 * pi * k / sides for k in range(sides + 1))
    return outline(role, [(u + diameter / 2 * cos(turn), v + diameter / 2 * sin(turn)) for turn in turns])


def dimension(symbol: str, start: Pair, end: Pair, offset: float) -> Dimension:
    """A dimension labelled with its symbol and its true length."""
    (u0, v0), (u1, v1) = start, end
    return _dimension(symbol, *map(_rounded, (dist(start, end), u0, v0, u1, v1, offset)))


@lru_cache(maxsize=4096)
def _dimension(symbol: str, length: float, u0: float, v0: float, u1: float, v1: float, offset: float) -> Dimension:
    return Dimension(label=f"{symbol} = {length:g}", start=(u0, v0), end=(u1, v1), offset=offset)


def _rounded(length: float) -> float:
    """As `round` does it, which is slow and needed only for a near tie."""
    tenths = length * 10 + _WHOLE - _WHOLE
    return _from_tenths(float(tenths)) if -0.49 < length * 10 - tenths < 0.49 else round(float(length), 1) + 0.0
