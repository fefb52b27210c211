"""A brace's inputs with their origins, and its dimensions for the property sets."""

from collections.abc import Iterator

from bim_gusset.kinds.braces.brace.checks.member import Member
from bim_gusset.kinds.braces.brace.checks.stations import chains_of
from bim_gusset.kinds.braces.brace.checks.stepped import offsets_of
from bim_gusset.kinds.braces.brace.detail import Brace, BraceEnd, Link
from bim_gusset.model.materials import G_STEEL
from bim_gusset.results import End, Input
from bim_gusset.results.working import Inputs

_MOST_TELLING = ("unknown", "pinned", "bolted", "threaded", "welded")
_PAIRS = {"back_to_back": "back to back", "star": "in a star", "apart": "apart"}


def profile_of(detail: Brace) -> str:
    return f"2 x {detail.section.label}" if detail.pair else detail.section.label


def list_inputs(member: Member) -> tuple[Input, ...]:
    """The bar, each end, and the factors."""
    detail, s, steel, factors = member.detail, member.section, member.steel, member.factors
    inputs, one = Inputs(detail.origin, detail.origins), " of one bar" * bool(detail.pair)
    inputs.add("section", profile_of(detail), "", _PAIRS[detail.pair.arrangement] if detail.pair else "", "section")
    sizes = {"h": "depth", "b": "width", "t_w": "thickness along h", "t_f": "thickness along b", "r": "radius"}
    for (symbol, meaning), value in zip(sizes.items(), (s.h, s.b, s.tw, s.tf, s.r), strict=True):
        if value or (symbol == "r" and s.shape in ("I", "box")):
            inputs.add(symbol, value, "mm", meaning, "section")
    inputs.add("A", s.A, "mm²", f"area{one}", "section")
    inertias = {"I_y": (s.Iy, "for bending along h"), "I_z": (s.Iz, "for bending along b")}
    if s.shape == "L":
        I_u, I_v = member.shape.principal
        inertias |= {"I_u": (I_u, "about the strong axis"), "I_v": (I_v, "about the weak axis")}
    for symbol, (inertia, meaning) in inertias.items():
        inputs.add(symbol, inertia, "mm⁴", f"second moment{one}, {meaning}", "section")
    inputs.add("f_y", steel.fy, "MPa", f"yield strength of the bar, {steel.name}", "steel")
    inputs.add("f_u", steel.fu, "MPa", "tensile strength of the bar", "steel")
    inputs.add("E", steel.E, "MPa", "modulus of elasticity", "steel")
    inputs.add("G", G_STEEL, "MPa", "shear modulus", origin="set")
    inputs.add("L_sys", detail.L_sys, "mm", "node to node", "L_sys")
    inputs.add("L", detail.L, "mm", "support to support", "L")
    if pair := detail.pair:
        inputs.add("gap", pair.gap, "mm", "between the backs of the bars", "pair")
        inputs.add("packs", pair.packs, "", "between the ends", "pair")
        if pair.spacing:
            inputs.add("a_packs", pair.spacing, "mm", "the longest bay between packs", "pair")
    if detail.crossing:
        inputs.add("x_cross", detail.crossing.at, "mm", "from node A to the joined crossing", "crossing")
    for name, end in detail.places:
        _add_end(inputs, member, name, end)
    inputs.add("gamma_M0", factors.gamma_M0, "", "partial factor for yield", origin="set")
    inputs.add("gamma_M1", factors.gamma_M1, "", "partial factor for stability", origin="set")
    inputs.add("gamma_M2", factors.gamma_M2, "", "partial factor for fracture, bolts and welds", origin="set")
    return tuple(inputs.listed)


def _add_end(inputs: Inputs, member: Member, name: str, end: BraceEnd) -> None:
    suffix = name.removeprefix("end ").replace(" ", "_")
    stations = [at for chain in chains_of(member, end) for at in chain]
    for number, at in enumerate(stations, 1):
        link, tail = at.link, f"{number}_{suffix}" if len(stations) > 1 else suffix
        field = "ends.bolts" if link.bolts else "ends.welds" if link.throat else "ends"
        inputs.add(f"link_{tail}", fastening_of(link), "", f"{link.kind}: {at.inner.name} on {at.outer.name}", field)
        if link.kind in ("lap", "slot", "cap"):
            inputs.add(
                f"l_{tail}", link.length, "mm", "thickness of the cap" if link.kind == "cap" else "its length", "ends"
            )
        if link.plate or at.link is end.chains[0].links[-1]:
            plate = link.plate or at.outer
            inputs.add(
                f"t_{tail}",
                plate.t,
                "mm",
                f"thickness of the {plate.name}" + f", {plate.count} of them" * (plate.count > 1),
                "ends",
            )
            inputs.add(f"f_y_{tail}", plate.steel.fy, "MPa", f"its yield strength, {plate.steel.name}", "ends.steel")
            inputs.add(f"a_{tail}", plate.free, "mm", "its free length", "ends")


def fastening_of(link: Link) -> str:
    """In a few words."""
    if group := link.bolts:
        grade = f" {group.bolt_class.name}" if group.bolt_class else ""
        return f"{link.groups * len(group.positions)} {group.size.name}{grade}"
    if link.pin:
        return f"pin of {link.pin.d:g} mm"
    return f"welded, a = {link.throat:g}" if link.throat else link.fastening


def form_of(member: Member, end: BraceEnd) -> str:
    """Such as "wall, tab, gusset"."""
    chains = chains_of(member, end)
    return (
        "; ".join(", ".join([each[0].inner.name, *(at.outer.name for at in each)]) for each in chains) or end.described
    )


def dimensions_of(member: Member) -> dict[str, float | str]:
    """By end, such as `A_lap_mm`."""
    detail = member.detail
    found: dict[str, float | str] = {"L_mm": detail.L}
    if pair := detail.pair:
        found |= {"pair": _PAIRS[pair.arrangement], "pair_gap_mm": pair.gap, "packs": pair.packs}
    for name, end in detail.places:
        key = name.removeprefix("end ").replace(" ", "_")
        found[f"{key}_form"] = form_of(member, end)
        if end.gusset:
            found[f"{key}_fastening"] = ", ".join(map(fastening_of, end.links))
            found[f"{key}_lap_mm"] = end.chains[0].links[-1].length
            found[f"{key}_gusset_thickness_mm"] = end.gusset.t
            found[f"{key}_gusset_free_length_mm"] = end.gusset.free
            if offset := offsets_of(member, end, of_angle=True)[-1]:
                found[f"{key}_eccentricity_mm"] = round(abs(offset), 2)
    sides = [end.chains[0].links[-1].side for end in detail.ends if end.chains]
    if len(sides) == 2 and all(sides) and not detail.skew:
        found["gusset_sides"] = "same" if sides[0] == sides[1] else "opposite"
    return found


def ends_of(member: Member) -> Iterator[End]:
    """The ends that have a gusset, with the bolts in that."""
    for name, end in zip("AB", member.detail.ends, strict=True):
        if end.gusset is None:
            continue
        last = [chain[-1] for chain in chains_of(member, end)]
        groups = [(at.link.groups, at.link.bolts) for at in last if at.link.bolts]
        kinds = [link.fastening for link in end.links]
        yield End(
            name=name, L1_mm=round(end.L1, 1), Ls_mm=last[0].link.length, t1_mm=end.gusset.t, a_mm=end.gusset.free,
            width_mm=round(max(at.outer.width for at in last), 1),
            bolts=sum(count * len(group.positions) for count, group in groups) or None,
            bolt_d_mm=min((group.size.d for _, group in groups), default=None),
            fastening=next(each for each in _MOST_TELLING if each in kinds),
        )  # fmt: skip
