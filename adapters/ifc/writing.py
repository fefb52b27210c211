"""The checked file: the original's bytes with our property sets appended."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import starmap
from pathlib import Path
from shutil import copyfileobj
from typing import Any

from bim_gusset.errors import InputError
from bim_gusset.formats import Context
from bim_gusset.loads.analysed_model import AnalysedModel
from bim_gusset.model import Model
from bim_gusset.report.changes import changes_by_key
from bim_gusset.report.terms import decision_text
from bim_gusset.results import STATUSES, Item, Results
from bim_gusset.version import VERSION

from .appendix import Appendix
from .earlier import without_earlier_results
from .source import OUR_PREFIX, Original
from .step import BROKEN, Step, layout_of

_FORMAT_VERSION = "1"
_OWN_FIELDS = ("fix", "fix_utilisation", "other_items", "change", "change_for", "program_version", "format_version")
"""What a set may hold besides the fields of an Item."""
_STATED = (str, float, int)
_BYTES_AT_ONCE = 2**18


def write_checked(target: Path, model: Model, results: Results, context: Context) -> None:
    """The same input gives the same bytes."""
    table = context.lookup.table("property_sets")
    _check_sets(table["sets"])
    _check_units(table)
    version = results.program_version or VERSION
    original = _original(model, table["sets"], version)
    appendix = Appendix(original.schema, original.highest_key, table, version)
    global_ids = {element.key: element.global_id for element in model.elements}
    for fields, keys in _told(results, global_ids, version):
        records = [record for key in keys for record in original.companions.get(key, (key,))]
        for set_name, lines in table["sets"].items():
            if properties := list(starmap(appendix.add_property, _values(lines, fields))):
                appendix.add_set(set_name, properties, records, seed=global_ids[keys[0]])
    _write(target, original, appendix.lines())


def _check_sets(sets: Mapping[str, Mapping[str, str]]) -> None:
    for set_name, lines in sets.items():
        place = f"[sets.{set_name}]"
        if not set_name.startswith(OUR_PREFIX):
            remedy = "Rename it, or the next audit could not replace it"
            raise InputError(f"The set's name must begin with {OUR_PREFIX}", remedy, "property_sets.toml", place)
        if not isinstance(lines, Mapping):
            raise InputError("A set must be a table", "Write it as the shipped sets are", "property_sets.toml", place)
        for field in lines.values():
            if field != "" and field not in (*Item.model_fields, *_OWN_FIELDS):
                remedy = "Use a field of the results file"
                raise InputError(f"An item has no field {field!r}", remedy, "property_sets.toml", place)


def _check_units(table: Mapping[str, Any]) -> None:
    trial = Appendix("IFC4", 0, table, "")
    for name in table["units"]:
        try:
            trial.add_property(name, f"x_{name}", 1.0)
        except BROKEN:
            remedy = "Give it a measure, a type, and si, times or of, as the shipped units have"
            raise InputError("The unit is incomplete", remedy, "property_sets.toml", f"units.{name}") from None


def _original(model: Model, set_names: Mapping[str, object], version: str) -> Original:
    """As it was before any audit, or new for a model of another format."""
    if isinstance(model, AnalysedModel) and model.native is None:
        from .new_file import new_original

        return new_original(model, version)
    if not isinstance(model.native, Original):
        raise InputError(
            "Only a model that was read from IFC can be written as IFC", "Leave this output out", model.path
        )
    if not model.native.may_hold_results:
        return model.native
    with model.native.opened() as text:
        data = without_earlier_results(text.read(), set_names, model.path)
    layout = layout_of(data, model.path)
    earlier = Original.of(data, model.native.schema, layout.end, max(Step(layout).records, default=0))
    return replace(earlier, companions=model.native.companions)


def _told(results: Results, known: Mapping[int, str], version: str) -> Iterator[tuple[dict[str, Any], list[int]]]:
    """What the sets may say, with the parts of which they say it."""
    for (item, *others), keys in _parts_by_items(results, known):
        yield _fields(item, others, version), keys
    for key, (text, items) in changes_by_key(results).items():
        if key in known:
            yield {"change": text, "change_for": items}, [key]


def _parts_by_items(results: Results, known: Mapping[int, str]) -> Iterator[tuple[list[Item], list[int]]]:
    """Parts that are in the same items, with those items worst first."""
    items = sorted(results.items, key=lambda item: (STATUSES.index(item.status), -(item.utilisation or 0.0)))
    items_of = defaultdict(list)
    for index, item in enumerate(items):
        for key in dict.fromkeys(item.keys):
            if key in known:
                items_of[key].append(index)
    parts = defaultdict(list)
    for key, indices in items_of.items():
        parts[tuple(indices)].append(key)
    return (([items[index] for index in indices], keys) for indices, keys in parts.items())


def _fields(item: Item, others: list[Item], version: str) -> dict[str, Any]:
    fix = item.fixes[0] if item.fixes else None
    listed = "; ".join(f"{other.kind} {other.label}: {other.status}" for other in others)
    return vars(item) | {
        "decision": decision_text(item),
        "fix": fix and fix.text,
        "fix_utilisation": fix and fix.utilisation,
        "other_items": listed
        and f"These are the results of the worst item that this part is in. It is also in {listed}",
        "program_version": version,
        "format_version": _FORMAT_VERSION,
    }


def _values(lines: Mapping[str, str], fields: Mapping[str, Any]) -> Iterable[tuple[str, str, Any]]:
    """Each stated property's name, the field that gives its unit, and its value. Of two of one name, the later."""
    found: list[tuple[str, str, Any]] = []
    for name, field in lines.items():
        if (value := fields.get(field)) is None:
            continue
        if isinstance(value, dict):
            stem = name.rstrip("*")
            found += [(stem + key, key, entry) for key, entry in value.items()]
        elif field == "ends":
            for number, end in enumerate(value, 1):
                stem = name.rstrip("*").replace("#", str(number))
                found += [(stem + key, key, entry) for key, entry in vars(end).items()]
        elif isinstance(value, tuple):
            found.append((name, field, " | ".join([str(entry) for entry in value if isinstance(entry, _STATED)])))
        else:
            found.append((name, field, value))
    return {each[0]: each for each in found if isinstance(each[2], _STATED) and each[2] != ""}.values()


def _write(target: Path, original: Original, lines: Iterator[str]) -> None:
    newline = original.newline
    with original.opened() as text, target.open("wb") as stream:
        for left in range(original.seam, 0, -_BYTES_AT_ONCE):
            stream.write(text.read(min(left, _BYTES_AT_ONCE)))
        if first := next(lines, ""):
            stream.write((b"" if original.seam_begins_line else newline) + first.encode("ascii") + newline)
        stream.writelines(line.encode("ascii") + newline for line in lines)
        copyfileobj(text, stream)
