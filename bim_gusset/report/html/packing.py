"""Data for the page's scripts: deflated, then base64, so that nothing in it can be read as markup."""

import zlib
from base64 import b64encode
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any

from pydantic_core import to_json

from bim_gusset.common.spare_cores import Offer, SpareCores, in_order

PIECES_IN_A_BLOCK = 256

_Piece = bytes | tuple[Callable[[Any], Any], Any]
"""JSON, or a function and the content from which it makes the value."""


def packed(data: bytes) -> str:
    """What `unpack` in scripts/data.js undoes."""
    return b64encode(zlib.compress(data, 2)).decode("ascii")


class Pieces:
    """Numbered JSON values. The page unpacks only the blocks that it needs."""

    def __init__(self, cores: SpareCores) -> None:
        self._cores = cores
        self._blocks: list[Offer[str]] = []
        self._pieces: list[_Piece] = []
        self._count = 0
        self._numbers: dict[Hashable, int] = {}

    def add(self, value: Any) -> int:
        """The value's number."""
        return self._append(to_json(value))

    def share(self, make: Callable[[Any], Any], content: Hashable) -> int:
        """The number of `make(content)`, which is made once however often it is given, and on any core."""
        number = self._numbers.setdefault(piece := (make, content), self._count)
        return self._append(piece) if number == self._count else number

    def blocks(self) -> Iterator[str]:
        """Packed JSON arrays of PIECES_IN_A_BLOCK values."""
        return in_order(deque([*self._blocks, self._cores.offer(partial(_block, self._pieces))]))

    def _append(self, piece: _Piece) -> int:
        self._pieces.append(piece)
        if len(self._pieces) == PIECES_IN_A_BLOCK:
            self._blocks.append(self._cores.offer(partial(_block, self._pieces)))
            self._pieces = []
        self._count += 1
        return self._count - 1


def _block(pieces: list[_Piece]) -> str:
    values = [piece if isinstance(piece, bytes) else to_json(piece[0](piece[1])) for piece in pieces]
    return packed(b"[%b]" % b",".join(values))
