"""Writes an audit's files: all of them whole, or none."""

import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Protocol

from bim_gusset.common.files import Tell, free_name, whole_files
from bim_gusset.errors import InputError
from bim_gusset.formats import InTwoSteps, Writer, adapters
from bim_gusset.pipeline import Audit

ON_REQUEST = ("pdf", "junit")
"""Formats that are not written unless asked for."""


class DraftWatcher(Protocol):
    """Someone who tidies up even if this process dies."""

    placing: bool
    """Set once all drafts are whole, and only replacing the earlier files remains."""

    def announce(self, draft: Path) -> None:
        """A temporary file is about to be written."""


def chosen_writers(only: Collection[str] = (), also: Collection[str] = ()) -> dict[str, Writer]:
    """The default writers, or `only` those, and `also` these."""
    writers = adapters("writers")
    if unknown := [name for name in (*only, *also) if name not in writers]:
        raise InputError(f"There is no output format '{unknown[0]}'", f"Choose from {', '.join(writers)}")
    wanted = {*(only or (name for name in writers if name not in ON_REQUEST)), *also}
    chosen = {name: writer for name, writer in writers.items() if name in wanted}
    for writer in chosen.values():
        # A writer that needs an extra says so before the audit, not after it.
        if hasattr(writer, "ensure_ready"):
            writer.ensure_ready()
    return chosen


def write_outputs(
    audit: Audit,
    folder: Path,
    writers: dict[str, Writer] | None = None,
    watcher: DraftWatcher | None = None,
    tell: Tell = warnings.warn,
) -> list[Path]:
    """Write the files, named after the model, and return their paths."""
    writers = chosen_writers() if writers is None else writers
    stem = audit.model.path.stem
    targets = [
        free_name(folder / f"{stem}{writer.suffix(audit.model)}", stem, writer.wrote, tell, audit.inputs)
        for writer in writers.values()
    ]
    with whole_files(targets) as paths:
        if watcher:
            for draft in paths:
                watcher.announce(draft.absolute())
        _write(audit, writers, dict(zip(writers, paths, strict=True)))
        if watcher:
            watcher.placing = True
    return targets


def _write(audit: Audit, writers: dict[str, Writer], drafts: dict[str, Path]) -> None:
    """Those that work alone take their turns while other cores work for the rest."""
    given = audit.model, audit.results, audit.context
    audit.context.progress("Writing", 0, len(writers))
    # The workbook, last by name, is one long task for another core, and must be offered first.
    begun = {name: each.begin(*given) for name, each in reversed(writers.items()) if isinstance(each, InTwoSteps)}
    for done, name in enumerate([*(name for name in writers if name not in begun), *begun]):
        audit.context.progress("Writing", done, len(writers))
        if name in begun:
            begun.pop(name)(drafts[name])
        else:
            writers[name].write(drafts[name], *given)
