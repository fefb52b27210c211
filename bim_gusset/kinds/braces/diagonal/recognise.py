"""Finds every member that ends on a gusset, and tells its kind."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import hypot

from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Stack
from bim_gusset.formats import Progress
from bim_gusset.geometry.form import Form
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.diagonal.k1.recognise import measure_k1
from bim_gusset.kinds.braces.diagonal.k2.recognise import measure_k2
from bim_gusset.kinds.braces.diagonal.slotted_hollow.recognise import measure_hollow
from bim_gusset.kinds.braces.ends.attachments import SeenPlate
from bim_gusset.kinds.braces.ends.measured import MeasuredEnd, mm
from bim_gusset.kinds.braces.ends.sites import Site, find_sites

_NEGLIGIBLE_AREA = 0.02
_NEGLIGIBLE_BOW = 1 / 750
"""Of the length: the bow that the buckling curves allow for."""


@dataclass(frozen=True, eq=False, slots=True)
class GussetedMember:
    """A member with at least one end on a gusset."""

    member: Part
    sites: tuple[Site, ...]
    """One or two, in the order of the member's axis."""
    ends: tuple[MeasuredEnd, ...]
    """The sites that are of a known kind."""

    @property
    def L_sys(self) -> float | None:
        """Node to node, where both are known."""
        supports = [site.support for site in self.sites if site.support]
        return mm(self.member.length + sum(support.to_node for support in supports)) if len(supports) == 2 else None

    @property
    def related(self) -> tuple[Part, ...]:
        return tuple(dict.fromkeys(part for site in self.sites for part in site.related))

    def stacks(self, graph: Graph) -> list[Stack]:
        """The bolts between the member, its own plates and those that they lap; not those of its fellows."""
        holed = [(plate, site) for site in self.sites for plate in site.all_plates if graph.stacks[plate.part]]
        own = [plate.part for plate, site in holed if not _is_shared(plate, site)]
        links = [link for site in self.sites for link in graph.ends[self.member, site.end.side].links]
        return [
            stack for link in (*links, *(link for part in own for link in graph.links[part])) for stack in link.stacks
        ]

    def weakening(self) -> str:
        """A sentence, if the section changes between the two recognised ends."""
        form = self.member.form
        first, last = (max(end.x_section, end.x_tip + end.values["Ls"]) + 1 for end in self.ends)
        # A slot may run a little past its plate; the checks count that as the slot's width.
        slack = self.member.depth / 2 if self.ends[0].kind == "slotted_hollow" else 0.0
        for start, stop in form.changes:
            low, high = max(start, first + slack), min(stop, form.length - last - slack)
            after = [high + 1.0] if low <= high < form.length - last - slack - 2 else []
            for x in [low + share * (high - low) for share in (0.05, 0.5, 0.95) if high > low] + after:
                if sentence := flaw_at(form, x):
                    return sentence
        return ""


def _is_shared(plate: SeenPlate, site: Site) -> bool:
    return any(plate.part is other.part for fellow in site.fellows for other in fellow.all_plates)


def flaw_at(form: Form, x: float) -> str:
    """A sentence, if the section at x is smaller than the member's or lies off its axis."""
    figure = form.slice_at(x)
    area, centroid = figure.area_and_centroid if figure.outers else (0.0, (0.0, 0.0))
    if (loss := 1 - area / form.figure.area) > _NEGLIGIBLE_AREA:
        return f"The section is not constant: {loss:.0%} of its area is missing {x:.0f} mm from its start."
    if loss > -_NEGLIGIBLE_AREA and (bow := hypot(*centroid)) > max(_NEGLIGIBLE_BOW * form.length, 5.0):
        return f"The member is not straight: its axis is {bow:.0f} mm out of line {x:.0f} mm from its start."
    return ""


def find_gusseted_members(structure: Structure, progress: Progress, mishaps: Mishaps) -> Iterator[GussetedMember]:
    """Each as soon as it is measured."""
    sites = find_sites(structure, progress, mishaps)
    by_member = defaultdict(list)
    for site in sites:
        by_member[site.end.member].append(site)
    for done, (member, own) in enumerate(by_member.items()):
        if done % 100 == 0:
            progress("Measuring gussets", done, len(by_member))
        ends: tuple[MeasuredEnd, ...] = ()
        with mishaps.at(member.label):
            ends = tuple(end for site in own if (end := _measure(site, structure)))
        yield GussetedMember(member, tuple(own), ends)


def _measure(site: Site, structure: Structure) -> MeasuredEnd | None:
    return measure_k1(site, structure) or measure_k2(site, structure) or measure_hollow(site, structure)
