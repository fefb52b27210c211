"""Bolts in shear, bearing and slip, and a group of them under a force along x through its centre (EN 1993-1-8 3.7)."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from bim_gusset.components.ply import Hole, Holes, Ply
from bim_gusset.eurocode import bolts as rules
from bim_gusset.eurocode.bolt_layout import bolt_layout
from bim_gusset.model.materials import BoltClass, BoltSize
from bim_gusset.results.working import Working
from bim_gusset.settings.design import PartialFactors

Direction = Literal["x", "z"]
Slot = Literal["x", "z", "unknown"]
"""Which way slotted holes are long."""

GAMMA_M3 = 1.25
"""For slip at the ultimate limit state, EN 1993-1-8 Table 2.1."""
_GROUP = "EN 1993-1-8 3.7"
_MILD = 0.6
"""Classes 4.6 and 5.6, whose f_yb/f_ub is no more than this, keep their F_v,Rd in a wide clearance."""
_SHORT_SLOT = 1.5
"""In bolt diameters. EN 1090-2 Table 11 gives d + 4 to d + 10 mm."""


class Bolts(NamedTuple):
    """What all bolts of a group have in common."""

    size: BoltSize
    bolt_class: BoltClass
    d0: float
    planes: int = 1
    packing: float = 0.0
    """Packs and air in the lap; in double shear, of the thicker side."""
    slot: Slot | None = None
    slot_length: float | None = None
    """From end to end. A slot of unknown length counts as long."""
    through_thread: bool = True

    @property
    def loose(self) -> bool:
        """The holes are oversize or slotted, so they count in compression too."""
        return self.slot is not None or rules.is_oversize(self.size, self.d0)

    def state(self, w: Working, *symbols: str) -> None:
        """Put these of d, d_0, A_s, f_ub and alpha_v into the working."""
        size, bolt = self.size, self.bolt_class
        lines = {
            "d": (size.name, size.d, "mm"), "d_0": ("hole", self.d0, "mm"), "A_s": (size.name, size.As, "mm²"),
            "f_ub": (f"class {bolt.name}", bolt.fub, "MPa"), "alpha_v": ("shear through the thread", bolt.alpha_v, ""),
        }  # fmt: skip
        for symbol in symbols:
            w.found(symbol, *lines[symbol])


def bolt_shear(w: Working, bolts: Bolts, factors: PartialFactors, length: float = 0.0) -> float:
    """F_v of one bolt over all its planes. `length` runs from the first to the last bolt along the force."""
    size, bolt = bolts.size, bolts.bolt_class
    bolts.state(w, "d", "f_ub", *(("A_s", "alpha_v") if bolts.through_thread else ()))
    terms = {"F_v_Rd": rules.shear_resistance(w, size, bolt, factors.gamma_M2, bolts.through_thread)}
    if bolts.planes > 1:
        terms["n_s"] = w.found("n_s", "shear planes", bolts.planes)
    if length > 15 * size.d:
        w.found("L_j", "from the first to the last bolt", length, "mm")
        terms["beta_Lf"] = rules.long_joint_factor(w, length, size.d)
    if bolts.packing > size.d / 3:
        w.found("t_p", "packing", bolts.packing, "mm")
        terms["beta_p"] = rules.packing_factor(w, bolts.packing, size.d)
    if rules.has_wide_clearance(size, bolts.d0) and bolt.fyb > _MILD * bolt.fub:
        terms["k_0"] = w.found("k_0", f"{size.name} in 2 mm clearance", 0.85, "", "EN 1993-1-8 3.6.1(5)")
    value = 1.0
    for term in terms.values():
        value *= term
    return w.step("F_v", " * ".join(terms), value, "kN")


def bolt_bearing(
    w: Working, bolts: Bolts, ply: Ply, factors: PartialFactors, *, e1: float | None, p1: float | None,
    e2: float | None, p2: float | None, along: Direction = "x", tilts: bool = False,
) -> float:  # fmt: skip
    """The force on one bolt at which it bears through this ply. Distances 1 lie along the force and 2 across it."""
    bolts.state(w, "d", "d_0", "f_ub")
    ply.state(w, "f_u")
    meanings = ("to the end", "pitch along the force", "to the edge", "pitch across the force")
    for symbol, meaning, value in zip(("e_1", "p_1", "e_2", "p_2"), meanings, (e1, p1, e2, p2), strict=True):
        if value is not None:
            w.found(symbol, meaning, value, "mm")
    k_1 = rules.edge_factor(w, bolts.d0, e2, p2)
    alpha_b = rules.end_factor(w, bolts.d0, bolts.bolt_class.fub, ply.steel.fu, e1, p1)
    k_hole = rules.hole_factor(bolts.size, bolts.d0, bolts.slot is not None)
    if k_hole < 1:
        hole = "oversize hole" if bolts.slot is None else "slot" if bolts.slot == along else "slot across the force"
        w.found("k_hole", hole, k_hole, "", "EN 1993-1-8 Table 3.4")
    F_b = rules.bearing_resistance(w, k_1, alpha_b, bolts.size.d, ply.t, ply.steel.fu, factors.gamma_M2, k_hole, tilts)
    return ply.whole(w, "F_b_Rd", F_b)


def centric_shear(w: Working, bolts: Bolts, holes: Holes, factors: PartialFactors) -> float:
    """All bolts in shear."""
    F_v = bolt_shear(w, bolts, factors, bolt_layout(holes, bolts.d0).length)
    return w.step("F_Rd", "n * F_v", w.found("n", "bolts", len(holes)) * F_v, "kN", _GROUP)


def centric_bearing(
    w: Working, bolts: Bolts, holes: Holes, plies: Sequence[Ply], factors: PartialFactors, pulled: bool = True,
    lap: bool = True,
) -> float:  # fmt: skip
    """All bolts in bearing, each on its weaker ply. The group's resistance is the lesser of this and `centric_shear`.

    The leading bolts bear towards a ply's free end when `pulled`, and on full plate when pushed. `lap` is off where
    something keeps a single row in single shear from tilting, so that the cap of 3.6.1(10) does not apply.
    """
    layout = bolt_layout(holes, bolts.d0)
    tilts = lap and bolts.planes == 1 and layout.length < bolts.d0
    leading = [_leading(tuple(holes), ply.towards * (1 if pulled else -1), bolts.d0) for ply in plies]
    found: dict[tuple[int, bool], tuple[float, Working]] = {}
    for index, ply in enumerate(plies):
        for leads in set(leading[index]):
            e1, p1 = (ply.end if pulled else None, None) if leads else (None, layout.p1)
            found[index, leads] = _one_in_bearing(bolts, ply, factors, e1, p1, layout.p2, tilts)
    governing: Counter[tuple[int, bool]] = Counter()
    for places, count in Counter(zip(*leading, strict=True)).items():
        governing[min(enumerate(places), key=lambda place: found[place][0])] += count
    values, counts = {}, {}
    for letter, ((index, leads), count) in zip("abcdefgh", governing.items(), strict=False):
        value, side = found[index, leads]
        place = f"{'leading' if leads else 'inner'} bolts, where the {plies[index].name} governs"
        counts[letter] = w.found(f"n_{letter}", place, count)
        w.include(side, f"_{letter}")
        values[letter] = w.found(f"F_{letter}", f"each of these {place}", value, "kN")
    if len(values) == 1 or bolt_shear(Working(), bolts, factors, layout.length) >= max(values.values()):
        total = sum(counts[letter] * values[letter] for letter in values)
        return w.step("F_Rd", " + ".join(f"n_{letter} * F_{letter}" for letter in values), total, "kN", _GROUP)
    # A bolt would shear off before the holes had stretched enough to share the load out.
    formula = f"({' + '.join(f'n_{letter}' for letter in values)}) * min({', '.join(f'F_{each}' for each in values)})"
    return w.step("F_Rd", formula, len(holes) * min(values.values()), "kN", _GROUP)


@lru_cache(maxsize=1024)
def _one_in_bearing(
    bolts: Bolts, ply: Ply, factors: PartialFactors, e1: float | None, p1: float | None, p2: float | None, tilts: bool
) -> tuple[float, Working]:
    """Shared: the working must not be changed."""
    w = Working()
    return bolt_bearing(w, bolts, ply, factors, e1=e1, p1=p1, e2=ply.side, p2=p2, tilts=tilts), w


@lru_cache(maxsize=1024)
def _leading(holes: tuple[Hole, ...], way: int, d0: float) -> tuple[bool, ...]:
    """For each hole, that none lies ahead of it. Lines closer than 1.2 d0 stand behind one another (Figure 3.1)."""
    near = 1.2 * d0 - 0.05
    return tuple(not any((x - x0) * way > 1 and abs(z - z0) < near for x, z in holes) for x0, z0 in holes)


def bolt_slip(w: Working, bolts: Bolts, mu: float, along: Direction = "x", gamma_M3: float = GAMMA_M3) -> float:
    """F_s of one preloaded bolt over all its friction surfaces, EN 1993-1-8 3.9.1."""
    k_s, hole = (0.85, "oversize holes") if rules.is_oversize(bolts.size, bolts.d0) else (1.0, "normal holes")
    if bolts.slot:
        short = bolts.slot_length is not None and bolts.slot_length <= _SHORT_SLOT * bolts.size.d
        across = bolts.slot not in (along, "unknown")
        k_s = ((0.63, 0.76), (0.7, 0.85))[across][short]
        hole = f"{'short' if short else 'long'} slots {'across' if across else 'along'} the force"
    bolts.state(w, "f_ub", "A_s")
    w.found("k_s", hole, k_s, "", "EN 1993-1-8 Table 3.6")
    w.found("mu", "slip factor", mu)
    w.found("gamma_M3", "partial factor for slip", gamma_M3, "", "EN 1993-1-8 Table 2.1")
    F_s = rules.slip_resistance(w, bolts.size, bolts.bolt_class, k_s, mu, gamma_M3)
    return w.step("F_s", "n_s * F_s_Rd", w.found("n_s", "friction surfaces", bolts.planes) * F_s, "kN")


def centric_slip(w: Working, bolts: Bolts, count: int, mu: float, gamma_M3: float = GAMMA_M3) -> float:
    """All bolts against slip."""
    F_s = bolt_slip(w, bolts, mu, "x", gamma_M3)
    return w.step("F_Rd", "n * F_s", w.found("n", "bolts", count) * F_s, "kN")


def can_be_preloaded(bolt: BoltClass) -> bool:
    """Classes 8.8 and 10.9 and their like, 3.1.2."""
    return bolt.fub >= 800 and bolt.fyb >= 630


def needs_friction(bolts: Bolts, along: Direction = "x") -> str:
    """Why the bolts do not bear in time under a force this way, so that only slip resistance earns a pass; or ""."""
    remedy = "If the bolts are preloaded, set bolts.slip_factor."
    if bolts.slot in (along, "unknown"):
        return f"The holes are slots that {'lie' if bolts.slot == along else 'may lie'} along the force. {remedy}"
    if rules.is_oversize(bolts.size, bolts.d0):
        holes = f"Holes of {bolts.d0:.3g} mm are oversize for {bolts.size.name}"
        return f"{holes}, and F_v,Rd presumes normal ones (EN 1993-1-8 3.6.1(4)). {remedy}"
    return ""


def needs_bearing_to_govern(bolts: Bolts, shear: float, bearing: float) -> str:
    """Why a group with these two resistances breaks 3.6.1(5); or ""."""
    if not rules.has_wide_clearance(bolts.size, bolts.d0) or bearing <= shear:
        return ""
    return (
        f"{bolts.size.name} bolts in 2 mm clearance must be weaker in bearing than in shear (EN 1993-1-8 3.6.1(5)); "
        f"found {bearing / 1e3:.1f} and {shear / 1e3:.1f} kN. Drill {bolts.size.d0:g} mm holes."
    )
