"""Puts the fastening that the settings declare into the laps where the model shows none."""

from bim_gusset.catalogue import Lookup
from bim_gusset.kinds.braces.brace.checks.ends import place_of
from bim_gusset.kinds.braces.brace.checks.member import Member, Rules
from bim_gusset.kinds.braces.brace.checks.stations import Station, chains_of
from bim_gusset.kinds.braces.brace.detail import Bolts, Brace
from bim_gusset.kinds.braces.brace.patterns import Grid, bolts_on
from bim_gusset.kinds.common.materials import MissingData
from bim_gusset.settings import ItemSettings
from bim_gusset.settings.design import PartialFactors
from bim_gusset.settings.standard_detail import StandardBolts


def as_declared(detail: Brace, settings: ItemSettings, lookup: Lookup) -> Brace:
    """Raises MissingData where the declared bolts do not fit a lap."""
    options = settings.braces
    if not (options.bolts or options.laps_are_welded):
        return detail
    member, origins = Member(detail, Rules.of(settings, PartialFactors())), dict(detail.origins)
    for place, (name, end) in enumerate(member.detail.places):
        for number, chain in enumerate(chains_of(member, end)):
            for index, at in enumerate(chain):
                if at.link.fastening != "unknown":
                    continue
                if options.bolts:
                    bolts = _bolts(options.bolts, at, detail, place_of(name, at), settings, lookup)
                    detail, origins["ends.bolts"] = detail.with_link(place, number, index, bolts=bolts), "set"
                else:
                    detail = detail.with_link(place, number, index, welded=True, throat=settings.welds.throat_mm)
                    origins["ends.welds"] = "set"
    return detail.model_copy(update={"origins": tuple(origins.items())})


def _bolts(
    entry: StandardBolts, at: Station, detail: Brace, where: str, settings: ItemSettings, lookup: Lookup
) -> Bolts:
    name = settings.bolts.bolt_class or entry.bolt_class or settings.bolts.default_class
    size, bolt_class = lookup.bolt_size(entry.d_mm), lookup.bolt_class(name) if name else None
    if size is None or (name and bolt_class is None):
        raise MissingData(f"The {'size' if size is None else 'class'} of braces.bolts is not known.")
    if (entry.rows > 1 and not entry.p1_mm) or (entry.per_row > 1 and not entry.p2_mm):
        raise MissingData("braces.bolts has several bolts but no pitch. Set p1_mm and p2_mm.")
    grid = Grid(entry.rows, entry.per_row, entry.e1_mm, entry.p1_mm or 0.0, entry.p2_mm or 0.0, entry.gauge_mm)
    group = bolts_on(at, detail.section, grid, size, bolt_class)
    outer = group.outer.model_copy(
        update={"end": min(filter(None, (group.outer.end, entry.gusset_e1_mm)), default=0.0)}
    )
    if entry.gusset_e2_mm:
        outer = outer.model_copy(update={"sides": (entry.gusset_e2_mm, entry.gusset_e2_mm)})
    if min(each for ply in (group.inner, outer) for each in (ply.end, *ply.sides) if each is not None) <= size.d0 / 2:
        lap = f"{at.link.length:.0f} x {at.link.width:.0f} mm"
        raise MissingData(f"The bolts of braces.bolts do not fit the lap of {lap} at {where}. Give it an [[override]].")
    return group.model_copy(update={"outer": outer})
