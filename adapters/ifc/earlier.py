"""Takes the results of an earlier audit out of a file, however it was renumbered since."""

import hashlib
import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path

from bim_gusset.common.files import head_of

from .relations import keys_in, text_at
from .source import OUR_PREFIX
from .step import BROKEN, Layout, Step, layout_of, references

SIGNATURE = "Written by bim-gusset"
"""The Description of our sets. It tells them from a user's that begin with our prefix."""
_LAST_BYTES = 2**20
_SUPPORTING = {
    "IFCPROPERTYSET", "IFCPROPERTYSINGLEVALUE", "IFCSIUNIT", "IFCDERIVEDUNIT", "IFCDERIVEDUNITELEMENT",
    "IFCCONVERSIONBASEDUNIT", "IFCMEASUREWITHUNIT", "IFCDIMENSIONALEXPONENTS", "IFCOWNERHISTORY",
    "IFCPERSONANDORGANIZATION", "IFCPERSON", "IFCORGANIZATION", "IFCAPPLICATION",
}  # fmt: skip
"""The classes that we write to support a relationship. Each goes when the last record that uses it goes."""
_REST_OF_LINE = re.compile(rb"[ \t]*(\r\n|\n|\r)")
_SET_OF_SETS = re.compile(r"(IFCPROPERTYSETDEFINITIONSET\s*\(\s*\()[^)]*", re.IGNORECASE)


def ends_with_ours(path: Path) -> bool:
    """Whether the file's last records are a set of ours with its relationship, as we write them."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _LAST_BYTES))
        data = file.read().decode("latin-1")
    last = data[: max(data.rfind("ENDSEC"), 0)].rstrip().splitlines()[-2:]
    return len(last) == 2 and SIGNATURE in last[0] and "IFCRELDEFINESBY" in last[1]


def is_plain_copy(path: Path) -> bool:
    """A model without items gets no sets. Its copy is known by the hash in the results beside it."""
    results = path.with_name(path.name.replace(".checked.ifc", ".results.json"))
    if results == path or not results.is_file():
        return False
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest().encode() in head_of(results)


def without_earlier_results(data: bytes, set_names: Collection[str], path: Path) -> bytes:
    """All other bytes stay as they are."""
    layout = layout_of(data, path)
    step = Step(layout)
    ours = {
        key
        for key in step.keys_of("IFCPROPERTYSET")
        if OUR_PREFIX in step.records[key][1] and _is_ours(step, key, set_names)
    }
    relations: set[int] = set()
    thinned = {}
    for key, values in step.all_of("IFCRELDEFINESBYPROPERTIES"):
        sets = keys_in(values[5:])
        if others := [other for other in sets if other not in ours]:
            if len(others) < len(sets):
                thinned[key] = others
        elif sets:
            relations.add(key)
    for key, others in thinned.items():
        step.records[key] = step.kind(key), _with_sets(step.records[key][1], others)
    return _edited(data, layout, _no_longer_used(step, relations, ours), thinned)


def _is_ours(step: Step, key: int, set_names: Collection[str]) -> bool:
    try:
        values = step[key]
    except BROKEN:
        return False
    name = text_at(values, 2)
    return name in set_names or (name.startswith(OUR_PREFIX) and text_at(values, 3) == SIGNATURE)


def _with_sets(record: str, sets: list[int]) -> str:
    return _SET_OF_SETS.sub(lambda match: match[1] + ",".join(f"#{key}" for key in sets), record)


def _no_longer_used(step: Step, relations: set[int], sets: set[int]) -> set[int]:
    uses = Counter(key for _, body in step.records.values() if "#" in body for key in references(body))
    gone = [*relations, *(key for key in sets if not uses[key])]
    for key in gone:
        for used in references(step.records[key][1]):
            uses[used] -= 1
            if not uses[used] and step.kind(used) in _SUPPORTING:
                gone.append(used)
    return set(gone)


def _edited(data: bytes, layout: Layout, gone: set[int], thinned: dict[int, list[int]]) -> bytes:
    pieces, done = [], 0
    for match in layout.records():
        key = int(match[1] or -1)
        if key in gone or key in thinned:
            start, end = match.span()
            pieces.append(data[done:start])
            if key in thinned:
                pieces.append(_with_sets(match[0], thinned[key]).encode("latin-1"))
            elif data[start - 1] in b"\r\n" and (rest := _REST_OF_LINE.match(data, end)):
                end = rest.end()
            done = end
    return b"".join([*pieces, data[done:]])
