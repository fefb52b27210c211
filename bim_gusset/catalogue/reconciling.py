"""Where a model says two things of one part, the less favourable counts, and the part says so."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from bim_gusset.catalogue import Lookup
from bim_gusset.model import Element

T = TypeVar("T")

_THICK_PLATES = 0.88
"""Of the nominal yield strength. A stated strength above it may be that of a thick plate of the named grade."""
_WEAKEST_STEEL = 170.0
_CORE = 0.78
"""Of a bolt's diameter. Some programs draw the thread's core, which is no thinner."""
_WIDEST_CLEARANCE = 3.5
"""mm. Others draw the bolt as wide as its hole."""
_BETWEEN_NAMES = re.compile(r"[/;|]|, | or | oder ")
_NAMES_A_SIZE = re.compile(r"(?i)(?<![a-z\d])M ?\d|Ø|\bD(IA)?\s*=|\d\s*\"")


def reconciled(element: Element, lookup: Lookup) -> Element:
    """The element with its weakest grade, or as a bolt its weakest class, named first."""
    if element.fastener:
        texts = (*element.fastener.texts, *element.material_names, element.name, *element.profile_names)
        named_classes = _named(texts, lookup.bolt_class)
        if len({each.fub for each, _ in named_classes}) < 2:
            return element
        classes = _first_words(named_classes)
        weakest = min(classes, key=lambda each: each.fub)
        fastener = replace(element.fastener, texts=(classes[weakest], *element.fastener.texts))
        return _saying(replace(element, fastener=fastener), "classes", (each.name for each in classes), weakest.name)
    named = _named(element.material_names, lookup.grade)
    if named and (fy := element.yield_strength) and fy < _THICK_PLATES * min(each.bands[0][1] for each, _ in named):
        # A strength that is no grade's says nothing of fu, which cannot be less.
        text = f"S{fy:.0f}" if lookup.grade(f"S{fy:.0f}") else "fy={0:.0f} fu={0:.0f}".format(max(fy, _WEAKEST_STEEL))
        named += _named([text], lookup.grade)
    if len(named) < 2 or len({each.bands[0][1:] for each, _ in named}) < 2:
        return element
    grades = _first_words(named)
    lowest = min(grades, key=lambda each: each.bands[0][1:])
    element = replace(element, material_names=(grades[lowest], *element.material_names))
    return _saying(element, "grades", (each.name for each in grades), lowest.name)


def sized_bolt(element: Element, drawn: float, lookup: Lookup) -> tuple[Element, float]:
    """A bolt's diameter from its stated, named and drawn ones, with the element that says so if they differ."""
    stated = element.fastener
    if stated and stated.hole_only:
        return element, stated.diameter or drawn
    texts = filter(_NAMES_A_SIZE.search, (*(stated.texts if stated else ()), element.name, *element.profile_names))
    named = [d for d in map(lookup.bolt_diameter, texts) if d and drawn / 2 < d < 2 * drawn]
    sizes = {round(d, 2) for d in (stated and stated.diameter, *named) if d}
    if not sizes:
        return element, drawn
    is_thinner = drawn < _CORE * min(sizes) or (drawn < 0.95 * min(sizes) and lookup.bolt_size(drawn) is not None)
    if is_thinner or drawn > max(sizes) + _WIDEST_CLEARANCE:
        sizes.add(drawn)
    if min(sizes) < 0.98 * max(sizes):
        element = _saying(element, "diameters", (f"{d:g} mm" for d in sorted(sizes)), f"{min(sizes):g} mm")
    return element, min(sizes)


def _named(texts: Iterable[str], find: Callable[[str], T | None]) -> list[tuple[T, str]]:
    """All that the texts name, each with its words. One text may name two, as in S355/S235."""
    found = []
    for text in texts:
        if thing := find(text):
            found.append((thing, text))
        elif _BETWEEN_NAMES.search(text):
            found += [(thing, words) for words in _BETWEEN_NAMES.split(text) if (thing := find(words))]
    return found


def _first_words(named: list[tuple[T, str]]) -> dict[T, str]:
    found: dict[T, str] = {}
    for thing, words in named:
        found.setdefault(thing, words)
    return found


def _saying(element: Element, what: str, values: Iterable[str], chosen: str) -> Element:
    text = f"The model gives {element.label} several {what} ({', '.join(values)}), and is read as {chosen}."
    return replace(element, contradictions=(*element.contradictions, text))
