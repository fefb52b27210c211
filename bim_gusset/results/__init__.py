"""The one result record. Every output presents it; field names are public and carry their unit."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from bim_gusset.common.docstrings import describe
from bim_gusset.results.ledger import Ledger
from bim_gusset.results.slotted import Slotted, slotted

Kind = Literal[
    "K1", "K2", "slotted_hollow", "spliced_strut", "brace", "other_gusset", "undetailed",
    "end_plate", "base_plate", "fin_plate", "cleat", "cover_splice", "other_joint", "member",
]  # fmt: skip
"""The format's vocabulary. What a kind means is known to `bim_gusset.kinds` alone."""
Family = Literal["bar", "joint", "member"]
Status = Literal["fail", "out_of_range", "not_checked", "no_forces", "pass"]
Origin = Literal["measured", "read", "set", "assumed"]
Basis = Literal["eurocode", "paper", "own"]
Point2 = tuple[float, float]
Point3 = tuple[float, float, float]

STATUSES: tuple[Status, ...] = get_args(Status)
"""Worst first."""
UTILISATION_CAP = 999.0
"""Stands for a load on something with no resistance, since JSON has no infinity."""
RESISTANCES = (
    "N_b_Rd_kN", "N_t_Rd_kN", "V_Rd_kN", "M_j_Rd_hogging_kNm", "M_j_Rd_sagging_kNm", "N_j_t_Rd_kN", "N_j_c_Rd_kN",
)  # fmt: skip
"""The fields of an item that hold one."""
_FAMILIES_0_1 = {"end_plate": "joint", "member": "member"}


class Result(BaseModel):
    """Immutable. Unknown keys are ignored, so that a file with added fields still opens."""

    model_config = ConfigDict(frozen=True, extra="ignore", json_schema_extra=describe, defer_build=True)


@slotted
class Input(Slotted):
    """A value that the calculation starts from."""

    symbol: str
    value: float | str
    unit: str = ""
    origin: Origin
    meaning: str = ""


@slotted
class Step(Slotted):
    """One line of working: symbol = formula = numbers = value."""

    symbol: str
    formula: str
    numbers: str = ""
    """The formula with its values put in, in N and mm. Empty where a solver or a table gives the value."""
    value: float
    unit: str = ""
    source: str = ""


@slotted
class Check(Slotted):
    """One way to fail, with its working and its worst load case."""

    name: str
    """Stable name, as in `governing_check`."""
    title: str
    source: str
    basis: Basis
    steps: tuple[Step, ...] = ()
    resistance: float | None = None
    effect: float | None = None
    unit: str = ""
    """Of `resistance` and `effect`."""
    utilisation: float | None = None
    case: str | None = None
    informative: bool = False
    """Shown for comparison; it has no part in the verdict."""
    unconfirmed: bool = False
    """No published value stands behind this rule."""
    note: str = ""


@slotted
class Limit(Slotted):
    """A condition of the method. Missing a hard one rules out a pass; missing another is a warning."""

    name: str
    text: str
    """The condition and what was found."""
    met: bool
    hard: bool = True
    source: str = ""


class End(Result):
    """The measured end of a diagonal, with the symbols of its method."""

    name: str = ""
    """A at the start of the member's axis, B at its end. Empty for typed numbers, which come in that order."""
    L1_mm: float
    Ls_mm: float
    t1_mm: float
    a_mm: float | None = None
    g_mm: float | None = None
    width_mm: float | None = None
    """The plate width that the check uses."""
    angle_deg: float | None = None
    bolts: int | None = None
    bolt_d_mm: float | None = None
    fastening: str | None = None
    """Of a brace's end: how it is held."""
    plate_ids: tuple[str, ...] = ()


class Cases(Result):
    """The worst force row of each load case, as columns of equal length. A force that is never given is left out."""

    case: tuple[str, ...] = ()
    forces: dict[str, tuple[float, ...]] = Field(default_factory=dict)
    """Keyed like the force table: `N_kN`, `My_kNm`, ..."""
    utilisation: tuple[float, ...] = ()
    check: tuple[str, ...] = ()


@slotted
class Outline(Slotted):
    """A closed ring (or, for axes and support lines, an open line) in a sketch."""

    role: Literal["member", "plate", "support", "bolt", "hole", "hidden", "axis", "yielded"]
    points: tuple[Point2, ...]


@slotted
class Dimension(Slotted):
    """A dimension line between two points, drawn `offset` mm to the left of start -> end."""

    label: str
    start: Point2
    end: Point2
    offset: float = 0.0


@slotted
class Sketch(Slotted):
    """A dimensioned view made from the measured geometry, in mm, y upward. Later outlines lie on top."""

    title: str
    outlines: tuple[Outline, ...]
    dimensions: tuple[Dimension, ...] = ()


class Series(Result):
    """A curve or a set of points in a chart."""

    label: str
    points: tuple[Point2, ...]
    style: Literal["line", "dashed", "points"] = "line"
    names: tuple[str, ...] = ()
    """The load case of each point, where the points are loads."""
    governing: int | None = None
    """The place in `points` of the one that governs."""


class Chart(Result):
    """A buckling shape, an M-N diagram or a load-deflection curve."""

    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]


class PartChange(Result):
    """What a fix asks of some parts."""

    text: str
    """From what to what."""
    marks: tuple[str, ...] = ()
    global_ids: tuple[str, ...] = ()
    keys: tuple[int, ...] = ()


class Fix(Result):
    """A change that was proved by running the checks again."""

    text: str
    changes: dict[str, float | str] = Field(default_factory=dict)
    """The new values, by names that end in their unit."""
    utilisation: float | None = None
    """After the change; None without forces, where it only brings the item into the method's range."""
    part_ids: tuple[str, ...] = ()
    """The parts to change."""
    by_part: tuple[PartChange, ...] = ()


class Decision(Result):
    """Someone has settled the item by other means. Its status stays."""

    by: str
    date: str
    note: str
    lapsed: bool = False
    """The item has changed or its forces have grown since, so it is open again."""
    reason: str = ""
    """Why it has lapsed."""


class Item(Result):
    """One diagonal, joint or member."""

    kind: Kind
    kind_label: str = ""
    """The kind in words."""
    family: Family = "bar"
    """A bar with the plates at its ends, one joint, or a member on its own."""
    status: Status
    reason: str = ""
    conditions: tuple[str, ...] = ()
    """What must hold for the pass, such as the least weld. Every output shows them beside the status."""
    missing: tuple[str, ...] = ()
    """The inputs that it waits for, by their names in `Results.missing`."""
    decision: Decision | None = None
    global_ids: tuple[str, ...] = ()
    related_ids: tuple[str, ...] = ()
    keys: tuple[int, ...] = ()
    """The model's own numbers (STEP ids) of the parts in `global_ids`; GlobalIds can repeat."""
    related_keys: tuple[int, ...] = ()
    member_ends: tuple[str, ...] = ()
    """Those that it answers for, each as the member's GlobalId with `:A` or `:B`."""
    mark: str = ""
    related_marks: tuple[str, ...] = ()
    """The marks of its other parts, and of the plates and members in `related_ids`."""
    name: str = ""
    profile: str = ""
    grade: str = ""
    method: str = ""
    utilisation: float | None = None
    governing_case: str | None = None
    governing_check: str | None = None

    L_sys_mm: float | None = None
    ends: tuple[End, ...] = ()
    N_Ed_kN: float | None = None
    N_b_Rd_kN: float | None = None
    N_b_Rd_ordinary_kN: float | None = None
    resistance_ratio: float | None = None
    """N_b_Rd over N_b_Rd_ordinary: how far the plates fall below the ordinary buckling check."""
    N_t_Rd_kN: float | None = None

    V_Rd_kN: float | None = None
    M_j_Rd_hogging_kNm: float | None = None
    M_j_Rd_sagging_kNm: float | None = None
    N_j_t_Rd_kN: float | None = None
    N_j_c_Rd_kN: float | None = None
    S_j_ini_kNm_per_rad: float | None = None

    figures: dict[str, float | str] = Field(default_factory=dict)
    """Further results of this kind of item. Keys end in their unit."""
    dimensions: dict[str, float | str] = Field(default_factory=dict)
    """What was measured, beyond `ends`. Keys end in their unit."""

    axis_start_mm: Point3 | None = None
    """World coordinates. `x_m` of the force table runs from here."""
    axis_end_mm: Point3 | None = None
    location_mm: Point3 | None = None
    """The joint to look at."""
    assembly: str = ""
    """The mark of its shop assembly. This and the next two are empty where the model has none."""
    storey: str = ""
    grid: str = ""
    """Such as `B/3`, or `A-B/3` between two lines."""
    matched_by: str = ""
    """How the forces found this item."""
    force_range: dict[str, tuple[float, float]] = Field(default_factory=dict)
    """The least and the greatest of each force, keyed like the force table."""
    fingerprint: str = ""
    """Of the geometry and the grades. A decision holds only while it stays."""
    doubts: tuple[str, ...] = ()
    """About its forces or its model. They would withhold a pass, and are listed whatever the status."""

    inputs: tuple[Input, ...] = ()
    checks: tuple[Check, ...] = ()
    limits: tuple[Limit, ...] = ()
    warnings: tuple[str, ...] = ()
    not_covered: tuple[str, ...] = ()
    cases: Cases = Field(default_factory=Cases)
    sketches: tuple[Sketch, ...] = ()
    charts: tuple[Chart, ...] = ()
    fixes: tuple[Fix, ...] = ()
    fix_note: str = ""
    """Why there is no fix, where none helps."""
    typed: SkipJsonSchema[Any] = Field(default=None, exclude=True)
    """How `calc` gets the numbers of an item that is still in memory. It is in no file."""

    @model_validator(mode="before")
    @classmethod
    def _with_family(cls, data: Any) -> Any:
        """Results of release 0.1 state no family."""
        if isinstance(data, dict) and "family" not in data and (family := _FAMILIES_0_1.get(str(data.get("kind")))):
            return data | {"family": family}
        return data

    @property
    def label(self) -> str:
        """What a person calls this item."""
        return self.mark or self.name or next(iter(self.global_ids), self.kind)

    @property
    def is_settled(self) -> bool:
        """Whether it has a decision that has not lapsed."""
        return self.decision is not None and not self.decision.lapsed

    @property
    def standing(self) -> Status | Literal["condition"]:
        """What it counts as in the exit code: its status, or `pass` once settled, or an open `condition`."""
        if self.is_settled:
            return "pass"
        return "condition" if self.status == "pass" and self.conditions else self.status

    def __repr__(self) -> str:
        utilisation = "" if self.utilisation is None else f" {self.utilisation:.3f}"
        return f"<Item {self.label} ({self.kind}): {self.status}{utilisation}>"

    __str__ = __repr__


class Missing(Result):
    """An input that items wait for."""

    name: str
    """Stable: `forces`, `grade`, `bolt_class`, `concrete` or `anchor_class`."""
    what: str
    items: int
    how: str
    setting: str = ""
    """The dotted key that gives it."""


class Notice(Result):
    """Something about the whole audit that the reader must know."""

    topic: str
    """Stable name, such as `unread_parts` or `unmatched_forces`."""
    text: str
    names: tuple[str, ...] = ()
    """The parts or rows concerned."""
    gap: bool = False
    """Something that may need a check was left out, so the audit is incomplete."""

    @classmethod
    def about(cls, topic: str, things: str, text: str, names: Sequence[str], gap: bool = False) -> "Notice":
        """A notice that counts and names things: "3 part(s) could not be read"."""
        return cls(topic=topic, text=f"{len(names)} {things} {text}.", names=tuple(names), gap=gap)


class SourceFile(Result):
    """An input, identified without its folder."""

    name: str
    sha256: str = ""
    format: str = ""
    exported: str = ""
    """The time stamp in an IFC file's header, as it stands there."""


class Results(Result):
    """Everything that one audit found. Items are sorted worst first."""

    schema_version: Literal[1] = 1
    program_version: str = ""
    model: SourceFile | None = None
    force_files: tuple[SourceFile, ...] = ()
    settings: dict[str, Any] = Field(default_factory=dict)
    part_count: int = 0
    assumptions: tuple[str, ...] = ()
    ledger: Ledger | None = None
    """What became of each member end. Results of release 0.1 have none."""
    missing: tuple[Missing, ...] = ()
    notices: tuple[Notice, ...] = ()
    items: tuple[Item, ...] = ()

    def counts(self) -> dict[Status, int]:
        """The number of items of each status, worst first."""
        found = Counter(item.status for item in self.items)
        return {status: found[status] for status in STATUSES}

    def table(self) -> list[dict[str, Any]]:
        """A row of plain values for each item, all with the same keys, as `pandas.DataFrame` takes them."""
        return [
            {name: getattr(item, name) for name in _TABLE}
            | {"conditions": " ".join(item.conditions), "settled": item.is_settled}
            | {"fix": item.fixes[0].text if item.fixes else "", "global_ids": " ".join(item.global_ids)}
            for item in self.items
        ]

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {status}" for status, count in self.counts().items() if count)
        return f"<Results{f' of {self.model.name}' if self.model else ''}: {counts or 'no items'}>"

    __str__ = __repr__


_TABLE = (
    "label", "assembly", "storey", "grid", "kind", "status", "utilisation", "governing_check", "governing_case",
    "profile", "grade", "N_Ed_kN", *RESISTANCES, "reason",
)  # fmt: skip
