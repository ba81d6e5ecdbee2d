"""Wheels that hang by ribbons. A whole turn takes q to -q and tangles them, and a second lets them slip free."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from game.formats.errors import InputError
from game.formats.gltf.model import Floats
from game.maths import batch
from game.maths.damping import smoothstep
from game.maths.directions import pitch_quat
from game.maths.transform import Transform
from game.quat import Quat
from game.vec3 import UP, Z_AXIS, Vec3
from game.world.level import Marker
from game.world.puzzles.lights import Beam, Light, Ribbon, Spark
from game.world.puzzles.puzzle import Handle, Puzzle

Signs = tuple[int, ...]  # the w of each wheel's quaternion: 1 when its ribbons are flat, and -1 when they are tangled

WHOLE_TURN = Quat.from_axis_angle(Z_AXIS, math.tau)
MOST_WHEELS = 8
PULL_SECONDS, TURN_SECONDS, PAUSE_SECONDS, SWING_SECONDS = 0.6, 1.7, 0.3, 2.4
SHADES = (1.0, 0.8, 0.62)  # of a wheel's three ribbons, so that the eye can follow one
HUB, HALF_WIDTH = 0.25, 0.065  # as shares of the frame's radius
ALONG = np.linspace(0.0, 1.0, 61)  # a ribbon, from the frame to the wheel
SILK, LINING = Vec3(1.0, 0.75, 0.3), Vec3(0.9, 0.92, 1.0)


class Wheel(NamedTuple):
    part: Marker
    radius: float  # of its frame
    colour: Vec3


def ribbon_turns(twist: float, swing: float) -> Floats:
    """The turn at each place along a ribbon. `swing` tips one whole twist's axis right over, and moves neither end."""
    angles = math.tau * ALONG - 0.5 * np.sin(math.tau * ALONG)  # gentler at the ends, where it is tied
    tipped = _about(pitch_quat(math.pi * swing).rotate(Z_AXIS), angles)
    return batch.multiply(tipped, _about(Z_AXIS, angles * (twist - 1)))


def _about(axis: Vec3, angles: Floats) -> Floats:
    return np.column_stack([np.outer(np.sin(angles / 2), axis), np.cos(angles / 2)])


def ribbons_of(wheel: Wheel, twist: float, swing: float) -> Iterator[Ribbon]:
    """Each turn moves one of a nest of spheres, so no ribbon can pass through another, or through the wheel."""
    turns = batch.multiply(wheel.part.pose.rotation, ribbon_turns(twist, swing))
    radii, faces = wheel.radius * (1 + (HUB - 1) * ALONG[:, None]), batch.rotate(turns, Z_AXIS)
    kept = slice(None, None, 1 if twist else len(ALONG) - 1)  # a flat one needs only its ends
    half_width = HALF_WIDTH * wheel.radius / (1 + 0.4 * twist * (1 - swing))  # stretched, it narrows
    for number, shade in enumerate(SHADES):
        angle, colour = math.tau * number / len(SHADES), wheel.colour * shade
        spine = batch.rotate(turns, radii * (math.sin(angle), math.cos(angle), 0.0)) + np.array(wheel.part.position)
        across = np.cross(np.gradient(spine, axis=0), faces)
        across *= half_width / np.linalg.norm(across, axis=1, keepdims=True)
        yield Ribbon((spine - across)[kept], (spine + across)[kept], colour, colour.lerp(LINING, 0.7))


class Ribbons(Puzzle[Signs]):
    IDEA = "One whole turn tangles the ribbons, and two set them free. A quaternion, too, needs two to come back."
    LESSON = "double-cover"
    HINTS = (
        "The wheels never turn back. A second whole turn undoes the first",
        "Each lever shows the wheels that it turns. You may have to tangle one to free another",
        "Two pulls are the same as none, so no lever is needed twice. Reset, and try one pull of each",
    )
    OPTIONS = ("tangled", "wheels")

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        parts = sorted(self.all("wheel"), key=lambda part: part.number("index", 0))
        if not 1 <= len(parts) <= MOST_WHEELS:
            raise InputError(f"node {marker.name!r}: needs 1 to {MOST_WHEELS} parts whose 'role' is 'wheel'.")
        self.wheels = tuple(Wheel(p, p.number("radius", 2.0, 0.2, 20.0), p.point("colour") or SILK) for p in parts)
        self._levers = {f"lever {number}": lever for number, lever in enumerate(self.all("lever"))}
        self._turned = {move: self._turned_by(lever) for move, lever in self._levers.items()}
        self.begin(tuple(-1 if part.number("tangled", 0, 0, 1) else 1 for part in parts))
        if self.solution() is None:
            raise InputError(f"node {marker.name!r}: no pulls of its levers set all of its wheels free.")

    def moves(self, state: Signs) -> list[str]:
        return list(self._levers)

    def after(self, state: Signs, move: str) -> Signs:
        turned = self._turned[move]
        return tuple(round((WHOLE_TURN * w).w) if index in turned else w for index, w in enumerate(state))

    def is_goal(self, state: Signs) -> bool:
        return min(state) == 1

    def handles(self) -> Iterator[Handle]:
        for move, lever in self._levers.items():
            yield Handle(lever.position, lever.text("text", "Pull the lever"), move, 1.6)

    def seconds_for(self, move: str) -> float:
        frees_one = any(old < new for old, new in zip(self.before, self.state, strict=True))
        return TURN_SECONDS + (PAUSE_SECONDS + SWING_SECONDS) * frees_one

    def pose_at_rest(self, part: Marker, state: Signs) -> Transform:
        """A wheel looks the same after a whole turn. Only its ribbons remember."""
        return part.pose

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        if part is self._levers.get(move):
            turn = pitch_quat(0.8 * math.sin(math.pi * smoothstep(self._seconds, 0.0, PULL_SECONDS)))
        else:
            twists = (self.winding(index)[0] for index, wheel in enumerate(self.wheels) if wheel.part is part)
            turn = Quat.from_axis_angle(Z_AXIS, math.tau * next(twists, 0.0))
        return Transform(part.position, part.pose.rotation * turn)

    def winding(self, index: int) -> tuple[float, float]:
        """The whole turns in a wheel's ribbons, and how far round the wheel they have swung, from 0 to 1."""
        was_tangled = self.before[index] < 0
        if self.before[index] == self.state[index]:
            return float(was_tangled), 0.0
        swing = smoothstep(self._seconds - TURN_SECONDS - PAUSE_SECONDS, 0.0, SWING_SECONDS)
        return was_tangled + smoothstep(self._seconds, 0.0, TURN_SECONDS), swing * was_tangled

    def lights(self) -> Iterator[Light]:
        """A free wheel shines, and sends a beam to the lock until that has opened: it would cross the doorway."""
        for index, wheel in enumerate(self.wheels):
            yield from ribbons_of(wheel, *self.winding(index))
            if shine := self._shine(index):
                hub, colour = wheel.part.pose.apply(Z_AXIS * 0.3), wheel.colour * shine
                yield Spark(hub, colour, wheel.radius * 0.55)
                for lock in () if self.is_solved else self.all("lock"):
                    yield Beam(wheel.part.pose.apply(UP * -wheel.radius), lock.position, colour, 0.06)

    def status(self) -> str:
        free = sum(self._shine(index) > 0.5 for index in range(len(self.wheels)))
        if any(old < new for old, new in zip(self.before, self.state, strict=True)):
            return "A second whole turn, the same way: now the ribbons can slip free"
        return f"Wheels free: {free} of {len(self.wheels)}" + ". One whole turn tangles" * (self.before != self.state)

    def _shine(self, index: int) -> float:
        twist, swing = self.winding(index)
        return max(smoothstep(swing, 0.85, 1.0), 1.0 - smoothstep(twist, 0.0, 0.15))

    @property
    def _seconds(self) -> float:
        return self.progress * self.seconds_for(self.move or "")

    def _turned_by(self, lever: Marker) -> frozenset[int]:
        names = [f"{wheel.part.number('index', 0):g}" for wheel in self.wheels]
        wanted = lever.text("wheels", " ".join(names)).strip("[]").replace(",", " ").split()
        wanted = [word.removesuffix(".0") for word in wanted]
        if not wanted or not set(wanted) <= set(names):
            raise InputError(f"node {lever.name!r}: 'wheels' must list the 'index' of each, from {' '.join(names)}.")
        return frozenset(index for index, name in enumerate(names) if name in wanted)
