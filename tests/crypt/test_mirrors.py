"""Two mirrors: the traced beam obeys the theorem, and the room needs both kinds of lever."""

import copy
from dataclasses import replace

import pytest
from scipy.spatial.transform import Rotation

from game.formats.errors import InputError
from game.maths.directions import yaw_quat
from game.maths.transform import Transform
from game.vec3 import X_AXIS, Z_AXIS, Vec3
from game.world.level import level_from
from game.world.puzzles.mirrors import Mirrors, MirrorsState
from game.world.puzzles.puzzles import Puzzles
from tools.crypt import build_room, mirrors


@pytest.fixture(scope="module")
def built():
    return Puzzles(level_from(build_room(mirrors))).by_label["mirrors"]


def most_lit(built, start, word):
    """With only the levers whose move has this word."""
    puzzle = copy.copy(built)
    puzzle.moves = lambda state: [move for move in built.moves(state) if word in move]
    puzzle.begin(start)
    return max(state.lit for state in puzzle.routes())


def test_two_bounces_turn_the_beam_about_the_hinge_by_twice_the_angle_wherever_the_table_is(built):
    twice = {state[:2]: built.path(state).points for state in built.routes() if built.path(state).bounces == 2}
    assert len(twice) > 12
    for (_, hinge), (lamp, _, last, end) in twice.items():
        undo = Rotation.from_euler("y", -2 * (90 + 15 * hinge), degrees=True)
        assert undo.apply((end - last).normalised()) == pytest.approx([0, 0, 1], abs=1e-5)
        assert undo.apply(end)[0] == pytest.approx(lamp.x, abs=1e-4)


def test_the_beam_bounces_on_the_mirrors_as_they_are_drawn(built):
    for state in built.routes():
        if built.path(state).bounces == 2:
            for role, point in zip(("first", "second"), built.path(state).points[1:], strict=False):
                x, _, z = built.pose_at_rest(built.one(role), state).apply_inverse(built.marker.pose.apply(point))
                assert abs(x) < 1e-4
                assert 0.15 < z < mirrors.LENGTH


def test_it_can_be_solved_from_every_state(built):
    assert len(built.routes()) > 60
    assert all(most_lit(built, state, "") == 3 for state in built.routes())


def test_turning_the_table_alone_lights_nothing(built):
    assert most_lit(built, built.start, "table") == 0


def test_swinging_one_mirror_lights_only_the_easy_sun(built):
    assert most_lit(built, built.start, "mirror") == 1


def test_no_sun_is_lit_by_a_stray_beam(built):
    hits = {
        (path.sun, path.bounces, state.hinge) for state in built.routes() if (path := built.path(state)).sun is not None
    }
    assert hits == {(0, 2, -1), (1, 2, 3), (2, 2, -2)}


def test_a_lever_at_its_end_says_so(built):
    puzzle = copy.copy(built)
    puzzle.begin(MirrorsState(2, 0, 0))
    assert [each.prompt for each in puzzle.handles() if each.move is None] == ["The table goes no further right"]


def test_it_plays_the_same_when_turned_and_moved(built):
    frame = Transform(Vec3(40, -3, 7), yaw_quat(2.0))
    marker, *pieces = (
        replace(each, pose=Transform(frame.apply(each.position), frame.rotation * each.pose.rotation))
        for each in (built.marker, *built.pieces)
    )
    assert Mirrors(marker, pieces).routes() == built.routes()


@pytest.mark.parametrize(
    ("role", "change", "error"),
    [
        ("lever", {"extras": {"role": "lever", "move": "up"}}, "'move' must be one of"),
        ("lamp", {"extras": {}}, "'role' 'lamp'"),
        ("second", {"pose": Transform(X_AXIS)}, "on the hinge"),
        ("sun", {"pose": Transform(Z_AXIS)}, "never reach"),
    ],
)
def test_bad_markers_are_named(built, role, change, error):
    with pytest.raises(InputError, match=error):
        Mirrors(built.marker, [replace(each, **change) if each.text("role") == role else each for each in built.pieces])
