"""Sketches round as the libraries do."""

import numpy as np

from bim_gusset.kinds.common.sketching import dimension, outline, rectangle

POINTS = np.concatenate(
    [np.random.default_rng(1).uniform(-900, 900, (200, 2)), np.arange(-200, 200).reshape(-1, 2) / 20]
)


def test_an_outline_has_tenths_and_no_negative_zero():
    expected = repr(tuple(map(tuple, (POINTS.round(1) + 0.0).tolist())))
    for points in (POINTS, POINTS.tolist(), list(POINTS)):
        assert repr(outline("plate", points).points) == expected


def test_dimensions_and_rectangles_have_tenths_and_no_negative_zero():
    for u, v in POINTS.tolist():
        expected = repr((round(u, 1) + 0.0, round(v, 1) + 0.0))
        assert repr(dimension("a", np.array([u, v]), (0, 0), 0).start) == expected
        assert repr(rectangle("plate", u, v, 0, 0).points[0]) == expected
