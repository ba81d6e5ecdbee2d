"""The library's FollowCamera: the game's camera, for a character of any size, with camera-relative movement."""

from __future__ import annotations

import math
from dataclasses import Field, dataclass, field, fields
from typing import Any

from game import camera, settings
from game.formats.events import Stick
from game.library.arguments import instance, number, positive
from game.library.scene import Scene, converted
from game.library.space import USUAL_HEIGHT
from game.library.values import Pose, View
from game.maths.directions import yaw_quat
from game.play.controls import Controls
from game.play.held_push import HeldPush
from game.rig.heading.controller import HeadingController
from game.vec3 import Z_AXIS, ZERO, Vec3

LENGTHS = ("distance", "height", "dead_zone")  # the settings that are in the user's units
TELEPORT_SPEED = 50.0  # metres a second. A faster change of position is not a movement
_IN_PROPORTION: Any = object()  # the default for a length


@dataclass
class CameraSettings(settings.CameraSettings):
    """How the camera moves. docs/settings.md describes the fields, under `camera.`.

    `character_height` and the other lengths are in the units of your world. A length that you leave out is in
    proportion to `character_height`. Every other field may be changed while the camera runs.
    """

    distance: float = _IN_PROPORTION
    height: float = _IN_PROPORTION
    dead_zone: float = _IN_PROPORTION
    character_height: float = field(default=USUAL_HEIGHT, kw_only=True)

    def __post_init__(self) -> None:
        units_per_metre = positive(self.character_height, "character_height") / USUAL_HEIGHT
        for name in LENGTHS:
            if getattr(self, name) is _IN_PROPORTION:
                setattr(self, name, getattr(settings.CameraSettings, name) * units_per_metre)
        _in_metres(self, units_per_metre)  # this checks every field


class FollowCamera:
    """A third-person camera that slerps behind a character and stays out of walls."""

    def __init__(self, settings: CameraSettings, scene: Scene, pose: Pose) -> None:
        """`scene` holds the triangles to stay out of, and `pose` is where the character starts."""
        self.settings = instance(settings, "settings", camera.CameraSettings)
        self._space, our_scene = converted(scene, getattr(settings, "character_height", USUAL_HEIGHT))
        self._our_settings = camera.CameraSettings()
        self._applied_settings: dict[str, Any] = {}  # the user's values, when they were last copied to ours
        self._apply_settings()

        our_pose = self._space.inward_pose(pose)
        self._position = our_pose.position  # the character's, in the last frame
        self._controller = HeadingController(self._our_settings, our_scene, our_pose)
        self._camera = camera.FollowCamera(self._our_settings, our_scene, our_pose, controller=self._controller)
        self._controls = _modern_controls()
        self._held_push = HeldPush(self._controls)

    def update(self, pose: Pose, dt: float) -> View:
        """Advance by `dt` seconds and return the view to draw. Call it once a frame, after the character has moved."""
        self._apply_settings()
        dt = number(dt, "dt", least=0.0)
        our_pose = self._with_a_velocity(self._space.inward_pose(pose), dt)
        self._position = our_pose.position
        return self._space.outward_view(self._camera.update(our_pose, dt))

    def steer(self, right: float, forward: float) -> Vec3:
        """The horizontal direction in which to move, for keys or a stick that are pushed relative to the camera.

        Both arguments run from -1 to 1, and the result's length is at most 1. Call it in every frame, even with zeros.
        It also makes the camera follow gently, and only while the character moves. Otherwise holding one key would
        make the character run in circles.
        """
        self._controls.stick = Stick(number(right, "right"), number(forward, "forward"))
        self._controller.eagerness = self._controls.camera_eagerness()
        self._controller.follows_at_rest = self._controls.camera_follows_at_rest()
        self._controller.follows_at_rest = False
        forward_yaw = self._held_push.forward_yaw(self._controller.yaw, self._controller.forced_rotation)
        intent = self._controls.intent(forward_yaw)
        if intent.course is None:
            return ZERO
        return self._space.outward_direction(yaw_quat(intent.course).rotate(Z_AXIS) * intent.ahead)

    def look(self, right: float, up: float) -> None:
        """Rotate the camera by a mouse movement, in radians."""
        self._camera.look(number(right, "right"), number(up, "up"))

    def zoom(self, clicks: float) -> None:
        """Change the distance by some clicks of the mouse wheel. A positive number moves the camera closer."""
        self._camera.zoom(number(clicks, "clicks"))

    def recentre(self) -> None:
        """Start to swing back behind the character now, without the usual pause after a mouse movement."""
        self._camera.recentre()

    def cut(self, pose: Pose) -> None:
        """Jump to the resting place behind the character. Call it when the character is teleported."""
        our_pose = self._space.inward_pose(pose)
        self._position = our_pose.position
        self._camera.cut(our_pose)

    def _with_a_velocity(self, pose: camera.Pose, dt: float) -> camera.Pose:
        """A steered character is followed only while it moves. So if the user gives no velocity, measure it."""
        if self._controls.is_idle or pose.velocity != ZERO or dt == 0:
            return pose
        velocity = (pose.position - self._position) / dt
        return pose._replace(velocity=velocity) if velocity.length() < TELEPORT_SPEED else pose

    def _apply_settings(self) -> None:
        if vars(self.settings) != self._applied_settings:
            vars(self._our_settings).update(_in_metres(self.settings, self._space.units_per_metre))
            self._applied_settings = dict(vars(self.settings))


def _modern_controls() -> Controls:
    return Controls(settings.ControlSettings(scheme="modern"))


def _in_metres(theirs: settings.CameraSettings, units_per_metre: float) -> dict[str, Any]:
    """The checked value of each setting, by name."""
    values = {}
    for declared in fields(settings.CameraSettings):
        value = getattr(theirs, declared.name)
        if "range" in declared.metadata:
            value = _within_range(value, declared, units_per_metre if declared.name in LENGTHS else 1.0)
        elif isinstance(declared.default, bool) and value not in (True, False):
            raise TypeError(f"{declared.name} must be True or False, not {value!r}")
        values[declared.name] = value
    return values


def _within_range(value: object, declared: Field[Any], scale: float) -> float:
    """`value` ÷ `scale`, which must be in the range that game/settings.py declares."""
    low, high = declared.metadata["range"]
    scaled = number(value, declared.name) / scale
    if not (low <= scaled <= high or math.isclose(scaled, low) or math.isclose(scaled, high)):
        remedy = ". For other units or sizes, set character_height" if declared.name in LENGTHS else ""
        raise ValueError(f"{declared.name} must be from {low * scale:g} to {high * scale:g}, not {value}{remedy}")
    return scaled
