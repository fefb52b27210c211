"""Moving, turning or re-encoding a model changes no link and no end."""

import random
from collections import Counter
from functools import cache

import pytest
from connect.connecting import context, model_of
from kinds.recognition.test_invariance import random_encoding

from bim_gusset.connect.graph import graph_of
from bim_gusset.geometry.structure import shape_model
from bim_gusset_samples import portal_frame
from bim_gusset_samples.catalogue import CATALOGUE

NAMES = ("k1_posts", "k2_bolted_with_holes", "k2_loose_box_chord", "slotted_round", "slotted_cleats", "lapped_angle")
STRUCTURES = {name: CATALOGUE[name] for name in (*NAMES, "fin_plate_beam", "no_gussets")} | {
    "portal": portal_frame.structure
}


def name_of(part):
    return min(element.global_id for element in part.elements)


def essence(structure, encoding=None):
    graph = graph_of(shape_model(model_of(structure, encoding), context()))
    links = Counter(
        (
            link.kind,
            link.manner,
            len(link.stacks),
            round(link.gap),
            frozenset((name_of(p.part), p.role) for p in (link.a, link.b)),
        )
        for link in graph.links_among(graph.plies)
    )
    ends = Counter(
        (name_of(end.member), end.state, frozenset(map(name_of, end.path)), frozenset(map(name_of, end.bears_on)))
        for end in graph.ends.values()
    )
    return links, ends, {name_of(part): role for part, role in graph.roles.items()}


@cache
def plain(name):
    return essence(STRUCTURES[name]())


@pytest.mark.parametrize("name", STRUCTURES)
def test_encoding_and_placement_change_no_link_and_no_end(name):
    assert essence(STRUCTURES[name](), random_encoding(random.Random(f"graph {name}"))) == plain(name)


@pytest.mark.parametrize("name", ["k2_bolted_with_holes", "slotted_round", "portal"])
def test_the_size_of_the_lots_changes_no_link_and_no_end(name, monkeypatch):
    expected = plain(name)
    for module in ("boxes", "links", "rounds"):
        monkeypatch.setattr(f"bim_gusset.connect.{module}._PAIRS_AT_ONCE", 3)
    monkeypatch.setattr("bim_gusset.geometry.meshes._TRIANGLES_AT_ONCE", 1)
    assert essence(STRUCTURES[name]()) == expected


@pytest.mark.parametrize("step", ["_pieces", "_rectangle"])
def test_a_part_that_cannot_be_divided_is_named_and_stops_no_other(step, monkeypatch):
    def fail(*_):
        raise IndexError("no web")

    monkeypatch.delenv("BIM_GUSSET_DEBUG", raising=False)
    monkeypatch.setattr(f"bim_gusset.connect.sheets.{step}", fail)
    graph = graph_of(shape_model(model_of(STRUCTURES["k1_posts"]()), context()))
    lost = [f"{part.label}: no web" for part, plies in graph.plies.items() if not plies]
    assert [(notice.gap, list(notice.names)) for notice in graph.notices] == [(True, lost)]
    assert 0 < len(lost) < len(graph.plies)
