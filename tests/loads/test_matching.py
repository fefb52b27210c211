"""Bars are typed from the builder's layout, so each member's true force is known."""

from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest
from loads.bar_models import bar, table

from bim_gusset import InputError
from bim_gusset.api import as_settings
from bim_gusset.catalogue import Lookup
from bim_gusset.formats import Context, reader_for
from bim_gusset.geometry.structure import shape_model
from bim_gusset.loads.analysed_parts import model_of_bars
from bim_gusset.loads.by_bar import BarForces
from bim_gusset.loads.by_name import NamedForces
from bim_gusset.loads.placement_search import motion
from bim_gusset.model.analysis import AnalysisModel
from bim_gusset.model.sections import i_section
from bim_gusset.results import SourceFile
from bim_gusset.settings.matching import MatchingOptions
from bim_gusset_samples.catalogue import k1_truss
from bim_gusset_samples.encoding import Encoding
from bim_gusset_samples.ifc import write
from bim_gusset_samples.layouts import warren

CONTEXT = Context(as_settings(None), Lookup())
SLOPING, SYMMETRIC, LONG = warren(3, slope=0.08), warren(3), warren(8)
FAR = motion(33.0, np.array([41_000.0, -7_000.0, 2_500.0]))
BEAM = i_section(300, 150, 7, 11)


@cache
def truss(layout):
    with TemporaryDirectory() as folder:
        path = Path(folder, "truss.ifc")
        write(k1_truss(layout=layout), path, Encoding())
        return shape_model(reader_for("model_readers", path).read_model(path, CONTEXT), CONTEXT)


def analysis(layout, matrix=None, name=str, **fields):
    """Web member n carries -n kN. Every other one is reversed, and each is split in three."""
    to_bars = np.linalg.inv(np.eye(4) if matrix is None else matrix)
    nodes, bars, rows = {}, [], []
    spans = [*layout.webs, *pairwise(layout.bottom), *pairwise(layout.top)]
    for number, span in enumerate(spans, 1):
        points = np.linspace(*span[:: (-1) ** number], 4)
        nodes |= {str(p): tuple((to_bars @ (p.real, 0, p.imag, 1))[:3]) for p in points}
        for piece, (a, b) in enumerate(pairwise(points)):
            bars.append(bar(name(10 * number + piece), str(a), str(b), z_axis=None))
            rows.append((bars[-1].name, "ULS", np.nan, -1e3 * number))
    return table(AnalysisModel(nodes, tuple(bars)), rows, **fields)


def webs(structure):
    found = {part.elements[0].marks[0]: part for part in structure.parts if part.elements[0].marks}
    return [found[f"D{n}"] for n in range(1, 99) if f"D{n}" in found]


def matched(structure, forces, **options):
    source = BarForces(forces, structure, MatchingOptions(**options))
    loadings = [source.on(part) for part in webs(structure)]
    return [set(loading["N"] / -1e3) for loading in loadings], loadings, {n.topic: n for n in source.notices()}


def in_order(layout):
    return [{n} for n in range(1, len(layout.webs) + 1)]


def test_split_and_reversed_bars_find_their_members():
    found, loadings, notices = matched(truss(SYMMETRIC), analysis(SYMMETRIC))
    assert found == in_order(SYMMETRIC)
    assert loadings[0].matched_by.startswith("geometry (world coordinates): bars 1")
    assert all((np.diff(loading.x) > -1e-6).all() and not loading.warnings for loading in loadings)
    assert set(notices) == {"unused_forces"}


@pytest.mark.parametrize("frame", ["site", "map"])
def test_the_models_own_coordinates_settle_a_symmetric_truss(frame):
    structure = truss(SYMMETRIC)
    structure = replace(structure, model=replace(structure.model, frames={frame: FAR}))
    found, loadings, _ = matched(structure, analysis(SYMMETRIC, FAR))
    assert found == in_order(SYMMETRIC)
    assert f"{frame} coordinates" in loadings[0].matched_by


@pytest.mark.parametrize("y_up", [False, True])
def test_a_transform_is_found_where_one_fits(y_up):
    lying = np.array([[1, 0, 0, 0], [0, 0, -1, 0], [0, 1, 0, 0], [0, 0, 0, 1]])
    found, _, notices = matched(truss(SLOPING), analysis(SLOPING, FAR @ lying if y_up else FAR))
    assert found == in_order(SLOPING)
    assert "shift_mm = [41000, -7000, 2500]" in notices["found_transform"].text


def test_a_symmetric_truss_is_left_unmatched_until_the_transform_is_set():
    forces = analysis(SYMMETRIC, FAR)
    found, _, notices = matched(truss(SYMMETRIC), forces)
    assert not any(found)
    assert notices["unplaced_forces"].gap
    assert "more than one way" in notices["unplaced_forces"].text
    assert matched(truss(SYMMETRIC), forces, rotation_deg=33, shift_mm=(41000, -7000, 2500))[0] == in_order(SYMMETRIC)


def test_a_truss_that_is_one_panel_off_does_not_take_its_neighbours_forces():
    assert not any(matched(truss(LONG), analysis(LONG, motion(0, np.array([6000.0, 0, 0]))))[0])


def test_a_model_in_the_wrong_unit_fits_nowhere():
    found, _, notices = matched(truss(SLOPING), analysis(SLOPING, np.diag([25.4, 25.4, 25.4, 1])))
    assert not any(found)
    assert "Check the units" in notices["unplaced_forces"].text


def test_one_set_pair_settles_the_symmetry():
    found = matched(truss(SYMMETRIC), analysis(SYMMETRIC, FAR), pairs=["11=D1"])[0]
    assert found == in_order(SYMMETRIC)


def test_geometry_overrules_a_name_that_is_another_parts_mark():
    forces = analysis(SLOPING, name=lambda number: "D5" if number == 11 else str(number))
    found, _, notices = matched(truss(SLOPING), forces)
    assert found == in_order(SLOPING)
    assert notices["false_marks"].names == ("D5",)


def test_a_relation_holds_where_the_geometry_fits_nowhere():
    structure = truss(SLOPING)
    related = bar("7", "A", "B", product_ids=(webs(structure)[1].elements[0].global_id,))
    forces = table(AnalysisModel({"A": (9e4, 0, 0), "B": (9e4, 0, 100)}, (related,)), [("7", "ULS", 0, -5e3)])
    found, loadings, _ = matched(structure, forces)
    assert found[:3] == [set(), {5}, set()]
    assert loadings[1].matched_by.startswith("IFC relation")
    assert np.isnan(loadings[1].x).all()


def test_missing_bars_give_no_rows_and_missing_pieces_a_warning():
    whole = analysis(SLOPING)
    rows = [(name, "ULS", np.nan, N) for name, N in zip(whole.members, whole.values[:, 0], strict=True)]
    found, loadings, _ = matched(truss(SLOPING), table(whole.model, rows[4:]))
    assert found[:3] == [set(), {2}, {3}]
    assert "has no forces for its bars" in loadings[0].warnings[0]
    assert "cover only" in loadings[1].warnings[0]


def test_program_numbers_are_no_marks_unless_the_settings_say_so():
    structure = truss(SLOPING)
    forces = table(None, [("D2", "ULS", 100, -7e3)], program_ids=True)
    with pytest.raises(InputError, match="program's own numbers"):
        NamedForces(forces, structure, MatchingOptions())
    for options, index in ((MatchingOptions(numbers_are_marks=True), 1), (MatchingOptions(pairs=["D2=D4"]), 3)):
        source = NamedForces(forces, structure, options)
        assert [len(source.on(part)) for part in webs(structure)] == [int(n == index) for n in range(6)]


def beams(*spans, z_axis=(0, 0, 1)):
    """Separate I-beams between pairs of points."""
    nodes = {f"{n}{end}": point for n, span in enumerate(spans) for end, point in zip("ab", span, strict=True)}
    bars = [bar(f"P{n}", f"{n}a", f"{n}b", section=BEAM, z_axis=z_axis) for n in range(len(spans))]
    model = AnalysisModel(nodes, tuple(bars), (0, 0, 1))
    return shape_model(
        model_of_bars(Path("m"), SourceFile(name="m"), model, lambda n, _: (n, f"id{n}"), CONTEXT), CONTEXT
    )


def on_bar(structure, start, end, rows, z_axis=(0, 0, 1)):
    model = AnalysisModel({"A": start, "B": end}, (bar("1", "A", "B", z_axis=z_axis),))
    source = BarForces(table(model, [("1", *row) for row in rows]), structure, MatchingOptions())
    return [source.on(part) for part in structure.parts]


@pytest.mark.parametrize("part_z", [1, -1])
@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("bar_z", [(0, 0, 1), (0, 0, -1), (0, 1, 0), (0, 0.6, 0.8)])
def test_a_cantilever_hogs_at_its_root_however_its_bar_is_drawn(part_z, backward, bar_z):
    """Root at X = 0, 1 kN downward at the tip, and the bar on top of the steel."""
    structure = beams(((0, 0, 0), (4000, 0, 0)), z_axis=(0, 0, part_z))
    sense = -1 if backward else 1
    y_up, z_up = np.cross(bar_z, (sense, 0, 0))[2], bar_z[2]
    moments = (0.0, -4e6) if backward else (-4e6, 0.0)
    rows = [
        ("L", x, 5.0, sense * 1e3 * y_up, sense * 1e3 * z_up, 7.0, M * z_up, M * y_up)
        for x, M in zip((0, 4000), moments, strict=True)
    ]
    (loading,) = on_bar(structure, *[(0, 0, 150), (4000, 0, 150)][::sense], rows, bar_z)
    assert loading.x == pytest.approx([0, 4000])
    assert loading.values == pytest.approx(np.array([[5, 0, 1e3, 7, -4e6, 0], [5, 0, 1e3, 7, 0, 0]]), abs=1e-6)


def test_a_bar_over_two_parts_is_cut_at_the_splice_and_sets_stay_apart():
    structure = beams(((0, 0, 0), (2000, 0, 0)), ((2000, 0, 0), (6000, 0, 0)))
    rows = [("L", x, 0, 0, sign * q * 3000, 0, 0) for q in (10, 4) for x, sign in ((0, 1), (6000, -1))]
    first, second = on_bar(structure, (0, 0, 0), (6000, 0, 0), rows)
    assert (first.x, second.x) == (pytest.approx([0, 2000] * 2), pytest.approx([0, 4000] * 2))
    assert second["My"] == pytest.approx([10 * 2000 * 4000 / 2, 0, 4 * 2000 * 4000 / 2, 0])


def test_a_bar_in_one_member_does_not_load_its_neighbour():
    structure = beams(((0, 0, 0), (4000, 0, 0)), ((0, 160, 0), (4000, 160, 0)))
    assert [len(each) for each in on_bar(structure, (0, 0, 0), (4000, 0, 0), [("L", 0, 1.0)])] == [1, 0]
    between = on_bar(structure, (0, 80, 0), (4000, 80, 0), [("L", 0, 1.0)])
    assert all("whole force" in each.warnings[0] for each in between)
