"""The closed form of the M-N domain, against a general solver on the same bounds."""

from random import Random

import numpy as np
import pytest
from scipy.optimize import linprog

from bim_gusset.kinds.joints.end_plate.checks.domain import plastic_domain

LEVER = 400.0


def any_bounds(seed):
    """With what joints seldom have: rows level with a flange, groups weaker than their rows, equal bounds and zeros."""
    draw = Random(seed)

    def force(most):
        return draw.choices([draw.uniform(1e3, most), 1e5, 0.0], [12, 4, 1])[0]

    offsets = sorted(draw.sample(range(-400, 401, 50), draw.randint(1, 9)))
    spans = [(first, last) for last in range(len(offsets)) for first in range(last + 1)]
    groups = {(a, b): force(3e5 * (1 + b - a)) for a, b in spans if a == b or draw.random() < 0.4}
    return offsets, groups, force(2e6), LEVER, (force(1e6), force(1e6)), force(2e6)


def as_matrices(offsets, groups, all_rows, lever, flanges, both):
    n = len(offsets)
    spans = [*groups, (0, n - 1), (n, n), (n + 1, n + 1), (n, n + 1)]
    sums = np.array([[first <= k <= last for k in range(n + 2)] for first, last in spans], float)
    balance = np.array([[1] * n + [-1, -1], [*offsets, lever / 2, -lever / 2]])
    return sums, np.array([*groups.values(), all_rows, *flanges, both]), balance


@pytest.mark.parametrize("seed", range(100))
def test_loads_and_axial_resistances_are_those_of_a_linear_programme(seed):
    domain, (sums, bounds, balance) = plastic_domain(*any_bounds(seed)), as_matrices(*any_bounds(seed))

    def factor_on(load):
        with_factor = np.column_stack([sums, 0 * bounds]), bounds, np.column_stack([balance, -load]), [0, 0]
        return -linprog([0] * sums.shape[1] + [-1], *with_factor).fun

    on_axes = [(1, 0), (-1, 0), (0, 1), (0, -1)]
    loads = np.vstack([on_axes, np.random.default_rng(seed).normal(size=(4, 2))]) * (1e5, 1e5 * LEVER)
    used = domain.utilisation(*loads.T)
    assert (used > 0).all()
    assert 1 / used == pytest.approx([factor_on(load) for load in loads], rel=1e-6, abs=1e-6)
    for sense, state in domain.states.items():
        assert domain.axial[sense] == pytest.approx(factor_on(np.array([sense, 0])), abs=0.1)
        assert balance @ state.forces == pytest.approx([sense * domain.axial[sense], 0], abs=0.1)
        assert min(state.forces) >= 0
        assert (sums @ state.forces <= bounds + 1e-6).all()


@pytest.mark.parametrize("flanges", [(0.0, 0.0), (1e5, 0.0)])
def test_a_domain_without_area_carries_no_load(flanges):
    domain = plastic_domain([-100.0], {(0, 0): 2e5}, 0.0, LEVER, flanges, 1e6)
    assert (domain.utilisation(np.array([1e3, 0.0, 1e3]), np.array([0.0, 1e6, -2e5])) > 1e3).all()
    assert domain.utilisation(np.zeros(1), np.zeros(1)) == 0
