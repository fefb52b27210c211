"""A brace's limits, its warnings, and what is not covered."""

from collections.abc import Iterator

from bim_gusset.kinds.braces.brace.capacity import Capacity
from bim_gusset.kinds.braces.brace.checks.member import HOLLOW, Member
from bim_gusset.kinds.braces.brace.checks.pairs import closest_spacing
from bim_gusset.kinds.braces.brace.checks.stations import chains_of
from bim_gusset.kinds.braces.brace.checks.stepped import has_hinge, offsets_of
from bim_gusset.results import Limit

_OWN = "own rule"
_THINNEST, _THINNEST_WALL = 3.0, 2.5
"""In mm: of a ply, and of a hollow section (EN 1993-1-8 7.1.1)."""
_CENTRIC = 1.0
"""In mm."""
_OFF_AXIS = 0.1
"""Of a ply's width. Only an angle has a rule for the bending that bolts beside its axis cause."""


def one_sided_offsets(member: Member) -> dict[str, float]:
    """By end, where its plates lie beside the bar's axis."""
    offsets = ((name, max(map(abs, offsets_of(member, end)))) for name, end in member.detail.places if end.chains)
    return {name: e for name, e in offsets if e > _CENTRIC}


def compression_limits(capacity: Capacity, compressed: bool) -> list[Limit]:
    """Those that are missed. Without compression they are only warnings."""
    member, found = capacity.member, []
    places = [(name, end) for name, end in member.detail.places if end.chains]
    if lapped := " and ".join(f"{e:.3g} mm at {name}" for name, e in one_sided_offsets(member).items()):
        text = (
            f"In compression, the model of a one-sided lap is not validated by tests. It takes the real eccentricity "
            f"({lapped}), supports that cannot move sideways, and first yield as the limit"
        )
        found.append(("one_sided_lap", text, _OWN))
    if member.rules.fixity is None and (hinged := [name for name, end in places if has_hinge(end)]):
        text = (
            f"One row of fasteners is a hinge ({', '.join(hinged)}), so in compression the support must hold the "
            "plate against rotation. It is taken to; confirm that with struts.support_fixity"
        )
        found.append(("hinged_lap", text, _OWN))
    if not member.rules.diagonals.nodes_braced and any(end.support == "brace" for end in member.detail.ends):
        text = (
            "It ends on another brace, which need not hold it sideways, so its buckling length may be longer. "
            "Set diagonals.nodes_braced if that node is shown to be held"
        )
        found.append(("node_held", text, _OWN))
    if member.is_class_4 and member.section.shape == "tube":
        found.append(
            ("section_class", "A round tube of class 4 buckles as a shell, which is not checked", "EN 1993-1-6")
        )
    if member.detail.lipped:
        text = "The section has lips, and in compression their distortional buckling is not checked"
        found.append(("distortional_buckling", text, "EN 1993-1-3 5.5.3"))
    return [Limit(name=name, text=text, met=False, hard=compressed, source=source) for name, text, source in found]


def upper_bounds(capacity: Capacity) -> Iterator[str]:
    """Links of the load path that no rule here checks."""
    member, detail = capacity.member, capacity.member.detail
    yield from detail.bounds
    yield from capacity.remarks.bounds
    for name, end in detail.places:
        if not end.chains:
            yield f"{name[0].upper()}{name[1:]} {end.described or 'is not given'}, and is not checked."
        elif end.chains[0].links[0].kind == "butt" and member.section.shape in HOLLOW:
            yield f"The tube passes into a flat plate at {name}, with no slot or cap. That transition is not checked."
        elif end.gusset and end.chains[0].links[-1].kind == "anchor":
            yield f"Bending of the {end.gusset.name} that the rod passes at {name} is not checked."
        for at in (at for chain in chains_of(member, end) for at in chain if at.link.bolts and not at.on_angle):
            zs = [z for _, z in at.link.bolts.positions] if at.link.bolts else []
            if (offset := abs(sum(zs)) / len(zs)) > _OFF_AXIS * at.inner.width:
                yield f"The bolts at {name} lie {offset:.0f} mm off the axis, which bends the {at.inner.name}."
    if detail.hardware and not member.rules.braces.hardware_kN:
        yield f"The {' and '.join(detail.hardware)} has no stated rating. Set braces.hardware_kN."
    plates = [link.plate for link in detail.links()] + [end.gusset for _, end in detail.places]
    s = member.section
    own, least = min(filter(None, (s.tw, s.tf, s.h, s.b))), _THINNEST_WALL if s.shape in HOLLOW else _THINNEST
    for what, t, bound in (("bar", own, least), *((plate.name, plate.t, _THINNEST) for plate in plates if plate)):
        if t < bound - 0.05:
            yield f"The {what} is {t:g} mm thick. Below {bound:g} mm EN 1993-1-3 applies, which is not checked."
            break
    if any(steel.stainless for steel in (detail.steel, *(plate.steel for plate in plates if plate))):
        yield "It is of stainless steel, and the rules used are those of carbon steel."


def warnings_of(capacity: Capacity) -> Iterator[str]:
    member, detail = capacity.member, capacity.member.detail
    yield from capacity.remarks.detailing.warnings
    yield from capacity.remarks.warnings
    if (pair := detail.pair) and pair.arrangement != "apart" and capacity.stability.action != "one section":
        found = f"bays of up to {pair.spacing:.0f} mm" if pair.packs and pair.spacing else "no packs"
        needed = f"packs every {closest_spacing(member, pair):.0f} mm (EN 1993-1-1 6.4.4)"
        yield f"The pair has {found}. One section would need {needed}, so it counts as {capacity.stability.action}."
    if member.section.shape in HOLLOW and member.section.making == "unknown":
        yield "The hollow section is taken as cold-formed. If it is not, set diagonals.hollow_making."
    if detail.skew:
        yield "The plates of the two ends lie in different planes. They are taken to buckle in one, the bar's weaker."


def not_covered(capacity: Capacity) -> tuple[str, ...]:
    member, detail = capacity.member, capacity.member.detail
    links = list(detail.links())
    chosen = {
        "The supports themselves, and the gussets' fastening to them. They are taken not to move sideways.": True,
        "The forces of other members on the same gussets.": True,
        "Bending from the bar's own weight, unless the forces hold it.": True,
        "Bending in tension from the offset of a one-sided lap.": any(link.side for link in links),
        "Slip under service loads (category B).": any(link.bolts for link in links)
        and not member.rules.bolts.slip_factor,
        "The fastening at the crossing, which carries no force of the brace.": bool(
            detail.crossing and not detail.crossing.cut
        ),
        "Fatigue, fire and seismic design.": True,
    }
    return tuple(text for text, applies in chosen.items() if applies)
