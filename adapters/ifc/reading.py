"""From a file to a Model."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from bim_gusset.catalogue import Lookup
from bim_gusset.catalogue.reconciling import reconciled
from bim_gusset.common.arrays import Floats
from bim_gusset.common.spare_cores import lots_of
from bim_gusset.common.units import parse_units
from bim_gusset.errors import InputError
from bim_gusset.formats import Context
from bim_gusset.model import Element, Model
from bim_gusset.results import Notice, SourceFile

from .bodies import Begun, Bodies, Body, NoBody
from .contradictions import merged_file, stray_openings, with_stray_cuts
from .curves import NeedsKernel
from .frames import read_frames
from .grids import read_grids
from .kernel import mesh_items
from .placements import Space
from .relations import Relations, text_at
from .solids import Solids
from .source import EXPORT_AGAIN, Original, load, time_stamp
from .step import BROKEN, MAX_DAMAGED, Step, Unreadable, cause_of, layout_of
from .texts import Aliases, TextReader, Texts
from .units import read_units
from .welds import Welds

T = TypeVar("T")

_GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")
_NOTICES = {
    "damaged_records": (True, "Damaged records, which were passed over", "Export the model again."),
    "unread_parts": (True, "Parts whose geometry could not be read", "They are in no check."),
    "parts_without_body": (True, "Parts without a solid body", "They are in no check."),
    "uncut_openings": (True, "Parts with a cut or an opening that could not be made", "They are taken without it."),
    "stray_openings": (True, "Openings that name no part to cut", "No item on a part that one reaches can pass."),
    "open_bodies": (False, "Parts whose surface has gaps", "What is measured on them is less certain."),
    "repeated_global_ids": (False, "GlobalIds that several parts share", "A force row for one applies to all."),
    "invalid_global_ids": (False, "Parts with an invalid GlobalId", "Viewers may not find them from a BCF file."),
    "objects_without_body": (False, "Objects left out because they have no solid body", ""),
    "not_steel": (False, "Parts left out because their material is not steel", ""),
    "skipped_classes": (False, "Objects left out because their class is no steel part's", ""),
}
"""Topic to whether it is a gap, what is counted, and what follows."""
_PROPERTY_RECORDS = ("PROPERTYSET", "VALUE", "COMPLEXPROPERTY", "QUANTITY")
_STEEL_CLASSES = ("IFCBEAM", "IFCCOLUMN", "IFCMEMBER", "IFCPLATE", "IFCDISCRETEACCESSORY", "IFCMECHANICALFASTENER")
_IN_EVERY_MODEL = ("IFCOPENINGELEMENT", "IFCSITE", "IFCBUILDING", "IFCBUILDINGSTOREY", "IFCGRID")
"""Skipped without a word."""
_AHEAD = 2000
"""Parts that are begun before the first is finished, so that spare cores have time for their bodies."""
_AT_ONCE = 200
"""Parts that go through one step before any goes on. The processor does the same thing over again more quickly."""


def read_model(path: Path, context: Context) -> Model:
    """The parts of an IFC file that may be steel."""
    context.progress("Reading the model", 0, 1)
    # Numbers that overflow are caught where a body is finished.
    with np.errstate(all="ignore"):
        step, original, source = _index(path)
        stated = context.settings.units
        units = read_units(step, path, parse_units(stated).length if stated else None)
        space, relations = Space(step, units), Relations(step)
        aliases = _aliases(context)
        parts = _Parts(space, relations, aliases, context)
        elements = parts.read(aliases.skipped)
        frames, grids, (merged, doubts) = read_frames(space), read_grids(space), merged_file(space)
        notices = (*merged, *parts.notices(elements))
        model = Model(
            path,
            source,
            elements,
            notices,
            frames,
            original,
            grids=grids,
            doubts=doubts,
            welds=tuple(sorted(parts.welds.marks, key=lambda mark: mark.key)),
        )
        if any(kind.startswith("IFCSTRUCTURALCURVEMEMBER") for kind in step.kinds()):
            from ..ifc_analysis.reading import with_analysis  # few models have one

            model = with_analysis(model, step, context)
        kinds = [kind for kind in step.kinds() if any(word in kind for word in _PROPERTY_RECORDS)]
        step.keep_only(step.keys_of(*kinds))
    return model


def _aliases(context: Context) -> Aliases:
    try:
        return Aliases(context.lookup.table("ifc_aliases"))
    except (re.error, ValueError, TypeError, AttributeError) as error:
        remedy = "Write each entry as a list of texts, as the shipped file does"
        raise InputError(f"An entry cannot be used ({error})", remedy, "ifc_aliases.toml") from None


def _index(path: Path) -> tuple[Step, Original, SourceFile]:
    data, digest, zipped = load(path)
    layout = layout_of(data, path)
    step = Step(layout)
    if len(step.damaged) > MAX_DAMAGED:
        raise InputError(f"More than {MAX_DAMAGED} records are damaged", EXPORT_AGAIN, path, f"from {step.damaged[0]}")
    if not step.records:
        raise InputError("The file holds no records", EXPORT_AGAIN, path, "DATA")
    source = SourceFile(name=path.name, sha256=digest, format=step.schema, exported=time_stamp(data))
    return step, Original.of(data, layout.schema, layout.end, max(step.records), zipped), source


class _Part(NamedTuple):
    key: int
    texts: Texts
    body: Begun


class _Parts:
    """One pass over the elements, with a list of all that is not read as it should be."""

    def __init__(self, space: Space, relations: Relations, aliases: Aliases, context: Context) -> None:
        self._step = space.step
        self._relations = relations
        self._texts = TextReader(space.step, space.units, relations, aliases)
        self._progress, self._lookup = context.progress, context.lookup
        self._is_other_material = cache(partial(_is_other_material, context.lookup))
        self._rotation = cache(lambda numbers: np.ndarray((3, 3), float, numbers))
        self._bodies = Bodies(Solids(space, context.cores), context.cores)
        self.welds = Welds(self._bodies.solids, self._texts)
        self._wholes = set(relations.parents.values())
        self._classes = aliases.classes
        self._for_kernel: list[int] = []
        self._unread: dict[int, str] = {}
        self._named: dict[str, list[str]] = defaultdict(list)
        self._counted: dict[str, Counter[str]] = defaultdict(Counter)

    def read(self, skipped: set[str]) -> tuple[Element, ...]:
        """In the order of their numbers."""
        keys = self._candidates(skipped)
        elements: list[Element] = []
        begun: deque[list[_Part]] = deque()
        for lot in lots_of(keys, _AT_ONCE):
            self._progress("Reading the model", len(elements), len(keys))
            begun.append(self._begin(lot))
            if len(begun) * _AT_ONCE > _AHEAD:
                elements += self._finish(begun.popleft())
        elements += [element for parts in begun for element in self._finish(parts)]
        self._progress("Reading the model", len(keys), len(keys))
        if self._for_kernel:
            elements += self._with_kernel()
        strays = stray_openings(self._step, self._relations)
        self._named["stray_openings"] = [f"#{key}" for key in strays]
        read = sorted(elements, key=lambda element: element.key)
        return tuple(with_stray_cuts(read, strays, self._bodies))

    def _candidates(self, skipped: set[str]) -> list[int]:
        keys = []
        for kind in self._step.kinds():
            if kind in skipped and kind not in _IN_EVERY_MODEL:
                self._counted["skipped_classes"][self._classes.get(kind, kind)] = len(self._step.keys_of(kind))
            elif kind in self._classes and kind not in skipped:
                keys += self._step.keys_of(kind)
        # A product of a class that no schema has is still known by its shape.
        for kind in set(self._step.kinds()) - skipped - set(self._classes):
            first = self._step.keys_of(kind)[0]
            if _has_shape(self._step, first):
                keys += self._step.keys_of(kind)
        return sorted(keys)

    def _with_kernel(self) -> list[Element]:
        keys, self._for_kernel = sorted(self._for_kernel), []
        solids, openings = self._bodies.solids, self._relations.openings
        items = {item for key in keys for item in self._bodies.for_kernel(self._step[key][6], openings.get(key, []))}
        solids.from_kernel = mesh_items(
            solids.space, sorted(items), lambda done, total: self._progress("Meshing curved parts", done, total)
        )
        elements = self._finish(self._begin(keys))
        for key in self._for_kernel:
            self._unread[key] = f"{self._label(key)}: its geometry is of an unknown kind"
        return elements

    def _begin(self, keys: list[int]) -> list[_Part]:
        described = self._each(self._described, [(key,) for key in keys])
        return self._each(self._steel_part, described)

    def _finish(self, parts: list[_Part]) -> list[Element]:
        return self._each(self._element, self._each(self._with_body, parts))

    def _each(self, work: Callable[..., T | None], parts: Iterable[tuple[Any, ...]]) -> list[T]:
        """What one step makes of the parts, each of which begins with its key. Those that it fails at are noted."""
        results = []
        for part in parts:
            try:
                if result := work(*part):
                    results.append(result)
            except NeedsKernel:
                self._for_kernel.append(part[0])
            except BROKEN as error:
                self._unread[part[0]] = f"{self._label(part[0])}: {cause_of(error)}"
        return results

    def _label(self, key: int) -> str:
        try:
            values = self._step[key]
        except BROKEN:
            return f"#{key}"
        return f"{text_at(values, 2) or text_at(values, 7)} ({text_at(values, 0)}, #{key})".strip()

    def _described(self, key: int) -> tuple[int, Texts]:
        return key, self._texts.texts(key, self._step[key])

    def _steel_part(self, key: int, texts: Texts) -> _Part | None:
        values, material = texts.values, texts.material
        if self._is_other_material(material.names, material.categories):
            self._counted["not_steel"][", ".join(material.names)] += 1
            return None
        if len(values) < 7:
            raise Unreadable("its record is incomplete")
        # The openings of the wholes that it is part of cut it too.
        openings = [found for host in (key, *texts.wholes) for found in self._relations.openings.get(host, ())]
        try:
            return _Part(key, texts, self._bodies.begin(values[5], values[6], openings))
        except NoBody:
            self._note_missing_body(key, texts)
            return None

    def _with_body(self, key: int, texts: Texts, begun: Begun) -> tuple[int, Texts, Body, Floats]:
        return key, texts, *self._bodies.finish(begun)

    def _element(self, key: int, texts: Texts, body: Body, matrix: Floats) -> Element:
        if texts.hint == "weld":
            self.welds.add(key, texts)
        element = Element(
            key,
            text_at(texts.values, 0) or f"#{key}",
            body.shape,
            self._rotation(matrix[:3, :3].tobytes()),
            matrix[:3, 3].copy(),
            self._classes.get(texts.kind, texts.kind),
            **self._texts.fields(key, texts, body.profile_names),
            flaw=body.uncut,
        )
        if body.uncut:
            self._named["uncut_openings"].append(f"{element.label}: {body.uncut}")
        if not body.closed:
            self._named["open_bodies"].append(element.label)
        return reconciled(element, self._lookup)

    def _note_missing_body(self, key: int, texts: Texts) -> None:
        """A whole's pieces have the bodies. Of the others, only what looks like a steel part is a loss."""
        if key in self._wholes or texts.kind == "IFCELEMENTASSEMBLY":
            return
        if texts.hint == "weld":
            self.welds.add(key, texts)
        elif texts.kind.startswith(_STEEL_CLASSES) or self._texts.material_names(texts):
            self._named["parts_without_body"].append(self._label(key))
        else:
            self._counted["objects_without_body"][self._classes.get(texts.kind, texts.kind)] += 1

    def notices(self, elements: tuple[Element, ...]) -> tuple[Notice, ...]:
        """Gaps first."""
        uses = Counter(element.global_id for element in elements)
        self._named["unread_parts"] = [self._unread[key] for key in sorted(self._unread)]
        self._named["repeated_global_ids"] = [f"{name} ({count} parts)" for name, count in uses.items() if count > 1]
        self._named["invalid_global_ids"] = [e.label for e in elements if not _GLOBAL_ID.fullmatch(e.global_id)]
        self._named["damaged_records"] = list(dict.fromkeys(self._step.damaged))
        notices = []
        for topic, (gap, what, consequence) in _NOTICES.items():
            counted = self._counted[topic]
            names = self._named[topic] + [f"{name} ({count})" for name, count in counted.most_common()]
            if names:
                text = f"{what}: {counted.total() or len(names)}. {consequence}".strip()
                notices.append(Notice(topic=topic, text=text, names=tuple(names), gap=gap))
        return tuple(notices)


def _is_other_material(lookup: Lookup, names: tuple[str, ...], categories: tuple[str, ...]) -> bool:
    """Only if every material in it is something else."""
    pairs = zip(names, categories, strict=True)
    return bool(names) and all(lookup.is_not_steel(name) or lookup.is_not_steel(f"{of} {name}") for name, of in pairs)


def _has_shape(step: Step, key: int) -> bool:
    try:
        return step.records[key][1].lstrip().startswith("'") and step.kind(step[key][6]) == "IFCPRODUCTDEFINITIONSHAPE"
    except BROKEN:
        return False
