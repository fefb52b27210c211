"""What a shape is, wherever it stands: its axes, its size, and its section or outline."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise

import numpy as np
from shapely.errors import ShapelyError

from bim_gusset.common.arrays import Floats
from bim_gusset.geometry import meshes
from bim_gusset.geometry.figure import Figure, Span, circle_diameter, with_true_arcs
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.many_slices import Slices, plain_slices
from bim_gusset.geometry.profile import QUARTER_TURN, measure_section
from bim_gusset.geometry.slicing import cut
from bim_gusset.geometry.survey import Body, Survey, changes_of, faces_x, surveys
from bim_gusset.model import Mesh
from bim_gusset.model.sections import Section, flat_section

_OFF_MIDDLE = 0.0137
_FORMLESS = (ValueError, ShapelyError)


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
    known_outline: Figure | None = None
    """`outline`, where it came with the measuring."""

    @cached_property
    def corners(self) -> Floats:
        """The eight corners of the bounding box, the least first and the greatest last."""
        y0, z0, y1, z1 = self.figure.bounds
        return np.array([(x, y, z) for x in (0.0, self.length) for y in (y0, y1) for z in (z0, z1)])

    def triangles(self) -> list[Floats]:
        """The triangles of each solid, in this form's frame."""
        return _triangles(self.solids, self.frame)

    @property
    def outline(self) -> Figure:
        """A plate's shape in (x, z)."""
        return self.known_outline or self._outline

    @cached_property
    def _outline(self) -> Figure:
        return cut(self.triangles(), 1, _OFF_MIDDLE * self.section.b)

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
    for numbers in meshes.batches([meshes.triangle_count(solids) for solids, _ in bodies]):
        progress(len(forms))
        forms.update((numbers[n], form) for n, form in _measured([bodies[number] for number in numbers]))
    return [forms[number] for number in range(len(bodies))]


def measure_form(solids: Sequence[Mesh], forward: Floats | None = None) -> Form:
    """Measure one body. x points the way of `forward`, if that runs along it. Raises ValueError with the reason."""
    (form,) = measure_forms([(solids, forward)])
    if isinstance(form, str):
        raise ValueError(form)
    return form


def _measured(bodies: Sequence[Body]) -> Iterator[tuple[int, Form | str]]:
    """Each body's number with its form. All slices are asked for before any is looked at."""
    slices, plates, members = Slices(), [], []
    for number, survey in surveys(bodies):
        try:
            if isinstance(survey, str):
                yield number, survey
            elif survey.is_plate:
                plates.append((number, *_plate(survey)))
            else:
                members.append((number, _member(_along_pin(survey), bodies[number][0], slices)))
        except _FORMLESS as error:
            yield number, str(error)
    for number, finish in members:
        try:
            yield number, finish()
        except _FORMLESS as error:
            yield number, str(error)
    outlines = plain_slices(
        [(_triangles(bodies[n][0], frame)[0], 1, _OFF_MIDDLE * section.b) for n, frame, _, section, _ in plates]
    )
    for (number, frame, length, section, figure), outline in zip(plates, outlines, strict=True):
        solids = bodies[number][0]
        known = outline if outline and len(solids) == len(outline.outers) == 1 else None
        yield number, Form(frame, solids, length, True, section, figure, ((0.0, 0.0), (length, length)), known)


def _triangles(solids: Sequence[Mesh], frame: Frame) -> list[Floats]:
    return [(solid.vertices - frame.origin).dot(frame.axes.T).take(solid.faces, axis=0) for solid in solids]


def _along_pin(survey: Survey) -> Survey:
    """The end faces of a short round bar outweigh any of its facets, so its axis was taken for y."""
    (x0, y0, z0), (x1, y1, z1) = survey.low, survey.high
    wide, long, deep = x1 - x0, y1 - y0, z1 - z0
    if long < wide or abs(wide - deep) > 0.03 * wide:
        return survey
    figure = cut([survey.triangles], 1, y0 + 0.4871 * long)
    if len(figure.outers) != 1 or not circle_diameter(figure.outers[0]):
        return survey
    order = [1, 2, 0]
    triangles = survey.triangles[None, ..., order]
    (changes,) = changes_of(triangles, meshes.area_vectors(triangles), np.array([y0]))
    return Survey(survey.axes[order], triangles[0], [y0, z0, x0], [y1, z1, x1], changes, False)


def _plate(survey: Survey) -> tuple[Frame, float, Section, Figure]:
    (x0, y0, z0), (x1, y1, z1) = survey.low, survey.high
    frame = Frame(np.array([x0, (y0 + y1) / 2, (z0 + z1) / 2]).dot(survey.axes), survey.axes)
    return frame, x1 - x0, *_flat(round(z1 - z0, 2), round(y1 - y0, 2))


def _member(survey: Survey, solids: Sequence[Mesh], slices: Slices) -> Callable[[], Form]:
    """Asks for its slices, and returns what makes the form of them."""
    x0, axes, changes = survey.low[0], survey.axes, survey.changes
    length = survey.high[0] - x0
    bounds = accumulate([len(solid.faces) for solid in solids], initial=0)
    each = [survey.triangles[a:b] for a, b in pairwise(bounds)]
    tapers = _tapers(changes, length, len(solids))
    asked = [slices.ask(each, 0, x0 + x) for x in _plain_stations(changes, length, tapers)]

    def form() -> Form:
        figure = _fullest([made() for made in asked], tapers, len(solids))
        if not figure.outers or figure.area_and_centroid[0] < 1e-3:
            raise ValueError("its surface does not enclose a solid")
        centroid = figure.area_and_centroid[1]
        section, figure, turned, shift = _recognised(figure, centroid)
        origin = np.array([x0, *(centroid + shift).tolist()]).dot(axes)
        frame = Frame(origin, np.array([axes[0], axes[2], -axes[1]]) if turned else axes)
        return Form(frame, solids, length, False, section, figure, changes)

    return form


def _fullest(figures: Sequence[Figure], tapers: bool, solids: int) -> Figure:
    """The slice that shows the whole section."""
    figure, *others = figures
    if tapers:
        # A taper hides the holes that would otherwise be avoided.
        return next((each for each in figures if len(each.outers) == 1), figure)
    # A cope or a slot may be longer than what is left of the whole section.
    for other in others if solids == 1 else ():
        if figure.outers and other.outers and other.area > 1.01 * figure.area and _is_cut_from(other, figure):
            figure = other
    return figure


@lru_cache(maxsize=4096)
def _flat(h: float, b: float) -> tuple[Section, Figure]:
    if b <= 0:
        raise ValueError("it has no thickness")
    return flat_section(h, b), Figure((np.array([[-b, -h], [b, -h], [b, h], [-b, h], [-b, -h]]) / 2,))


def _recognised(figure: Figure, centroid: Floats) -> tuple[Section, Figure, bool, Floats]:
    """The section, its figure, whether that was turned, and the true centroid. Members of a profile share them."""
    outers, holes = (
        tuple([((ring - centroid).round(4) + 0.0).tobytes() for ring in rings])
        for rings in (figure.outers, figure.holes)
    )
    return _recognised_rings(outers, holes)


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
