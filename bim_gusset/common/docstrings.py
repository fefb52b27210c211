"""The docstrings under a record's fields, read only when a schema or a template asks for them.

pydantic can read them too, but does so as each class is defined, which slows every start.
"""

import ast
import inspect
from functools import cache
from itertools import pairwise
from typing import Any


@cache
def field_notes(record: type) -> dict[str, str]:
    """By the name of the field, inherited ones too."""
    notes = {}
    for owner in reversed(record.__mro__):
        if owner.__module__.startswith("bim_gusset."):
            (definition,) = (node for node in _classes(inspect.getmodule(owner)) if node.name == owner.__name__)
            for pair in pairwise(definition.body):
                match pair:
                    case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(note))):
                        notes[name] = inspect.cleandoc(note)
    return notes


def describe(schema: dict[str, Any], record: type) -> None:
    """For pydantic's `json_schema_extra`."""
    for name, note in field_notes(record).items():
        if name in schema["properties"]:
            schema["properties"][name].setdefault("description", note)


@cache
def _classes(module: Any) -> list[ast.ClassDef]:
    return [node for node in ast.parse(inspect.getsource(module)).body if isinstance(node, ast.ClassDef)]
