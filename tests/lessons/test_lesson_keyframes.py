"""What the lesson on keyframes tells the class, checked against scipy and the game's own door and files."""

from functools import partial

import numpy as np
import pytest
from lesson_frames import frame_of
from scipy.spatial.transform import Rotation, Slerp

from game.formats.gltf import read_gltf, write_glb
from game.lessons import keyframes
from game.lessons.kit.machinery import revolving_door
from game.lessons.kit.models import aircraft
from game.shots.cinematic import Cinematic
from game.ui.cards import Plot
from game.world.level import Marker
from game.world.machines import RevolvingDoor

frame = partial(frame_of, keyframes.lesson)


def drawn(show, shape):
    bodies = (body for scene in show.scenes for body in scene.bodies if body.shape is shape)
    return [Rotation.from_matrix(body.matrix[:3, :3]) for body in bodies]


def curves(show):
    return [np.array(curve.ys) for card in show.cards if isinstance(card, Plot) for curve in card.curves]


def degrees_apart(a, b):
    return np.degrees((a * b.inv()).magnitude())


@pytest.mark.parametrize("time", [0.7, 2.0, 3.3, 5.9])
def test_three_keys_revolve_steadily_as_the_games_door_does(time):
    machine = RevolvingDoor(Marker.of_extras("door", {"seconds": 6.0}))
    machine.step(set(), time)
    show = frame(keyframes.door, time)
    _, door = drawn(show, revolving_door())
    assert degrees_apart(door, Rotation.from_euler("y", 60 * time, degrees=True)) < 1e-4
    assert degrees_apart(door, Rotation.from_quat(machine.pose.rotation)) < 1e-4
    assert curves(show)[1] == pytest.approx(np.linspace(0, 360, 91))


@pytest.mark.parametrize("second", [30, 170, 180, 190, 300, 360])
def test_two_keys_only_swing_there_and_back(second):
    turned, _ = curves(frame(keyframes.door, 0, **{"Second keyframe": second}))
    assert np.abs(turned).max() == pytest.approx(min(second, 360 - second), abs=1e-9)
    assert turned == pytest.approx(turned[::-1], abs=1e-9)


def test_leaving_out_the_middle_key_changes_the_route_and_not_the_ends():
    start, middle, end = (drawn(frame(keyframes.middle_key, time), aircraft()) for time in (0, 3, 6))
    assert degrees_apart(*start) < 1e-4 and degrees_apart(*end) < 1e-4
    assert middle[0].apply((0, 0, 1)) == pytest.approx((0, 0.8, 0.6), abs=1e-6)
    assert degrees_apart(middle[1], Slerp([0, 1], Rotation.concatenate([start[0], end[0]]))(0.5)) < 1e-4
    assert degrees_apart(*middle) > 60
    by_way_of, direct = (each[-1] for each in curves(frame(keyframes.middle_key, 6)))
    assert direct == pytest.approx(degrees_apart(start[0], end[0]))
    assert by_way_of == pytest.approx(degrees_apart(start[0], middle[0]) + degrees_apart(middle[0], end[0]))


def test_both_meet_every_key_and_only_slerps_angular_velocity_jumps():
    keys = []
    for time, nose in zip((0, 2, 4, 6), keyframes.ZIGZAG, strict=True):
        by_slerp, by_squad = drawn(frame(keyframes.corners, time), aircraft())
        assert by_squad.apply((0, 0, 1)) == pytest.approx(tuple(nose.normalised()), abs=1e-6)
        assert degrees_apart(by_slerp, by_squad) < 1e-4
        keys.append(by_slerp)
    turns = Rotation.concatenate(keys)
    omegas = (turns[1:] * turns[:-1].inv()).as_rotvec(degrees=True) / 2
    jump = np.linalg.norm(np.diff(omegas, axis=0), axis=1).max()
    show = frame(keyframes.corners, 0)
    assert [scene.note for scene in show.scenes] == [f"ω jumps by {each:.0f}° per second" for each in (jump, 0)]
    assert curves(show)[0] == pytest.approx(np.repeat(omegas[:, 0], 30), abs=1e-3)


def test_the_camera_is_on_its_subject_at_the_keys_only_even_when_one_is_dragged():
    def miss(time):
        view = frame(keyframes.cinematic, time, **{"q₂": (3, 2, 1)}).scenes[1].view
        ahead = Rotation.from_quat(view.orientation).apply((0, 0, -1))
        return np.degrees(Rotation.align_vectors([keyframes.SUBJECT - view.position], [ahead])[0].magnitude())

    assert max(map(miss, (0, 3, 6, 9))) < 1e-4 and miss(0.9) > 5
    assert frame(keyframes.cinematic, 3, **{"q₂": (3, 2, 1)}).scenes[1].view.position == pytest.approx((3, 2, 1))


def test_a_key_may_be_dragged_on_to_the_subject_or_straight_above_it():
    for eye in (keyframes.SUBJECT, (0, 4, 0)):
        assert np.isfinite(curves(frame(keyframes.cinematic, 3, **{"q₂": eye}))).all()


def test_squad_rolls_between_level_keys_and_more_when_they_are_steep():
    def rolls(time, height):
        scenes = frame(keyframes.horizon, time, **{"Height of q₂": height}).scenes
        return [abs(Rotation.from_quat(each.view.orientation).as_euler("YXZ", degrees=True)[2]) for each in scenes]

    assert rolls(3, 4) == pytest.approx([0, 0], abs=1e-6)
    (gentle, _), (steep, levelled) = rolls(1.6, 2), rolls(1.6, 6)
    assert steep > 15 > gentle > 1 and levelled < 1e-6


def test_four_saved_keys_play_as_plain_slerps():
    keys = Rotation.from_quat([key.view.orientation for key in keyframes.camera_keys(keyframes.KEY_POSITIONS)])
    made, played = (Rotation.from_quat(scene.view.orientation) for scene in frame(keyframes.baking, 1.7).scenes)
    assert degrees_apart(played, Slerp([0, 3, 6, 9], keys)(1.7)) < 1e-6
    assert degrees_apart(played, made) > 10


def test_the_baked_shot_is_what_a_real_file_plays(tmp_path):
    file = tmp_path / "shot.glb"
    file.write_bytes(write_glb(keyframes.camera_move(keyframes.KEY_POSITIONS).path.as_model()))
    player = Cinematic(read_gltf(file))
    for time in (0.51, 1.708, 4.444, 8.99):
        from_file = player.at(time)
        for scene in frame(keyframes.baking, time, export="60 per second").scenes:
            assert degrees_apart(*Rotation.from_quat([scene.view.orientation, from_file.orientation])) < 0.01
            assert scene.view.position == pytest.approx(tuple(from_file.position), abs=1e-4)
