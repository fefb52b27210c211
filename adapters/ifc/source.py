"""The bytes of an .ifc or .ifczip file, within stated limits."""

import codecs
import hashlib
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Self

from bim_gusset.errors import InputError

MAX_BYTES = 2 * 1024**3
"""Of a file, and of the model inside a zip."""
MAX_ZIP_RATIO = 200
"""IFC text shrinks about 5 to 15 times. Checked only above `RATIO_FROM_BYTES`."""
RATIO_FROM_BYTES = 64 * 1024**2

OUR_PREFIX = "BimGusset_"
EXPORT_AGAIN = "Export the model again as IFC2X3, IFC4 or IFC4X3 (.ifc or .ifczip)"
_EXPORT_LESS = "Export the steelwork alone, or one part of the building at a time"
_TIME_STAMP = re.compile(rb"FILE_NAME\s*\(\s*(?:/\*.*?\*/\s*)?(?:'(?:[^']|'')*'|\$)\s*,\s*(?:/\*.*?\*/\s*)?'([^']*)'")
_LINE_END = re.compile(rb"\r\n|\n|\r")
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


@dataclass(frozen=True)
class Original:
    """What the writer needs of the file."""

    stored: bytes
    """Its text, or the zip that holds it in a quarter of the memory."""
    is_zip: bool
    schema: str
    highest_key: int
    seam: int
    """Where in the text records are added."""
    seam_begins_line: bool
    newline: bytes
    may_hold_results: bool
    companions: Mapping[int, Sequence[int]] = field(default_factory=dict)
    """The records that get an element's sets, where several curve members make one element."""

    @classmethod
    def of(cls, data: bytes, schema: str, end_of_data: int, highest_key: int, zipped: bytes = b"") -> Self:
        """`zipped` is a zip whose model is `data`, if there is one."""
        seam, newline = end_of_data, found[0] if (found := _LINE_END.search(data)) else b"\n"
        while data[seam - 1] in b" \t":
            seam -= 1
        begins_line, has_prefix = data[seam - 1] in b"\r\n", OUR_PREFIX.encode() in data
        return cls(zipped or data, bool(zipped), schema, highest_key, seam, begins_line, newline, has_prefix)

    def opened(self) -> IO[bytes]:
        """Its text."""
        if not self.is_zip:
            return io.BytesIO(self.stored)
        with zipfile.ZipFile(io.BytesIO(self.stored)) as archive:
            return archive.open(_models_in(archive)[0])


def looks_like_ifc(path: Path, head: bytes) -> bool:
    """By content where there is any; by name otherwise, so that a damaged file gets this reader's message."""
    if path.suffix.lower() in (".ifc", ".ifczip", ".ifcxml"):
        return True
    if not head.startswith(b"PK"):
        return b"ISO-10303-21" in head.translate(None, b"\0\r\n")
    try:
        with zipfile.ZipFile(path) as archive:
            return bool(_models_in(archive))
    except (OSError, zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def load(path: Path) -> tuple[bytes, str, bytes]:
    """The model's text, the SHA-256 of the file as it is stored, and the file if it is a zip of that very text."""
    try:
        _within_limit(path.stat().st_size, path, "The file")
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"The file cannot be read ({error.strerror})", "Check its name and rights", path) from None
    digest = hashlib.sha256(data).hexdigest()
    if zipped := data if data.startswith(b"PK") else b"":
        data = _unzip(zipped, path)
    if data.startswith(_UTF16_MARKS):
        # Notepad's "Unicode". No IFC program reads it, so the checked file is better off in UTF-8 too.
        return data.decode("utf-16", "replace").encode("utf-8"), digest, b""
    return data, digest, zipped


def time_stamp(data: bytes) -> str:
    """When the header says that the file was written."""
    found = _TIME_STAMP.search(data[:65536].translate(None, b"\r\n"))
    return found[1].decode("ascii", "replace").strip()[:64] if found else ""


def _within_limit(size: int, path: Path, what: str) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{what} has {size / 2**20:,.0f} MB; the limit is {MAX_BYTES / 2**20:,.0f}", _EXPORT_LESS, path
        )


def _models_in(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    return [
        entry
        for entry in archive.infolist()
        if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX/")
    ]


def _unzip(data: bytes, path: Path) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entry = _only_model(archive, path)
            _within_limit(entry.file_size, path, "Unzipped, the model")
            if entry.file_size > max(RATIO_FROM_BYTES, MAX_ZIP_RATIO * len(data)):
                raise InputError(
                    f"The zip would grow more than {MAX_ZIP_RATIO} times, which no model does",
                    "If it is a model, unzip it and audit the .ifc file",
                    path,
                )
            with archive.open(entry) as stream:
                return stream.read(entry.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError) as error:
        cause = "is locked by a password" if "password" in str(error) else f"is damaged or incomplete ({error})"
        raise InputError(f"The zip {cause}", "Copy it again, or audit the unzipped .ifc file", path) from None


def _only_model(archive: zipfile.ZipFile, path: Path) -> zipfile.ZipInfo:
    models = _models_in(archive)
    if not models:
        raise InputError("The zip holds no .ifc file", EXPORT_AGAIN, path)
    if len(models) > 1:
        names = ", ".join(entry.filename for entry in models[:5])
        raise InputError(f"The zip holds {len(models)} models ({names})", "Unzip it and audit them by name", path)
    return models[0]
