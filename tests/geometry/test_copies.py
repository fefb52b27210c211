"""A part that is modelled twice counts once."""

from pathlib import Path

import numpy as np
import pytest
from connect.connecting import context

from bim_gusset.geometry.structure import shape_model
from bim_gusset.model import Element, Model, Shape
from bim_gusset.results import SourceFile
from bim_gusset_adapters.ifc.meshes import box


@pytest.mark.parametrize(("shift", "parts"), [(0.0, 1), (1e-9, 1), (-1e-9, 1), (1.0, 2)])
def test_noise_about_zero_does_not_tell_two_copies_apart(shift, parts):
    shape = Shape((box((0.0, 0.0, 0.0), (300.0, 10.0, 200.0)),))
    elements = tuple(Element(n, str(n), shape, np.eye(3), np.full(3, n * shift)) for n in range(2))
    model = Model(Path("a.ifc"), SourceFile(name="a.ifc", sha256="", format="IFC4"), elements)
    assert len(shape_model(model, context()).parts) == parts
