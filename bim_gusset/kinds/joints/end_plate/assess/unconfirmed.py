"""The rules behind a moment joint's resistances that no published value confirms."""

from functools import lru_cache

from bim_gusset.kinds.joints.end_plate.assess.capacity import Capacity
from bim_gusset.kinds.joints.end_plate.checks.beam import bending_class, section_at_plate
from bim_gusset.kinds.joints.end_plate.checks.column_web import is_slender
from bim_gusset.kinds.joints.end_plate.parts import EDGES


@lru_cache(maxsize=64)
def without_reference(capacity: Capacity) -> tuple[str, ...]:
    parts = capacity.variants[0]
    joint, bolts = parts.setting.joint, parts.setting.joint.bolts
    used = {
        "plates on a bracket": joint.on_bracket,
        "plates bolted through a web": bool(joint.support) and not joint.on_bracket,
        "the flanges of tubes": any(side.is_hollow for side in joint.sides),
        "four bolts in a row": bool(bolts.outer_gauge),
        "members of class 4": any(bending_class(side) == 4 and not side.rib_length for side in joint.sides),
        "unequal or tapering flanges": any(side.own_flanges and not side.rib_length for side in joint.sides),
        "haunches": any(side.haunch for side in joint.sides),
        "the web's share in a beam deeper than 600 mm": any(section_at_plate(side)[0].h > 600 for side in joint.sides),
        "punching under the bolts": bool(
            bolts.bolt_class
            and parts.F_t < 0.899 * bolts.bolt_class.fub * bolts.size.As / parts.setting.factors.gamma_M2
        ),
    }
    if web := parts.web:
        used |= {
            "a mating plate in the place of the flange": web.column.mating is not None,
            "a slender panel": is_slender(web.column),
            "rows next to a stiffener": any(limit.run.alpha is not None for limit in parts.flange),
            "the resistance of stiffeners": any(map(web.stiffener_at, EDGES)),
            "the panel between stiffeners": all(map(web.stiffener_at, EDGES)),
            "diagonal stiffeners": web.column.diagonal is not None,
            "doubler plates": web.doublers > 0,
            "backing plates": any(limit.stub.t_bp for limit in parts.flange),
        }
    return tuple(rule for rule, so in used.items() if so)
