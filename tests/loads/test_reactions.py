"""What a support exerts, whichever file it comes from."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from force_files import saved
from loads.bar_models import bar, push, table
from loads.judging import context_of

from bim_gusset.geometry.structure import shape_model
from bim_gusset.loads.analysed_parts import model_of_bars
from bim_gusset.loads.bar_rows import BarRows
from bim_gusset.loads.by_bar import BarForces
from bim_gusset.loads.reading import read_all_forces
from bim_gusset.loads.solving import solved
from bim_gusset.loads.sources import load_forces
from bim_gusset.loads.supports import Supports
from bim_gusset.model import Model
from bim_gusset.model.analysis import RIGID, AnalysisModel, LoadCase
from bim_gusset.model.forces import COLUMN_SCALES
from bim_gusset.model.sections import i_section
from bim_gusset.results import SourceFile
from bim_gusset.settings.matching import MatchingOptions

SECTION = i_section(200, 200, 9, 15, 18)
NODES = {"A": (0.0, 0.0, 0.0), "B": (0.0, 0.0, 3000.0), "C": (4000.0, 0.0, 3000.0)}
DECK = """BEGIN BULK
CORD2R,5,,0.,0.,0.,0.,0.,1.
,0.,1.,0.
GRID,1,,0.,0.,0.,{system}
GRID,2,,0.,0.,3.
GRID,3,,4.,0.,3.
CBAR,1,1,1,2,1.,0.,0.,BGG
CBAR,2,1,1,3,0.,0.,1.,BGG
CBAR,3,1,2,3,0.,0.,1.,BGG
PBAR,1,1,1.-3
MAT1,1,2.1+8,,.3
ENDDATA
"""
F06 = """1    FRAME                      MAY   4, 2024  PAGE    11

0    ULS                     SUBCASE 1
          F O R C E S   O F   S I N G L E - P O I N T   C O N S T R A I N T
      POINT ID.   TYPE          T1             T2             T3             R1             R2             R3
             1      G     {row}
 * * * END OF JOB * * *
"""


def frame(reverse=False):
    """A column with a brace at its foot, pushed by 30 kN along X and 100 kN down at the top."""
    bars = (
        bar("column", *"AB"[:: -1 if reverse else 1], z_axis=(1.0, 0.0, 0.0), section=SECTION),
        bar("brace", "C", "A", section=SECTION),
        bar("beam", "B", "C", section=SECTION),
    )
    cases = (LoadCase("ULS", (push("B", x=30e3, z=-100e3),)),)
    return AnalysisModel(NODES, bars, (0.0, 0.0, 1.0), {"A": RIGID}, cases)


@pytest.fixture(scope="module")
def built():
    source = SourceFile(name="frame.ifc", sha256="1")
    made = model_of_bars(Path("frame.ifc"), source, frame(), lambda number, bar: (number, bar.name), context_of())
    structure = shape_model(Model(made.path, source, made.elements), context_of())
    return structure, next(part for part in structure.parts if part.elements[0].name == "Bar column")


def foot(column):
    return 0.0 if column.frame.x[2] > 0 else column.length


def expected(column):
    """The whole load, as if the column carried it alone. The side towards -X is stretched."""
    My = 90 * column.frame.z[0]
    return pytest.approx([-100, 0, -My / 3 * column.frame.x[2], 0, My, 0], abs=1e-3)


@pytest.mark.parametrize("reverse", [False, True])
def test_the_bars_at_a_support_add_up_to_its_reaction(built, reverse):
    structure, column = built
    forces = BarForces(solved(table(frame(reverse)), context_of()), structure, MatchingOptions())
    assert (forces.at_support(column, foot(column)).values[0] / COLUMN_SCALES).tolist() == expected(column)
    assert not len(forces.at_support(column, column.length - foot(column)))


def test_extremes_are_bounded_and_a_bar_without_forces_is_a_doubt(built):
    structure, column = built
    rows = [("column", "ULS", np.nan, N) for N in (-100e3, 20e3)]
    alone = BarForces(table(frame(), rows), structure, MatchingOptions()).at_support(column, foot(column))
    assert "lacks forces of bar brace" in alone.doubts[0]
    rows += [("brace", "ULS", np.nan, N) for N in (-50e3, 50e3)]
    both = BarForces(table(frame(), rows), structure, MatchingOptions()).at_support(column, foot(column))
    assert (both["N"].min(), both["N"].max(), both.doubts) == (pytest.approx(-130e3), pytest.approx(50e3), ())


@pytest.mark.parametrize(
    "files",
    [
        {"a.csv": "Support;Case;Rx [kN];Ry [kN];Rz [kN];Mx [kNm];My [kNm];Mz [kNm]\ncolumn;ULS;-30;0;100;0;-90;0\n"},
        {"a.csv": "node,case,Rx_kN,Rz_kN,My_kNm\n1,ULS,-30,100,-90\n", "a.bdf": DECK.format(system="")},
        {"a.f06": F06.format(row="-30. 0.0 100. 0.0 -90. 0.0"), "a.bdf": DECK.format(system="")},
        {"a.f06": F06.format(row="0.0 30. 100. -90. 0.0 0.0"), "a.bdf": DECK.format(system="5")},
    ],
)
def test_stated_reactions_reach_the_foot_of_the_column(tmp_path, built, files):
    structure, column = built
    paths = [saved(tmp_path, name, text) for name, text in files.items()]
    forces = load_forces(paths, structure, context_of(units="kN,m"))
    loading = forces.at_support(column, foot(column))
    assert (loading.values[0] / COLUMN_SCALES).tolist() == expected(column)
    assert not loading.doubts
    assert not len(forces.on(column))


def test_reactions_are_combined_and_judged_as_member_forces_are(tmp_path, built):
    structure, column = built

    def at_foot(text, **options):
        path = saved(tmp_path, "a.csv", "support,case,Rz_kN\n" + text)
        return load_forces([path], structure, context_of(forces=options)).at_support(column, foot(column))

    assert at_foot("column,G,100\ncolumn,W,-80\n", combinations="U = 1*G + 1.5*W")["N"].tolist() == [20e3]
    assert "unfactored" in at_foot("column,SLS,100\n").doubts[0]
    assert "pull the structure down" in at_foot("column,ULS,-100\n").doubts[0]


@pytest.mark.parametrize(
    "names",
    [
        ["nastran/cantilever_cbar_static/*.bdf", "nastran/cantilever_cbar_static/static.f06"],
        ["femap/truss72_model.bdf", "femap/truss72_results_v11.4.neu"],
        ["ifc/constructivity_portal_results.ifc"],
        ["ifc/ifctruss_results.ifc"],
    ],
)
def test_other_programs_state_the_reactions_that_their_bars_add_up_to(shared, names):
    paths = [next((shared / "real").glob(name)) for name in names]
    (forces,), (stated,) = read_all_forces(paths, context_of(units="N,mm"))
    bars = forces.model.bars
    numbers = np.array([[each.name for each in bars].index(name) for name in forces.members])
    lengths = np.array([np.linalg.norm(np.subtract(*(forces.model.nodes[b.nodes[n]] for n in (0, -1)))) for b in bars])
    supports = Supports(replace(forces, x_is_share=False), BarRows(forces, numbers, lengths), None)
    ends = [(n, side) for n, each in enumerate(bars) for side in (0, 1) if each.nodes[-side] in stated.members]
    assert ends
    for end in ends:
        summed, printed = supports.through(*end).values, supports.through(*end, stated).values
        assert summed == pytest.approx(printed, abs=2e-3 * np.abs(printed).max())
