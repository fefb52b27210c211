"""Property sets and materials."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple

from .relations import keys_in, text_at
from .source import OUR_PREFIX
from .step import BROKEN, Step, Typed, parse, references
from .strings import decode
from .units import Units, assigned_units, factor_of

_PRESSURES = ("IFCPRESSUREMEASURE", "IFCMODULUSOFELASTICITYMEASURE", "IFCPLANARFORCEMEASURE")
_LOADS = {"IFCFORCEMEASURE": (".FORCEUNIT.", "N"), "IFCTORQUEMEASURE": (".TORQUEUNIT.", "Nmm")}
_STEEL_YIELDS = 150.0, 1400.0
"""MPa. A number outside is in another unit than it claims, or no steel's."""


class Property(NamedTuple):
    """One value with its measure type, and its own unit's record if it has one."""

    set_name: str
    name: str
    value: Any
    measure: str = ""
    unit: int | None = None

    @property
    def text(self) -> str:
        """As a person would type it."""
        if isinstance(self.value, float):
            return f"{self.value:.12g}"
        if self.measure in ("IFCBOOLEAN", "IFCLOGICAL"):
            return {".T.": "true", ".F.": "false"}.get(self.value, "")
        return str(self.value).strip()


@dataclass(frozen=True)
class Material:
    """What one material association says."""

    names: tuple[str, ...] = ()
    """Of each material in it."""
    categories: tuple[str, ...] = ()
    """One for each name, often empty."""
    profile_names: tuple[str, ...] = ()
    properties: tuple[Property, ...] = ()


class PropertySets:
    """Reads a file's property sets."""

    def __init__(self, step: Step, units: Units, wanted: frozenset[str]) -> None:
        self._step = step
        self._units = units
        self._wanted_by_set: dict[int, list[Property]] = {}
        # Many programs write the same properties anew for each part.
        self._wanted_in = lru_cache(maxsize=4096)(partial(_wanted_in, wanted))
        # Read now, since the records of units are gone when a part's properties are first looked at.
        self._assigned, self._load_units = assigned_units(step), dict[int, float]()
        for key, unit in step.all_of("IFCSIUNIT", "IFCCONVERSIONBASEDUNIT", "IFCDERIVEDUNIT"):
            if any(kind in unit for kind, _ in _LOADS.values()):
                with step.reading(key):
                    self._load_units[key] = factor_of(step, key)

    def wanted(self, key: int) -> list[Property]:
        """Those of a set whose name, in lower case, is wanted. Tekla writes dozens of others for each part."""
        if key not in self._wanted_by_set:
            self._wanted_by_set[key] = self._read(key, only_wanted=True)
        return self._wanted_by_set[key]

    def everything(self, key: int) -> list[Property]:
        """All of a set, unless it is one of ours."""
        return self._read(key, only_wanted=False)

    def _read(self, key: int, only_wanted: bool) -> list[Property]:
        kind = self._step.kind(key)
        if kind == "IFCPROPERTYSET" or (kind == "IFCELEMENTQUANTITY" and not only_wanted):
            with self._step.reading(key):
                values = self._step[key]
                if not (name := text_at(values, 2)).startswith(OUR_PREFIX):
                    return self.members(name, keys_in(values[-1]), only_wanted)
        return []

    def members(self, set_name: str, keys: list[int], only_wanted: bool = True) -> list[Property]:
        """The properties with these numbers, and those inside complex ones."""
        found, todo, seen = [], list(keys), set(keys)
        records, read = self._step.records, self._wanted_in if only_wanted else _properties_in
        for key in todo:
            # Not `reading`, which would take longer than most properties do.
            try:
                kind, body = records[key]
                if "COMPLEX" in kind:
                    todo += [inner for inner in references(body) if inner not in seen]
                    seen.update(references(body))
                else:
                    found += read(set_name, kind, body)
            except BROKEN:
                self._step.damaged.append(f"record #{key}")
        return found

    def length(self, found: Property) -> float | None:
        """In mm. A number that is not typed as a length is taken to be in the file's unit too."""
        if not isinstance(found.value, float):
            return None
        with self._step.reading(found.unit):
            return found.value * (factor_of(self._step, found.unit) if found.unit else self._units.length)
        return None

    def in_our_units(self, found: Property) -> list[Property]:
        """A force or moment whose unit is known, once more under a name such as `Axial [N]`."""
        if found.measure in _LOADS and isinstance(found.value, float):
            kind, symbol = _LOADS[found.measure]
            if factor := self._load_units.get(found.unit or self._assigned.get(kind, 0)):
                return [Property(found.set_name, f"{found.name} [{symbol}]", found.value * factor)]
        return []

    def strength(self, found: Property, plain_is_MPa: bool) -> float | None:
        """In MPa, if its unit is known and it can be a steel's yield strength."""
        if isinstance(found.value, str) and not re.fullmatch(r"\s*\d+(\.\d*)?\s*", found.value):
            return None
        with self._step.reading(found.unit):
            if found.unit:
                factor = factor_of(self._step, found.unit)
            elif found.measure in _PRESSURES:
                factor = self._units.pressure or 1e-6
            elif plain_is_MPa:
                factor = 1.0
            else:
                return None
            if _STEEL_YIELDS[0] <= (strength := float(found.value) * factor) <= _STEEL_YIELDS[1]:
                return round(strength, 6)
        return None


def _wanted_in(wanted: frozenset[str], set_name: str, kind: str, body: str) -> list[Property]:
    name = body.split("'", 2)[1]
    is_wanted = decode(name).strip().lower() in wanted or "''" in body[: len(name) + 4]
    return _properties_in(set_name, kind, body) if is_wanted else []


def _properties_in(set_name: str, kind: str, body: str) -> list[Property]:
    values = parse(body)
    name = text_at(values, 0)
    if kind.startswith("IFCQUANTITY"):
        return [Property(set_name, name, values[3])]
    value = values[2]
    if kind == "IFCPROPERTYSINGLEVALUE" and isinstance(value, Typed):
        unit = values[3] if values[3:] else None
        return [Property(set_name, name, value.value, value.kind, unit)] if value.value is not None else []
    if kind in ("IFCPROPERTYENUMERATEDVALUE", "IFCPROPERTYLISTVALUE") and value:
        return [Property(set_name, name, ", ".join(Property("", "", v.value, v.kind).text for v in value))]
    return []


class LazyProperties(Mapping[str, str]):
    """`Set.Property` to value, read at the first look. An element's own value hides its type's."""

    def __init__(self, sets: PropertySets, keys: tuple[int, ...]) -> None:
        self._sets = sets
        self._keys = keys

    @cached_property
    def _values(self) -> dict[str, str]:
        found = (entry for key in reversed(self._keys) for entry in self._sets.everything(key))
        every = (each for entry in found for each in (entry, *self._sets.in_our_units(entry)))
        return {f"{entry.set_name}.{entry.name}": entry.text for entry in every}

    def __getitem__(self, name: str) -> str:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)


class Materials:
    """Unwraps lists, layers, profiles and constituents down to their materials."""

    def __init__(self, step: Step, sets: PropertySets) -> None:
        self._step = step
        self._known: dict[tuple[int, ...], Material] = {}
        self._properties: dict[int, list[Property]] = {}
        for _, values in step.all_of("IFCMECHANICALSTEELMATERIALPROPERTIES"):
            if values[6:] and values[6]:
                self._add(values[0], [Property("", "YieldStress", values[6], _PRESSURES[0])])
        for _, values in step.all_of("IFCEXTENDEDMATERIALPROPERTIES"):
            if len(values) == 4:
                self._add(values[0], sets.members(text_at(values, 3), keys_in(values[1])))
        for _, values in step.all_of("IFCMATERIALPROPERTIES"):
            if len(values) == 4:
                self._add(values[3], sets.members(text_at(values, 0), keys_in(values[2])))

    def _add(self, material: object, found: list[Property]) -> None:
        for key in keys_in(material):
            self._properties.setdefault(key, []).extend(found)

    def of(self, keys: list[int]) -> Material:
        """From the associations of one element or type."""
        if (known := self._known.get(tuple(keys))) is None:
            known = self._known[tuple(keys)] = self._read(keys)
        return known

    def _read(self, keys: list[int]) -> Material:
        names, profiles, properties = {}, [], []
        todo, seen = list(keys), set(keys)
        for key in todo:
            with self._step.reading(key):
                kind, values = self._step.kind(key), self._step[key]
                if kind == "IFCMATERIAL":
                    names[text_at(values, 0)] = text_at(values, 2)
                    properties += self._properties.get(key, [])
                elif kind.endswith("PROFILEDEF"):
                    profiles.append(text_at(values, 1))
                elif kind.startswith("IFCMATERIAL"):
                    todo += [inner for inner in keys_in(values) if inner not in seen]
                    seen.update(keys_in(values))
        return Material(tuple(names), tuple(names.values()), tuple(profiles), tuple(properties))
