"""The shape stage: a model's elements sorted into members, plates and bolts."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_gusset.catalogue import Lookup
from bim_gusset.catalogue.reconciling import sized_bolt
from bim_gusset.formats import Context, Progress
from bim_gusset.geometry.bolts import Shank, find_shanks
from bim_gusset.geometry.built_up import join_plates
from bim_gusset.geometry.form import Form, measure_forms
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.naming import settle_section
from bim_gusset.geometry.neighbours import Neighbours
from bim_gusset.geometry.parts import Bolt, Part, PartTable
from bim_gusset.model import Element, Model, Shape
from bim_gusset.model.sections import Section
from bim_gusset.results import Notice

_Measured = Form | list[Shank] | str
"""A part's form, the bolts in a fastener, or why the shape is neither."""


@dataclass(frozen=True, eq=False)
class Structure:
    """The steel of one model."""

    model: Model
    parts: tuple[Part, ...]
    bolts: tuple[Bolt, ...]
    notices: tuple[Notice, ...]

    @cached_property
    def members(self) -> Neighbours[Part]:
        return _index([part for part in self.parts if part.is_member])

    @cached_property
    def plates(self) -> Neighbours[Part]:
        return _index([part for part in self.parts if part.is_plate])


def _index(parts: list[Part]) -> Neighbours[Part]:
    return Neighbours(parts, PartTable(parts).world_corners())


def shape_model(model: Model, context: Context) -> Structure:
    """Measure every element. One that cannot be measured is named in a notice and stops nothing."""
    elements = [element for element in model.elements if element.hint != "weld"]
    measured, sorter = _measure_shapes(elements, context.progress), _Sorter(context.lookup)
    for element in elements:
        sorter.add(element, measured[element.shape, element.hint == "bolt"])
    parts, copies = _without_copies(sorter.parts())
    contradicted = [f"{part.label}: {part.contradiction}" for part in parts if part.contradiction]
    placed = (*elements, *(bolt.element for bolt in sorter.bolts))
    twofold = list(dict.fromkeys(text for element in placed for text in element.contradictions))
    notices = (
        ("unmeasured_parts", "could not be measured, so nothing on them is checked", sorter.unmeasured, True),
        ("unmeasured_bolts", "are fasteners in which no bolt could be made out", sorter.shapeless, False),
        ("doubled_parts", "lie exactly in another part and are counted once", copies, False),
        ("contradicted_profiles", "have a profile name that their solid contradicts", contradicted, False),
        ("contradicted_data", "have two grades, classes or sizes, of which the weaker is read", twofold, False),
    )
    return Structure(
        model,
        tuple(join_plates(parts)),
        tuple(sorter.bolts),
        tuple(Notice.about(topic, "part(s)", text, names, gap) for topic, text, names, gap in notices if names),
    )


class _Sorter:
    """Puts measured shapes in their places."""

    def __init__(self, lookup: Lookup) -> None:
        self.bolts: list[Bolt] = []
        self.unmeasured: list[str] = []
        self.shapeless: list[str] = []
        self._lookup = lookup
        self._formed: list[tuple[Element, Form]] = []
        self._sections: dict[tuple[Section, Section | None, tuple[str, ...]], tuple[Section, bool, str]] = {}

    def add(self, element: Element, found: _Measured) -> None:
        if isinstance(found, str):
            self.unmeasured.append(f"{element.label}: {found}")
        elif isinstance(found, Form):
            self._formed.append((element, found))
        elif found:
            self.bolts += _bolts(element, found, self._lookup)
        elif element.hint == "bolt":
            self.shapeless.append(element.label)

    def parts(self) -> list[Part]:
        rotations = np.array([element.rotation for element, _ in self._formed]).reshape(-1, 3, 3)
        shifts = np.array([element.origin for element, _ in self._formed]).reshape(-1, 3)
        origins = np.array([form.frame.origin for _, form in self._formed]).reshape(-1, 3, 1)
        axes = np.array([form.frame.axes for _, form in self._formed]).reshape(-1, 3, 3)
        frames = map(Frame, (rotations @ origins)[..., 0] + shifts, axes @ rotations.transpose(0, 2, 1))
        return [self._part(element, form, frame) for (element, form), frame in zip(self._formed, frames, strict=True)]

    def _part(self, element: Element, form: Form, frame: Frame) -> Part:
        if form.is_plate:
            # A plate's name gives its sizes in any order, and a contour plate has no section at all.
            return Part((element,), form, frame, form.section)
        key = (form.section, element.shape.profile, element.profile_names)
        if (settled := self._sections.get(key)) is None:
            settled = self._sections[key] = settle_section(*key, self._lookup)
        return Part((element,), form, frame, *settled)


def _measure_shapes(elements: list[Element], progress: Progress) -> dict[tuple[Shape, bool], _Measured]:
    """Each distinct shape once, by the shape and whether it is declared a fastener."""
    shapes = list(dict.fromkeys((element.shape, element.hint == "bolt") for element in elements))
    hardware = zip(shapes, find_shanks(shapes), strict=True)
    measured: dict[tuple[Shape, bool], _Measured] = {key: shanks for key, shanks in hardware if shanks is not None}
    rest = [key for key in shapes if key not in measured]
    bodies = [(shape.solids, shape.extrusion) for shape, _ in rest]
    forms = measure_forms(bodies, lambda done: progress("Measuring parts", done, len(bodies)))
    return measured | dict(zip(rest, forms, strict=True))


def _bolts(element: Element, shanks: list[Shank], lookup: Lookup) -> list[Bolt]:
    hole_only = bool(element.fastener and element.fastener.hole_only)
    sizes: dict[float, tuple[Element, float]] = {}
    bolts = []
    for shank in shanks:
        if (drawn := round(shank.diameter, 2)) not in sizes:
            sizes[drawn] = sized_bolt(element, drawn, lookup)
        start, end = (element.rotation.dot(point) + element.origin for point in (shank.start, shank.end))
        bolts.append(Bolt(sizes[drawn][0], start, end, sizes[drawn][1], hole_only))
    return bolts


def _without_copies(parts: list[Part]) -> tuple[list[Part], list[str]]:
    """Fold a part that is modelled twice into the first, so that both get the result."""
    uses = Counter(part.form for part in parts)
    alike = [part for part in parts if uses[part.form] > 1]
    places = dict(zip(alike, np.round(PartTable(alike).world_corners()[:, [0, -1]], 1) + 0.0, strict=True))
    kept: dict[tuple[Form, bytes], Part] = {}
    copies = []
    for part in parts:
        key = (part.form, places[part].tobytes() if part in places else b"")
        if first := kept.get(key):
            copies.append(part.label)
            kept[key] = replace(first, elements=_of_one_material(first.elements + part.elements))
        else:
            kept[key] = part
    return list(kept.values()), copies


def _of_one_material(copies: tuple[Element, ...]) -> tuple[Element, ...]:
    """A copy that has lost its material is of the other's."""
    names = next((copy.material_names for copy in copies if copy.material_names), ())
    return tuple(copy if copy.material_names or not names else replace(copy, material_names=names) for copy in copies)
