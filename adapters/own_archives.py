"""Our zip files: how their entries are written, and how they are told from others' and from ours saved again."""

import zipfile
import zlib
from pathlib import Path

from bim_gusset.common.text_safety import printable

_MOST_BYTES = 65536
_FOLDER = 0x10
_OUR_YEAR = 1980
"""Our archives hold no time of writing, so their entries have the earliest that a zip can state."""


def store(archive: zipfile.ZipFile, name: str, data: bytes, level: int | None = None) -> None:
    """Add an entry that is the same on every machine."""
    entry = zipfile.ZipInfo(name)
    # Left alone, this names the operating system that wrote the file.
    entry.create_system = 0
    entry.external_attr = _FOLDER if name.endswith("/") else 0
    archive.writestr(entry, data, zipfile.ZIP_STORED if name.endswith((".png", "/")) else zipfile.ZIP_DEFLATED, level)


def xml_text(text: str) -> str:
    """As the content of an element."""
    return printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def member_of(path: Path, name: str) -> bytes:
    """The start of one entry; empty if it has none, or is no zip file."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open(name) as member:
            return member.read(_MOST_BYTES)
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, ValueError, RuntimeError):
        return b""


def is_repacked(path: Path) -> bool:
    """Whether an entry of a zip file has a time."""
    with zipfile.ZipFile(path) as archive:
        return any(entry.date_time[0] != _OUR_YEAR for entry in archive.infolist())
