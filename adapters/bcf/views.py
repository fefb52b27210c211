"""Where to stand to see a joint, and the picture from there."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import chain
from math import cos, radians, sin, tan

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.common.spare_cores import Offer, SpareCores
from bim_gusset.model import Model, Shape
from bim_gusset.results import Item

from ..presenting import COLOURS
from .raster import nearest_triangles, picture

FIELD_OF_VIEW = 60.0
"""Degrees. BCF 2.1 asks for 45 to 60."""
RELATED_COLOUR, _OTHER_COLOUR = "B4BCC6", "F0EEE8"
_OWN, _RELATED, _OTHER = range(3)

_LARGE, _SMALL, _THUMBNAIL, _TRIAL = (640, 480), (320, 240), (144, 108), (20, 15)
_LARGE_PICTURES, _CAREFUL_PICTURES, _MANY_PICTURES = 20, 40, 200
"""Pictures come worst first. Where there are many, speed counts: those after the careful ones are
thumbnails of the item's own joint, from the side that suited the last joint of that kind and direction."""
_JOINT_PART = 2500.0
"""mm. A plate or bolt is no longer than this."""
_LEAST_RADIUS, _PLAIN_RADIUS, _MOST_RADIUS = 300.0, 600.0, 1300.0
"""mm, half the picture's height."""
_DISTANCE = 16 / 9 / tan(radians(FIELD_OF_VIEW / 2))
"""Of the eye, in radii. Some viewers take the angle across a wide window, and the joint must fit its height."""
_TILT, _PLATE_TILT = radians(25), radians(40)
"""From the member's side toward the joint. An end plate lies across its member, so it needs more."""
_TURNS = np.radians([15, -15, 165, 195, 70, 250])
"""About the member's axis, from the horizontal. None is square, so that the picture has depth."""
_EDGE_ON = 1e-4
_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class View:
    """A camera in mm, and what it sees."""

    eye: Floats
    direction: Floats
    up: Floats
    png: Offer[bytes]


@dataclass(frozen=True, eq=False)
class _Scene:
    """The triangles round a joint, which lies at the origin, in radii."""

    corners: Floats
    normals: Floats
    areas: Floats
    parts: Ints
    roles: Ints
    worth: Floats
    """How much it matters to see each triangle."""


class Photographer:
    """Takes the views of one model. Joints that look alike share one picture."""

    def __init__(self, model: Model, expected: int, cores: SpareCores) -> None:
        self._cores = cores
        self._careful = _CAREFUL_PICTURES if expected > _MANY_PICTURES else expected
        self._elements = model.elements
        self._index = {element.key: index for index, element in enumerate(model.elements)}
        self._triangles: dict[Shape, Floats] = {}
        self._sides: dict[object, Floats] = {}
        self._taken: dict[object, tuple[Floats, Offer[bytes]]] = {}

    def view_of(self, item: Item) -> View:
        """Aimed at the item's location."""
        centre = np.array(item.location_mm)
        roles = {
            self._index[key]: role
            for role, keys in ((_RELATED, item.related_keys), (_OWN, item.keys))
            for key in keys
            if key in self._index
        }
        is_plate = item.family == "joint"
        details = self._details([index for index, role in roles.items() if (role == _OWN) == is_plate], centre)
        radius = self._radius(item, details, centre)
        heading = tuple(np.round(_axis_from_joint(item, centre), 1).tolist())
        frames = _trial_frames(heading, _PLATE_TILT if is_plate else _TILT)
        is_hurried = len(self._taken) >= self._careful
        near = sorted(roles) if is_hurried else self._near(centre, radius)
        shown = [(index, roles.get(index, _OTHER)) for index in near]
        # A thumbnail has some 10 mm to a pixel, and is too small to tell two joints of one profile and slope apart.
        layout = (item.kind, item.profile, self._thinnest_way(details)) if is_hurried else self._layout(shown, centre)
        likeness = (item.status, is_plate, round(radius / 150) if is_hurried else radius, heading, layout)
        if likeness not in self._taken:
            scene = self._scene(shown, details, centre, radius)
            pose = (item.kind, heading, self._thinnest_way(details))
            if not is_hurried or pose not in self._sides:
                self._sides[pose] = _best_frame(scene, frames, _level(frames) if details else _square_on(scene, frames))
            size = _THUMBNAIL if is_hurried else _LARGE if len(self._taken) < _LARGE_PICTURES else _SMALL
            drawing = _drawing(scene, self._sides[pose], size, COLOURS[item.status])
            self._taken[likeness] = self._sides[pose], self._cores.offer(drawing)
        (_, down, forward), png = self._taken[likeness]
        return View(centre - forward * radius * _DISTANCE, forward, -down, png)

    def _thinnest_way(self, details: list[int]) -> int:
        """Tells a gusset that stands from one that lies, on members that run alike."""
        return int(np.diff(self._boxes[details], axis=1).sum(axis=0).argmin())

    @cached_property
    def _boxes(self) -> Floats:
        """(element, lower or upper, xyz) in the world."""
        shapes = {shape: index for index, shape in enumerate(dict.fromkeys(e.shape for e in self._elements))}
        clouds = [[solid.vertices for solid in shape.solids] or [np.zeros((1, 3))] for shape in shapes]
        starts = np.cumsum([0, *(sum(map(len, cloud)) for cloud in clouds[:-1])])
        points = np.concatenate([np.zeros((0 if clouds else 1, 3)), *chain.from_iterable(clouds)])
        bounds = np.stack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)], axis=1)
        local = bounds[[shapes[element.shape] for element in self._elements]]
        rotations = np.array([element.rotation for element in self._elements]).reshape(-1, 3, 3)
        origins = np.array([element.origin for element in self._elements]).reshape(-1, 3)
        middle = np.einsum("eij,ej->ei", rotations, local.mean(axis=1)) + origins
        half = np.einsum("eij,ej->ei", np.abs(rotations), (local[:, 1] - local[:, 0]) / 2)
        return np.stack([middle - half, middle + half], axis=1)

    @cached_property
    def _plan(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.box(*self._boxes[:, :, :2].reshape(-1, 4).T))

    def _near(self, centre: Floats, radius: float) -> list[int]:
        """The parts that may come into the picture, or between it and the eye."""
        low, high = centre - radius * _DISTANCE, centre + radius * _DISTANCE
        found = self._plan.query(shapely.box(low[0], low[1], high[0], high[1]))
        heights = self._boxes[found, :, 2]
        return sorted(found[(heights[:, 0] <= high[2]) & (heights[:, 1] >= low[2])].tolist())

    def _details(self, indices: list[int], centre: Floats) -> list[int]:
        """The plates and bolts at this joint, as against members and what lies at the other end."""
        low, high = (self._boxes[indices] - centre).transpose(1, 0, 2)
        chosen = (np.maximum(low, -high).max(axis=1) < _LEAST_RADIUS) & ((high - low).max(axis=1) < _JOINT_PART)
        return [index for index, is_chosen in zip(indices, chosen.tolist(), strict=True) if is_chosen]

    def _radius(self, item: Item, details: list[int], centre: Floats) -> float:
        if details:
            reach = float(np.abs(self._boxes[details] - centre).max())
            return round(min(max(reach + 150, _LEAST_RADIUS), _MOST_RADIUS), -1)
        if item.axis_start_mm and item.axis_end_mm:
            near, far = sorted(np.linalg.norm([item.axis_start_mm, item.axis_end_mm] - centre, axis=1).tolist())
            if near > far / 3:
                # The place is no end, so the member itself is meant.
                return float(round(max(far, _LEAST_RADIUS), -1))
        return _PLAIN_RADIUS

    def _layout(self, shown: list[tuple[int, int]], centre: Floats) -> frozenset[object]:
        """Equal for equal shapes that lie alike round the joint, to about a millimetre."""
        x, y, z = centre.tolist()
        return frozenset(
            (role, shape, turn, round(at[0] - x), round(at[1] - y), round(at[2] - z))
            for index, role in shown
            for shape, turn, at in (self._poses[index],)
        )

    @cached_property
    def _poses(self) -> list[tuple[Shape, bytes, list[float]]]:
        turns = np.rint(np.array([element.rotation for element in self._elements]) * 1e4).astype(np.int16)
        return [(e.shape, turn.tobytes(), e.origin.tolist()) for e, turn in zip(self._elements, turns, strict=True)]

    def _scene(self, shown: list[tuple[int, int]], details: list[int], centre: Floats, radius: float) -> _Scene:
        pieces, worth = [np.zeros((0, 3))], []
        for index, role in shown:
            element = self._elements[index]
            if element.shape not in self._triangles:
                solids = [solid.vertices[solid.faces.ravel()] for solid in element.shape.solids]
                self._triangles[element.shape] = np.concatenate(solids or [np.zeros((0, 3))])
            pieces.append(self._triangles[element.shape] @ element.rotation.T + (element.origin - centre))
            worth.append(3.0 * (index in details) + (role == _OWN))
        parts = np.repeat(np.arange(len(shown)), [len(piece) // 3 for piece in pieces[1:]])
        roles = np.array([role for _, role in shown], dtype=np.int64)
        corners = np.concatenate(pieces).reshape(-1, 3, 3) / radius
        a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
        normals = a[:, (1, 2, 0)] * b[:, (2, 0, 1)] - a[:, (2, 0, 1)] * b[:, (1, 2, 0)]
        lengths = np.sqrt(np.einsum("ij,ij->i", normals, normals))
        normals /= np.maximum(lengths, 1e-12)[:, None]
        return _Scene(corners, normals, lengths / 2, parts, roles[parts], np.array(worth)[parts])


def _axis_from_joint(item: Item, centre: Floats) -> Floats:
    """The unit direction in which the member leaves the joint."""
    if not item.axis_start_mm or not item.axis_end_mm or item.axis_start_mm == item.axis_end_mm:
        return np.array([1.0, 0.0, 0.0])
    start, end = np.array(item.axis_start_mm), np.array(item.axis_end_mm)
    axis: Floats = (end - start) / np.linalg.norm(end - start)
    return axis if axis @ (start + end - 2 * centre) >= 0 else -axis


@lru_cache(maxsize=1024)
def _trial_frames(heading: tuple[float, ...], tilt: float) -> Floats:
    """For each side to try, the rows right, down and forward."""
    axis = np.array(heading) / np.linalg.norm(heading)
    side = np.cross(axis, _UP if abs(axis[2]) < 0.99 else [1.0, 0.0, 0.0])
    side /= np.linalg.norm(side)
    around = np.outer(np.cos(_TURNS), side) + np.outer(np.sin(_TURNS), np.cross(side, axis))
    forward = -(around * cos(tilt) + axis * sin(tilt))
    right = np.cross(forward, np.where(np.abs(forward[:, 2:]) < 0.99, _UP, axis))
    right /= np.linalg.norm(right, axis=1, keepdims=True)
    return np.stack([right, np.cross(forward, right), forward], axis=1)


def _level(frames: Floats) -> Floats:
    """A liking for views from a little above, as on site."""
    rise = frames[:, 2, 2]
    liking: Floats = 1 - 0.1 * rise - 0.4 * rise**2
    return liking


def _square_on(scene: _Scene, frames: Floats) -> Floats:
    """A liking for views across the plane of the item's members, where there is no plate to face."""
    points = scene.corners[scene.roles != _OTHER].reshape(-1, 3)
    normal = np.linalg.eigh(points.T @ points)[1][:, 0]
    liking: Floats = (0.2 + np.abs(frames[:, 2] @ normal)) * (1 - 0.1 * frames[:, 2, 2])
    return liking


def _best_frame(scene: _Scene, frames: Floats, liking: Floats) -> Floats:
    """The one whose trial picture shows most of the joint."""
    # The facets of bolts and fillets are most of the triangles, and too small to hide anything.
    large = np.flatnonzero(scene.areas > (2 / _TRIAL[1]) ** 2)
    pages, facing = np.nonzero(frames[:, 2] @ scene.normals[large].T < -_EDGE_ON)
    facing = large[facing]
    turns = frames[pages]
    normals = np.einsum("tij,tj->ti", turns, scene.normals[facing])
    corners = _on_screen(scene.corners[facing] @ turns.transpose(0, 2, 1), _TRIAL)
    seen = nearest_triangles(corners, normals, *_TRIAL, pages)
    scores = np.append(scene.worth[facing], 0.0)[seen].reshape(-1, _TRIAL[0] * _TRIAL[1]).sum(axis=1)
    best: Floats = frames[np.argmax(scores * liking[: len(scores)])]
    return best


def _drawing(scene: _Scene, frame: Floats, size: tuple[int, int], colour: str) -> Callable[[], bytes]:
    facing = np.flatnonzero(scene.normals @ frame[2] < -_EDGE_ON)
    corners = _on_screen((scene.corners[facing].reshape(-1, 3) @ frame.T).reshape(-1, 3, 3), size)
    colours = (colour, RELATED_COLOUR, _OTHER_COLOUR)
    normals = scene.normals[facing] @ frame.T
    return partial(picture, corners, normals, scene.parts[facing], scene.roles[facing], colours, *size)


def _on_screen(corners: Floats, size: tuple[int, int]) -> Floats:
    """From radii to pixels, in parallel projection, with the eye at depth 0."""
    width, height = size
    placed: Floats = (corners + np.array([width / height, 1, _DISTANCE])) * (height / 2)
    return placed
