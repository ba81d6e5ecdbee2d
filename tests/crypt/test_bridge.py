import math
from dataclasses import replace

import numpy as np
import pytest
from playing import state_after
from scipy.spatial.transform import Rotation

from game.formats.errors import InputError
from game.moves.move import Intent
from game.vec3 import Vec3
from game.world.level import level_from
from game.world.progress import progress_of, restore
from game.world.puzzles.puzzle import RESET
from game.world.puzzles.puzzles import Puzzles
from game.world.world import World
from tools.crypt import ORIGIN, bridge, build_room


@pytest.fixture(scope="module")
def model():
    return build_room(bridge)


@pytest.fixture(scope="module")
def level(model):
    return level_from(model)


@pytest.mark.parametrize("label", ["bridge_1", "bridge_2"])
def test_it_can_be_solved_from_every_state(level, label):
    puzzle = Puzzles(level).by_label[label]
    states = puzzle.routes()
    assert len(states) == {"bridge_1": 5, "bridge_2": 10}[label]
    for puzzle.start in states:
        assert puzzle.solution()


def test_riding_to_and_fro_or_flipping_both_signs_does_not_reach_the_ledge(level):
    first, second = Puzzles(level).all
    for rides in range(4):
        assert not first.is_goal(state_after(first, *["ride"] * rides))
        assert not second.is_goal(state_after(second, *["ride"] * rides))
    assert not second.is_goal(state_after(second, "ride", "flip 1", "fetch 0", "flip 0", "ride"))
    assert first.is_goal(state_after(first, "ride", "flip 1", "ride"))
    assert second.is_goal(state_after(second, "flip 0", "ride"))


def test_it_turns_steadily_about_its_axle_80_degrees_one_way_or_280_the_other(level):
    puzzle = Puzzles(level).by_label["bridge_2"]
    deck, axle = puzzle.one("deck"), Rotation.from_quat(puzzle.marker.pose.rotation).apply((0, 1, 0))
    for state in puzzle.routes():
        for t in (0.0, 0.2, 0.5, 1.0):
            degrees = t * (-80 if state.signs[0] == state.signs[1] else 280)
            wanted = Rotation.from_rotvec(axle * degrees, degrees=True) * Rotation.from_quat(deck.pose.rotation)
            shown = Rotation.from_quat(puzzle.pose_at_rest(deck, state._replace(t=t)).rotation)
            assert (wanted.inv() * shown).magnitude() < 1e-6


def test_no_move_or_reset_makes_it_jump(level):
    puzzle = Puzzles(level).by_label["bridge_2"]
    deck = puzzle.one("deck")
    for state in puzzle.routes():
        for move in (*puzzle.moves(state), RESET):
            puzzle.state = state
            puzzle.make(move)
            for t, at_rest in ((0.0, state), (1.0, puzzle.state)):
                turn = puzzle.pose_on_the_way(deck, move, t).rotation
                assert turn.angle_to(puzzle.pose_at_rest(deck, at_rest).rotation) < 1e-6


def test_it_comes_back_for_her_even_once_solved(level):
    world = World(level)
    restore(world, progress_of(world)._replace(achieved=frozenset({"bridge_1"})))
    for _ in range(4 * 120):
        world.step(Intent())
    world.teleport(ORIGIN + Vec3(0, 0, bridge.FIRST - 5), 0.0)
    assert world.character.body.ground.solid is not None
    assert world.within_reach().handle.move == "ride"


def test_the_leaning_bridge_halts_level_with_its_ledge(level):
    puzzle = Puzzles(level).by_label["bridge_2"]
    tip = puzzle.pose_at_rest(puzzle.one("deck"), puzzle.solution()[0]).apply(Vec3(0, 0, bridge.ARM)) - ORIGIN
    assert math.dist(tip, (0, bridge.SIZE.exit_height, bridge.SECOND + bridge.ARM - 0.1)) < 0.25
    assert np.isclose(tip.y, bridge.SIZE.exit_height, atol=0.1)


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [("degrees", 0, "'degrees'"), ("degrees", 180, "'degrees'"), ("end", 0, "'landing'"), ("sign", "minus", "'sign'")],
)
def test_bad_options_are_named(model, key, value, cause):
    nodes = [replace(node, extras={**node.extras, key: value}) if key in node.extras else node for node in model.nodes]
    with pytest.raises(InputError, match=cause):
        Puzzles(level_from(replace(model, nodes=nodes)))
