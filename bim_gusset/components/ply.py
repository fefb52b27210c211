"""A flat piece of steel that bolts pass through: its gross and net sections, block tearing and bending.

x runs along the member and z across it. Every resistance is that of the whole connection: the ply's own over its share.
"""

from collections.abc import Iterator, Sequence
from math import sqrt
from typing import Literal, NamedTuple

from bim_gusset.eurocode import yielding
from bim_gusset.eurocode.bolt_layout import bolt_layout
from bim_gusset.eurocode.flexural_buckling import buckling_resistance, euler_load
from bim_gusset.model.materials import Steel
from bim_gusset.results.working import Working
from bim_gusset.settings.design import PartialFactors

Hole = tuple[float, float]
"""(x, z) of a hole's centre."""
Holes = Sequence[Hole]

GUIDE = "Steel Buildings in Europe, Multi-storey Part 5"


class Ply(NamedTuple):
    """Distances run from the outermost holes' centres. None stands for steel that runs on or is held by a flange."""

    name: str
    t: float
    steel: Steel
    end: float | None = None
    """Along x, to its free end."""
    sides: tuple[float | None, float | None] = (None, None)
    """Along z, to its free edges at low and at high z."""
    towards: Literal[-1, 1] = -1
    """Whether its free end lies at low or at high x. In tension the bolts press it that way."""
    share: float = 1.0
    """Of each bolt's force: 0.5 for one of two cover plates."""

    @property
    def side(self) -> float | None:
        """To the nearer free edge."""
        return min((each for each in self.sides if each is not None), default=None)

    def state(self, w: Working, *symbols: Literal["f_y", "f_u"]) -> None:
        """Put its thickness and these strengths into the working."""
        w.found("t", f"thickness of the {self.name}", self.t, "mm")
        for symbol in symbols:
            strength = self.steel.fy if symbol == "f_y" else self.steel.fu
            w.found(symbol, f"{self.steel.name}, {self.name}", strength, "MPa")

    def whole(self, w: Working, symbol: str, value: float, unit: str = "kN") -> float:
        """The connection's resistance, where the step `symbol` gave the ply's own."""
        if self.share == 1:
            return value
        w.found("k_ply", f"share of the force in one {self.name}", self.share)
        return w.step(f"{symbol}_all", f"{symbol} / k_ply", value / self.share, unit)


def swapped(holes: Holes) -> list[Hole]:
    """For a force along z."""
    return [(z, x) for x, z in holes]


def gross_tension(w: Working, ply: Ply, width: float, factors: PartialFactors) -> float:
    """Yield along x, in tension or compression."""
    _cut(w, ply, width, "f_y")
    return ply.whole(w, "N_pl_Rd", yielding.axial_yield(w, ("h * t", width * ply.t), ply.steel, factors))


def net_tension(w: Working, ply: Ply, width: float, holes: Holes, d0: float, factors: PartialFactors) -> float:
    """Fracture on the worst straight or zigzag tear. For slots across the force, `d0` is their length."""
    _cut(w, ply, width, "f_u")
    return ply.whole(w, "N_u_Rd", yielding.net_fracture(w, _net(w, ply, width, holes, d0), ply.steel, factors))


def net_yield(w: Working, ply: Ply, width: float, holes: Holes, d0: float, factors: PartialFactors) -> float:
    """Yield through the holes: in compression where they are oversize, slotted or empty (EN 1993-1-1 6.2.4(3)), and
    in tension where the bolts must not slip (6.2.3(4))."""
    _cut(w, ply, width, "f_y")
    formula, area = _net(w, ply, width, holes, d0)
    area = w.step("A_net", f"max(0, {formula})", max(0.0, area), "mm²")
    return ply.whole(w, "N_pl_Rd", yielding.axial_yield(w, ("A_net", area), ply.steel, factors))


def gross_shear(w: Working, ply: Ply, depth: float, factors: PartialFactors) -> float:
    """Yield along z. The divisor 1.27 allows for the bending that comes with it."""
    _cut(w, ply, depth, "f_y")
    w.given(gamma_M0=factors.gamma_M0)
    value = depth * ply.t * ply.steel.fy / (1.27 * sqrt(3) * factors.gamma_M0)
    return ply.whole(w, "V_g_Rd", w.step("V_g_Rd", "h * t * f_y / (1.27 * sqrt(3) * gamma_M0)", value, "kN", GUIDE))


def net_shear(w: Working, ply: Ply, depth: float, holes: Holes, d0: float, factors: PartialFactors) -> float:
    """Fracture along z, through the fullest row of holes."""
    _cut(w, ply, depth, "f_u")
    return ply.whole(w, "V_u_Rd", yielding.shear_fracture(w, _net(w, ply, depth, holes, d0), ply.steel, factors))


def bending(w: Working, ply: Ply, depth: float, factors: PartialFactors) -> float:
    """The elastic moment in its own plane."""
    _cut(w, ply, depth, "f_y")
    w.given(gamma_M0=factors.gamma_M0)
    value = ply.steel.fy * ply.t * depth**2 / (6 * factors.gamma_M0)
    w.step("M_el_Rd", "f_y * t * h^2 / (6 * gamma_M0)", value, "kNm", "EN 1993-1-1 (6.14)")
    return ply.whole(w, "M_el_Rd", value, "kNm")


def strut(w: Working, ply: Ply, width: float, L_cr: float, factors: PartialFactors) -> float:
    """Buckling out of its plane, on curve c."""
    _cut(w, ply, width, "f_y")
    A, inertia = w.step("A", "h * t", width * ply.t, "mm²"), w.step("I", "h * t^3 / 12", width * ply.t**3 / 12, "mm⁴")
    w.found("E", "modulus of elasticity", ply.steel.E, "MPa")
    N_cr = euler_load(w, ply.steel.E, inertia, w.found("L_cr", "buckling length", L_cr, "mm"))
    return ply.whole(w, "N_b_Rd", buckling_resistance(w, A, ply.steel.fy, N_cr, "c", factors.gamma_M1))


class _Block(NamedTuple):
    shape: str
    tension: float
    shear: float


def tension_block(
    w: Working, ply: Ply, holes: Holes, d0: float, factors: PartialFactors, eccentric: bool = False
) -> float | None:
    """The weakest block that a pull along x tears out. None if there is none: bearing covers one line on its own."""
    return _weakest(w, ply, list(_blocks(ply, holes, d0)), factors, eccentric)


def shear_block(
    w: Working, ply: Ply, holes: Holes, d0: float, factors: PartialFactors, eccentric: bool = True
) -> float | None:
    """The weakest block that a force along z tears out, whichever way it acts. None without a free edge."""
    sides = (ply.end, None) if ply.towards < 0 else (None, ply.end)
    turned = (ply._replace(end=ply.sides[0], towards=-1), ply._replace(end=ply.sides[1], towards=1))
    blocks = [block for each in turned for block in _blocks(each._replace(sides=sides), swapped(holes), d0)]
    return _weakest(w, ply, blocks, factors, eccentric)


def _blocks(ply: Ply, holes: Holes, d0: float) -> Iterator[_Block]:
    if ply.end is None:
        return
    layout = bolt_layout(holes, d0)
    low, high = (
        ply.end
        + (layout.x_range[1] - line[0] if ply.towards > 0 else line[-1] - layout.x_range[0])
        - (len(line) - 0.5) * d0
        for line in (layout.lines[0], layout.lines[-1])
    )
    between = layout.width - layout.scatter - (len(layout.lines) - 1) * d0
    outside = [side - d0 / 2 for side in ply.sides if side is not None]
    if len(layout.lines) > 1:
        yield _Block("between the outer lines", between, low + high)
        # With more lines, the inner ones would still hold.
        if len(outside) == len(layout.lines) == 2:
            yield _Block("from both lines to the edges", sum(outside), low + high)
    for side, far_line in zip(ply.sides, (high, low), strict=True):
        if side is not None:
            yield _Block("from the far line to one edge", between + side - d0 / 2, far_line)


def _weakest(w: Working, ply: Ply, blocks: list[_Block], factors: PartialFactors, eccentric: bool) -> float | None:
    def torn(working: Working, block: _Block) -> float:
        ply.state(working, "f_y", "f_u")
        tension = working.found("l_t", f"net length in tension, {block.shape}", block.tension, "mm") * ply.t
        shear = working.found("l_v", "net length in shear, to the free edge", block.shear, "mm") * ply.t
        return yielding.block_tearing(working, ("l_t * t", tension), ("l_v * t", shear), ply.steel, factors, eccentric)

    if not blocks:
        return None
    weakest = blocks[0] if len(blocks) == 1 else min(blocks, key=lambda block: torn(Working(), block))
    return ply.whole(w, "V_eff_Rd", torn(w, weakest))


def _cut(w: Working, ply: Ply, size: float, strength: Literal["f_y", "f_u"]) -> None:
    ply.state(w, strength)
    w.found("h", f"size of the {ply.name} across the member", size, "mm")


def _net(w: Working, ply: Ply, size: float, holes: Holes, d0: float) -> yielding.Area:
    lost = w.found("h_holes", "holes on the worst straight or zigzag cut", bolt_layout(holes, d0).lost_width, "mm")
    return "(h - h_holes) * t", (size - lost) * ply.t
