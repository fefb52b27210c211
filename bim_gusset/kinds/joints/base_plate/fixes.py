"""What can be changed in a column base."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from bim_gusset.catalogue import Lookup
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.bolt_fixes import bolt_knobs
from bim_gusset.kinds.common.knobs import Knob, Workshop, named, steps_between, thicker_plates
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.joints.base_plate.assess import assess_base, misfits
from bim_gusset.kinds.joints.base_plate.checks.shear import are_loose
from bim_gusset.kinds.joints.base_plate.detail import Base, rectangle_outline
from bim_gusset.kinds.joints.base_plate.find import BaseSubject
from bim_gusset.loads.sources import ForceSource

_THICKER_SIZES = 6
_WIDEST_MARGIN = 100.0
_AMPLE = 1e4
"""In kN, for one anchor."""
NO_FIX = "The steel needs no change. Have the anchors' forces checked to EN 1992-4, and set what they may carry."


def base_workshop(subject: Subject, structure: Structure, forces: ForceSource) -> Workshop | None:
    if not isinstance(subject, BaseSubject) or (base := subject.detail) is None:
        return None
    lookup, settings, loading = subject.context.lookup, subject.settings, subject.loading(forces)
    factors = lookup.factors(settings.factors)
    item = assess_base(base, loading, factors, settings, brief=True)
    # No change of the steel gives the anchors' hold in the concrete, so the search leaves it aside and says so.
    missed = [limit.name for limit in item.limits if not limit.met]
    unset = {f"{name}_kN": _AMPLE for name in missed if name.startswith("anchorage")}
    if item.status != "fail" and len(unset) == len(missed):
        return None
    settings = settings.model_copy(update={"bases": settings.bases.model_copy(update=unset)})

    def knobs() -> list[Knob]:
        found = [*_plate_knobs(base, subject.parts, lookup), *_anchor_knobs(base, lookup)]
        return [replace(knob, say=partial(_but_for_anchorage, knob.say)) for knob in found] if unset else found

    return Workshop(
        base,
        partial(assess_base, loading=loading, factors=factors, settings=settings, brief=True),
        knobs,
        "the plate, the anchors or the weld",
        misfits=misfits,
    )


def _but_for_anchorage(say: Callable[[float], str], level: float) -> str:
    return f"{say(level)} (the anchorage must still be given)"


def _with(base: Base, table: str, **fields: Any) -> Base:
    return base.model_copy(update={table: getattr(base, table).model_copy(update=fields)})


def _plate_knobs(base: Base, parts: tuple[Part, ...], lookup: Lookup) -> Iterator[Knob]:
    plate, what = base.plate, named(parts, "base plate")
    steels = thicker_plates(plate.t, plate.steel, lookup)
    yield Knob(
        "plate thickness",
        "t_p_mm",
        list(steels)[:_THICKER_SIZES],
        lambda now, t: _with(now, "plate", t=t, steel=steels[t]),
        lambda t: f"thicken {what} from {plate.t:g} to {t:g} mm",
        parts=parts,
    )
    if plate.is_rectangle:
        y0, z0, y1, z1 = plate.figure.bounds
        yield Knob(
            "plate size",
            "plate_margin_mm",
            steps_between(0.0, _WIDEST_MARGIN),
            lambda now, a: _with(now, "plate", outline=rectangle_outline(y0 - a, z0 - a, y1 + a, z1 + a)),
            lambda a: f"enlarge {what} by {a:g} mm all round, to {y1 - y0 + 2 * a:g} x {z1 - z0 + 2 * a:g} mm",
            parts=parts,
        )
    if throat := base.throat:
        yield Knob(
            "weld",
            "a_w_mm",
            steps_between(throat, max(base.section.thickest, throat), 1.0),
            lambda now, a: now.model_copy(update={"throat": a}),
            lambda a: f"weld the column with a throat of {a:g} instead of {throat:g} mm",
        )


def _of_anchors(say: Callable[[float], str], level: float) -> str:
    return say(level).replace("bolts", "anchors")


def _anchor_knobs(base: Base, lookup: Lookup) -> Iterator[Knob]:
    anchors = base.anchors
    if not (size := anchors.size):
        return

    def change(now: Base, **fields: Any) -> Base:
        """A larger anchor keeps the play that the hole has."""
        if "size" in fields and anchors.d0:
            fields["d0"] = fields["size"].d0 + anchors.d0 - size.d0
        return _with(now, "anchors", **fields)

    for knob in bolt_knobs(size, anchors.bolt_class, change, lookup):
        yield replace(knob, say=partial(_of_anchors, knob.say))
    if are_loose(anchors):
        yield Knob(
            "washers",
            "washer_hole_mm",
            [size.d0],
            lambda now, _: _with(now, "anchors", welded_washers=True),
            lambda _: "weld plate washers with normal holes over the oversized ones, and set bases.welded_washers",
        )
