"""The commented settings file, made from the fields themselves so that it cannot fall behind them."""

import inspect
import json
import textwrap
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import PydanticUndefined, to_jsonable_python

from bim_gusset.common.docstrings import field_notes
from bim_gusset.settings import ItemSettings, Settings
from bim_gusset.settings.fields import is_list, parts_of, records_in

_INTRODUCTION = """\
## Settings for bim-gusset. As it stands, this file changes nothing.
## To set a key, remove the # before it. Values are the defaults unless they are called an example.
"""
_OVERRIDE_EXAMPLE = """
## Then any key of these tables, with the table's name before it: {tables}.
# steel.grade = "S355"
# welds.throat_mm = 6.0"""


def template() -> str:
    """The text that `bim-gusset init` writes."""
    body = "\n".join(_table(Settings, (), live=True)).replace("\n# version = ", "\nversion = ", 1)
    return _INTRODUCTION + body + "\n"


def _table(record: type[BaseModel], path: tuple[str, ...], live: bool) -> Iterator[str]:
    """A table's keys and then its tables. Headers that are not `live` are comments, as an empty one has a meaning."""
    is_override = path == ("override",)
    fields = {n: f for n, f in record.model_fields.items() if not (is_override and n in ItemSettings.model_fields)}
    tables = {name: inner[0] for name, field in fields.items() if (inner := records_in(field.annotation))}
    notes = field_notes(record) | {name: field.description for name, field in fields.items() if field.description}
    for name, field in fields.items():
        if name not in tables:
            yield from _key(name, field, notes.get(name, ""))
    if is_override:
        yield _OVERRIDE_EXAMPLE.format(tables=", ".join(ItemSettings.model_fields))
    for name in sorted(tables, key=lambda name: name == "override"):
        field, header = fields[name], ".".join((*path, name))
        always_there = live and isinstance(field.default, BaseModel)
        yield "\n"
        yield from _comment(notes.get(name) or inspect.getdoc(tables[name]) or "")
        yield ("" if always_there else "# ") + (f"[[{header}]]" if is_list(field.annotation) else f"[{header}]")
        yield from _table(tables[name], (*path, name), always_there)


def _key(name: str, field: FieldInfo, note: str) -> Iterator[str]:
    literals = (part for part in parts_of(field.annotation) if get_origin(part) is Literal)
    choices = [choice for literal in literals for choice in get_args(literal)]
    notes = [note]
    if len(choices) > 1:
        notes.append(f"One of {', '.join(map(_toml, choices))}.")
    value = field.default
    if value in (None, (), "", PydanticUndefined):
        notes.append("Required; an example:" if field.is_required() else "Not set by default; an example:")
        value = next(iter(field.examples or choices), _stand_in(field))
    yield ""
    yield from _comment(" ".join(notes))
    yield f"# {name} = {_toml(value)}"


def _stand_in(field: FieldInfo) -> Any:
    """A value of the right type, for a field that gives no example."""
    if is_list(field.annotation):
        return []
    values = {bool: True, float: 1.0, int: 1}
    return next((values[part] for part in parts_of(field.annotation) if part in (bool, float, int)), "name")


def _comment(text: str) -> list[str]:
    return textwrap.wrap(" ".join(text.split()), 110, initial_indent="## ", subsequent_indent="## ")


def _toml(value: Any) -> str:
    value = to_jsonable_python(value)
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False)
