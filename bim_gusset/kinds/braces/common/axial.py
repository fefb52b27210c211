"""What the assessments of diagonals and of struts share, both being members under axial force."""

from math import ceil

import numpy as np

from bim_gusset.components.detailing import together
from bim_gusset.kinds.braces.common.axial_forces import SENSES, AxialForces
from bim_gusset.kinds.braces.common.bending import OtherForces, rate_other_forces
from bim_gusset.kinds.braces.common.capacity import CLASS_LIMIT, PITCH_LIMIT, Capacity, Strength
from bim_gusset.kinds.braces.common.unmodelled import Sizing, open_laps_sized, sized
from bim_gusset.kinds.braces.common.welded_lap import throat_check, throat_for
from bim_gusset.kinds.common.knobs import Outcome
from bim_gusset.kinds.common.verdict import Rating, Reservations, Use, conclude, outcome_of, uses_of
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item, Kind, Limit

_NO_AXIAL_FORCE = "The member is checked for axial force, and the force table has no column N"
_NO_RESISTANCE = 1e-9
"""In kN. Stands for zero, so that no load on no resistance is no failure."""
_NOTHING_SIZED = Sizing((), ())
_NO_OTHERS = OtherForces([], [], [], [])


class AxialVerdict:
    """A strength set against its forces, without the records of an item."""

    def __init__(self, strength: Strength, forces: AxialForces) -> None:
        self._strength, self._forces, self._loading = strength, forces, forces.loading
        self._others = rate_other_forces(strength, self._loading) if forces.has_others else _NO_OTHERS
        self._limits = self._binding_limits() + self._others.limits

    def outcome(self) -> Outcome:
        """That of the item. Fastening is sized only where that can still change the status."""
        uses = self._uses()
        found = outcome_of(uses, self._limits, self._loading, self._reservations(True, _NOTHING_SIZED))
        if found.status not in ("pass", "not_checked") or not len(self._loading):
            return found
        if not (bounds := open_laps_sized(self._strength, self._forces).upper_bounds):
            return found
        return outcome_of(uses, self._limits, self._loading, self._reservations(True, Sizing([], bounds)))

    def _uses(self) -> list[Use]:
        """Of the checks that bind, and that a force acts on."""
        largest = self._forces.largest
        axial = [
            (largest[failure.under] / 1e3 / max(value / 1e3, _NO_RESISTANCE), failure.name)
            for failure, value, _, _, informative, _ in (self._strength.resistances if len(self._loading) else ())
            if not informative and (failure.under == "both" or largest[failure.under])
        ]
        return axial + uses_of(self._others.ratings)

    def _reservations(self, holds: bool, sizing: Sizing) -> Reservations:
        findings, largest = self._strength.findings, self._forces.largest
        bounds = [each.text for each in findings.provisos if holds and largest[each.under] > each.force]
        return Reservations(
            faults=together(findings.detailing).faults,
            missing=list(dict.fromkeys(findings.missing)),
            upper_bounds=[*bounds, *sizing.upper_bounds],
            doubts=list(dict.fromkeys([*findings.doubts, *self._others.doubts])),
            conditions=[*sizing.conditions, *[text for sense, text in findings.conditions if holds and largest[sense]]],
        )

    def _binding_limits(self) -> list[Limit]:
        """Walls and plies that are never compressed cannot buckle."""
        loading, relaxed = self._loading, []
        if not self._forces.largest["compression"]:
            relaxed = [PITCH_LIMIT, *([CLASS_LIMIT] if len(loading) and not self._forces.has_others else [])]
        limits = [
            each.model_copy(update={"hard": False}) if each.name in relaxed else each for each in self._strength.limits
        ]
        if len(loading) and "N" not in loading.given:
            limits.append(Limit(name="axial_force", text=_NO_AXIAL_FORCE, met=False))
        return limits


class AxialAssessment(AxialVerdict):
    """With those records. The kinds add their own remarks before they ask for the item."""

    def __init__(self, capacity: Capacity, loading: Loading, brief: bool) -> None:
        super().__init__(capacity, AxialForces(loading))
        self._capacity, self._brief = capacity, brief
        self.ratings = [*self._axial_ratings(), Rating(capacity.classification), *self._others.ratings]
        self.warnings, self.figures = [*capacity.warnings, *self._others.warnings], dict(capacity.figures)
        if not brief:
            self._add_weld_throat()

    def item(self, kind: Kind) -> Item:
        """With its verdict."""
        # Nothing is sized for a bar that fails whatever holds it.
        holds = all(utilisation <= 1 for utilisation, _ in self._uses())
        sizing = sized(self._capacity, self._forces) if len(self._loading) and holds else _NOTHING_SIZED
        warnings = [*self.warnings, *together(self._capacity.findings.detailing).warnings]
        fields = self._capacity.fields | {"warnings": warnings, "figures": self.figures}
        reservations = self._reservations(holds, sizing)
        return conclude(kind, self.ratings, self._limits, self._loading, self._brief, reservations, **fields)

    def _axial_ratings(self) -> list[Rating]:
        checks, largest, has_rows = self._capacity.checks, self._forces.largest, len(self._loading)
        senses = [each.failure.under for each in self._capacity.resistances]
        effects = self._forces.effects_kN.take([SENSES.index(sense) for sense in senses], axis=0)
        used = effects / np.array([max(check.resistance or 0.0, _NO_RESISTANCE) for check in checks])[:, None]
        return [
            Rating(check, utilisation, effect) if has_rows and (sense == "both" or largest[sense]) else Rating(check)
            for check, sense, utilisation, effect in zip(checks, senses, used, effects, strict=True)
        ]

    def _add_weld_throat(self) -> None:
        capacity, loading, needs = self._capacity, self._loading, []
        which = (
            "the largest force on the welds" if len(loading) else "the larger axial resistance, as no force is given"
        )
        for seam in (seam for seam in capacity.findings.seams if not seam.may_be_butt):
            force = self._forces.on(seam) if len(loading) else max(capacity.N_c_Rd, capacity.N_t_Rd)
            if (throat := throat_for(seam, force * (1 - 1e-9))) is None:
                self.warnings.append(f"No fillet weld that fits {seam.name}{seam.where} can carry this force.")
                return
            needs.append((throat, seam, force))
        if needs:
            throat, seam, force = max(needs, key=lambda need: need[0])
            self.ratings.append(Rating(throat_check(seam, force, which, throat)))
            self.figures["weld_throat_needed_mm"] = ceil(throat * 10 - 1e-6) / 10
