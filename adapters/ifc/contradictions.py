"""Where a file contradicts itself: in its units, its projects, or a cut that belongs to no part."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.model import Element, Shape
from bim_gusset.results import Notice

from .bodies import Bodies, NoBody
from .curves import NeedsKernel
from .placements import Space
from .relations import Relations
from .step import BROKEN, Step
from .units import other_lengths

_TOUCHING = 0.5
"""mm. An opening that reaches less far into a part's box only touches it."""


def merged_file(space: Space) -> tuple[list[Notice], tuple[str, ...]]:
    """What to say of several projects or units of length, and why no item can then pass."""
    projects = len(space.step.keys_of("IFCPROJECT"))
    holds = f"{projects} projects" if projects > 1 else "one project"
    if others := other_lengths(space.step, space.mm):
        sizes = " and ".join(f"{size:g} mm" for size in (space.mm, *others))
        text = (
            f"The file holds {holds}, with units of length of {sizes}. All is read in the first, so parts may have "
            "the wrong size or be left out. Export each model on its own, in one unit."
        )
        return [Notice(topic="contradicted_units", text=text, gap=True)], (text,)
    text = f"The file holds {holds}, where IFC allows one. They have the same unit, and are audited as one model."
    return [Notice(topic="several_projects", text=text)] * (projects > 1), ()


def stray_openings(step: Step, relations: Relations) -> list[int]:
    """The openings that no relationship ties to a record of the file."""
    hosted = {key for host, keys in relations.openings.items() if host in step.records for key in keys}
    openings = step.keys_of("IFCOPENINGELEMENT", "IFCOPENINGSTANDARDCASE", "IFCVOIDINGFEATURE")
    return [key for key in openings if key not in hosted]


def with_stray_cuts(elements: Sequence[Element], strays: Sequence[int], bodies: Bodies) -> list[Element]:
    """The elements, with a flaw in each that such an opening may have been meant to cut."""
    if not strays or not elements:
        return list(elements)
    boxes = {shape: _box(_vertices(shape)) for shape in {element.shape for element in elements}}
    low, high = np.array([boxes[element.shape] for element in elements]).transpose(1, 0, 2)
    rotations, origins = np.array([e.rotation for e in elements]), np.array([e.origin for e in elements])
    flaws: dict[int, str] = {}
    for key in strays:
        try:
            placement, definition = bodies.step[key][5:7]
            body, matrix = bodies.finish(bodies.begin(placement, definition, []))
        except NoBody:
            continue
        except (NeedsKernel, *BROKEN):
            # Nothing says where it is.
            reached = np.ones(len(elements), bool)
        else:
            sides = _box(_vertices(body.shape)).T
            corners = np.array(np.meshgrid(*sides)).reshape(3, -1).T @ matrix[:3, :3].T + matrix[:3, 3]
            local = (corners - origins[:, None]) @ rotations
            reached = ((local.min(axis=1) < high - _TOUCHING) & (local.max(axis=1) > low + _TOUCHING)).all(axis=1)
        flaws |= dict.fromkeys(np.flatnonzero(reached).tolist(), f"opening #{key} names no part that it cuts")
    return [replace(e, flaw=e.flaw or flaws[n]) if n in flaws else e for n, e in enumerate(elements)]


def _vertices(shape: Shape) -> Floats:
    return np.concatenate([solid.vertices for solid in shape.solids])


def _box(points: Floats) -> Floats:
    return np.array([points.min(axis=0), points.max(axis=0)])
