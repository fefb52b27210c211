"""What the relationships of a file say about each element."""

from collections import defaultdict
from typing import Any

from .step import Step


def keys_in(value: object) -> list[int]:
    """The references in an attribute that holds none, one or a list."""
    if isinstance(value, int):
        return [value]
    if not isinstance(value, (list, tuple)):
        return []
    if set(map(type, value)) <= {int}:
        return list(value)
    return [key for entry in value for key in keys_in(entry)]


def text_at(values: list[Any], index: int) -> str:
    """An attribute's text; empty where it is unset or no text."""
    return text.strip() if index < len(values) and type(text := values[index]) is str else ""


class Relations:
    """Each mapping leads from an element's or a type's number."""

    def __init__(self, step: Step) -> None:
        self._step = step
        self.openings = self._lists("IFCRELVOIDSELEMENT", 4, 5)
        self.property_sets = self._lists("IFCRELDEFINESBYPROPERTIES", 4, 5)
        self.materials = self._lists("IFCRELASSOCIATESMATERIAL", 4, 5)
        self.groups = self._lists("IFCRELASSIGNSTOGROUP", 4, 6)
        self.containers = dict(self._pairs("IFCRELCONTAINEDINSPATIALSTRUCTURE", 4, 5))
        self.types = dict(self._pairs("IFCRELDEFINESBYTYPE", 4, 5))
        self.parents = dict(self._pairs("IFCRELNESTS", 5, 4)) | dict(self._pairs("IFCRELAGGREGATES", 5, 4))

    def _pairs(self, kind: str, source: int, target: int) -> list[tuple[int, int]]:
        pairs = []
        for number, values in self._step.all_of(kind):
            if len(values) > max(source, target):
                sources = keys_in(values[source])
                pairs += [(key, other) for other in keys_in(values[target]) for key in sources]
            else:
                self._step.damaged.append(f"record #{number}")
        return pairs

    def _lists(self, kind: str, source: int, target: int) -> dict[int, list[int]]:
        lists = defaultdict(list)
        for key, other in self._pairs(kind, source, target):
            lists[key].append(other)
        return dict(lists)

    def wholes(self, key: int) -> list[int]:
        """What an element is part of, the nearest first."""
        if key not in self.parents:
            return []
        chain = {key: None}
        while (parent := self.parents.get(key)) and parent not in chain:
            chain[key := parent] = None
        return list(chain)[1:]
