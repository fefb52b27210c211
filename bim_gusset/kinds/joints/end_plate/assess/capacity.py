"""An end-plate joint's resistances under one set of conditions, before any load is known."""

from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.kinds.joints.end_plate.checks import seven_point
from bim_gusset.kinds.joints.end_plate.checks.beam import axial_resistance, bending_class
from bim_gusset.kinds.joints.end_plate.checks.components import COMPRESSED, SIGNS, Components, Sign, components_of
from bim_gusset.kinds.joints.end_plate.checks.detailing import why_impossible
from bim_gusset.kinds.joints.end_plate.checks.setting import Conditions, Setting
from bim_gusset.kinds.joints.end_plate.checks.stiffness import initial_stiffness
from bim_gusset.kinds.joints.end_plate.checks.welds import full_strength
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.model.materials import BoltClass
from bim_gusset.results.working import Working
from bim_gusset.settings.design import PartialFactors
from bim_gusset.settings.end_plates import Rule

WAIVER = 0.05
"""Of the beam's N_pl,Rd, EN 1993-1-8 6.2.7.1(2)."""
_NO_RESISTANCE = 1e-6
"""Stands for zero, so that no load on no resistance is no failure."""


@dataclass(frozen=True, eq=False)
class Capacity:
    """Where the welds are unknown, each result is the lower of those with no weld and with a full-strength one."""

    variants: tuple[Components, ...]
    """One or two."""

    @property
    def setting(self) -> Setting:
        return self.variants[0].setting

    @cached_property
    def weakest(self) -> dict[Sign, Components]:
        """The variant that gives M_j,Rd."""
        return {sign: self._lowest([each.moments[sign].value for each in self.variants]) for sign in SIGNS}

    @cached_property
    def M_j(self) -> dict[Sign, float]:
        return {sign: self.weakest[sign].moments[sign].value for sign in SIGNS}

    @cached_property
    def axial(self) -> dict[int, Components]:
        """The variants that give N_j,Rd in tension (1) and in compression (-1)."""
        pulled = self._lowest([each.pulled.axial[1] for each in self.variants])
        return {1: pulled, -1: self._lowest([each.domain.axial[-1] for each in self.variants])}

    @cached_property
    def N_t(self) -> float:
        return self.axial[1].pulled.axial[1]

    @cached_property
    def N_c(self) -> float:
        return self.axial[-1].domain.axial[-1]

    @cached_property
    def N_waived(self) -> float:
        setting = self.setting
        return WAIVER * min(axial_resistance(side, setting.factors.gamma_M0) for side in setting.joint.sides)

    @cached_property
    def ductile(self) -> bool:
        return all(each.ductile for each in self.variants)

    @cached_property
    def stiffness(self) -> dict[Sign, tuple[float, Working, Components]]:
        def of(parts: Components, sign: Sign) -> tuple[float, Working, Components]:
            w = Working()
            return initial_stiffness(w, parts, sign, parts.arms(COMPRESSED[sign])), w, parts

        return {sign: min((of(each, sign) for each in self.variants), key=lambda found: found[0]) for sign in SIGNS}

    @cached_property
    def curves(self) -> dict[Sign, seven_point.Ordinates] | None:
        """The seven-point curve, which exists for symmetric joints only."""
        if "seven_point" not in self.rules:
            return None
        halves = {sign: [seven_point.curve(each, sign) for each in self.variants] for sign in SIGNS}
        return {sign: seven_point.Ordinates(*map(min, zip(*each, strict=True))) for sign, each in halves.items()}

    def shares(self, N: Floats, M: Floats) -> tuple[Floats, Floats]:
        """|N|/N_j,Rd and |M|/M_j,Rd, each for its sign."""
        N_j = np.where(N > 0, max(self.N_t, _NO_RESISTANCE), max(self.N_c, _NO_RESISTANCE))
        M_j = np.where(M > 0, max(self.M_j["sagging"], _NO_RESISTANCE), max(self.M_j["hogging"], _NO_RESISTANCE))
        return np.abs(N) / N_j, np.abs(M) / M_j

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """Those that apply."""
        if any(bending_class(side) == 4 and not side.rib_length for side in self.setting.joint.sides):
            return ("linear",)
        always: tuple[Rule, ...] = ("linear", "en_waiver", "plastic")
        return (*always, "seven_point") if seven_point.is_symmetric(self.setting.joint) else always

    def utilisation(self, rule: Rule, N: Floats, M: Floats) -> Floats:
        """By one of `rules`."""
        if rule == "plastic":
            return reduce(np.maximum, [each.domain.utilisation(N, M) for each in self.variants])
        if rule == "seven_point" and self.curves:
            hogging, sagging = (self.curves[sign].utilisation(N, np.abs(M)) for sign in SIGNS)
            return np.where(M > 0, sagging, hogging)
        axial, bending = self.shares(N, M)
        if rule == "en_waiver":
            # The waiver looks at the beam, so it must not let N alone exceed the joint.
            return np.where(np.abs(N) <= self.N_waived, np.maximum(axial, bending), axial + bending)
        return axial + bending

    def _lowest(self, values: list[float]) -> Components:
        """The first of those that are equal but for rounding."""
        return self.variants[0 if values[0] <= values[-1] * (1 + 1e-9) else -1]


_as_given = lru_cache(maxsize=64)(components_of)


@lru_cache(maxsize=64)
def capacity_of(
    joint: EndPlateJoint, bolt: BoltClass, factors: PartialFactors, conditions: Conditions, mode_1_method: int
) -> Capacity:
    """Equal joints share the answer."""
    first = _as_given(Setting(joint, factors, conditions, mode_1_method), bolt)
    welded = (Setting(each, factors, conditions, mode_1_method) for each in weld_variants(joint, factors)[1:])
    return Capacity((first, *(components_of(each, bolt, first) for each in welded)))


def upper_bound_of(
    joint: EndPlateJoint, bolt: BoltClass, factors: PartialFactors, conditions: Conditions, mode_1_method: int
) -> Capacity:
    """Of the first variant alone, at half the cost."""
    return Capacity((_as_given(Setting(joint, factors, conditions, mode_1_method), bolt),))


@lru_cache(maxsize=64)
def weld_variants(joint: EndPlateJoint, factors: PartialFactors) -> tuple[EndPlateJoint, ...]:
    """The joint, and if its welds are unknown, the same with welds of full strength where those fit."""
    if all(side.welds for side in joint.sides):
        return (joint,)
    sides = (side.model_copy(update={"welds": side.welds or full_strength(side, factors)}) for side in joint.sides)
    welded = joint.model_copy(update={"sides": tuple(sides)})
    return (joint,) if why_impossible(welded) else (joint, welded)
