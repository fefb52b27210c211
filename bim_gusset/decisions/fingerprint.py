"""A short text that changes when an item's steel does, and not with its ids or its place in the model."""

import hashlib
from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from bim_gusset.catalogue import Lookup
from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.formats import Context
from bim_gusset.geometry.structure import Structure
from bim_gusset.model import Element, Shape
from bim_gusset.results import Item

_STEP = 0.5
"""mm. Finer differences are the noise of an export."""
_OFF_ROUND = 0.137
"""Of a step. Round dimensions must not lie where the rounding tips over."""
_LONG = 1500.0
"""mm. Of a neighbour that is longer only the section counts: what happens at a chord's far end is no change here."""
_SHAPES_AT_ONCE = 2000

_Texts = tuple[str | None, ...]


def with_fingerprints(items: Sequence[Item], structure: Structure, context: Context) -> list[Item]:
    """The items, each with the fingerprint of its own and its related parts."""
    elements = [element for element in structure.model.elements if element.shape.solids]
    if not items or not elements:
        return list(items)
    middle, half, centre, counts = _bodies([element.shape for element in elements])
    rotations, origins = np.array([e.rotation for e in elements]), np.array([e.origin for e in elements])
    places = np.stack([np.einsum("nij,nj->ni", rotations, local) + origins for local in (middle, centre)], axis=1)
    sizes = _rounded(2 * np.einsum("nij,nj->ni", np.abs(rotations), half))
    # The outline of a tube or a welded section stays when its walls get thinner.
    walls = {element.key: (part.section.tw, part.section.tf) for part in structure.parts for element in part.elements}
    thicknesses = _rounded(np.array([walls.get(element.key, (0.0, 0.0)) for element in elements]))
    sections = np.hstack([_rounded(2 * np.sort(half)[:, :2]), thicknesses]).tolist()
    is_long = (2 * half.max(axis=1) > _LONG).tolist()
    numbers = {element.key: number for number, element in enumerate(elements)}
    named = cache(partial(_named, context.lookup))
    steel = [_steel(element, context, named) for element in elements]

    own = [[numbers[key] for key in item.keys if key in numbers] for item in items]
    related = [[numbers[key] for key in item.related_keys if key in numbers] for item in items]
    near = [its + [n for n in around if not is_long[n]] for its, around in zip(own, related, strict=True)]
    (of_own, all_own), (of_near, all_near) = _flattened(own), _flattened(near)
    middles = np.zeros((len(items), 3))
    np.add.at(middles, of_own, places[all_own, 1])
    middles /= np.bincount(of_own, minlength=len(items)).clip(1)[:, None]
    offsets = _rounded(places[all_near] - middles[of_near, None]).reshape(-1, 6)
    rows = np.column_stack([offsets, sizes[all_near], thicknesses[all_near], counts[all_near]])
    done, stop = [], 0
    for item, close, around in zip(items, near, related, strict=True):
        start, stop = stop, stop + len(close)
        parts = [(row, steel[number]) for row, number in zip(rows[start:stop].tolist(), close, strict=True)]
        parts += [(sections[number], steel[number]) for number in around if is_long[number]]
        digest = hashlib.sha256(repr((item.profile, sorted(parts))).encode()).hexdigest()[:16]
        done.append(item.model_copy(update={"fingerprint": digest}))
    return done


def _flattened(lists: Sequence[list[int]]) -> tuple[Ints, Ints]:
    """For each number in the lists, that of its list; and the numbers."""
    owners = np.repeat(np.arange(len(lists)), [len(each) for each in lists])
    return owners, np.array([number for each in lists for number in each], np.intp)


def _bodies(shapes: Sequence[Shape]) -> tuple[Floats, Floats, Floats, Ints]:
    """Of each: the mean of its vertices, which a moved hole shifts; its box's half size and centre; how many."""
    numbers = {shape: number for number, shape in enumerate(dict.fromkeys(shapes))}
    distinct, found = list(numbers), []
    counts = np.array([sum([len(solid.vertices) for solid in shape.solids]) for shape in distinct])
    for start in range(0, len(distinct), _SHAPES_AT_ONCE):
        some = slice(start, start + _SHAPES_AT_ONCE)
        vertices = np.concatenate([solid.vertices for shape in distinct[some] for solid in shape.solids])
        firsts = counts[some].cumsum() - counts[some]
        found.append([each.reduceat(vertices, firsts) for each in (np.add, np.minimum, np.maximum)])
    which = [numbers[shape] for shape in shapes]
    total, low, high = np.concatenate(found, axis=1)[:, which]
    return total / counts[which, None], (high - low) / 2, (high + low) / 2, counts[which]


def _rounded(lengths: Floats) -> Floats:
    return np.floor(lengths / _STEP + _OFF_ROUND).astype(np.int64)


def _steel(element: Element, context: Context, named: Callable[[bool, _Texts], str]) -> str:
    """Its grade or class by the catalogue's name, so that another spelling is no change."""
    settings = context.overrides.for_parts([element])
    if element.fastener:
        texts = (settings.bolts.bolt_class, *element.fastener.texts, settings.bolts.default_class)
        return f"{named(True, texts)} {element.fastener.diameter}"
    texts = (settings.steel.grade, *element.material_names, settings.steel.default_grade)
    return f"{named(False, texts)} {element.yield_strength}"


def _named(lookup: Lookup, is_bolt: bool, texts: _Texts) -> str:
    found = (lookup.bolt_class(text) if is_bolt else lookup.grade(text) for text in texts if text)
    return next((each.name for each in found if each), "")
