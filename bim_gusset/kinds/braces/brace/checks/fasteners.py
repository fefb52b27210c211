"""What carries the force across one link: bolts, a pin, welds or a nut."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from math import pi

from bim_gusset.components import bolt_group
from bim_gusset.components.eccentric_group import Action, EccentricGroup
from bim_gusset.components.ply import Hole, Ply
from bim_gusset.eurocode import pins, welds
from bim_gusset.eurocode.resistance import Failure, Resistance
from bim_gusset.kinds.braces.brace.checks.member import Member
from bim_gusset.kinds.braces.brace.checks.stations import Station, whole_force
from bim_gusset.kinds.braces.brace.detail import Bolts, Link, Pin
from bim_gusset.kinds.braces.common.cap_plate import Tongue, loaded_wall
from bim_gusset.model.materials import BoltClass
from bim_gusset.results.working import Working
from bim_gusset.settings.design import PartialFactors

_BOLTS, _PINS = "EN 1993-1-8 Table 3.4, 3.7", "EN 1993-1-8 3.13"
BOLT_SHEAR = Failure("bolt_shear", "Shear in the bolts", f"{_BOLTS}, 3.8", "eurocode", "both")
BEARING_PULLED = Failure("bearing_tension", "Bearing of the bolts, in tension", _BOLTS, "eurocode", "tension")
BEARING_PUSHED = Failure(
    "bearing_compression", "Bearing of the bolts, in compression", _BOLTS, "eurocode", "compression"
)
BEARING_ACROSS = Failure(
    "bearing_eccentric", "Bearing of the bolts, from their offset", "EN 1993-1-8 2.7, Table 3.4", "own", "both", True
)
SLIP = Failure("slip", "Slip of the preloaded bolts", "EN 1993-1-8 3.9.1", "eurocode", "both")
PIN_SHEAR = Failure("pin_shear", "Shear and bending of the pin", _PINS, "eurocode", "both")
PIN_BEARING = Failure("pin_bearing", "Bearing of the pin", _PINS, "eurocode", "both")
PIN_EYE = Failure("pin_eye", "Steel round the pin's hole", _PINS, "eurocode", "tension")
WELDS = Failure("welds", "Shear in the welds", "EN 1993-1-8 4.5.3.3, 4.11", "eurocode", "both")
PUNCHING = Failure("punching", "Punching of the rod's nut", "EN 1993-1-8 Table 3.4", "eurocode", "tension")
PUSHED_ROD = Failure("loose_rod", "A rod that only its nut holds", "statics", "own", "compression")

_CENTRIC = 0.5
"""In mm: a smaller offset of the bolts is rounding."""


def fastening_resistances(member: Member, at: Station) -> list[Resistance]:
    """None for a fastening that is unknown, unsized or of unknown strength."""
    link = at.link
    if link.bolts:
        if link.bolts.bolt_class is None:
            return []
        bolts, mu = as_component(member, link, link.bolts, link.bolts.bolt_class), member.rules.bolts.slip_factor
        return list(_of_bolts(bolts, link.bolts.positions, plies_of(at), member.factors, mu, at.share, link.groups))
    if link.pin:
        return list(_of_pin(member, at, link.pin))
    if link.kind == "anchor":
        return [_punching(member, at), Resistance(PUSHED_ROD, 0.0, Working(), "It cannot be pushed.")]
    return [weld_resistance(member, at, link.throat)] if link.throat else []


def plies_of(at: Station) -> tuple[Ply, Ply]:
    """As one group of fasteners meets them, the bar's side first."""
    holes = at.link.bolts or at.link.pin
    assert holes
    inner, outer = (
        Ply(plate.name, plate.t, plate.steel, edges.end, edges.sides, share=min(1.0, at.link.groups / plate.count))
        for plate, edges in ((at.inner, holes.inner), (at.outer, holes.outer))
    )
    return inner, outer._replace(towards=1)


def as_component(member: Member, link: Link, group: Bolts, bolt_class: BoltClass) -> bolt_group.Bolts:
    threads, packing = member.rules.bolts.threads_in_shear_plane, link.packing + link.gap
    return bolt_group.Bolts(
        group.size, bolt_class, group.d0, link.planes, packing, group.slot, group.slot_length, threads
    )


@lru_cache(maxsize=1024)
def _of_bolts(
    bolts: bolt_group.Bolts, holes: tuple[Hole, ...], plies: tuple[Ply, Ply], factors: PartialFactors,
    mu: float | None, share: float, groups: int,
) -> tuple[Resistance, ...]:  # fmt: skip
    """Equal groups share them, so their working must not be changed."""
    zs = [z for _, z in holes]
    e = abs(sum(zs)) / len(zs)
    turning = EccentricGroup(bolts, holes, factors) if e > _CENTRIC and len(holes) > 1 else None
    action = Action(N=1.0, M=e)

    def rated(failure: Failure, rule: Callable[[Working], float]) -> Resistance:
        w = Working()
        return Resistance(failure, whole_force(w, rule(w), share, groups, "group of bolts"), w)

    def centric_shear(w: Working) -> float:
        return bolt_group.centric_shear(w, bolts, holes, factors)

    found = [
        rated(BOLT_SHEAR, (lambda w: turning.shear(w, action)) if turning else centric_shear),
        rated(BEARING_PULLED, lambda w: bolt_group.centric_bearing(w, bolts, holes, plies, factors)),
        rated(BEARING_PUSHED, lambda w: bolt_group.centric_bearing(w, bolts, holes, plies, factors, pulled=False)),
    ]
    if turning:
        # In one line the moment acts across the force alone, and the two directions are checked apart.
        across = action if max(zs) - min(zs) > 1 else Action(M=e)
        each_ply = (
            rated(BEARING_ACROSS, partial(turning.bearing, ply=ply, action=across, apart=True)) for ply in plies
        )
        found.append(min(each_ply, key=lambda each: each.value))
    if mu and bolt_group.can_be_preloaded(bolts.bolt_class):
        if turning:
            found.append(rated(SLIP, lambda w: turning.slip(w, action, mu)))
        else:
            found.append(rated(SLIP, lambda w: bolt_group.centric_slip(w, bolts, len(holes), mu)))
    return tuple(found)


def _of_pin(member: Member, at: Station, pin: Pin) -> Iterator[Resistance]:
    link, factors = at.link, member.factors
    for ply in plies_of(at):
        w, far = Working(), 1e4
        ply.state(w, "f_y")
        w.found("d_0", "hole", pin.d0, "mm")
        e1 = w.found("e_1", "from its centre to the end", far if ply.end is None else ply.end, "mm")
        e2 = w.found("e_2", "and to the nearer edge", far if ply.side is None else ply.side, "mm")
        value = ply.whole(w, "F_Rd", pins.eye(w, pin.d0, e1, e2, ply.t, ply.steel.fy, factors))
        yield Resistance(PIN_EYE, at.whole(w, value, link.groups, "pin"), w)
        if pin.strengths:
            w = Working()
            ply.state(w)
            w.found("d", "of the pin", pin.d, "mm")
            fy = w.found("f_y", "the lower of pin and plate", min(ply.steel.fy, pin.strengths[0]), "MPa")
            value = ply.whole(w, "F_b_Rd", pins.bearing(w, pin.d, ply.t, fy, factors))
            yield Resistance(PIN_BEARING, at.whole(w, value, link.groups, "pin"), w)
    if pin.strengths:
        w, (middle, outside) = Working(), sorted((at.inner, at.outer), key=lambda plate: plate.count)
        w.found("d", "of the pin", pin.d, "mm")
        for symbol, strength in zip(("f_yp", "f_up"), pin.strengths, strict=True):
            w.found(symbol, "of the pin", strength, "MPa")
        stack = (
            w.found("t_a", f"thickness of the {outside.name}", outside.t, "mm"),
            w.found("t_b", f"thickness of the {middle.name}", middle.t, "mm"),
            w.found("c", "between them", link.gap + link.packing, "mm"),
        )
        value = pins.shear_and_bending(w, pin.d, pin.strengths, stack, link.planes, factors)
        yield Resistance(PIN_SHEAR, at.whole(w, value, link.groups, "pin"), w)


def _punching(member: Member, at: Station) -> Resistance:
    w, plate, gamma_M2 = Working(gamma_M2=member.factors.gamma_M2), at.outer, member.factors.gamma_M2
    w.found("d", "of the rod", member.section.h, "mm")
    d_m = w.step("d_m", "1.55 * d", 1.55 * member.section.h, "mm", "a standard nut, between flats and corners")
    w.found("t", f"thickness of the {plate.name}", plate.t, "mm")
    fu = w.found("f_u", f"{plate.steel.name}, {plate.name}", plate.steel.fu, "MPa")
    value = w.step("B_p_Rd", "0.6 * pi * d_m * t * f_u / gamma_M2", 0.6 * pi * d_m * plate.t * fu / gamma_M2, "kN")
    return Resistance(PUNCHING, at.whole(w, value), w)


def weld_resistance(member: Member, at: Station, throat: float) -> Resistance:
    """Two fillets along each face of a lap or slot, or across each plate that is butted on."""
    link, w = at.link, Working()
    weaker = min(at.inner.steel, at.outer.steel, key=lambda steel: (steel.fu, -steel.beta_w))
    w.found("f_u", f"{weaker.name}, the weaker of the welded parts", weaker.fu, "MPa")
    w.found("beta_w", weaker.name, weaker.beta_w, "", "EN 1993-1-8 Table 4.1")
    f_vw_d = welds.weld_strength(w, weaker, weaker, member.factors.gamma_M2)
    w.found("a_w", "throat", throat, "mm")
    if link.kind in ("cap", "butt"):
        length = 2 * min(link.width, at.outer.width)
        if link.kind == "cap":
            tongue = Tongue(at.outer.t, at.outer.width, at.outer.steel)
            length = min(length, loaded_wall(member.section, tongue, link.length) / member.section.tf)
        w.found("l_eff", "the length of weld that the force reaches", length, "mm")
        value = w.step("F_w_Rd", "a_w * l_eff * f_vw_d", throat * length * f_vw_d, "kN", "EN 1993-1-8 (4.3)")
        return Resistance(WELDS, at.whole(w, value), w)
    lever = link.z / link.width
    sides = zip(
        link.weld_lengths or (link.length, link.length),
        (max(abs(0.5 + sign * lever), 0.01) for sign in (1, -1)),
        strict=True,
    )
    length, share = min(sides, key=lambda side: _fillet(Working(), side[0], throat, f_vw_d) / side[1])
    F_w = _fillet(w, length, throat, f_vw_d)
    w.found("k_w", "this weld's share of the force, by the lever rule", share)
    value = w.step("F_Rd", "F_w_Rd / k_w", F_w / share, "kN")
    return Resistance(WELDS, at.whole(w, value, link.groups * link.planes, "face with two welds"), w)


def _fillet(w: Working, length: float, throat: float, f_vw_d: float) -> float:
    w.found("L_j", "length of the weld that governs", length, "mm")
    if length - 2 * throat < welds.least_length(throat):
        return w.found("F_w_Rd", "too short to carry load", 0.0, "kN", "EN 1993-1-8 4.5.1")
    return welds.lap_weld_resistance(w, int(w.found("n", "weld", 1)), length, throat, f_vw_d)
