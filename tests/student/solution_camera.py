"""A model solution to the camera assignment. The tests make each usual mistake by changing one piece of it."""

import math

from slerpcam import Quat, Vec3, View

RIGHT = Vec3(1, 0, 0)
UP = Vec3(0, 1, 0)
BACK = Vec3(0, 0, 1)
RADIUS = 0.2
CHEST_HEIGHT = 1.3


def slerp(a, b, t):
    if a.dot(b) < 0:
        b = -b
    cosine = a.dot(b)
    if abs(cosine) > 0.999999:
        return b
    arc = math.acos(cosine)
    return (a * math.sin((1 - t) * arc) + b * math.sin(t * arc)).normalised()


class FollowCamera:
    def __init__(self, settings, scene, pose):
        self.settings = settings
        self.scene = scene
        self.heading, self.tilt = self.goal(pose)
        self.length = settings.distance

    def goal(self, pose):
        heading = Quat.from_axis_angle(UP, pose.yaw + math.pi)
        return heading, Quat.from_axis_angle(RIGHT, -math.radians(self.settings.tilt_degrees))

    def update(self, pose, dt):
        t = 1 - 0.5 ** (dt / self.settings.half_life)
        heading, tilt = self.goal(pose)
        self.heading = slerp(self.heading, heading, t)
        self.tilt = slerp(self.tilt, tilt, t)
        orientation = self.heading * self.tilt

        target = pose.position + UP * self.settings.height
        backward = orientation.rotate(BACK)
        reached = self.scene.reach(target, target + backward * self.settings.distance, RADIUS)
        room = (reached - target).length()
        regrown = self.length + (self.settings.distance - self.length) * t
        self.length = min(room, regrown)
        position = target + backward * self.length

        # Tilt further down if the chest would be near the bottom of the picture.
        _, y, z = orientation.conjugate().rotate(pose.position + UP * CHEST_HEIGHT - position)
        extra_tilt = min(0.0, math.atan2(y, -z) + math.radians(20))
        orientation = orientation * Quat.from_axis_angle(RIGHT, extra_tilt)
        return View(position, orientation, math.radians(self.settings.fov_y_degrees))

    def look(self, right, up):
        self.heading = Quat.from_axis_angle(UP, -right) * self.heading
        self.tilt = self.tilt * Quat.from_axis_angle(RIGHT, up)
