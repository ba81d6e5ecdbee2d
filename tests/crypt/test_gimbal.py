"""The beam on a gimbal: true to its rings, always solvable, and not by walking straight out of the lock."""

import copy
import math
import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from game.formats.errors import InputError
from game.maths.directions import yaw_quat
from game.maths.transform import Transform
from game.vec3 import UP, Vec3
from game.world.level import level_from
from game.world.puzzles.gimbal import Gimbal, GimbalState
from game.world.puzzles.puzzle import RESET
from game.world.puzzles.puzzles import Puzzles
from tools.crypt import build_room, gimbal

STEP = 1 / 120


@pytest.fixture(scope="module")
def built():
    return Puzzles(level_from(build_room(gimbal))).by_label["gimbal"]


def on_dial(puzzle, x, z):
    return puzzle.marker.pose.apply((x, -gimbal.DROP, z))


def stand(puzzle, feet):
    puzzle.step(STEP)
    if not puzzle.move and (move := puzzle.move_by_body(feet, True)):
        puzzle.make(move)


def run(puzzle, *places):
    """At her full speed, with a short stop at each place."""
    feet = puzzle.pool(puzzle.state)
    for place in places:
        goal = on_dial(puzzle, *place)
        steps = 1 + int(math.dist(feet, goal) / 4.5 / STEP)
        for step in range(steps + 30):
            stand(puzzle, feet.lerp(goal, min(1.0, step / steps)))
        feet = goal


def test_the_light_falls_where_scipy_points_the_lamp(built):
    for swing, tilt in ((0, 3), (5, 1), (17, -2), (9, 0)):
        turn = Rotation.from_euler("YX", [math.radians(15 * swing), math.atan(1.6 * tilt / gimbal.DROP)])
        beam, state = turn.apply([0, -1, 0]), GimbalState(swing, tilt, 0)
        assert np.subtract(built.pool(state), built.marker.position) == pytest.approx(beam * gimbal.DROP / -beam[1])
        assert built.pose_at_rest(built.one("lamp"), state).rotation.rotate(-UP) == pytest.approx(beam)


def test_only_in_the_lock_is_the_outer_ring_of_no_use(built):
    for state in built.routes():
        assert any("swing" in move for move in built.moves(state)) == (state.tilt != 0)


def test_from_every_state_she_can_lead_the_light_to_the_last_sun(built):
    """A move counts only if standing somewhere makes it."""
    puzzle, sources = copy.copy(built), {state: [] for state in built.routes()}
    for puzzle.state in sources:
        for move in puzzle.moves(puzzle.state):
            then = puzzle.after(puzzle.state, move)
            if puzzle.move_by_body(puzzle.pool(then), True) == move:
                sources[then].append(puzzle.state)
    winning = [state for state in sources if puzzle.is_goal(state)]
    seen = set(winning)
    for state in winning:
        winning += set(sources[state]) - seen
        seen.update(sources[state])
    assert len(sources) > 500
    assert seen == set(sources)


@pytest.mark.parametrize("seed", range(12))
def test_running_from_sun_to_sun_leaves_the_light_in_the_lock_and_backing_out_frees_it(built, seed):
    puzzle, dice = copy.copy(built), random.Random(seed)
    run(puzzle, *((x + dice.uniform(-0.35, 0.35), z + dice.uniform(-0.35, 0.35)) for x, z in gimbal.SUNS))
    assert (puzzle.state.tilt, puzzle.state.lit) == (0, 3)
    assert "Gimbal lock" in puzzle.status()
    run(puzzle, (0, gimbal.RIM), (0, 0), (3.2, 0), (2.4, 2.4), gimbal.SUNS[-1])
    assert puzzle.is_goal(puzzle.state)


def test_a_reset_puts_out_the_suns(built):
    puzzle = copy.copy(built)
    run(puzzle, *gimbal.SUNS[:3])
    assert puzzle.state.lit == 3
    puzzle.make(RESET)
    assert puzzle.state == GimbalState(0, 3, 0)


def test_it_plays_the_same_when_turned_and_moved(built):
    frame = Transform(Vec3(40, -3, 7), yaw_quat(1.0))
    marker, *pieces = (
        replace(each, pose=Transform(frame.apply(each.position), frame.rotation * each.pose.rotation))
        for each in (built.marker, *built.pieces)
    )
    assert Gimbal(marker, pieces).routes() == built.routes()


def test_bad_markers_are_named(built):
    with pytest.raises(InputError, match="'role' 'sun'"):
        Gimbal(built.marker, [])
    with pytest.raises(InputError, match="'drop' must be a number"):
        Gimbal(replace(built.marker, extras={"drop": "high"}), built.pieces)
    with pytest.raises(InputError, match=r"'far'.*never reach"):
        Gimbal(built.marker, [replace(built.all("sun")[0], name="far", pose=Transform(on_dial(built, 9, 0)))])
