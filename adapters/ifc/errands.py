"""Small tasks, handed to spare cores in batches while the reader goes on."""

from collections.abc import Callable
from copy import copy
from functools import partial
from typing import Generic, TypeVar

from bim_gusset.common.spare_cores import Offer, SpareCores

from .step import BROKEN

T = TypeVar("T")


class Errands(Generic[T]):
    """Collects tasks of one kind. Each must be fit to travel, as `SpareCores` describes."""

    def __init__(self, cores: SpareCores, batch: int) -> None:
        self._cores, self._size = cores, batch
        self._batch = _Batch[T](cores)

    def add(self, task: Callable[[], T]) -> Callable[[], T]:
        """A function that returns or raises what the task does. The later it is called, the less it waits."""
        if self._batch.offer:
            self._batch = _Batch(self._cores)
        self._batch.tasks.append(task)
        result = partial(self._batch.result, len(self._batch.tasks) - 1)
        if len(self._batch.tasks) == self._size:
            self._batch.close()
        return result


class _Batch(Generic[T]):
    def __init__(self, cores: SpareCores) -> None:
        self.tasks: list[Callable[[], T]] = []
        self.offer: Offer[list[T | Exception]] | None = None
        self._cores = cores
        self._outcomes: list[T | Exception] = []

    def close(self) -> Offer[list[T | Exception]]:
        if self.offer is None:
            self.offer, self.tasks = self._cores.offer(partial(_outcomes, self.tasks)), []
        return self.offer

    def result(self, index: int) -> T:
        self._outcomes = self._outcomes or self.close().result()
        if isinstance(outcome := self._outcomes[index], Exception):
            raise copy(outcome)
        return outcome


def _outcomes(tasks: list[Callable[[], T]]) -> list[T | Exception]:
    outcomes: list[T | Exception] = []
    for task in tasks:
        try:
            outcomes.append(task())
        except BROKEN as error:
            # A copy has no traceback, which would keep the whole reader alive.
            outcomes.append(copy(error))
    return outcomes
