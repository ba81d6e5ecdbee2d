"""A scarf's tail or a braid: beads on a string, pulled by gravity and by the air that they move through."""

from __future__ import annotations

import math
from itertools import pairwise, starmap
from typing import NamedTuple

from game.animation.anatomy import Anatomy
from game.animation.ik import swing
from game.animation.rigging import Rigging
from game.vec3 import ZERO, Vec3, as_vec3

GRAVITY = 9.8
DRAG = 5.5  # per second: at a run it lifts the tail most of the way to level
FLUTTER, FLUTTER_RATE = 0.3, 15.0  # the gusts' share of the speed through the air, and radians a second
BREEZE, BREEZE_RATE = 0.16, 1.9  # metres a second, and radians a second
LONGEST_STEP, MOST_STEPS = 1 / 50, 6
FASTEST = 12.0  # metres a second: anything faster is a jump in position, not a motion
NECK_DEPTH, SEAT_DEPTH = 0.135, 0.2  # from the head joint and from the hips to the back
FLOOR = 0.03
NO_PLANE: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)  # a normal, and a distance from the knot
RECOIL = 0.9
INERTIA = 0.45  # the share of the knot's change of speed that the beads feel: a game's starts and stops are inhuman


class Back(NamedTuple):
    """A plane that lies along the figure's back. Kept behind it, a tail can't wind round an arm or the neck."""

    outward: Vec3
    offset: float  # from the figure's origin, along that


def back_of(rigging: Rigging, anatomy: Anatomy) -> Back | None:
    if anatomy.head is None or not anatomy.legs:
        return None
    places, (left, right), (x, y, z) = rigging.places, anatomy.legs, rigging.places[anatomy.head]
    (lx, ly, lz), (rx, ry, rz) = places[left.root], places[right.root]
    dx, dy, dz = (lx + rx) / 2 - x, (ly + ry) / 2 - y, (lz + rz) / 2 - z  # down her back
    if anatomy.arms:  # the shoulders twist against the hips, and a tail hangs from the shoulders
        (lx, ly, lz), (rx, ry, rz) = places[anatomy.arms[0].root], places[anatomy.arms[1].root]
    bx, by, bz = as_vec3((lx - rx, ly - ry, lz - rz)).cross((dx, dy, dz))  # behind her
    if (size := math.hypot(bx, by, bz)) < 1e-6:
        return None
    bx, by, bz, lean = bx / size, by / size, bz / size, (SEAT_DEPTH - NECK_DEPTH) / (dx * dx + dy * dy + dz * dz)
    outward = as_vec3((bx - dx * lean, by - dy * lean, bz - dz * lean)).normalised()
    return Back(outward, outward.dot((x + bx * NECK_DEPTH, y + by * NECK_DEPTH, z + bz * NECK_DEPTH)))


class Tail:
    """Beads are kept in the world's axes, measured from the knot, so that a long frame cannot leave them behind."""

    def __init__(self, joints: list[int]) -> None:
        self._joints = joints
        self._hangs_behind = False
        self._beads: list[list[float]] = []  # position and velocity
        self._knot, self._velocity = ZERO, (0.0, 0.0, 0.0)
        self._time = float(joints[0])  # so that no two tails flutter in step

    def update(self, rigging: Rigging, back: Back | None, grounded: bool, dt: float) -> None:
        space, places = rigging.space, [*map(rigging.places.__getitem__, self._joints)]
        knot = rigging.shift + places[0]
        links = [(bx - ax, by - ay, bz - az) for (ax, ay, az), (bx, by, bz) in pairwise(places)]
        links.append(links[-1])  # the last joint has no child to show its length
        last, self._knot = self._knot, space.to_world(knot)
        if not self._beads:
            last = self._knot
            self._hangs_behind = back is not None and back.outward.dot(places[-1]) - back.offset > -SEAT_DEPTH
            self._beads = [[*space.turn_out(sum(links[: n + 1], ZERO)), *ZERO] for n in range(len(links))]
        if dt > 0.0:
            self._carry(last, max(dt, math.dist(self._knot, last) / FASTEST))
            lengths, plane = [*starmap(math.hypot, links)], NO_PLANE
            if back is not None and self._hangs_behind:
                plane = (*space.turn_out(back.outward), back.offset - back.outward.dot(places[0]))
            steps, floor = min(math.ceil(dt / LONGEST_STEP), MOST_STEPS), FLOOR - knot.y if grounded else -math.inf
            for _ in range(steps):
                self._step(lengths, plane, floor, min(dt / steps, LONGEST_STEP))

        (kx, ky, kz), ax, ay, az = knot, 0.0, 0.0, 0.0  # the bead above
        for joint, link, bead in zip(self._joints, links, self._beads, strict=True):
            x, y, z = space.turn_in(bead[:3])
            rigging.move(joint, swing(link, (x - ax, y - ay, z - az)), (kx + ax, ky + ay, kz + az))
            ax, ay, az = x, y, z

    def _carry(self, last: Vec3, seconds: float) -> None:
        """Give the beads their share of the knot's change of speed."""
        (x, y, z), (x0, y0, z0), (vx, vy, vz) = self._knot, last, self._velocity
        self._velocity = x, y, z = (x - x0) / seconds, (y - y0) / seconds, (z - z0) / seconds
        x, y, z = (x - vx) * (1.0 - INERTIA), (y - vy) * (1.0 - INERTIA), (z - vz) * (1.0 - INERTIA)
        for bead in self._beads:
            bead[3] += x
            bead[4] += y
            bead[5] += z

    def _step(self, lengths: list[float], plane: tuple[float, ...], floor: float, dt: float) -> None:
        """Let each bead fly free, then put it back on the string."""
        self._time += dt
        (kx, ky, kz), (nx, ny, nz, offset) = self._velocity, plane
        gust, drag = FLUTTER * math.hypot(kx, ky, kz), 1.0 - math.exp(-DRAG * dt)
        breeze = BREEZE * math.sin(BREEZE_RATE * self._time)
        ax = ay = az = 0.0  # the bead above
        for index, (length, (x0, y0, z0, vx, vy, vz)) in enumerate(zip(lengths, self._beads, strict=True)):
            if (depth := offset - x0 * nx - y0 * ny - z0 * nz) > 0.0:  # a turning back sweeps it along, with no kick
                x0, y0, z0 = x0 + nx * depth, y0 + ny * depth, z0 + nz * depth
            ripple = FLUTTER_RATE * self._time - 1.5 * index
            vx += (breeze + gust * math.sin(0.61 * ripple) - vx) * drag
            vy += (gust * math.sin(ripple) - vy) * drag - GRAVITY * dt
            vz += (breeze + gust * math.cos(0.53 * ripple) - vz) * drag
            x, y, z = x0 + (vx - kx) * dt, y0 + (vy - ky) * dt, z0 + (vz - kz) * dt
            if (depth := offset - x * nx - y * ny - z * nz) > 0.0:
                x, y, z = x + nx * depth, y + ny * depth, z + nz * depth
            y = y if y > floor else floor
            scale = length / (math.hypot(x - ax, y - ay, z - az) + 1e-12)
            ax, ay, az = ax + (x - ax) * scale, ay + (y - ay) * scale, az + (z - az) * scale
            self._beads[index] = [ax, ay, az, kx + (ax - x0) / dt, ky + (ay - y0) / dt, kz + (az - z0) / dt]
            if index:  # the string pulls the bead above as well, and without that the tail cracks like a whip
                above = self._beads[index - 1]
                above[3] += (x - ax) * RECOIL / dt
                above[4] += (y - ay) * RECOIL / dt
                above[5] += (z - az) * RECOIL / dt
