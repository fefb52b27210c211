"""The names that other programs rely on. `python tests/stored/published.py` prints them for a new release."""

import inspect
import tomllib
from importlib.resources import files

import typer.main

import bim_gusset
from bim_gusset.cli.commands import app


def _commands(command, path):
    yield path
    for option in (
        name
        for parameter in command.params
        for name in parameter.opts + parameter.secondary_opts
        if name.startswith("-")
    ):
        yield f"{path} {option}"
    for name, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{path} {name}")


def _python():
    for name in bim_gusset.__all__:
        yield name
        if inspect.isfunction(function := getattr(bim_gusset, name)):
            for place, parameter in enumerate(inspect.signature(function).parameters.values()):
                yield f"{name}({'*' if parameter.kind is parameter.KEYWORD_ONLY else place}: {parameter.name})"


def _fields(schema, path, definitions):
    """Every field as a dotted path, and every value of those that have a choice."""
    schema = definitions[schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema
    yield from (f"{path} = {value}" for value in schema.get("enum", ()))
    for name, inner in schema.get("properties", {}).items():
        yield f"{path}.{name}"
        yield from _fields(inner, f"{path}.{name}", definitions)
    for inner in [*schema.get("anyOf", ()), *([schema["items"]] if "items" in schema else [])]:
        yield from _fields(inner, path, definitions)


def published_names():
    results = bim_gusset.Results.model_json_schema()
    sets = tomllib.loads(files("bim_gusset_mappings").joinpath("property_sets.toml").read_text("utf-8"))["sets"]
    return {
        *_commands(typer.main.get_command(app), "bim-gusset"),
        *_python(),
        *_fields(results, "results", results["$defs"]),
        *(f"{name}.{key}" for name, properties in sets.items() for key in properties),
    }


if __name__ == "__main__":
    print("\n".join(sorted(published_names())))
