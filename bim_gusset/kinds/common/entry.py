"""What the rest of the program needs to know of a kind."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bim_gusset.formats import Context
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.knobs import Workshop
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.loads.sources import ForceSource
from bim_gusset.results import Family, Item, Kind, Notice
from bim_gusset.settings import Settings

Finder = Callable[[Structure, Context, Sequence[Subject]], tuple[Iterable[Subject], Iterable[Notice]]]
"""Gets the subjects of the entries that rank before it, and returns its own with its notices.

It may yield them as it goes: the notices are read last.
"""
Calculator = Callable[[Mapping[str, Any], Settings, Path | None], Item]
"""Checks the content of a case file."""
SecondOpinion = Callable[[Mapping[Subject, ForceSource], Sequence[Item], Context], tuple[list[Item], list[Notice]]]
"""Gets all subjects with their forces and items. Returns the items, its own with a further analysis, and notices."""


@dataclass(frozen=True, eq=False)
class Entry:
    """One line of the registry: a folder, and the kinds that it brings."""

    labels: Mapping[Kind, str]
    family: Family
    rank: int
    """Where two entries could claim a member's end, the lower rank looks first."""
    find: Finder
    cases: Mapping[Kind, Calculator] = field(default_factory=dict)
    """The kinds that `calc` hands to this folder."""
    reads: Mapping[Kind, tuple[str, ...]] = field(default_factory=dict)
    """The settings that each kind reads, such as "struts.*", so that an idle one is reported. Leave out the general."""
    workshop: Callable[[Subject, Structure, ForceSource], Workshop | None] | None = None
    """What can be changed in one of its subjects."""
    no_fix: str = "Nothing that the program can change would help. Check it by other means."
    """Said of an item that has no workshop."""
    second_opinion: SecondOpinion | None = None
