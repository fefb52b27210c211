"""From which side a joint shows best, and its picture from there. Any core can work these out."""

from collections.abc import Sequence
from functools import lru_cache
from math import cos, radians, sin, tan
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats, Ints

from .facets import Body, Facets, Stock
from .raster import Size, nearest_faces, picture

FIELD_OF_VIEW = 60.0
"""Degrees. BCF 2.1 asks for 45 to 60."""
DISTANCE = 16 / 9 / tan(radians(FIELD_OF_VIEW / 2))
"""Of the eye, in radii. Some viewers take the angle across a wide window, and the joint must fit its height."""
RELATED_COLOUR, _OTHER_COLOUR = "B4BCC6", "F0EEE8"
OWN, RELATED, OTHER = range(3)

_TRIAL = 20, 15
_TURNS = np.radians([15, -15, 165, 195, 70, 250])
"""About the member's axis, from the horizontal. None is square, so that the picture has depth."""
_UP = np.array([0.0, 0.0, 1.0])


class Shot(NamedTuple):
    """One picture to take, of a joint at the origin."""

    bodies: list[Body]
    places: Floats
    """For each body: the three rows of its rotation, then its origin."""
    roles: list[int]
    details: list[bool]
    """Which bodies are the joint's plates and bolts."""
    radius: float
    """mm, half the picture's height."""
    heading: tuple[float, ...]
    """In which the member leaves the joint."""
    tilt: float
    """From the member's side toward the joint."""
    size: Size
    colour: str


class Photo(NamedTuple):
    frame: Floats
    """The camera's right, down and forward."""
    png: bytes


def take(series: Sequence[Sequence[Shot]]) -> list[list[Photo]]:
    """Each series is taken from the side that suits its first shot."""
    bodies = {id(body): body for shots in series for shot in shots for body in shot.bodies}
    stock, numbers = Stock(list(bodies.values())), {key: number for number, key in enumerate(bodies)}
    taken: list[list[Photo]] = []
    for shots in series:
        photos: list[Photo] = []
        for shot in shots:
            chosen = np.array([numbers[id(body)] for body in shot.bodies], dtype=np.int64)
            scene = stock.placed(chosen, shot.places[:, :3], shot.places[:, 3], 1 / shot.radius)
            roles = np.array(shot.roles, dtype=np.int64)[scene.parts]
            frame = photos[0].frame if photos else _best_frame(shot, scene, roles)
            colours = shot.colour, RELATED_COLOUR, _OTHER_COLOUR
            photos.append(Photo(frame, picture(scene, frame, DISTANCE, shot.size, roles, colours)))
        taken.append(photos)
    return taken


def _best_frame(shot: Shot, scene: Facets, roles: Ints) -> Floats:
    """The one whose trial picture shows most of the joint."""
    frames = _trial_frames(shot.heading, shot.tilt)
    liking = _level(frames) if any(shot.details) else _square_on(scene, roles, frames)
    worth = 3.0 * np.array(shot.details)[scene.parts] + (roles == OWN)
    # The facets of bolts and fillets are most of the faces, and too small to hide anything.
    faces, lengths = nearest_faces(scene, frames, DISTANCE, _TRIAL, least_area=2 * (2 / _TRIAL[1]) ** 2)
    scores = np.append(worth, 0.0)[faces].repeat(lengths).reshape(len(frames), -1).sum(axis=1)
    best: Floats = frames[np.argmax(scores * liking)]
    return best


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


def _square_on(scene: Facets, roles: Ints, frames: Floats) -> Floats:
    """A liking for views across the plane of the item's members, where there is no plate to face."""
    points = scene.points[scene.edges[0, roles[scene.edge_faces] != OTHER]]
    normal = np.linalg.eigh(points.T @ points)[1][:, 0]
    liking: Floats = (0.2 + np.abs(frames[:, 2] @ normal)) * (1 - 0.1 * frames[:, 2, 2])
    return liking
