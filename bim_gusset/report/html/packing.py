"""Data for the page's scripts: deflated, then base64, so that nothing in it can be read as markup."""

import zlib
from base64 import b64encode
from collections.abc import Callable
from functools import partial
from typing import Any

from pydantic_core import to_json

from bim_gusset.common.spare_cores import Offer, SpareCores


def packed(data: bytes) -> str:
    """What `unpack` in scripts/data.js undoes."""
    return b64encode(zlib.compress(data, 2)).decode("ascii")


class Pieces(dict[Any, int]):
    """`pieces[content]` is the number of `make(content)`, which is made once, on any core.

    They are packed in blocks, of which the page unpacks only those that it needs.
    """

    def __init__(self, make: Callable[[Any], Any], in_a_block: int, cores: SpareCores) -> None:
        self._make, self._in_a_block, self._cores = make, in_a_block, cores
        self._waiting: list[Any] = []
        self._blocks: list[Offer[str]] = []

    def __missing__(self, content: Any) -> int:
        self[content] = number = len(self)
        self._waiting.append(content)
        if len(self._waiting) == self._in_a_block:
            self._offer()
        return number

    def blocks(self) -> list[Offer[str]]:
        """Packed JSON arrays. Ask when all pieces are given."""
        if self._waiting:
            self._offer()
        return self._blocks

    def _offer(self) -> None:
        self._blocks.append(self._cores.offer(partial(_block, self._make, self._waiting)))
        self._waiting = []


def _block(make: Callable[[Any], Any], contents: list[Any]) -> str:
    return packed(to_json(list(map(make, contents))))
