"""What a modelling program's hook gets from the core: its files put in place, and an audit that answers it."""

import re
import sys
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Protocol

from bim_gusset.api import as_settings
from bim_gusset.batch.companions import companions_of
from bim_gusset.common.files import Tell, free_name, head_of, whole_files
from bim_gusset.common.sharing import cores_for
from bim_gusset.common.text import suggestion
from bim_gusset.errors import InputError
from bim_gusset.formats import Context, Writer, adapters
from bim_gusset.model import Model
from bim_gusset.outputs import chosen_writers, write_outputs
from bim_gusset.pipeline import run_audit
from bim_gusset.results import Results

_OUR_NAME = re.compile(rb"(?i)bim.?gusset|checks its gusseted")
"""Every file of a hook has this, in every release."""


class Host(Protocol):
    """Entry point group `bim_gusset.hosts`."""

    next_steps: str
    """What the user must do in the program after the installation. `{folder}` stands for its folder."""
    answers: tuple[str, ...]
    """What follows the model's stem in the names of the files that the program reads back."""

    def files(self, python: str) -> Mapping[str, bytes]:
        """The hook, by relative paths. It starts the command with this interpreter."""

    def answer(self, suffix: str, model: Model, results: Results) -> bytes:
        """The content of one of the `answers`."""


def host_named(name: str) -> Host:
    """The installed adapter of that name."""
    hosts = adapters("hosts")
    if name.lower() not in hosts:
        raise InputError(f"There is no hook for '{name}'", suggestion(name, hosts))
    host: Host = hosts[name.lower()]
    return host


def install(host: Host, folder: Path, tell: Tell = warnings.warn) -> list[Path]:
    """Write the hook's files, in place of an earlier installation's, of which a copy is kept if they differ."""
    # Not resolved: a virtual environment's Python is a link to one that does not know this package.
    hook, files = host.files(str(Path(sys.executable).absolute())), {}
    for name, content in hook.items():
        target = free_name(folder / name, Path(name).stem, _is_of_a_hook, tell)
        # It may have been edited, and nothing in it would show that.
        if target.exists() and (earlier := target.read_bytes()) != content:
            copy = free_name(target.with_name(f"{target.name}.earlier"), target.name, lambda _: False, lambda _: None)
            files[copy] = earlier
        files[target] = content
    try:
        for path in files:
            path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"The folder cannot be written to ({error.strerror})"
        raise InputError(cause, "Name another, or ask for the right to write there", folder) from None
    with whole_files(list(files)) as drafts:
        for draft, content in zip(drafts, files.values(), strict=True):
            draft.write_bytes(content)
    return list(files)


def _is_of_a_hook(path: Path) -> bool:
    return _OUR_NAME.search(path.read_bytes().replace(b"\0", b"")) is not None


def audit_export(host: Host, export: Path, tell: Tell = warnings.warn) -> tuple[Results, list[Path]]:
    """Audit with the files beside the export, and write all outputs there. After an error there is no answer."""
    for suffix in host.answers:
        earlier = export.parent / f"{export.stem}{suffix}"
        try:
            if earlier.exists() and _is_an_answer(earlier):
                earlier.unlink()
        except OSError as error:
            cause = f"The earlier answer cannot be removed ({error.strerror})"
            raise InputError(cause, "Do not use it. Close it in other programs and audit again", earlier) from None
    beside = companions_of(export)
    settings = as_settings(beside.settings)
    answers: dict[str, Writer] = {suffix: _AnswerWriter(host, suffix) for suffix in host.answers}
    with cores_for(export) as cores:
        audit = run_audit(
            export, beside.forces, settings, settings_file=beside.settings, decisions_file=beside.decisions, cores=cores
        )
        return audit.results, write_outputs(audit, export.parent, chosen_writers() | answers, tell=tell)


def _is_an_answer(path: Path) -> bool:
    return path.is_file() and head_of(path).startswith((b"bim-gusset\t", b"GUID\tBIMGUSSET_"))


class _AnswerWriter:
    def __init__(self, host: Host, suffix: str) -> None:
        self._host, self._suffix = host, suffix

    def suffix(self, model: Model) -> str:
        return self._suffix

    def wrote(self, path: Path) -> bool:
        return _is_an_answer(path)

    def write(self, target: Path, model: Model, results: Results, context: Context) -> None:
        target.write_bytes(self._host.answer(self._suffix, model, results))
