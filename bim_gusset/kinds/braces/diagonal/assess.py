"""From a diagonal's numbers and forces to its item."""

from bim_gusset.kinds.braces.common.axial import AxialAssessment, AxialVerdict
from bim_gusset.kinds.braces.common.axial_forces import AxialForces
from bim_gusset.kinds.braces.common.bare_member import BareMember, Fastening
from bim_gusset.kinds.braces.common.capacity import Capacity
from bim_gusset.kinds.braces.common.detail import Diagonal
from bim_gusset.kinds.braces.diagonal.capacity import capacity_of, identity, strength_of, why_impossible
from bim_gusset.kinds.braces.diagonal.k2.checks import FLANGE_BENDING, LARGE_SWAY
from bim_gusset.kinds.common.verdict import Rating
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item
from bim_gusset.settings import Settings
from bim_gusset.settings.design import PartialFactors

_WITHIN_TOLERANCE = "As built, the ends of the box sway by no more than the imperfection e of the flange check."


def assess_diagonal(
    diagonal: Diagonal, loading: Loading, factors: PartialFactors, settings: Settings, *, brief: bool = False
) -> Item:
    """Every check of a K1, K2 or slotted hollow diagonal, over all force rows. Ids, axis and sketches are left out.

    `brief` gives the same verdict without the working, for a search that tries many variants.
    """
    if reason := why_impossible(diagonal):
        return Item(kind=diagonal.kind, status="not_checked", reason=reason, **identity(diagonal))
    capacity = capacity_of(diagonal, factors, settings.diagonals, Fastening.of(settings), brief)
    item = _assess(capacity, loading, brief)
    if item.status == "fail" and diagonal.kind == "K1" and not brief:
        return _with_simplified_hint(item, capacity.bare, loading)
    return item


def _assess(capacity: Capacity, loading: Loading, brief: bool) -> Item:
    assessment = AxialAssessment(capacity, loading, brief)
    assessment.warnings += (sway := _sway_warnings(assessment.ratings))
    item = assessment.item(capacity.bare.diagonal.kind)
    if sway and item.status == "pass":
        return item.model_copy(update={"conditions": (*item.conditions, _WITHIN_TOLERANCE)})
    return item


def _sway_warnings(ratings: list[Rating]) -> list[str]:
    """K2 flanges that hold with the design imperfection but not with that of the source's finite elements."""
    worst = {
        rating.check.name: float(rating.utilisation.max())
        for rating in ratings
        if rating.check.name in (FLANGE_BENDING.name, LARGE_SWAY.name) and rating.utilisation is not None
    }
    if not worst.get(LARGE_SWAY.name, 0.0) > 1 >= worst.get(FLANGE_BENDING.name, 0.0):
        return []
    return [
        f"With a sway of L_sys/750 at section 1 the flanges' utilisation would be {worst[LARGE_SWAY.name]:.2f}. "
        "The imperfection e of the flange check is therefore a fabrication tolerance that must be met."
    ]


def _with_simplified_hint(item: Item, bare: BareMember, loading: Loading) -> Item:
    """Say so where a K1 diagonal fails only because the simplified route is not confirmed."""
    if item.N_b_Rd_kN == item.N_b_Rd_ordinary_kN:
        return item
    options = bare.options.model_copy(update={"gusset_in_plane_confirmed": True})
    strength = strength_of(BareMember(bare.diagonal, bare.factors, options, bare.fastening, remarks=False))
    confirmed = AxialVerdict(strength, AxialForces(loading)).outcome()
    if confirmed.status == "fail":
        return item
    hint = (
        " It fails only because the gussets' design in their own plane is not confirmed: the simplified route gives "
        f"a utilisation of {confirmed.utilisation:.3f}. Once that design is verified, set "
        "diagonals.gusset_in_plane_confirmed = true."
    )
    return item.model_copy(update={"reason": item.reason + hint})
