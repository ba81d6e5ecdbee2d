from dataclasses import replace

import numpy as np
import pytest
from playing import state_after
from scipy.spatial.transform import Rotation

from game.formats.errors import InputError
from game.moves.move import Intent
from game.vec3 import Vec3
from game.world.level import corners_of, level_from
from game.world.puzzles.puzzle import RESET
from game.world.puzzles.puzzles import Puzzles
from game.world.puzzles.turning_room import ROTATIONS, RoomState
from game.world.world import World
from tools.crypt import ORIGIN, build_room, turning

SEALS = ("tread 0", "far", "tread 1", "far", "tread 2")


@pytest.fixture(scope="module")
def model():
    return build_room(turning)


@pytest.fixture(scope="module")
def level(model):
    return level_from(model)


@pytest.fixture
def puzzle(level):
    return Puzzles(level).all[0]


def test_it_can_be_solved_from_every_state(puzzle):
    states = puzzle.routes()
    assert len(states) == 24 * 2**3
    for puzzle.start in states:
        assert puzzle.solution()


def test_tipping_it_over_or_leaving_out_the_seals_does_not_solve_it(puzzle):
    for tips in range(4):
        assert not puzzle.is_goal(state_after(puzzle, *SEALS, *["far"] * tips))
    assert not puzzle.is_goal(state_after(puzzle, "far", "far", "left", "left"))
    assert puzzle.is_goal(state_after(puzzle, *SEALS, "left", "left"))


def test_its_turns_are_a_cubes_and_the_goal_is_a_half_turn_about_the_upright(puzzle):
    overlaps = np.abs(np.array(ROTATIONS) @ Rotation.create_group("O").as_quat().T)
    assert sorted(overlaps.argmax(axis=1)) == list(range(24))
    assert np.allclose(overlaps.max(axis=1), 1)
    assert np.allclose(np.abs(ROTATIONS[puzzle.solution()[0].attitude]), (0, 1, 0, 0))


@pytest.mark.parametrize(("move", "wall"), [("far", (0, 0, 1)), ("near", (0, 0, -1)), ("left", (1, 0, 0))])
def test_the_wall_at_the_arrow_becomes_the_floor(puzzle, move, wall):
    handle = next(each for each in puzzle.handles() if each.move == move)
    assert np.allclose((handle.position - puzzle.marker.position).flat().normalised(), wall)
    turn = puzzle.pose_at_rest(puzzle.one("room"), state_after(puzzle, move)).rotation
    assert np.allclose(Rotation.from_quat(turn).apply(wall), (0, -1, 0))


def test_no_reset_swings_a_corner_through_the_cavern(puzzle):
    room = puzzle.one("room")
    corners = np.unique(corners_of(room.solid).reshape(-1, 3), axis=0)
    for attitude in range(24):
        puzzle.state = RoomState(attitude)
        puzzle.make(RESET)
        for puzzle.progress in np.linspace(0, 1, 13):
            swept = Rotation.from_quat(puzzle.pose_of(room).rotation).apply(corners)
            assert np.abs(swept).max() < turning.SIZE.height - turning.HALF
        assert puzzle.pose_of(room).rotation.angle_to(room.pose.rotation) < 1e-6


@pytest.mark.parametrize(("x", "z"), [(0, 5.9), (0, 2.4), (0, -2.4), (5.9, -5.9)])
def test_off_the_dais_she_rides_the_turn_and_ends_on_her_feet(level, x, z):
    world = World(level)
    puzzle = world.machinery.puzzles.all[0]
    world.teleport(ORIGIN + Vec3(x, 0, turning.CENTRE + z), 0.0)
    puzzle.make("far")
    for _ in range(5 * 120):
        world.step(Intent())
    body = world.character.body
    assert (puzzle.move, world.cuts) == (None, 1)
    assert body.fits(body.position)
    assert body.position.y == pytest.approx(ORIGIN.y, abs=0.4)


def test_left_outside_she_gets_the_doorway_back_and_keeps_her_seals(level):
    world = World(level)
    puzzle = world.machinery.puzzles.all[0]
    puzzle.state = state_after(puzzle, *SEALS)
    world.teleport(ORIGIN + Vec3(0, 0, 6), 0.0)
    world.step(Intent())
    assert puzzle.state == RoomState(0, frozenset({0, 1, 2}))


@pytest.mark.parametrize(("role", "cause"), [("handle", "no turns"), ("exit", "'exit'"), ("room", "'room'")])
def test_a_missing_piece_is_named(model, role, cause):
    nodes = [replace(node, extras={}) if node.extras.get("role") == role else node for node in model.nodes]
    with pytest.raises(InputError, match=cause):
        Puzzles(level_from(replace(model, nodes=nodes)))


def test_hints_are_about_the_step_that_is_left(level):
    puzzle = Puzzles(level).by_label["turning_room"]
    puzzle.seconds_tried = 500
    assert "seal" in puzzle.hint()
    puzzle.state, puzzle.seconds_tried = puzzle.state._replace(pressed=frozenset({0, 1, 2})), 41
    assert "doorway" in puzzle.hint() and "seal" not in puzzle.hint()
