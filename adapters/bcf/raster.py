"""Flat faces to a shaded picture, with a depth buffer and without a graphics card."""

import struct
import zlib
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bim_gusset.common.arrays import Floats, Ints, ranges

from .facets import Facets

Size = tuple[int, int]
"""Width and height in pixels."""

_SHADES = 16
"""For each colour: 0 is the outline, the others run from dark to light."""
_LIGHT = np.array([-0.35, -0.6, -0.72])
"""Toward the lamp, which hangs above the viewer's left shoulder."""
_DEPTH_STEPS = 16
"""To a pixel."""
_EDGE_ON = 1e-4
_LOW_HALF = 2**32 - 1


class Runs(NamedTuple):
    """Pixels, row after row, as runs that show one face. -1 is the background."""

    faces: Ints
    lengths: Ints


def nearest_faces(scene: Facets, frames: Floats, eye: float, size: Size, least_area: float = 0.0) -> Runs:
    """What is seen in each frame, one picture after the other.

    A frame's rows point right, down and forward. The projection is parallel, and the picture is 2 high and has the
    origin in its middle. What lies more than `eye` before the origin is cut off.
    """
    width, height = size
    # (xyz, frame and point), in pixels from the centre of the first one and from the eye.
    turns = frames.transpose(1, 0, 2).reshape(-1, 3)
    points = (turns @ scene.points.T).reshape(3, -1) * (height / 2)
    points += np.array([[width / 2 - 0.5], [height / 2 - 0.5], [eye * height / 2]])
    normals = (turns @ scene.normals.T).reshape(3, len(frames), -1)
    is_shown = (normals[2] < -_EDGE_ON) & (scene.areas > least_area)
    page, edge = np.nonzero(is_shown[:, scene.edge_faces])
    ends = scene.edges.take(edge, axis=1) + page * len(scene.points)
    face, start, stop = _spans(points[0][ends], points[1][ends], scene.edge_faces[edge], page, size)

    # A span's depth is `level + slope * pixel`, with the pixels numbered through all rows and frames.
    slope_x, slope_y = normals[:2] * (-_DEPTH_STEPS / np.minimum(normals[2], -_EDGE_ON))
    x, y, z = points.reshape(3, len(frames), -1).take(scene.anchors, axis=2)
    at_origin = z * _DEPTH_STEPS - slope_x * x - slope_y * (y + height * np.arange(len(frames))[:, None])
    row = start // width
    plane = row // height * len(scene.anchors) + face
    level = at_origin.ravel()[plane] + (slope_y - slope_x * width).ravel()[plane] * row
    return _nearest(_Spans(face, start, stop, level, slope_x.ravel()[plane]), len(frames) * height * width)


class _Spans(NamedTuple):
    """The runs of pixels that faces cover, each within a row."""

    face: Ints
    start: Ints
    stop: Ints
    level: Floats
    slope: Floats


def _spans(x: Floats, y: Floats, faces: Ints, pages: Ints, size: Size) -> tuple[Ints, Ints, Ints]:
    """Face, start and stop, from the edges' ends. In each row, a face's nth left border pairs with its nth right."""
    width, height = size
    count = int(faces.max(initial=0)) + 1
    drawn = pages * count + faces
    # Only whole faces may be left out, or the borders would not pair.
    is_within = (np.bincount(drawn, x[0] > 0) > 0) & (np.bincount(drawn, x[0] < width) > 0)
    one, other = _pixel(y, height)
    edge, row = ranges(np.minimum(one, other), np.abs(one - other) * is_within[drawn])
    slope = (x[1] - x[0]) / np.where(one == other, 1, y[1] - y[0])
    # Both faces at an edge must find the same crossing, though they run along it in opposite ways.
    at_top = np.minimum(*(x - slope * y))
    # One sort puts them in order by side, face and pixel.
    keys = (one > other).astype(np.int64) << 62 | faces << 32 | pages * (height * width)
    crossings = keys[edge] + row * width + _pixel(at_top[edge] + slope[edge] * row, width)
    crossings.sort()
    left, right = crossings.reshape(2, -1) & _LOW_HALF
    kept = np.flatnonzero(left < right)
    return crossings[kept] >> 32, left[kept], right[kept]


def _pixel(position: Floats, size: int) -> Ints:
    """The first at or after the position."""
    pixels: Ints = np.ceil(np.minimum(np.maximum(position, 0), size)).astype(np.intp)
    return pixels


def _nearest(spans: _Spans, size: int) -> Runs:
    """In a stretch where no span starts or stops, a face that is nearest at both ends is so between them."""
    is_cut = np.zeros(size + 1, dtype=bool)
    is_cut[spans.start] = is_cut[spans.stop] = is_cut[0] = is_cut[size] = True
    cuts = np.flatnonzero(is_cut)
    places = np.empty(size + 1, dtype=np.int32)
    places[cuts] = np.arange(len(cuts))
    first = places[spans.start].astype(np.intp)
    span, stretch = ranges(first, places[spans.stop] - first)
    face, level, slope = spans.face[span], spans.level[span], spans.slope[span]
    lengths = cuts[1:] - cuts[:-1]
    from_depth, to_depth = level + slope * cuts[stretch], level + slope * (cuts[1:] - 1)[stretch]
    at_start = _winners(face, from_depth, stretch, len(lengths))

    # The few stretches in which faces cross each other, or the plane of the eye, are settled pixel by pixel.
    is_open = at_start != _winners(face, to_depth, stretch, len(lengths))
    is_open[stretch[from_depth * to_depth < 0]] = True
    if not is_open.any():
        return Runs(at_start, lengths)
    pieces = np.where(is_open, lengths, 1)
    source, pixels = ranges(cuts[:-1], pieces)
    rivals = np.flatnonzero(is_open[stretch])
    rival, slots = ranges((pieces.cumsum() - pieces)[stretch[rivals]], pieces[stretch[rivals]])
    rival = rivals[rival]
    seen = at_start[source]
    seen[slots] = _winners(face[rival], level[rival] + slope[rival] * pixels[slots], slots, len(pixels))[slots]
    return Runs(seen, np.where(is_open, 1, lengths)[source])


def _winners(faces: Ints, depths: Floats, slots: Ints, count: int) -> Ints:
    """For each slot, the nearest of the faces that compete for it."""
    least = np.full(count, 2**63 - 1, dtype=np.uint64)
    # Depth above the face's index in one number, so that one minimum finds both. Unsigned, a negative depth loses.
    np.minimum.at(least, slots, (depths.astype(np.int64) << 32 | faces).view(np.uint64))
    return least.astype(np.int32).astype(np.intp)


def picture(scene: Facets, frame: Floats, eye: float, size: Size, inks: Ints, colours: Sequence[str]) -> bytes:
    """A PNG with lines along the edges. `inks` picks each face's colour."""
    width, height = size
    faces, lengths = nearest_faces(scene, frame[None], eye, size)
    shades = 1 + np.rint(np.clip(scene.normals @ (_LIGHT @ frame), 0, 1) * (_SHADES - 2)).astype(np.intp)
    # The background comes last in each table, where -1 finds it.
    tones = np.append(inks * _SHADES + shades, len(colours) * _SHADES).astype(np.uint8)
    stops = lengths.cumsum()
    changes = np.flatnonzero(np.append(faces[:-1] != faces[1:], True))
    faces, stops = faces[changes], stops[changes]
    lengths = stops.copy()
    lengths[1:] -= stops[:-1]
    pixels, seen = tones[faces].repeat(lengths), faces.astype(np.min_scalar_type(-len(tones))).repeat(lengths)

    planes = np.zeros((5, len(tones)))
    planes[:3, :-1], planes[4, :-1] = scene.normals.T, scene.parts + 1
    planes[3, :-1] = np.einsum("ij,ij->i", scene.normals, scene.points[scene.anchors]) * (height / 2)
    for step, at in (
        (1, stops[stops // width * width < stops] - 1),
        (width, np.flatnonzero(seen[:-width] != seen[width:])),
    ):
        here, there = seen[at].astype(np.intp), seen[at + step].astype(np.intp)
        edge = _is_edge(planes.take(here, axis=1), planes.take(there, axis=1))
        pixels[at[edge]] = inks[np.maximum(here, there)[edge]] * _SHADES
    return _png(pixels.reshape(height, width), _palette(tuple(colours)))


def _is_edge(one: Floats, other: Floats) -> NDArray[np.bool_]:
    """Two parts, a sharp bend or a step between parallel faces; not the facets of a tube."""
    cosine = np.einsum("ij,ij->j", one[:3], other[:3])
    step = (cosine > 0.9999) & (np.abs(one[3] - other[3]) > 1)
    edge: NDArray[np.bool_] = (one[4] != other[4]) | (cosine < 0.85) | step
    return edge


@cache
def _palette(colours: tuple[str, ...]) -> bytes:
    brightness = [0.3, *np.linspace(0.68, 1.2, _SHADES - 1)]
    channels = (
        min(round(c * factor), 255) for colour in colours for factor in brightness for c in bytes.fromhex(colour)
    )
    return bytes(channels) + b"\xff\xff\xff"


def _png(pixels: NDArray[np.uint8], palette: bytes) -> bytes:
    height, width = pixels.shape
    rows = np.zeros((height, width + 1), dtype=np.uint8)
    rows[:, 1:] = pixels
    packer = zlib.compressobj(strategy=zlib.Z_RLE)
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 3, 0, 0, 0),
        b"PLTE" + palette,
        b"IDAT" + packer.compress(rows.tobytes()) + packer.flush(),
        b"IEND",
    )
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
