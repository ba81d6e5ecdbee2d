"""The six tasks of the camera assignment. Each function returns the first failure that it finds, or None.

They judge only the views that a camera returns, so any method passes. Angles here are in degrees.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from game.collision.scene import Scene
from game.maths.directions import roll_of, yaw_of
from game.measures.audit import ASPECT
from game.measures.comfort import FPS, GOALS
from game.measures.geometry import Array
from game.pose import Pose
from game.rig.view import View
from game.student.camera import scenes
from game.student.camera.runs import Runs
from game.student.camera.scenes import AT_WALLS, frames_of

NEAREST = 1.0  # metres from the character, on open ground
AIM_TOLERANCE = 30.0  # degrees. This allows a camera that looks over a shoulder
ARRIVED = 5.0  # degrees from the goal
FRAME_RATES = (20, 240)
RATE_TOLERANCE = 1.0  # degrees between the two frame rates
ROLL_TOLERANCE = 1.0  # degrees
SUDDEN_ROLL = 4.0  # degrees in one frame
WRONG_WAY = 20.0  # degrees that a camera may swing away from its goal
GROWN_BACK = 0.7  # of the camera's distance on open ground
ON_THE_SURFACE = 0.01  # metres. A camera that is no deeper in a wall has been stopped by a ray
LONGEST_UNSEEN, _ = GOALS["longest"]  # seconds


class Failure(NamedTuple):
    """How a camera fails a task."""

    mistake: str  # a key of mistakes.ADVICE
    observation: str
    scene: str = ""  # where a replay shows it, if one can
    time: float = 0.0  # seconds into that scene


def check_following(runs: Runs) -> Failure | None:
    """Whether the camera ends behind the character and looks at it, smoothly or not. Every task needs that."""
    scene = "a quarter turn"
    pose = frames_of(scene, FPS)[-1].pose
    view = runs.views(scene)[-1]
    end = scenes.SCENES[scene].seconds
    to_the_character = (pose.position - view.position).flat()
    if to_the_character.length() < NEAREST:
        observation = f"on open ground, the camera is only {to_the_character.length():.1f} m away"
        return Failure("too close", observation, scene, end)
    aim_error = abs(_wrapped(math.degrees(yaw_of(view.forward) - yaw_of(to_the_character))))
    if aim_error > AIM_TOLERANCE:
        return Failure("looks away", f"the camera looks {aim_error:.0f}° away from the character", scene, end)
    remaining = abs(_remaining(view, pose))
    if remaining > 180 - ARRIVED:
        return Failure("in front", "the camera comes to rest in front of the character", scene, end)
    if remaining > ARRIVED:
        observation = f"{end - scenes.TURN_TIME:g} s after a turn, the camera still has {remaining:.0f}° to go"
        return Failure("does not arrive", observation, scene, end)
    return None


def check_slerp(runs: Runs) -> Failure | None:
    """After an instant turn, the camera must swing behind the character over several frames."""
    scene = "a quarter turn"
    largest_step = np.abs(np.diff(_yaws(runs.views(scene)))).max()
    failure = check_following(runs)
    if failure is None and largest_step > 45:
        observation = f"when the character turns by 90°, the camera jumps by {largest_step:.0f}° in one frame"
        return Failure("no smoothing", observation, scene, scenes.TURN_TIME)
    return failure


def check_frame_rate(runs: Runs) -> Failure | None:
    """The camera must be at the same angle at the same time, at a low frame rate and at a high one."""
    low, high = FRAME_RATES
    slow, fast = (_yaws(runs.views("a sharp turn", fps)) for fps in FRAME_RATES)
    fast_at_the_same_times = fast[:: high // low]
    differences = np.abs(slow - fast_at_the_same_times)
    worst = int(differences.argmax())
    if differences[worst] <= RATE_TOLERANCE:
        return None

    first_slow_step = np.diff(slow)[round(scenes.TURN_TIME * low)]
    first_fast_step = np.diff(fast)[round(scenes.TURN_TIME * high)]
    mistake = "depends on the frame rate"
    if math.isclose(first_slow_step, first_fast_step, rel_tol=0.02):
        mistake = "fixed t"
    elif math.isclose(first_slow_step * low, first_fast_step * high, rel_tol=0.002):
        mistake = "t in proportion to dt"
    return Failure(
        mistake,
        f"{worst / low - scenes.TURN_TIME:.2f} s after a turn, the camera has swung {slow[worst] - slow[0]:.0f}° at "
        f"{low} fps, but {fast_at_the_same_times[worst] - fast[0]:.0f}° at {high} fps",
    )


def check_horizon(runs: Runs) -> Failure | None:
    """The camera must not roll, with or without a mouse movement before the turn."""
    for scene in ("a quarter turn", "looking down"):
        rolls = np.abs([math.degrees(roll_of(view.orientation)) for view in runs.views(scene)])
        if rolls.max() <= ROLL_TOLERANCE:
            continue
        if scene == "a quarter turn":
            mistake = "order of the product" if rolls[0] > ROLL_TOLERANCE else "rolls while swinging"
        elif rolls[round(scenes.LOOK_TIME * FPS) + 1] > SUDDEN_ROLL:
            mistake = "mouse rotates about its own axis"
        else:
            mistake = "one slerp for heading and tilt"
        return Failure(mistake, f"the horizon tips by {rolls.max():.0f}°", scene, int(rolls.argmax()) / FPS)
    return None


def check_short_way(runs: Runs) -> Failure | None:
    """After each turn, the camera must swing towards the nearer side."""
    scene = "five turns"
    views = runs.views(scene)
    yaws = _yaws(views)
    frames_per_turn = round(scenes.SECONDS_PER_TURN * FPS)
    for first in range(0, len(views) - 1, frames_per_turn):
        last = first + frames_per_turn
        short_way = _remaining(views[first], frames_of(scene, FPS)[last].pose)
        swing = yaws[last] - yaws[first]
        if swing * short_way < 0 and abs(swing) > WRONG_WAY:
            observation = f"the goal is {_to_one_side(short_way)}, but the camera swings {_to_one_side(swing)}"
            return Failure("long way round", observation, scene, first / FPS + 0.5)
    return None


def check_walls(runs: Runs) -> Failure | None:
    """No wall may touch the near plane, and the camera must go back out afterwards."""
    usual_distance = _last_distance(runs, "a quarter turn")
    for scene in AT_WALLS:
        clipped = np.flatnonzero(runs.comfort(scene).clipped)
        if len(clipped):
            observation = f"the camera is in a wall, or cuts into one, in {len(clipped)} frames"
            return Failure(_why_clipped(runs, scene, usual_distance), observation, scene, int(clipped[0]) / FPS)

    scene = "back to a wall"
    distance = _last_distance(runs, scene)
    if distance < GROWN_BACK * usual_distance:
        observation = f"back on open ground, the camera is {distance:.1f} m away, and not {usual_distance:.1f} m"
        return Failure("stays close", observation, scene, AT_WALLS[scene].seconds)
    return None


def check_in_view(runs: Runs) -> Failure | None:
    """The character must never be out of sight for long."""
    scene = max(AT_WALLS, key=lambda name: runs.comfort(name).unseen_for.max())
    unseen_for = runs.comfort(scene).unseen_for
    if unseen_for.max() <= LONGEST_UNSEEN:
        return None
    middle = int(unseen_for.argmax()) - round(unseen_for.max() * FPS / 2)
    x, y, depth = runs.views(scene)[middle].project(frames_of(scene, FPS)[middle].pose.chest, ASPECT)
    is_on_screen = depth > 0 and abs(x) <= 1 and abs(y) <= 1
    observation = f"the character is out of sight for {unseen_for.max():.1f} s, and the limit is {LONGEST_UNSEEN} s"
    return Failure("behind a wall" if is_on_screen else "off the screen", observation, scene, middle / FPS)


class Task(NamedTuple):
    """One task, which is worth one point."""

    check: Callable[[Runs], Failure | None]
    needs: Callable[[Runs], Failure | None] | None = None  # a check that must pass first, or any camera could pass


TASKS = {
    "slerp": Task(check_slerp),
    "frame_rate": Task(check_frame_rate, needs=check_slerp),
    "horizon": Task(check_horizon, needs=check_slerp),
    "short_way": Task(check_short_way, needs=check_slerp),
    "walls": Task(check_walls, needs=check_following),
    "in_view": Task(check_in_view, needs=check_following),
}


def _why_clipped(runs: Runs, scene: str, usual_distance: float) -> str:
    if runs.comfort(scene).distance.min() > GROWN_BACK * usual_distance:
        return "ignores walls"
    walls = Scene(scenes.temple().mesh)
    for frame, view in zip(frames_of(scene, FPS), runs.views(scene), strict=True):
        if math.dist(walls.reach(frame.pose.chest, view.position), view.position) > ON_THE_SURFACE:
            return "enters a wall"
    return "no margin"


def _last_distance(runs: Runs, scene: str) -> float:
    return math.dist(runs.views(scene)[-1].position, frames_of(scene, FPS)[-1].pose.chest)


def _yaws(views: list[View]) -> Array:
    """The yaw along which each view looks. It keeps counting beyond a full turn."""
    yaws: Array = np.degrees(np.unwrap([yaw_of(view.forward) for view in views]))
    return yaws


def _remaining(view: View, pose: Pose) -> float:
    """How far to the left the camera must swing to be behind the character, from -180 to 180."""
    return _wrapped(math.degrees(pose.yaw - yaw_of(view.forward)))


def _wrapped(degrees: float) -> float:
    return math.remainder(degrees, 360)


def _to_one_side(degrees: float) -> str:
    return f"{abs(degrees):.0f}° to the {'left' if degrees > 0 else 'right'}"
