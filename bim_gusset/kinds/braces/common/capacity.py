"""What can be said of a gusseted bar without its forces."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bim_gusset.eurocode.resistance import Resistance, Sense
from bim_gusset.kinds.braces.common.bare_member import BareMember
from bim_gusset.kinds.braces.common.findings import Findings
from bim_gusset.results import Check, Limit

CLASS_LIMIT, PITCH_LIMIT = "section_class", "bolt_pitch"
"""These concern compression alone."""


@dataclass(frozen=True, eq=False)
class Capacity:
    """The resistances, limits and finished fields of an item. Shared: nothing in it may be changed."""

    bare: BareMember
    findings: Findings
    checks: tuple[tuple[Check, Sense], ...]
    classification: Check
    N_c_Rd: float
    """The least of all resistances to compression, in N."""
    N_t_Rd: float
    N_cr: float
    """The lowest out of the plane."""
    limits: tuple[Limit, ...]
    warnings: tuple[str, ...]
    figures: dict[str, float | str]
    fields: dict[str, Any]


def checks_of(resistances: Sequence[Resistance], bare: BareMember, brief: bool) -> tuple[tuple[Check, Sense], ...]:
    """As records, each with the symbols that the inputs have for its end."""
    if not brief:
        resistances = [r._replace(working=bare.at_end(r.working, r.end)) if r.end else r for r in resistances]
    return tuple([(each.check(not brief), each.failure.under) for each in resistances])
