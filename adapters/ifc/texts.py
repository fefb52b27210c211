"""Marks, profile names, grades and bolt data, wherever an exporter keeps them."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from itertools import filterfalse
from typing import Any, Literal

from bim_gusset.common.text import suggestion
from bim_gusset.model import Fastener

from .properties import LazyProperties, Material, Materials, Property, PropertySets
from .relations import Relations, keys_in, text_at
from .step import Step
from .units import Units

_ROLES = (
    "mark", "profile", "grade", "yield_strength", "yield_strength_MPa", "assembly_mark", "bolt_diameter",
    "bolt_length", "bolt_count", "hole_diameter", "slot", "nut_count", "bolt_text", "weld_throat", "weld_leg",
    "weld_pitch",
)  # fmt: skip
_MAY_FASTEN = ("IFCMECHANICALFASTENER", "IFCFASTENER", "IFCBUILDINGELEMENTPROXY", "IFCDISCRETEACCESSORY")


def any_of(patterns: Iterable[str]) -> re.Pattern[str]:
    """One pattern for several, blind to letter case."""
    return re.compile("|".join(f"(?:{pattern})" for pattern in patterns) or "(?!)", re.IGNORECASE)


def _listed(value: str | list[str]) -> list[str]:
    return [value] if isinstance(value, str) else value


class Aliases:
    """The table `ifc_aliases`: the property names of every exporter, pooled by what they mean."""

    def __init__(self, table: Mapping[str, Any]) -> None:
        self.roles: dict[str, list[tuple[str, str, int]]] = {}
        """A property's name to (role, set or nothing, rank)."""
        # A user's tables come last, and are to be tried first.
        exporters = [*reversed(table["exporters"].values()), table["standard"]]
        if unknown := next((role for exporter in exporters for role in exporter if role not in _ROLES), None):
            raise ValueError(f"there is no key {unknown!r}. {suggestion(unknown, _ROLES)}".strip())
        for role in _ROLES:
            for rank, alias in enumerate(alias for exporter in exporters for alias in _listed(exporter.get(role, []))):
                set_name, _, name = alias.lower().rpartition("::")
                self.roles.setdefault(name, []).append((role, set_name, rank))
        names = table["names"]
        self.unset, self.not_a_mark = any_of(names["unset"]), any_of(names["not_a_mark"])
        self.bolt, self.weld, self.stud = any_of(names["bolt"]), any_of(names["weld"]), any_of(names["stud"])
        self.fields = {role: [re.compile(p) for p in table["descriptions"][role]] for role in ("mark", "grade")}
        skipped = [name for names in table["skipped_classes"].values() for name in names]
        self.skipped = {name.upper() for name in skipped}
        self.classes = {name.upper(): name for name in (*table["classes"]["parts"], *skipped)}
        """A class in capitals to its usual spelling."""


@dataclass(slots=True)
class Texts:
    """One element's attributes and wanted properties."""

    kind: str
    values: list[Any]
    type_values: list[Any]
    names: list[str]
    """Name, Description and ObjectType, and the type's Name."""
    hint: Literal["bolt", "weld", ""]
    wholes: list[int]
    """What it is part of, the nearest first."""
    sets: list[int]
    material: Material
    by_role: dict[str, list[Property]]

    def of(self, role: str) -> list[str]:
        """The texts of the properties of one role, best first."""
        return [found.text for found in self.by_role[role]] if role in self.by_role else []


class TextReader:
    """Gathers what a file says about its elements, apart from their geometry."""

    def __init__(self, step: Step, units: Units, relations: Relations, aliases: Aliases) -> None:
        self._step = step
        self._mm = units.length
        self._relations = relations
        self._aliases = aliases
        self._sets = PropertySets(step, units, frozenset(aliases.roles))
        self._materials = Materials(step, self._sets)
        self._parsed: dict[int | None, list[Any]] = {None: []}
        self._assembly_marks: dict[int | None, list[str]] = {}
        self._places: dict[tuple[object, ...], dict[str, Any]] = {}
        self._described = cache(partial(_described, aliases))
        self._is_made_up = cache(aliases.not_a_mark.fullmatch)
        # Parts with the same texts share these, which saves memory too.
        self._cleaned = cache(partial(_cleaned, cache(aliases.unset.fullmatch)))
        self._properties = cache(partial(LazyProperties, self._sets))

    def _values(self, key: int | None) -> list[Any]:
        """Of a type, an assembly or a group, which many elements share."""
        if key not in self._parsed:
            self._parsed[key] = []
            with self._step.reading(key):
                self._parsed[key] = self._step[key or 0]
        return self._parsed[key]

    def texts(self, key: int, values: list[Any]) -> Texts:
        """The element's own come before its type's."""
        relations = self._relations
        type_key = relations.types.get(key)
        type_values, wholes = self._values(type_key), relations.wholes(key)
        sets = relations.property_sets.get(key, []) + (keys_in(type_values[5]) if len(type_values) > 5 else [])
        material = self._materials.of(relations.materials.get(key) or relations.materials.get(type_key or 0, []))
        if not material.names and wholes:
            # The pieces of a wall or a stair often leave the material to the whole.
            whole = next((whole for whole in wholes if whole in relations.materials), None)
            if whole and self._step.kind(whole) != "IFCELEMENTASSEMBLY":
                material = self._materials.of(relations.materials[whole])
        found = [entry for set_key in sets for entry in self._sets.wanted(set_key)] if sets else []
        by_role = self._by_role([*found, *material.properties]) if found or material.properties else {}
        names = [text_at(values, 2), text_at(values, 3), text_at(values, 4), text_at(type_values, 2)]
        kind = self._step.kind(key)
        hint = self._hint(kind, [*names, text_at(values, len(values) - 1).strip(".")]) if kind in _MAY_FASTEN else ""
        return Texts(kind, values, type_values, names, hint, wholes, sets, material, by_role)

    def _by_role(self, properties: list[Property]) -> dict[str, list[Property]]:
        ranked = [
            (rank, role, found)
            for found in properties
            for role, set_name, rank in self._aliases.roles.get(found.name.lower(), ())
            if set_name in ("", found.set_name.lower())
        ]
        by_role: dict[str, list[Property]] = {}
        for _, role, found in sorted(ranked, key=lambda entry: entry[0]):
            by_role.setdefault(role, []).append(found)
        return by_role

    def _clean(self, texts: Iterable[str]) -> tuple[str, ...]:
        return self._cleaned(*texts)

    def _stated(self, texts: Texts, role: str) -> list[str]:
        """In the properties, then in the Description."""
        described = self._described(texts.names[1], role)
        return texts.of(role) + described if role in texts.by_role else described

    def material_names(self, texts: Texts) -> tuple[str, ...]:
        """The materials, then the grade properties."""
        return self._clean([*texts.material.names, *self._stated(texts, "grade")])

    def fields(self, key: int, texts: Texts, solid_profiles: tuple[str, ...]) -> dict[str, Any]:
        """The text fields of an Element."""
        name, *others = texts.names
        tag, hint, materials = text_at(texts.values, 7), texts.hint, self.material_names(texts)
        profiles = [*texts.of("profile"), *solid_profiles, *texts.material.profile_names, *_revit_type(name), *others]
        # A mark such as L21 must not be taken for a profile.
        is_new = name != tag and name not in profiles and name not in texts.of("mark")
        return {
            "hint": hint,
            "name": name,
            "tag": tag,
            "marks": self._marks(texts, tag, [*profiles, name if hint else ""]),
            "profile_names": self._clean([*profiles, name] if is_new else profiles),
            "material_names": materials,
            "yield_strength": self._yield_strength(texts) if texts.by_role else None,
            "fastener": self._fastener(texts, materials) if hint == "bolt" else None,
            "properties": self._properties(tuple(texts.sets)),
            **self._place(key, texts),
        }

    def _marks(self, texts: Texts, tag: str, profiles: list[str]) -> tuple[str, ...]:
        """A Name counts if it has a digit: BEAM is a role, and would tie one force row to every beam."""
        marks = [mark for mark in self._stated(texts, "mark") if mark not in profiles]
        marks.append(tag if tag not in texts.material.names else "")
        if (name := texts.names[0]) not in profiles and any(map(str.isdigit, name)):
            marks.append(name)
        if len(clean := self._clean(marks)) < 2:
            return clean
        # Numbers that a program made up still find the part, but should not label it.
        return tuple(sorted(clean, key=lambda mark: bool(self._is_made_up(mark))))

    def _yield_strength(self, texts: Texts) -> float | None:
        strengths = [
            self._sets.strength(found, plain_is_MPa=role.endswith("MPa"))
            for role in ("yield_strength", "yield_strength_MPa")
            for found in texts.by_role.get(role, ())
        ]
        return min(filter(None, strengths), default=None)

    def _hint(self, kind: str, names: list[str]) -> Literal["bolt", "weld", ""]:
        if kind == "IFCMECHANICALFASTENER":
            return "" if any(map(self._aliases.stud.search, names)) else "bolt"
        if any(map(self._aliases.bolt.search, names)):
            return "bolt"
        return "weld" if any(map(self._aliases.weld.search, names)) else ""

    def lengths(self, texts: Texts, role: str, *attributes: object) -> list[float]:
        """In mm and above zero: these attributes, then the properties of one role."""
        sizes = [value * self._mm for value in attributes if isinstance(value, float)]
        if role in texts.by_role:
            sizes += [self._sets.length(found) or 0.0 for found in texts.by_role[role]]
        return [round(size, 3) for size in sizes if size > 0] if sizes else []

    def _fastener(self, texts: Texts, materials: tuple[str, ...]) -> Fastener:
        lengths = partial(self.lengths, texts)
        bolts, nuts = _count(texts.of("bolt_count")), _count(texts.of("nut_count"))
        own = texts.values[8:10] if texts.kind == "IFCMECHANICALFASTENER" else []
        typed = texts.type_values[10:12]
        return Fastener(
            diameter=next(iter(lengths("bolt_diameter", *own[:1], *typed[:1])), None),
            hole_diameter=next(iter(lengths("hole_diameter")), None),
            length=next(iter(lengths("bolt_length", *own[1:], *typed[1:])), None),
            count=bolts or None,
            hole_only=0 in (nuts, bolts),
            slotted=bool(lengths("slot")),
            texts=self._clean([*texts.of("bolt_text"), *texts.names, *materials]),
        )

    def _place(self, key: int, texts: Texts) -> dict[str, Any]:
        """The fields that say what holds an element. Its neighbours have the same."""
        relations, stated = self._relations, texts.of("assembly_mark")
        holders = (relations.containers.get(key), tuple(relations.groups.get(key, ())), tuple(stated), *texts.wholes)
        if holders not in self._places:
            assemblies = [whole for whole in texts.wholes if self._step.kind(whole) == "IFCELEMENTASSEMBLY"]
            assembly = next(iter(assemblies), None)
            self._places[holders] = {
                "groups": self._clean([*stated, *self._group_names(key, assemblies)]),
                "assembly": assembly,
                "assembly_mark": self._assembly_mark(assembly, stated),
                "storey": self._storey([key, *texts.wholes]),
            }
        return self._places[holders]

    def _assembly_mark(self, assembly: int | None, stated: list[str]) -> str:
        """An assembly's Name counts if it has a digit, as a part's does."""
        if assembly not in self._assembly_marks:
            values = self._values(assembly)
            own = self.texts(assembly, values).of("assembly_mark") if assembly else []
            named = [text_at(values, 2)] * any(map(str.isdigit, text_at(values, 2)))
            self._assembly_marks[assembly] = [*own, text_at(values, 7), *named]
        marks = self._clean([*stated, *self._assembly_marks[assembly]])
        return next(filterfalse(self._is_made_up, marks), "")

    def _storey(self, hosts: list[int]) -> str:
        container = next(filter(None, map(self._relations.containers.get, hosts)), None)
        around = (container, *self._relations.wholes(container)) if container else ()
        storeys = (each for each in around if self._step.kind(each) == "IFCBUILDINGSTOREY")
        return next(iter(self._clean(text_at(self._values(each), 2) for each in storeys)), "")

    def _group_names(self, key: int, assemblies: list[int]) -> list[str]:
        names = [text_at(self._values(assembly), index) for assembly in assemblies for index in (7, 2)]
        for member in (key, *assemblies):
            names += [text_at(self._values(group), 2) for group in self._relations.groups.get(member, ())]
        return names


def _cleaned(is_unset: Callable[[str], object], *texts: str) -> tuple[str, ...]:
    return tuple(filterfalse(is_unset, dict.fromkeys(filter(None, texts))))


def _described(aliases: Aliases, description: str, role: str) -> list[str]:
    matches = (pattern.search(description) for pattern in aliases.fields[role] if description)
    return [match[match.lastindex or 0] for match in matches if match]


def _count(texts: list[str]) -> int | None:
    return next((int(text) for text in texts if text.isdecimal() and len(text) < 9), None) if texts else None


def _revit_type(name: str) -> list[str]:
    """The middle of `family:type:id`. It names the profile, and Revit repeats it as the Reference."""
    return name.split(":")[1:-1] if name.count(":") == 2 else []
