"""The forces in the parts of a moment joint, over all rows, and the rating of a resistance against them."""

from dataclasses import dataclass
from functools import cached_property, reduce
from math import cos, radians, sin, tan
from typing import Any

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.kinds.common.verdict import Rating
from bim_gusset.kinds.joints.end_plate.assess.capacity import Capacity
from bim_gusset.kinds.joints.end_plate.assess.rules import Interaction
from bim_gusset.kinds.joints.end_plate.checks.components import SIGNS
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.kinds.joints.end_plate.parts import EDGES, Edge, Side
from bim_gusset.model.forces import Loading
from bim_gusset.results import Check
from bim_gusset.results.working import UNIT_SCALES, Working
from bim_gusset.settings.design import PartialFactors

_ELASTIC_SHARE = 2 / 3
"""Of M_j,Rd. From here on the bolts of the tension rows are taken as fully used."""
_TINY = 1e-6


def in_own_axes(loading: Loading, side: Side, second: bool) -> tuple[Floats, Floats]:
    """N and Vz along and across a member. What presses the joint down from one side lifts it from the other."""
    N, V = loading["N"], -loading["Vz"] if second else loading["Vz"]
    if not side.slope:
        return N, V
    c, s = cos(radians(side.slope)), sin(radians(side.slope))
    return N * c - V * s, N * s + V * c


def web_shear(loading: Loading, side: Side, second: bool = False) -> Floats:
    """The shear in a member's web. A flange that slopes to the axis adds to it, and is never allowed to relieve it."""
    N, V = in_own_axes(loading, side, second)
    if not (side.haunch or side.own_flanges):
        return np.abs(V)
    lever = side.flange("bottom").centre - side.flange("top").centre
    top, bottom = (tan(radians(side.flange_size(edge).angle - side.slope)) for edge in EDGES)
    # The flanges' forces act along the member, so their arm is measured square to it and not in the plate.
    carried = N / 2 * (top + bottom) + loading["My"] / (lever * cos(radians(side.slope))) * (bottom - top)
    return np.asarray(np.maximum(np.abs(V), np.abs(V + carried)))


def shear_reduction(share: Floats) -> Floats:
    """ρ of EN 1993-1-1 6.2.8(3), from V/V_Rd."""
    return np.asarray((2 * np.minimum(np.maximum(share, 0.5), 1.0) - 1) ** 2)


def rating(check: Check, effect: Floats, resistance: Floats | float) -> Rating:
    """`effect` and `resistance` are in N and mm."""
    if not effect.any():
        return Rating(check)
    return Rating(check, effect / np.maximum(resistance, _TINY), effect / UNIT_SCALES.get(check.unit, 1.0))


def worst(effect: Floats, resistance: Floats | float) -> int | None:
    """The row that a check's working shows; None where nothing acts."""
    return int((effect / np.maximum(resistance, _TINY)).argmax()) if effect.any() else None


@dataclass(frozen=True, eq=False)
class Acting:
    """`capacity` is that of the governing row. `brief` leaves out the working."""

    interaction: Interaction
    capacity: Capacity
    brief: bool

    @property
    def loading(self) -> Loading:
        return self.interaction.loading

    @property
    def joint(self) -> EndPlateJoint:
        return self.capacity.setting.joint

    @property
    def factors(self) -> PartialFactors:
        return self.capacity.setting.factors

    def flange_tension(self, edge: Edge) -> Floats:
        """Normal to the plate."""
        return self.loading["N"] / 2 + self.loading["My"] / self.joint.lever * (1 if edge == "bottom" else -1)

    def of_side(self, side: Side) -> list[bool]:
        """Whether it is the second side, for each place that it has in the joint."""
        return [bool(number) for number, each in enumerate(self.joint.sides) if each is side or each == side]

    def web_shear(self, side: Side) -> Floats:
        return reduce(np.maximum, [web_shear(self.loading, side, second) for second in self.of_side(side)])

    @cached_property
    def pulled(self) -> tuple[Floats, Floats]:
        """In each row: how many bolts are in tension, and with what share of their resistance."""
        count, share = np.zeros((2, len(self.loading)))
        for capacity, own, N, M in self.interaction.groups:
            axial, bending = capacity.shares(N, M)
            hogging, sagging = (
                2 * max(sum(row.force > 0 for row in each.moments[sign].rows) for each in capacity.variants)
                for sign in SIGNS
            )
            # Beyond the linear rule the forces are no longer those of M_j,Rd, so any row may be in tension.
            anywhere = (N > 0) | (axial + bending > 1)
            count[own] = np.where(anywhere, 2 * len(capacity.setting.levels), np.where(M > 0, sagging, hogging))
            share[own] = np.minimum((bending + np.where(N > 0, axial, 0.0)) / _ELASTIC_SHARE, 1.0)
        return count, share

    def check(self, name: str, title: str, source: str, w: Working, resistance: float, **fields: Any) -> Check:
        """In kN and after the Eurocode, unless `fields` say otherwise."""
        fields = {"unit": "kN", "basis": "eurocode"} | fields
        shown = resistance / UNIT_SCALES.get(fields["unit"], 1.0)
        steps = () if self.brief else w.steps()
        return Check(name=name, title=title, source=source, steps=steps, resistance=shown, **fields)
