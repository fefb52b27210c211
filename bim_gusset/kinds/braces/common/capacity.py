"""What can be said of a gusseted bar without its forces."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bim_gusset.eurocode.resistance import Resistance, least
from bim_gusset.kinds.braces.common.bare_member import BareMember
from bim_gusset.kinds.braces.common.findings import Findings
from bim_gusset.results import Check, Limit

CLASS_LIMIT, PITCH_LIMIT = "section_class", "bolt_pitch"
"""These concern compression alone."""


@dataclass(frozen=True, eq=False)
class Strength:
    """All that a verdict rests on. Shared: nothing in it may be changed."""

    bare: BareMember
    findings: Findings
    resistances: Sequence[Resistance]
    N_cr: float
    """The lowest out of the plane."""
    limits: tuple[Limit, ...]

    @cached_property
    def N_c_Rd(self) -> float:
        """The least of all resistances to compression, in N."""
        return least(self.resistances, "compression")

    @cached_property
    def N_t_Rd(self) -> float:
        return least(self.resistances, "tension")


@dataclass(frozen=True, eq=False)
class Capacity(Strength):
    """With the records and finished fields of an item."""

    checks: tuple[Check, ...]
    """One for each resistance."""
    classification: Check
    warnings: tuple[str, ...]
    figures: dict[str, float | str]
    fields: dict[str, Any]


def checks_of(resistances: Sequence[Resistance], bare: BareMember, brief: bool) -> tuple[Check, ...]:
    """As records, each with the symbols that the inputs have for its end."""
    if not brief:
        resistances = [r._replace(working=bare.at_end(r.working, r.end)) if r.end else r for r in resistances]
    return tuple([each.check(not brief) for each in resistances])
