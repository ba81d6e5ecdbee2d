"""The camera assignment. This camera is rigid: it is bolted behind the character. Improve it.

    slerpcam --use THIS_FILE      play on it. It is reloaded on each save. X, then 9, shows it beside ours
    slerpcam --check THIS_FILE    test the six tasks

In slerpcam's own folder, type `python run_demo.py` in place of `slerpcam`.

1. slerp: Rotate only part of the way to the goal in each frame, so that the camera swings smoothly
   behind the character. Press Q to see it. The mouse starts to work too.
2. frame_rate: Make the swing take the same time at any frame rate. The remaining angle should halve
   every `settings.half_life` seconds.
3. horizon: Look down with the mouse, and press Q. The horizon tips over. Keep it level.
4. short_way: When the character rotates by 270 degrees to the left, swing 90 degrees to the right.
5. walls: Never let the camera enter a wall, or come within 0.15 m of one.
6. in_view: Stand with your back against a wall. Keep the character in the picture.

What you are given:

    pose.position    the character's feet, as a Vec3, in metres. +Y is up, and the character is 1.75 m tall
    pose.yaw         its facing, in radians about +Y. At 0 it faces +Z. It keeps counting beyond a full turn
    scene.reach(start, end, radius)
                     where the centre of a sphere stops on its way from start to end: at a wall, or at end

A Quat has `*`, `.rotate(v)`, `.dot(q)` and `.conjugate()`. A Vec3 has `+`, `-`, `*` and `.length()`.
You may add the methods `zoom(clicks)`, `recentre()` and `cut(pose)`, but they are not tested.
"""

import math

from slerpcam import CameraSettings, Pose, Quat, Scene, Vec3, View

RIGHT = Vec3(1, 0, 0)
UP = Vec3(0, 1, 0)
BACK = Vec3(0, 0, 1)  # a camera looks along its own -Z axis


def slerp(a: Quat, b: Quat, t: float) -> Quat:
    """The point at the fraction t of the arc from a to b, on the sphere of unit quaternions."""
    cosine = a.dot(b)
    if abs(cosine) > 0.999999:  # a and b are the same rotation, and the formula would give 0 / 0
        return b
    arc = math.acos(cosine)
    return (a * math.sin((1 - t) * arc) + b * math.sin(t * arc)) * (1 / math.sin(arc))


class FollowCamera:
    """A third-person camera."""

    def __init__(self, settings: CameraSettings, scene: Scene, pose: Pose) -> None:
        self.settings = settings
        self.scene = scene
        self.orientation = self.goal(pose)

    def goal(self, pose: Pose) -> Quat:
        """The orientation of a camera that is straight behind the character, and looks down a little."""
        heading = Quat.from_axis_angle(UP, pose.yaw + math.pi)
        tilt = Quat.from_axis_angle(RIGHT, -math.radians(self.settings.tilt_degrees))
        return heading * tilt

    def update(self, pose: Pose, dt: float) -> View:
        """Advance by `dt` seconds, which may be 0, and return the view to draw."""
        self.orientation = self.goal(pose)

        target = pose.position + UP * self.settings.height  # the point that the camera looks at
        position = target + self.orientation.rotate(BACK) * self.settings.distance
        return View(position, self.orientation, math.radians(self.settings.fov_y_degrees))

    def look(self, right: float, up: float) -> None:
        """The mouse has moved by these angles, in radians."""
        about_the_vertical = Quat.from_axis_angle(UP, -right)
        about_its_own_right = Quat.from_axis_angle(RIGHT, up)
        self.orientation = about_the_vertical * self.orientation * about_its_own_right
