"""A quick look at a changed moment joint, which spares the search for fixes most of its full checks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_gusset.kinds.common.knobs import Outcome
from bim_gusset.kinds.joints.end_plate.assess.capacity import upper_bound_of
from bim_gusset.kinds.joints.end_plate.assess.conditions import conditions_of, fine_conditions
from bim_gusset.kinds.joints.end_plate.checks.detailing import why_impossible
from bim_gusset.kinds.joints.end_plate.checks.scope import why_outside
from bim_gusset.kinds.joints.end_plate.checks.setting import Conditions
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.model.forces import Loading
from bim_gusset.results import UTILISATION_CAP
from bim_gusset.settings.design import PartialFactors
from bim_gusset.settings.end_plates import EndPlateOptions

_NO_OBJECTION = Outcome("pass", None)


@dataclass(frozen=True, eq=False)
class Screen:
    """The M-N rule alone, for the welds as given and the rows that load the flanges most."""

    joint: EndPlateJoint
    """As it stands. Its plates, bolts and stiffening have no bearing on the conditions."""
    loading: Loading
    factors: PartialFactors
    options: EndPlateOptions

    def __call__(self, changed: EndPlateJoint) -> Outcome:
        bolt, wanted, used = changed.bolts.bolt_class, self.options.interaction, 0.0
        # The other rules give the verdict only if every variant is ductile.
        if wanted not in ("linear", "en_waiver") or not bolt:
            return _NO_OBJECTION
        if changed.is_simple or why_outside(changed) or why_impossible(changed):
            return _NO_OBJECTION
        for conditions, rows in self._heaviest.items():
            capacity = upper_bound_of(changed, bolt, self.factors, conditions, self.options.mode_1_method)
            rule = wanted if wanted == "linear" or wanted in capacity.rules else "linear"
            used = max(used, float(capacity.utilisation(rule, rows["N"], rows["My"]).max()))
            if used > 1:
                return Outcome("fail", min(used, UTILISATION_CAP), f"interaction_{rule}")
        return Outcome("pass", used)

    @cached_property
    def _heaviest(self) -> dict[Conditions, Loading]:
        """One row for each sign of the moment, the heavier first, by their conditions."""
        loading, known = self.loading, conditions_of(self.joint, self.loading, self.factors, self.options)
        force = np.abs(loading["My"]) / self.joint.lever + np.abs(loading["N"]) / 2
        signs = (own for own in (loading["My"] > 0, loading["My"] <= 0) if own.any())
        chosen: dict[Conditions, list[int]] = {}
        for row in sorted((int(np.where(own, force, -1.0).argmax()) for own in signs), key=lambda row: -force[row]):
            chosen.setdefault(fine_conditions(known, row), []).append(row)
        return {conditions: loading.rows(np.array(rows)) for conditions, rows in chosen.items()}
