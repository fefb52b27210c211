"""Where a member's steel begins, against slices through it."""

from math import cos, inf, sin

import numpy as np
import pytest
from manifold3d import Manifold

from bim_gusset.geometry.figure import span_at
from bim_gusset.geometry.form import measure_form
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.ends.attachments import Attachment
from bim_gusset.kinds.braces.ends.cut_faces import CutFaces, farthest
from bim_gusset.kinds.braces.ends.turning import turn_of, turned_section
from bim_gusset.model import Mesh


def notched_bar():
    """Each end has a notch of its own with an oblique bottom."""
    notch = Manifold.cube((300, 200, 200))
    bar = Manifold.cube((3000, 80, 120)) - notch.rotate((0, 0, 15)).translate((-150, -60, 70))
    mesh = (bar - notch.rotate((0, -10, 0)).translate((2800, 50, -100))).to_mesh()
    form = measure_form([Mesh(np.array(mesh.vert_properties, dtype=float), np.array(mesh.tri_verts, dtype=int))])
    return Part((), form, form.frame, form.section)


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("angle", [0.0, 0.7, np.pi / 2])
def test_steel_begins_where_the_slices_show_it(side, angle):
    bar, mirror = notched_bar(), -1 if side else 1
    turn = turn_of(cos(angle), mirror * sin(angle), -sin(angle), mirror * cos(angle))
    end = Attachment(bar, side, bar.frame, turn, turned_section(bar.form.figure, turn), (), 0.0, None)
    lines = np.random.default_rng(1).uniform(-70, 70, (60, 2)).tolist()
    starts = CutFaces(end).starts_of(lines)

    def is_steel(x, y, z):
        return span_at(end.slice_at(x).along_u(z), y) is not None

    for (y, z), start in zip(lines, starts, strict=True):
        assert is_steel(1400, y, z) == (start < inf)
        if start < inf:
            assert is_steel(start + 0.5, y, z) and not is_steel(start - 0.5, y, z)
    assert inf in starts and 50 < farthest(starts) < 300
