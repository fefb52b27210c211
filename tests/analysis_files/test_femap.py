from pathlib import Path

import numpy as np
import pytest
from force_files import gaps, read, rows, saved
from typer.testing import CliRunner

from bim_gusset.cli.commands import app
from bim_gusset.errors import InputError
from bim_gusset_samples import femap_truss

TEXT = femap_truss.neutral_text()
SNOW, WIND = femap_truss.CASES
RESULTS = TEXT.index("   -1\n   450")


@pytest.fixture
def neutral(tmp_path):
    return lambda text=TEXT: read(saved(tmp_path, "a.neu", text), units="N,mm")


def test_the_shipped_file_is_up_to_date(neutral):
    shipped, fresh = read(Path(femap_truss.__file__).with_suffix(".neu"), units="N,mm"), neutral()
    assert (shipped.model.nodes, shipped.model.bars) == (fresh.model.nodes, fresh.model.bars)
    assert shipped.values == pytest.approx(fresh.values, abs=0.2)  # the last digit depends on the LAPACK in use


def test_the_sample_is_in_equilibrium_at_every_node(neutral):
    table = neutral()
    on_node = {name: np.zeros(4) for name in table.model.nodes}
    for bar in table.model.bars:
        along = np.subtract(*(table.model.nodes[node] for node in bar.nodes[::-1]))
        x, z = along / np.linalg.norm(along), np.array(bar.z_axis)
        for node, side, (_, N, _, Vz, _, My, _) in zip(bar.nodes, (1, -1), rows(table, bar.name, SNOW), strict=True):
            on_node[node] += side * np.array([*(N * x - Vz * z), My])
    for name, total in on_node.items():
        applied = 330 if name in ("1", "11") else -132 * (int(name) % 2 == 0)
        assert total == pytest.approx([0, 0, -applied, 0], abs=1e-3)


def test_profiles_grades_groups_and_pins(neutral):
    bar = neutral().model.bars[9]
    assert (bar.section.shape, bar.section.h, bar.material_names) == ("I", 190, ("S355",))
    assert (bar.groups, bar.ends[0][4]) == (("Outer diagonals",), 0)


def test_a_title_does_not_outrank_the_shape(neutral):
    table = neutral(TEXT.replace("HEA 200", "HEB 300"))
    assert table.model.bars[9].section.h == 190
    assert "section_conflicts" in [notice.topic for notice in table.notices]


def test_results_in_a_second_file(neutral, tmp_path):
    files = saved(tmp_path, "results.neu", TEXT[RESULTS:]), saved(tmp_path, "model.neu", TEXT[:RESULTS])
    assert rows(read(*files, units="N,mm"), "10") == pytest.approx(rows(neutral(), "10"))


def test_a_buckling_mode_is_no_load_case(neutral):
    table = neutral(TEXT.replace(f"{WIND}\n0,1,\n0.,", f"{WIND}\n0,7,\n4.2,"))
    assert table.cases == (SNOW,)
    assert any("αcr = 4.2" in notice.text and "second-order" in notice.text for notice in table.notices)


def test_envelope_sets_are_resolved(neutral):
    table = neutral(TEXT.replace("\n0,1,\n0.,", "\n0,1,3,0,\n0.,"))
    assert "Envelope (min N, max My)" in table.cases
    assert not gaps(table)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT[: RESULTS + 900], r"line \d+: Block 1051.*cut off"),
        (TEXT.replace("-1,0.,\n   -1", "   -1"), r"line \d+: Block 1051 is cut off"),
        (TEXT.replace("\n11,0,0,1,46", "\n12,0,0,1,46"), r"line \d+: Element 9 has a node"),
        (TEXT.replace("Axial Force", "Axial Stress"), "lacks its axial force"),
        (TEXT.replace("EndB Plane1 Moment", "Other"), "an end moment"),
        (TEXT.replace("   450", "   999"), "no block 450"),
    ],
    ids=range(6),
)
def test_bad_files(neutral, text, message):
    with pytest.raises(InputError, match=message):
        neutral(text)


def test_the_command_prints_rows_and_keeps_remarks_apart(tmp_path):
    result = CliRunner().invoke(
        app, ["forces", str(saved(tmp_path, "a.neu", TEXT.replace("ULS", "Set "))), "--units", "N,mm"]
    )
    assert len(result.stdout.splitlines()) == 1 + 19 * 2 * 2
    assert "design forces" in result.stderr


def test_the_command_says_that_a_model_has_no_forces(tmp_path):
    result = CliRunner().invoke(app, ["forces", str(saved(tmp_path, "a.neu", TEXT[:RESULTS])), "--units", "N,mm"])
    assert "11 nodes and 19 bars, but no forces" in f"{result.exception} {result.stderr}"
