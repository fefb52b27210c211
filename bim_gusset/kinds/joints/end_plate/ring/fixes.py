"""What can be changed in a ring flange splice."""

from functools import partial
from typing import Any

from bim_gusset.catalogue import Lookup
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.common.bolt_fixes import bolt_knobs
from bim_gusset.kinds.common.knobs import Knob, Workshop, named, thicker_plates
from bim_gusset.kinds.joints.end_plate.ring.assess import assess_ring
from bim_gusset.kinds.joints.end_plate.ring.detail import RingSplice
from bim_gusset.model.forces import Loading
from bim_gusset.settings import Settings
from bim_gusset.settings.design import PartialFactors

_THICKER_SIZES = 4


def ring_workshop(
    splice: RingSplice, plates: tuple[Part, ...], loading: Loading, factors: PartialFactors, settings: Settings,
    lookup: Lookup,
) -> Workshop:  # fmt: skip
    def with_bolts(now: RingSplice, **fields: Any) -> RingSplice:
        holes = {"oversize": max(0.0, now.d0 - fields["size"].d0)} if "size" in fields else {}
        return now.model_copy(update=fields | holes)

    def knobs() -> list[Knob]:
        steels = thicker_plates(splice.t, splice.plate_steel, lookup)
        thickness = Knob(
            "end plate", "t_p_mm", list(steels)[:_THICKER_SIZES],
            lambda now, t: now.model_copy(update={"t": t, "plate_steel": steels[t]}),
            lambda t: f"thicken {named(plates, 'flanges')} from {splice.t:g} to {t:g} mm", "", plates,
        )  # fmt: skip
        return [thickness, *bolt_knobs(splice.size, splice.bolt_class, with_bolts, lookup)]

    check = partial(assess_ring, loading=loading, factors=factors, settings=settings)
    return Workshop(splice, check, knobs, "the flanges or the bolts")
