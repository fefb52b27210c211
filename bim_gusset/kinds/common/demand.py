"""The forces that an item is checked for, and what they must be for it to pass. The same for every kind."""

from dataclasses import dataclass, replace
from itertools import product
from math import sqrt

import numpy as np

from bim_gusset.eurocode.web_shear import shear_area
from bim_gusset.formats import Context
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.common.knobs import Outcome
from bim_gusset.kinds.common.materials import MissingData, steel_of
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import without_pass
from bim_gusset.loads.sources import Forces, ForceSource
from bim_gusset.model.forces import COMPONENTS, Loading
from bim_gusset.model.sections import Section
from bim_gusset.results import Family, Item
from bim_gusset.settings.forces import Shares

_NO_AXIAL_FORCE = "Its forces include no N. Add the column N_kN, with 0 if there is none."
_NO_MOMENT_SHARE = "It resists moments, but no share of them is asked. Set forces.share.M, as 0 for a pinned joint."
_Cases = dict[str, dict[str, float]]


def earned(item: Item, subject: Subject, forces: ForceSource) -> Item:
    """The item, without its pass if its forces are in doubt. Without signs, it must hold for the other sign too."""
    if not isinstance(forces, Forces):
        doubts = subject.loading(forces).doubts
        return without_pass(item, " ".join(doubts)) if doubts else item
    if item.family == "bar" and item.cases.case and "N_kN" not in item.cases.forces:
        return without_pass(item, _NO_AXIAL_FORCE)
    # `conclude` has seen these, but a second opinion may have overruled its failure since.
    if forces.doubts.exist and (doubts := subject.loading(forces).doubts):
        return without_pass(item, " ".join(doubts))
    for reversal, doubt in forces.reversals() if item.status == "pass" else ():
        if subject.assess(reversal).status != "pass":
            return without_pass(item, doubt)
    return item


def doubts_of_sign(item: Outcome, subject: Subject, forces: ForceSource) -> list[str]:
    """For an item that does not pass anyway: whether the other sign is worse still, so that a change may not do."""
    if item.status == "pass" or not isinstance(forces, Forces):
        return []
    used = item.utilisation or 0.0
    return [doubt for reversal, doubt in forces.reversals() if (subject.assess(reversal).utilisation or 0.0) > used][:1]


def forces_for(subject: Subject, family: Family, forces: Forces, context: Context) -> ForceSource:
    """The given forces; for a subject that has none, the shares of its member's resistance that the settings ask."""
    shares = context.settings.forces.share
    if shares == Shares() or family == "member" or len(given := subject.loading(forces)):
        return forces
    try:
        steel, _ = steel_of([subject.member], context)
    except MissingData:
        return forces  # the item says so itself
    strength = steel.fy / context.lookup.factors(context.settings.factors).gamma_M0
    item, section = subject.assess(forces), subject.member.section
    if family == "bar":
        # The bars of a pair lie side by side and add up; the pieces of one bar follow each other.
        member = subject.member
        beside = [p for p in subject.parts if 0 < member.frame.local(p.point_at(p.length / 2))[0] < member.length]
        area = sum(part.section.A for part in beside if part.length > member.length / 2) or section.A
        cases = _axial(shares, area * strength, item.N_b_Rd_ordinary_kN)
    else:
        cases = _of_joint(shares, section, strength, item)
    if not cases:
        return forces
    values = np.array([[row.get(name, 0.0) for name in COMPONENTS] for row in cases.values()])
    components = ("N",) if family == "bar" else ("N", "Vz", "My")
    doubts = (*given.doubts, *[_NO_MOMENT_SHARE] * (family != "bar" and _is_rigid(item) and shares.M is None))
    stated = ", ".join(f"{name} = {share:g}" for name, share in shares if share)
    how, x = f"forces.share ({stated}) of {section.label}", np.full(len(cases), np.nan)
    loading = Loading(tuple(cases), np.arange(len(cases)), x, values, components, how, doubts=doubts)
    return _Demand(subject.member, loading)


def _axial(shares: Shares, plastic: float, buckling_kN: float | None = None) -> _Cases:
    if not shares.N:
        return {}
    compression = plastic if buckling_kN is None else 1e3 * buckling_kN
    return {
        f"{shares.N:g} N_Rd in compression": {"N": -shares.N * compression},
        f"{shares.N:g} N_Rd in tension": {"N": shares.N * plastic},
    }


def _is_rigid(item: Item) -> bool:
    return item.M_j_Rd_hogging_kNm is not None or item.M_j_Rd_sagging_kNm is not None


def _of_joint(shares: Shares, section: Section, strength: float, item: Item) -> _Cases:
    """A simple joint gets only the shear. N stands alone, since no member carries all its resistances at once."""
    is_rigid = _is_rigid(item)
    resistances = {"Vz": ("V", shares.V, _shear_area(section) / sqrt(3))}
    if is_rigid:
        resistances["My"] = "M", shares.M, section.Wpl_y or section.Wel_y
    asked = {
        name: (f"{share:g} {symbol}_Rd", share * size) for name, (symbol, share, size) in resistances.items() if share
    }
    cases: _Cases = {}
    for signs in product("+-", repeat=len(asked)) if asked else ():
        terms = dict(zip(asked, signs, strict=True))
        title = " ".join(f"{sign}{asked[name][0]}" for name, sign in terms.items())
        cases[title] = {name: float(f"{sign}1") * asked[name][1] * strength for name, sign in terms.items()}
    return cases | (_axial(shares, section.A * strength) if is_rigid else {})


def _shear_area(section: Section) -> float:
    if section.shape in ("I", "U", "T", "box"):
        return shear_area(section)
    return {"tube": 2 * section.A / np.pi, "L": section.h * section.tw}.get(section.shape, section.A)


@dataclass(frozen=True)
class Trusted:
    """A `ForceSource` without its doubts, for the search of fixes: no change of a detail could settle them."""

    source: ForceSource

    def on(self, part: Part) -> Loading:
        return replace(self.source.on(part), doubts=())

    def at_support(self, part: Part, x: float) -> Loading:
        return replace(self.source.at_support(part, x), doubts=())


@dataclass(frozen=True)
class _Demand:
    """A `ForceSource` with the same rows at both ends of one member."""

    member: Part
    loading: Loading

    def on(self, part: Part) -> Loading:
        return self.loading if part is self.member else Loading()

    def at_support(self, part: Part, x: float) -> Loading:
        return Loading()
