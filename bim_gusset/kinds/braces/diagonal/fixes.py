"""What can be changed in a gusseted diagonal."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import cos, inf, radians, sin
from typing import Any

import numpy as np

from bim_gusset.catalogue import Lookup
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.common.bare_member import TAN_30
from bim_gusset.kinds.braces.common.detail import Diagonal, GussetEnd, HollowEnd, K1End, K2End
from bim_gusset.kinds.braces.diagonal import changes
from bim_gusset.kinds.braces.diagonal.find import DiagonalSubject
from bim_gusset.kinds.braces.diagonal.trials import Trials
from bim_gusset.kinds.braces.ends.measured import MeasuredEnd
from bim_gusset.kinds.braces.ends.sites import Site
from bim_gusset.kinds.common.bolt_fixes import lap_bolt_knobs
from bim_gusset.kinds.common.knobs import Knob, Workshop, named, steps_between, thicker_plates
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.loads.sources import ForceSource
from bim_gusset.model.forces import Loading
from bim_gusset.settings import Settings

_LEAST_CLEARANCE = 30.0
"""Room to weld between a member's corner and the chord, in mm."""
_WELD_ROOM = 5.0
_APART = 10.0
"""Between two members at a node."""


def diagonal_workshop(subject: Subject, structure: Structure, forces: ForceSource) -> Workshop | None:
    """None for a subject of another kind."""
    if not isinstance(subject, DiagonalSubject) or subject.detail is None:
        return None
    loading, lookup = subject.loading(forces), subject.context.lookup
    return workshop_of(subject.detail, subject.member, subject.found.ends, loading, subject.settings, lookup, structure)


def workshop_of(
    detail: Diagonal,
    member: Part,
    measured: Sequence[MeasuredEnd | None],
    loading: Loading,
    settings: Settings,
    lookup: Lookup,
    structure: Structure,
) -> Workshop:
    """`measured` has None for an end that the model does not show."""

    def knobs() -> list[Knob]:
        places = [_Place(detail, index, member, end, lookup) for index, end in enumerate(measured)]
        return [
            *(knob for place in places for knob in place.knobs(structure)),
            *_flanges(detail, member, lookup),
        ]

    trials = Trials(loading, lookup.factors(settings.factors), settings)
    tried = "plate thickness, free length or lap"
    return Workshop(detail, trials.check, knobs, tried, screen=trials.screen, verdict=trials.verdict)


@dataclass(frozen=True)
class _Place:
    """One end of a diagonal."""

    detail: Diagonal
    index: int
    member: Part
    measured: MeasuredEnd | None
    """None for a standard detail, which the model does not show."""
    lookup: Lookup

    @property
    def end(self) -> GussetEnd:
        return self.detail.ends[self.index]

    @property
    def gussets(self) -> tuple[Part, ...]:
        return tuple(gusset.part for gusset in self.measured.gussets) if self.measured else ()

    def knobs(self, structure: Structure) -> Iterator[Knob]:
        end = self.end
        yield self._thickness()
        if end.steel.fy_nominal < self.detail.steel.fy_nominal:
            yield from self._grade()
        if isinstance(end, K2End):
            yield from self._k2(end)
        else:
            yield self._lap()
        if isinstance(end, HollowEnd):
            yield self._width(end)
        if self.measured and self._may_move():
            yield self._free_length(self.measured, structure)
        yield from lap_bolt_knobs(self.detail, self.index, self.lookup)

    def _knob(
        self,
        family: str,
        key: str,
        levels: Sequence[float],
        fields: Callable[[Any, float], dict[str, Any]],
        say: Callable[[float], str],
        parts: tuple[Part, ...] | None = None,
        shared: bool = False,
    ) -> Knob:
        """`fields` gives the new fields from the end as it stands and the level."""
        index, name = self.index, "AB"[self.index]
        return Knob(
            family,
            f"end_{name}_{key}",
            levels,
            partial(changes.turned, index, fields),
            say,
            f"end {name}",
            (self.member, *self.gussets) if parts is None else parts,
            shared,
        )

    def _thickness(self) -> Knob:
        section = self.detail.section
        # A plate in a pocket or in slots must leave room for its welds.
        thickest = inf if isinstance(self.end, K2End) else section.b - 2 * section.tw - 2 * _WELD_ROOM
        steels = {
            t: steel for t, steel in thicker_plates(self.end.t1, self.end.steel, self.lookup).items() if t <= thickest
        }

        what = named(self.gussets, "gusset")
        return self._knob(
            "thickness",
            "t1_mm",
            list(steels),
            partial(changes.thickened, steels),
            lambda t1: f"thicken {what} from {self.end.t1:g} to {t1:g} mm",
            parts=self.gussets,
            shared=True,
        )

    def _grade(self) -> Iterator[Knob]:
        steel = self.detail.steel
        if like := self.lookup.steel_like(steel, self.end.t1):
            steels = {self.end.t1: like} | thicker_plates(self.end.t1, steel, self.lookup)
            yield self._knob(
                "grade",
                "fy_MPa",
                [steel.fy_nominal],
                partial(changes.regraded, steels),
                lambda _: f"make {named(self.gussets, 'gusset')} of {steel.name}",
                parts=self.gussets,
            )

    def _lap(self) -> Knob:
        end, h = self.end, self.detail.section.h
        longest = min(max(2 * end.Ls, 2 * h), (self.detail.L - sum(each.L1 for each in self.detail.ends)) / 3)
        room = ", with room for its 30° strips" * isinstance(end, K1End)
        return self._knob(
            "lap",
            "Ls_mm",
            steps_between(end.Ls, max(longest, end.Ls)),
            changes.lengthened,
            lambda Ls: f"lengthen the lap from {end.Ls:.0f} to {Ls:g} mm{room}",
        )

    def _width(self, end: HollowEnd) -> Knob:
        widest = max(self.detail.section.h + 2 * end.Ls * TAN_30, end.h1)
        what = named(self.gussets, "gusset")

        def say(h1: float) -> str:
            text = f"widen {what}{' and the covers' * bool(end.cover_thickness)} from {end.h1:.0f} to {h1:g} mm"
            moved = changes.splice_move(end, h1)
            return text + f", with the splice {moved:.0f} mm further from the chord" * (moved >= 0.5)

        parts = (self.member, *self.gussets) if end.cover_thickness else self.gussets
        levels = steps_between(end.h1, widest)
        return self._knob("width", "h1_mm", levels, changes.widened, say, parts)

    def _k2(self, end: K2End) -> Iterator[Knob]:
        if end.a > 1:
            yield self._knob(
                "webs",
                "a_mm",
                [0.0],
                changes.with_longer_webs,
                lambda _: f"carry the webs {end.a:.0f} mm further, up to the gussets' edge",
            )
        if not end.spread_fits:
            width = self.detail.section.h + 2 * (end.Ls or end.g / 2) * TAN_30
            yield self._knob(
                "width",
                "gusset_width_mm",
                [float(np.ceil(width))],
                changes.with_room_to_spread,
                lambda b: f"widen {named(self.gussets, 'gusset')} to hold the 30° lines, {b:g} mm at their far end",
                parts=self.gussets,
            )

    def _may_move(self) -> bool:
        """A splice takes up the free length, and a butt weld on a flat chord must stay clear of its flanges."""
        end = self.end
        if isinstance(end, K2End):
            return bool(end.angle and end.chord and (end.Ls > 0 or end.chord.shape != "I_flat"))
        return bool(end.angle) and not (isinstance(end, HollowEnd) and end.cover_thickness)

    def _free_length(self, measured: MeasuredEnd, structure: Structure) -> Knob:
        """The member gets longer and takes its lap along, towards the chord."""
        end, angle = self.end, radians(self.end.angle or 90.0)
        if isinstance(end, K1End):
            clearance = end.a
        else:
            to_tip = end.g if isinstance(end, K2End) else end.L1
            face = measured.site.support.to_face + measured.x_support if measured.site.support else 0.0
            clearance = (to_tip + face) * sin(angle) - self.detail.section.h / 2 * cos(angle)
        room = _room(measured.site, max(clearance - _LEAST_CLEARANCE, 0.0) / sin(angle), structure)

        return self._knob(
            "free length",
            "L1_mm",
            steps_between(end.L1, end.L1 - room),
            partial(changes.brought_nearer, end.L1),
            lambda L1: f"bring the member and its lap {end.L1 - L1:.0f} mm nearer the chord (L1 = {L1:g} mm)",
        )


def _room(site: Site, most: float, structure: Structure) -> float:
    """How far the tip can move before it meets another member. A neighbour on the gusset may move as far."""
    _, z0, _, z1 = site.end.figure.bounds
    view, moves = site.end.view, np.arange(0.0, most + 10, 10.0).tolist()
    skipped, fellows = (site.end.member, site.support and site.support.member), {f.end.member for f in site.fellows}
    swept = view.world(np.array([(0, 0, z0), (0, 0, z1), (-most, 0, z0), (-most, 0, z1)]))
    near = structure.members.around(swept, most + _APART)
    # A chord may come in pieces, and is kept clear of already.
    along = site.support.member.frame.x if site.support else view.y
    others = [part for part in near if part not in skipped and not part.is_plate and abs(part.frame.x @ along) < 0.99]
    # Only a corner whose whole way comes near a part needs to be followed step by step.
    half = moves[-1] / 2
    midway, reach = view.world(np.array([(-half, 0.0, z0), (-half, 0.0, z1)])), _APART + half + 1
    close = [
        (part, z)
        for part in others
        for z, p in zip((z0, z1), midway, strict=True)
        if part.holds(p, reach, reach + 2 * half)
    ]
    ways = {z: view.world(np.array([(-move, 0.0, z) for move in moves])) for _, z in close}
    for step, move in enumerate(moves if close else ()):
        for part, z in close:
            if part.holds(ways[z][step], _APART, _APART + (move if part in fellows else 0.0)):
                return max(move - 10.0, 0.0)
    return most


def _flanges(detail: Diagonal, member: Part, lookup: Lookup) -> Iterator[Knob]:
    """Thicker flanges for a welded K2 box, within the same outer size."""
    section = detail.section
    if detail.kind != "K2" or section.r > 0 or any(end.Ls == 0 for end in detail.ends):
        return
    thickest = min(2 * section.tw, section.b / 4)
    steels = {t: steel for t, steel in thicker_plates(section.tw, detail.steel, lookup).items() if t <= thickest}

    say = f"thicken the box's two flanges from {section.tw:g} to {{:g}} mm, within the same outer size".format
    yield Knob("flanges", "flange_t_mm", list(steels), partial(changes.with_flanges, steels), say, parts=(member,))
