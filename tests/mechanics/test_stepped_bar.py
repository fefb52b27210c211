from math import pi, sin, sqrt, tan
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import eigh

from bim_gusset.mechanics.roots import root_between
from bim_gusset.mechanics.stepped_bar import CLAMPED, PINNED, Segment, SteppedBar

EI, L = 2e12, 4000.0
EULER = pi**2 * EI / L**2


def three_parts(share, ratio, support):
    end = Segment(share * L, ratio * EI)
    return SteppedBar([end, Segment(L - 2 * end.length, EI), end], support, support)


@pytest.mark.parametrize(
    ("start", "end", "order", "factor"),
    [
        (PINNED, PINNED, 1, 1), (PINNED, PINNED, 3, 9), (CLAMPED, CLAMPED, 1, 4),
        (CLAMPED, CLAMPED, 2, (2 * 4.493409458 / pi) ** 2),
        (CLAMPED, PINNED, 1, (4.493409458 / pi) ** 2), (PINNED, CLAMPED, 1, (4.493409458 / pi) ** 2),
    ],
)  # fmt: skip
def test_eulers_cases(start, end, order, factor):
    bar = SteppedBar([Segment(1000, EI), Segment(0, EI / 7), Segment(3000, EI)], start, end)
    assert bar.critical_load(order) == pytest.approx(factor * EULER, rel=1e-8)


@given(st.floats(0.01, 0.3), st.floats(1e-4, 1))
def test_equal_ends_solve_kampleitners_equations_25_and_40(share, ratio):
    s = sqrt(ratio)
    u = pi * sqrt(three_parts(share, ratio, PINNED).critical_load() / EULER)
    assert s * tan(u * share / s) * tan(u * (0.5 - share)) == pytest.approx(1, rel=1e-6)
    u = pi * sqrt(three_parts(share, ratio, CLAMPED).critical_load() / EULER)
    assert tan(u * share / s) / s == pytest.approx(-tan(u * (0.5 - share)), rel=1e-5, abs=1e-7)


def test_a_rigid_box_sways_on_its_plates_although_the_second_mode_is_close():
    bar = three_parts(0.001, 1e-13, CLAMPED)
    assert bar.critical_load() == pytest.approx(EULER * 1e-13 / 0.001**2, rel=1e-5)
    assert 1 < bar.critical_load(2) / bar.critical_load() < 1.01


def beam_elements(segments, start, end, per_segment=16):
    """An independent solution: the two lowest loads, and the first shape at the nodes."""
    lengths = np.repeat([length / per_segment for length, _ in segments], per_segment)
    size = 2 * len(lengths) + 2
    K, G = np.zeros((size, size)), np.zeros((size, size))
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    geometric = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]])
    for index, h in enumerate(lengths):
        scale, block = np.outer([1, h, 1, h], [1, h, 1, h]), slice(2 * index, 2 * index + 4)
        K[block, block] += segments[index // per_segment].EI / h**3 * bending * scale
        G[block, block] += geometric * scale / (30 * h)
    held = [0, size - 2]
    for dof, spring in ((1, start), (size - 1, end)):
        if spring == CLAMPED:
            held.append(dof)
        else:
            K[dof, dof] += spring
    free = np.setdiff1d(np.arange(size), held)
    inverses, shapes = eigh(G[np.ix_(free, free)], K[np.ix_(free, free)])
    shape = np.zeros(size)
    shape[free] = shapes[:, -1]
    return 1 / inverses[:-3:-1], np.concatenate([[0], lengths.cumsum()]), shape[::2]


SEGMENTS = st.lists(
    st.builds(Segment, st.floats(150, 3000), st.floats(10, 13).map(lambda power: 10**power)), min_size=1, max_size=5
)
SUPPORTS = st.sampled_from([PINNED, CLAMPED, 1e7, 1e9, 1e11])


@given(SEGMENTS, SUPPORTS, SUPPORTS)
def test_loads_and_shape_agree_with_beam_elements(segments, start, end):
    loads, places, shape = beam_elements(segments, start, end)
    bar = SteppedBar(segments, start, end)
    assert [bar.critical_load(1), bar.critical_load(2)] == pytest.approx(loads, rel=1e-3)
    mode = bar.mode()
    ours = np.array([mode.deflection(x) for x in places])
    assert ours == pytest.approx(shape * (ours @ shape) / (shape @ shape), abs=2e-3)
    assert 0.98 < ours.max() <= 1 + 1e-9
    assert [y for _, y in mode.outline()] == pytest.approx([mode.deflection(x) for x, _ in mode.outline()], abs=1e-6)


def test_the_moments_of_a_pinned_bar_are_force_times_deflection():
    mode = SteppedBar([Segment(1000, EI), Segment(3000, EI)]).mode()
    assert mode.moment(500) == pytest.approx(-EULER * sin(pi / 8))
    assert mode.peak_moment(0) == pytest.approx((1000, EULER * sin(pi / 4)))
    assert mode.peak_moment(1) == pytest.approx((2000, EULER))


def test_a_clamp_takes_half_the_sway_moment():
    mode = SteppedBar([Segment(L, EI)], CLAMPED, CLAMPED).mode()
    assert [mode.moment(0), mode.moment(L / 2)] == pytest.approx([2 * EULER, -2 * EULER])


@pytest.mark.parametrize(
    "segments", [[], [Segment(-1, EI), Segment(5, EI)], [Segment(1, 0)], [Segment(1, float("nan"))]]
)
def test_an_impossible_bar_is_refused(segments):
    with pytest.raises(ValueError, match="stepped bar"):
        SteppedBar(segments)


def test_the_root_finder_needs_a_bracket_and_copes_with_a_flat_root():
    assert root_between(lambda x: (x - 2) ** 5, 0, 7) == pytest.approx(2, rel=1e-9)
    with pytest.raises(ValueError, match="no change of sign"):
        root_between(lambda x: x * x + 1, -1, 1)


@pytest.mark.parametrize("order", [1, 2])
def test_pins_give_what_the_general_supports_give_as_they_soften(order):
    random = Random(1)
    for _ in range(30):
        segments = [Segment(random.uniform(50, 4000), EI * 10 ** random.uniform(-3, 0)) for _ in range(4)]
        softest = SteppedBar(segments, 1e-9, 1e-9).critical_load(order)
        assert SteppedBar(segments).critical_load(order) == pytest.approx(softest, rel=1e-9)


def test_the_lowest_load_between_pins_is_the_one_that_counting_modes_finds():
    draw = Random(1)
    for _ in range(300):
        first, last = (Segment(draw.uniform(0, 900), 10 ** draw.uniform(7, 14)) for _ in range(2))
        segments = [first, Segment(4000, 1e13), draw.choice([first, last])]
        nearly_pinned = SteppedBar(segments, 1e-9, 1e-9)
        assert SteppedBar(segments).critical_load() == pytest.approx(nearly_pinned.critical_load(), rel=1e-9)
