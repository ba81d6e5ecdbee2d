"""The directions from which a camera at rest could show a standing character from the knees up."""

from __future__ import annotations

import math

import numpy as np

from game.collision.patch import Array
from game.collision.scene import Scene
from game.collision.sight_lines import SightLines
from game.maths.transform import Transform
from game.pose import CHEST, NECK
from game.rig.arm import offsets
from game.rig.limits import CAMERA_RADIUS, ENOUGH_ROOM, KNEE_HEIGHT
from game.vec3 import Vec3

ELEVATIONS = np.radians([16, 10, 24, 4, 32, -2])[:, None]  # the usual one, and those to which the Dodge stage can bend
BODY_POINTS = np.array([KNEE_HEIGHT - 0.1, 0.95, CHEST.y, NECK.y]) - NECK.y  # metres above the neck
USUAL_ARM = 4.0  # metres. From closer, the camera sees over a low wall more easily
SPHERE_RADIUS = CAMERA_RADIUS + 0.025  # metres. The margin is there because the real arm's angles differ slightly
CONFIRMED_EACH_TIME = 2  # directions. Sweeping a sphere is slow, so the work is spread over many frames
CONFIRMED_WITHIN = 4  # directions to each side of the goal
# Once the rays have been wrong, the whole circle is confirmed quickly, or the camera would try one side after another.
CONFIRMED_EACH_TIME_IN_DOUBT = 12
SAME_PLACE = 0.05  # metres


class RestingPlaces:
    """Judges each direction with rays at once, and confirms those near the goal with a sphere, a few at a time."""

    def __init__(self, neck: Vec3, yaws: Array, lines: SightLines) -> None:
        """`yaws` are the directions to judge, evenly spaced around a circle. `lines` must be focused on the neck."""
        self._neck = neck
        self._machine_poses = _machine_poses(lines)
        self._yaws = yaws
        arms = offsets(yaws, ELEVATIONS, USUAL_ARM)  # (elevations, yaws, 3)

        # A ray goes from each point on the body toward the end of each arm, for as far as the camera needs room.
        rays = np.empty((len(BODY_POINTS), *arms.shape[:2], 6))
        rays[..., :3] = neck
        rays[..., 3:] = arms
        rays[..., 1] += BODY_POINTS[:, None, None]
        rays[..., 4] -= BODY_POINTS[:, None, None]
        rays[..., 3:] *= ENOUGH_ROOM / USUAL_ARM
        is_clear = lines.shares(rays.reshape(-1, 6)).reshape(rays.shape[:-1]) >= 1.0
        self._sees_the_body = np.asarray(is_clear.all(axis=0))  # (elevations, yaws)
        self.is_fit = np.asarray(self._sees_the_body.any(axis=0))  # for each yaw
        self._confirmed: set[int] = set()
        self._were_rays_wrong = False

    def is_out_of_date(self, neck: Vec3, lines: SightLines) -> bool:
        """Whether the character or a machine has moved."""
        return math.dist(neck, self._neck) > SAME_PLACE or _machine_poses(lines) != self._machine_poses

    def confirm_near(self, index: int, scene: Scene) -> None:
        """Check some directions close to this one. Rays pass between the bars of a gate, but the camera does not."""
        within = len(self._yaws) // 2 if self._were_rays_wrong else CONFIRMED_WITHIN
        count = CONFIRMED_EACH_TIME_IN_DOUBT if self._were_rays_wrong else CONFIRMED_EACH_TIME
        steps = sorted(range(-within, within + 1), key=abs)
        nearby = [(index + step) % len(self._yaws) for step in steps]
        doubtful = [each for each in nearby if self.is_fit[each] and each not in self._confirmed]
        for each in doubtful[:count]:
            self._confirmed.add(each)
            arms = offsets(self._yaws[each], ELEVATIONS[self._sees_the_body[:, each], 0], ENOUGH_ROOM - CAMERA_RADIUS)
            ends = [self._neck + Vec3(*arm) for arm in arms.tolist()]
            if all(scene.sweep(self._neck, end, SPHERE_RADIUS) for end in ends):
                self.is_fit[each] = False
                self._were_rays_wrong = True


def _machine_poses(lines: SightLines) -> list[Transform]:
    """Machines that always move are left out, or nothing near one would ever be confirmed."""
    return [solid.pose for solid in lines.nearby if not solid.always_moves]
