"""What each load case does to a moment joint's resistances: β, the column's stress and high shear."""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.kinds.joints.end_plate.assess.acting import shear_reduction, web_shear
from bim_gusset.kinds.joints.end_plate.assess.capacity import Capacity
from bim_gusset.kinds.joints.end_plate.assess.forces import JointLoading
from bim_gusset.kinds.joints.end_plate.assess.rules import Interaction
from bim_gusset.kinds.joints.end_plate.checks.beam import web_strength
from bim_gusset.kinds.joints.end_plate.checks.column_web import stress_factor
from bim_gusset.kinds.joints.end_plate.checks.setting import Conditions
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.model.forces import Loading
from bim_gusset.results import Input, Origin
from bim_gusset.settings.design import PartialFactors
from bim_gusset.settings.end_plates import EndPlateOptions, Rule

_WORST_BETA = 2.0
_FINE, _COARSE = np.array([100, -100, 100]), np.array([10, -20, 20])
"""Steps in one unit of β, k_wc and ρ; negative where the lower value is the safe one."""
_MOST_REFINEMENTS = 4


class Known(NamedTuple):
    """What each row does to the resistances, and where that comes from."""

    table: Floats
    """β, k_wc and ρ; one line if there are no rows."""
    beta_origin: Origin
    stress_origin: Origin


def conditions_of(joint: EndPlateJoint, loading: Loading, factors: PartialFactors, options: EndPlateOptions) -> Known:
    table = np.full((max(len(loading), 1), 3), (1.0, 1.0, 0.0))
    beta_origin: Origin = "measured" if joint.origin == "measured" else "set"
    stress_origin: Origin = "assumed"
    beta, stress = (
        (loading.beta, loading.column_stress) if isinstance(loading, JointLoading) and len(loading) else (None, None)
    )
    column, holder = joint.column, joint.column or joint.support
    if holder and holder.two_sided:
        if options.beta is not None:
            table[:, 0], beta_origin = options.beta, "set"
        elif beta is not None:
            table[:, 0] = np.nan_to_num(beta, nan=_WORST_BETA)
            beta_origin = "assumed" if np.isnan(beta).any() else "read"
        else:
            table[:, 0], beta_origin = _WORST_BETA, "assumed"
    if column and options.column_stress_MPa is not None:
        table[:, 1], stress_origin = stress_factor(options.column_stress_MPa, column.steel.fy), "set"
    elif column and stress is not None:
        percent = np.ceil(np.where(np.isnan(stress), 0.0, stress) / column.steel.fy * 100 - 1e-6).tolist()
        k_wc = {level: stress_factor(level, 100.0) for level in set(percent)}
        table[:, 1] = [k_wc[level] for level in percent]
        stress_origin = "assumed" if np.isnan(stress).any() else "read"
    if len(loading):
        shares = (web_shear(loading, side, bool(n)) / web_strength(side, factors) for n, side in enumerate(joint.sides))
        table[:, 2] = shear_reduction(reduce(np.maximum, shares))
    return Known(table, beta_origin, stress_origin)


def interaction_of(
    known: Known, loading: Loading, wanted: Rule, capacity: Callable[[Conditions], Capacity]
) -> tuple[Interaction, Rule]:
    """With the rule that gives the verdict.

    Conditions are rounded coarsely to the safe side, so that many rows share one capacity. The worst rows are then
    done again in fine steps, so that the rounding does not fail a joint.
    """
    lines, fine = _rounded(known, _COARSE), _rounded(known, _FINE)
    for _ in range(_MOST_REFINEMENTS + 1):
        distinct, which = _distinct(lines)
        capacities = [capacity(line) for line in distinct]
        interaction = Interaction(capacities, which[: len(loading)], loading)
        verdict = _verdict_rule(interaction, wanted)
        row = int(interaction.by_rule(verdict).argmax()) if len(loading) else 0
        if (lines[row] == fine[row]).all():
            break
        lines[(fine == fine[row]).all(axis=1)] = fine[row]
    return interaction, verdict


def _rounded(known: Known, steps: Ints) -> Floats:
    is_set = known.beta_origin == "set", known.stress_origin == "set", False
    return np.where(is_set, known.table, np.ceil(known.table * steps - 1e-6) / steps + 0.0)


def fine_conditions(known: Known, row: int) -> Conditions:
    """The mildest that `interaction_of` may give this row."""
    return Conditions(*_rounded(known, _FINE)[row].tolist())


def _distinct(table: Floats) -> tuple[list[Conditions], Ints]:
    """The different lines, and each line's number among them."""
    lines = list(map(tuple, table.tolist()))
    numbers = {line: number for number, line in enumerate(sorted(set(lines)))}
    return [Conditions(*line) for line in numbers], np.array([numbers[line] for line in lines], np.intp)


def _verdict_rule(interaction: Interaction, wanted: Rule) -> Rule:
    if wanted in ("linear", "en_waiver") and wanted in interaction.rules:
        return wanted
    usable = wanted in interaction.rules and all(capacity.ductile for capacity in interaction.capacities)
    return wanted if usable else "linear"


def beta_warning(joint: EndPlateJoint, known: Known) -> list[str]:
    if not (joint.column and joint.column.two_sided) or known.beta_origin == "set":
        return []
    if known.beta_origin == "read":
        return ["β follows from both beams' forces in each case. The resistances shown are those of the governing one."]
    return ["Two-sided: where the far beam's forces are unknown, β = 2, the worst. Give them or end_plates.beta."]


def inputs_of(capacity: Capacity, known: Known, options: EndPlateOptions, span: float | None) -> list[Input]:
    joint, (beta, k_wc, rho) = capacity.setting.joint, capacity.setting.conditions
    inputs = []
    if joint.column:
        sided = "two-sided" if joint.column.two_sided else "one-sided"
        inputs.append(
            Input(symbol="β", value=beta, origin=known.beta_origin, meaning=f"shear in the web panel, {sided}")
        )
        inputs.append(
            Input(symbol="k_wc", value=k_wc, origin=known.stress_origin, meaning="for the stress along the column")
        )
    if rho:
        meaning = "(2·V/V_Rd - 1)^2: the share of the web that the shear of the governing case takes up"
        inputs.append(Input(symbol="ρ_V", value=rho, origin="read", meaning=meaning))
    if (length := options.span_mm or span) and not joint.support:
        origin: Origin = "set" if options.span_mm else joint.origin
        inputs.append(
            Input(symbol="L_b", value=length, unit="mm", origin=origin, meaning="span, for the stiffness class")
        )
    return inputs
