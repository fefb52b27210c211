"""What a shape is, wherever it stands: its axes, its size, and its section or outline."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise

import numpy as np
from shapely.errors import ShapelyError

from bim_gusset.common.arrays import Floats
from bim_gusset.geometry import meshes
from bim_gusset.geometry.figure import Figure, Span, circle_diameter, with_true_arcs
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.profile import QUARTER_TURN, measure_section
from bim_gusset.geometry.slicing import cut
from bim_gusset.geometry.survey import Body, Survey, faces_x, surveys
from bim_gusset.model import Mesh
from bim_gusset.model.sections import Section, flat_section


@dataclass(frozen=True, eq=False)
class Form:
    """x runs along the length from 0, through the centroid of the section; z along the section's depth.

    A plate has the section of a flat bar: y is its normal, with 0 at mid-thickness.
    """

    frame: Frame
    """In the coordinates of the solids."""
    solids: Sequence[Mesh]
    length: float
    is_plate: bool
    section: Section
    figure: Figure
    """The slice that gave the section, in (y, z)."""
    changes: tuple[Span, ...]
    """The stretches of x in which the section changes: the two ends, holes, notches and tapers."""

    @cached_property
    def corners(self) -> Floats:
        """The eight corners of the bounding box, the least first and the greatest last."""
        y0, z0, y1, z1 = self.figure.bounds
        return np.array([(x, y, z) for x in (0.0, self.length) for y in (y0, y1) for z in (z0, z1)])

    def triangles(self) -> list[Floats]:
        """The triangles of each solid, in this form's frame."""
        return [self.frame.local(solid.vertices).take(solid.faces, axis=0) for solid in self.solids]

    @cached_property
    def outline(self) -> Figure:
        """A plate's shape in (x, z)."""
        return cut(self.triangles(), 1, 0.0137 * self.section.b)

    @cached_property
    def end_faces(self) -> Floats:
        """The triangles that do not run along x."""
        triangles = np.concatenate(self.triangles())
        return np.asarray(triangles[faces_x(meshes.area_vectors(triangles))])

    def slice_at(self, x: float) -> Figure:
        """The cross-section at x, in (y, z)."""
        return cut(self.triangles(), 0, x)

    def area_at(self, x: float) -> float:
        """The area of the cross-section at x."""
        figure = self.slice_at(x)
        return figure.area if figure.outers else 0.0


def measure_forms(bodies: Sequence[Body], progress: Callable[[int], None] = lambda done: None) -> list[Form | str]:
    """The form of each body, or the reason why it has none."""
    forms: dict[int, Form | str] = {}
    for number, survey in surveys(bodies):
        if len(forms) % 200 == 0:
            progress(len(forms))
        try:
            forms[number] = survey if isinstance(survey, str) else _form(_along_pin(survey), bodies[number][0])
        except (ValueError, ShapelyError) as error:
            forms[number] = str(error)
    return [forms[number] for number in range(len(bodies))]


def measure_form(solids: Sequence[Mesh], forward: Floats | None = None) -> Form:
    """Measure one body. x points the way of `forward`, if that runs along it. Raises ValueError with the reason."""
    (form,) = measure_forms([(solids, forward)])
    if isinstance(form, str):
        raise ValueError(form)
    return form


def _along_pin(survey: Survey) -> Survey:
    """The end faces of a short round bar outweigh any of its facets, so its axis was taken for y."""
    wide, long, deep = (survey.high - survey.low).tolist()
    if survey.is_plate or long < wide or abs(wide - deep) > 0.03 * wide:
        return survey
    figure = cut([survey.triangles], 1, float(survey.low[1]) + 0.4871 * long)
    if len(figure.outers) != 1 or not circle_diameter(figure.outers[0]):
        return survey
    order = [1, 2, 0]
    triangles = survey.triangles[..., order]
    across = faces_x(meshes.area_vectors(triangles))
    return Survey(survey.axes[order], triangles, survey.low[order], survey.high[order], across, False)


def _form(survey: Survey, solids: Sequence[Mesh]) -> Form:
    (x0, y0, z0), (x1, y1, z1) = survey.low.tolist(), survey.high.tolist()
    length, axes = x1 - x0, survey.axes
    if survey.is_plate:
        section, figure = _flat(round(z1 - z0, 2), round(y1 - y0, 2))
        frame = Frame(np.array([x0, (y0 + y1) / 2, (z0 + z1) / 2]) @ axes, axes)
        return Form(frame, solids, length, True, section, figure, ((0.0, 0.0), (length, length)))

    changes = _merged(survey.triangles[survey.faces_x, :, 0] - x0)
    bounds = list(accumulate((len(solid.faces) for solid in solids), initial=0))
    each = [survey.triangles[a:b] for a, b in pairwise(bounds)]
    tapers = _tapers(changes, length, len(solids))
    figure, *others = (cut(each, 0, x0 + x) for x in _plain_stations(changes, length, tapers))
    # A cope or a slot may be longer than what is left of the whole section.
    for other in others if len(solids) == 1 and not tapers else ():
        if figure.outers and other.outers and other.area > 1.01 * figure.area and _is_cut_from(other, figure):
            figure = other
    # A taper hides the holes that would otherwise be avoided.
    figure = next((each for each in (figure, *others) if len(each.outers) == 1), figure) if tapers else figure
    if not figure.outers or figure.area < 1e-3:
        raise ValueError("its surface does not enclose a solid")
    centroid = figure.area_and_centroid[1]
    section, figure, turned, shift = _recognised(figure.mapped(np.eye(2), -centroid))
    frame = Frame(np.array([x0, *centroid + shift]) @ axes, np.array([axes[0], axes[2], -axes[1]]) if turned else axes)
    return Form(frame, solids, length, False, section, figure, changes)


@lru_cache(maxsize=4096)
def _flat(h: float, b: float) -> tuple[Section, Figure]:
    if b <= 0:
        raise ValueError("it has no thickness")
    return flat_section(h, b), Figure((np.array([[-b, -h], [b, -h], [b, h], [-b, h], [-b, -h]]) / 2,))


def _recognised(figure: Figure) -> tuple[Section, Figure, bool, Floats]:
    """The section, its figure, whether that was turned, and the true centroid. Members of a profile share them."""
    rings = tuple(tuple((ring.round(4) + 0.0).tobytes() for ring in rings) for rings in (figure.outers, figure.holes))
    return _recognised_rings(*rings)


@lru_cache(maxsize=4096)
def _recognised_rings(outers: tuple[bytes, ...], holes: tuple[bytes, ...]) -> tuple[Section, Figure, bool, Floats]:
    figure = Figure(*(tuple(np.frombuffer(ring).reshape(-1, 2) for ring in rings) for rings in (outers, holes)))
    section, turned = measure_section(figure)
    shift = np.zeros(2)
    if section.shape in ("L", "T", "U"):
        # These have no formula, so their fillets must not depend on how many facets they were drawn with.
        figure = Figure((with_true_arcs(figure.outers[0]),))
        shift = figure.area_and_centroid[1]
        figure = figure.mapped(np.eye(2), -shift)
        section, turned = measure_section(figure)
    return section, figure.mapped(QUARTER_TURN, np.zeros(2)) if turned else figure, turned, shift


def _merged(x: Floats) -> tuple[Span, ...]:
    if not len(x):
        return ()
    starts, ends = x.min(axis=1), x.max(axis=1)
    order = np.argsort(starts)
    starts, ends = starts[order], np.maximum.accumulate(ends[order])
    first = np.flatnonzero(np.concatenate([[True], starts[1:] > ends[:-1] + 0.5]))
    return tuple(zip(starts[first].tolist(), ends[np.append(first[1:] - 1, -1)].tolist(), strict=True))


def _tapers(changes: tuple[Span, ...], length: float, solids: int) -> bool:
    """Over most of its length, so that the parallel rest is a knee's panel or a stub.

    In a member of three or more plates that panel may be long, and lacks the flange for which a mating plate stands.
    """
    return any(end - start > (0.55 if solids >= 3 else 0.7) * length for start, end in changes)


def _plain_stations(changes: tuple[Span, ...], length: float, tapers: bool) -> list[float]:
    """Places in the long stretches of constant section, the longest first; off centre, to miss a mesh's vertices."""
    stretches = sorted(((end - start, start) for (_, start), (end, _) in pairwise(changes)), reverse=True)
    if not stretches or tapers or stretches[0][0] < 0.02 * length:
        return [0.4871 * length, *[0.5293 * length, 0.4463 * length] * tapers]
    return [start + 0.4871 * size for size, start in stretches[:3] if size > 0.3 * stretches[0][0]]


def _is_cut_from(whole: Figure, rest: Figure) -> bool:
    """Whether a slice is another with something taken away, rather than the other with a boss or haunch added."""
    return measure_section(rest.mapped(np.eye(2), -rest.area_and_centroid[1]))[0].shape in ("other", "T") and bool(
        whole.polygon.buffer(0.1).covers(rest.polygon)
    )
