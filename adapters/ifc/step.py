"""An index of a STEP file's records, which are parsed only when asked for.

Reading the text ourselves is several times faster than fetching each attribute through ifcopenshell's Python
wrapper, and lets the writer keep the original's bytes.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import repeat
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple

from bim_gusset.errors import InputError

from .source import EXPORT_AGAIN
from .strings import decode

MAX_DAMAGED = 1000
"""With more damaged places than this, a file is refused."""

# \S\' is the section sign, not the string's end. A lost quote is kept from swallowing the next record.
_STRING = r"'(?:[^'\\;]++|''|\\\\|\\S\\'(?:'(?!\s*[,)]))?|\\|;(?![ \t\r]*+\n#\d++ *+=))*+'"
_BETWEEN_SECTIONS = re.compile(r"(?:ENDSEC|DATA\s*+(?:\([^;]*+)?)\s*+;")
RECORD = re.compile(
    rf"#(\d{{1,18}})\s*+=\s*+(\w*+)\s*+\(([^;'=]*+(?:{_STRING}[^;'=]*+)*+);"
    rf"|{_BETWEEN_SECTIONS.pattern}|[^\s\0][^\n;]*+;?"
)
"""Number, class and what follows the opening bracket; or, with no groups, something that is no record."""
_BETWEEN_RECORDS = re.compile(r";(?=[ \t\r]*+\n#\d++ *+=)")
"""No match of `RECORD` goes on past this."""
_STRETCH = 2**16
"""Characters that are indexed in one go."""
_NUMBERS = re.compile(r"(?:[ \t\r\n]*+#\d{1,18}+ *+=)*+")
_ALL_BUT_QUOTES_AND_ENDS = bytes(set(range(256)) - set(b"';"))
REFERENCE = re.compile(r"#(\d+)")
_REFERENCE_OR_STRING = re.compile(rf"#(\d+)|{_STRING}")
_TOKEN = re.compile(rf"{_STRING}|[^\s,()']++(?:\s*+\()?|[()]")
_ONLY_REFERENCES = re.compile(r"#\d++(?:,#\d++)*+\)").fullmatch
_LIST_AND_REST = re.compile(r"#(\d++(?:,#\d++)*+)\)(?:\)|,#(\d++)\))").fullmatch
"""How a record ends whose only list is of references, with at most one more behind it."""
_SIMPLE = r"(?:#\d++|\$|'[^\0-\x1f',\\\x7f-\xff]*+'|[\w.+-]++)"
_SIMPLE_VALUES = re.compile(rf"{_SIMPLE}(?:,{_SIMPLE})*+\)")
"""No list, no space between values, and no text that holds a comma or must be decoded."""
_UP_TO_COMMENT = re.compile(rf"(?:[^'/]++|{_STRING}|'|/(?![\r\n]*+\*))*+")
_COMMENT = re.compile(r"/[\r\n]*+\*.*?\*[\r\n]*+/", re.DOTALL)
_NEXT_RECORD = r"\s*+#\d++ *+="
_IN_A_WORD = rf"(?<=[^;,\s].)(?!{_NEXT_RECORD})"
_FROM_BROKEN_WORD = re.compile(rf"[\r\n]{_IN_A_WORD}(?:[^;\r\n]++|[\r\n](?!{_NEXT_RECORD}))*+", re.DOTALL)
"""From a line break that may cut a word or number to the end of its record."""
_HEADER = re.compile(rf"(?:[^'D]++|{_STRING}|'|D(?!ATA\s*+[;(]))*+DATA[^;]*+;")
_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_SCHEMAS = {"IFC2X3": r"IFC2X3(_\w+)?", "IFC4": r"IFC4(_?(ADD|TC)\w*)?", "IFC4X3": r"IFC4X3(_?(ADD|TC|RC)\w*)?"}
_FOOTER = re.compile(r"ENDSEC\s*+;\s*+END-ISO-10303-21")


class Unreadable(Exception):
    """Something that a part needs is missing or senseless. The message says what."""


BROKEN = (Unreadable, ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)
"""What records with the wrong number or kind of attributes raise in the code that follows them."""


def cause_of(error: Exception) -> str:
    """One of `BROKEN` in a user's words."""
    if isinstance(error, RecursionError):
        return "its records are nested too deeply"
    return str(error) if isinstance(error, Unreadable) else "a record has missing or malformed attributes"


class Typed(NamedTuple):
    """A value with its type, such as IFCLABEL('a')."""

    kind: str
    value: Any


def number(token: str) -> float:
    """A finite number."""
    try:
        value = float(token)
    except ValueError:
        raise Unreadable(f"{token.strip()[:20]!r} stands where a number belongs") from None
    if not isfinite(value):
        raise Unreadable("a number is not finite")
    return value


def parse(body: str) -> list[Any]:
    """A record's attributes: references as int, all numbers as float, enumerations with their dots, unset as None."""
    if _ONLY_REFERENCES(body):
        return list(map(int, body[1:-1].split(",#")))
    head, bracket, tail = body.partition("(")
    if not bracket:
        if "'" not in body and body[-1:] == ")":
            return [int(token[1:]) if token[0] == "#" else _plain(token.strip()) for token in body[:-1].split(",")]
        if _SIMPLE_VALUES.fullmatch(body):
            return [
                token[1:-1] if token[0] == "'" else int(token[1:]) if token[0] == "#" else _plain(token)
                for token in body[:-1].split(",")
            ]
    elif head[-1:] in ("", ",") and ")" not in head and (found := _LIST_AND_REST(tail)):
        values = [*_leading(head), list(map(int, found[1].split(",#")))]
        return [*values, int(found[2])] if found[2] else values
    return _parse_tokens(body)


@lru_cache(maxsize=256)
def _leading(head: str) -> tuple[Any, ...]:
    """What stands before a record's only list. Representations, shapes and loops all repeat it."""
    body = head[:-1] + ")"
    return tuple(parse(body) if _SIMPLE_VALUES.fullmatch(body) else _parse_tokens(body))


def _parse_tokens(body: str) -> list[Any]:
    values: list[Any] = []
    outer: list[tuple[list[Any], str]] = []
    for token in _TOKEN.findall(body):
        first = token[0]
        if first == "#":
            values.append(int(token[1:]))
        elif first in "$*":
            values.append(None)
        elif first == "'":
            text = token[1:-1]
            values.append(text if text.isalnum() and text.isascii() else decode(text))
        elif first == ")":
            if not outer:
                return values
            inner = values
            values, kind = outer.pop()
            values.append(Typed(kind.strip().upper(), inner[0]) if kind else inner)
        elif token[-1] == "(":
            outer.append((values, token[:-1]))
            values = []
        else:
            values.append(_plain(token))
    raise Unreadable("a record's brackets do not match")


@lru_cache(maxsize=1024)
def _plain(token: str) -> Any:
    first = token[0]
    if first == "#":
        return int(token[1:])
    if first in "$*":
        return None
    return token.upper() if first in '."' and not token[1:2].isdigit() else number(token)


def references(body: str) -> list[int]:
    """The records that one record points to."""
    pattern = _REFERENCE_OR_STRING if "'" in body else REFERENCE
    return [int(found) for found in pattern.findall(body) if found]


class Layout(NamedTuple):
    """A file's text, one character a byte and with comments blanked and words made whole, and where its records lie."""

    text: str
    schema: str
    start: int
    end: int

    def records(self) -> Iterator[re.Match[str]]:
        """Matches of `RECORD`."""
        return RECORD.finditer(self.text, self.start, self.end)


def layout_of(data: bytes, path: Path) -> Layout:
    """Refuses what is not a whole IFC file of a known schema."""
    if b"ISO-10303-21" not in data[:65536].translate(None, b"\r\n"):
        if not data.strip():
            raise InputError("The file is empty", EXPORT_AGAIN, path)
        cause = "ifcXML is not supported" if b"<?xml" in data[:100] else "No IFC file: ISO-10303-21 is missing"
        raise InputError(cause, EXPORT_AGAIN, path, "line 1")
    text = _without_comments(data.decode("latin-1"))
    # A pattern that begins with one fixed character is searched for ten times as quickly.
    if any(end in text and re.search(end + _IN_A_WORD, text, re.DOTALL) for end in "\r\n"):
        text = _FROM_BROKEN_WORD.sub(_breaks_last, text)
    header = _HEADER.match(text)
    footer = _FOOTER.match(text, max(text.rfind("ENDSEC"), 0))
    schema = _schema_of(header[0], path) if header else ""
    if header is None or footer is None or footer.start() < header.end():
        raise InputError(
            "The file is truncated: it stops before ENDSEC and END-ISO-10303-21",
            "Copy or export it again, and wait until that has finished",
            path,
            f"line {data.rstrip().count(10) + 1}",
        )
    return Layout(text, schema, header.end(), footer.start())


def _without_comments(text: str) -> str:
    end = text.rfind("*") + 1
    last = max(text.rfind(opening, 0, end) for opening in ("/*", "/\n*", "/\r\n*"))
    pieces, done = [], 0
    while done <= last:
        plain = _UP_TO_COMMENT.match(text, done)
        if (comment := _COMMENT.match(text, plain.end() if plain else done)) is None:
            break
        pieces += [text[done : comment.start()], re.sub(r"[^\n]", " ", comment[0])]
        done = comment.end()
    return "".join([*pieces, text[done:]])


def _breaks_last(rest_of_record: re.Match[str]) -> str:
    """ISO 10303-21 lets a line end anywhere. With the breaks at its end, a record keeps its place and its line."""
    text = rest_of_record[0]
    return text.replace("\r", "").replace("\n", "") + "\r" * text.count("\r") + "\n" * text.count("\n")


def _schema_of(header: str, path: Path) -> str:
    stated = _SCHEMA.search(header)
    if stated is None:
        raise InputError("The header names no schema", EXPORT_AGAIN, path, "FILE_SCHEMA")
    for schema, spellings in _SCHEMAS.items():
        if re.fullmatch(spellings, stated[1].strip().upper()):
            return schema
    raise InputError(f"The schema {stated[1][:40]!r} is not supported", EXPORT_AGAIN, path, "FILE_SCHEMA")


@lru_cache(maxsize=1024)
def _kind(spelling: str) -> str:
    """Empty unless it is one word."""
    return spelling.strip().upper() if re.fullmatch(r"\s*+\w++\s*+", spelling) else ""


def _plain_records(text: str) -> dict[int, tuple[str, str]]:
    """What `RECORD` finds, at twice its speed. Nothing where there is damage, or a ; or = inside a string."""
    *pieces, rest = text.replace("=", "=;").split(";")
    numbers, contents = "".join(pieces[::2]), pieces[1::2]
    if not contents or rest.strip() or "\\S\\'" in text or not _NUMBERS.fullmatch(numbers):
        return {}
    distinct = set(contents)
    spellings, brackets, bodies = zip(*map(str.partition, map(str.rstrip, distinct), repeat("(")), strict=True)
    kinds = list(map(_kind, spellings))
    odd_quotes = text.encode("latin-1").translate(None, _ALL_BUT_QUOTES_AND_ENDS).replace(b"''", b"")
    if not (all(kinds) and all(brackets)) or b"'" in odd_quotes:
        return {}
    shared = dict(zip(distinct, zip(kinds, bodies, strict=True), strict=True))
    keys = map(int, numbers.replace("#", "").split("=")[:-1])
    records = dict(zip(keys, map(shared.__getitem__, contents), strict=False))
    return records if len(records) == text.count("=") == len(pieces) / 2 else {}


class Step:
    """The records of one file, by number and by class. Classes are in capitals."""

    def __init__(self, layout: Layout) -> None:
        self.schema = layout.schema
        self.records: dict[int, tuple[str, str]] = {}
        self.damaged: list[str] = []
        """Where something is no record, or repeats a record's number."""
        self._by_kind: dict[str, list[int]] = defaultdict(list)
        self._first_equal: dict[int, int] = {}
        self._by_content: dict[tuple[object, ...], int] = {}
        self._index(layout)
        by_kind = self._by_kind
        for key, record in self.records.items():
            by_kind[record[0]].append(key)

    def _index(self, layout: Layout) -> None:
        records, text, start = self.records, layout.text, layout.start
        line, counted = 1, 0
        while start < layout.end:
            boundary = _BETWEEN_RECORDS.search(text, start + _STRETCH, layout.end)
            end = boundary.end() if boundary else layout.end
            if (plain := _plain_records(text[start:end])) and records.keys().isdisjoint(plain):
                records.update(plain)
            else:
                for place in self._add_matches(RECORD.finditer(text, start, end)):
                    line, counted = line + text.count("\n", counted, place), place
                    self.damaged.append(f"line {line}")
                    if len(self.damaged) > MAX_DAMAGED:
                        return
            start = end

    def _add_matches(self, matches: Iterator[re.Match[str]]) -> Iterator[int]:
        """Yields where the damaged ones begin."""
        for match in matches:
            digits, spelling, body = match.groups()
            if digits:
                record = _kind(spelling), body.rstrip()
                if self.records.setdefault(int(digits), record) != record:
                    yield match.start()
            elif not _BETWEEN_SECTIONS.match(match[0]):
                yield match.start()

    def record(self, key: int) -> tuple[str, str]:
        """Class and unparsed attributes."""
        try:
            return self.records[key]
        except KeyError:
            cause = f"record #{key} is missing" if isinstance(key, int) else "a needed reference is not set"
            raise Unreadable(cause) from None

    def kind(self, key: int | None) -> str:
        """Empty for a record that is not there."""
        return self.records[key][0] if key in self.records else ""

    def __getitem__(self, key: int) -> list[Any]:
        if type(key) is not int:
            raise Unreadable("a needed reference is not set")
        return parse((self.records.get(key) or self.record(key))[1])

    def kinds(self) -> list[str]:
        """The classes that occur."""
        return list(self._by_kind)

    def keys_of(self, *kinds: str) -> list[int]:
        """The records of exactly these classes."""
        return [key for kind in kinds for key in self._by_kind.get(kind, ())]

    def all_of(self, *kinds: str) -> Iterator[tuple[int, list[Any]]]:
        """Number and attributes of each record of these classes. Those that cannot be parsed count as damaged."""
        for key in self.keys_of(*kinds):
            try:
                yield key, self[key]
            except BROKEN:
                self.damaged.append(f"record #{key}")

    def reading(self, key: object) -> "_Reading":
        """A block that reads this record. If that fails, the record counts as damaged and the block is left."""
        return _Reading(self.damaged, key)

    def reachable(self, keys: list[int]) -> set[int]:
        """These records and all that they refer to."""
        found: set[int] = set()
        todo = list(keys)
        while todo:
            key = todo.pop()
            if key not in found and key in self.records:
                found.add(key)
                todo += references(self.records[key][1])
        return found

    def first_equal(self, key: int) -> int:
        """One number for all records of equal content, however deep. Refuses a record that contains itself."""
        known, records = self._first_equal, self.records
        if key in known:
            return known[key]
        # Without recursion, since a chain of cuts may be any length. These wait for the piece at an index.
        waiting: dict[int, tuple[list[Any], int]] = {}
        pieces, start = self._pieces(key), 2
        while True:
            for index in range(start, len(pieces), 2):
                record = records.get(child := int(pieces[index]))
                if record and "#" not in record[1]:
                    pieces[index] = record
                elif child in known:
                    pieces[index] = known[child]
                else:
                    waiting[key] = pieces, index
                    if child in waiting:
                        raise Unreadable(f"record #{child} contains itself")
                    key, pieces, start = child, self._pieces(child), 2
                    break
            else:
                known[key] = self._by_content.setdefault(tuple(pieces), key)
                if not waiting:
                    return known[key]
                key, (pieces, start) = waiting.popitem()

    def _pieces(self, key: int) -> list[Any]:
        """Class, text, reference, text, ..."""
        kind, body = self.records.get(key) or ("", str(key))
        if "'" in body and "#" in body[body.index("'") : body.rindex("'")]:
            body = _REFERENCE_OR_STRING.sub(lambda match: match[0] if match[1] else match[0].replace("#", "\0"), body)
        return [kind, *REFERENCE.split(body)]

    def keep_only(self, keys: list[int]) -> None:
        """Free the memory of all other records."""
        self.records = {key: self.records[key] for key in keys}
        self._by_kind, self._first_equal, self._by_content = {}, {}, {}


class _Reading(NamedTuple):
    damaged: list[str]
    key: object

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: type | None, error: BaseException | None, trace: object) -> bool:
        if isinstance(error, BROKEN):
            self.damaged.append(f"record #{self.key}")
        return isinstance(error, BROKEN)
