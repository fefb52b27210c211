"""Conditions of a method, worded alike. Each text gives the condition and then what was found."""

from collections.abc import Sequence
from functools import lru_cache

from bim_gusset.results import Limit

LENGTH_TOLERANCE = 1.0
"""In mm. Standard details sit exactly on their limits, and a measured length must not tip them over."""


@lru_cache(maxsize=4096)
def limit(name: str, met: bool, condition: str, found: str, source: str, hard: bool = True) -> Limit:
    """A condition that must hold, or with `hard` off, one that should."""
    return Limit(name=name, text=f"{condition}; found {found}", met=met, hard=hard, source=source)


def listed(values: Sequence[float], unit: str = "") -> str:
    """`250 mm`, or `250 and 230 mm` where the values differ."""
    texts = [format(value, ".4g" if abs(value) < 9999 else ".7g") for value in values]
    return " and ".join(dict.fromkeys(texts)) + unit


def chord_names(shapes: Sequence[str]) -> str:
    """The shapes of chords in words."""
    words = {"I_upright": "an upright I", "I_flat": "a flat I", "box": "a box", "other": "another shape"}
    return " and ".join(dict.fromkeys(words.get(shape, shape) for shape in shapes))


def studied(
    name: str, quantity: str, values: Sequence[float], low: float, high: float, unit: str, source: str
) -> Limit:
    """A warning outside the range behind a method. The bounds are rounded figures, so 1 % beyond them is inside."""
    met = min(values) >= 0.99 * low and max(values) <= 1.01 * high
    return limit(name, met, _was_studied(quantity, low, high, unit), listed(values, unit), source, False)


@lru_cache(maxsize=256)
def _was_studied(quantity: str, low: float, high: float, unit: str) -> str:
    span = f"at {low:g}" if low == high else f"from {low:g} to {high:g}"
    return f"{quantity} was studied {span}{unit}"
