"""Checks the variants of one diagonal under its forces, for the search for fixes."""

from functools import cached_property

from bim_gusset.kinds.braces.common.axial import AxialVerdict
from bim_gusset.kinds.braces.common.axial_forces import AxialForces
from bim_gusset.kinds.braces.common.bare_member import BareMember, Fastening
from bim_gusset.kinds.braces.common.detail import Diagonal
from bim_gusset.kinds.braces.diagonal.assess import assess_diagonal
from bim_gusset.kinds.braces.diagonal.capacity import buckling_resistance_of, strength_of, why_impossible
from bim_gusset.kinds.common.knobs import Outcome
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item
from bim_gusset.settings import Settings
from bim_gusset.settings.design import PartialFactors


class Trials:
    """The member's own results are kept for as long as only its ends change."""

    def __init__(self, loading: Loading, factors: PartialFactors, settings: Settings) -> None:
        self._loading, self._factors, self._settings = loading, factors, settings
        self._bare: BareMember | None = None

    def check(self, diagonal: Diagonal) -> Item:
        return assess_diagonal(diagonal, self._loading, self._factors, self._settings, brief=True)

    def verdict(self, diagonal: Diagonal) -> Outcome:
        """That of `check`."""
        if why_impossible(diagonal):
            return Outcome.of(self.check(diagonal))
        return AxialVerdict(strength_of(self._member(diagonal)), self._forces).outcome()

    def screen(self, diagonal: Diagonal) -> Outcome:
        """Buckling alone."""
        utilisation = self._forces.largest["compression"] / buckling_resistance_of(self._member(diagonal))
        return Outcome("fail" if utilisation > 1 else "pass", utilisation)

    @cached_property
    def _forces(self) -> AxialForces:
        return AxialForces(self._loading)

    def _member(self, diagonal: Diagonal) -> BareMember:
        if self._bare:
            self._bare = self._bare.of(diagonal)
        else:
            fastening = Fastening.of(self._settings)
            self._bare = BareMember(diagonal, self._factors, self._settings.diagonals, fastening, remarks=False)
        return self._bare
