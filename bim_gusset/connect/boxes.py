"""Which of many turned boxes come near each other."""

from dataclasses import dataclass

import numpy as np

from bim_gusset.common.arrays import Bools, Floats, Ints
from bim_gusset.geometry.neighbours import overlapping

_PAIRS_AT_ONCE = 10_000


@dataclass(frozen=True, eq=False)
class Boxes:
    """Each with its centre, its axes as rows, and half its size along them."""

    centre: Floats
    axes: Floats
    half: Floats

    def bounds(self, margin: float) -> tuple[Floats, Floats]:
        reach = np.einsum("ni,nij->nj", self.half, np.abs(self.axes)) + margin
        return self.centre - reach, self.centre + reach


def near_pairs(first: Boxes, second: Boxes, margin: float) -> tuple[Ints, Ints]:
    """The numbers of the boxes within `margin` of each other, and of a few beyond it, in ascending order.

    Of one set with itself, each pair comes once.
    """
    found = [np.zeros((2, 0), np.intp)]
    for i, j in overlapping(*first.bounds(1.75 * margin), *second.bounds(0.0)):
        pairs = np.array([i, j])[:, i < j] if first is second else np.array([i, j])
        for start in range(0, pairs.shape[1], _PAIRS_AT_ONCE):
            some = pairs[:, start : start + _PAIRS_AT_ONCE]
            found.append(some[:, _near(first, second, some[0], some[1], margin)])
    i, j = np.concatenate(found, axis=1)
    order = np.lexsort((j, i))
    return i[order], j[order]


def _near(first: Boxes, second: Boxes, i: Ints, j: Ints, margin: float) -> Bools:
    """No face of either box separates them."""
    a, b, apart = first.axes[i], second.axes[j], (second.centre[j] - first.centre[i])[..., None]
    turned, half_a, half_b = np.abs(a @ b.transpose(0, 2, 1)), first.half[i][..., None], second.half[j][..., None]
    clear_a = np.abs(a @ apart) - half_a - turned @ half_b
    clear_b = np.abs(b @ apart) - half_b - turned.transpose(0, 2, 1) @ half_a
    return np.asarray(np.maximum(clear_a, clear_b).max(axis=(1, 2)) <= margin)
