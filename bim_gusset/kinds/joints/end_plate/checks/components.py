"""All components of one joint, and their assembly into the moment resistance (EN 1993-1-8 6.2.7.2)."""

from dataclasses import dataclass
from functools import cached_property
from math import inf
from operator import itemgetter
from typing import Literal, NamedTuple

import numpy as np

from bim_gusset.kinds.joints.end_plate.carriers import Stiffener
from bim_gusset.kinds.joints.end_plate.checks import beam
from bim_gusset.kinds.joints.end_plate.checks.column_flange import column_limits
from bim_gusset.kinds.joints.end_plate.checks.column_web import ColumnWeb
from bim_gusset.kinds.joints.end_plate.checks.domain import Domain, plastic_domain
from bim_gusset.kinds.joints.end_plate.checks.setting import Setting
from bim_gusset.kinds.joints.end_plate.checks.symbols import distinct_sides, of_side
from bim_gusset.kinds.joints.end_plate.checks.tension import RowLimit, joint_bolt, plate_limits
from bim_gusset.kinds.joints.end_plate.parts import EDGES, Edge
from bim_gusset.model.materials import BoltClass
from bim_gusset.results.working import Working

Sign = Literal["hogging", "sagging"]
SIGNS: tuple[Sign, Sign] = ("hogging", "sagging")
COMPRESSED: dict[Sign, Edge] = {"hogging": "bottom", "sagging": "top"}

_BEAM, _WEB, PANEL = "beam flange in compression", "column web in compression", "column web panel in shear"
_WALL = "tube wall across the column's web"
BRITTLE = 1.9
"""In F_t,Rd. A row that holds more fails by its bolts before it has yielded, 6.2.7.2(9)."""


class RowForce(NamedTuple):
    row: int
    arm: float
    force: float
    bound: RowLimit | str

    @property
    def component(self) -> str:
        """What limits it."""
        return self.bound if isinstance(self.bound, str) else self.bound.component


class Moment(NamedTuple):
    """The rows' forces at M_j,Rd, the farthest first."""

    rows: tuple[RowForce, ...]

    @property
    def value(self) -> float:
        return sum(row.force * row.arm for row in self.rows)

    @property
    def flange_force(self) -> float:
        return sum(row.force for row in self.rows)


@dataclass(frozen=True, eq=False)
class Components:
    setting: Setting
    F_t: float
    plates: tuple[tuple[RowLimit, ...], ...]
    """By side."""
    flange: tuple[RowLimit, ...]
    ignored: dict[Stiffener, str]
    """The stiffeners that give the column's flange no yield line, with the reason."""
    web: ColumnWeb | None
    compression: dict[Edge, dict[str, float]]
    """What limits each flange's force, by the component's name."""
    V_wp: float
    both_flanges: float
    """The column's web where both flanges push."""
    bolt_working: Working
    zone: tuple[tuple[Working, str], ...]
    """The workings of the compression zone, each with the ending of its symbols."""

    @cached_property
    def limits(self) -> dict[tuple[int, int], RowLimit]:
        """The weakest part of each row and group, by its first and last row."""
        every = sorted((limit for part in (*self.plates, self.flange) for limit in part), key=lambda each: -each.value)
        return {(limit.run.first, limit.run.last): limit for limit in every}

    @cached_property
    def ductile(self) -> bool:
        """No row can fail by its bolts before something else has yielded."""
        return all(self.limits[row, row].value <= BRITTLE * self.F_t for row in range(len(self.setting.levels)))

    @cached_property
    def N_pl(self) -> float:
        factors, rho = self.setting.factors, self.setting.conditions.rho
        return min(beam.axial_resistance(side, factors.gamma_M0, rho) for side in self.setting.joint.sides)

    @cached_property
    def moments(self) -> dict[Sign, Moment]:
        return {sign: self._moment(COMPRESSED[sign]) for sign in SIGNS}

    @cached_property
    def domain(self) -> Domain:
        return self._domain({})

    @cached_property
    def elastic_shares(self) -> dict[int, float]:
        """Of a joint that is not ductile: the rows' forces under N alone when the first brittle one is used up.

        The plate opens as a plane. If it would close at a flange, it turns about that one.
        """
        joint, levels = self.setting.joint, np.array(self.setting.levels)
        offsets, eccentricity = levels - levels.mean(), joint.axis - levels.mean()
        tight: Edge = "top" if eccentricity > 0 else "bottom"
        inertia, pivot = float(offsets @ offsets), joint.centre_of_compression(tight)
        if inertia / len(levels) + eccentricity * (pivot - levels.mean()) > 0:
            opening = inertia / len(levels) + eccentricity * offsets
        else:
            opening = (levels - pivot) * np.sign(eccentricity) if abs(eccentricity) > 0.5 else np.ones(len(levels))
        shares = np.maximum(opening, 0.0).tolist()
        own = [(self.limits[row, row].value, share) for row, share in enumerate(shares)]
        scale = min((value / share for value, share in own if share and value > BRITTLE * self.F_t), default=None)
        return {} if scale is None else {row: scale * share for row, share in enumerate(shares)}

    @cached_property
    def pulled(self) -> Domain:
        """The domain that gives N_j,t,Rd: only ductile rows share a force plastically (3.12)."""
        return self.domain if self.ductile else self._domain(self.elastic_shares)

    def _domain(self, most: dict[int, float]) -> Domain:
        joint, groups = self.setting.joint, {rows: limit.value for rows, limit in self.limits.items()}
        return plastic_domain(
            [level - joint.axis for level in self.setting.levels],
            groups | {(row, row): min(value, groups[row, row]) for row, value in most.items()},
            min(self.N_pl, self.compression["top"].get(PANEL, inf)),
            joint.lever,
            (min(self.compression["top"].values()), min(self.compression["bottom"].values())),
            min(self.N_pl, self.both_flanges),
        )

    def flange_resistance(self, edge: Edge) -> float:
        """Of beam flange and column web, without the panel."""
        return min(value for name, value in self.compression[edge].items() if name != PANEL)

    def arms(self, edge: Edge) -> list[tuple[int, float]]:
        """The rows on the tension side of a flange with their lever arms, the farthest first."""
        centre, sense = self.setting.joint.centre_of_compression(edge), 1 if edge == "top" else -1
        arms = [(row, sense * (level - centre)) for row, level in enumerate(self.setting.levels)]
        return sorted((pair for pair in arms if pair[1] > 0), key=lambda pair: -pair[1])

    def _moment(self, edge: Edge) -> Moment:
        done: list[RowForce] = []
        for row, arm in self.arms(edge):
            options: list[tuple[float, RowLimit | str]] = [(self.limits[row, row].value, self.limits[row, row])]
            given = 0.0
            for farther in reversed(done):
                given += farther.force
                if limit := self.limits.get((min(row, farther.row), max(row, farther.row))):
                    options.append((limit.value - given, limit))
                if farther.force > BRITTLE * self.F_t:
                    options.append((farther.force * arm / farther.arm, f"linear share below row {farther.row + 1}"))
            options += [(value - given, name) for name, value in self.compression[edge].items()]
            force, bound = min(options, key=itemgetter(0))
            done.append(RowForce(row, arm, force if force > 1e-3 else 0.0, bound))
        return Moment(tuple(done))


def components_of(setting: Setting, bolt: BoltClass, like: Components | None = None) -> Components:
    """Every component's resistance. `like` is the same joint with other welds, which the column's flange ignores."""
    joint, (beta, _, rho), gamma = setting.joint, setting.conditions, setting.factors.gamma_M0
    zone: list[tuple[Working, str]] = []

    def shown(suffix: str, w: Working | None = None) -> Working:
        zone.append((w := w or Working(), suffix))
        return w

    F_t = joint_bolt(bolt_working := Working(), setting, bolt)
    compression: dict[Edge, dict[str, float]] = {edge: {_BEAM: inf} for edge in EDGES}
    for number, side in distinct_sides(joint):
        alike = side.flange_size("top") == side.flange_size("bottom")
        for edges in [EDGES] if alike else [(edge,) for edge in EDGES]:
            w = shown(number + f"_{edges[0]}" * (not alike), of_side(joint, side))
            force = beam.flange_in_compression(w, side, edges[0], gamma, rho)
            for edge in edges:
                compression[edge][_BEAM] = min(compression[edge][_BEAM], force)
        beam.axial_resistance(side, gamma, rho, shown(number, of_side(joint, side)))
    web, V_wp, both = ColumnWeb(setting, joint.column) if joint.column else None, inf, inf
    flange: tuple[RowLimit, ...] = ()
    ignored: dict[Stiffener, str] = {}
    if web:
        V_wp = web.panel(shown(""))
        for edge in EDGES:
            compression[edge] |= {_WEB: web.at_flange(shown(f"_{edge}"), edge), PANEL: V_wp / beta if beta else inf}
        both = web.at_both_flanges(shown("_both"))
        if joint.sides[0].is_hollow and (bare := [edge for edge in EDGES if not web.stiffener_at(edge)]):
            force = beam.wall_across_web(shown(""), joint.sides[0], web.column, gamma)
            compression |= {edge: compression[edge] | {_WALL: force} for edge in bare}
        flange, ignored = (like.flange, like.ignored) if like else column_limits(web, F_t)
    by_side = tuple(plate_limits(setting.layout, side, F_t) for side in joint.sides)
    return Components(setting, F_t, by_side, flange, ignored, web, compression, V_wp, both, bolt_working, tuple(zone))
