"""The game's follow camera on open ground, with no walls: simulating it, and drawing it from two viewpoints."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from game.camera import FollowCamera
from game.collision.mesh import TriangleMesh
from game.collision.scene import Scene as Obstacles
from game.lessons.kit.models import explorer_figure
from game.lessons.kit.scene import Scene
from game.lessons.kit.scenery import heading_arrow, seen_from
from game.lessons.kit.show import Show
from game.maths.batch import Floats
from game.maths.directions import yaw_quat
from game.pose import Pose
from game.rig.view import View
from game.settings import CameraSettings
from game.ui.theme import Ink
from game.vec3 import UP, Z_AXIS, ZERO, Vec3

DISTANCE = 3.2  # metres from the pivot to the camera
HEIGHT = CameraSettings().height  # of the pivot, which the camera looks at
TILT_DEGREES = 12.0  # how far the camera looks down
PIVOT = UP * HEIGHT
AT_REST = Pose(ZERO, 0.0)
NO_WALLS = Obstacles(TriangleMesh(np.zeros((0, 3, 3))))


class YawChange(NamedTuple):
    """A moment at which the character suddenly faces a new direction."""

    time: float  # in seconds
    degrees: float  # the new yaw


def new_camera(
    half_life: float = 0.25, distance: float = DISTANCE, height: float = HEIGHT, tilt: float = TILT_DEGREES
) -> FollowCamera:
    """Return the game's camera, with everything but the slerp and a fixed arm switched off. `tilt` is in degrees."""
    settings = CameraSettings(
        half_life, distance, height, tilt, collision=False, follow_pitch=False, dead_zone=0.0, look_ahead=0.0
    )
    settings.framing = False  # there is no ground to collide with, so it would see a drop on every side
    return FollowCamera(settings, NO_WALLS, AT_REST)


def follow(changes: tuple[YawChange, ...], half_life: float, time: float) -> tuple[Pose, View]:
    """Return the character's pose and the camera's view at `time`. A change at exactly `time` has not happened yet.

    The camera moves in the same way at any frame rate, so one long frame from each change to the next is enough.
    """
    camera = new_camera(half_life)
    pose = AT_REST
    previous_time = 0.0
    for change in changes:
        if change.time < time:
            camera.update(pose, change.time - previous_time)
            pose = Pose(ZERO, math.radians(change.degrees))
            previous_time = change.time
    return pose, camera.update(pose, time - previous_time)


def view_at(changes: tuple[YawChange, ...], half_life: float, time: float) -> View:
    """Return only the view from `follow`."""
    _pose, view = follow(changes, half_life, time)
    return view


@lru_cache(maxsize=8)
def sample_views(changes: tuple[YawChange, ...], half_life: float, seconds: float) -> tuple[list[float], list[View]]:
    """Return times from 0 to `seconds`, and the view at each. The times are closest just after each change."""
    delays = [0.0, 0.001, 0.05, *np.geomspace(0.1, seconds, 22).tolist()]
    after_changes = {min(seconds, change.time + delay) for change in changes for delay in delays}
    times = sorted({0.0, *after_changes})
    return times, [view_at(changes, half_life, time) for time in times]


def heading_degrees(view: View) -> float:
    """Return the yaw of a character who faces the same way as the camera, in degrees."""
    return math.degrees(math.atan2(view.forward.x, view.forward.z))


def player_view(show: Show, view: View, pose: Pose, title: str = "What the player sees", colour: Ink = "text") -> Scene:
    """Add a viewport of what the camera sees."""
    scene = seen_from(show, view, title, colour)
    scene.explorer(pose.facing, pose.position)
    return scene


def from_above(
    show: Show,
    view: View,
    pose: Pose,
    title: str = "From above",
    colour: Ink = "blue",
    swing_degrees: float = 0.0,
    radius: float = 3.7,
) -> Scene:
    """Add a viewport of the character and the camera from above, about `radius` metres to each side.

    Given `swing_degrees`, it is centred on the arc through which the camera swings, and not on the character.
    """
    centre = pose.position + UP * 2.0
    if swing_degrees:
        centre += yaw_quat(math.radians(swing_degrees / 2)).rotate(Z_AXIS) * -1.1
    yaw_degrees = 180 + swing_degrees / 2
    scene = show.scene(title, colour, radius=radius, target=centre, yaw_degrees=yaw_degrees, tilt_degrees=66)
    scene.floor(0.0, radius=6.0, spacing=1.0, centre=pose.position)
    scene.explorer(pose.facing, pose.position)
    heading_arrow(scene, pose.yaw, pose.position)
    scene.camera(view, colour, reach=0.0, scale=1.1)
    scene.line([view.position, pose.position + PIVOT], colour, width=2.0, dashed=True)
    return scene


def draw_goal(scene: Scene, goal: View) -> None:
    """Draw a faint camera where the real one will come to rest."""
    scene.camera(goal, "accent", reach=0.0, opacity=0.45, scale=1.1)
    scene.label(goal.position + UP * 0.5, "goal", "accent", side="above")


def draw_remaining_angle(scene: Scene, view: View, pose: Pose, angle: float) -> None:
    """Draw a horizontal arc of `angle` radians around the character, starting at the camera."""
    centre = pose.position + UP * view.position.y
    scene.arc(UP, view.position - centre, angle, "accent", at=centre)


class Runner:
    """A character who runs around a square until someone presses a key, and the camera that follows."""

    SPEED = 3.5  # metres a second
    STEERING_RATE = 3.0  # radians a second
    SECONDS_PER_SIDE = 1.5  # of the square
    FIELD_RADIUS = 7.5  # metres: this keeps the character inside the ring of columns

    def __init__(self) -> None:
        self.pose = Pose(Vec3(-2.5, 0.0, -2.5), 0.0)
        self.camera = new_camera()
        self.camera.cut(self.pose)
        self.strides = 0.0  # how many cycles of the running animation have been played
        self.was_held: set[str] = set()  # the keys that were down in the previous frame
        self.is_driven = False  # someone has taken over with the keys
        self.is_running = False

    def advance(self, show: Show) -> View:
        """Move the character and the camera for one frame, and return the camera's view."""
        pressed = set(show.held) - self.was_held
        self.was_held = set(show.held)
        if pressed:
            self.is_driven = True
        if self.is_driven:
            yaw = self._steered_yaw(show, pressed)
            self.is_running = "W" in show.held
        else:
            sides_done = show.time // self.SECONDS_PER_SIDE
            yaw = sides_done * math.pi / 2
            self.is_running = True

        distance = self.SPEED * show.dt if self.is_running else 0.0
        position = self.pose.position + yaw_quat(yaw).rotate(Z_AXIS) * distance
        position /= max(1.0, position.length() / self.FIELD_RADIUS)
        self.pose = Pose(position, yaw)
        self.strides += distance / explorer_figure().gaits["run"].stride
        return self.camera.update(self.pose, show.dt)

    def posture(self) -> Floats | None:
        """Return the character's running posture, or None while the character stands still."""
        if not self.is_running:
            return None
        return explorer_figure().clips["run"].posture(self.strides % 1)

    def _steered_yaw(self, show: Show, pressed: set[str]) -> float:
        """A and D steer while they are held. Q, E and S each rotate the character once for each press."""
        quarter_turns_by_key = {"Q": 1, "E": -1, "S": 2}
        quarter_turns = sum(quarter_turns_by_key.get(key, 0) for key in pressed)
        steering = self.STEERING_RATE * show.key_axis("D", "A") * show.dt
        return self.pose.yaw + steering + quarter_turns * math.pi / 2
