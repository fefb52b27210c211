"""The results file."""

import re
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from bim_gusset.common.files import head_of
from bim_gusset.common.text import read_text
from bim_gusset.errors import InputError
from bim_gusset.formats import Context
from bim_gusset.model import Model
from bim_gusset.results import Item, Results

_REMEDY = "Give a .results.json file as bim-gusset audit wrote it"


class JsonWriter:
    """`hall.results.json`: the whole record, one item to a line."""

    def suffix(self, model: Model) -> str:
        return ".results.json"

    def wrote(self, path: Path) -> bool:
        return re.match(rb'\{\s*"schema_version": \d+,\s*"program_version"', head_of(path)) is not None

    def write(self, target: Path, model: Model, results: Results, context: Context) -> None:
        head = results.model_dump_json(indent=1, exclude={"items"}).removesuffix("\n}")
        dump = TypeAdapter(Item).dump_json
        with target.open("wb", 2**20) as file:
            file.write(f'{head},\n "items": ['.encode())
            for number, item in enumerate(results.items):
                file.writelines((b",\n  " if number else b"\n  ", dump(item)))
            file.write(b"\n ]\n}\n")


writer = JsonWriter()


def load_results(path: Path | str) -> Results:
    """Open a results file of this or any earlier release."""
    path = Path(path)
    try:
        results = Results.model_validate_json(read_text(path))
    except ValidationError as error:
        first = error.errors()[0]
        if first["loc"] == ("schema_version",) and isinstance(first["input"], int):
            raise InputError(
                f"It has results of version {first['input']}", "Update bim-gusset to open it", path
            ) from None
        place = ".".join(map(str, first["loc"]))
        raise InputError(f"It is no results file: {first['msg']}", _REMEDY, path, place) from None
    if not {"schema_version", "items"} <= results.model_fields_set:
        raise InputError("It is no results file: it lacks schema_version or items", _REMEDY, path)
    return results
