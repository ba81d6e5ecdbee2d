from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from game.formats.errors import InputError
from game.world.level import level_from
from game.world.puzzles.lights import Beam, Ribbon
from game.world.puzzles.puzzle import RESET
from game.world.puzzles.puzzles import Puzzles
from game.world.puzzles.ribbons import ribbon_rotations
from tools.crypt import build_room, ribbons


@pytest.fixture(scope="module")
def level():
    return level_from(build_room(ribbons))


@pytest.mark.parametrize(("label", "wheels"), [("ribbons_1", 2), ("ribbons_2", 3)])
def test_it_can_be_solved_from_every_state(level, label, wheels):
    puzzle = Puzzles(level).by_label[label]
    assert len(puzzle.solution()[1]) == wheels
    reachable = puzzle.routes()
    assert len(reachable) == 2**wheels
    for state in reachable:
        puzzle.begin(state)
        assert puzzle.solution()


@pytest.mark.parametrize("label", ["ribbons_1", "ribbons_2"])
def test_no_one_lever_solves_it_and_two_pulls_are_as_none(level, label):
    puzzle = Puzzles(level).by_label[label]
    assert not puzzle.is_goal(puzzle.start)
    for move in puzzle.moves(puzzle.start):
        once = puzzle.after(puzzle.start, move)
        assert not puzzle.is_goal(once)
        assert puzzle.after(once, move) == puzzle.start


def test_two_turns_come_out_with_both_ends_held():
    for swing in np.linspace(0, 1, 9):
        assert ribbon_rotations(2, swing)[[0, -1]] == pytest.approx(np.array([(0, 0, 0, 1)] * 2))
    wound, freed = (Rotation.from_quat(ribbon_rotations(2, swing)) for swing in (0, 1))
    assert (wound[1:] * wound[:-1].inv()).as_rotvec(degrees=True).sum(axis=0) == pytest.approx((0, 0, 720))
    assert freed.magnitude().max() < 1e-9
    assert ribbon_rotations(1, 0)[-1] == pytest.approx((0, 0, 0, -1))


def test_ribbons_stay_tied_to_the_frame_and_the_turning_wheel_and_never_jump(level):
    puzzle = Puzzles(level).by_label["ribbons_1"]

    def spines():
        found = [(each.left + each.right) / 2 for each in puzzle.lights() if isinstance(each, Ribbon)][::2]
        for wheel, spine in zip(puzzle.wheels, found, strict=True):
            assert spine[0] == pytest.approx(wheel.part.pose.apply((0, 1.9, 0)))
            assert spine[-1] == pytest.approx(puzzle.pose_of(wheel.part).apply((0, 1.9 / 4, 0)))
        return np.array([each[len(each) // 2] if len(each) > 2 else each.mean(axis=0) for each in found])

    before = spines()
    for move in ("lever 0", RESET):
        puzzle.make(move)
        while puzzle.move:
            puzzle.step(1 / 30)
            now = spines()
            assert np.linalg.norm(now - before, axis=1).max() < 0.3
            before = now


@pytest.mark.parametrize(
    ("role", "options", "message"),
    [
        ("lever", {"wheels": "0 7"}, "'wheels' must list"),
        ("lever", {"wheels": ""}, "'wheels' must list"),
        ("lever", {"wheels": [0, 1]}, "no pulls"),
        ("wheel", {"tangled": "very"}, "'tangled' must be a number"),
        ("wheel", {"axis": "x"}, "'axis' must be y or z"),
        ("wheel", {"role": "weel"}, "needs 1 to 8"),
    ],
)
def test_wheels_that_cannot_be_played_are_refused(level, role, options, message):
    markers = [
        replace(each, extras=each.extras | options) if each.text("role") == role else each for each in level.markers
    ]
    with pytest.raises(InputError, match=message):
        Puzzles(replace(level, markers=markers))


def test_a_wheel_without_an_axis_has_three_ribbons_that_wind_in_its_plane(level):
    markers = [replace(each, extras={k: v for k, v in each.extras.items() if k != "axis"}) for each in level.markers]
    puzzle = Puzzles(replace(level, markers=markers)).by_label["ribbons_1"]
    found = [each for each in puzzle.lights() if isinstance(each, Ribbon)]
    assert len(found) == 6
    assert np.ptp([point[2] for each in found for point in each.left]) < 1e-6


def test_from_the_levers_only_a_tangled_ribbon_shows_its_back(level):
    tangled, _, free, _ = (each for each in Puzzles(level).by_label["ribbons_1"].lights() if isinstance(each, Ribbon))

    def sides_in_view(ribbon):
        normals = np.cross(np.diff(ribbon.left + ribbon.right, axis=0), (ribbon.right - ribbon.left)[1:])
        return set(np.sign(normals[:, 2]))

    assert len(sides_in_view(free)) == 1
    assert sides_in_view(tangled) == {-1, 1}


def test_no_beam_crosses_the_doorway_once_it_is_open(level):
    puzzle = Puzzles(level).by_label["ribbons_2"]
    assert sum(isinstance(each, Beam) for each in puzzle.lights()) == 2
    puzzle.restore_solved()
    assert not any(isinstance(each, Beam) for each in puzzle.lights())
