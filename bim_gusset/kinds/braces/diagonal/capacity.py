"""All that can be said of a diagonal without its forces. Equal diagonals share one result."""

from collections.abc import Sequence
from functools import lru_cache
from math import pi, sqrt
from typing import Any

from bim_gusset.eurocode.limits import limit, listed
from bim_gusset.eurocode.resistance import END_NAMES, least
from bim_gusset.kinds.braces.common.bare_member import THESIS, BareMember, Fastening, classed
from bim_gusset.kinds.braces.common.capacity import CLASS_LIMIT, Capacity, Strength, checks_of
from bim_gusset.kinds.braces.common.detail import Diagonal, GussetEnd, HollowEnd, K1End, K2End
from bim_gusset.kinds.braces.common.findings import Findings
from bim_gusset.kinds.braces.common.shell_item import hand_over
from bim_gusset.kinds.braces.diagonal.inputs import list_inputs
from bim_gusset.kinds.braces.diagonal.k1 import checks as k1
from bim_gusset.kinds.braces.diagonal.k2 import checks as k2
from bim_gusset.kinds.braces.diagonal.slotted_hollow import checks as slotted_hollow
from bim_gusset.mechanics.stepped_bar import BucklingMode
from bim_gusset.model.sections import Section
from bim_gusset.results import Chart, Check, Limit, Series
from bim_gusset.settings.design import PartialFactors
from bim_gusset.settings.diagonals import DiagonalOptions

SHAPES = {"K1": ("I",), "K2": ("box",), "slotted_hollow": ("box", "tube")}
_END_TYPES = {"K1": K1End, "K2": K2End, "slotted_hollow": HollowEnd}
_METHODS = {"K1": k1, "K2": k2, "slotted_hollow": slotted_hollow}
_NODE_TOLERANCE = 5.0
_NEVER_COVERED = (
    "The welds between gusset and chord, and the chord itself.",
    "Sideways restraint of the neighbouring nodes, which the method assumes.",
    "Fatigue, fire and seismic design.",
)


def identity(diagonal: Diagonal) -> dict[str, Any]:
    """The item's fields that need no calculation."""
    return {"profile": diagonal.section.label, "grade": diagonal.steel.name, "L_sys_mm": diagonal.L_sys}


def why_impossible(diagonal: Diagonal) -> str:
    """Why the method cannot even give a number; empty if it can."""
    kind, section = diagonal.kind, diagonal.section
    ends: Sequence[GussetEnd] = diagonal.ends
    if section.shape not in SHAPES[kind]:
        return f"The {kind} method is for the shape {' or '.join(SHAPES[kind])}, not {section.shape}."
    if min(section.h, section.b, section.tw, section.tf, section.A, section.Iy, section.Iz) <= 0:
        return "The section has a dimension or property of zero."
    if (free := sum(end.L1 for end in ends)) >= diagonal.L:
        return f"The two free lengths L1, together {free:.0f} mm, leave no member in {diagonal.L:.0f} mm."
    for name, end in zip(END_NAMES, ends, strict=True):
        if not isinstance(end, _END_TYPES[kind]):
            return f"End {name} is not a {kind} end."
        if isinstance(end, K2End) and (end.g < -0.5 or end.a > end.L1):
            return f"At end {name} the lap Ls and the bare flange a are together longer than L1."
        if kind != "K2" and end.Ls <= 0:
            return f"At end {name} the member does not overlap its gusset."
        if isinstance(end, K2End | HollowEnd) and end.bolts and not end.bolts.positions:
            return f"The bolt group at end {name} has no bolts."
    return ""


@lru_cache(maxsize=16)
def capacity_of(
    diagonal: Diagonal, factors: PartialFactors, options: DiagonalOptions, fastening: Fastening, brief: bool
) -> Capacity:
    """For a diagonal that `why_impossible` accepts. `brief` leaves out steps, inputs, chart and remarks."""
    bare = BareMember(diagonal, factors, options, fastening, remarks=not brief)
    strength = strength_of(bare)
    findings, resistances = strength.findings, strength.resistances
    N_b_Rd, N_cr = least(findings.out_of_plane, "compression"), findings.mode.N_cr
    L_cr = pi * sqrt(bare.EI / N_cr)
    return Capacity(
        bare=bare,
        findings=findings,
        resistances=resistances,
        N_cr=N_cr,
        limits=strength.limits,
        checks=checks_of(resistances, bare, brief),
        classification=_classification(bare.section, bare.steel.fy, brief),
        warnings=(*findings.warnings, *_making_warnings(bare)),
        figures={
            "N_c_Rd_kN": strength.N_c_Rd / 1e3, "N_cr_kN": N_cr / 1e3, "L_mm": diagonal.L, "L_cr_mm": L_cr,
            "beta_1": L_cr / diagonal.L, "buckling_curve": bare.curve, "section_class": str(bare.section_class),
            **findings.figures,
        },
        fields={
            **identity(diagonal),
            "method": findings.method,
            "ends": tuple(findings.ends),
            "N_b_Rd_kN": N_b_Rd / 1e3,
            "N_b_Rd_ordinary_kN": bare.ordinary.value / 1e3,
            "resistance_ratio": N_b_Rd / bare.ordinary.value,
            "N_t_Rd_kN": strength.N_t_Rd / 1e3,
            "inputs": () if brief else list_inputs(bare),
            "not_covered": (*findings.not_covered, *_NEVER_COVERED),
            "charts": () if brief else (_shape_chart(findings.mode),),
        },
    )  # fmt: skip


def strength_of(bare: BareMember) -> Strength:
    """For a diagonal that `why_impossible` accepts."""
    diagonal = bare.diagonal
    findings: Findings = _METHODS[diagonal.kind].examine(bare, diagonal.ends)
    if diagonal.shell_peak:
        hand_over(findings, diagonal.shell_peak, bare)
    resistances = [*findings.out_of_plane, bare.in_plane(), bare.gross_section(), *findings.connection]
    return Strength(bare, findings, resistances, findings.mode.N_cr, (*_common_limits(bare), *findings.limits))


def buckling_resistance_of(bare: BareMember) -> float:
    """The lower of the resistances out of the plane and in it: an upper bound of N_c,Rd that is quick to find."""
    diagonal = bare.diagonal
    return float(min(_METHODS[diagonal.kind].stability(bare, diagonal.ends), bare.in_plane().value))


@lru_cache(maxsize=256)
def _classification(section: Section, fy: float, brief: bool) -> Check:
    working, found, _ = classed(section, fy)
    return Check(
        name="section_class", title="Cross-section class in compression", source="EN 1993-1-1 5.5", basis="eurocode",
        steps=() if brief else working.steps(), informative=True, note=f"Class {found}.",
    )  # fmt: skip


def _common_limits(bare: BareMember) -> list[Limit]:
    ends: Sequence[GussetEnd] = bare.diagonal.ends
    offsets = [end.node_eccentricity for end in ends]
    limits = [
        Limit(name="geometry", text=f"End {name}: {fault}", met=False)
        for name, end in zip(END_NAMES, ends, strict=True)
        for fault in end.faults
    ]
    limits += [
        limit(CLASS_LIMIT, bare.section_class < 4, "The section must be of class 1 to 3 in compression",
              f"class {bare.section_class}", "EN 1993-1-1 Table 5.2"),
        limit("node_eccentricity", max(offsets) <= _NODE_TOLERANCE, "The axes at a node should meet in one point",
              f"an offset of {listed([round(offset) for offset in offsets], ' mm')}", THESIS, hard=False),
    ]  # fmt: skip
    if stainless := [steel.name for steel in (bare.steel, *(end.steel for end in ends)) if steel.stainless]:
        limits.append(limit("carbon_steel", False, "The rules used are for carbon steel", stainless[0], "EN 1993-1-1"))
    return limits


def _making_warnings(bare: BareMember) -> list[str]:
    modelled, used = bare.diagonal.section.making, bare.section.making
    if bare.section.shape == "I":
        return []
    if used == "unknown":
        return [
            "It is not known how the hollow section is made, so it gets the buckling curve of a cold-formed one. "
            "Set diagonals.hollow_making if it is hot-finished."
        ]
    if modelled not in ("unknown", used):
        return [f"The section appears to be {modelled}, but diagonals.hollow_making declares it {used}."]
    return []


def _shape_chart(mode: BucklingMode) -> Chart:
    points = tuple([(round(x), round(y, 3) + 0.0) for x, y in mode.outline()])
    return Chart(
        title=f"Buckling shape out of the truss plane, N_cr = {mode.N_cr / 1e3:.0f} kN",
        x_label="Distance from support A (mm)",
        y_label="Relative deflection",
        series=(Series(label="First mode", points=points),),
    )
