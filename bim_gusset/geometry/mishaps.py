"""Keeps one unmeasurable part from stopping an audit, without letting it pass unseen."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from shapely.errors import ShapelyError

from bim_gusset.results import Notice

DEGENERATE = (ArithmeticError, IndexError, ValueError, ShapelyError)
"""What measuring a solid without thickness, or an outline that crosses itself, ends in."""


class Mishaps:
    """Collects the parts at which a step failed."""

    def __init__(self) -> None:
        self._names: list[str] = []

    @contextmanager
    def at(self, label: str) -> Iterator[None]:
        """Run a step on one part. If it fails, the rest of the block is skipped and the part is noted."""
        try:
            yield
        except DEGENERATE as error:
            self.note(label, error)

    def note(self, label: str, error: Exception) -> None:
        if os.environ.get("BIM_GUSSET_DEBUG"):
            raise error
        self._names.append(f"{label}: {str(error).partition(chr(10))[0] or type(error).__name__}")

    def __iter__(self) -> Iterator[Notice]:
        """The notices as they stand by then."""
        return iter(self.notices())

    def notices(self) -> list[Notice]:
        text = "have a connection whose geometry could not be measured; check it by hand"
        return [Notice.about("unmeasured_connections", "part(s)", text, self._names, gap=True)] if self._names else []
