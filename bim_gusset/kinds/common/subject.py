"""What all subjects have in common."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.ends import EndKey
from bim_gusset.connect.faults import Faults
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.common.verdict import with_faults, without_pass
from bim_gusset.loads.sources import ForceSource
from bim_gusset.model import Element
from bim_gusset.model.forces import COLUMN_SCALES, COLUMNS, COMPONENTS, Loading
from bim_gusset.results import Item, Kind, Point3, Sketch


@dataclass(frozen=True, eq=False)
class Subject:
    """Something in the model that becomes one item."""

    parts: tuple[Part, ...]
    """Its own parts: a diagonal, or the end plates of a joint."""
    related: tuple[Element, ...]
    member: Part
    """The member along whose axis `x_m` runs."""
    location: Floats
    """The world point to look at."""
    supersedes: "Subject | tuple[Subject, ...] | None" = field(default=None, kw_only=True)
    """Earlier, vaguer readings of the same parts. Their claims lapse."""
    claims: tuple[EndKey, ...] = field(default=(), kw_only=True)
    """The member ends whose connection its item answers for."""
    as_drawn: Faults = field(default=Faults(), kw_only=True)
    """What the geometry shows to be wrong with its bolts. `placed` fails the item for it, and no fix is looked for."""

    @property
    def superseded(self) -> tuple["Subject", ...]:
        return (self.supersedes,) if isinstance(self.supersedes, Subject) else self.supersedes or ()

    def item_kind(self) -> Kind | None:
        """The kind that its item will have, where its entry brings several."""
        return None

    def covered(self) -> tuple[Part, ...]:
        """The parts that need no check as members, since its item stands for them."""
        return self.parts

    def loading(self, forces: ForceSource) -> Loading:
        """Its force rows, as its checks and its case file take them."""
        return forces.on(self.member)

    def selectable(self) -> tuple[Element, ...]:
        """The elements by which an override can reach its settings."""
        return (*(element for part in (*self.parts, self.member) for element in part.elements), *self.related)

    def as_case(self) -> dict[str, Any] | None:
        """Its kind and dimensions as the tables of a case file, without loads or settings. None if it has no detail."""
        return None

    def case_loads(self, forces: ForceSource) -> list[dict[str, Any]]:
        """Its force rows as the [[loads]] of that case."""
        loading = self.loading(forces)
        given = [number for number, name in enumerate(COMPONENTS) if name in loading.given]
        rows = (loading.values / COLUMN_SCALES + 0.0).tolist()
        # Twelve digits leave out the noise of converting units.
        return [
            {"case": loading.case_of(number)} | {COLUMNS[at]: float(f"{row[at]:.12g}") for at in given}
            for number, row in enumerate(rows)
        ]

    def assess(self, forces: ForceSource) -> Item:
        """Run the checks."""
        return self.presented(self.task(forces)(), forces)

    def calculation(self, forces: ForceSource) -> Callable[[], Item]:
        """The checks, ready to run on any core: it refers to no part of the model, nor to the context."""
        raise NotImplementedError

    def drawing(self) -> Callable[[], tuple[Sketch, ...]] | None:
        """Makes its sketches on any core. None where the calculation or `presented` does."""
        return None

    def task(self, forces: ForceSource) -> Callable[[], Item]:
        """Its calculation with its drawing."""
        calculation, drawing = self.calculation(forces), self.drawing()
        return partial(_with_sketches, calculation, drawing) if drawing else calculation

    def presented(self, item: Item, forces: ForceSource) -> Item:
        """The calculation's item with all that only the model knows."""
        return self.placed(item)

    def placed(self, item: Item, **fields: Any) -> Item:
        """The item with this subject's ids, names and place, and any further fields."""
        own = [element for part in self.parts for element in part.elements]
        related = [element for element in dict.fromkeys(self.related) if element not in own]
        contradictions = [part.contradiction for part in dict.fromkeys((*self.parts, self.member))]
        contradictions += dict.fromkeys(text for element in (*own, *related) for text in element.contradictions)
        identity: dict[str, Any] = {
            "global_ids": tuple(element.global_id for element in own),
            "related_ids": tuple(element.global_id for element in related),
            "keys": tuple(element.key for element in own),
            "related_keys": tuple(element.key for element in related),
            "member_ends": tuple(f"{part.elements[0].global_id}:{'AB'[side]}" for part, side in self.claims),
            "mark": next(iter(own[0].marks), ""),
            "name": own[0].name,
            "profile": self.member.section.label,
            "axis_start_mm": point3(self.member.point_at(0.0)),
            "axis_end_mm": point3(self.member.point_at(self.member.length)),
            "location_mm": point3(self.location),
            "warnings": (
                *item.warnings,
                *filter(None, contradictions),
                *fields.pop("warnings", ()),
                *self.as_drawn.doubts,
            ),
        }
        if flawed := next((element for element in (*own, *related) if element.flaw), None):
            reason = f"A cut in {flawed.label} could not be read ({flawed.flaw}), so it may be weaker than measured."
            item = without_pass(item, f"{reason} Export the model again.")
        return with_faults(item.model_copy(update=identity | fields), self.as_drawn.faults)


def _with_sketches(calculation: Callable[[], Item], drawing: Callable[[], tuple[Sketch, ...]]) -> Item:
    return calculation().model_copy(update={"sketches": drawing()})


def point3(point: Floats) -> Point3:
    """A world point as results state it."""
    x, y, z = (np.rint(point * 10) / 10 + 0.0).tolist()
    return x, y, z
