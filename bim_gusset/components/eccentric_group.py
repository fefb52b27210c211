"""A bolt group under N along x, V along z and M about its centre, with forces in proportion to the distance.

Signs are not used: at each bolt the shares of the three add up.
"""

from dataclasses import dataclass
from functools import cached_property
from math import hypot
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.components.bolt_group import Bolts, Direction, bolt_bearing, bolt_shear, bolt_slip
from bim_gusset.components.ply import Hole, Ply, swapped
from bim_gusset.eurocode.bolt_layout import bolt_layout
from bim_gusset.results.working import Working
from bim_gusset.settings.design import PartialFactors

_TINY = 1e-9
"""Stands for a resistance or a polar moment of nil, so that no force is still no utilisation."""


class Action(NamedTuple):
    """One force F, by what each of its newtons brings: Action(V=1, M=z) is a shear at the distance z."""

    N: float = 0.0
    V: float = 0.0
    M: float = 0.0


@dataclass(frozen=True)
class EccentricGroup:
    """`shear`, `bearing` and `slip` give the F of an action with its working, and `forces` takes many rows at once."""

    bolts: Bolts
    holes: tuple[Hole, ...]
    factors: PartialFactors
    long_joint: bool = True
    """Off where the force enters evenly along x, so that β_Lf does not apply (EN 1993-1-8 3.8(2))."""

    @cached_property
    def _arms(self) -> list[Hole]:
        """From the centre to each bolt, unsigned."""
        x_c, z_c = (sum(values) / len(values) for values in zip(*self.holes, strict=True))
        return [(abs(x - x_c), abs(z - z_c)) for x, z in self.holes]

    @property
    def _levers(self) -> list[Hole]:
        """One bolt alone gets any, so that a moment overloads it."""
        return self._arms if len(self.holes) > 1 else [(1.0, 1.0)]

    @cached_property
    def polar(self) -> float:
        """I_p = Σ(x² + z²). One bolt has none, and carries no moment."""
        return max(sum(x * x + z * z for x, z in self._arms), _TINY)

    def forces(self, N: Floats, V: Floats, M: Floats) -> tuple[Floats, Floats]:
        """Along x and along z, with a line for each row and a column for each bolt."""
        arms = np.array(self._levers)
        turning, n = np.abs(M)[:, None] / self.polar, len(self.holes)
        return np.abs(N)[:, None] / n + turning * arms[:, 1], np.abs(V)[:, None] / n + turning * arms[:, 0]

    def shear(self, w: Working, action: Action) -> float:
        return self._resultant(w, "F_v", self._one_in_shear(w), action)

    def slip(self, w: Working, action: Action, mu: float) -> float:
        """Of preloaded bolts. A moment loads them every way, so slots then count as lying along the force."""
        along: Direction = "x" if action.N else "z"
        bolts = self.bolts._replace(slot="unknown") if self.bolts.slot and action.M else self.bolts
        return self._resultant(w, "F_s", bolt_slip(w, bolts, mu, along), action)

    def bearing(self, w: Working, ply: Ply, action: Action, apart: bool = False) -> float:
        """The two directions interact on an ellipse, or with `apart` each is checked alone (Table 3.4, note 3)."""
        resistances = {}
        ways: tuple[Direction, ...] = ("x", "z")
        for way, force in zip(ways, (action.N, action.V), strict=True):
            if force or action.M:
                side = Working()
                value = max(self.one_in_bearing(side, ply, way), _TINY)
                w.include(side, f"_{way}")
                resistances[way] = w.found(f"F_b_{way}", f"one bolt in bearing along {way}", value, "kN")
        weights = [1 / resistances.get(way, np.inf) for way in ways]
        shares = dict(zip(ways, self._worst_bolt(w, action, weights, apart), strict=True))
        uses = {f"k_{way} / F_b_{way}": shares[way] / value for way, value in resistances.items()}
        if len(uses) == 1:
            formula, use = f"({next(iter(uses))})", sum(uses.values())
        elif apart:
            formula, use = f"max({', '.join(uses)})", max(uses.values())
        else:
            formula, use = f"sqrt({' + '.join(f'({each})^2' for each in uses)})", hypot(*uses.values())
        return w.step("F_Rd", f"1 / {formula}", 1 / use, "kN")

    def one_in_bearing(self, w: Working, ply: Ply, along: Direction) -> float:
        """With the ply's least distances for a force along this axis, either way."""
        layout = bolt_layout(self.holes if along == "x" else swapped(self.holes), self.bolts.d0)
        e1, e2 = (ply.end, ply.side) if along == "x" else (ply.side, ply.end)
        tilts = len(self.holes) == self.bolts.planes == 1
        return bolt_bearing(
            w, self.bolts, ply, self.factors, e1=e1, p1=layout.p1, e2=e2, p2=layout.p2, along=along, tilts=tilts
        )

    def _one_in_shear(self, w: Working) -> float:
        xs = [x for x, _ in self.holes]
        return bolt_shear(w, self.bolts, self.factors, max(xs) - min(xs) if self.long_joint else 0.0)

    def _resultant(self, w: Working, symbol: str, one_bolt: float, action: Action) -> float:
        k_x, k_z = self._worst_bolt(w, action, [1.0, 1.0])
        return w.step("F_Rd", f"{symbol} / sqrt(k_x^2 + k_z^2)", one_bolt / hypot(k_x, k_z), "kN")

    def _worst_bolt(self, w: Working, action: Action, weights: list[float], apart: bool = False) -> tuple[float, float]:
        """Its forces along x and z for each newton of F."""
        n, turning, combined = len(self.holes), abs(action.M) / self.polar, max if apart else hypot
        shares = [(abs(action.N) / n + turning * z, abs(action.V) / n + turning * x) for x, z in self._levers]
        uses = [combined(k_x * weights[0], k_z * weights[1]) for k_x, k_z in shares]
        worst = uses.index(max(uses))
        w.found("n", "bolts", len(self.holes))
        terms = [[f"{abs(part):g} / n"] if part else [] for part in (action.N, action.V)]
        if action.M:
            x, z = self._levers[worst]
            w.found("e_F", "from the force to the centre of the bolts", abs(action.M), "mm")
            w.found("I_p", "Σ(x² + z²) about that centre", self.polar, "mm²")
            w.found("x_b", "of the worst bolt, along the member", x, "mm")
            w.found("z_b", "of the worst bolt, across the member", z, "mm")
            terms = [[*terms[0], "e_F * z_b / I_p"], [*terms[1], "e_F * x_b / I_p"]]
        return (
            w.step("k_x", " + ".join(terms[0]) or "0", shares[worst][0]),
            w.step("k_z", " + ".join(terms[1]) or "0", shares[worst][1]),
        )
