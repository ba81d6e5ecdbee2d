"""The physics of a tail, which here means any chain of joints that hangs freely, such as a scarf or a braid.

A tail is simulated as beads on a string, pulled by gravity and by the air. Its top joint is called the anchor. The
simulation runs for every bead in every frame, so it uses plain floats, which are faster than Vec3.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise, starmap
from typing import NamedTuple

from game.animation.anatomy import Anatomy
from game.animation.corrections import Corrections, FigureSpace
from game.animation.ik import swing
from game.vec3 import ZERO, Vec3, as_vec3

GRAVITY = 9.8  # m/s²
DRAG = 5.5  # per second. At running speed, this lifts the tail until it is nearly level
REACTION = 0.9  # the share of the string's pull on a bead that also acts on the bead above
# The share of the anchor's acceleration that the beads feel. A game character starts and stops unnaturally quickly.
INERTIA = 0.45

BREEZE_SPEED = 0.16  # metres a second
BREEZE_RATE = 1.9  # radians a second
GUST_SHARE = 0.3  # the speed of the gusts that make the tail flutter, as a share of the anchor's speed
GUST_RATE = 15.0  # radians a second, along y
GUST_RATE_X = 0.61  # as a share of that. The three rates are unrelated, so that the flutter does not repeat
GUST_RATE_Z = 0.53
GUST_LAG = 1.5  # radians from one bead to the next, so that a wave runs down the tail

MAX_STEP = 1 / 50  # seconds
MAX_STEPS = 6  # in one frame
MAX_ANCHOR_SPEED = 12.0  # metres a second. Anything faster is a teleport

# These are in metres.
NECK_DEPTH = 0.135  # from the head joint to the surface of the back
HIP_DEPTH = 0.2  # from the hips to the surface of the back
FLOOR_CLEARANCE = 0.03
TINY_DISTANCE = 1e-12  # avoids dividing by zero when two beads meet

MIN_BACK_AREA = 1e-6  # square metres: the width of the back times its length


class Plane(NamedTuple):
    """The points p for which normal · p = offset. Beads are kept on the side that the normal points to."""

    normal: Vec3
    offset: float


NO_PLANE = Plane(ZERO, 0.0)  # no point is on the wrong side of this


@dataclass(slots=True)
class _Bead:
    """The lower end of one bone of a tail."""

    # Its position is relative to the anchor, so that a long frame cannot leave it behind, but along the world's axes.
    x: float
    y: float
    z: float
    # Its velocity is relative to the world.
    vx: float = 0.0
    vy: float = 0.0
    vz: float = 0.0


def find_back_plane(corrections: Corrections, anatomy: Anatomy) -> Plane | None:
    """Return the plane that lies along the figure's back, in figure space, or None if it has no head or no legs.

    A tail that is kept behind this plane cannot wind around an arm or the neck.
    """
    if anatomy.head is None or not anatomy.legs:
        return None
    positions = corrections.clip_positions
    head_x, head_y, head_z = positions[anatomy.head]
    left, right = anatomy.legs
    left_x, left_y, left_z = positions[left.root]
    right_x, right_y, right_z = positions[right.root]

    # From the head to the point between the hips.
    down_x = (left_x + right_x) / 2 - head_x
    down_y = (left_y + right_y) / 2 - head_y
    down_z = (left_z + right_z) / 2 - head_z

    if anatomy.arms:  # the shoulders twist relative to the hips, and a tail hangs from the shoulders
        left, right = anatomy.arms
        left_x, left_y, left_z = positions[left.root]
        right_x, right_y, right_z = positions[right.root]
    leftward = as_vec3((left_x - right_x, left_y - right_y, left_z - right_z))
    back_x, back_y, back_z = leftward.cross((down_x, down_y, down_z))
    area = math.hypot(back_x, back_y, back_z)
    if area < MIN_BACK_AREA:
        return None
    back_x /= area
    back_y /= area
    back_z /= area

    # The plane leans, because it is further behind the hips than behind the head.
    lean = (HIP_DEPTH - NECK_DEPTH) / (down_x * down_x + down_y * down_y + down_z * down_z)
    normal_x = back_x - down_x * lean
    normal_y = back_y - down_y * lean
    normal_z = back_z - down_z * lean
    length = math.hypot(normal_x, normal_y, normal_z)
    normal = as_vec3((normal_x / length, normal_y / length, normal_z / length))
    behind_head = (head_x + back_x * NECK_DEPTH, head_y + back_y * NECK_DEPTH, head_z + back_z * NECK_DEPTH)
    return Plane(normal, normal.dot(behind_head))


class Tail:
    """The simulation of one chain of joints, with a bead for each joint."""

    def __init__(self, joints: list[int]) -> None:
        self._joints = joints  # from the anchor down
        self._beads: list[_Bead] = []  # made in the first frame
        self._hangs_behind = False  # a tail that starts in front of the body ignores the plane of the back
        self._anchor = ZERO  # in the world
        self._anchor_velocity = ZERO
        self._time = float(joints[0])  # seconds. Each tail starts at its own time, so that no two flutter together

    def update(self, corrections: Corrections, back: Plane | None, grounded: bool, dt: float) -> None:
        """Advance by `dt` seconds, and move the joints to the beads. `back` comes from `find_back_plane`."""
        space = corrections.space
        positions = [corrections.clip_positions[joint] for joint in self._joints]
        bones = [(x1 - x0, y1 - y0, z1 - z0) for (x0, y0, z0), (x1, y1, z1) in pairwise(positions)]
        bones.append(bones[-1])  # the last joint has no child to give it a length
        anchor = corrections.position(self._joints[0])
        anchor_in_world = space.to_world(anchor)

        if not self._beads:
            self._anchor = anchor_in_world
            self._beads = _beads_along(bones, space)
            self._hangs_behind = back is not None and back.normal.dot(positions[-1]) - back.offset > -HIP_DEPTH

        if dt > 0.0:
            self._follow_anchor(anchor_in_world, dt)
            # The plane and the floor are measured as the beads are: from the anchor, along the world's axes.
            plane = NO_PLANE
            if back is not None and self._hangs_behind:
                plane = Plane(space.direction_to_world(back.normal), back.offset - back.normal.dot(positions[0]))
            floor = FLOOR_CLEARANCE - anchor.y if grounded else -math.inf
            lengths = list(starmap(math.hypot, bones))
            steps = min(math.ceil(dt / MAX_STEP), MAX_STEPS)
            for _ in range(steps):
                self._step(lengths, plane, floor, min(dt / steps, MAX_STEP))
        self._anchor = anchor_in_world
        self._pose_joints(corrections, anchor, bones)

    def _follow_anchor(self, anchor: Vec3, dt: float) -> None:
        """Measure the anchor's velocity, and give the beads the part of its change that they should not feel."""
        x, y, z = anchor
        old_x, old_y, old_z = self._anchor
        seconds = max(dt, math.dist(anchor, self._anchor) / MAX_ANCHOR_SPEED)
        vx = (x - old_x) / seconds
        vy = (y - old_y) / seconds
        vz = (z - old_z) / seconds

        old_vx, old_vy, old_vz = self._anchor_velocity
        self._anchor_velocity = as_vec3((vx, vy, vz))
        change_x = (vx - old_vx) * (1.0 - INERTIA)
        change_y = (vy - old_vy) * (1.0 - INERTIA)
        change_z = (vz - old_vz) * (1.0 - INERTIA)
        for bead in self._beads:
            bead.vx += change_x
            bead.vy += change_y
            bead.vz += change_z

    def _step(self, lengths: list[float], plane: Plane, floor: float, dt: float) -> None:
        """From the top down, let each bead move freely for `dt` seconds, and then pull it back onto the string."""
        self._time += dt
        anchor_vx, anchor_vy, anchor_vz = self._anchor_velocity
        (normal_x, normal_y, normal_z), offset = plane
        gust = GUST_SHARE * math.hypot(anchor_vx, anchor_vy, anchor_vz)
        breeze = BREEZE_SPEED * math.sin(BREEZE_RATE * self._time)
        drag = 1.0 - math.exp(-DRAG * dt)

        above = _Bead(0.0, 0.0, 0.0)  # the anchor
        for index, bead in enumerate(self._beads):
            # If the back has rotated into the bead, move the bead out. This does not add to its velocity.
            depth = offset - bead.x * normal_x - bead.y * normal_y - bead.z * normal_z
            if depth > 0.0:
                bead.x += normal_x * depth
                bead.y += normal_y * depth
                bead.z += normal_z * depth

            # Drag moves its velocity toward the velocity of the air.
            phase = GUST_RATE * self._time - GUST_LAG * index
            vx = bead.vx + (breeze + gust * math.sin(GUST_RATE_X * phase) - bead.vx) * drag
            vy = bead.vy + ((gust * math.sin(phase) - bead.vy) * drag - GRAVITY * dt)
            vz = bead.vz + (breeze + gust * math.cos(GUST_RATE_Z * phase) - bead.vz) * drag

            # It moves freely, except that the back and the floor stop it.
            free_x = bead.x + (vx - anchor_vx) * dt
            free_y = bead.y + (vy - anchor_vy) * dt
            free_z = bead.z + (vz - anchor_vz) * dt
            depth = offset - free_x * normal_x - free_y * normal_y - free_z * normal_z
            if depth > 0.0:
                free_x += normal_x * depth
                free_y += normal_y * depth
                free_z += normal_z * depth
            if free_y < floor:
                free_y = floor

            # The string keeps it at a fixed distance from the bead above.
            string_x = free_x - above.x
            string_y = free_y - above.y
            string_z = free_z - above.z
            scale = lengths[index] / (math.hypot(string_x, string_y, string_z) + TINY_DISTANCE)
            x = above.x + string_x * scale
            y = above.y + string_y * scale
            z = above.z + string_z * scale

            # Its new velocity is the motion that really happened.
            bead.vx = anchor_vx + (x - bead.x) / dt
            bead.vy = anchor_vy + (y - bead.y) / dt
            bead.vz = anchor_vz + (z - bead.z) / dt
            bead.x = x
            bead.y = y
            bead.z = z

            if index > 0:  # the string also pulls the bead above. Without this, the tail would move like a whip
                above.vx += (free_x - x) * REACTION / dt
                above.vy += (free_y - y) * REACTION / dt
                above.vz += (free_z - z) * REACTION / dt
            above = bead

    def _pose_joints(self, corrections: Corrections, anchor: Vec3, bones: list[tuple[float, float, float]]) -> None:
        """Put each joint at the bead above it, and rotate its bone to point at its own bead."""
        anchor_x, anchor_y, anchor_z = anchor
        above = ZERO
        for joint, bone, bead in zip(self._joints, bones, self._beads, strict=True):
            offset = corrections.space.direction_from_world((bead.x, bead.y, bead.z))
            x, y, z = offset
            above_x, above_y, above_z = above
            rotation = swing(bone, (x - above_x, y - above_y, z - above_z))
            corrections.move(joint, rotation, (anchor_x + above_x, anchor_y + above_y, anchor_z + above_z))
            above = offset


def _beads_along(bones: list[tuple[float, float, float]], space: FigureSpace) -> list[_Bead]:
    """Make a bead at the end of each bone, at rest."""
    beads = []
    offset = ZERO
    for bone in bones:
        offset += bone
        beads.append(_Bead(*space.direction_to_world(offset)))
    return beads
