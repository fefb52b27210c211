"""What the picture of each item shows, and which items share one."""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import chain
from math import dist, radians
from typing import NamedTuple

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats
from bim_gusset.common.spare_cores import Offer, SpareCores
from bim_gusset.model import Model, Shape
from bim_gusset.results import Item, Point3

from ..presenting import COLOURS
from .facets import Body
from .shots import DISTANCE, OTHER, OWN, RELATED, Photo, Shot, take

_LARGE, _SMALL, _THUMBNAIL = (640, 480), (320, 240), (144, 108)
_LARGE_PICTURES, _CAREFUL_PICTURES, _MANY_PICTURES = 20, 40, 200
"""Pictures come worst first. Where there are many, speed counts: those after the careful ones are
thumbnails of the item's own joint, from the side that suited the last joint of that kind and direction."""
_ROWS_IN_A_TASK = 5000
"""Of pixels. A picture's cost follows its height."""
_JOINT_PART = 2500.0
"""mm. A plate or bolt is no longer than this."""
_LEAST_RADIUS, _PLAIN_RADIUS, _MOST_RADIUS = 300.0, 600.0, 1300.0
"""mm, half the picture's height."""
_TILT, _PLATE_TILT = radians(25), radians(40)
"""From the member's side toward the joint. An end plate lies across its member, so it needs more."""


class View(NamedTuple):
    """A camera in mm, and what it sees."""

    eye: Floats
    direction: Floats
    up: Floats
    png: bytes


class _Aim(NamedTuple):
    """An item's picture is `shot` of `series`."""

    centre: Point3
    radius: float
    series: int
    shot: int


def views_of(model: Model, items: Sequence[Item], cores: SpareCores) -> Iterator[View]:
    """Each aimed at its item's location, which it must have. Other cores work on them until they are asked for."""
    planner = _Planner(model, len(items))
    aims = [planner.aim_at(item) for item in items]
    return _views(aims, deque(cores.offer(partial(take, lot)) for lot in _lots(planner.series)))


def _lots(series: list[list[Shot]]) -> Iterator[list[list[Shot]]]:
    start = rows = 0
    for stop, shots in enumerate(series, 1):
        rows += sum(shot.size[1] for shot in shots)
        if rows >= _ROWS_IN_A_TASK or stop == len(series):
            yield series[start:stop]
            start, rows = stop, 0


def _views(aims: list[_Aim], offers: deque[Offer[list[list[Photo]]]]) -> Iterator[View]:
    photos: list[list[Photo]] = []
    for centre, radius, series, shot in aims:
        while len(photos) <= series:
            photos += offers.popleft().result()
        (_, down, forward), png = photos[series][shot]
        yield View(centre - forward * (radius * DISTANCE), forward, -down, png)


class _Planner:
    """Lists the shots of one model. Joints that look alike share one."""

    def __init__(self, model: Model, expected: int) -> None:
        self.series: list[list[Shot]] = []
        self._careful = _CAREFUL_PICTURES if expected > _MANY_PICTURES else expected
        self._elements = model.elements
        self._index = {element.key: index for index, element in enumerate(model.elements)}
        self._bodies: dict[Shape, Body] = {}
        self._latest_series: dict[object, int] = {}
        self._planned: dict[object, tuple[int, int]] = {}

    def aim_at(self, item: Item) -> _Aim:
        centre = item.location_mm
        assert centre
        roles = {
            self._index[key]: role
            for role, keys in ((RELATED, item.related_keys), (OWN, item.keys))
            for key in keys
            if key in self._index
        }
        is_plate = item.family == "joint"
        details = self._details([index for index, role in roles.items() if (role == OWN) == is_plate], centre)
        radius, heading, way = _radius(item, details, centre), _heading(item, centre), _thinnest_way(details)
        is_hurried = len(self._planned) >= self._careful
        near = sorted(roles) if is_hurried else self._near(np.array(centre), radius)
        near_roles = [roles.get(index, OTHER) for index in near]
        # A thumbnail has some 10 mm to a pixel, and is too small to tell two joints of one profile and slope apart.
        layout = (item.kind, item.profile, way) if is_hurried else self._layout(near, near_roles, centre)
        likeness = (item.status, is_plate, round(radius / 150) if is_hurried else radius, heading, layout)
        if likeness not in self._planned:
            pose = item.kind, heading, way
            if not is_hurried or pose not in self._latest_series:
                self._latest_series[pose] = len(self.series)
                self.series.append([])
            shots = self.series[series := self._latest_series[pose]]
            shot = Shot(
                [self._body(self._elements[index].shape) for index in near],
                self._places_round(near, centre),
                near_roles,
                [index in details for index in near],
                radius,
                heading,
                _PLATE_TILT if is_plate else _TILT,
                _THUMBNAIL if is_hurried else _LARGE if len(self._planned) < _LARGE_PICTURES else _SMALL,
                COLOURS[item.status],
            )
            self._planned[likeness] = series, len(shots)
            shots.append(shot)
        return _Aim(centre, radius, *self._planned[likeness])

    def _body(self, shape: Shape) -> Body:
        """One object for each shape, so that it travels and is cut into faces once in a task."""
        if shape not in self._bodies:
            self._bodies[shape] = [(solid.vertices, solid.faces) for solid in shape.solids]
        return self._bodies[shape]

    @cached_property
    def _places(self) -> Floats:
        rotations = np.array([element.rotation for element in self._elements]).reshape(-1, 3, 3)
        origins = np.array([element.origin for element in self._elements]).reshape(-1, 1, 3)
        return np.concatenate([rotations, origins], axis=1)

    def _places_round(self, indices: list[int], centre: Point3) -> Floats:
        places: Floats = self._places[indices]
        places[:, 3] -= centre
        return places

    @cached_property
    def _boxes(self) -> Floats:
        """(element, lower or upper, xyz) in the world."""
        shapes = {shape: index for index, shape in enumerate(dict.fromkeys(e.shape for e in self._elements))}
        clouds = [[solid.vertices for solid in shape.solids] or [np.zeros((1, 3))] for shape in shapes]
        starts = np.cumsum([0, *(sum(map(len, cloud)) for cloud in clouds[:-1])])
        points = np.concatenate([np.zeros((0 if clouds else 1, 3)), *chain.from_iterable(clouds)])
        bounds = np.stack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)], axis=1)
        local = bounds[[shapes[element.shape] for element in self._elements]]
        rotations, origins = self._places[:, :3], self._places[:, 3]
        middle = np.einsum("eij,ej->ei", rotations, local.mean(axis=1)) + origins
        half = np.einsum("eij,ej->ei", np.abs(rotations), (local[:, 1] - local[:, 0]) / 2)
        return np.stack([middle - half, middle + half], axis=1)

    @cached_property
    def _plan(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.box(*self._boxes[:, :, :2].reshape(-1, 4).T))

    def _near(self, centre: Floats, radius: float) -> list[int]:
        """The parts that may come into the picture, or between it and the eye."""
        low, high = centre - radius * DISTANCE, centre + radius * DISTANCE
        found = self._plan.query(shapely.box(low[0], low[1], high[0], high[1]))
        heights = self._boxes[found, :, 2]
        return sorted(found[(heights[:, 0] <= high[2]) & (heights[:, 1] >= low[2])].tolist())

    def _details(self, indices: list[int], centre: Point3) -> dict[int, list[list[float]]]:
        """The plates and bolts at this joint, as against members and what lies at the other end, with their boxes."""
        found = {}
        for index, box in zip(indices, (self._boxes[indices] - centre).tolist(), strict=True):
            (x0, y0, z0), (x1, y1, z1) = box
            if max(x0, y0, z0, -x1, -y1, -z1) < _LEAST_RADIUS and max(x1 - x0, y1 - y0, z1 - z0) < _JOINT_PART:
                found[index] = box
        return found

    def _layout(self, indices: list[int], roles: list[int], centre: Point3) -> frozenset[object]:
        """Equal for equal shapes that lie alike round the joint, to about a millimetre."""
        places = np.rint(self._places_round(indices, centre) * [[1e4], [1e4], [1e4], [1]]).astype(np.int64)
        shapes = [self._elements[index].shape for index in indices]
        return frozenset(zip(roles, shapes, map(np.ndarray.tobytes, places), strict=True))


def _thinnest_way(details: dict[int, list[list[float]]]) -> int:
    """Tells a gusset that stands from one that lies, on members that run alike."""
    sizes = [sum([high[axis] - low[axis] for low, high in details.values()]) for axis in range(3)]
    return sizes.index(min(sizes))


def _radius(item: Item, details: dict[int, list[list[float]]], centre: Point3) -> float:
    if details:
        reach = max([max(-min(low), *high) for low, high in details.values()])
        return round(min(max(reach + 150, _LEAST_RADIUS), _MOST_RADIUS), -1)
    if item.axis_start_mm and item.axis_end_mm:
        near, far = sorted((dist(item.axis_start_mm, centre), dist(item.axis_end_mm, centre)))
        if near > far / 3:
            # The place is no end, so the member itself is meant.
            return round(max(far, _LEAST_RADIUS), -1)
    return _PLAIN_RADIUS


def _heading(item: Item, centre: Point3) -> tuple[float, ...]:
    """The direction in which the member leaves the joint, to a tenth."""
    start, end = item.axis_start_mm, item.axis_end_mm
    if not start or not end or start == end:
        return 1.0, 0.0, 0.0
    length = dist(start, end) if dist(start, centre) <= dist(end, centre) else -dist(start, end)
    # The cache of frames takes -0.0 for 0.0, so the result must not show which came first.
    return tuple([round((b - a) / length, 1) + 0.0 for a, b in zip(start, end, strict=True)])
