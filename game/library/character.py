"""The library's Character: the game's character controller, at any size and any frame rate."""

from __future__ import annotations

from game import character
from game.library.arguments import number, positive, vector
from game.library.scene import Scene, converted
from game.library.space import USUAL_HEIGHT
from game.library.values import Pose
from game.maths.directions import yaw_of
from game.moves.move import Intent
from game.vec3 import VectorLike
from game.world.world import STEP

LONGEST_FRAME = 0.25  # seconds. After a longer stall, the rest of the time is skipped


class Character:
    """A character that runs, jumps, climbs steps and ledges, and cannot pass through the scene."""

    def __init__(self, scene: Scene, pose: Pose, *, height: float = USUAL_HEIGHT) -> None:
        """`height` is in the units of the scene. The character's width, speed and jump are in proportion to it."""
        self._space, our_scene = converted(scene, positive(height, "height"))
        start = self._space.inward_pose(pose)
        self._character = character.Character(our_scene, start.position, start.yaw)
        self._previous = self._character.pose  # before the last step
        self._seconds_ahead = 0.0  # by which the steps have gone past the time to draw

    @property
    def pose(self) -> Pose:
        """The pose to draw, and to give to the camera. It is interpolated between the last two fixed steps."""
        latest = self._character.pose
        t = 1 - self._seconds_ahead / STEP
        position = self._previous.position.lerp(latest.position, t)
        yaw = self._previous.yaw + (latest.yaw - self._previous.yaw) * t
        return self._space.outward_pose(latest._replace(position=position, yaw=yaw))

    def update(self, direction: VectorLike, dt: float) -> Pose:
        """Move along `direction` for `dt` seconds, and return the new pose.

        Only the horizontal part of `direction` counts. A length of 1 or more is full speed, and 0 stands still.
        """
        along = self._space.inward_direction(vector(direction, "direction")).flat()
        intent = Intent()
        if along.length() > 0:
            intent = Intent(min(1.0, along.length()), course=yaw_of(along))

        self._seconds_ahead -= min(number(dt, "dt", least=0.0), LONGEST_FRAME)
        while self._seconds_ahead < 0:
            self._previous = self._character.pose
            self._character.step(intent, STEP)
            self._seconds_ahead += STEP
        return self.pose

    def jump(self) -> None:
        """Jump as soon as that is possible, or climb onto a ledge. Call it when the key goes down."""
        self._character.press_jump()

    def place(self, pose: Pose) -> None:
        """Teleport to `pose`, or to the nearest place that has room. Call the camera's `cut` afterwards."""
        ours = self._space.inward_pose(pose)
        self._character.place(ours.position, ours.yaw)
        self._previous = self._character.pose
