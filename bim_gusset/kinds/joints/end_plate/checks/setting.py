"""A joint with all else that its resistances depend on."""

from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from typing import NamedTuple

from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.kinds.joints.end_plate.parts import EDGES, Edge, Side, Welds
from bim_gusset.model.sections import Section
from bim_gusset.settings.design import PartialFactors

EN = "EN 1993-1-8"
_NO_WELDS = Welds(top=0.0, bottom=0.0, web=0.0)


class Conditions(NamedTuple):
    """What a load case does to the resistances."""

    beta: float = 1.0
    k_wc: float = 1.0
    rho: float = 0.0
    """The share of the beam's web that high shear takes up, EN 1993-1-1 6.2.8(3)."""


class Layout(NamedTuple):
    """All that a plate's T-stubs need to know of the rest of their joint."""

    levels: tuple[float, ...]
    gauge: float
    e_min: float
    top: float
    """The level at which the shorter part ends, like the next."""
    bottom: float
    gamma_M0: float
    e_w: float | None
    """A quarter of the washer's diameter, if mode 1 is to be found by method 2."""

    def end_distance(self, level: float, edge: Edge) -> float:
        return level - self.top if edge == "top" else self.bottom - level


@dataclass(frozen=True)
class Setting:
    """A side of `joint` without welds is computed with throats of zero."""

    joint: EndPlateJoint
    factors: PartialFactors
    conditions: Conditions
    mode_1_method: int

    @cached_property
    def levels(self) -> tuple[float, ...]:
        return tension_levels(self.joint)

    @cached_property
    def layout(self) -> Layout:
        joint = self.joint
        top = max(ply.top for ply in joint.plies if ply.top is not None)
        bottom = min(ply.bottom for ply in joint.plies if ply.bottom is not None)
        e_w = joint.bolts.size.washer_diameter / 4 if self.mode_1_method == 2 else None
        return Layout(self.levels, joint.bolts.gauge, least_edge(joint), top, bottom, self.factors.gamma_M0, e_w)


def least_edge(joint: EndPlateJoint) -> float:
    """e_min: from a bolt of the inner lines to the side of the narrower part."""
    return (min(ply.b for ply in joint.plies if ply.b) - joint.bolts.gauge) / 2


def tension_levels(joint: EndPlateJoint) -> tuple[float, ...]:
    """The rows that may carry tension. The standard knows one row in an extension, so further ones carry only shear.

    So do the rows beside a tube.
    """
    levels = joint.bolts.levels
    above, below = (sorted({y for side in joint.sides for y in levels if side.is_beyond(y, edge)}) for edge in EDGES)
    inner = [] if any(side.is_hollow for side in joint.sides) else [y for y in levels if y not in above + below]
    return (*above[-1:], *inner, *below[:1])


def welds_of(side: Side) -> Welds:
    return side.welds or _NO_WELDS


def flange_throat(side: Side, edge: Edge) -> float:
    return welds_of(side).top if edge == "top" else welds_of(side).bottom


def clear_depth(section: Section) -> float:
    """The straight part of the web."""
    return section.h - (1 if section.shape == "T" else 2) * (section.tf + section.r)


def epsilon(fy: float) -> float:
    return sqrt(235 / fy)
