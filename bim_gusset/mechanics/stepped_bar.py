"""Elastic buckling of a bar of prismatic segments under a constant force, held sideways at both ends.

The bending moment obeys M'' + (N/EI) M = 0, with M and M' continuous, so a 2x2 transfer matrix solves the bar
exactly. The number of critical loads below any force can be counted (Wittrick and Williams' idea), so the
search cannot land on a higher mode, however close two of them lie.

Inside, lengths are fractions of the whole and the load is s = sqrt(N), in which the phase grows evenly.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import acos, atan2, ceil, cos, hypot, inf, pi, sin, sqrt
from operator import attrgetter
from typing import NamedTuple

from bim_gusset.mechanics.roots import root_between

PINNED = 0.0
CLAMPED = inf

_Transfer = tuple[float, float, float, float]
_start = attrgetter("start")


class Segment(NamedTuple):
    """A prismatic length of the bar, in mm and Nmm²."""

    length: float
    EI: float


class _Wave(NamedTuple):
    """The moment in one segment: amplitude * sin(phase + k (x - start))."""

    start: float
    end: float
    k: float
    amplitude: float
    phase: float

    def at(self, x: float) -> float:
        return self.amplitude * sin(self.phase + self.k * (x - self.start))

    def where(self, angle: float, period: float) -> list[float]:
        """The places in the segment where the sine's argument is `angle` plus whole periods."""
        x = self.start + (angle + ceil((self.phase - angle) / period) * period - self.phase) / self.k
        places = []
        while x <= self.end:
            places.append(x)
            x += period / self.k
        return places


class _Shape(NamedTuple):
    waves: list[_Wave]
    constant: float
    slope: float
    """With `constant`, the part of the moment that the supports' reactions cause."""

    def moment(self, x: float) -> float:
        index = bisect_right(self.waves, x, key=_start) - 1
        return self.waves[max(index, 0)].at(x)

    def sag(self, x: float) -> float:
        """The deflection times the force."""
        return self.constant + self.slope * x - self.moment(x)

    def normalised(self, N_cr: float) -> "_Shape":
        waves, constant, slope = self
        places = [wave.start for wave in waves]
        for wave in waves:
            if abs(slope) < wave.amplitude * wave.k:
                level = acos(slope / (wave.amplitude * wave.k))
                places += wave.where(level, 2 * pi) + wave.where(-level, 2 * pi)
        peak = max([self.sag(x) / N_cr for x in places], key=abs)
        scaled = [_Wave(start, end, k, amplitude / peak, phase) for start, end, k, amplitude, phase in waves]
        return _Shape(scaled, constant / peak, slope / peak)


@dataclass(frozen=True)
class BucklingMode:
    """A critical load with its shape, scaled to a largest deflection of +1 mm. x runs from the first segment."""

    N_cr: float
    length: float
    _bar: "SteppedBar"

    @cached_property
    def _shape(self) -> _Shape:
        return self._bar._shape_at(self.N_cr).normalised(self.N_cr)

    def moment(self, x: float) -> float:
        """EI times the curvature, in Nmm per mm of amplitude."""
        return self._shape.moment(x)

    def deflection(self, x: float) -> float:
        """Between -1 and 1."""
        return self._shape.sag(x) / self.N_cr

    def peak_moment(self, segment: int) -> tuple[float, float]:
        """Where a segment is bent most, and the size of the moment there."""
        wave = self._shape.waves[segment]
        x = max([wave.start, wave.end, *wave.where(pi / 2, pi)], key=lambda x: abs(wave.at(x)))
        return x, abs(wave.at(x))

    def outline(self, count: int = 25) -> list[tuple[float, float]]:
        """About `count` points (x, deflection), closer together where the bar bends more, with every step."""
        (waves, constant, slope), N_cr = self._shape, self.N_cr
        weights = [(wave.end - wave.start) * (wave.k + pi / self.length) for wave in waves]
        per_weight = (count - 1) / sum(weights)
        points = []
        for (start, end, k, amplitude, phase), weight in zip(waves, weights, strict=True):
            parts = max(round(weight * per_weight), 1)
            for part in range(parts if weight else 0):
                x = start + (end - start) * part / parts
                points.append((x, (constant + slope * x - amplitude * sin(phase + k * (x - start))) / N_cr))
        return [*points, (self.length, 0.0)]


class SteppedBar:
    """`start` and `end` are the rotational stiffnesses of the supports in Nmm/rad: PINNED, CLAMPED or between."""

    def __init__(self, segments: Sequence[Segment], start: float = PINNED, end: float = PINNED) -> None:
        self.length = sum([length for length, _ in segments])
        if not (self.length > 0 and all(length >= 0 and 0 < EI < inf for length, EI in segments)):
            raise ValueError("a stepped bar needs a length, and a positive finite stiffness in every segment")
        if not (start >= 0 and end >= 0):
            raise ValueError("a support's stiffness cannot be negative")
        self._springs = (start, end)
        self._parts = [(length / self.length, self.length / sqrt(EI)) for length, EI in segments]

    def critical_load(self, order: int = 1) -> float:
        """The lowest critical load in N, or with `order` 2 the next one, and so on."""
        if order == 1 and not any(self._springs) and (found := self._lowest_between_pins()):
            return found
        low, below_low = 0.0, 0
        high = 1.1 * order * pi / sum([share * rate for share, rate in self._parts])
        while (below_high := self._count(high)) < order:
            low, below_low, high = high, below_high, 1.7 * high
        while low == 0 or below_high - below_low > 1:
            middle = (low + high) / 2
            if high - low < 1e-9 * high:
                return middle**2  # two modes coincide
            if (below := self._count(middle)) < order:
                low, below_low = middle, below
            else:
                high, below_high = middle, below
        return root_between(self._determinant if any(self._springs) else self._end_moment, low, high) ** 2

    def mode(self, order: int = 1) -> BucklingMode:
        """The critical load with its shape and moments."""
        return BucklingMode(self.critical_load(order), self.length, self)

    def _lowest_between_pins(self) -> float | None:
        """Without counting modes. None where the second lies so near that the approach is slow.

        The end moment is the product of all (1 - N/N_cr), so it is convex up to the first, and secants from below
        never pass that. They start at Dunkerley's lower bound.
        """
        x = flexibility = 0.0
        for share, rate in self._parts:
            start, x = x, x + share
            flexibility += rate * rate * share * ((x + start) / 2 - (x * x + x * start + start * start) / 3)
        N = step = 1 / flexibility
        before = 1.0
        for _ in range(12):
            moment = self._end_moment(sqrt(N))
            if moment >= before:
                break
            step *= moment / (before - moment)
            N, before = N + step, moment
            # What is left after a step is far less than the step.
            if abs(step) < 1e-10 * N:
                return N
        return None

    def _shape_at(self, N_cr: float) -> _Shape:
        s = sqrt(N_cr)
        # At a critical load the two supports' conditions agree; one of them may vanish altogether.
        on_moment, on_slope = max(self._conditions(s), key=lambda row: hypot(*row))
        first = moment = on_slope
        slope, x, waves = -on_moment / self.length, 0.0, []
        for share, rate in self._parts:
            k, length = s * rate / self.length, share * self.length
            wave = _Wave(x, x + length, k, hypot(moment, slope / k), atan2(moment, slope / k))
            waves.append(wave)
            x += length
            moment, slope = wave.at(x), wave.amplitude * k * cos(wave.phase + k * length)
        return _Shape(waves, first, (moment - first) / self.length)

    def _end_moment(self, s: float) -> float:
        """From a pin at the start. Between two pins it is the determinant, but for the sign."""
        moment, slope = 0.0, 1.0
        for share, rate in self._parts:
            k = s * rate
            sine, c = sin(k * share), cos(k * share)
            moment, slope = c * moment + sine / k * slope, c * slope - sine * k * moment
        return moment

    def _transfer(self, s: float) -> _Transfer:
        """Takes (M, M') from the start to the end."""
        t11, t12, t21, t22 = 1.0, 0.0, 0.0, 1.0
        for share, rate in self._parts:
            k = s * rate
            sine, c = sin(k * share), cos(k * share)
            up, down = sine / k, sine * k
            t11, t12, t21, t22 = c * t11 + up * t21, c * t12 + up * t22, c * t21 - down * t11, c * t22 - down * t12
        return t11, t12, t21, t22

    def _fixities(self, s: float) -> tuple[float, float]:
        """0 for a pin and 1 for a clamp."""
        start, end = self._springs
        sway = s * s * self.length
        return (1 / (1 + sway / start) if start else 0.0), (1 / (1 + sway / end) if end else 0.0)

    def _conditions(self, s: float) -> tuple[tuple[float, float], tuple[float, float]]:
        """Moment = stiffness x rotation at each support, as factors on M and M' at the start."""
        t11, t12, t21, t22 = self._transfer(s)
        p, q = self._fixities(s)
        return (p * t11 - 1, p * (t12 - 1)), (t11 - q * (1 + t21), t12 - q * t22)

    def _determinant(self, s: float) -> float:
        (a, b), (c, d) = self._conditions(s)
        return a * d - b * c

    def _count(self, s: float) -> int:
        """Critical loads below s²: the pinned bar's, less one for each negative flexibility at a held end."""
        half_waves, angle, previous = 0.0, 0.0, 1.0
        for share, rate in self._parts:
            turns, angle = divmod(atan2(rate * sin(angle), previous * cos(angle)) + s * rate * share, pi)
            half_waves, previous = half_waves + turns, rate
        p, q = self._fixities(s)
        if not (p or q):
            return int(half_waves)
        t11, t12, _, t22 = self._transfer(s)
        own = [1 / fixity - term / t12 for fixity, term in ((p, t11), (q, t22)) if fixity]
        if len(own) == 2 and own[0] * own[1] < (1 / t12 - 1) ** 2:
            return int(half_waves) - 1
        return int(half_waves) - (len(own) if own[0] < 0 else 0)
