"""The records that we append to a file."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from math import isfinite
from typing import Any

from bim_gusset.loads.analysed_model import stable_global_id

from .earlier import SIGNATURE
from .strings import encode

_MAX_LABEL = 255


def label(text: str) -> str:
    """A quoted string, cut to the length that an IfcLabel may have."""
    return encode(text if len(text) <= _MAX_LABEL else text[: _MAX_LABEL - 3] + "...")


def real(value: float, digits: int = 9) -> str:
    """With the decimal point that STEP demands."""
    mantissa, marker, exponent = f"{value:.{digits}G}".partition("E")
    return f"{mantissa}{'' if '.' in mantissa else '.'}{marker}{exponent}"


def _around(name: str, measure: str, unit: str = "$") -> tuple[str, str]:
    """What stands before a property's value, and what after."""
    return f"IFCPROPERTYSINGLEVALUE({label(name)},$,{measure.upper()}(", f"),{unit})"


class Appendix:
    """New records, numbered upward. Equal ones are written once."""

    def __init__(self, schema: str, highest_key: int, table: Mapping[str, Any], version: str) -> None:
        self._schema = schema
        self._first_key = highest_key + 1
        self._types: Mapping[str, str] = table["types"]
        self._units: Mapping[str, Mapping[str, Any]] = table["units"]
        self._version = version
        self._records: dict[str, str] = {}
        self._unit_records: dict[str, str] = {}
        self._properties: dict[tuple[str, str, type, str | float], str] = {}
        self._around_number: dict[tuple[str, str], tuple[str, str]] = {}
        self._guid_seeds: Counter[str] = Counter()

    def lines(self) -> Iterator[str]:
        """One for each record."""
        return (f"{reference}={record};" for record, reference in self._records.items())

    def _add(self, record: str) -> str:
        return self._records.get(record) or self._records.setdefault(record, f"#{self._first_key + len(self._records)}")

    def add_set(self, name: str, properties: Sequence[str], keys: Sequence[int], seed: str) -> None:
        """One set, shared by these parts. Its GlobalId follows from its name and `seed`."""
        owner = self._owner if self._schema == "IFC2X3" else "$"
        head = f"{self._guid(f'{name} {seed}')},{owner},{label(name)},{encode(SIGNATURE)}"
        property_set = self._add(f"IFCPROPERTYSET({head},({','.join(properties)}))")
        parts = ",".join(f"#{key}" for key in keys)
        self._add(f"IFCRELDEFINESBYPROPERTIES({self._guid(f'on {name} {seed}')},{owner},$,$,({parts}),{property_set})")

    def add_property(self, name: str, field: str, value: str | float) -> str:
        """Its reference. `field` decides the type and the unit."""
        if (reference := self._properties.get(key := (name, field, type(value), value))) is None:
            reference = self._properties[key] = self._add(self._property(name, field, value))
        return reference

    def _property(self, name: str, field: str, value: str | float) -> str:
        if isinstance(value, bool):
            return (".T." if value else ".F.").join(_around(name, "IfcBoolean"))
        if isinstance(value, str) or not isfinite(value):
            is_long = self._types.get(field) == "IfcText" or len(str(value)) > _MAX_LABEL
            return encode(str(value)).join(_around(name, "IfcText" if is_long else "IfcLabel"))
        if (name, field) not in self._around_number:
            measure, unit = self._types.get(field), "$"
            if ending := self._unit_ending(field):
                measure, unit = self._units[ending]["measure"], self._unit(ending)
            self._around_number[name, field] = _around(name, measure or "IfcReal", unit)
        # Zero has one spelling, whichever of its signs comes first.
        return real(value + 0.0).join(self._around_number[name, field])

    def _unit_ending(self, field: str) -> str:
        """The longest ending that is a unit, unless it is only the divisor of one that the table lacks."""
        words = field.split("_")
        for start in range(1, len(words)):
            if (ending := "_".join(words[start:])) in self._units:
                return "" if words[start - 1] == "per" else ending
        return ""

    def _unit(self, name: str) -> str:
        if name not in self._unit_records:
            self._unit_records[name] = self._add(self._unit_record(self._units[name]))
        return self._unit_records[name]

    def _unit_record(self, unit: Mapping[str, Any]) -> str:
        if "si" in unit:
            prefix = f".{unit['prefix']}." if "prefix" in unit else "$"
            return f"IFCSIUNIT(*,.{unit['type']}.,{prefix},.{unit['si']}.)"
        if "times" in unit:
            ((base, factor),) = unit["times"].items()
            size = self._add(f"IFCMEASUREWITHUNIT({unit['measure'].upper()}({real(factor, 17)}),{self._unit(base)})")
            exponents = ",".join(map(str, unit.get("dimensions", [0] * 7)))
            dimensions = self._add(f"IFCDIMENSIONALEXPONENTS({exponents})")
            return f"IFCCONVERSIONBASEDUNIT({dimensions},.{unit['type']}.,{label(unit['name'])},{size})"
        parts = [self._add(f"IFCDERIVEDUNITELEMENT({self._unit(base)},{power})") for base, power in unit["of"].items()]
        return f"IFCDERIVEDUNIT(({','.join(parts)}),.{unit['type']}.,${',$' * (self._schema == 'IFC4X3')})"

    @cached_property
    def _owner(self) -> str:
        """IFC2X3 demands one. It is the program's, so that nobody is credited with our results, and has no date."""
        organisation = self._add("IFCORGANIZATION($,'bim-gusset',$,$,$)")
        person = self._add("IFCPERSON($,'bim-gusset',$,$,$,$,$,$)")
        user = self._add(f"IFCPERSONANDORGANIZATION({person},{organisation},$)")
        application = self._add(f"IFCAPPLICATION({organisation},{label(self._version)},'bim-gusset','bim-gusset')")
        return self._add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,0)")

    def _guid(self, seed: str) -> str:
        self._guid_seeds[seed] += 1
        return "'" + stable_global_id(f"{seed} {self._guid_seeds[seed]}") + "'"
