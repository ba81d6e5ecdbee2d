"""Performing a gesture: the figure steps and leans until its hands can reach, and inverse kinematics bends the arms.

Distances are in metres, and in figure space unless a comment says otherwise.
"""

from __future__ import annotations

import math

import numpy as np

from game.animation.anatomy import Limb
from game.animation.corrections import Corrections, FigureSpace
from game.animation.feet import STANDING, Stance
from game.animation.figure import Figure
from game.animation.gesture import Gesture, Hold, Touch, mirrored
from game.animation.idling import idle_variation
from game.animation.ik import swing
from game.animation.skeleton import positions_of
from game.maths.batch import Floats
from game.maths.damping import ease, smoothstep
from game.maths.directions import pitch_quat
from game.maths.transform import Transform
from game.pose import Pose
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import UP, Z_AXIS, ZERO, Vec3

BUSY_STATES = ("roll", "hang", "shimmy", "vault", "pull_up", "slide")  # the arms are needed for these
INTERRUPTION_HALF_LIFE = 0.05  # seconds
STILLNESS_HALF_LIFE = 0.07  # seconds
MIN_WEIGHT = 1e-3
MIN_STEPPING_TURN_RATE = 0.5  # radians a second. In a faster rotation, the feet take steps

COMFORTABLE_REACH = 0.88  # as a fraction of the arm's length
MAX_LEAN = math.radians(35)
PUSHING_LEAN = math.radians(14)  # the least that a push leans
MAX_HIP_SHIFT = 0.3  # forward, when leaning is not enough
MAX_BACKWARD_SHIFT = 0.25  # when the thing that is held comes toward the body
SIDEWAYS_SHARE = 0.45  # of the way that the hips follow a lever to the left or the right
MIN_HAND_DISTANCE = 0.35  # ahead of the body's axis
BIG_HEAD = 0.35  # a head is big if it reaches further ahead than this
FACE_CLEARANCE = 0.1

# These are in leg lengths.
FRONT_FOOT = 0.18  # ahead of its usual place
BACK_FOOT = -0.3
STEP_HEIGHT = 0.1
TOUCHING_CROUCH = 0.05
PUSHING_CROUCH = 0.14

# These are for the left arm.
ELBOW_BEND = Vec3(0.3, -0.2, -0.1)
FLAT_PALM = pitch_quat(-1.15) * Quat.from_axis_angle(Z_AXIS, math.pi / 2)  # from fingers ahead and palm inward
HAND_ARC = 0.3  # how far ahead a hand swings on its way, as a fraction of the distance that it goes
CARRYING_HEIGHT = 0.7  # for a figure with no arms, as a fraction of its height


class Gesturing:
    """Applies gestures and idle variations to one figure. Call `begin`, `lean` and `place_hands` in each frame."""

    def __init__(self, figure: Figure) -> None:
        body = figure.humanoid
        self.stance = STANDING  # for the feet
        self.between_hands = ZERO  # in the world. It is kept up to date during a gesture
        self._figure = figure
        self._arms = figure.anatomy.arms
        self._has_big_head = figure.shape.nose.z > BIG_HEAD
        self._waist = _find_waist(figure)
        self._leg_length = body.limb_length(body.legs) if body and body.legs else 0.0
        self._gesture: Gesture | None = None
        self._variation: Hold | None = None  # the idle variation, which fades out if it is interrupted
        self._freedom = 1.0  # falls to 0 while the arms are needed for a move
        self._stillness = 1.0  # falls to 0 while the character moves
        self._turn = 0.0  # radians from the pose's yaw, in the previous frame

    def begin(self, pose: Pose, gesture: Gesture | None, dt: float) -> Pose:
        """Start a frame, and return the pose to draw, which a gesture may move and rotate."""
        self._freedom = ease(self._freedom, float(pose.state not in BUSY_STATES), dt, INTERRUPTION_HALF_LIFE)
        self._stillness = ease(self._stillness, float(pose.state in ("idle", "land")), dt, STILLNESS_HALF_LIFE)
        self._update_variation(pose, gesture, dt)
        self.stance = STANDING
        if gesture is None:
            self._gesture = None
            self._turn = 0.0
            return pose

        self._gesture = gesture._replace(weight=gesture.weight * self._freedom)
        if isinstance(self._gesture, Touch):
            return self._step_up(pose, self._gesture)
        return self._rotate_on_the_spot(pose, gesture.turn * self._stillness, dt)

    def lean(self, matrices: Floats, space: FigureSpace) -> None:
        """Bend at the waist and move the hips, to bring a touch within reach. This changes `matrices` in place."""
        touch = self._gesture
        if not isinstance(touch, Touch) or not self._arms:
            return
        arm, goal = (self._arms[1], touch.right) if touch.right else (self._arms[0], touch.left)
        if goal is None:
            return
        shoulder, elbow, wrist = (Vec3(*positions_of(matrices[joint]).tolist()) for joint in arm[:3])
        reach = COMFORTABLE_REACH * (math.dist(shoulder, elbow) + math.dist(elbow, wrist))
        target = space.direction_from_world(goal - touch.feet)  # as it will be when the step is complete
        gap = target - shoulder + UP * self.stance.crouch
        sideways = 0.0 if touch.is_push else gap.x * SIDEWAYS_SHARE
        shortfall = gap.z - math.sqrt(max(reach**2 - (gap.x - sideways) ** 2 - gap.y**2, 0.0))

        if self._has_big_head:  # it must not lean, or come so near that its face is inside the machine
            shortfall = min(shortfall, target.z - self._figure.shape.nose.z)
        elif self._waist is not None:
            waist = Vec3(*positions_of(matrices[self._waist]).tolist())
            back_length = math.dist(waist, shoulder)
            angle = min(max(shortfall / back_length, PUSHING_LEAN if touch.is_push else 0.0), MAX_LEAN)
            shortfall -= back_length * math.sin(angle)
            rotation = pitch_quat(angle * touch.weight)
            about_the_waist = Transform(waist - rotation.rotate(waist), rotation)
            upper_body = self._figure.skeleton.branches[self._waist]
            matrices[upper_body] = np.matmul(about_the_waist.matrix(), matrices[upper_body])

        forward = min(max(shortfall, 0.0), MAX_HIP_SHIFT)
        backward = min(max(MIN_HAND_DISTANCE - target.z, 0.0), MAX_BACKWARD_SHIFT)
        self.stance = self.stance._replace(hip_shift=Vec3(sideways, 0.0, forward - backward) * touch.weight)

    def place_hands(self, corrections: Corrections) -> None:
        """Bend the arms. Call this after everything that shifts the body."""
        if self._gesture is None and self._variation is None:
            return
        if not self._arms:
            shape = self._figure.shape
            self.between_hands = corrections.space.to_world((0.0, CARRYING_HEIGHT * shape.height, shape.nose.z))
            return
        left, right = (self._place_hand(corrections, arm, is_left=arm is self._arms[0]) for arm in self._arms)
        x, y, z = left.lerp(right, 0.5)
        if self._has_big_head:  # it would hide what the hands hold
            z = max(z, self._figure.shape.nose.z + FACE_CLEARANCE)
        self.between_hands = corrections.space.to_world((x, y, z))

    def point_to_look_at(self, corrections: Corrections) -> Vec3 | None:
        """Return a point in the world, or None if the head is free to look elsewhere."""
        gesture = self._gesture or self._variation
        if isinstance(gesture, Touch):
            return gesture.right or gesture.left
        head = self._figure.anatomy.head
        if gesture is None or gesture.look is None or head is None:
            return None
        return corrections.space.to_world(corrections.position(head) + gesture.look)

    def _update_variation(self, pose: Pose, gesture: Gesture | None, dt: float) -> None:
        due = idle_variation(pose) if gesture is None else None
        latest = due or self._variation
        if latest is None:
            return
        old_weight = self._variation.weight if self._variation else 0.0
        weight = ease(old_weight, due.weight if due else 0.0, dt, INTERRUPTION_HALF_LIFE)
        self._variation = latest._replace(weight=weight) if due or weight > MIN_WEIGHT else None

    def _step_up(self, pose: Pose, touch: Touch) -> Pose:
        """Move the drawn body to where it should stand. The left foot goes first, and the right foot follows."""
        weight = touch.weight
        step = (touch.feet - pose.position).flat()
        drawn = pose._replace(position=pose.position + step * weight, yaw=pose.yaw + touch.turn * weight)
        local_step = FigureSpace(drawn.position, drawn.yaw).direction_from_world(step)

        def foot_offset(progress: float, ahead: float) -> Vec3:
            travel = local_step + Z_AXIS * (ahead * self._leg_length)
            lift = min(STEP_HEIGHT * self._leg_length, travel.length()) * math.sin(math.pi * progress)
            return travel * progress - local_step * weight + UP * lift

        left = foot_offset(smoothstep(weight, 0.0, 0.75), FRONT_FOOT)
        right = foot_offset(smoothstep(weight, 0.25, 1.0), BACK_FOOT)
        crouch = (PUSHING_CROUCH if touch.is_push else TOUCHING_CROUCH) * self._leg_length
        self.stance = Stance((left, right), crouch * weight)
        return drawn

    def _rotate_on_the_spot(self, pose: Pose, turn: float, dt: float) -> Pose:
        rate = (turn - self._turn) / dt if dt > 0.0 else 0.0
        self._turn = turn
        if pose.state == "idle" and abs(rate) > MIN_STEPPING_TURN_RATE:
            pose = pose._replace(state="turn", turn_rate=rate)
        return pose._replace(yaw=pose.yaw + turn)

    def _place_hand(self, corrections: Corrections, arm: Limb, is_left: bool) -> Vec3:
        """Move one wrist toward the idle variation's goal and then toward the gesture's. Return its position."""
        wrist = corrections.position(arm.end)
        total_weight = 0.0
        for gesture in (self._variation, self._gesture):
            goal = _goal_of(gesture, corrections, arm, is_left) if gesture else None
            if gesture and goal:
                arc = HAND_ARC * math.dist(wrist, goal) * math.sin(math.pi * gesture.weight)
                wrist = wrist.lerp(goal, gesture.weight) + Z_AXIS * arc
                total_weight = max(total_weight, gesture.weight)
        if total_weight < MIN_WEIGHT:
            return wrist

        hand_rotation = None
        if isinstance(self._gesture, Touch) and self._gesture.is_push:
            hand_rotation = slerp(IDENTITY, _flat_palm(corrections, arm, is_left), self._gesture.weight)
        bend = ELBOW_BEND if is_left else mirrored(ELBOW_BEND)
        corrections.reach(arm, wrist, bend * total_weight, hand_rotation)
        return wrist


def _goal_of(gesture: Gesture, corrections: Corrections, arm: Limb, is_left: bool) -> Vec3 | None:
    """Return where a gesture puts one wrist, in figure space."""
    goal = gesture.left if is_left else gesture.right
    if goal is None:
        return None
    if isinstance(gesture, Touch):
        return corrections.space.from_world(goal)
    return corrections.position(arm.root) + goal * corrections.limb_length(arm)


def _flat_palm(corrections: Corrections, arm: Limb, is_left: bool) -> Quat:
    """Return the rotation from the clip's hand, which continues its forearm, to a palm that faces ahead."""
    forearm = corrections.position(arm.end) - corrections.position(arm.middle)
    x, y, z, w = FLAT_PALM
    palm = FLAT_PALM if is_left else Quat(x, -y, -z, w)  # the mirror image of a rotation
    return palm * swing(forearm, Z_AXIS)


def _find_waist(figure: Figure) -> int | None:
    """Return the lowest joint of the spine that carries the arms but not the legs, if there is one."""
    if figure.humanoid is None:
        return None
    is_under = figure.skeleton.is_under
    for joint in figure.humanoid.spine:
        carries_arms = all(is_under(arm.root, joint) for arm in figure.anatomy.arms)
        carries_legs = any(is_under(leg.root, joint) for leg in figure.anatomy.legs)
        if carries_arms and not carries_legs:
            return joint
    return None
