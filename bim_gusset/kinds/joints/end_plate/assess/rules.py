"""The four M-N rules of an end-plate joint over all force rows, and their chart."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
import shapely

from bim_gusset.common.arrays import Bools, Floats, Ints
from bim_gusset.kinds.common.verdict import Rating
from bim_gusset.kinds.joints.common.charts import load_points
from bim_gusset.kinds.joints.end_plate.assess.capacity import Capacity
from bim_gusset.kinds.joints.end_plate.assess.unconfirmed import without_reference
from bim_gusset.kinds.joints.end_plate.checks.components import Sign
from bim_gusset.model.forces import Loading
from bim_gusset.results import Basis, Chart, Check, Point2, Series
from bim_gusset.results.working import Working
from bim_gusset.settings.end_plates import Rule

RULES: dict[Rule, tuple[str, str, Basis]] = {
    "linear": ("Linear M-N rule", "EN 1993-1-8 (6.24), for every N", "eurocode"),
    "en_waiver": ("M-N rule with the 5 % waiver", "EN 1993-1-8 6.2.7.1(2) and (3)", "eurocode"),
    "plastic": ("Plastic M-N domain", "lower bound from the resistances of EN 1993-1-8", "own"),
    "seven_point": ("Seven-point M-N curve", "Schwarzlos 2005, Table 6.3, corrected", "paper"),
}


@dataclass(frozen=True, eq=False)
class Interaction:
    """Each row has the capacity for its own conditions."""

    capacities: list[Capacity]
    which: Ints
    loading: Loading
    _found: dict[Rule, Floats] = field(default_factory=dict)

    @property
    def rules(self) -> tuple[Rule, ...]:
        """Those that apply."""
        return self.capacities[0].rules

    @cached_property
    def groups(self) -> list[tuple[Capacity, Bools | slice, Floats, Floats]]:
        """Each capacity with its rows, and their N and M."""
        N, M = self.loading["N"], self.loading["My"]
        if len(self.capacities) == 1:
            return [(self.capacities[0], slice(None), N, M)]
        chosen = ((capacity, self.which == number) for number, capacity in enumerate(self.capacities))
        return [(capacity, own, N[own], M[own]) for capacity, own in chosen]

    def by_rule(self, rule: Rule) -> Floats:
        """The utilisation of each row. A rule that nobody asks for costs nothing."""
        if rule not in self._found:
            found = self._found[rule] = np.zeros(len(self.loading))
            for capacity, own, N, M in self.groups:
                found[own] = capacity.utilisation(rule, N, M)
        return self._found[rule]

    def governing(self, rule: Rule) -> Capacity:
        """The capacity of the rule's worst row."""
        return self.capacities[self.which[self.by_rule(rule).argmax()] if len(self.loading) else 0]

    def rating(self, rule: Rule, verdict: Rule, brief: bool) -> Rating:
        title, source, basis = RULES[rule]
        w, capacity = Working(), self.governing(rule)
        note = "" if brief else self._working(w, rule)
        check = Check(
            name=f"interaction_{rule}", title=title, source=source, basis=basis, steps=w.steps(),
            informative=rule != verdict, note=note, unconfirmed=basis == "own" or bool(without_reference(capacity)),
        )  # fmt: skip
        if not len(self.loading):
            return Rating(check)
        # It is shown by the force that uses more of the joint, beside the resistance for that force's own sign.
        row, N, M = self.by_rule(rule).argmax(), self.loading["N"], self.loading["My"]
        axial, bending = capacity.shares(N[row], M[row])
        if axial > bending:
            resistance, effect, unit = (capacity.N_t if N[row] > 0 else capacity.N_c) / 1e3, np.abs(N) / 1e3, "kN"
        else:
            resistance, effect, unit = (
                capacity.M_j["sagging" if M[row] > 0 else "hogging"] / 1e6,
                np.abs(M) / 1e6,
                "kNm",
            )
        return Rating(check.model_copy(update={"resistance": resistance, "unit": unit}), self.by_rule(rule), effect)

    def chart(self, verdict: Rule) -> Chart:
        """All rules under the governing row's conditions, and the load points."""
        series = [
            Series(label=RULES[rule][0], points=points, style="line" if rule == verdict else "dashed")
            for rule, points in _outlines(self.governing(verdict)).items()
        ]
        series += load_points(self.loading, self.loading["N"], self.loading["My"], self.by_rule(verdict))
        x_label, y_label = "N (kN), tension positive", "My (kNm), sagging positive"
        return Chart(title="M-N interaction", x_label=x_label, y_label=y_label, series=tuple(series))

    def _working(self, w: Working, rule: Rule) -> str:
        """Fills `w` for the worst row, and returns the check's note."""
        capacity = self.governing(rule)
        if rule == "seven_point" and capacity.curves:
            for half, curve in capacity.curves.items():
                for name, value in list(curve._asdict().items())[1:]:
                    w.found(f"{name} ({half})", "magnitude", value, "kN", "Schwarzlos 2005, Table 6.3")
        if not len(self.loading):
            return ""
        row = int(self.by_rule(rule).argmax())
        N, M, value = float(self.loading["N"][row]), float(self.loading["My"][row]), float(self.by_rule(rule)[row])
        sign: Sign = "sagging" if M > 0 else "hogging"
        w.found("N_Ed", "normal to the plate", N, "kN")
        w.found("M_Ed", "at the plate, sagging positive", M, "kNm")
        M_j, N_j = capacity.M_j[sign], capacity.N_t if N > 0 else capacity.N_c
        w.found("M_j_Rd", f"in {sign}, from above", M_j, "kNm")
        w.found("N_j_Rd", f"in {'tension' if N > 0 else 'compression'}, from above", N_j, "kN")
        if rule in ("plastic", "seven_point") or not (M_j and N_j):
            w.found("u", "along the ray from the origin", min(value, 999.0))
        elif rule == "en_waiver" and abs(N) <= capacity.N_waived:
            w.found("N_waived", "5 % of the beam's N_pl,Rd", capacity.N_waived, "kN")
            w.step("u", "max(abs(M_Ed) / M_j_Rd, abs(N_Ed) / N_j_Rd)", value)
        else:
            w.step("u", "abs(M_Ed) / M_j_Rd + abs(N_Ed) / N_j_Rd", value)
        if rule in ("plastic", "seven_point"):
            return (
                "No published value checks this domain."
                if capacity.ductile
                else "It needs a ductile joint; this is none."
            )
        return f"M_j,Rd in {sign} is limited by: {governing_components(capacity, sign)}." if M else ""


def governing_components(capacity: Capacity, sign: Sign) -> str:
    """What limits each row that carries a force, the farthest first."""
    rows = capacity.weakest[sign].moments[sign].rows
    return "; ".join(dict.fromkeys(row.component for row in rows if row.force)) or "no row in tension"


def _shown(points: Floats) -> tuple[Point2, ...]:
    return tuple((N, M) for N, M in (np.round(points / (1e3, 1e6), 2) + 0.0).tolist())


@lru_cache(maxsize=64)
def _outlines(capacity: Capacity) -> dict[Rule, tuple[Point2, ...]]:
    N_t, N_c, sagging, hogging = capacity.N_t, capacity.N_c, capacity.M_j["sagging"], capacity.M_j["hogging"]
    right, left = min(capacity.N_waived, N_t), min(capacity.N_waived, N_c)
    on_right, on_left = 1 - right / max(N_t, 1e-9), 1 - left / max(N_c, 1e-9)
    half = [(N_t, 0.0), (right, on_right), (right, 1.0), (-left, 1.0), (-left, on_left), (-N_c, 0.0)]
    rings: dict[Rule, list[Point2]] = {
        "linear": [(N_t, 0), (0, sagging), (-N_c, 0), (0, -hogging), (N_t, 0)],
        "en_waiver": [(N, m * sagging) for N, m in half] + [(N, -m * hogging) for N, m in half[-2::-1]],
    }
    hulls = [shapely.linestrings(each.domain.outline).convex_hull for each in capacity.variants]
    rings["plastic"] = shapely.get_coordinates(shapely.intersection_all(hulls)).tolist()
    if curves := capacity.curves:
        rings["seven_point"] = curves["sagging"].points + [(N, -M) for N, M in curves["hogging"].points[-2::-1]]
    return {rule: _shown(np.array(rings[rule], dtype=float).reshape(-1, 2)) for rule in capacity.rules}
