import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from playing import state_after
from scipy.spatial.transform import Rotation

from game.formats.errors import InputError
from game.maths.directions import yaw_quat
from game.maths.transform import Transform
from game.moves.move import Intent
from game.vec3 import UP, Vec3
from game.world.level import level_from
from game.world.puzzles.die import WAYS, Die
from game.world.puzzles.lights import Spark
from game.world.puzzles.puzzle import RESET
from game.world.puzzles.puzzles import Puzzles
from game.world.world import World
from tools.crypt import build_room, die

QUARTER_TURNS = {"+z": (90, 0, 0), "-z": (-90, 0, 0), "+x": (0, 0, -90), "-x": (0, 0, 90)}


@pytest.fixture(scope="module")
def level():
    return level_from(build_room(die))


@pytest.mark.parametrize(("label", "states", "fewest"), [("die_1", 12, 2), ("die_2", 72, 6)])
def test_it_can_be_solved_from_every_state(level, label, states, fewest):
    """Round four squares is a third of a turn, so 4 x 3 states. Six squares allow half of the 24 turns on each."""
    puzzle = Puzzles(level).by_label[label]
    assert len(puzzle.solution()[1]) == fewest
    reachable = puzzle.routes()
    assert len(reachable) == states
    for state in reachable:
        puzzle.begin(state)
        assert puzzle.solution()


def test_straight_ahead_reaches_the_socket_the_wrong_way_up(level):
    puzzle = Puzzles(level).by_label["die_1"]
    obvious, other = state_after(puzzle, "+z", "-x"), state_after(puzzle, "-x", "+z")
    assert obvious.square == other.square == puzzle.socket
    assert puzzle.is_goal(other)
    assert not puzzle.is_goal(obvious)


def test_out_and_back_leaves_no_turn_but_round_the_edge_does(level):
    puzzle = Puzzles(level).by_label["die_2"]
    assert state_after(puzzle, "-x", "-x", "+x", "+x") == puzzle.start
    assert not puzzle.is_goal(puzzle.start)
    assert not puzzle.is_goal(state_after(puzzle, "+z", "-x", "-z", "+x"))
    assert puzzle.is_goal(state_after(puzzle, "+z", "-x", "-x", "-z", "+x", "+x"))
    assert puzzle.is_goal(state_after(puzzle, "-x", "-x", "+z", "+x", "+x", "-z"))


def test_each_state_is_the_product_of_its_rolls(level):
    puzzle = Puzzles(level).by_label["die_2"]
    cube = puzzle.one("cube")
    for state, route in puzzle.routes().items():
        expected = Rotation.from_quat(cube.pose.rotation)
        for move in route:
            expected = Rotation.from_rotvec(QUARTER_TURNS[move], degrees=True) * expected
        assert expected.approx_equal(Rotation.from_quat(puzzle.pose_at_rest(cube, state).rotation), atol=1e-6)


@pytest.mark.parametrize("move", ["+z", "-x"])
def test_it_tips_over_an_edge_without_slipping_in_a_turned_room(level, move):
    frame = Transform(Vec3(3, 0, 4), yaw_quat(1.0))
    markers = [
        replace(each, pose=Transform(frame.apply(each.position), frame.rotation * each.pose.rotation))
        for each in level.markers
    ]
    puzzle = Puzzles(replace(level, markers=markers)).by_label["die_1"]
    cube, corners = puzzle.one("cube"), list(product((-0.8, 0.8), repeat=3))
    puzzle.make(move)
    places = []
    while puzzle.move:
        puzzle.step(0.1)
        places.append([puzzle.pose_of(cube).apply(corner) for corner in corners])
    assert (np.ptp(places, axis=0).max(axis=1) < 1e-6).sum() == 2
    assert np.array(places)[..., 1].min() == pytest.approx(puzzle.marker.position.y)


@pytest.mark.parametrize("seed", range(3))
def test_rolled_onto_her_or_from_under_her_it_never_holds_her(level, seed):
    dice, world = random.Random(seed), World(level)
    puzzle = world.machinery.puzzles.by_label["die_2"]
    body, floor = world.character.body, puzzle.marker.position
    for on_top, resets in ((False, False), (True, False), (False, True)):
        move = dice.choice(puzzle.moves(puzzle.state))
        square = puzzle.start.square if resets else puzzle.state.square + WAYS[move] * (not on_top)
        aside = Vec3(dice.uniform(-0.4, 0.4), 0, dice.uniform(-0.4, 0.4))
        if resets and square == puzzle.state.square:
            square += WAYS[move]
        world.teleport(floor + square * puzzle.side + aside + UP * puzzle.side * on_top, dice.uniform(0, 6))
        puzzle.make(RESET if resets else move)
        for step in range(420):
            world.step(Intent(ahead=float(step > 200)))
            assert body.position.y > floor.y - 0.01
        assert puzzle.move is None
        assert body.fits(body.position)


@pytest.mark.parametrize(
    ("without", "side", "message"),
    [("socket", 1.6, "'role' 'socket'"), ("square", 1.6, "no rolls"), ("", 0, "'side' must be a number")],
)
def test_a_board_that_cannot_be_played_is_refused(level, without, side, message):
    marker = level.all("die")[0]
    pieces = [each for each in level.markers if each.text("of") == "die_1" and each.text("role", "-") != without]
    with pytest.raises(InputError, match=message):
        Die(replace(marker, extras={**marker.extras, "side": side}), pieces)


def test_the_goals_sun_is_not_drawn_on_top_of_a_die_that_is_upside_down_in_its_socket(level):
    puzzle = Puzzles(level).by_label["die_2"]

    def suns_over_the_socket():
        top = puzzle.marker.position + UP * puzzle.side
        return [each for each in puzzle.lights() if isinstance(each, Spark) and (each.position - top).length() < 0.3]

    assert "underneath" in puzzle.status()
    assert not suns_over_the_socket()
    puzzle.begin(puzzle.after(puzzle.start, "+z"))
    assert suns_over_the_socket()
