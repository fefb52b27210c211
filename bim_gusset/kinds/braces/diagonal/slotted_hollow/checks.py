"""A hollow section with a centric plate slotted into each end, after Unterweger and Taras (Kampleitner 2018, 1.3.1)."""

from collections.abc import Sequence
from math import pi

from bim_gusset.components.weld_group import largest_throat
from bim_gusset.eurocode.limits import LENGTH_TOLERANCE, limit, listed
from bim_gusset.eurocode.resistance import Failure, Resistance, at_weaker_end
from bim_gusset.eurocode.yielding import axial_yield, block_tearing, shear_yield
from bim_gusset.kinds.braces.common.bare_member import TAN_30, THESIS, BareMember, EndZone
from bim_gusset.kinds.braces.common.bolted_lap import Lap, Layer, add_bolts, centred_limit, lap_resistances, own_ply
from bim_gusset.kinds.braces.common.carriers import Plates, plate_carrier
from bim_gusset.kinds.braces.common.detail import BoltGroup, HollowEnd
from bim_gusset.kinds.braces.common.findings import Findings, OpenLap, Proviso, Seam, distinct
from bim_gusset.kinds.braces.common.welded_lap import add_welds, slot_seam
from bim_gusset.kinds.braces.diagonal.two_checks import PLATE_BENDING, lower_of_two, plate_zone, two_checks
from bim_gusset.mechanics.stepped_bar import Segment
from bim_gusset.results import End, Limit
from bim_gusset.results.working import Working

_SOURCE = f"{THESIS} 1.3.1"
_BENDS_INSIDE = 0.2
"""Of the tube's depth. Fitted to the critical loads of benchmarks/shell_study.py."""
GUSSET_SECTION = Failure("gusset_section", "Yield of the gusset in its plane", "EN 1993-1-1 6.2.3", "own", "both", True)
GUSSET_BLOCK = Failure("block_tearing", "Block tearing of the gusset", "EN 1993-1-8 3.10.2", "own", "tension", True)
WALL_SHEAR = Failure("member_shear", "Shear in the member beside the welds", "EN 1993-1-1 6.2.6", "own", "both", True)
SLOT_YIELD = Failure(
    "slot_yield", "Yield of the member at the open slots", "EN 1993-1-1 6.2.4", "eurocode", "compression", True
)
COVER_SECTION = Failure("cover_section", "Yield of the cover plates", "EN 1993-1-1 6.2.3", "own", "both", True)
SLOT_SECTION = Failure(
    "slot_section", "Fracture of the member at the slots", "EN 1993-1-1 6.2.3, with shear lag", "own", "tension", True
)


def examine(bare: BareMember, ends: Sequence[HollowEnd]) -> Findings:
    """Both checks always apply; there is no simplified route."""
    zones = [end_zone(end, bare.section.h) for end in ends]
    mode = bare.first_mode(zones, clamped=False)
    findings = Findings(
        method=f"Slotted plate, Unterweger and Taras in {THESIS}",
        out_of_plane=[*two_checks(bare, zones, mode.N_cr), bare.ordinary._replace(informative=True)],
        mode=mode,
        ends=[
            End(L1_mm=end.L1, Ls_mm=end.Ls, t1_mm=end.t1, width_mm=zone.width, angle_deg=end.angle)
            for end, zone in zip(ends, zones, strict=True)
        ],
        connection=at_weaker_end(ends, lambda end: slotted_resistances(bare, end) + _yield_cuts(bare, end)),
        limits=_limits(bare, ends) + centred_limit([end.bolts for end in ends]),
        not_covered=["The gusset beyond the width that spreads from the member, and its supports' sideways stiffness."],
    )
    _add_bending_inside(findings, bare, zones)
    add_bolts(findings, bare, [_splice(bare, end, end.bolts) if end.bolts else None for end in ends])
    seams = [slot_seam(bare, end, where) for where, end in distinct(ends)]
    for where, end in distinct(ends):
        plate = Plates("gusset", _width(Working(), end, bare.section.h), end.t1, end.L1, end.steel, bare.factors)
        findings.carriers.append(plate_carrier(plate, where, (PLATE_BENDING.name, GUSSET_SECTION.name)))
        if end.cover_thickness and not end.bolts:
            lap = _open_splice(bare, end, where)
            if bare.fastening.laps_are_welded:
                seams.append(lap.welded)
            else:
                findings.open_laps.append(lap)
    add_welds(findings, seams)
    if any(end.bolts for end in ends):
        findings.not_covered.append(
            "The splice's cover plates and its far side are taken to have the grade, width and bolt pitches of the "
            "member's plate."
        )
    return findings


def _add_bending_inside(findings: Findings, bare: BareMember, zones: Sequence[EndZone]) -> None:
    """The method clamps the plate at the tube's end, but only its two edges are held there, so it bends on inside."""
    extra = _BENDS_INSIDE * bare.section.h
    longer = [
        zone._replace(segments=tuple(Segment(length + extra, EI) for length, EI in zone.segments)) for zone in zones
    ]
    has_room = sum(zone.segments[0].length for zone in longer) < bare.diagonal.L
    force = lower_of_two(bare, longer) if has_room else 0.0
    text = (
        f"The plate also bends inside the tube, and shell models gave up to 15 % less than this method. With each "
        f"free length {_BENDS_INSIDE:g} h longer, which covers them, the resistance is {force / 1e3:.0f} kN."
    )
    findings.provisos.append(Proviso(force, "compression", text))
    findings.figures["N_Rd_longer_plates_kN"] = force / 1e3


def stability(bare: BareMember, ends: Sequence[HollowEnd]) -> float:
    """N_b,Rd alone, as `examine` finds it."""
    return lower_of_two(bare, [end_zone(end, bare.section.h) for end in ends])


def end_zone(end: HollowEnd, depth: float) -> EndZone:
    """The free plate. Cover plates add nothing."""
    w = Working()
    return plate_zone(w, end, _width(w, end, depth))


def _width(w: Working, end: HollowEnd, depth: float) -> float:
    w.given(h1=end.h1, h=depth, Ls=end.Ls)
    return w.step("b_eff", "min(h1, h + 2 * Ls * tan(30°))", min(end.h1, depth + 2 * end.Ls * TAN_30), "mm")


def slotted_resistances(bare: BareMember, end: HollowEnd) -> list[Resistance]:
    section, factors = bare.section, bare.factors
    plate = Working(t1=end.t1).called(f_y="f_y1")
    N_plate = axial_yield(plate, ("b_eff * t1", _width(plate, end, section.h) * end.t1), end.steel, factors)
    block = Working(h=section.h, Ls=end.Ls, t1=end.t1).called(f_y="f_y1", f_u="f_u1")
    tension, shear = ("h * t1", section.h * end.t1), ("2 * Ls * t1", 2 * end.Ls * end.t1)
    walls = Working(Ls=end.Ls, t=section.tf)
    return [
        Resistance(GUSSET_SECTION, N_plate, plate),
        Resistance(GUSSET_BLOCK, block_tearing(block, tension, shear, end.steel, factors), block),
        Resistance(WALL_SHEAR, shear_yield(walls, ("4 * Ls * t", 4 * end.Ls * section.tf), bare.steel, factors), walls),
        _slot_section(bare, end),
    ]


def _yield_cuts(bare: BareMember, end: HollowEnd) -> list[Resistance]:
    """Where no plate fills the slots, and where the covers alone bridge the splice."""
    section, found = bare.section, []
    if end.slot_width:
        w = Working(A=section.A, s=end.slot_width, t=section.tf)
        area = ("max(0, A - 2 * s * t)", max(0.0, section.A - 2 * end.slot_width * section.tf))
        found.append(Resistance(SLOT_YIELD, axial_yield(w, area, bare.steel, bare.factors), w))
    if end.cover_thickness:
        w = Working(t_cover=end.cover_thickness).called(f_y="f_y1")
        area = ("2 * b_eff * t_cover", 2 * _width(w, end, section.h) * end.cover_thickness)
        found.append(Resistance(COVER_SECTION, axial_yield(w, area, end.steel, bare.factors), w))
    return found


def _slot_section(bare: BareMember, end: HollowEnd) -> Resistance:
    """Each half of the tube is held along its cut edges only, so a short lap cannot load all of it."""
    section, fu, gamma_M2 = bare.section, bare.steel.fu, bare.factors.gamma_M2
    h, b = section.h, section.b
    w = Working(A=section.A, h=h, b=b, t=section.tf, s=end.slot_width, Ls=end.Ls, f_u=fu, gamma_M2=gamma_M2)
    A_net = w.step("A_net", "max(0, A - 2 * s * t)", max(0.0, section.A - 2 * end.slot_width * section.tf), "mm²")
    if section.shape == "tube":
        x = w.step("x", "h / pi", h / pi, "mm")
    else:
        x = w.step("x", "(b^2 + 2 * b * h) / (4 * (b + h))", (b**2 + 2 * b * h) / (4 * (b + h)), "mm")
    U = w.step("U", "min(0.9, max(0, 1 - x / Ls))", min(0.9, max(0.0, 1 - x / end.Ls)))
    value = w.step("N_u_Rd", "U * A_net * f_u / gamma_M2", U * A_net * fu / gamma_M2, "kN")
    note = "x is the distance from the plate to the centroid of half the section; U replaces the Eurocode's 0.9."
    return Resistance(SLOT_SECTION, value, w, note)


def _splice(bare: BareMember, end: HollowEnd, group: BoltGroup) -> Lap:
    width = _width(Working(), end, bare.section.h)
    plate = own_ply("plate", group, end.t1, end.steel, end.h1)
    layers = [Layer(plate, width, outer=not end.cover_thickness)]
    # The far ply's end is the plate's own unless one was measured. It stands for both the covers and the gusset.
    e1, e2 = group.gusset_end_distance or plate.end, group.gusset_edge_distance
    far = plate._replace(name="other ply", end=e1, sides=(e2, e2) if e2 else plate.sides, towards=1)
    if end.cover_thickness:
        layers.append(Layer(far._replace(name="cover plate", t=end.cover_thickness, share=0.5), width))
    if group.gusset_end_distance or e2:
        layers.append(Layer(far._replace(towards=-1 if end.cover_thickness else 1), width, not end.cover_thickness))
    return Lap(group, tuple(layers))


def _open_splice(bare: BareMember, end: HollowEnd, where: str) -> OpenLap:
    """Each half of the covers can take up half the free length at most."""
    steels, largest = (end.steel, end.steel), largest_throat(end.cover_thickness)
    seam = Seam("of the covers on each plate", where, 4, end.L1 / 2, steels, bare.factors, largest, end.h1 / 2)
    return OpenLap(
        seam, lambda group: lap_resistances(_splice(bare, end, group), bare), end.h1, 2, thinnest=end.cover_thickness
    )


def _limits(bare: BareMember, ends: Sequence[HollowEnd]) -> list[Limit]:
    laps, shares = [end.Ls for end in ends], [end.L1 / bare.diagonal.L for end in ends]
    limits = [
        limit("free_length", max(shares) <= 0.101, "L1/L0 is usually up to 0.10", listed(shares), _SOURCE, hard=False),
        limit("lap_length", min(laps) >= bare.section.h - LENGTH_TOLERANCE,
              f"The lap Ls should be at least the section depth, {bare.section.h:.4g} mm, to clamp the plate",
              listed(laps, " mm"), "own rule", hard=False),
    ]  # fmt: skip
    if planes := [end.bolts.shear_planes for end in ends if end.bolts]:
        found = "two cover plates" if min(planes) == 2 else "a single lap, which is eccentric"
        limits.append(limit("centric_splice", min(planes) == 2, "A splice needs a cover on each side", found, _SOURCE))
    return limits
