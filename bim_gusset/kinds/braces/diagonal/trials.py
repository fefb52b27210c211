"""Checks the variants of one diagonal under its forces, for the search for fixes."""

from bim_gusset.kinds.braces.common.detail import Diagonal
from bim_gusset.kinds.braces.diagonal.assess import assess_diagonal
from bim_gusset.kinds.braces.diagonal.capacity import buckling_resistance_of
from bim_gusset.kinds.common.knobs import Outcome
from bim_gusset.model.forces import Loading
from bim_gusset.results import Item
from bim_gusset.settings import Settings
from bim_gusset.settings.design import PartialFactors


class Trials:
    def __init__(self, loading: Loading, factors: PartialFactors, settings: Settings) -> None:
        self._loading, self._factors, self._settings = loading, factors, settings
        self._compression = max(-float(loading["N"].min(initial=0.0)), 0.0)

    def check(self, diagonal: Diagonal) -> Item:
        return assess_diagonal(diagonal, self._loading, self._factors, self._settings, brief=True)

    def verdict(self, diagonal: Diagonal) -> Outcome:
        return Outcome.of(self.check(diagonal))

    def screen(self, diagonal: Diagonal) -> Outcome:
        utilisation = self._compression / buckling_resistance_of(diagonal, self._factors, self._settings.diagonals)
        return Outcome("fail" if utilisation > 1 else "pass", float(utilisation))
