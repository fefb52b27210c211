"""Shares the searches for fixes among the cores. Each is finished here, so the number of cores changes no result."""

from collections.abc import Callable, Sequence
from functools import partial

import psutil

from bim_gusset.common.allowance import Allowance, usable_cores
from bim_gusset.common.spare_cores import Offer, SpareCores
from bim_gusset.kinds.common.fix_search import Found, Proposal, Search

_LEAST_ITEMS = 300
"""With fewer, the audit is over before another process has its imports."""
_MOST_PROCESSES = 2
"""These keep up with the checking, which gives them their work."""
_PROCESS_MB = 200
_BATCH = 16


class Rehearsals(SpareCores):
    """Other cores work from the first search on, and this one back from the last."""

    def __init__(self, items: int, allowance: Allowance) -> None:
        super().__init__()
        self.grow_to(_processes(allowance) if items >= _LEAST_ITEMS else 0)
        self._searches: list[Search] = []
        self._offers: dict[int, Offer[list[Found]]] = {}

    def add(self, search: Search) -> None:
        self._searches.append(search)
        if len(self._searches) % _BATCH == 0:
            batch = [each.rehearsal() for each in self._searches[-_BATCH:]]
            self._offers[len(self._searches) - _BATCH] = self.offer(partial(_all_of, batch))

    def finish(self, progress: Callable[[int, int], None]) -> dict[Search, list[Proposal]]:
        """The proposals of every search."""
        found: dict[Search, list[Proposal]] = {}
        for start in reversed(range(0, len(self._searches), _BATCH)):
            progress(len(found), len(self._searches))
            batch = self._searches[start : start + _BATCH]
            if start in self._offers and len(self) and (results := self._offers[start].result()):
                for search, result in zip(batch, results, strict=True):
                    search.adopt(result)
            found |= {search: search.proposals() for search in batch}
        return found


def _all_of(rehearsals: Sequence[Callable[[], Found]]) -> list[Found]:
    return [rehearse() for rehearse in rehearsals]


def _processes(allowance: Allowance) -> int:
    """The results, which are yet to come, take about as much memory as the audit has now."""
    own_mb = psutil.Process().memory_info().rss / 2**20
    room = min(allowance.memory_mb - own_mb, psutil.virtual_memory().available / 2**20) - own_mb
    return min((allowance.cores or usable_cores()) - 1, _MOST_PROCESSES, int(room / _PROCESS_MB))
