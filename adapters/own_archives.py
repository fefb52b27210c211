"""Tells the zip files that we wrote from those of others, and from ours that were saved again."""

import zipfile
import zlib
from pathlib import Path

_MOST_BYTES = 65536
_OUR_YEAR = 1980
"""Our archives hold no time of writing, so their entries have the earliest that a zip can state."""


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
