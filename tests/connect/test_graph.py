"""Plies, links, roles and ends of small assemblies whose answers can be read off their dimensions."""

from dataclasses import replace

import numpy as np
import pytest
from connect.connecting import Connected, bolts, sheet
from detailing import drill, fillet, punch

from bim_gusset.connect.boxes import Boxes, near_pairs
from bim_gusset.connect.patterns import pattern_of, view_on
from bim_gusset.model import WeldMark
from bim_gusset_samples.description import Part, Shape
from bim_gusset_samples.encoding import Encoding
from bim_gusset_samples.placement import Frame
from bim_gusset_samples.plane import bar, facing
from bim_gusset_samples.profiles import Angle, Box, Flat, ISection, Outline, Round

BEAM, ANGLE = ISection(300, 150, 8, 12, 15), Angle(80, 80, 8)
COLUMN = bar("column", ISection(200, 200, 10, 16), -2000j, 2000j)
BASE = sheet("base", 0, -100, 300, 100)
ZED = Outline((0, 60, 60 + 196j, 116 + 196j, 116 + 200j, 56 + 200j, 56 + 4j, 4j))


@pytest.mark.parametrize("encoding", [Encoding(), Encoding(geometry="triangles", remesh=True, profile_names=False)])
@pytest.mark.parametrize(
    ("section", "plies"),
    [
        (BEAM, [("flange", 12, 150), ("flange", 12, 150), ("web", 8, 300)]),
        (Angle(100, 65, 7), [("leg", 7, 65), ("leg", 7, 100)]),
        (Box(120, 80, 5), [("wall", 5, 80), ("wall", 5, 80), ("wall", 5, 120), ("wall", 5, 120)]),
        (Round(76, 4), [("tube", 4, 76)]),
        (ZED, [("flange", 4, 60), ("flange", 4, 60), ("web", 4, 200)]),
    ],
)
def test_a_section_is_divided_into_its_plies(section, plies, encoding):
    found = Connected(bar("bar", section, 0, 2000), encoding=encoding)
    sizes = [(p.role, round(p.t), round(p.outline.area / 2000)) for p in found.graph.plies[found["bar"]]]
    assert sorted(sizes) == plies


def test_a_web_has_its_cope_and_its_holes():
    cope = punch(-1 + 110j, 100 + 110j, 100 + 200j, -1 + 200j)
    slot = punch(290 - 11j, 340 - 11j, 340 + 11j, 290 + 11j)
    found = Connected(bar("beam", BEAM, 0, 3000).cut([cope, drill(150, 22), slot]))
    web = next(ply for ply in found.graph.plies[found["beam"]] if ply.role == "web")
    assert web.outline.solid.area == pytest.approx(3000 * 300 - 100 * 40)
    assert sorted((hole.d, hole.length) for hole in web.holes) == [(22, 22), (22, 50)]


@pytest.mark.parametrize(("y", "gaps"), [(10, [0]), (17, [7]), (18, []), (6, [-4])])
def test_faces_lap_across_a_little_air(y, gaps):
    laps = Connected(BASE, sheet("lap", 200, -40, 500, 40, y=y)).between("base", "lap")
    assert [(lap.kind, lap.gap, round(lap.overlap.area)) for lap in laps] == [("lap", gap, 8000) for gap in gaps]


def test_a_bolt_shows_a_lap_across_a_missing_pack():
    found = Connected(BASE, sheet("lap", 200, -40, 500, 40, y=30), bolts=[bolts(250, y=(-5, 35))])
    ((stack,),) = (lap.stacks for lap in found.between("base", "lap"))
    assert (stack.gaps, stack.d) == ((20,), 20)


def test_plies_do_not_lap_across_a_pack():
    found = Connected(BASE, sheet("pack", 200, -40, 300, 40, 3, 6.5), sheet("lap", 200, -40, 500, 40, y=13))
    assert [len(found.between(*pair)) for pair in (("base", "pack"), ("pack", "lap"), ("base", "lap"))] == [1, 1, 0]


@pytest.mark.parametrize(("gap", "lengths"), [(0, [200]), (4, [200]), (5, [])])
def test_an_edge_on_a_face_is_a_seam(gap, lengths):
    found = Connected(COLUMN, sheet("fin", 100 + gap, -100, 220, 100))
    seams = [(s.manner, s.a.role, s.b.role, s.length) for s in found.between("fin", "column")]
    assert seams == [("tee", "plate", "flange", length) for length in lengths]


@pytest.mark.parametrize("section", [Box(100, 100, 5), Round(100, 5)])
def test_a_plate_in_a_tube_is_a_seam_though_no_slot_is_cut(section):
    seams = Connected(BASE, bar("tube", section, 150, 3000)).between("tube", "base")
    assert {(seam.manner, seam.a.part.is_plate) for seam in seams} == {("slot", False)}
    assert sum(seam.length for seam in seams) == pytest.approx(300)


def test_a_pattern_has_positions_and_edge_distances():
    drilled = BASE.cut([drill(220 + 20j, 22), drill(270 + 20j, 22)])
    found = Connected(drilled, sheet("lap", 180, -40, 500, 60, y=10), bolts=[bolts(220 + 20j, 270 + 20j)])
    (lap,) = found.between("base", "lap")
    ply = lap.own(found["base"])
    pattern = pattern_of(lap.stacks, ply, view_on(ply, np.array([1.0, 0, 0]), np.zeros(3)))
    assert [(x, abs(z)) for x, z in pattern.positions] == [(220, 20), (270, 20)]
    assert (pattern.d, pattern.d0, pattern.slot, pattern.nearest) == (20, 22, None, (80, 30))
    assert (pattern.least_edges[:2], sorted(pattern.least_edges[2:])) == ((220, 30), [80, 120])


def test_a_beam_on_a_fin_plate_bears_on_the_column_and_not_the_column_on_it():
    column = bar("column", ISection(200, 200, 10, 16), -2000j, 150j)
    found = Connected(column, sheet("fin", 100, -100, 220, 100, y=9), bar("beam", BEAM, 110, 3000))
    end, top = found.end_near("beam", 0, 0), found.end_near("column", 0, 150)
    assert (end.state, end.path, end.bears_on) == ("joined", (found["fin"],), (found["column"],))
    assert (top.state, top.meets) == ("free", (found["beam"],))
    assert found.end_near("beam", 3000, 0).state == "free"


def test_ends_without_joint_parts_are_welded_or_continuous():
    found = Connected(
        COLUMN, bar("beam", BEAM, 100, 3000), bar("next", BEAM, 3000, 6000), bar("through", BEAM, -3000, 0)
    )
    states = [found.end_near(*place).state for place in (("beam", 0, 0), ("beam", 3000, 0), ("through", 0, 0))]
    assert states == ["welded", "continuous", "welded"]


def test_a_claw_is_a_fitting_and_a_short_post_a_member():
    found = Connected(
        BASE,
        bar("claw", ANGLE, 180, 480, y=45),
        bar("brace", Box(100, 10, 2), 320, 4000),
        sheet("foot", 5000, -100, 5300, 100),
        sheet("head", 5400, -100, 5700, 100),
        bar("post", ANGLE, 5200, 5500, y=45),
    )
    assert [found.graph.roles[found[key]] for key in ("claw", "brace", "post")] == ["fitting", "member", "member"]


def test_a_bar_through_a_base_plate_is_an_anchor_and_one_between_two_members_a_tie():
    found = Connected(
        bar("post", BEAM, 20j, 3000j),
        bar("base", Flat(600, 300), 0, 20j),
        bar("anchor", Round(24), 230 - 700j, 230 + 80j),
        bar("washer", Flat(80, 80), 230 - 690j, 230 - 670j),
        bar("other", BEAM, 1500 + 20j, 1500 + 3000j),
        bar("tie", Round(16), -200 + 1500j, 1700 + 1500j, y=40),
    )
    roles = [found.graph.roles[found[key]] for key in ("anchor", "washer", "tie")]
    assert roles == ["anchor", "hardware", "member"]
    foot = found.end_near("post", 0, 0)
    assert (foot.state, foot.path, foot.anchors, foot.bears_on) == ("joined", (found["base"],), (found["anchor"],), ())


def test_a_weld_s_body_gives_its_throat():
    parts = (BASE, sheet("lap", 200, -40, 500, 40, y=10))
    (lap,) = Connected(*parts, fillet("weld", 200 + 40j, 300 + 40j, 5, leg=7)).between("base", "lap")
    assert (lap.throat, lap.welds[0].length) == pytest.approx((7 / 2**0.5, 100), abs=0.1)


def test_a_weld_without_a_body_is_placed_by_its_line_or_by_the_parts_that_it_names():
    parts = (BASE, sheet("lap", 200, -40, 500, 40, y=10))
    line = WeldMark(-1, "line", 4.0, False, np.array([[200.0, 5, 40], [300, 5, 40]]))
    far = replace(line, key=-2, global_id="far", points=line.points + 900, throat=3.0)
    found = Connected(*parts, welds=(line, far))
    assert found.between("base", "lap")[0].throat == 4
    assert [(notice.topic, notice.names) for notice in found.graph.notices] == [("unplaced_welds", ("far",))]
    named = replace(far, joins=tuple(element.key for element in found.model.elements))
    assert Connected(*parts, welds=(line, named)).between("base", "lap")[0].throat == 3
    assert Connected(*parts, welds=(replace(line, intermittent=True),)).between("base", "lap")[0].throat is None


def test_the_index_finds_the_same_pairs_as_trying_all(monkeypatch):
    monkeypatch.setattr("bim_gusset.geometry.neighbours._PER_SLAB", 40)
    rng = np.random.default_rng(1)
    centre, half = rng.uniform(0, 1000, (300, 3)), rng.uniform(5, 90, (300, 3))
    boxes = Boxes(centre, np.broadcast_to(np.eye(3), (300, 3, 3)), half)
    close = (np.abs(centre[:, None] - centre) - half[:, None] - half).max(axis=2) <= 4
    assert np.array_equal(near_pairs(boxes, boxes, 4.0), np.nonzero(np.triu(close, 1)))


def test_twin_plates_in_line_with_a_strut_are_fittings_however_long():
    twins = [sheet(f"twin {y}", 0, -60, 1300, 60, y=y) for y in (-10, 10)]
    found = Connected(*twins, sheet("tongue", 1200, -60, 1600, 60), bar("strut", Box(100, 100, 5), 1400, 5000))
    assert found.graph.members == [found["strut"]]


@pytest.mark.parametrize("yaw", [0, 17, 61, 140])
def test_a_ply_that_is_drawn_twice_is_no_pack_of_its_double(yaw):
    laps = [sheet("lap", 200, -40, 500, 40, y=10), sheet("double", 200, -40, 520, 40, y=10)]
    found = Connected(BASE, *laps, encoding=Encoding(site=Frame.turned(yaw, yaw / 3, 5, (5e8, -3e9, 0))))
    assert [len(found.between("base", key)) for key in ("lap", "double")] == [1, 1]


def test_a_short_pin_passes_its_plies():
    pin = Part("pin", Shape(Round(40), 100), facing(250, 50))
    found = Connected(BASE, sheet("lap", 200, -40, 500, 40, y=10), pin)
    ((stack,),) = (lap.stacks for lap in found.between("base", "lap"))
    assert (stack.rod, stack.d) == (found["pin"], pytest.approx(40, abs=0.1))
