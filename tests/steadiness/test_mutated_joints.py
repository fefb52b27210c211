"""A detailer's slips in the mezzanine: parts and bolts deleted, moved, duplicated and thinned.

FUZZ_ROUNDS sets the number of seeds.
"""

import os
import random
import tomllib
from dataclasses import replace
from functools import cache
from math import isfinite

import pytest
from auditing import audit_structure

from bim_gusset import Settings
from bim_gusset_samples import mezzanine
from bim_gusset_samples.placement import Frame
from bim_gusset_samples.profiles import Flat

SEEDS = range(int(os.environ.get("FUZZ_ROUNDS", "1")))
JOINTS = ("base_plate", "cover_splice", "fin_plate", "cleat", "end_plate")
SETTINGS = Settings(
    **tomllib.loads(mezzanine.SETTINGS),
    welds={"throat_mm": 6},
    forces={"tension": "positive", "sagging": "positive"},
)
WHOLE = mezzanine.structure()


def delete(piece, rng):
    if hasattr(piece, "positions") and (count := rng.randrange(len(piece.positions))):
        return [replace(piece, positions=tuple(rng.sample(piece.positions, count)))]
    return []


def move(piece, rng):
    step = [0.0, 0.0, 0.0]
    step[rng.randrange(3)] = rng.choice([-1, 1]) * rng.choice([1.0, 4.0, 12.0, 35.0, 90.0])
    return [replace(piece, frame=Frame(tuple(step)).place(piece.frame))]


def duplicate(piece, rng):
    twin = replace(piece, key=f"{piece.key} again")
    return [piece, *(move(twin, rng) if rng.random() < 0.5 else [twin])]


def thin(piece, rng):
    factor = rng.choice([0.1, 0.4, 0.7])
    if hasattr(piece, "bolt"):
        return [replace(piece, bolt=replace(piece.bolt, diameter=rng.choice([8, 12, 16])))]
    shape = piece.shape
    if shape.length < 50:
        return [replace(piece, shape=replace(shape, length=factor * shape.length))]
    if isinstance(shape.profile, Flat):
        side = min(("depth", "width"), key=lambda name: getattr(shape.profile, name))
        profile = replace(shape.profile, name="", **{side: factor * getattr(shape.profile, side)})
        return [replace(piece, shape=replace(shape, profile=profile))]
    return [piece]


def mutated(rng, changes):
    """Bolt groups are few, so they are picked more often."""

    def some(pieces, share):
        lists = (rng.choice(changes)(piece, rng) if rng.random() < share else [piece] for piece in pieces)
        return tuple(piece for each in lists for piece in each)

    return replace(WHOLE, parts=some(WHOLE.parts, 0.12), bolts=some(WHOLE.bolts, 0.3))


def audited(structure):
    """Under forces that no joint carries."""
    head, *rows = (line.split(",") for line in mezzanine.force_table().splitlines())
    rows = [[*row[:3], *(f"{60 * float(force):g}" for force in row[3:])] for row in rows]
    results = audit_structure(structure, None, "".join(",".join(row) + "\n" for row in (head, *rows)), SETTINGS)
    # An end with two connections is in two items, but no part is checked twice for one end.
    claims = [(end, part) for item in results.items for end in item.member_ends for part in item.global_ids]
    ledger, claimed = results.ledger, {end for end, _ in claims}
    assert len(set(claims)) == len(claims)
    assert len(claimed) == ledger.verdict + ledger.number_only + ledger.described
    assert len(claimed) + sum(map(len, ledger.unclaimed.values())) == ledger.member_ends
    assert not [notice.names for notice in results.notices if notice.topic == "unmeasured_connections"]
    for item in results.items:
        numbers = [item.utilisation, item.V_Rd_kN, *(check.resistance for check in item.checks)]
        assert all(isfinite(number) and number >= 0 for number in numbers if number is not None)
        assert item.reason or item.status == "pass"
    return results


@cache
def failing_ends():
    joints = [item for item in audited(WHOLE).items if item.kind in JOINTS]
    assert {item.status for item in joints} == {"fail"}
    return {end for item in joints for end in item.member_ends}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("changes", [(delete,), (delete, move, duplicate, thin)], ids=["deleted", "any"])
def test_no_slip_makes_an_overloaded_joint_pass(changes, seed):
    results = audited(mutated(random.Random(seed), changes))
    passed = {end for item in results.items if item.standing == "pass" for end in item.member_ends}
    assert not passed & failing_ends()
