"""All that can be said of a plated strut without its forces. Equal struts share one result."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from math import pi, sqrt
from typing import Any

from bim_gusset.eurocode.resistance import END_NAMES, least
from bim_gusset.kinds.braces.common.bare_member import Fastening
from bim_gusset.kinds.braces.common.capacity import Capacity, checks_of
from bim_gusset.kinds.braces.common.findings import Findings, Proviso
from bim_gusset.kinds.braces.spliced_strut.bar import is_hinged
from bim_gusset.kinds.braces.spliced_strut.buckling import Scenario, in_plane_resistance, scenarios, sway_resistances
from bim_gusset.kinds.braces.spliced_strut.connection import add_connection
from bim_gusset.kinds.braces.spliced_strut.detail import PlatedStrut
from bim_gusset.kinds.braces.spliced_strut.inputs import dimensions_of, ends_of, list_inputs
from bim_gusset.kinds.braces.spliced_strut.limits import add_limits
from bim_gusset.kinds.braces.spliced_strut.member import HOLLOW, PlatedMember
from bim_gusset.mechanics.stepped_bar import Segment, SteppedBar
from bim_gusset.results import Chart, Check, Series
from bim_gusset.settings.design import PartialFactors
from bim_gusset.settings.diagonals import DiagonalOptions
from bim_gusset.settings.struts import StrutOptions

LAPPED_SHAPES = ("L", "U", "T", "flat", "box")
_METHODS = {
    "spliced_strut": "Stepped bar with its buckling mode as imperfection, EN 1993-1-1 5.3.2(11), after Quint 2002",
    "other_gusset": "Eccentric stepped bar with its buckling mode as imperfection; bim_gusset's own model",
}


@dataclass(frozen=True, eq=False)
class StrutCapacity(Capacity):
    """With the analyses behind N_b,Rd, lowest first."""

    member: PlatedMember
    scenarios: tuple[Scenario, ...]


def identity(detail: PlatedStrut) -> dict[str, Any]:
    """The item's fields that need no calculation."""
    return {"profile": detail.section.label, "grade": detail.steel.name, "L_sys_mm": detail.L_sys}


def why_impossible(detail: PlatedStrut) -> str:
    """Why the method cannot even give a number; empty if it can."""
    section = detail.section
    if min(section.h, section.b, section.A, section.Iy, section.Iz) <= 0:
        return "The section has a dimension or property of zero."
    if not any(end.gusset for end in detail.ends):
        return "Neither end is bolted between twin plates or lapped on a gusset."
    if (free := sum(end.L1 for end in detail.ends)) >= detail.L:
        return f"The plates of the two ends, together {free:.0f} mm long, leave no member in {detail.L:.0f} mm."
    for name, end in zip(END_NAMES, detail.ends, strict=True):
        if end.tongue and section.shape not in HOLLOW:
            return f"A tongue, as at end {name}, needs a hollow section, not the shape {section.shape}."
        if end.gusset and not end.tongue and (end.twin or section.shape not in LAPPED_SHAPES):
            return f"At end {name} the member needs a tongue."
        if end.gusset and end.lap <= 0:
            return f"At end {name} the plates do not overlap."
        if end.bolts and not end.bolts.positions:
            return f"The bolt group at end {name} has no bolts."
    return ""


@lru_cache(maxsize=2048)
def capacity_of(
    detail: PlatedStrut, factors: PartialFactors, options: DiagonalOptions, rules: StrutOptions, fastening: Fastening,
    brief: bool,
) -> StrutCapacity:  # fmt: skip
    """For a strut that `why_impossible` accepts. `brief` leaves out steps, inputs and chart."""
    member = PlatedMember(detail, factors, options, rules, fastening)
    hinges = [is_hinged(end, rules) for end in detail.ends]
    found = scenarios(member, hinges)
    findings = _examine(member, found)
    findings.provisos += _smaller_imperfection(member, hinges, found[0])
    if not brief:
        findings.warnings += _unseen_bolts(member, hinges)
    in_plane = [member.in_plane(), *([in_plane_resistance(member)] if detail.kind == "spliced_strut" else [])]
    resistances = [*findings.out_of_plane, *in_plane, member.gross_section(), *findings.connection]
    N_b_Rd = least(findings.out_of_plane, "compression")
    N_c_Rd, N_t_Rd = least(resistances, "compression"), least(resistances, "tension")
    return StrutCapacity(
        bare=member, member=member, scenarios=tuple(found), resistances=resistances,
        findings=findings, N_cr=found[0].N_cr, checks=checks_of(resistances, member, brief),
        classification=Check(
            name="section_class", title="Cross-section class in compression", source="EN 1993-1-1 5.5",
            basis="eurocode", steps=() if brief else member.class_working.steps(), informative=True,
            note=f"Class {member.section_class}." if member.is_hollow else "Not classed: taken as fully effective.",
        ),
        limits=tuple(findings.limits),
        warnings=tuple(findings.warnings),
        figures={"N_c_Rd_kN": N_c_Rd / 1e3, **_figures(member, found)},
        fields={
            **identity(detail),
            "method": findings.method,
            "ends": tuple(findings.ends),
            "dimensions": dimensions_of(detail),
            "N_b_Rd_kN": N_b_Rd / 1e3,
            "N_b_Rd_ordinary_kN": member.ordinary.value / 1e3,
            "resistance_ratio": N_b_Rd / member.ordinary.value,
            "N_t_Rd_kN": N_t_Rd / 1e3,
            "inputs": () if brief else list_inputs(member),
            "not_covered": tuple(findings.not_covered),
            "charts": () if brief else _charts(found),
        },
    )  # fmt: skip


def _examine(member: PlatedMember, found: Sequence[Scenario]) -> Findings:
    detail, governing = member.detail, found[0].found
    findings = Findings(
        method=_METHODS[detail.kind],
        out_of_plane=[*sway_resistances(found), member.ordinary],
        mode=governing.mode if governing else SteppedBar([Segment(detail.L, member.EI)]).mode(),
        ends=list(ends_of(detail)),
    )
    if len(found) == 2:
        by_name = {scenario.name: min(scenario.N_Rd, member.ordinary.value) / 1e3 for scenario in found}
        findings.warnings.append(
            f"The fixity of the plates' support is not set, so the lower result counts: {by_name['hinged']:.0f} kN "
            f"if hinged, {by_name['fixed']:.0f} kN if fixed. Set struts.support_fixity."
        )
    if governing and not governing.consistent:
        findings.warnings.append(
            "No part yields first under the imperfection that is scaled for it, so the lowest of all trials is used."
        )
    add_limits(findings, member)
    add_connection(findings, member)
    return findings


def _smaller_imperfection(member: PlatedMember, hinges: Sequence[bool], lowest: Scenario) -> list[Proviso]:
    """One that is set may be more severe than the standard's, but a kinder one earns no pass."""
    if member.rules.imperfection_mm is None:
        return []
    standard = copy(member)
    standard.rules = member.rules.model_copy(update={"imperfection_mm": None})
    if (force := scenarios(standard, hinges)[0].N_Rd) >= lowest.N_Rd:
        return []
    text = f"struts.imperfection_mm is kinder than EN 1993-1-1 5.3.2(11), which gives {force / 1e3:.0f} kN."
    return [Proviso(force, "compression", text)]


def _unseen_bolts(member: PlatedMember, hinges: Sequence[bool]) -> list[str]:
    """What is at stake where a lap is taken as moment-tight on its length alone."""
    doubtful = [bool(end.gusset and not end.bolts and not member.rules.lap) for end in member.detail.ends]
    with_hinges = [hinge or doubt for hinge, doubt in zip(hinges, doubtful, strict=True)]
    if with_hinges == hinges:
        return []
    return [
        "A lap without modelled bolts is taken as moment-tight, which needs welds or two rows of bolts. With a single "
        f"row N_b,Rd would be {scenarios(member, with_hinges)[0].N_Rd / 1e3:.0f} kN. Set struts.lap to say which."
    ]


def _figures(member: PlatedMember, found: Sequence[Scenario]) -> dict[str, float | str]:
    lowest = found[0]
    figures: dict[str, float | str] = {"supports": lowest.supports, "N_cr_kN": lowest.N_cr / 1e3}
    if governing := lowest.found:
        spot = governing.critical
        figures |= {
            "L_cr_mm": pi * sqrt(member.EI / lowest.N_cr), "imperfection_mm": governing.amplitude,
            "critical_part": spot.piece.name, "x_critical_mm": round(spot.x, 1),
        }  # fmt: skip
    for scenario in sorted(found, key=lambda each: each.name, reverse=True) if len(found) == 2 else ():
        figures[f"N_cr_{scenario.name}_kN"] = scenario.N_cr / 1e3
        figures[f"N_b_Rd_{scenario.name}_kN"] = min(scenario.N_Rd, member.ordinary.value) / 1e3
    return figures


def _charts(found: Sequence[Scenario]) -> tuple[Chart, ...]:
    series = tuple(
        Series(
            label=f"{scenario.supports}: N_cr = {scenario.found.mode.N_cr / 1e3:.0f} kN",
            points=tuple(dict.fromkeys((round(x), round(y, 3) + 0.0) for x, y in scenario.found.mode.outline(41))),
            style="dashed" if index else "line",
        )
        for index, scenario in enumerate(found)
        if scenario.found
    )
    title = "Buckling shape out of the plates' plane"
    chart = Chart(title=title, x_label="Distance from support A (mm)", y_label="Relative deflection", series=series)
    return (chart,) if series else ()
