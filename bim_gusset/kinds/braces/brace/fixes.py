"""What can be changed in a brace."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import floor
from typing import Any

from bim_gusset.catalogue import Lookup
from bim_gusset.components.weld_group import largest_throat
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.brace.capacity import why_impossible
from bim_gusset.kinds.braces.brace.checks.member import Member
from bim_gusset.kinds.braces.brace.detail import Bolts, Brace, BraceEnd, Link, Pair
from bim_gusset.kinds.braces.brace.find import BraceSubject
from bim_gusset.kinds.braces.brace.remarks import one_sided_offsets
from bim_gusset.kinds.common.bolt_fixes import bolt_knobs
from bim_gusset.kinds.common.knobs import Knob, Workshop, named, steps_between, thicker_plates
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.loads.sources import ForceSource
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item

_MORE_ROWS = 3
_MOST_PACKS = 12
_Parts = tuple[tuple[Part, ...], tuple[Part, ...]]
"""Of one end: its gussets, and the plates before them."""


def brace_workshop(subject: Subject, structure: Structure, forces: ForceSource) -> Workshop | None:
    """None where no change of size can earn a pass: a lap on one side that is compressed."""
    if not isinstance(subject, BraceSubject) or subject.detail is None:
        return None
    loading, rules = subject.loading(forces), subject.rules
    is_compressed = not rules.braces.tension_only and (loading["N"] < 0).any()
    if is_compressed and not why_impossible(subject.detail) and one_sided_offsets(Member(subject.detail, rules)):
        return None
    parts = []
    for end in (*subject.found.ends, *subject.found.inner_ends):
        gussets = tuple(
            dict.fromkeys(ply.part for route in end.routes for hop in route.levels[-1] for ply in hop.outers)
        )
        parts.append((gussets, tuple(dict.fromkeys(h.outer.part for h in end.hops if h.outer.part not in gussets))))
    return workshop_of(subject.detail, parts, loading, subject.check, subject.context.lookup)


def workshop_of(
    detail: Brace,
    parts: Sequence[_Parts],
    loading: Loading,
    check: Callable[[Brace, Loading, bool], Item],
    lookup: Lookup,
) -> Workshop:
    """`parts` follow the detail's places."""
    # No change of size settles a doubt about the forces, and it must not hide the fix.
    loading = replace(loading, doubts=())

    def knobs() -> list[Knob]:
        places, section = zip(detail.places, parts, strict=True), detail.section
        wall = min(section.tw, section.tf) or min(section.h, section.b)
        found = [
            _Place(index, *place, own, wall, lookup) for index, (place, own) in enumerate(places) if place[1].chains
        ]
        return [*(knob for place in found for knob in place.knobs()), *_packs(detail, detail.pair)]

    return Workshop(detail, partial(_briefly, check, loading), knobs, "plates, bolts, welds, laps or packs")


def _briefly(check: Callable[[Brace, Loading, bool], Item], loading: Loading, detail: Brace) -> Item:
    return check(detail, loading, True)


@dataclass(frozen=True)
class _Place:
    index: int
    name: str
    end: BraceEnd
    parts: _Parts
    wall: float
    """The bar's thinnest, which limits its welds."""
    lookup: Lookup

    def knobs(self) -> Iterator[Knob]:
        links, is_own = self.end.links, self.end.support != "stem"
        last = self.end.chains[0].links[-1]
        if is_own and last.kind != "anchor":
            yield self._gusset()
        if plates := [link.plate for link in links if link.plate and not link.plate.outstand]:
            sizes = thicker_plates(min(each.t for each in plates), plates[0].steel, self.lookup)
            sizes = {t: steel for t, steel in sizes.items() if t <= 2 * plates[0].t}

            def thicker(link: Link, t: float) -> dict[str, Any]:
                if not link.plate or link.plate.outstand or link.plate.t >= t:
                    return {}
                slot = link.slot_width and link.slot_width + link.plate.count * (t - link.plate.t)
                return {"plate": link.plate.model_copy(update={"t": t, "steel": sizes[t]}), "slot_width": slot}

            what = named(self.parts[1], plates[0].name)
            yield self._knob(
                "tab", "t_tab_mm", sorted(sizes), thicker, lambda t: f"make {what} {t:g} mm thick", self.parts[1]
            )
        if groups := [link.bolts for link in links if link.bolts]:
            weakest = min(groups, key=lambda each: each.size.d)
            change = partial(_with_bolts, self.index)
            yield from bolt_knobs(weakest.size, weakest.bolt_class, change, self.lookup, self.name)
        if throats := [link.throat for link in links if link.throat]:
            thinnest = min(link.plate.t if link.plate else self.end.gusset.t for link in links)  # type: ignore[union-attr]
            levels = steps_between(min(throats), largest_throat(min(thinnest, self.wall)), 1.0)

            def larger(link: Link, a: float) -> dict[str, Any]:
                return {"throat": max(a, link.throat)} if link.throat else {}

            yield self._knob("weld", "throat_mm", levels, larger, lambda a: f"make the welds a = {a:g} mm")
        if is_own and len(self.end.chains) == 1 and last.kind == "lap" and not last.pin:
            yield self._longer(last)

    def _knob(
        self, family: str, key: str, levels: Sequence[float], change: Callable[[Link, float], dict[str, Any]],
        say: Callable[[float], str], parts: tuple[Part, ...] = (),
    ) -> Knob:  # fmt: skip
        place = self.index

        def apply(detail: Brace, level: float) -> Brace:
            return _with_links(place, detail, lambda link: change(link, level))

        return Knob(family, f"{self.name.replace(' ', '_')}_{key}", levels, apply, say, self.name, parts)

    def _gusset(self) -> Knob:
        """A pair moves apart with it, which only helps and is left out."""
        place, gusset = self.index, self.end.gusset
        assert gusset
        sizes, what = thicker_plates(gusset.t, gusset.steel, self.lookup), named(self.parts[0], "gusset")

        def apply(detail: Brace, t: float) -> Brace:
            end = detail.places[place][1]
            detail = detail.with_end(
                place,
                end.model_copy(
                    update={"gusset": (end.gusset or gusset).model_copy(update={"t": t, "steel": sizes[t]})}
                ),
            )
            for number, (first, *rest) in enumerate(chain.links for chain in end.chains):
                if rest and first.kind == "lap" and first.planes == 2 and gusset.count == 1:
                    # Cover plates move apart with the gusset, so the fills between them and the bar grow.
                    detail = detail.with_link(place, number, 0, packing=first.packing + (t - gusset.t) / 2)
            if end.chains[0].links[-1].slot_width:
                return detail.with_link(place, 0, -1, slot_width=end.chains[0].links[-1].slot_width + t - gusset.t)
            return detail

        key, say = (
            f"{self.name.replace(' ', '_')}_t1_mm",
            lambda t: f"make {what} {t:g} mm thick instead of {gusset.t:g}",
        )
        return Knob("thickness", key, sorted(sizes), apply, say, self.name, self.parts[0], shared=True)

    def _longer(self, last: Link) -> Knob:
        """The gusset reaches further along the brace, with the width and the edge distances that it has."""
        what = named(self.parts[0], "gusset")
        if last.bolts is None:

            def lengthened(link: Link, length: float) -> dict[str, Any]:
                sides = link.weld_lengths and tuple(each + length - link.length for each in link.weld_lengths)
                return {} if link.plate else {"length": length, "weld_lengths": sides}

            levels = steps_between(last.length, 2 * last.length, 20.0)
            return self._knob(
                "lap",
                "lap_mm",
                levels,
                lengthened,
                lambda mm: f"lengthen the lap on {what} to {mm:g} mm",
                self.parts[0],
            )
        rows = sorted({x for x, _ in last.bolts.positions})
        pitch = rows[-1] - rows[-2] if len(rows) > 1 else 0.0
        pitch = max(pitch, 5.0 * floor(0.6 * last.bolts.d0 + 1))

        def with_rows(link: Link, count: float) -> dict[str, Any]:
            if link.plate or link.bolts is None:
                return {}
            innermost = [(x, z) for x, z in link.bolts.positions if x == rows[-1]]
            added = tuple((x + pitch * row, z) for row in range(1, int(count) + 1) for x, z in innermost)
            bolts = link.bolts.model_copy(update={"positions": link.bolts.positions + added})
            return {"bolts": bolts, "length": link.length + count * pitch}

        def say(count: float) -> str:
            return (
                f"add {count:g} row(s) of bolts at a pitch of {pitch:g} mm, and lengthen the lap on {what} by as much"
            )

        return self._knob("lap", "added_rows", range(1, _MORE_ROWS + 1), with_rows, say, self.parts[0])


def _with_links(place: int, detail: Brace, change: Callable[[Link], dict[str, Any]]) -> Brace:
    for number, chain in enumerate(detail.places[place][1].chains):
        for index, link in enumerate(chain.links):
            detail = detail.with_link(place, number, index, **change(link))
    return detail


def _with_bolts(place: int, detail: Brace, **fields: Any) -> Brace:
    def changed(group: Bolts) -> Bolts:
        if "size" in fields and fields["size"].d < group.size.d:
            return group
        return group.model_copy(update=fields | ({"d0": max(fields["size"].d0, group.d0)} if "size" in fields else {}))

    return _with_links(place, detail, lambda link: {"bolts": changed(link.bolts)} if link.bolts else {})


def _packs(detail: Brace, pair: Pair | None) -> Iterator[Knob]:
    if pair is None or pair.arrangement == "apart":
        return
    # Between the middles of the two laps.
    span = detail.L - sum(end.L1 - end.chains[0].links[0].length / 2 for end in detail.ends if end.chains)

    def apply(now: Brace, count: float) -> Brace:
        packed = pair.model_copy(update={"packs": int(count), "spacing": round(span / (count + 1), 1)})
        return now.model_copy(update={"pair": packed})

    def say(count: float) -> str:
        return f"join the two bars by {count:g} packs, {span / (count + 1):.0f} mm apart"

    yield Knob("packs", "packs", range(max(pair.packs + 1, 2), _MOST_PACKS + 1), apply, say)
