"""The one graph of a model. Kinds ask it, and do not search the geometry again."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np

from bim_gusset.connect.ends import End, EndKey, find_ends
from bim_gusset.connect.links import find_links
from bim_gusset.connect.plies import Link, Ply, PlyTable, Stack
from bim_gusset.connect.roles import PartRole, role_of
from bim_gusset.connect.sheets import Sheet, sheets_of
from bim_gusset.connect.stacks import bolt_stacks, hole_stacks, rod_stacks
from bim_gusset.connect.welds import attach_welds
from bim_gusset.geometry import meshes
from bim_gusset.geometry.form import Form
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.many_slices import Slices
from bim_gusset.geometry.mishaps import DEGENERATE, Mishaps
from bim_gusset.geometry.parts import Part, PartTable
from bim_gusset.geometry.structure import Structure
from bim_gusset.results import Notice


@dataclass(frozen=True, eq=False)
class Graph:
    """Every mapping by part has all parts as keys. All orders follow the order of the parts."""

    plies: Mapping[Part, Sequence[Ply]]
    links: Mapping[Part, Sequence[Link]]
    stacks: Mapping[Part, Sequence[Stack]]
    """The bolts, anchors and empty holes that pass a part."""
    roles: Mapping[Part, PartRole]
    ends: Mapping[EndKey, End]
    notices: tuple[Notice, ...]

    @cached_property
    def members(self) -> list[Part]:
        return [part for part, role in self.roles.items() if role == "member"]

    @cached_property
    def ends_on(self) -> Mapping[Part, Sequence[End]]:
        """By part, the ends that bear on it or come near it. Parts without any are left out."""
        found: dict[Part, list[End]] = {}
        for end in self.ends.values():
            for part in dict.fromkeys((*end.bears_on, *end.near)):
                found.setdefault(part, []).append(end)
        return found

    def links_of(self, ply: Ply) -> list[Link]:
        return [link for link in self.links[ply.part] if ply is link.a or ply is link.b]

    def between(self, a: Part, b: Part) -> list[Link]:
        return [link for link in self.links[a] if link.b.part is b or link.a.part is b] if a is not b else []

    def touching(self, part: Part) -> list[Part]:
        return list({link.b.part if link.a.part is part else link.a.part: None for link in self.links[part]})

    def stacks_through(self, ply: Ply) -> list[Stack]:
        return [stack for stack in self.stacks[ply.part] if stack.through(ply)]

    def links_among(self, parts: Iterable[Part]) -> list[Link]:
        """The links that have both their plies in these parts."""
        within = dict.fromkeys(parts)
        return [
            link
            for part in within
            for link in self.links.get(part, ())
            if link.a.part is part and link.b.part in within
        ]


_GRAPHS: WeakKeyDictionary[Structure, Graph] = WeakKeyDictionary()


def graph_of(structure: Structure) -> Graph:
    """Built at the first call, and kept as long as the structure is."""
    if structure not in _GRAPHS:
        _GRAPHS[structure] = _connect(structure)
    return _GRAPHS[structure]


def _connect(structure: Structure) -> Graph:
    mishaps = Mishaps()
    plies = _plies(structure.parts, mishaps)
    table = PlyTable([ply for own in plies.values() for ply in own])
    bolts = bolt_stacks(structure.bolts, table)
    holes = hole_stacks(table.plies, bolts)
    numbers = table.numbers
    following = (sorted((numbers[a], numbers[b])) for stack in bolts + holes for a, b in pairwise(stack.plies))
    found = find_links(table, {(a, b) for a, b in following})
    rods = rod_stacks(found)
    filled = {(crossing.ply, crossing.hole) for stack in rods for crossing in stack.crossings}
    holes = [stack for stack in holes if not any((each.ply, each.hole) in filled for each in stack.crossings)]

    stacks: dict[Part, list[Stack]] = {part: [] for part in plies}
    through: dict[Ply, dict[Stack, None]] = defaultdict(dict)
    for stack in (*bolts, *rods, *holes):
        for ply in stack.plies:
            through[ply][stack] = None
        for part in dict.fromkeys(ply.part for ply in stack.plies):
            stacks[part].append(stack)
    links: dict[Part, list[Link]] = {part: [] for part in plies}
    for link in sorted(found, key=lambda link: sorted((numbers[link.a], numbers[link.b]))):
        if link.kind == "anchor":
            link.stacks = tuple(stack for stack in through[link.b] if stack.rod is link.a.part)
        elif link.kind == "lap" and link.a in through and link.b in through:
            common = [stack for stack in through[link.a] if stack in through[link.b]]
            # Holes that are left among real bolts stay empty.
            link.stacks = tuple([stack for stack in common if not stack.is_empty] or common)
        links[link.a.part].append(link)
        links[link.b.part].append(link)
    notices = mishaps.notices()
    if unplaced := attach_welds(structure.model, table, links):
        notices.append(Notice.about("unplaced_welds", "weld(s)", "join no two parts that touch", unplaced))
    roles = {part: role_of(part, links) for part in plies}
    return Graph(
        plies,
        links,
        stacks,
        roles,
        find_ends(table, links, roles, {part for part in stacks if stacks[part]}),
        tuple(notices),
    )


def _plies(parts: Sequence[Part], mishaps: Mishaps) -> dict[Part, list[Ply]]:
    sheets, errors = _sheets(list(dict.fromkeys(part.form for part in parts)))
    for part in parts:
        if part.form in errors:
            mishaps.note(part.label, errors[part.form])
    pieces = [(n, sheet) for n, part in enumerate(parts) if not part.is_plate for sheet in sheets.get(part.form, ())]
    table, owners = PartTable(parts), np.array([n for n, _ in pieces], np.intp)
    origins = np.array([sheet.frame.origin for _, sheet in pieces]).reshape(-1, 1, 3) @ table.axes[owners]
    axes = np.array([sheet.frame.axes for _, sheet in pieces]).reshape(-1, 3, 3) @ table.axes[owners]
    frames = map(Frame, origins[:, 0] + table.origin[owners], axes)
    return {
        part: [Ply(part, sheet, part.frame if part.is_plate else next(frames)) for sheet in sheets.get(part.form, ())]
        for part in parts
    }


def _sheets(forms: Sequence[Form]) -> tuple[dict[Form, list[Sheet]], dict[Form, Exception]]:
    """The sheets of the forms, and why the others have none."""
    sheets: dict[Form, list[Sheet]] = {}
    errors: dict[Form, Exception] = {}
    for numbers in meshes.batches([meshes.triangle_count(form.solids) for form in forms]):
        slices, asked = Slices(), {}
        for form in (forms[number] for number in numbers):
            try:
                asked[form] = sheets_of(form, slices)
            except DEGENERATE as error:
                errors[form] = error
        for form, made in asked.items():
            try:
                sheets[form] = made()
            except DEGENERATE as error:
                errors[form] = error
    return sheets, errors
