"""Keeps Python's cycle collector from slowing an audit."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOCATIONS = 3_000_000


@contextmanager
def rare_collection() -> Iterator[None]:
    """An audit keeps millions of small objects, and walking them again and again takes a fifth of its time.

    The collector stays on, though rarely, so that a long analysis that makes cycles cannot fill the memory.
    """
    before = gc.get_threshold()
    gc.set_threshold(_ALLOCATIONS, 50, 100)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def spare_the_living() -> None:
    """Count all present objects as old, without walking them. What a stage leaves behind is nearly all in use."""
    gc.freeze()
    gc.unfreeze()
