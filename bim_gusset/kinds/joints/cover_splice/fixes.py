"""What can be changed in a cover splice."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import ceil
from typing import Any

from bim_gusset.catalogue import Lookup
from bim_gusset.eurocode.bolt_layout import bolt_layout
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.bolt_fixes import bolt_knobs
from bim_gusset.kinds.common.knobs import Knob, Workshop, named, thicker_plates
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.joints.cover_splice.assess import assess_splice
from bim_gusset.kinds.joints.cover_splice.detail import Lap, Splice
from bim_gusset.kinds.joints.cover_splice.find import SpliceSubject
from bim_gusset.loads.sources import ForceSource

_THICKER_SIZES = 5
_MORE_ROWS = (1.0, 2.0, 3.0, 4.0)
_PITCH = 3.0
"""In hole diameters, where there is only one row to go by."""


def splice_workshop(subject: Subject, structure: Structure, forces: ForceSource) -> Workshop | None:
    if not isinstance(subject, SpliceSubject) or (splice := subject.detail) is None:
        return None
    lookup, settings, loading = subject.context.lookup, subject.settings, subject.loading(forces)
    factors = lookup.factors(settings.factors)
    return Workshop(
        splice,
        partial(assess_splice, loading=loading, factors=factors, settings=settings, brief=True),
        lambda: [knob for what in ("flange", "web") for knob in _knobs(subject, splice, what, lookup)],
        "the covers or the bolts",
    )


def _changed(splice: Splice, what: str, change: Callable[[Lap], Lap]) -> Splice:
    """With the change on both sides, in both flanges or in the web."""
    sides = (
        side.model_copy(update={"laps": tuple(change(lap) if what in lap.name else lap for lap in side.laps)})
        for side in splice.sides
    )
    return splice.model_copy(update={"sides": tuple(sides)})


def _knobs(subject: SpliceSubject, splice: Splice, what: str, lookup: Lookup) -> Iterator[Knob]:
    laps = [lap for side in splice.sides for lap in side.counted if what in lap.name]
    if not laps:
        return
    parts = tuple(each.cover.part for each in subject.found.coverings[0] if each.ply.role == what)
    covers, plates = [cover for lap in laps for cover in lap.covers], named(parts, f"{what} covers")
    thinnest = min(cover.t for cover in covers)
    steels = {cover.steel.name: thicker_plates(thinnest, cover.steel, lookup) for cover in covers}

    def thickened(lap: Lap, t: float) -> Lap:
        new = (c.model_copy(update={"t": t, "steel": steels[c.steel.name][t]}) if t > c.t else c for c in lap.covers)
        return lap.model_copy(update={"covers": tuple(new)})

    yield Knob(
        f"{what} covers",
        f"t_{what}_cover_mm",
        sorted(set.intersection(*map(set, steels.values())))[:_THICKER_SIZES],
        lambda now, t: _changed(now, what, partial(thickened, t=t)),
        lambda t: f"thicken {plates} from {thinnest:g} to {t:g} mm",
        parts=parts,
    )
    groups = [lap.bolts for lap in laps if lap.bolts]
    if not groups:
        return
    yield Knob(
        f"{what} rows",
        f"{what}_rows_added",
        _MORE_ROWS,
        lambda now, count: _changed(now, what, partial(_lengthened, count=int(count))),
        lambda count: f"lengthen {plates} for {count:g} more row(s) of bolts at each bolted end, at the same pitch",
        parts=parts,
    )
    if len({(rows.size, rows.bolt_class) for rows in groups}) == 1:

        def rebolted(now: Splice, **fields: Any) -> Splice:
            return _changed(now, what, partial(_with_bolts, fields=fields))

        for knob in bolt_knobs(groups[0].size, groups[0].bolt_class, rebolted, lookup):
            say = partial(_in_place, knob.say, what)
            yield replace(knob, family=f"{what} {knob.family}", key=f"{what}_{knob.key}", say=say)


def _in_place(say: Callable[[float], str], what: str, level: float) -> str:
    return f"{say(level)} in the {'web' if what == 'web' else 'flanges'}"


def _with_bolts(lap: Lap, fields: dict[str, Any]) -> Lap:
    return lap.model_copy(update={"bolts": lap.bolts and lap.bolts.refitted(fields)})


def _lengthened(lap: Lap, count: int) -> Lap:
    """Each line of bolts runs on."""
    if not (rows := lap.bolts):
        return lap
    pitch = bolt_layout(rows.holes, rows.d0).p1 or 10 * ceil(_PITCH * rows.d0 / 10)
    last = {v: x for x, v in sorted(rows.holes)}
    added = ((x + pitch * number, v) for v, x in last.items() for number in range(1, count + 1))
    covers = tuple(cover.model_copy(update={"lap": cover.lap + count * pitch}) for cover in lap.covers)
    bolts = rows.model_copy(update={"holes": tuple(sorted([*rows.holes, *added]))})
    return lap.model_copy(update={"covers": covers, "bolts": bolts})
