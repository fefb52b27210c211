"""What the checks of a bar under axial force take from its loading."""

import numpy as np

from bim_gusset.kinds.braces.common.findings import Seam
from bim_gusset.model.forces import Loading

SENSES = ("compression", "tension", "both")


class AxialForces:
    """In N, and as sizes. One serves all the variants that a search for fixes tries."""

    def __init__(self, loading: Loading) -> None:
        self.loading, N = loading, loading["N"]
        effects = np.array([np.maximum(-N, 0.0), np.maximum(N, 0.0), np.abs(N)]) + 0.0
        self.largest: dict[str, float] = dict(zip(SENSES, effects.max(axis=1, initial=0.0).tolist(), strict=True))
        self.effects_kN = effects / 1e3
        """A row for each of SENSES."""
        self.has_others = bool(np.count_nonzero(loading.values[:, 1:]))

    def on(self, seam: Seam) -> float:
        """The largest either way."""
        return max(self.equivalent(seam.lever))

    def equivalent(self, lever: float) -> tuple[float, float]:
        """The largest in tension and in compression, with what shear and moment in the plane add."""
        if not self.has_others:
            return self.largest["tension"], self.largest["compression"]
        loading, N = self.loading, self.loading["N"]
        forces = np.abs(N) + np.abs(loading["Vz"]) + np.abs(loading["My"]) / lever
        return float(forces[N >= 0].max(initial=0.0)), float(forces[N < 0].max(initial=0.0))
