"""From an end-plate joint's numbers and forces to its item."""

from functools import lru_cache
from typing import Any

from bim_gusset.components.detailing import Detailing
from bim_gusset.kinds.common.verdict import Reservations, conclude, unchecked
from bim_gusset.kinds.joints.end_plate.assess.inputs import dimensions_of, list_inputs
from bim_gusset.kinds.joints.end_plate.assess.moment import moment_joint
from bim_gusset.kinds.joints.end_plate.assess.simple import simple_joint, without_bolts
from bim_gusset.kinds.joints.end_plate.assess.sketches import sketches_of
from bim_gusset.kinds.joints.end_plate.checks.detailing import detailing_of, why_impossible
from bim_gusset.kinds.joints.end_plate.checks.scope import NO_BOLT_CLASS, why_outside
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item
from bim_gusset.settings import Settings
from bim_gusset.settings.design import PartialFactors

_METHODS = {False: "EN 1993-1-8:2005 component method", True: "EN 1993-1-8:2005 with SCI P358, simple joint"}


def assess_end_plate(
    joint: EndPlateJoint, loading: Loading, factors: PartialFactors, settings: Settings, span: float | None = None,
    *, brief: bool = False,
) -> Item:  # fmt: skip
    """Every check of a bolted end plate, over all force rows. Ids and axis are left out.

    The rows act at the plate: N normal to it, Vz in it, My about `joint.axis`. `span` is the beam's, for the stiffness
    class. `brief` gives the same verdict without the working, for a search that tries many variants.
    """
    reason, found = _scope(joint)
    side, warnings = joint.sides[0], (*joint.remarks, *found.warnings)
    fields: dict[str, Any] = {"method": _METHODS[joint.is_simple], "profile": side.section.label, "warnings": warnings}
    fields |= {"grade": side.plate.steel.name} | ({} if brief else _description(joint, factors))
    if reason and not found.faults:
        return unchecked("end_plate", reason, loading, **fields)
    if reason:
        return conclude("end_plate", (), (), loading, brief, Reservations(found.faults, [reason]), **fields)
    if not (bolt := joint.bolts.bolt_class):
        return without_bolts(side, loading, factors, Reservations(found.faults, [NO_BOLT_CLASS]), fields)
    if joint.is_simple:
        return simple_joint(joint, bolt, loading, factors, settings, brief, found.faults, fields)
    return moment_joint(joint, bolt, loading, factors, settings, brief, found.faults, fields, span)


def misfits(joint: EndPlateJoint) -> bool:
    """Whether it has a fault of detailing."""
    return bool(_scope(joint)[1].faults)


@lru_cache(maxsize=128)
def _scope(joint: EndPlateJoint) -> tuple[str, Detailing]:
    """Why it gets no resistance, and what is wrong with its bolts."""
    if reason := why_outside(joint):
        return reason, Detailing()
    return why_impossible(joint), detailing_of(joint)


@lru_cache(maxsize=128)
def _description(joint: EndPlateJoint, factors: PartialFactors) -> dict[str, Any]:
    return {"inputs": list_inputs(joint, factors), "dimensions": dimensions_of(joint), "sketches": sketches_of(joint)}
