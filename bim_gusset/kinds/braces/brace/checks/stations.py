"""Each link in its place: the plies on its two sides, and its share of the force."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from bim_gusset.kinds.braces.brace.checks.member import Member
from bim_gusset.kinds.braces.brace.detail import BraceEnd, Chain, Held, Link, Plate
from bim_gusset.kinds.braces.common.bare_member import TAN_30
from bim_gusset.model.materials import Steel
from bim_gusset.model.sections import Section
from bim_gusset.results.working import Working

_MARGINS = {"flanges": (1.2, 1.1), "free_leg": (1.4, 1.2)}
"""On the force in the fasteners on the bar, and in the claws or lug with their other ones: EN 1993-1-8 3.10.4."""


class Station(NamedTuple):
    link: Link
    inner: Plate
    """Towards the bar; in the first link, the bar's own ply."""
    outer: Plate
    """Its width is the one that the force has spread to."""
    steel_width: float
    """The outer plate's own."""
    share: float
    on_bar: bool
    on_angle: bool
    """The force comes from one leg of an angle, and so lies off the fastening."""

    def whole(self, w: Working, value: float, count: float = 1, of: str = "lap") -> float:
        """The force in the brace, where each of `count` equal things resists `value`."""
        return whole_force(w, value, self.share, count, of)


def whole_force(w: Working, value: float, share: float, count: float, of: str) -> float:
    """The force in the brace, where `count` equal things that each resist `value` take this share of it."""
    if count == 1 and share == 1:
        return value
    w.found("F_1", f"one {of}", value, "kN")
    w.found("n_g", "of these side by side", count)
    if share == 1:
        return w.step("N_Rd", "n_g * F_1", count * value, "kN")
    w.found("k_N", "their share of the force, by area and with EN 1993-1-8 3.10.4", share)
    return w.step("N_Rd", "n_g * F_1 / k_N", count * value / share, "kN")


def chains_of(member: Member, end: BraceEnd) -> Sequence[Sequence[Station]]:
    """The stations of each chain, at one of the member's own ends."""
    return next(chains for each, chains in _ends_of(member) if each is end)


@lru_cache(maxsize=16)
def _ends_of(member: Member) -> list[tuple[BraceEnd, list[list[Station]]]]:
    return [(end, [list(_stations(member, end, chain)) for chain in end.chains]) for _, end in member.detail.places]


def _stations(member: Member, end: BraceEnd, chain: Chain) -> Iterator[Station]:
    """From the bar to the gusset."""
    assert end.gusset
    areas = [member.shape.held_area(each.holds, end.turned) for each in end.chains]
    share = member.shape.held_area(chain.holds, end.turned) / sum(areas)
    inner = bar_ply(member.section, member.steel, member.detail.count, chain.holds, end.turned)
    margins = _MARGINS.get(chain.holds, (1.0, 1.0))
    is_clawed = any(link.plate and link.plate.outstand for link in chain.links)
    for index, link in enumerate(chain.links):
        plate = link.plate or end.gusset
        outer = plate.model_copy(update={"width": spread(Working(), link, plate, None if link.plate else end.span)})
        factor = margins[index > 0] if is_clawed else 1.0
        on_angle = member.section.shape == "L" and index == 0
        yield Station(link, inner, outer, plate.width, min(1.0, share * factor), index == 0, on_angle)
        # Behind a butt weld the force spreads on to the next link.
        reached = min(plate.width, outer.width + 2 * plate.free * TAN_30)
        inner = outer.model_copy(update={"width": reached}) if link.kind == "butt" else outer


@lru_cache(maxsize=256)
def bar_ply(s: Section, steel: Steel, count: int, holds: Held, turned: bool) -> Plate:
    """The part of the bar, or of both, that a chain starts from."""
    is_b = turned if holds == "leg" or s.shape == "box" else holds in ("flange", "flanges")
    t, width = (s.tf, s.b) if is_b or (holds == "free_leg" and not turned) else (s.tw, s.h)
    if holds == "whole":
        t, width = s.tf or min(s.h, s.b), s.b if turned else s.h
    name = {"whole": "wall" if s.tf else "bar", "flanges": "flange", "free_leg": "free leg"}.get(holds, holds)
    name = "stem" if (holds, s.shape) == ("web", "T") else "wall" if s.shape == "box" else name
    return Plate(name=name, t=t, steel=steel, width=width, count=count * (2 if holds == "flanges" else 1))


def spread(w: Working, link: Link, plate: Plate, span: float | None = None) -> float:
    """b_w: the force spreads at 30° from the start of the fastening to its end (Whitmore), as far as there is steel."""
    w.found("b_p", f"steel that the {plate.name} has there", plate.width, "mm")
    if plate.outstand:
        return w.step("b_w", "b_p", plate.width, "mm")
    if link.pin and link.width < 3 * link.pin.d0:
        # A rod's fork is far narrower than the eye that it loads.
        lapped = w.found("b_0", "three times the pin's hole", 3 * link.pin.d0, "mm")
    else:
        lapped = w.found("b_0", "width of what lies on it", span or link.width, "mm")
    along, across = link.length, lapped
    if link.kind == "cap":
        w.found("t_cap", "thickness of the cap", link.length, "mm")
        return w.step("b_w", "min(b_p, b_0 + 5 * t_cap)", min(plate.width, lapped + 5 * link.length), "mm")
    if link.bolts or link.pin:
        positions = link.bolts.positions if link.bolts else ((0.0, 0.0),)
        along, across = (max(values) - min(values) for values in zip(*positions, strict=True))
        across += lapped - link.width
    w.found("b_f", "across the fastening", across, "mm")
    w.found("L_f", "from its start to its end", along, "mm")
    value = min(plate.width, max(lapped, across + 2 * along * TAN_30))
    return w.step("b_w", "min(b_p, max(b_0, b_f + 2 * L_f * tan(30°)))", value, "mm")


def area_of(plate: Plate) -> float:
    """Of one plate or claw."""
    return plate.t * (plate.width + max(plate.outstand - plate.t, 0.0))
