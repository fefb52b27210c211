"""Sketches and charts as SVG."""

import re
from itertools import combinations
from math import dist

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from reporting import HOSTILE, hall

from bim_gusset.report.drawing import chart_svg, view_of, view_svg
from bim_gusset.report.drawing.key_plan import key_plan_svg
from bim_gusset.results import Chart, Dimension, Outline, Series, Sketch

PLATE = Outline(role="plate", points=((0, 0), (400, 0), (400, 100), (0, 100), (0, 0)))
places = st.tuples(st.integers(0, 400), st.integers(0, 100))
dimensions = st.builds(Dimension, label=st.just("L1 = 123.4"), start=places, end=places, offset=st.integers(-60, 60))


def sketch_svg(sketch):
    return view_svg(view_of(sketch))


def texts(svg):
    return ["".join(text.itertext()) for text in etree.fromstring(svg).iterfind(".//{*}text")]


def label_boxes(svg):
    sizes = [
        [float(r.get(key)) for key in ("x", "y", "width", "height")] for r in etree.fromstring(svg).iter("{*}rect")
    ]
    return [(x, y, x + width, y + height) for x, y, width, height in sizes]


def points_of(path):
    numbers = [float(number) for number in re.findall(r"-?[\d.]+", path.get("d"))]
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def assert_legible(sketch):
    svg = sketch_svg(sketch)
    boxes = label_boxes(svg)
    left, top, width, height = map(float, etree.fromstring(svg).get("viewBox").split())
    assert len(boxes) == len(sketch.dimensions)
    assert all(left <= x0 and x1 <= left + width and top <= y0 and y1 <= top + height for x0, y0, x1, y1 in boxes)
    for a, b in combinations(boxes, 2):
        # The boxes are written in whole pixels.
        assert min(a[2], b[2]) - max(a[0], b[0]) <= 1 or min(a[3], b[3]) - max(a[1], b[1]) <= 1


@given(st.lists(dimensions, max_size=12))
def test_labels_never_overlap_and_stay_in_the_picture(chosen):
    assert_legible(Sketch(title="", outlines=(PLATE,), dimensions=tuple(chosen)))


def test_every_measured_dimension_is_shown():
    sketches = [sketch for item in hall().results.items for sketch in item.sketches]
    assert sketches
    for sketch in sketches:
        assert_legible(sketch)
        assert texts(sketch_svg(sketch)) == [each.label.replace("_", "") for each in sketch.dimensions]


def test_a_sketch_is_true_to_scale_with_y_upward():
    a, b, c, *_ = points_of(etree.fromstring(sketch_svg(Sketch(title="", outlines=(PLATE,)))).find(".//{*}path"))
    assert dist(a, b) / dist(b, c) == pytest.approx(4, rel=0.01)
    assert c[1] < b[1]


@pytest.mark.parametrize(("offset", "is_above"), [(80, True), (-80, False)])
def test_a_positive_offset_lies_to_the_left_of_the_dimension(offset, is_above):
    dimension = Dimension(label="b", start=(0, 50), end=(400, 50), offset=offset)
    (box,) = label_boxes(sketch_svg(Sketch(title="", outlines=(PLATE,), dimensions=(dimension,))))
    assert (box[3] < 0) == is_above


def chart(*series):
    return Chart(title="", x_label="N (kN)", y_label="M (kNm)", series=series)


def test_a_point_lies_where_the_scales_say():
    line = Series(label="rule", points=((-400, 0), (0, 200), (400, 0)))
    root = etree.fromstring(chart_svg(chart(line, Series(label="load", points=((100, 50),), style="dashed"))))
    ((x, y),) = points_of(next(path for path in root.iter("{*}path") if path.get("stroke-dasharray")))
    at = {(text.text, text.get("x") == "-6"): text for text in root.iter("{*}text")}
    assert float(at["100", False].get("x")) == pytest.approx(x, abs=1)
    assert float(at["50", True].get("y")) - 4 == pytest.approx(y, abs=1)


def test_load_points_carry_their_cases_and_the_governing_one_is_ringed():
    points = ((float("nan"), 0), (0, 0), (100, 50))
    series = Series(label="loads", points=points, style="points", names=("lost", "snow", HOSTILE), governing=2)
    svg = chart_svg(chart(series))
    marks = {title.text: title.getparent().get("d").split("m")[0] for title in etree.fromstring(svg).iter("{*}title")}
    assert list(marks) == ["snow", HOSTILE]
    assert f"<path d='{marks[HOSTILE]}m-7 0" in svg
    assert {"snow", f"Governs: {HOSTILE[:60]}"} <= set(texts(svg))


def test_series_differ_without_their_colours():
    series = [Series(label="", points=((0, 0), (1, 1)), style=style) for style in ("line",) * 3 + ("dashed",) * 4]
    paths = [path for path in etree.fromstring(chart_svg(chart(*series))).iter("{*}path") if path.get("fill") == "none"]
    assert len({(path.get("stroke-width"), path.get("stroke-dasharray")) for path in paths}) == len(series)


@pytest.mark.parametrize("points", [((0, 0),), ((-5, -5),), ((3, 1e9), (3, 1e9)), ((0, 1e-15), (1, float("inf")))])
def test_a_chart_without_extent_is_still_drawn(points):
    assert HOSTILE in texts(chart_svg(chart(Series(label=HOSTILE, points=points, style="points"))))


def test_nothing_to_show_gives_no_picture():
    assert (sketch_svg(Sketch(title="", outlines=())), chart_svg(chart(Series(label="", points=())))) == ("", "")


def test_the_key_plan_names_the_failing_items():
    failing = {item.label for item in hall().results.items if item.status == "fail"}
    assert failing
    assert failing <= set(texts(key_plan_svg(hall().model, hall().results.items)))
