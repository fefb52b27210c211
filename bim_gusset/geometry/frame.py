"""Right-handed coordinate systems."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

import numpy as np

from bim_gusset.common.arrays import Floats, Ints


def cross(a: Floats, b: Floats) -> Floats:
    """The cross product of two single vectors, many times quicker than numpy's."""
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def unit(vector: Floats) -> Floats:
    """The vector scaled to length 1."""
    return vector / sqrt(vector.dot(vector))


@dataclass(frozen=True, eq=False, slots=True)
class Frame:
    """An origin and the rows x, y, z."""

    origin: Floats
    axes: Floats

    @classmethod
    def of(cls, origin: Floats, x: Floats, y_near: Floats) -> "Frame":
        """The frame with this x, and y as close to `y_near` as it can be."""
        y = unit(y_near - y_near.dot(x) * x)
        return cls(origin, np.array([x, y, cross(x, y)]))

    @property
    def x(self) -> Floats:
        return self.axes[0]  # type: ignore[no-any-return]

    @property
    def y(self) -> Floats:
        return self.axes[1]  # type: ignore[no-any-return]

    @property
    def z(self) -> Floats:
        return self.axes[2]  # type: ignore[no-any-return]

    def local(self, points: Floats) -> Floats:
        """Outer coordinates to this frame's."""
        return (points - self.origin) @ self.axes.T

    def world(self, points: Floats) -> Floats:
        """This frame's coordinates to outer ones."""
        return points @ self.axes + self.origin

    def seen_from(self, other: "Frame") -> "Frame":
        """This frame in the coordinates of another. Small numbers stay exact, however far out both lie."""
        return Frame(other.axes.dot(self.origin - other.origin), self.axes.dot(other.axes.T))


class FrameTable:
    """Frames as arrays."""

    def __init__(self, frames: Sequence[Frame]) -> None:
        self.origin = np.array([frame.origin for frame in frames]).reshape(-1, 3)
        self.axes = np.array([frame.axes for frame in frames]).reshape(-1, 3, 3)

    def seen_from(self, frames: Ints, views: Ints) -> tuple[Floats, Floats]:
        """The origins and axes of some, each in the coordinates of another."""
        into = self.axes[views]
        origins = np.einsum("nij,nj->ni", into, self.origin[frames] - self.origin[views])
        return origins, self.axes[frames] @ into.transpose(0, 2, 1)
