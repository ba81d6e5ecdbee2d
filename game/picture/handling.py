"""The gestures for working a machine: pulling a lever, pushing the die and touching a reset stone.

Each is computed from the world's record of events and the time, so it is the same after a rewind and at any frame
rate. Only the drawn character steps up to the machine. An `age` is the time in seconds since the use key was pressed.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from game.animation.gesture import Touch
from game.collision.scene import Scene
from game.maths.damping import smoothstep
from game.maths.directions import wrap_angle, yaw_of
from game.maths.transform import Transform
from game.play.session import Session
from game.pose import Pose
from game.vec3 import UP, ZERO, Vec3
from game.world.level import Marker
from game.world.quest import Happening, Use

RECENT_EVENTS = 16  # more than can happen during one gesture

# These are ages.
ARRIVED = 0.18  # the hands are in place
LEVER_CAUGHT_UP = 0.32  # the drawn lever waits for the hand, and has now caught up with the world's
LEVER_RELEASED = 0.6
LEVER_FINISHED = 1.1
DIE_RELEASED = 0.33  # the die has tipped far enough to fall by itself
DIE_FOLLOWED_THROUGH = 0.45
DIE_FINISHED = 0.9

# These are in metres.
LEVER_DISTANCE = 0.7  # from the feet to the lever's pivot, horizontally
KNOB_RADIUS = 0.12
WRIST_TO_KNOB = 0.15
RIGHT_HAND_OFFSET = 0.12  # the character stands this far to the left, so that the lever is ahead of the right arm
DIE_DISTANCE = 0.55  # from the feet to the die's face
DIE_GRIP_HEIGHT = 0.85
DIE_HAND_SPREAD = 0.24
PALM_THICKNESS = 0.06
BODY_RADIUS = 0.2  # the step stops when a sphere this large meets a wall
SHIN_HEIGHT = 0.45  # of that sphere
MAX_FLOOR_CHANGE = 0.3  # the step is not taken if the floor at its end is higher or lower by more than this
LEAVING_DISTANCES = (0.3, 1.0)  # the gesture fades out as the character moves this far from where it began


class Handling(NamedTuple):
    """A gesture, and how to draw the lever that it pulls."""

    touch: Touch
    poses: dict[Marker, Transform]  # these replace the world's


def handling_of(session: Session, walls: Scene) -> Handling | None:
    """Return the gesture for the latest use of a machine, if it is still going on. `walls` holds what never moves."""
    happenings = session.world.quest.happenings
    uses = [each for each in happenings[-RECENT_EVENTS:] if each.use and each.time <= session.world_time]
    if not uses or session.world_time - uses[-1].time >= LEVER_FINISHED:
        return None
    latest = uses[-1]
    assert latest.use and latest.marker
    part = latest.marker if latest.kind == "lever" else _part_at(session, latest.use.handle)
    if part is None:
        return _push(session, latest, latest.use)
    return _pull(session, walls, part, uses, latest.use)


def _part_at(session: Session, handle: Vec3) -> Marker | None:
    """Return the puzzle's lever or reset stone that is at `handle`, if there is one."""
    for puzzle in session.world.machinery.puzzles.all:
        for piece in puzzle.pieces:
            if piece.position == handle and (piece.kind == "reset" or piece.text("role") == "lever"):
                return piece
    return None


def _pull(session: Session, walls: Scene, part: Marker, uses: list[Happening], use: Use) -> Handling:
    """Put the right hand on a lever's knob, or on a reset stone. It stays there if the key is pressed again."""
    weight = 0.0
    first_age = 0.0
    for each in uses:
        age = session.world_time - each.time
        if each.use and each.use.handle == use.handle and uses[-1].time - each.time < LEVER_FINISHED:
            weight += (1.0 - weight) * _fade_in_and_out(age, LEVER_RELEASED, LEVER_FINISHED)
            first_age = max(first_age, age)
    pose = part.pose.blend(_pose_in_the_world(session, part), smoothstep(first_age, ARRIVED, LEVER_CAUGHT_UP))

    start = use.pose.position
    yaw = yaw_of(part.position - start)
    ahead = Vec3(math.sin(yaw), 0.0, math.cos(yaw))
    wanted_step = (part.position - start).flat() - ahead * LEVER_DISTANCE + UP.cross(ahead) * RIGHT_HAND_OFFSET
    feet = _safe_step(walls, start, wanted_step)
    wrist = pose.apply(_knob_of(part)) - ahead * WRIST_TO_KNOB
    weight *= _nearness(session.pose, use)
    return Handling(Touch(weight, feet, _turn_to(yaw, session.pose, use), None, wrist), {part: pose})


def _push(session: Session, happening: Happening, use: Use) -> Handling | None:
    """Put both hands on the die's near face, and follow it as it tips. Other puzzles have nothing to push."""
    from game.world.puzzles.die import WAYS, Die  # imported here so that levels with no puzzles start sooner

    die = next(each for each in session.world.machinery.puzzles.all if each.marker is happening.marker)
    age = session.world_time - happening.time
    if not isinstance(die, Die) or die.move not in WAYS or age >= DIE_FINISHED:
        return None
    cube = die.one("cube")
    at_rest = die.pose_at_rest(cube, die.before)
    tipped = die.pose_in_a_roll(die.move, min(age, DIE_RELEASED))
    ahead = die.marker.pose.rotation.rotate(WAYS[die.move])
    left = UP.cross(ahead)
    foot_of_face = at_rest.translation - (ahead + UP) * (die.side / 2)
    grip = foot_of_face + UP * min(DIE_GRIP_HEIGHT, 0.8 * die.side) - ahead * PALM_THICKNESS
    spread = min(DIE_HAND_SPREAD, 0.35 * die.side)
    left_wrist, right_wrist = (tipped.apply(at_rest.apply_inverse(grip + left * x)) for x in (spread, -spread))

    weight = _fade_in_and_out(age, DIE_FOLLOWED_THROUGH, DIE_FINISHED) * _nearness(session.pose, use)
    turn = _turn_to(yaw_of(ahead), session.pose, use)
    return Handling(Touch(weight, foot_of_face - ahead * DIE_DISTANCE, turn, left_wrist, right_wrist, is_push=True), {})


def _fade_in_and_out(age: float, released: float, finished: float) -> float:
    return smoothstep(age, 0.0, ARRIVED) - smoothstep(age, released, finished)


def _nearness(pose: Pose, use: Use) -> float:
    """Return 1 while the character is where it pressed the key, falling to 0 as it leaves."""
    return 1.0 - smoothstep(math.dist(pose.position, use.pose.position), *LEAVING_DISTANCES)


def _turn_to(yaw: float, pose: Pose, use: Use) -> float:
    """Return the angle from the pose to `yaw`. Its direction is chosen once, so it cannot flip during the gesture."""
    turn = wrap_angle(yaw - use.pose.yaw)
    if pose.state == "roll":  # the pose has reversed at once, but the drawn body still faces the old way
        return turn
    return turn - (pose.yaw - use.pose.yaw)


def _safe_step(walls: Scene, start: Vec3, step: Vec3) -> Vec3:
    """Return where the feet end, if they stop short of walls and do not step over an edge."""
    shin = start + UP * SHIN_HEIGHT
    end = walls.reach(shin, shin + step, BODY_RADIUS) - UP * SHIN_HEIGHT
    has_floor = walls.floor_under(end.x, end.z, end.y + MAX_FLOOR_CHANGE, end.y - MAX_FLOOR_CHANGE) is not None
    return end if has_floor else start


def _pose_in_the_world(session: Session, part: Marker) -> Transform:
    for machine, solid in zip(session.world.machinery.machines, session.scene.solids, strict=True):
        if machine.marker is part:
            return solid.pose
    return part.pose


def _knob_of(part: Marker) -> Vec3:
    """Return the point to hold, in the part's own space: just below the top of its mesh, or else its origin."""
    if not part.primitives:
        return ZERO
    top = max(float(primitive.positions[:, 1].max()) for primitive in part.primitives)
    return UP * (top - KNOB_RADIUS)
