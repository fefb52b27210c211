"""Sizes the fastening that the model does not show.

A seam can only be a weld, so a weld that fits must carry the force. An unknown lap may hide holes that halve an
angle's resistance, so there the force must be carried both ways: welded, and bolted.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from bim_gusset.catalogue import Lookup
from bim_gusset.components.weld_group import largest_throat
from bim_gusset.eurocode.resistance import Resistance, least
from bim_gusset.eurocode.welds import LEAST_THROAT
from bim_gusset.kinds.braces.brace.capacity import capacity_of
from bim_gusset.kinds.braces.brace.checks import bar_sections
from bim_gusset.kinds.braces.brace.checks.ends import place_of
from bim_gusset.kinds.braces.brace.checks.fasteners import fastening_resistances, weld_resistance
from bim_gusset.kinds.braces.brace.checks.member import Member, Rules
from bim_gusset.kinds.braces.brace.checks.plies import ply_resistances
from bim_gusset.kinds.braces.brace.checks.stations import Station, chains_of
from bim_gusset.kinds.braces.brace.detail import Bolts, Brace
from bim_gusset.kinds.braces.brace.patterns import Grid, bolts_on, grids_that_fit
from bim_gusset.model.materials import BoltClass, BoltSize
from bim_gusset.settings.design import BoltOptions

_SIZES = (20.0, 16.0, 12.0, 24.0)
"""The usual size first."""
_DECLARE = "Say what holds it with braces.laps_are_welded or braces.bolts."


class Stock(NamedTuple):
    """The bolts that are tried."""

    sizes: tuple[BoltSize, ...]
    bolt_class: BoltClass
    tries_all: bool = True
    """Otherwise only the first size that fits."""

    @classmethod
    def of(cls, lookup: Lookup, options: BoltOptions) -> "Stock":
        """Without a class in the settings, 8.8 becomes part of the condition."""
        bolt_class = lookup.bolt_class(options.bolt_class or options.default_class or "8.8") or lookup.bolt_class("8.8")
        assert bolt_class
        return cls(tuple(filter(None, map(lookup.bolt_size, _SIZES))), bolt_class)


class Demand(NamedTuple):
    """The greatest forces, in N and positive."""

    tension: float
    compression: float

    def use(self, resistances: list[Resistance] | tuple[Resistance, ...]) -> float:
        senses = (least(resistances, "tension"), least(resistances, "compression"))
        return max(force / max(resistance, 1e-6) for force, resistance in zip(self, senses, strict=True))


@dataclass
class Needs:
    """Sentences, and the working behind them."""

    conditions: list[str] = field(default_factory=list)
    shortfalls: list[str] = field(default_factory=list)
    shown: list[Resistance] = field(default_factory=list)
    figures: dict[str, float | str] = field(default_factory=dict)


class _Open(NamedTuple):
    """A link without a known size, with its indices in the detail."""

    key: tuple[int, int, int]
    where: str
    at: Station


@lru_cache(maxsize=4096)
def needs_of(detail: Brace, rules: Rules, stock: Stock, demand: Demand) -> Needs:
    """Shared between equal braces: nothing in it may be changed."""
    member, needs = capacity_of(detail, rules).member, Needs()
    unsized = list(_unsized(member))
    _size_welds(member, unsized, max(demand), needs)
    if laps := [each for each in unsized if each.at.link.fastening == "unknown"]:
        _size_bolts(member, laps, stock, demand, needs)
    return needs


def _unsized(member: Member) -> Iterator[_Open]:
    for place, (name, end) in enumerate(member.detail.places):
        for number, chain in enumerate(chains_of(member, end)):
            for index, at in enumerate(chain):
                if at.link.fastening in ("unknown", "welded") and not at.link.throat:
                    yield _Open((place, number, index), place_of(name, at), at)


def _size_welds(member: Member, unsized: list[_Open], force: float, needs: Needs) -> None:
    sized: dict[str, list[str]] = {}
    largest: tuple[float, Resistance] | None = None
    for _, where, at in unsized:
        is_butted = at.link.kind in ("cap", "butt")
        steps = range(round(2 * LEAST_THROAT), round(2 * largest_throat(min(at.inner.t, at.outer.t))) + 1)
        trials = ((step / 2, weld_resistance(member, at, step / 2)) for step in steps)
        if found := next((trial for trial in trials if trial[1].value >= force), None):
            largest = found if largest is None or found[0] > largest[0] else largest
            what = f"fillets of a ≥ {found[0]:g} mm" + ("" if is_butted else " along both edges")
        elif is_butted:
            what = "butt welds of full penetration"
        else:
            remedy = f" {_DECLARE}" * (at.link.fastening == "unknown")
            needs.shortfalls.append(f"No fillet weld that fits carries {force / 1e3:.1f} kN at {where}.{remedy}")
            continue
        sized.setdefault(("If welded: " if at.link.fastening == "unknown" else "Welds: ") + what, []).append(where)
    needs.conditions += [f"{what} at {_listed(places)}." for what, places in sized.items()]
    if largest:
        needs.figures["weld_throat_needed_mm"] = largest[0]
        failure = largest[1].failure._replace(name="weld_throat", title="The largest weld that is needed")
        needs.shown.append(largest[1]._replace(failure=failure, informative=True))


def _size_bolts(member: Member, laps: list[_Open], stock: Stock, demand: Demand, needs: Needs) -> None:
    detail = member.detail
    sized: dict[str, list[str]] = {}
    for lap in laps:
        if (best := _best_bolts(member, lap, stock, demand)) is None:
            needs.shortfalls.append(f"No two rows of bolts fit at {lap.where}. {_DECLARE}")
            return
        grid, group = best
        detail = detail.with_link(*lap.key, bolts=group)
        count = lap.at.link.groups * len(group.positions)
        sized.setdefault(f"{count} {group.size.name} {stock.bolt_class.name} ({grid})", []).append(lap.where)
    bolted = capacity_of(detail, member.rules)
    words = [f"{what} at {_listed(places)}" for what, places in sized.items()]
    needs.figures |= {"bolts_needed": "; ".join(words), "N_t_Rd_bolted_kN": bolted.N_t_Rd / 1e3}
    is_pulled = not demand.compression or demand.tension * bolted.N_c_Rd >= demand.compression * bolted.N_t_Rd
    sense = "tension" if is_pulled else "compression"
    resistances = bolted.resistances if demand.compression else bolted.strength
    weakest = min((r for r in resistances if r.failure.under in (sense, "both")), key=lambda r: r.value)
    failure = weakest.failure._replace(name="if_bolted", title=f"If bolted: {weakest.failure.title.lower()}")
    needs.shown.append(weakest._replace(failure=failure, informative=True))
    if demand.use(resistances) <= 1:
        needs.conditions += [f"If bolted: {each}, or a group that is shown to be as strong." for each in words]
    else:
        left = f"{weakest.value / 1e3:.1f} kN in {sense}"
        needs.shortfalls.append(f"If bolted, the best group that fits leaves {left}: {'; '.join(words)}. {_DECLARE}")


def _best_bolts(member: Member, lap: _Open, stock: Stock, demand: Demand) -> tuple[Grid, Bolts] | None:
    """The first group that carries the force, or else the one that comes nearest."""
    end, link, best = member.detail.places[lap.key[0]][1], lap.at.link, None
    for size in stock.sizes:
        grids = list(grids_that_fit(lap.at, member.section, size))
        one_bolt = link.groups * link.planes * 0.6 * stock.bolt_class.fub * size.As / member.factors.gamma_M2
        enough = [each for each in grids if each.rows * each.per_row * one_bolt >= lap.at.share * max(demand)]
        for grid in enough or grids[-1:]:
            group = bolts_on(lap.at, member.section, grid, size, stock.bolt_class)
            at = lap.at._replace(link=link.model_copy(update={"bolts": group}))
            found = [*fastening_resistances(member, at), *ply_resistances(member, at)]
            if at.on_bar and len(end.chains) == 1:
                found += bar_sections.at_end(member, end, [at])
            if (use := demand.use(found)) <= 1:
                return grid, group
            if best and best[2].size == size and use >= best[0]:
                break
            best = (use, grid, group) if best is None or use < best[0] else best
        if best and not stock.tries_all:
            break
    return best[1:] if best else None


def _listed(places: list[str]) -> str:
    """Two ends that are alike are named once."""
    names = list(places)
    for name in places:
        if name.startswith("end A") and (other := name.replace("end A", "end B", 1)) in names:
            names[names.index(name)] = name.replace("end A", "both ends", 1)
            names.remove(other)
    return " and at ".join(names)
