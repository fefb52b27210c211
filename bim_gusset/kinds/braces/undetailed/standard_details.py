"""Puts the standard detail of the settings on a bare web member."""

from math import radians, tan
from typing import Any

from pydantic import ValidationError

from bim_gusset.errors import InputError
from bim_gusset.kinds.braces.brace.detail import Brace
from bim_gusset.kinds.braces.common.detail import Diagonal, GussetEnd
from bim_gusset.kinds.braces.diagonal.capacity import SHAPES
from bim_gusset.kinds.braces.diagonal.case_ends import AGREEMENT, EndReader
from bim_gusset.kinds.braces.diagonal.case_format import DiagonalCase, HollowCase, K1Case, K2Case
from bim_gusset.kinds.braces.undetailed.brace_details import LAPPED, WITH_TAB, standard_brace
from bim_gusset.kinds.braces.undetailed.trusses import WebEnd, WebMember
from bim_gusset.kinds.common.case import Context as CaseContext
from bim_gusset.kinds.common.materials import MissingData
from bim_gusset.model.materials import Steel
from bim_gusset.model.sections import Section
from bim_gusset.results import Origin
from bim_gusset.settings import ItemSettings, Settings

_CASES: dict[str, type[DiagonalCase]] = {"K1": K1Case, "K2": K2Case, "slotted_hollow": HollowCase}
_NEEDED = {
    "K1": (("t1_mm",), ("Ls_mm",), ("g_mm",), ("a_mm", "L1_mm")),
    "K2": (("t1_mm",), ("Ls_mm",), ("a_mm",), ("g_mm", "L1_mm")),
    "slotted_hollow": (("t1_mm",), ("Ls_mm",), ("L1_mm",), ("h1_mm",)),
}
_SHAPE_WORDS = {"I": "I-sections", "box": "boxes", "tube": "tubes"}


def kinds_for(section: Section) -> list[str]:
    """The standard details that a section can have."""
    return [kind for kind, shapes in (SHAPES | {"brace": (*LAPPED, *WITH_TAB)}).items() if section.shape in shapes]


class StandardDetails:
    """Builds each distinct end once."""

    def __init__(self) -> None:
        self._ends: dict[tuple[object, ...], GussetEnd] = {}

    def of(
        self, web: WebMember, section: Section, steel: Steel, origins: dict[str, Origin], settings: Settings
    ) -> Diagonal | Brace:
        """The member with the detail that is set. Raises MissingData."""
        build = standard_brace if settings.standard_detail.kind == "brace" else self._diagonal
        return build(web, section, steel, origins, settings)

    def _diagonal(
        self, web: WebMember, section: Section, steel: Steel, origins: dict[str, Origin], settings: Settings
    ) -> Diagonal:
        """`section` has its h in the truss plane. Raises MissingData."""
        detail = settings.standard_detail
        kind = detail.kind or ""
        if section.shape not in SHAPES[kind]:
            shapes = " and ".join(_SHAPE_WORDS[shape] for shape in SHAPES[kind])
            raise MissingData(
                f"The standard detail {kind} is for {shapes}. Give {section.label} one in an [[override]]."
            )
        if missing := [" or ".join(keys) for keys in _NEEDED[kind] if all(getattr(detail, k) is None for k in keys)]:
            raise MissingData(f"The standard detail {kind} is incomplete. Set standard_detail.{', '.join(missing)}.")
        ends = tuple(self._end(end, section, steel, settings) for end in web.ends)
        # K2 gussets on a flat I chord are supported at its web, which is the node.
        within = [0.0 if kind == "K2" and e.chord and e.chord.shape == "I_flat" else e.to_face for e in web.ends]
        if web.L_sys <= sum(within):
            raise MissingData("The chords take up the whole system length.")
        L = round(web.L_sys - sum(within), 1)
        origins = origins | {"L_sys": "measured", "L": "measured", "ends.angle": "measured"}
        return Diagonal.model_validate({
            "kind": kind, "section": section, "steel": steel, "L_sys": web.L_sys, "L": L,
            "ends": ends, "is_post": web.is_post, "origin": "set", "origins": tuple(origins.items()),
        })  # fmt: skip

    def _end(self, end: WebEnd, section: Section, steel: Steel, settings: Settings) -> GussetEnd:
        # Hashing the whole settings would walk all overrides.
        tables = [getattr(settings, name) for name in ItemSettings.model_fields]
        key = (*tables, section, steel.name, end.angle)
        if key not in self._ends:
            self._ends[key] = _clear_of_chord(_typed_end(end.angle, section, steel, settings), end.angle, section)
        update = {"chord": end.chord, "node_eccentricity": end.eccentricity, "second_diagonal": end.shared}
        return self._ends[key].model_copy(update=update)


def _clear_of_chord(end: GussetEnd, angle: float, section: Section) -> GussetEnd:
    """At a flat angle the member must stop further out, and the plate's true free length would be longer."""
    corner = section.h / 2 / tan(radians(angle))
    # K2's flanges may run past a chord that lies between them, but its closed box may not.
    if end.L1 < corner - AGREEMENT:
        raise MissingData(
            f"With the standard detail's L1 = {end.L1:g} mm it would reach into its chord. "
            f"At {angle:.0f}° L1 must be at least {corner:.0f} mm."
        )
    return end


def _typed_end(angle: float, section: Section, steel: Steel, settings: Settings) -> GussetEnd:
    """As if it had been typed into a case file, so that both are read by the same rules."""
    detail = settings.standard_detail
    record = _CASES[detail.kind or ""]
    keys = type(record.model_fields["end"].get_default(call_default_factory=True)).model_fields
    stated = detail.model_dump(exclude_none=True, exclude={"bolts": {"gauge_mm"}})
    entry: dict[str, Any] = {key: value for key, value in stated.items() if key in keys}
    if detail.grade:
        # steel.grade replaces the model's grade, not the one that is set for the gusset.
        settings = settings.model_copy(update={"steel": settings.steel.model_copy(update={"grade": None})})
    data = {"kind": detail.kind, "section": section.label, "grade": steel.name, "L_sys_mm": 1.0}
    try:
        case = record.model_validate(data | {"end": entry | {"angle_deg": angle}})
        return EndReader(case, "end_A", section, CaseContext(case, settings, None)).read()
    except InputError as error:
        raise MissingData(f"The standard detail does not fit this member. {InputError(error.cause)}") from None
    except ValidationError as error:
        first = error.errors()[0]
        raise MissingData(f"The standard detail gives an impossible {first['loc'][-1]} ({first['input']}).") from None
