"""Steps that the sheets of moment joints and of simple ones have in common."""

from collections.abc import Sequence
from itertools import groupby

from bim_gusset.kinds.joints.end_plate.checks.setting import Setting, welds_of
from bim_gusset.kinds.joints.end_plate.checks.tension import RowLimit, weakest_division
from bim_gusset.kinds.joints.end_plate.parts import Side
from bim_gusset.results.working import Working


def ending(limit: RowLimit) -> str:
    """Of the symbols of a row or group."""
    first, last = limit.run.first + 1, limit.run.last + 1
    return f"_r{first}" + f"to{last}" * (last > first)


def show_rows(w: Working, limits: Sequence[RowLimit]) -> Working:
    """Each field's distances, then its rows, then its groups."""
    for head, own in groupby(limits, key=lambda limit: limit.head):
        w.include(head)
        for limit in sorted(own, key=lambda limit: (limit.run.first != limit.run.last, limit.run.first)):
            w.include(limit.run.working, ending(limit))
    return w


def show_sum(w: Working, limits: Sequence[RowLimit]) -> float:
    """The tension that all rows hold, by their weakest division."""
    weakest = weakest_division(limits)
    show_rows(w, weakest)
    return w.step("N_Rd", " + ".join(f"F_Rd{ending(each)}" for each in weakest), sum(x.value for x in weakest), "kN")


def show_welds(w: Working, side: Side) -> None:
    """The throats that stand in for unknown ones."""
    for name in ("top", "bottom", "web"):
        throat = getattr(welds_of(side), name)
        w.found(f"a_{name}", "taken as of full strength" if throat else "taken as nil", throat, "mm")


def show_least_edge(w: Working, setting: Setting) -> None:
    """e_min, and e_w where the washer counts."""
    layout = setting.layout
    w.given(w=layout.gauge)
    w.found("b_min", "width of the narrower ply", 2 * layout.e_min + layout.gauge, "mm")
    w.step("e_min", "(b_min - w) / 2", layout.e_min, "mm")
    if e_w := layout.e_w:
        w.found("d_w", "the washer's diameter", 4 * e_w, "mm")
        w.step("e_w", "d_w / 4", e_w, "mm")
