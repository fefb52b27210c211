"""From a base's numbers and forces to its item."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from bim_gusset.components.detailing import Detailing
from bim_gusset.eurocode.limits import limit
from bim_gusset.eurocode.web_shear import shear_area, web_resistance
from bim_gusset.kinds.common.verdict import Rating, Reservations, conclude
from bim_gusset.kinds.joints.base_plate.assess import bending
from bim_gusset.kinds.joints.base_plate.assess.demand import Demand
from bim_gusset.kinds.joints.base_plate.assess.fastening import Fastening
from bim_gusset.kinds.joints.base_plate.assess.inputs import dimensions_of, list_inputs
from bim_gusset.kinds.joints.base_plate.checks.capacity import Capacity, capacity_of
from bim_gusset.kinds.joints.base_plate.checks.scope import detailing_of, is_ring_plate, limits_of
from bim_gusset.kinds.joints.base_plate.detail import Base
from bim_gusset.kinds.joints.base_plate.sketch import sketches_of
from bim_gusset.kinds.joints.common.carrying import not_carried, references
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item, Limit
from bim_gusset.results.working import Working
from bim_gusset.settings import Settings
from bim_gusset.settings.design import PartialFactors

METHOD = "EN 1993-1-8:2005 6.2.8, column base"
NO_CONCRETE = 'The concrete is unknown, so its bearing is not checked. Set bases.concrete, such as "C25/30".'
NOT_COVERED = (
    "The anchors' hold in the concrete (EN 1992-4): cone, pull-out, splitting, pry-out and edge failure",
    "The foundation, its reinforcement and the grout",
    "Bending of anchors over the grout, and the base before it is grouted",
    "Fatigue, fire and seismic design",
)
_FORCES, _MOMENTS = ("N", "Vy", "Vz"), ("My", "Mz")


def assess_base(base: Base, loading: Loading, factors: PartialFactors, settings: Settings, brief: bool = False) -> Item:
    """Every check of a column base, over rows that act at the plate in its axes. `brief` leaves out the working."""
    capacity = capacity_of(base, factors, settings.bases)
    demand = Demand(capacity, loading)
    loading, fastening, (limits, detailing) = demand.loading, Fastening(demand, brief), _scope(base)
    ratings = [bending.side_rating(demand, pulls, brief) for pulls in (False, True)] if len(loading) else []
    ratings = [rating for rating in ratings if rating.check.resistance] + fastening.ratings

    against = references(base.section, base.steel.fy / factors.gamma_M0, 0.0)
    limits += (*fastening.limits, *_loaded_limits(demand))
    carried = _FORCES if base.walls else _FORCES + _MOMENTS
    limits += (*not_carried(loading, carried, against, settings.joints.negligible_share),)
    may_take_shear = bool(fastening.V_Rd) or (fastening.V_Rd is None and not base.shear_key)
    needs_anchors = demand.lifts or bool(demand.beyond_friction.any() and may_take_shear)
    unknown = _unknown_anchors(base)
    reservations = Reservations(
        faults=detailing.faults,
        missing=[NO_CONCRETE] * (capacity.bearing is None)
        + [f"A case needs the anchors. {unknown}"] * bool(needs_anchors and unknown),
        conditions=(*fastening.conditions, *(base.conditions if needs_anchors else ())),
    )
    fields: dict[str, Any] = {"method": METHOD, "profile": base.section.label, "grade": base.plate.steel.name}
    if not brief:
        resistances = bending.resistances_of(capacity, len(demand.solutions) > 1)
        ratings = [*map(Rating, resistances.checks), *ratings]
        bearing_only = [f"Only compression and friction have a resistance. {unknown}"] * bool(unknown)
        fields |= _description(capacity) | resistances.fields
        fields |= {
            "V_Rd_kN": None if fastening.V_Rd is None else fastening.V_Rd / 1e3,
            "figures": resistances.figures | fastening.figures | _governing_figures(demand),
            "warnings": (*base.remarks, *detailing.warnings, *bearing_only, *_uncounted(capacity)),
            "not_covered": NOT_COVERED,
            "charts": tuple(bending.charts_of(demand)),
        }
    return conclude("base_plate", ratings, limits, loading, brief, reservations, **fields)


def misfits(base: Base) -> bool:
    """Whether it has a fault of detailing."""
    return bool(_scope(base)[1].faults)


@lru_cache(maxsize=512)
def _scope(base: Base) -> tuple[tuple[Limit, ...], Detailing]:
    return tuple(limits_of(base)), detailing_of(base)


@lru_cache(maxsize=512)
def _description(capacity: Capacity) -> dict[str, Any]:
    base, c = capacity.base, capacity.bearing.c if capacity.bearing else None
    inputs = list_inputs(base, capacity.factors, capacity.options)
    return {"inputs": inputs, "dimensions": dimensions_of(base), "sketches": sketches_of(base, c)}


def _unknown_anchors(base: Base) -> str:
    anchors = base.anchors
    if not anchors.positions:
        where = "The model has neither anchors nor holes here. Model them, or check the base as a typed case."
        return where if base.origin == "measured" else "The case has none. Add [anchors]."
    keys = ["bases.anchor_class"] * (not anchors.bolt_class) + ["bases.anchor_diameter_mm"] * (not anchors.size)
    return f"The anchors are not known well enough. Set {' and '.join(keys)}." if keys else ""


def _uncounted(capacity: Capacity) -> Iterator[str]:
    if is_ring_plate(capacity.base):
        yield "The plate is open under the column, so the resistances that need anchors are upper bounds."
    if capacity.base.walls:
        yield "Under a section that is no I, box or tube, only compression and shear are checked."
    elif left_out := len(capacity.base.anchors.positions) - len(capacity.strengths):
        yield f"{left_out} anchor(s) stand behind others and count only in shear, so the resistance is a lower bound."


def _loaded_limits(demand: Demand) -> Iterator[Limit]:
    base, Vz = demand.capacity.base, np.abs(demand.loading["Vz"])
    if base.anchors.positions and demand.lifts_unheld:
        text = "Anchors that pull must lie in the plane of bending or on both sides of it, and have a lever arm"
        text = "Anchors are checked in tension only under I, box and tube sections" if base.walls else text
        yield limit("anchor_layout", False, text, "a case that lifts the plate", "own rule")
    if demand.lifts and is_ring_plate(base):
        text = "Where anchors pull, at most a quarter of the plate under the column may be cut out"
        yield limit("opening", False, text, "a larger opening", "own rule")
    if Vz.any() and base.section.shape in ("I", "box"):
        section, factors = base.section, demand.capacity.factors
        h_w = section.h - 2 * section.tf
        V_Rd = web_resistance(Working(), shear_area(section), h_w, section.tw, base.steel.fy, factors)
        # A slender web is left out of the moment resistance anyway.
        walls = V_Rd if h_w / section.tw > 124 * (235 / base.steel.fy) ** 0.5 else V_Rd / 2
        text = f"The column's resistances hold for a shear of up to {walls / 1e3:.0f} kN"
        yield limit("column_shear", bool(Vz.max() <= walls), text, f"{Vz.max() / 1e3:.0f} kN", "EN 1993-1-1 6.2.8")


def _governing_figures(demand: Demand) -> dict[str, float | str]:
    if not len(demand.loading):
        return {}
    row = int(np.maximum(demand.use(True), demand.use(False)).argmax())
    figures: dict[str, float | str] = {"M_Ed_kNm": float(demand.loading["My"][row]) / 1e6}
    if S_j := bending.stiffness_in(demand, row):
        figures["S_j_ini_with_N_kNm_per_rad"] = S_j / 1e6
    return figures
