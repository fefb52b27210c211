"""The verdict that proves a fix is that of the full checks."""

from dataclasses import replace
from random import Random

import pytest
from kinds.diagonal.diagonals import S355, bolt_grid, hollow, k1, k2, loading

from bim_gusset.kinds.braces.diagonal.assess import assess_diagonal
from bim_gusset.kinds.braces.diagonal.trials import Trials
from bim_gusset.kinds.common.knobs import Outcome
from bim_gusset.settings import Settings
from bim_gusset.settings.design import PartialFactors

BOLTS = [None, None, bolt_grid(), bolt_grid(e1=10), bolt_grid(bolt_class=None), bolt_grid(d0=28)]
CHOICES = {
    k1: {"t1": [8, 25, 40], "Ls": [150, 250, 500], "L": [4159, 4159, 400], "L_sys": [4454, 4454, 7000]},
    k2: {"t1": [12, 20, 30], "Ls": [60, 150, 340], "bolts": BOLTS, "gusset": [S355]},
    hollow: {"t1": [12, 28, 40], "h1": [60, 240], "cover_thickness": [0, 4, 12], "bolts": BOLTS, "steel": [S355]},
}
ROWS = [(), (-100,), (-450, 300), (900,), (-1500,), ({"N": -100, "My": 60},), ({"N": 200, "Mz": 0.5}, -50)]


@pytest.mark.parametrize("make", CHOICES)
def test_a_run_of_trials_gives_the_outcomes_of_the_full_checks(make):
    random, seen = Random(1), set()
    for rows in ROWS * 2:
        forces = replace(loading(*rows), doubts=random.choice([(), (), ("No signs.",)]))
        trials = Trials(forces, PartialFactors(), Settings())
        for _ in range(8):
            changes = {name: random.choice(values) for name, values in CHOICES[make].items() if random.random() < 0.6}
            diagonal = make(random.choice([None, {"t1": 22}]), **changes)
            full = assess_diagonal(diagonal, forces, PartialFactors(), Settings())
            assert trials.verdict(diagonal) == Outcome.of(full)
            seen.add(full.status)
    assert seen >= {"pass", "fail", "out_of_range", "not_checked", "no_forces"}


def test_a_lap_that_no_fastening_fits_proves_no_fix():
    diagonal, forces = k2(Ls=60, L1=281), loading(300)
    assert "shows no fastening" in assess_diagonal(diagonal, forces, PartialFactors(), Settings()).reason
    assert Trials(forces, PartialFactors(), Settings()).verdict(diagonal).status == "out_of_range"
