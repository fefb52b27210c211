"""What an adapter provides, and how the core finds it: through entry points, so that others can add formats."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, Literal, Protocol

from bim_gusset.catalogue import Lookup
from bim_gusset.common.allowance import UNLIMITED, Allowance
from bim_gusset.common.spare_cores import SpareCores
from bim_gusset.errors import InputError
from bim_gusset.model import Model
from bim_gusset.model.forces import ForceTable
from bim_gusset.results import Results
from bim_gusset.settings import Settings
from bim_gusset.settings.overrides import Overrides

Progress = Callable[[str, int, int], None]
"""Called with a stage's name, the units done and their total."""


def no_progress(stage: str, done: int, total: int) -> None:
    """The `Progress` that shows nothing."""


@dataclass(frozen=True)
class Context:
    """What every stage of one audit may consult."""

    settings: Settings
    lookup: Lookup
    progress: Progress = no_progress
    allowance: Allowance = UNLIMITED
    cores: SpareCores = field(default_factory=SpareCores)

    @cached_property
    def overrides(self) -> Overrides:
        """The settings that hold for particular parts."""
        return Overrides(self.settings)


class Reader(Protocol):
    """What readers of models and of forces have in common."""

    def recognises(self, path: Path, head: bytes) -> bool:
        """Whether the file is of this format, judged by content. `head` is its first 64 kB."""


class ModelReader(Reader, Protocol):
    """Entry point group `bim_gusset.model_readers`."""

    def read_model(self, path: Path, context: Context) -> Model:
        """The file's parts. Raises InputError."""


class ForceReader(Reader, Protocol):
    """Entry point group `bim_gusset.force_readers`."""

    def read_forces(self, path: Path, context: Context) -> ForceTable:
        """The file's force rows. Raises InputError."""


class Writer(Protocol):
    """Entry point group `bim_gusset.writers`."""

    def suffix(self, model: Model) -> str:
        """What follows the model's stem in the file's name, such as `.checked.ifc`."""

    def wrote(self, path: Path) -> bool:
        """Whether this file is its own output, of any release, that nobody has edited. No other is replaced."""

    def write(self, target: Path, model: Model, results: Results, context: Context) -> None:
        """Write the file. `target` is temporary: the core moves it into place when all outputs are whole."""


Finish = Callable[[Path], object]
"""Completes a file at this path."""


class InTwoSteps(ABC):
    """A writer that gives work to `context.cores`. The other writers take their turns between its two steps."""

    @abstractmethod
    def begin(self, model: Model, results: Results, context: Context) -> Finish:
        """Offer the work."""

    def write(self, target: Path, model: Model, results: Results, context: Context) -> None:
        self.begin(model, results, context)(target)


@cache
def adapters(group: str) -> dict[str, Any]:
    """The installed adapters of one group, by name."""
    found = sorted(entry_points(group=f"bim_gusset.{group}"), key=lambda entry: entry.name)
    return {entry.name: entry.load() for entry in found}


def reader_for(group: Literal["model_readers", "force_readers"], path: Path) -> Any:
    """The first adapter that knows the file by its content. Tables come last, since almost any text may be one."""
    try:
        with path.open("rb") as file:
            head = file.read(65536)
    except OSError as error:
        cause = "It is a folder" if path.is_dir() else f"The file cannot be opened ({error.strerror})"
        raise InputError(cause, "Check the path, and that no other program locks the file", path) from None
    if not head.strip():
        raise InputError("The file is empty", "Export or save it again", path)
    readers = adapters(group)
    for name in sorted(readers, key=lambda name: name == "tables"):
        if readers[name].recognises(path, head):
            return readers[name]
    what, remedy = (
        ("model", "Give an IFC file, a FEMAP neutral file, a NASTRAN deck or a SAF workbook")
        if group == "model_readers"
        else ("force file", "Give a force table (CSV or xlsx), or a FEMAP, NASTRAN, SAF or IFC analysis file")
    )
    raise InputError(f"Its content is no {what} of a known format", remedy, path, "line 1")
