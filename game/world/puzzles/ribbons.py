"""Wheels that hang by ribbons, as in Dirac's belt trick.

One full turn takes a wheel's quaternion from q to -q and tangles its ribbons. After a second turn they can slip free.
"""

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
from game.quat import IDENTITY, Quat
from game.vec3 import UP, Z_AXIS, Vec3
from game.world.level import Marker
from game.world.puzzles.lights import Beam, Light, Ribbon
from game.world.puzzles.puzzle import Handle, Puzzle

Signs = tuple[int, ...]  # the w of each wheel's quaternion: 1 when its ribbons are flat, and -1 when they are tangled

FULL_TURN = Quat.from_axis_angle(Z_AXIS, math.tau)  # (0, 0, 0, -1)
MOST_WHEELS = 8
LEVER_SWING = 0.8  # radians
PULL_SECONDS = 0.6  # for the lever to swing out and back
TURN_SECONDS = 1.7  # for a wheel's full turn
PAUSE_SECONDS = 0.3  # after a second turn
SWING_SECONDS = 2.4  # for the ribbons to pass round the wheel and come free
SHADES = (1.0, 0.8, 0.62)  # the brightness of each of a wheel's ribbons, so that one is easy to follow
HUB_RADIUS = 0.25  # as a fraction of the frame's radius
ALONG = np.linspace(0.0, 1.0, 61)  # the sample points of a ribbon, from the frame (0) to the wheel (1)
DEFAULT_COLOUR = Vec3(1.0, 0.75, 0.3)
BACK_COLOUR = Vec3(0.9, 0.92, 1.0)


class Hanging(NamedTuple):
    """How a wheel hangs in its frame, which is a circle in the wheel's XY plane."""

    axis: Vec3  # that the wheel rotates about. It is perpendicular to X
    ribbon_count: int  # they are evenly spaced, and the first is at +Y
    half_width: float  # of a ribbon, as a fraction of the frame's radius


# By the wheel's option `axis`. Ribbons in the plane of rotation wind into a spiral. Those along the axis twist.
HANGINGS = {"z": Hanging(Z_AXIS, 3, 0.065), "y": Hanging(UP, 2, 0.2)}


class Wheel(NamedTuple):
    """One wheel of the puzzle."""

    part: Marker
    radius: float  # of the frame that it hangs in, in metres
    colour: Vec3
    hanging: Hanging


class Winding(NamedTuple):
    """The shape of a wheel's ribbons at one moment."""

    twist: float  # full turns, from 0 to 2
    swing: float  # how far the ribbons have passed round the wheel, from 0 to 1


def ribbon_rotations(twist: float, swing: float, axis: Vec3 = Z_AXIS) -> Floats:
    """Return the rotation at each sample point of a ribbon, as quaternions with shape (len(ALONG), 4).

    As `swing` goes from 0 to 1, the axis of one full twist tilts by 180°, until it cancels the other twist.
    Neither end of the ribbon moves meanwhile.
    """
    angles = math.tau * ALONG - 0.5 * np.sin(math.tau * ALONG)  # the twist is gentler near the fixed ends
    tilted_axis = pitch_quat(math.pi * swing).rotate(axis)
    return batch.multiply(_rotations_about(tilted_axis, angles), _rotations_about(axis, angles * (twist - 1)))


def _rotations_about(axis: Vec3, angles: Floats) -> Floats:
    return np.column_stack([np.outer(np.sin(angles / 2), axis), np.cos(angles / 2)])


def ribbons_of(wheel: Wheel, twist: float, swing: float) -> Iterator[Ribbon]:
    """Yield the ribbons of a wheel.

    Each sample point lies on its own sphere around the wheel, and each sphere rotates rigidly. So no ribbon can pass
    through another, or through the wheel.
    """
    hanging = wheel.hanging
    rotations = batch.multiply(wheel.part.pose.rotation, ribbon_rotations(twist, swing, hanging.axis))
    radii = wheel.radius * (1 + (HUB_RADIUS - 1) * ALONG[:, None])
    normals = batch.rotate(rotations, Z_AXIS)
    stride = 1 if twist else len(ALONG) - 1  # a flat ribbon needs only its two ends
    half_width = hanging.half_width * wheel.radius / (1 + 0.4 * twist * (1 - swing))  # it narrows as it stretches
    for index, shade in enumerate(SHADES[: hanging.ribbon_count]):
        angle = math.tau * index / hanging.ribbon_count
        untwisted = radii * (math.sin(angle), math.cos(angle), 0.0)
        centre_line = batch.rotate(rotations, untwisted) + np.array(wheel.part.position)
        across = np.cross(np.gradient(centre_line, axis=0), normals)
        across *= half_width / np.linalg.norm(across, axis=1, keepdims=True)
        left = centre_line - across
        right = centre_line + across
        colour = wheel.colour * shade
        yield Ribbon(left[::stride], right[::stride], front=colour, back=colour.lerp(BACK_COLOUR, 0.9))


class Ribbons(Puzzle[Signs]):
    """Wheels whose ribbons must all be made flat. Each move is a lever that gives some of the wheels a full turn."""

    IDEA = "One full turn tangles the ribbons, and two set them free. A quaternion also repeats only after two."
    TOPIC = "Two full turns"
    LESSON = "double-cover"
    HINTS = (
        "A second full turn undoes the first",
        "To free one wheel, you may have to tangle another",
        "Reset, and pull each lever once",
    )
    OPTIONS = ("tangled", "wheels", "axis")

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        parts = sorted(self.all("wheel"), key=lambda part: part.number("index", 0))
        if not 1 <= len(parts) <= MOST_WHEELS:
            raise InputError(f"node {marker.name!r}: needs 1 to {MOST_WHEELS} parts whose 'role' is 'wheel'.")
        self.wheels = tuple(_read_wheel(part) for part in parts)
        self._levers = {f"lever {number}": lever for number, lever in enumerate(self.all("lever"))}  # by move
        self._wheels_of_move = {move: self._wheels_of(lever) for move, lever in self._levers.items()}
        self.begin(tuple(-1 if part.number("tangled", 0, low=0, high=1) else 1 for part in parts))
        if self.solution() is None:
            raise InputError(f"node {marker.name!r}: no pulls of its levers set all of its wheels free.")

    def moves(self, state: Signs) -> list[str]:
        return list(self._levers)

    def after(self, state: Signs, move: str) -> Signs:
        signs = list(state)
        for index in self._wheels_of_move[move]:
            signs[index] = round((FULL_TURN * signs[index]).w)
        return tuple(signs)

    def is_goal(self, state: Signs) -> bool:
        return all(sign == 1 for sign in state)

    def handles(self) -> Iterator[Handle]:
        for move, lever in self._levers.items():
            yield Handle(lever.position, lever.text("text", "Pull the lever"), move, reach=1.6)

    def seconds_for(self, move: str) -> float:
        if self._is_freeing_a_wheel():
            return TURN_SECONDS + (PAUSE_SECONDS + SWING_SECONDS)
        return TURN_SECONDS

    def pose_at_rest(self, part: Marker, state: Signs) -> Transform:
        """Return the original pose, because a full turn changes only a wheel's ribbons."""
        return part.pose

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        if part is self._levers.get(move):
            rotation = pitch_quat(LEVER_SWING * math.sin(math.pi * smoothstep(self._seconds, 0.0, PULL_SECONDS)))
        else:
            rotation = self._rotation_of(part)
        return Transform(part.position, part.pose.rotation * rotation)

    def winding(self, index: int) -> Winding:
        """Return the current shape of the ribbons of the wheel at `index`."""
        was_tangled = self.before[index] < 0
        if self.before[index] == self.state[index]:
            return Winding(twist=1.0 if was_tangled else 0.0, swing=0.0)
        added_twist = smoothstep(self._seconds, 0.0, TURN_SECONDS)
        if not was_tangled:
            return Winding(twist=added_twist, swing=0.0)
        swing = smoothstep(self._seconds - TURN_SECONDS - PAUSE_SECONDS, 0.0, SWING_SECONDS)
        return Winding(twist=1.0 + added_twist, swing=swing)

    def lights(self) -> Iterator[Light]:
        """Draw the ribbons. A free wheel also sends a beam to the lock."""
        for index, wheel in enumerate(self.wheels):
            twist, swing = self.winding(index)
            yield from ribbons_of(wheel, twist, swing)
            brightness = self._brightness(index)
            if brightness == 0.0:
                continue
            colour = wheel.colour * brightness
            if not self.is_solved:  # afterwards the beams would cross the open doorway
                for lock in self.all("lock"):
                    yield Beam(wheel.part.pose.apply(UP * -wheel.radius), lock.position, colour, width=0.03)

    def status(self) -> str:
        if self._is_freeing_a_wheel():
            return "After a second full turn, the ribbons can be untangled"
        free = sum(self._brightness(index) > 0.5 for index in range(len(self.wheels)))
        text = f"Wheels free: {free} of {len(self.wheels)}"
        if self.before != self.state:
            text += ". One full turn tangles the ribbons"
        return text

    def _is_freeing_a_wheel(self) -> bool:
        return any(old < new for old, new in zip(self.before, self.state, strict=True))

    def _rotation_of(self, part: Marker) -> Quat:
        for index, wheel in enumerate(self.wheels):
            if wheel.part is part:
                return Quat.from_axis_angle(wheel.hanging.axis, math.tau * self.winding(index).twist)
        return IDENTITY

    def _brightness(self, index: int) -> float:
        """Return 1 for a free wheel and 0 for a tangled one, with a short fade between them."""
        twist, swing = self.winding(index)
        almost_freed = smoothstep(swing, 0.85, 1.0)
        barely_twisted = 1.0 - smoothstep(twist, 0.0, 0.15)
        return max(almost_freed, barely_twisted)

    @property
    def _seconds(self) -> float:
        """The time since the current move started."""
        return self.progress * self.seconds_for(self.move or "")

    def _wheels_of(self, lever: Marker) -> frozenset[int]:
        """Read a lever's `wheels` option, such as "0 2" or [0, 2], as positions in `self.wheels`."""
        names = [f"{wheel.part.number('index', 0):g}" for wheel in self.wheels]
        option = lever.text("wheels", " ".join(names))
        words = option.strip("[]").replace(",", " ").split()
        wanted = {word.removesuffix(".0") for word in words}
        if not wanted or not wanted <= set(names):
            raise InputError(f"node {lever.name!r}: 'wheels' must list the 'index' of each, from {' '.join(names)}.")
        return frozenset(index for index, name in enumerate(names) if name in wanted)


def _read_wheel(part: Marker) -> Wheel:
    radius = part.number("radius", 2.0, low=0.2, high=20.0)
    axis = part.text("axis", "z").lower()
    if axis not in HANGINGS:
        raise InputError(f"node {part.name!r}: 'axis' must be y or z, not {axis!r}.")
    return Wheel(part, radius, part.point("colour") or DEFAULT_COLOUR, HANGINGS[axis])
