"""Fillet welds in one plane under any forces: an elastic distribution, and the simplified method (EN 1993-1-8 4.5.3.3).

The plane has the axes x and z, and y is its normal. Signs are not used: at each point the shares of all forces add up.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import ceil, dist, floor, sqrt
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.eurocode.welds import LEAST_THROAT, least_length, weld_strength
from bim_gusset.model.materials import Steel
from bim_gusset.results.working import Working
from bim_gusset.settings.design import PartialFactors

Point = tuple[float, float]
Line = tuple[Point, Point]
"""One fillet. The two of a double fillet are two lines, which may coincide."""

_STEP = 0.5
"""Throats are tried in steps of this, in mm."""
_TINY = 1e-9


class WeldAction(NamedTuple):
    """Forces at the welds' centroid: numbers, or arrays with one entry for each force row."""

    Fx: float | Floats = 0.0
    Fz: float | Floats = 0.0
    My: float | Floats = 0.0
    """In the plane."""
    Fy: float | Floats = 0.0
    """Normal to the plane."""
    Mx: float | Floats = 0.0
    Mz: float | Floats = 0.0


def largest_throat(t: float) -> float:
    """Of a fillet that fits along the edge of a ply, or on each side of it: its leg is no larger than t."""
    return max(floor(0.71 * t / _STEP) * _STEP, LEAST_THROAT if t >= LEAST_THROAT else 0.0)


def full_strength_throat(w: Working, t: float, steel: Steel, other: Steel, factors: PartialFactors) -> float:
    """Of each of two fillets, at which a ply of `steel` yields in tension first (4.5.3.2)."""
    f_vw_d = fillet_strength(w, steel, other, factors)
    w.given(gamma_M0=factors.gamma_M0)
    w.found("t", "thickness of the welded ply", t, "mm")
    w.found("f_y", f"{steel.name}, welded ply", steel.fy, "MPa")
    value = t * steel.fy / (sqrt(6) * f_vw_d * factors.gamma_M0)
    return w.step("a_full", "t * f_y / (sqrt(6) * f_vw_d * gamma_M0)", value, "mm", "EN 1993-1-8 (4.1)")


@dataclass(frozen=True)
class WeldGroup:
    """Welds of one throat between two steels."""

    lines: tuple[Line, ...]
    steels: tuple[Steel, Steel]
    factors: PartialFactors
    lap: bool = False
    """A lap that is loaded along x, which is weaker if it is long (4.11)."""

    @property
    def centroid(self) -> Point:
        ends = np.array(self.lines, float)
        x, z = np.average(ends.mean(axis=1), axis=0, weights=[dist(*line) for line in self.lines]).tolist()
        return x, z

    def use(self, throat: float, action: WeldAction) -> Floats:
        """The utilisation in each force row."""
        return self._use(throat, _sizes(action))

    def _use(self, throat: float, sizes: list[Floats]) -> Floats:
        strength = max(self._per_length(Working(), throat), _TINY)
        return np.asarray(np.sqrt((self._forces(throat, sizes) ** 2).sum(axis=0)).max(axis=1) / strength)

    def resistance(self, w: Working, throat: float, action: WeldAction) -> float:
        """The force F, of which each newton brings `action`: WeldAction(Fz=1, Mx=z) is a shear at the distance z."""
        strength, forces = self._per_length(w, throat), self._forces(throat, _sizes(action))[:, 0]
        length = sum(dist(*line) for line in _effective(self.lines, throat))
        w.found("l_eff", "of all welds, less one throat at each free end", length, "mm", "EN 1993-1-8 4.5.1")
        worst = forces[:, int((forces**2).sum(axis=0).argmax())].tolist()
        ways = zip(("q_x", "q_z", "q_y"), ("along x", "along z", "normal to the welds' plane"), worst, strict=True)
        for symbol, way, value in ways:
            w.found(symbol, f"elastic force per length at the worst point over F, {way}", value, "1/mm")
        value = strength / sqrt(sum(each**2 for each in worst))
        return w.step("F_Rd", "F_w_Rd / sqrt(q_x^2 + q_z^2 + q_y^2)", value, "kN", "EN 1993-1-8 (4.2)")

    def throat_needed(self, action: WeldAction, largest: float) -> float | None:
        """The least throat for all rows, in steps of 0.5 mm. None if no weld up to `largest` carries them."""
        throats = (_STEP * step for step in range(ceil(LEAST_THROAT / _STEP), floor(largest / _STEP + 1e-6) + 1))
        sizes = _sizes(action)
        return next((throat for throat in throats if self._use(throat, sizes).max(initial=0.0) <= 1), None)

    def _per_length(self, w: Working, throat: float) -> float:
        f_vw_d = fillet_strength(w, *self.steels, self.factors)
        w.found("a_w", "throat", throat, "mm")
        xs = [x for line in self.lines for x, _ in line]
        L_j = float(max(xs) - min(xs))
        if not (self.lap and L_j > 150 * throat):
            return w.step("F_w_Rd", "a_w * f_vw_d", throat * f_vw_d, "N/mm", "EN 1993-1-8 (4.3)")
        w.found("L_j", "length of the lap", L_j, "mm")
        beta = max(0.0, 1.2 - 0.2 * L_j / (150 * throat))
        w.step("beta_Lw", "max(0, 1.2 - 0.2 * L_j / (150 * a_w))", beta, "", "EN 1993-1-8 (4.9)")
        return w.step("F_w_Rd", "beta_Lw * a_w * f_vw_d", beta * throat * f_vw_d, "N/mm", "EN 1993-1-8 (4.3)")

    def _forces(self, throat: float, sizes: list[Floats]) -> Floats:
        """Per length along x, z and y, in each row, at each end of each weld."""
        Fx, Fz, My, Fy, Mx, Mz = sizes
        if (pattern := _pattern(self.lines, throat)) is None:
            return np.array([(Fx + Fz + My + Fy + Mx + Mz) / _TINY] * 3)
        total, polar, x, z, about_x, about_z = pattern
        turning = My / polar
        return np.array([Fx / total + turning * z, Fz / total + turning * x, Fy / total + Mx * about_x + Mz * about_z])


def _sizes(action: WeldAction) -> list[Floats]:
    """Each force without its sign, as a column."""
    return [np.abs(each)[:, None] for each in np.broadcast_arrays(*map(np.atleast_1d, action))]


class _Pattern(NamedTuple):
    """The effective welds as lines, about their centroid. The arrays have an entry for each end of each weld."""

    length: float
    polar: float
    x: Floats
    z: Floats
    about_x: Floats
    """The force per length from a unit moment."""
    about_z: Floats


@lru_cache(maxsize=1024)
def _pattern(welds: tuple[Line, ...], throat: float) -> _Pattern | None:
    if not (lines := _effective(welds, throat)):
        return None
    ends, lengths = np.array(lines), np.array([dist(*line) for line in lines])
    total = lengths.sum()
    ends -= ((ends[:, 0] + ends[:, 1]) / 2 * lengths[:, None]).sum(axis=0) / total
    I_z, I_x = lengths @ (((ends[:, 0] + ends[:, 1]) / 2) ** 2 + (ends[:, 1] - ends[:, 0]) ** 2 / 12)
    x, z = np.abs(ends.reshape(-1, 2)).T
    # A straight weld resists no moment about its own line.
    about_x, about_z = (
        arm / each if each > _TINY else np.full(len(x), 1 / _TINY) for arm, each in ((z, I_x), (x, I_z))
    )
    return _Pattern(total, I_x + I_z, x, z, about_x, about_z)


def _effective(welds: tuple[Line, ...], throat: float) -> list[Line]:
    """Without the craters at free ends, and without welds too short to count."""
    found = []
    for line, free in zip(welds, _free_ends(welds), strict=True):
        length, (a, b) = dist(*line), (throat * each for each in free)
        if length - a - b >= (least_length(throat) if a and b else _TINY):
            found.append((_along(line, a / length), _along(line, 1 - b / length)))
    return found


@lru_cache(maxsize=256)
def _free_ends(welds: tuple[Line, ...]) -> list[list[bool]]:
    """A weld that turns a corner runs on."""
    found = []
    for line in welds:
        others = [point for other in welds if not _parallel(line, other) for point in other]
        found.append([not any(dist(point, other) < 1 for other in others) for point in line])
    return found


def fillet_strength(w: Working, first: Steel, second: Steel, factors: PartialFactors) -> float:
    """f_vw,d between two steels."""
    weaker = min(first, second, key=lambda steel: (steel.fu, -steel.beta_w))
    w.found("f_u", f"{weaker.name}, the weaker of the welded parts", weaker.fu, "MPa")
    w.found("beta_w", weaker.name, weaker.beta_w, "", "EN 1993-1-8 Table 4.1")
    return weld_strength(w, first, second, factors.gamma_M2)


def _along(line: Line, share: float) -> Point:
    (x0, z0), (x1, z1) = line
    return x0 + share * (x1 - x0), z0 + share * (z1 - z0)


def _parallel(first: Sequence[Point], second: Sequence[Point]) -> bool:
    (ax, az), (bx, bz) = ((line[1][0] - line[0][0], line[1][1] - line[0][1]) for line in (first, second))
    return abs(ax * bz - az * bx) <= 0.02 * dist(*first) * dist(*second)
