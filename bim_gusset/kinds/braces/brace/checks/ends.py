"""Every resistance of one end, and what its fastenings need beside strength."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bim_gusset.components import bolt_group, detailing
from bim_gusset.components.detailing import Detailing
from bim_gusset.eurocode.bolts import has_wide_clearance
from bim_gusset.eurocode.resistance import Resistance
from bim_gusset.kinds.braces.brace.checks import bar_sections, plies
from bim_gusset.kinds.braces.brace.checks.fasteners import as_component, fastening_resistances, plies_of
from bim_gusset.kinds.braces.brace.checks.member import Member
from bim_gusset.kinds.braces.brace.checks.stations import Station, chains_of
from bim_gusset.kinds.braces.brace.detail import BraceEnd

LARGEST_GAP = 2.0
"""In mm. Bolts close such a gap, and welds bridge it."""


class Placed(NamedTuple):
    """A resistance with the place where it arises."""

    where: str
    resistance: Resistance


def place_of(name: str, at: Station) -> str:
    """Such as "end A, tab on gusset"."""
    return f"{name}, {at.inner.name} on {at.outer.name}"


def end_resistances(member: Member, name: str, end: BraceEnd) -> Iterator[Placed]:
    if not end.chains:
        return
    chains = chains_of(member, end)
    whole = (
        *bar_sections.at_end(member, end, [chain[0] for chain in chains]),
        *plies.yield_resistances(member, end, chains),
        *plies.common_block(member, end, chains),
    )
    yield from (Placed(name, each) for each in whole)
    for at in (at for chain in chains for at in chain):
        found = (*plies.ply_resistances(member, at), *fastening_resistances(member, at))
        yield from (Placed(place_of(name, at), each) for each in found)


def weakest(found: Iterable[Placed]) -> list[Resistance]:
    """One resistance for each failure, with a note of where it arises and of what the other places resist."""
    by_failure: dict[str, dict[str, Resistance]] = {}
    for where, each in found:
        places = by_failure.setdefault(each.failure.name, {})
        if where not in places or each.value < places[where].value:
            places[where] = each
    chosen = []
    for places in by_failure.values():
        (where, weaker), *others = sorted(places.items(), key=lambda pair: round(pair[1].value, 3))
        rest = "".join(f"; {other}: {each.value / 1e3:.1f} kN" for other, each in others[:3] if other)
        chosen.append(
            weaker._replace(note=f"{weaker.note} Shown: {where or 'the bar'}{rest}.".lstrip())
            if where or rest
            else weaker
        )
    return chosen


class Remarks(NamedTuple):
    """Whole sentences."""

    detailing: Detailing
    missing: list[str]
    bounds: list[str]
    warnings: list[str]


def remarks_on(member: Member, name: str, end: BraceEnd) -> Remarks:
    """What the fastenings of one end lack."""
    remarks, found, where = Remarks(Detailing(), [], [], []), [], f" at {name}"
    for at in (at for chain in chains_of(member, end) for at in chain):
        link = at.link
        if link.gap > LARGEST_GAP + 0.05:
            counted = ", which count as packing" if link.bolts else ""
            remarks.warnings.append(f"The lap at {place_of(name, at)} has {link.gap:.1f} mm of air{counted}.")
        if link.throat and link.kind in ("lap", "slot"):
            found.append(detailing.weld_size(link.throat, max(link.weld_lengths or (link.length,)), f"weld{where}"))
        if link.pin and not link.pin.strengths:
            remarks.missing.append("The pin has no grade, so it is not checked. Set bolts.default_class.")
        if group := link.bolts:
            least = None if group.holes_drawn else group.size.d + 1
            both = plies_of(at)
            found += [
                detailing.least_spacing(group.positions, group.d0, both, "x", bool(group.slot), least, where),
                detailing.greatest_spacing(group.positions, group.d0, both, member.rules.bolts.exposed, where),
            ]
            _bolt_remarks(member, at, remarks)
    return remarks._replace(detailing=detailing.together(found))


def _bolt_remarks(member: Member, at: Station, remarks: Remarks) -> None:
    group = at.link.bolts
    assert group
    if group.bolt_class is None:
        text = "The bolts have no class, so their shear and bearing are not checked. Set bolts.default_class."
        remarks.missing.append(text)
        return
    bolts = as_component(member, at.link, group, group.bolt_class)
    if member.rules.bolts.slip_factor and bolt_group.can_be_preloaded(group.bolt_class):
        return
    if member.rules.bolts.slip_factor:
        remarks.bounds.append(f"Bolts of class {group.bolt_class.name} cannot be preloaded, so the lap would slip.")
    remarks.bounds.extend(filter(None, [bolt_group.needs_friction(bolts)]))
    if has_wide_clearance(group.size, group.d0):
        shear, bearing = (each.value for each in fastening_resistances(member, at)[:2])
        remarks.bounds.extend(filter(None, [bolt_group.needs_bearing_to_govern(bolts, shear, bearing)]))
