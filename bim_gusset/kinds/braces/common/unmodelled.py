"""Fastening that the model does not show is sized for the forces, and a pass is made to depend on it."""

from collections.abc import Iterator, Sequence
from functools import cache
from math import ceil
from typing import NamedTuple

from bim_gusset.catalogue import Lookup
from bim_gusset.eurocode.bolts import shear_resistance
from bim_gusset.eurocode.resistance import least
from bim_gusset.kinds.braces.common.axial_forces import AxialForces
from bim_gusset.kinds.braces.common.capacity import Strength
from bim_gusset.kinds.braces.common.detail import BoltGroup
from bim_gusset.kinds.braces.common.findings import OpenLap, Seam
from bim_gusset.kinds.braces.common.welded_lap import largest_fitting, throat_for
from bim_gusset.model.materials import BoltClass
from bim_gusset.results.working import Working

_SIZES = (20.0, 24.0, 16.0, 30.0, 12.0)
"""Bolt diameters, the most usual first."""
_CLASSES = ("8.8", "10.9")
_REMEDY = "Model its bolts, or set braces.laps_are_welded."
_EDGE, _PITCH = 1.5, 2.5
"""In hole diameters."""
_MOST = 8
"""Rows, and bolts in a row."""


class Sizing(NamedTuple):
    """Whole sentences."""

    conditions: Sequence[str]
    upper_bounds: Sequence[str]


def sized(strength: Strength, forces: AxialForces) -> Sizing:
    """For a loading with rows. Every check must hold under them."""
    findings, conditions = strength.findings, []
    for seam in (seam for seam in findings.seams if seam.throat is None):
        if throat := throat_for(seam, forces.on(seam)):
            conditions.append((f"The welds {seam.name}", seam.where, f"are {_fillets(seam, throat)}."))
        elif seam.may_be_butt:
            conditions.append((f"The welds {seam.name}", seam.where, "are butt welds of full penetration."))
        else:
            # Its own check holds, so only a moment too small to count there stands in the way.
            conditions.append((f"The welds {seam.name}", seam.where, f"are {_fillets(seam, largest_fitting(seam))}."))
    laps = open_laps_sized(strength, forces)
    return Sizing([*_sentences(conditions), *laps.conditions], laps.upper_bounds)


def open_laps_sized(strength: Strength, forces: AxialForces) -> Sizing:
    """The part of `sized` that can withhold a pass."""
    conditions, bounds = [], []
    for lap in strength.findings.open_laps:
        seam, force = lap.welded, forces.on(lap.welded)
        throat, group = throat_for(seam, force), _bolts_for(lap, forces)
        if throat and group:
            needs = f"has {_fillets(seam, throat)}, or {_described(lap, group)}."
            conditions.append((f"The lap {seam.name}", seam.where, needs))
        else:
            lacking = " and ".join(filter(None, ("" if throat else "no weld", "" if group else "no group of bolts")))
            why = f"shows no fastening, and {lacking} that fits would carry {force / 1e3:.0f} kN. {_REMEDY}"
            bounds.append((f"The lap {seam.name}", seam.where, why))
    return Sizing(_sentences(conditions), _sentences(bounds))


def _sentences(parts: Sequence[tuple[str, str, str]]) -> list[str]:
    """From subject, place and the rest. What holds at both ends is said once, without a place."""
    places: dict[tuple[str, str], list[str]] = {}
    for subject, where, rest in parts:
        places.setdefault((subject, rest), []).append(where)
    return [f"{subject}{at[0] if len(at) == 1 else ''} {rest}" for (subject, rest), at in places.items()]


def _fillets(seam: Seam, throat: float) -> str:
    return f"{seam.welds} fillets of a ≥ {ceil(2 * throat - 1e-6) / 2:g} mm, {seam.length:.0f} mm long"


def _described(lap: OpenLap, group: BoltGroup) -> str:
    assert group.bolt_class
    along, across = (sorted(set(values)) for values in zip(*group.positions, strict=True))
    pitches = [f"{name} = {at[1] - at[0]:.0f}" for name, at in (("p1", along), ("p2", across)) if len(at) > 1]
    bolts = (
        f"{'preloaded ' * lap.preloaded}{group.size.name} {group.bolt_class.name}{' on each side' * (lap.copies > 1)}"
    )
    return f"{len(along)} x {len(across)} {bolts} ({', '.join([f'e1 = {along[0]:.0f}', *pitches])} mm)"


def _bolts_for(lap: OpenLap, forces: AxialForces) -> BoltGroup | None:
    """The first pattern with which the bolts, and the plates with their holes, carry every row."""
    pulled, pushed = forces.equivalent(lap.width / 4)
    classes = filter(None, map(_shipped().bolt_class, _CLASSES))
    for group in (group for bolt in classes for group in _patterns(lap, bolt, max(pulled, pushed))):
        found = lap.bolted(group)
        if pulled <= least(found, "tension") and pushed <= least(found, "compression"):
            return group
    return None


def _patterns(lap: OpenLap, bolt: BoltClass, force: float) -> Iterator[BoltGroup]:
    """Those that fit and hold in shear through the thread, spread evenly over the lap. The fewest bolts come first."""
    for size in filter(None, map(_shipped().bolt_size, _SIZES)):
        edge = ceil(_EDGE * size.d0)
        along, across = lap.welded.length - 2 * edge, lap.width - 2 * edge
        widest = min(14 * lap.thinnest, 200.0)
        if min(along, across) < 0 or widest < _PITCH * size.d0:
            continue
        most_rows, most_lines = (min(1 + int(room / (_PITCH * size.d0)), _MOST) for room in (along, across))
        each = lap.copies * lap.planes * shear_resistance(Working(), size, bolt, lap.welded.factors.gamma_M2, True)
        for rows, lines in _grids(lap.least_rows, most_rows, most_lines):
            if rows * lines * each >= force:
                p1, p2 = (int(min(room / max(n - 1, 1), widest)) for room, n in ((along, rows), (across, lines)))
                e1 = (lap.welded.length - (rows - 1) * p1) // 2
                places = tuple((e1 + i * p1, (j - (lines - 1) / 2) * p2) for i in range(rows) for j in range(lines))
                yield BoltGroup(
                    size=size, bolt_class=bolt, d0=size.d0, positions=places, shear_planes=2 if lap.planes == 2 else 1
                )


@cache
def _grids(least_rows: int, most_rows: int, most_lines: int) -> list[tuple[int, int]]:
    grids = [(rows, lines) for rows in range(least_rows, most_rows + 1) for lines in range(1, most_lines + 1)]
    return sorted(grids, key=lambda grid: (grid[0] * grid[1], -grid[1]))


@cache
def _shipped() -> Lookup:
    return Lookup()
