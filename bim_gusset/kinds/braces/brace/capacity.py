"""All that can be said of a brace without its forces. Equal braces share one result."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from bim_gusset.components.detailing import together
from bim_gusset.eurocode.resistance import Resistance, least
from bim_gusset.kinds.braces.brace.checks import buckling
from bim_gusset.kinds.braces.brace.checks.bar_sections import of_whole_bar
from bim_gusset.kinds.braces.brace.checks.ends import Placed, Remarks, end_resistances, remarks_on, weakest
from bim_gusset.kinds.braces.brace.checks.member import Member, Rules
from bim_gusset.kinds.braces.brace.checks.pairs import Stability, stability_of
from bim_gusset.kinds.braces.brace.checks.stepped import plate_buckling
from bim_gusset.kinds.braces.brace.detail import Brace
from bim_gusset.kinds.braces.spliced_strut.mode_imperfection import Imperfect

SHAPES = ("L", "U", "T", "I", "flat", "round", "box", "tube")


@dataclass(frozen=True, eq=False)
class Capacity:
    """Forces are in N. Where a fastening is unknown, they are those of the modelled steel."""

    member: Member

    @cached_property
    def strength(self) -> tuple[Resistance, ...]:
        member, detail = self.member, self.member.detail
        found = [Placed("", each) for each in of_whole_bar(member)]
        alike = detail.ends[0] == detail.ends[1]
        for name, end in detail.places[alike:]:
            found += end_resistances(member, "both ends" if alike and name == "end B" else name, end)
        return tuple(weakest(found))

    @cached_property
    def stability(self) -> Stability:
        return stability_of(self.member)

    @cached_property
    def _with_plates(self) -> tuple[Resistance | None, Imperfect | None]:
        return plate_buckling(self.member, self.stability) or (None, None)

    @cached_property
    def buckling(self) -> tuple[Resistance, ...]:
        """Only compression needs these."""
        return (*self.stability.resistances, *filter(None, [self._with_plates[0]]))

    @property
    def mode(self) -> Imperfect | None:
        return self._with_plates[1]

    @property
    def resistances(self) -> tuple[Resistance, ...]:
        return (*self.strength, *self.buckling)

    @cached_property
    def N_t_Rd(self) -> float:
        return least(self.strength, "tension")

    @property
    def N_b_Rd(self) -> float:
        return least(self.buckling, "compression")

    @property
    def N_c_Rd(self) -> float:
        return least(self.resistances, "compression")

    @cached_property
    def ordinary(self) -> float:
        """Flexural buckling of the pinned bar alone, or of a pair as it acts."""
        member = self.member
        if self.stability.needs_packs:
            names = (buckling.IN_PLANE.name, buckling.OUT_OF_PLANE.name, buckling.WEAK_AXIS.name)
            return min(each.value for each in self.buckling if each.failure.name in names)
        modes = [buckling.flexural(member, buckling.OUT_OF_PLANE, member.out_axis)]
        modes.append(
            buckling.flexural(member, buckling.IN_PLANE, None if member.section.shape == "L" else member.in_axis)
        )
        return member.detail.count * min(each.value for each in modes)

    @cached_property
    def remarks(self) -> Remarks:
        found = [remarks_on(self.member, *place) for place in self.member.detail.places]
        return Remarks(
            together(each.detailing for each in found),
            list(dict.fromkeys(text for each in found for text in each.missing)),
            list(dict.fromkeys(text for each in found for text in each.bounds)),
            list(dict.fromkeys(text for each in found for text in each.warnings)),
        )


def why_impossible(detail: Brace) -> str:
    """Why no rule can give a number; empty if one can."""
    section = detail.section
    if section.shape not in SHAPES or min(section.h, section.b, section.A, section.Iy, section.Iz) <= 0:
        return "Its section is of no shape that the rules for braces know."
    if not any(end.chains for end in detail.ends):
        return " ".join(f"{name[0].upper()}{name[1:]} {end.described}." for name, end in detail.places if end.described)
    if (used := sum(end.L1 for _, end in detail.places)) >= detail.L:
        return f"The plates and laps, together {used:.0f} mm long, leave no bar in {detail.L:.0f} mm."
    return ""


@lru_cache(maxsize=4096)
def capacity_of(detail: Brace, rules: Rules) -> Capacity:
    """For a brace that `why_impossible` accepts."""
    return Capacity(Member(detail, rules))
