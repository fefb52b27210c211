"""What the three kinds of diagonal share: the bare member, and the rules in force."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from math import pi, radians, sqrt, tan
from typing import NamedTuple

from bim_gusset.eurocode.flexural_buckling import Axis, Curve, buckling_curve, buckling_resistance, euler_load
from bim_gusset.eurocode.resistance import END_NAMES, Failure, Resistance
from bim_gusset.eurocode.section_class import effective_area, section_class
from bim_gusset.eurocode.yielding import axial_yield
from bim_gusset.kinds.braces.common.detail import Diagonal
from bim_gusset.mechanics.stepped_bar import CLAMPED, PINNED, BucklingMode, Segment, SteppedBar
from bim_gusset.model.materials import Steel
from bim_gusset.model.sections import Section
from bim_gusset.results.working import Working
from bim_gusset.settings import ItemSettings
from bim_gusset.settings.design import BoltOptions, PartialFactors
from bim_gusset.settings.diagonals import DiagonalOptions

TAN_30 = tan(radians(30))
THESIS = "Kampleitner 2018"
_END_SYMBOLS = ("L1", "Ls", "t1", "f_y1", "f_u1", "g", "h1", "s", "t_cover", "b_plate")
_AT_END = {name: {symbol: f"{symbol}_{name}" for symbol in _END_SYMBOLS} for name in END_NAMES}

_BUCKLING = "EN 1993-1-1 6.3.1"
SYSTEM_BUCKLING = Failure(
    "system_buckling", "Out-of-plane buckling over the system length", _BUCKLING, "eurocode", "compression"
)
IN_PLANE_BUCKLING = Failure("in_plane_buckling", "Buckling in the truss plane", _BUCKLING, "eurocode", "compression")
GROSS_SECTION = Failure("gross_section", "Yield of the member", "EN 1993-1-1 6.2.3, 6.2.4", "eurocode", "both")


class EndZone(NamedTuple):
    """The soft length between a support and the member's full section."""

    segments: tuple[Segment, ...]
    """From the support inward."""
    width: float
    working: Working


class Fastening(NamedTuple):
    """What the settings say of bolts and welds."""

    bolts: BoltOptions = BoltOptions()
    laps_are_welded: bool = False

    @classmethod
    def of(cls, settings: ItemSettings) -> "Fastening":
        return cls(settings.bolts, settings.braces.laps_are_welded)


_BY_DEFAULT = Fastening()


class BareMember:
    """A diagonal's member with its class and buckling curves, and the rules in force."""

    def __init__(
        self,
        diagonal: Diagonal,
        factors: PartialFactors,
        options: DiagonalOptions,
        fastening: Fastening = _BY_DEFAULT,
        remarks: bool = True,
    ) -> None:
        self.remarks = remarks
        """Whether to add what only informs: comparisons, the range that was studied, and side calculations."""
        self.diagonal, self.factors, self.options, self.fastening = diagonal, factors, options, fastening
        self.L_sys, self.axes_known = diagonal.L_sys, diagonal.axes_known
        self.steel: Steel = diagonal.steel
        self.section = _with_making(diagonal, options)
        self.class_working, self.section_class, self.area = classed(self.section, self.steel.fy)
        self.curve: Curve = options.buckling_curve or buckling_curve(self.section, self.steel, "z")
        self.EI = self.steel.E * self.section.Iz
        self.ordinary = self._prismatic(SYSTEM_BUCKLING, "z", 1.0)
        self.slenderness = diagonal.L_sys / pi * sqrt(self.area * self.steel.fy / self.EI)

    def of(self, diagonal: Diagonal) -> "BareMember":
        """The same for a variant of the diagonal. What its ends do not enter is kept."""
        if _without_ends(diagonal) != _without_ends(self.diagonal):
            return BareMember(diagonal, self.factors, self.options, self.fastening, self.remarks)
        twin = object.__new__(BareMember)
        twin.__dict__.update(self.__dict__, diagonal=diagonal, _in_plane=self._in_plane)
        return twin

    def at_end(self, working: Working, name: str) -> Working:
        """The same lines, with the symbols that the inputs have for this end."""
        if not (symbols := self._end_symbols(name)):
            return working
        outer = Working().called(**symbols)
        outer.include(working)
        return outer

    def _end_symbols(self, name: str) -> dict[str, str]:
        first, second = self.diagonal.ends
        return {} if first == second else _AT_END[name]

    def in_plane(self) -> Resistance:
        """Buckling in the truss plane."""
        return self._in_plane

    @cached_property
    def _in_plane(self) -> Resistance:
        return self._prismatic(IN_PLANE_BUCKLING, "y", self.options.in_plane_length_factor)

    def gross_section(self) -> Resistance:
        """Yield of the whole section."""
        w = Working(A=self.section.A)
        return Resistance(GROSS_SECTION, axial_yield(w, ("A", self.section.A), self.steel, self.factors), w, end="")

    def bar(self, zones: Sequence[EndZone], clamped: bool) -> SteppedBar:
        """The member between its two end zones. No plate counts as stiffer than the member."""
        return _bar(zones[0].segments, zones[1].segments, self.diagonal.L, self.EI, clamped)

    def first_mode(self, zones: Sequence[EndZone], clamped: bool) -> BucklingMode:
        """Of that bar."""
        return _first_mode(zones[0].segments, zones[1].segments, self.diagonal.L, self.EI, clamped)

    def stepped_buckling(
        self, failure: Failure, zones: Sequence[EndZone], N_cr: float, how: str, fy: float | None = None
    ) -> Resistance:
        """Member buckling with the critical load of the stepped bar."""
        w = Working(E=self.steel.E, I_0=self.section.Iz, L=self.diagonal.L)
        if self.remarks and self.diagonal.ends[0] == self.diagonal.ends[1]:
            w.include(zones[0].working)
        elif self.remarks:
            for name, zone in zip(END_NAMES, zones, strict=True):
                w.include(self.at_end(zone.working, name), f"_{name}")
        w.found("N_cr", how, N_cr, "kN")
        L_cr = w.step("L_cr", "pi * sqrt(E * I_0 / N_cr)", pi * sqrt(self.EI / N_cr), "mm")
        w.step("beta_1", "L_cr / L", L_cr / self.diagonal.L)
        if fy and fy != self.steel.fy:
            w.found("f_y", "that of the gusset, whose grade is lower", fy, "MPa")
        self._state_area(w)
        return Resistance(failure, self.resistance_at(w, N_cr, fy), w, end="")

    def resistance_at(self, w: Working, N_cr: float, fy: float | None = None) -> float:
        """To buckling out of the plane, for this critical load."""
        return buckling_resistance(w, self.area, fy or self.steel.fy, N_cr, self.curve, self.factors.gamma_M1)

    def _prismatic(self, failure: Failure, axis: Axis, factor: float) -> Resistance:
        inertia = ("I_0", self.section.Iz) if axis == "z" else ("I_y", self.section.Iy)
        curve = self.curve if axis == "z" else buckling_curve(self.section, self.steel, "y")
        return self._buckling(failure, inertia, factor, curve)

    def _buckling(self, failure: Failure, inertia: tuple[str, float], factor: float, curve: Curve) -> Resistance:
        w = Working(L_sys=self.L_sys).called(I=inertia[0])
        if factor != 1:
            w.found("k", "diagonals.in_plane_length_factor", factor)
        L_cr = w.step("L_cr", "L_sys" if factor == 1 else "k * L_sys", factor * self.L_sys, "mm")
        N_cr = euler_load(w, self.steel.E, inertia[1], L_cr)
        self._state_area(w)
        value = buckling_resistance(w, self.area, self.steel.fy, N_cr, curve, self.factors.gamma_M1)
        return Resistance(failure, value, w, end="")

    def _state_area(self, w: Working) -> None:
        if self.area != self.section.A:
            w.called(A="A_eff").found("A", "see the cross-section's class", self.area, "mm²")


def _bar(first: Sequence[Segment], last: Sequence[Segment], L: float, EI: float, clamped: bool) -> SteppedBar:
    segments = [each if each.EI <= EI else Segment(each.length, EI) for each in (*first, *last)]
    middle = Segment(L - sum([each.length for each in segments]), EI)
    support = CLAMPED if clamped else PINNED
    return SteppedBar([*segments[: len(first)], middle, *reversed(segments[len(first) :])], support, support)


@lru_cache(maxsize=64)
def _first_mode(
    first: tuple[Segment, ...], last: tuple[Segment, ...], L: float, EI: float, clamped: bool
) -> BucklingMode:
    """The checks, their provisos and the search for fixes ask for the same bar in turn."""
    return _bar(first, last, L, EI, clamped).mode()


@lru_cache(maxsize=256)
def classed(section: Section, fy: float) -> tuple[Working, int, float]:
    """The working, which must not be changed, the class, and the area that is effective in compression."""
    w = Working()
    found = section_class(w, section, fy)
    return w, found, effective_area(w, section, fy) if found == 4 else section.A


def _without_ends(diagonal: Diagonal) -> dict[str, object]:
    return diagonal.__dict__ | {"ends": None}


def _with_making(diagonal: Diagonal, options: DiagonalOptions) -> Section:
    section = diagonal.section
    if section.shape == "I" or diagonal.loose_plates:
        return section
    if options.hollow_making:
        return section.model_copy(update={"making": options.hollow_making})
    # No mill makes a box with sharp corners, and K2 is a joint for welded boxes.
    if diagonal.kind == "K2" and section.making == "unknown" and section.r == 0:
        return section.model_copy(update={"making": "welded"})
    return section
