"""A scarf's tail or a braid: beads on a string, pulled by gravity and by the air that they move through."""

from __future__ import annotations

import math
from itertools import pairwise

from game.animation.anatomy import Anatomy
from game.animation.ik import swing
from game.animation.rigging import Rigging
from game.vec3 import ZERO, Vec3

GRAVITY = 9.8
DRAG = 5.5  # per second: at a run it lifts the tail most of the way to level
FLUTTER, FLUTTER_RATE = 0.3, 15.0  # the gusts' share of the speed through the air, and radians a second
BREEZE, BREEZE_RATE = 0.16, 1.9  # metres a second, and radians a second
LONGEST_STEP, MOST_STEPS = 1 / 50, 6
FASTEST = 12.0  # metres a second: anything faster is a jump in position, not a motion
NECK_RADIUS, HEM_RADIUS = 0.125, 0.21  # the body, as a cone
HEM = 1.4  # where the cone ends, if the head is 0 and the hips are 1
FLOOR = 0.03
RECOIL = 0.9
INERTIA = 0.45  # the share of the knot's change of speed that the beads feel: a game's starts and stops are inhuman


class Tail:
    """Beads are kept in the world's axes, measured from the knot, so that a long frame cannot leave them behind."""

    def __init__(self, joints: list[int], anatomy: Anatomy) -> None:
        self._joints, self._anatomy = joints, anatomy
        self._beads: list[list[float]] = []  # position and velocity
        self._knot = self._velocity = ZERO
        self._time = float(joints[0])  # so that no two tails flutter in step

    def update(self, rigging: Rigging, grounded: bool, dt: float) -> None:
        space = rigging.space
        knot = rigging.place(self._joints[0])
        links = [rigging.animated(b) - rigging.animated(a) for a, b in pairwise(self._joints)]
        links.append(links[-1])  # the last joint has no child to show its length
        last, self._knot = self._knot, space.to_world(knot)
        if not self._beads:
            last = self._knot
            self._beads = [[*space.turn_out(sum(links[: n + 1], ZERO)), *ZERO] for n in range(len(links))]
        if dt > 0.0:
            velocity = (self._knot - last) / dt
            velocity *= FASTEST / max(velocity.length(), FASTEST)
            carried, self._velocity = (velocity - self._velocity) * (1.0 - INERTIA), velocity
            for bead in self._beads:
                bead[3:] = carried + bead[3:]
            lengths, spine = [link.length() for link in links], self._spine(rigging, knot)
            steps = min(math.ceil(dt / LONGEST_STEP), MOST_STEPS)
            for _ in range(steps):
                floor = FLOOR - knot.y if grounded else -math.inf
                self._step(lengths, velocity, spine, floor, min(dt / steps, LONGEST_STEP))

        place = knot
        for joint, link, bead in zip(self._joints, links, self._beads, strict=True):
            end = knot + space.turn_in(Vec3(*bead[:3]))
            rigging.move(joint, swing(link, end - place), place)
            place = end

    def _spine(self, rigging: Rigging, knot: Vec3) -> tuple[Vec3, Vec3] | None:
        """The head, from the knot, and the way from there to the hem."""
        if self._anatomy.head is None or not self._anatomy.legs:
            return None
        left, right = (rigging.place(leg.root) for leg in self._anatomy.legs)
        head = rigging.place(self._anatomy.head)
        return rigging.space.turn_out(head - knot), rigging.space.turn_out(left.lerp(right, 0.5) - head) * HEM

    def _step(self, lengths: list[float], knot: Vec3, spine: tuple[Vec3, Vec3] | None, floor: float, dt: float) -> None:
        """Let each bead fly free, then put it back on the string. `knot` is the knot's velocity."""
        self._time += dt
        kx, ky, kz = knot
        gust, drag = FLUTTER * math.hypot(kx, ky, kz), 1.0 - math.exp(-DRAG * dt)
        breeze = BREEZE * math.sin(BREEZE_RATE * self._time)
        ax = ay = az = 0.0  # the bead above
        for index, (length, (x0, y0, z0, vx, vy, vz)) in enumerate(zip(lengths, self._beads, strict=True)):
            ripple = FLUTTER_RATE * self._time - 1.5 * index
            vx += (breeze + gust * math.sin(0.61 * ripple) - vx) * drag
            vy += (gust * math.sin(ripple) - vy) * drag - GRAVITY * dt
            vz += (breeze + gust * math.cos(0.53 * ripple) - vz) * drag
            x, y, z = x0 + (vx - kx) * dt, y0 + (vy - ky) * dt, z0 + (vz - kz) * dt
            if spine is not None:
                x, y, z = _outside(x, y, z, *spine)
            y = max(y, floor)
            scale = length / max(math.hypot(x - ax, y - ay, z - az), 1e-9)
            ax, ay, az = ax + (x - ax) * scale, ay + (y - ay) * scale, az + (z - az) * scale
            self._beads[index] = [ax, ay, az, kx + (ax - x0) / dt, ky + (ay - y0) / dt, kz + (az - z0) / dt]
            if index:  # the string pulls the bead above as well, and without that the tail cracks like a whip
                above = self._beads[index - 1]
                above[3] += (x - ax) * RECOIL / dt
                above[4] += (y - ay) * RECOIL / dt
                above[5] += (z - az) * RECOIL / dt


def _outside(x: float, y: float, z: float, top: Vec3, down: Vec3) -> tuple[float, float, float]:
    """The nearest place that is not inside the body."""
    (tx, ty, tz), (dx, dy, dz) = top, down
    along = ((x - tx) * dx + (y - ty) * dy + (z - tz) * dz) / (dx * dx + dy * dy + dz * dz + 1e-12)
    along = min(max(along, 0.0), 1.0)
    cx, cy, cz = tx + dx * along, ty + dy * along, tz + dz * along
    push = max((NECK_RADIUS + (HEM_RADIUS - NECK_RADIUS) * along) / (math.hypot(x - cx, y - cy, z - cz) + 1e-9), 1.0)
    return cx + (x - cx) * push, cy + (y - cy) * push, cz + (z - cz) * push
