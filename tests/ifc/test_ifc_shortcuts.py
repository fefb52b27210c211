"""Each quick way of the reader gives what the general one does."""

import random
import re

import numpy as np
import pytest
from ifc.ifc_text import Ifc, context, cube_corners, cube_triangles, notices, volume, volume_of
from pytest import approx

from bim_gusset_adapters.ifc import cuts, meshes, reader, reading, step
from bim_gusset_adapters.ifc.curves import circle
from bim_gusset_adapters.ifc.holes import drilled
from bim_gusset_adapters.ifc.meshes import extruded, flat_prism, transformed

SWAPS = ["", "$", "(", ")", "'", "''", ",", ";", "=", " ", "\n", "#7", "#7=", "'a;b'", "'a=b'", "'\\S\\'", "\0"]
BODIES = [
    *(
        "(#1))",
        "$,'a,b',.t.,(#1,#22))",
        "'a(',(#1))",
        "$),(#1))",
        "IFCA(#1))",
        "#1,#22)",
        "#1, #2 )",
        "'a)','',#2,$,.t.,-1.E2)",
    ),
    *("'a,b',#2)", "'it''s',#2)", "'\\X\\E4',#2)", "'\xc3\xa4',#2)", "'a\nb',#2)", "'a', #2,*)"),
    *("'a',#5,$,$,(#1,#2),#3)", "'it''s', $,(#1),#3)", "(#1),#3,#4)", "'a,(#1),#3)',#4)", ",,(#1))"),
]


def varied_file():
    ifc = Ifc()
    for size in range(40, 46):
        plate = ifc.part(ifc.block(), name="'it''s (#1)'")
        ifc.opening(plate, ifc.block(size, 20, 30, at=(0, 0, -5)))
        ifc.opening(ifc.part(ifc.block()), ifc.block(size, 300, 30, at=(0, 0, 5)))
        ifc.part(ifc.face_set(cube_corners(size), cube_triangles()))
    ifc.part(ifc.face_set(cube_corners(9), cube_triangles(start=1)))
    return ifc


def mutated(text, chance, count):
    tokens = re.findall(r"#\d+|[\w.+-]+|.", text, re.DOTALL)
    for _ in range(count):
        tokens[chance.randrange(len(tokens))] = chance.choice(SWAPS)
    return "".join(tokens)


def test_stretches_are_indexed_as_the_whole_is_record_by_record(monkeypatch):
    chance, text = random.Random(1), varied_file().text()
    text = text[text.index("#1=") : text.index("#60=")]
    assert len(step._plain_records(text)) == 59
    texts = [mutated(text, chance, chance.randrange(4)) for _ in range(400)]
    layouts = [step.Layout(text, "IFC4", 0, len(text)) for text in texts]
    monkeypatch.setattr(step, "_STRETCH", 200)
    quick = [step.Step(layout) for layout in layouts]
    monkeypatch.setattr(step, "_STRETCH", 10**6)
    monkeypatch.setattr(step, "_plain_records", lambda _: {})
    for found, general in zip(quick, map(step.Step, layouts), strict=True):
        assert (list(found.records.items()), found.damaged) == (list(general.records.items()), general.damaged)


@pytest.mark.parametrize("body", BODIES)
def test_common_records_are_parsed_as_token_by_token(body):
    assert step.parse(body) == step._parse_tokens(body)


def test_a_sound_mesh_is_tidied_as_any_other(monkeypatch):
    chance, cases = np.random.default_rng(1), []
    for _ in range(60):
        vertices, faces = cube_corners(10.0) + chance.random((8, 3)), np.array(cube_triangles())
        if chance.random() < 0.4:
            vertices[1] = vertices[0] + chance.random() * 1e-3
        cases.append((vertices, faces[chance.integers(2) :, :: chance.choice([-1, 1])].copy()))
    quick = [meshes.tidied(*case) for case in cases]
    monkeypatch.setattr(meshes, "_are_apart", lambda _: False)
    for (found, closed), case in zip(quick, cases, strict=True):
        general, closes = meshes.tidied(*case)
        assert closed == closes
        assert np.array_equal(found.vertices, general.vertices) and np.array_equal(found.faces, general.faces)


def hole(chance):
    """Most go through a plate from z = 0 to 10. Some stop short, lean or begin at the top."""
    centre, matrix = complex(*chance.uniform(0, 200, 2)), np.eye(4)
    low, high = chance.choice([-5, -5, 0, 0.005, 0.5]), chance.choice([15, 15, 10, 9.995, 9.5])
    if chance.random() < 0.5:
        matrix[:3, :3], low, high = [[0, 1, 0], [1, 0, 0], [0, 0, -1]], high, low
    matrix[2, 3] = low
    sweep = (chance.choice([0] * 9 + [1]), 0, abs(high - low))
    return transformed(extruded(flat_prism([[centre + p for p in circle(chance.uniform(3, 20))]]), sweep), matrix)


def measures(mesh):
    a, b, c = mesh.vertices[mesh.faces.T]
    area = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum()
    return [volume_of(mesh.vertices, mesh.faces), area, *mesh.vertices.mean(axis=0), len(mesh.faces)]


def test_holes_in_the_plane_are_those_of_a_boolean(monkeypatch):
    monkeypatch.setattr(cuts, "drilled", lambda *_: None)
    chance, quick = np.random.default_rng(1), 0
    plate = extruded(flat_prism([[0j, 200 + 0j, 200 + 120j, 120 + 120j, 120 + 200j, 200j]]), (0, 0, 10))
    for _ in range(300):
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = np.linalg.qr(chance.normal(size=(3, 3)))[0], chance.normal(size=3) * 500
        host, *tools = (transformed(m, matrix) for m in (plate, *(hole(chance) for _ in range(chance.integers(1, 4)))))
        if found := drilled(host, tools, cuts.FLUSH):
            quick += 1
            assert meshes._closes(found.faces, len(found.vertices))
            assert measures(found) == approx(measures(cuts.combined(".DIFFERENCE.", host, tools)), rel=1e-9)
    assert 20 < quick < 200


def test_parts_are_the_same_whenever_and_wherever_they_are_finished(tmp_path, monkeypatch):
    alone = varied_file().read(tmp_path)
    assert "a face names a point that is not there" in notices(alone)["unread_parts"].names[0]
    monkeypatch.setattr(reading, "_AHEAD", 4)
    monkeypatch.setattr(reading, "_AT_ONCE", 3)
    helped = context()
    with helped.cores as cores:
        cores.grow_to(1)
        model = reader.read_model(alone.path, helped)
    assert model.notices == alone.notices
    assert [(e.key, volume(e)) for e in model.elements] == [(e.key, volume(e)) for e in alone.elements]
