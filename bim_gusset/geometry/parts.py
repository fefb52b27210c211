"""Members, plates and bolts in their places."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.geometry.figure import Figure
from bim_gusset.geometry.form import Form
from bim_gusset.geometry.frame import Frame, FrameTable
from bim_gusset.model import Element
from bim_gusset.model.sections import Section


@dataclass(frozen=True, eq=False, slots=True, weakref_slot=True)
class Part:
    """A member or a plate: one element, or several plates that are welded into one section."""

    elements: tuple[Element, ...]
    form: Form
    frame: Frame
    """The form's frame in the world."""
    section: Section
    """From the profile or the catalogue where these agree with the solid, else as measured."""
    section_is_read: bool = False
    contradiction: str = ""
    """A sentence, where the profile's name does not fit the solid."""

    @property
    def length(self) -> float:
        return self.form.length

    @property
    def is_plate(self) -> bool:
        return self.form.is_plate

    @property
    def is_member(self) -> bool:
        """Any section, and flat bars that are too slender to be connection plates."""
        return not self.form.is_plate or self.form.length >= max(8 * self.section.h, 500.0)

    @property
    def thickness(self) -> float:
        """Of a plate. Its normal is `frame.y`."""
        return self.section.b

    @property
    def depth(self) -> float:
        """The larger size of the section."""
        return max(self.section.h, self.section.b)

    @property
    def label(self) -> str:
        return self.elements[0].label

    @property
    def upward(self) -> int:
        """1 if the section's z points up, -1 if down; 0 where it is level, so that "sagging" has no meaning."""
        rise = self.frame.axes.item(2, 2)
        return 0 if abs(rise) < 0.02 else 1 if rise > 0 else -1

    def point_at(self, x: float) -> Floats:
        """The world point on the axis."""
        return self.frame.origin + x * self.frame.x

    @property
    def corners(self) -> Floats:
        """The eight corners of the part's own bounding box, in its frame."""
        return self.form.corners

    def box_in(self, view: Frame) -> tuple[Floats, Floats]:
        """The least and greatest coordinates of the bounding box in another frame."""
        frame = self.frame
        corners = self.form.corners.dot(frame.axes.dot(view.axes.T)) + view.axes.dot(frame.origin - view.origin)
        corners.sort(axis=0)
        return corners[0], corners[-1]

    def outline_in(self, view: Frame, axes: tuple[int, int]) -> Figure:
        """A plate's outline in two coordinates of a frame to which it lies parallel."""
        return self.form.outline.placed(self.frame, view, axes)

    def holds(self, point: Floats, slack: float, end_slack: float) -> bool:
        """Whether a world point lies within the bounding box, widened sideways and at the ends."""
        x, y, z = self.frame.axes.dot(point - self.frame.origin).tolist()
        y0, z0, y1, z1 = self.form.figure.bounds
        along = -end_slack <= x <= self.length + end_slack
        return bool(along and y0 - slack <= y <= y1 + slack and z0 - slack <= z <= z1 + slack)


class PartTable(FrameTable):
    """Parts as arrays, for what is asked of all."""

    def __init__(self, parts: Sequence[Part]) -> None:
        super().__init__([part.frame for part in parts])
        sizes = np.array([(0.0, part.form.length, *part.form.figure.bounds) for part in parts]).reshape(-1, 6)
        self.length = sizes[:, 1]
        self.corners = sizes[:, list(product((0, 1), (2, 4), (3, 5)))]
        """Each part's `corners`."""

    def world_corners(self) -> Floats:
        return np.asarray(self.corners @ self.axes + self.origin[:, None])


@dataclass(frozen=True, eq=False, slots=True)
class Bolt:
    """One bolt, by the two ends of its axis in the world. A group gives several with the same element."""

    element: Element
    start: Floats
    end: Floats
    diameter: float
    hole_only: bool = False
    """It stands for a hole: a bare cylinder without head or nut."""
