"""The plane geometry that is done in plain numbers, against shapely."""

from itertools import pairwise

import numpy as np
import pytest
import shapely

from bim_gusset.geometry.figure import Figure
from bim_gusset.kinds.braces.brace.recognise import necks
from bim_gusset.kinds.braces.brace.recognise.clipping import common
from bim_gusset.kinds.braces.brace.recognise.edges import edges_of


def _star(random: np.random.Generator, corners: int) -> Figure:
    """Often concave. On a coarse grid, so that corners and sides of two of them coincide."""
    while True:
        turns = np.sort(random.uniform(0, 2 * np.pi, corners))
        points = random.uniform(20, 120, (corners, 1)) * np.column_stack([np.cos(turns), np.sin(turns)])
        area = shapely.Polygon((points / 20).round() * 20)
        if area.is_valid and area.area:
            return Figure.of(area)


def test_the_common_area_is_that_of_the_general_way() -> None:
    random = np.random.default_rng(1)
    for _ in range(600):
        u, v = random.integers(-5, 2, 2) * 20.0
        a = _star(random, 3) if random.random() < 0.5 else Figure.of(shapely.box(u, v, u + 100, v + 60))
        b = _star(random, int(random.integers(3, 9)))
        quick, general = common(a, b, are_simple=True), common(a, b, are_simple=False)
        assert len(quick.outers) == len(general.outers)
        if general.outers:
            assert (quick.area, *quick.bounds) == pytest.approx((general.area, *general.bounds), abs=1e-8)


def test_an_edge_distance_is_that_to_the_first_side_on_the_way() -> None:
    random = np.random.default_rng(2)
    for _ in range(100):
        outline, point = _star(random, 7), random.uniform(-30, 30, 2)
        sides = shapely.linestrings(list(pairwise(outline.outers[0].tolist())))
        expected = []
        for way in ((1, 0), (0, -1), (0, 1)):
            hits = shapely.intersection(sides, shapely.linestrings([point, point + 1e4 * np.array(way)]))
            reach = np.nan_to_num(shapely.distance(hits, shapely.points(point)), nan=np.inf)
            expected.append(
                round(sides[reach.argmin()].distance(shapely.points(point)), 1) if reach.min() < 1e4 else None
            )
        edges = edges_of(outline, None, [tuple(point.tolist())], 1)
        assert [edges.end, *edges.sides] == expected


def test_what_is_held_before_a_cut_is_that_of_the_general_way() -> None:
    random = np.random.default_rng(3)
    for _ in range(300):
        points, cut = random.integers(-5, 5, (random.integers(1, 7), 2)) * 20.0, random.integers(-12, 12) * 10.0
        left = shapely.multipoints(points).convex_hull & shapely.box(cut, -1e3, 1e3, 1e3)
        x0, z0, x1, z1 = np.nan_to_num(left.bounds)
        assert necks._size_before(necks._convex(points), cut) == pytest.approx(np.hypot(x1 - x0, z1 - z0))
