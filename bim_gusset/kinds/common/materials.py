"""Finds the steel of a part and the class of a bolt: in the settings or the model, never by a guess."""

from collections.abc import Sequence

from bim_gusset.catalogue import Lookup
from bim_gusset.errors import InputError
from bim_gusset.formats import Context
from bim_gusset.geometry.parts import Part
from bim_gusset.model import Element
from bim_gusset.model.materials import BoltClass, Grade, Steel
from bim_gusset.results import Origin

_ORIGINS: tuple[Origin, ...] = ("assumed", "set", "read", "measured")


class MissingData(Exception):
    """An item cannot be checked. The message says what is missing and which setting supplies it."""


def least_certain(origins: Sequence[Origin]) -> Origin:
    """The origin to state for a value that comes from several places."""
    return min(origins, key=_ORIGINS.index)


def steel_of(parts: Sequence[Part], context: Context) -> tuple[Steel, Origin]:
    """The weakest steel of the parts, each at its own thickness. Raises MissingData."""
    found = [_steel(element, part.section.thickest, context) for part in parts for element in part.elements]
    if len(found) == 1:
        return found[0]
    weakest = min((steel for steel, _ in found), key=lambda steel: steel.fy)
    lowest = {key: min(getattr(steel, key) for steel, _ in found) for key in ("fu", "fy_nominal")}
    if any(getattr(weakest, key) != value for key, value in lowest.items()):
        weakest = weakest.model_copy(update=lowest)
    return weakest, least_certain([origin for _, origin in found])


def _steel(element: Element, thickness: float, context: Context) -> tuple[Steel, Origin]:
    grade, origin = _grade(element, context)
    steel = context.lookup.steel(grade, thickness, context.overrides.for_parts([element]).factors)
    if steel is None:
        raise MissingData(
            f"{grade.name} has no tabulated strength for the {thickness:g} mm of {element.label}. "
            "Add the thickness to the grade in a mapping file of your own (settings key: mappings)."
        )
    return steel, origin


def _grade(element: Element, context: Context) -> tuple[Grade, Origin]:
    options, lookup = context.overrides.for_parts([element]).steel, context.lookup
    if options.grade:
        return _set_grade(options.grade, lookup), "set"
    if grade := next(filter(None, map(lookup.grade, element.material_names)), None):
        return grade, "read"
    # A yield strength alone says nothing of fu or of thick plates: take the tabulated grade of that strength.
    if element.yield_strength and (grade := lookup.grade(f"S{round(element.yield_strength)}")):
        return grade, "read"
    if options.default_grade:
        return _set_grade(options.default_grade, lookup), "set"
    named = f"its material '{element.material_names[0]}' names none" if element.material_names else "it has no material"
    raise MissingData(f"The steel grade of {element.label} is unknown: {named}. Set steel.default_grade.")


def _set_grade(name: str, lookup: Lookup) -> Grade:
    if grade := lookup.grade(name):
        return grade
    raise InputError(
        f"The steel grade '{name}' of the settings is unknown", "Write it like S355, or add it in a mapping file"
    )


def bolt_class_of(
    bolts: Sequence[Element], owners: Sequence[Element], context: Context
) -> tuple[BoltClass | None, Origin]:
    """The weakest class among the bolts; None if one has none. Overrides may select the bolts or their `owners`."""
    found = [_bolt_class(bolt, owners, context) for bolt in bolts] or [_bolt_class(None, owners, context)]
    classes = [bolt_class for bolt_class, _ in found if bolt_class]
    weakest = min(classes, key=lambda each: each.fub) if len(classes) == len(found) else None
    return weakest, least_certain([origin for _, origin in found])


def _bolt_class(bolt: Element | None, owners: Sequence[Element], context: Context) -> tuple[BoltClass | None, Origin]:
    options, lookup = context.overrides.for_parts([*owners, bolt] if bolt else owners).bolts, context.lookup
    if bolt and not options.bolt_class:
        texts = (*(bolt.fastener.texts if bolt.fastener else ()), *bolt.material_names, bolt.name, *bolt.profile_names)
        if bolt_class := next(filter(None, map(lookup.bolt_class, texts)), None):
            return bolt_class, "read"
    name = options.bolt_class or options.default_class
    if name and not lookup.bolt_class(name):
        raise InputError(
            f"The bolt class '{name}' of the settings is unknown", "Write it like 8.8, or add it in a mapping file"
        )
    return lookup.bolt_class(name) if name else None, "set"
