"""What the lesson on the skeleton tells the class, checked against scipy and plain geometry."""

import math
from functools import partial

import numpy as np
import pytest
from lesson_frames import frame_of
from scipy.spatial.transform import Rotation
from window_driver import open_desktop

from game.lessons import skeleton
from game.lessons.kit.models import explorer_figure
from game.lessons.kit.puppet import joint_places, with_turns
from game.maths.directions import yaw_quat
from game.ui.cards import Meter, Plot, Table
from game.vec3 import Vec3

frame = partial(frame_of, skeleton.lesson)


def card(show, kind):
    return next(each for each in show.cards if isinstance(each, kind))


def degrees_in(show):
    return [[int("".join(filter(str.isdigit, cell))) for cell in row[1:]] for row in card(show, Table).rows]


def arm_of(posture):
    return np.array(joint_places(posture))[list(explorer_figure().anatomy.arms[0][:3])]


def bones(arm):
    return np.linalg.norm(np.diff(arm, axis=0), axis=1)


@pytest.mark.parametrize(("depth", "joint"), list(enumerate(skeleton.CHAIN)))
def test_one_stored_turn_changes_and_every_joint_below_turns_as_far(depth, joint):
    rows = degrees_in(frame(skeleton.hierarchy, 0, joint=joint, Angle=70))
    assert rows == [[70 * (row == depth), 70 * (row >= depth)] for row in range(4)]


def test_parent_times_local_is_what_the_games_matrices_hold_and_the_swap_is_not():
    figure = explorer_figure()
    posture = with_turns(figure.clips["run"].posture(0.3), {0: yaw_quat(math.pi / 2)})
    expected = Rotation.from_matrix(figure.skeleton.matrices(posture)[:, :3, :3])
    right, wrong = skeleton.world_rotations(posture), skeleton.swapped_rotations(posture)
    assert (Rotation.from_quat(right) * expected.inv()).magnitude().max() < 1e-6
    assert (Rotation.from_quat(wrong) * expected.inv()).magnitude().max() > 1
    shown = figure.skeleton.matrices(skeleton.posture_with(wrong, posture))[:, :3, :3]
    assert (Rotation.from_matrix(shown) * Rotation.from_quat(wrong).inv()).magnitude().max() < 1e-6


def test_swapped_legs_look_nearly_right_at_first_and_swing_sideways_after_a_quarter_turn():
    for time in (5.0, 5.3, 5.75, 6.0):
        assert card(frame(skeleton.product_order, time, Facing=0), Meter).value < 15
    figure, feet = explorer_figure(), []
    for moment in np.linspace(0, 1, 12):
        posture = with_turns(figure.clips["run"].posture(moment), {0: yaw_quat(math.pi / 2)})
        wrong = skeleton.posture_with(skeleton.swapped_rotations(posture), posture)
        feet.append([joint_places(each)[figure.anatomy.legs[0].end] for each in (posture, wrong)])
    (ahead, _, aside), (wrong_ahead, _, wrong_aside) = np.ptp(feet, axis=0)
    assert ahead > 4 * aside and wrong_aside > 4 * wrong_ahead


@pytest.mark.parametrize("pose", skeleton.POSES)
def test_slerp_keeps_the_arms_length_and_straight_lines_shorten_it(pose):
    clip, moment = skeleton.POSES[pose]
    start, end = arm_of(explorer_figure().standing), arm_of(explorer_figure().clips[clip].posture(moment))
    lerped, slerped = (curve.ys for curve in card(frame(skeleton.blending, 0, pose=pose), Plot).curves)
    assert slerped == pytest.approx([100 * bones(start).sum()] * len(slerped), abs=1e-3)
    assert lerped[10] == pytest.approx(100 * bones((start + end) / 2).sum())
    assert lerped[10] < slerped[10] * (0.4 if pose == "hang" else 0.95)


def test_the_wrist_reaches_a_target_or_points_at_it_and_no_bone_stretches():
    rest, random = arm_of(explorer_figure().standing), np.random.default_rng(13)
    for direction in Rotation.random(60, rng=random).apply((0, 0, 1)):
        gap = random.uniform(0.08, 0.8)
        arm = arm_of(skeleton.reaching(Vec3(*rest[0] + direction * gap), random.uniform(-3, 3)))
        assert arm[2] == pytest.approx(rest[0] + direction * min(gap, bones(rest).sum()), abs=1e-5)
        assert bones(arm) == pytest.approx(bones(rest), abs=1e-5)


@pytest.mark.parametrize("swivel", [-2.5, 0.4, math.pi])
def test_swivelling_takes_the_elbow_round_a_circle(swivel):
    target = Vec3(0.5, 1.4, 0.15)
    (shoulder, first, _), (_, elbow, wrist) = (arm_of(skeleton.reaching(target, each)) for each in (0, swivel))
    turn = Rotation.from_rotvec((wrist - shoulder) / np.linalg.norm(wrist - shoulder) * swivel)
    assert wrist == pytest.approx(tuple(target), abs=1e-5)
    assert elbow == pytest.approx(shoulder + turn.apply(first - shoulder), abs=1e-5)


@pytest.mark.parametrize(("describe", "handle"), [(skeleton.drag_the_hand, "hand"), (skeleton.aiming_a_bone, "v")])
def test_a_handle_may_be_dragged_anywhere(describe, handle):
    shoulder, _, wrist = arm_of(explorer_figure().standing)
    for point in (shoulder, wrist, 2 * shoulder - wrist, np.array((50.0, -9.0, 3.0))):
        for scene in frame(describe, 3, **{handle: point.tolist()}).scenes:
            assert all(
                np.isfinite(body.matrix).all() and np.isfinite(body.shape.positions).all() for body in scene.bodies
            )


def test_a_real_mouse_drags_the_hand(tmp_path):
    brush = "game.presenter.classroom.brush"
    with open_desktop(tmp_path) as desktop, desktop.start("--lesson", "skeleton:8", "--size", "800x450") as game:

        def hand():
            return np.array(game.ask(f"tuple({brush}.targets['hand'].centre)")) * game.ask(f"{brush}.pen.scale")

        game.key("space")
        game.until("game.course.paused")
        start = hand()
        goal = start + np.array((-40, 45))
        game.drag(tuple(start), tuple(goal))
        assert hand() == pytest.approx(goal, abs=12)
        target = game.until("tuple(game.course.values.get('hand', ()))")
    joints = [body.matrix[:3, 3] for body in frame(skeleton.drag_the_hand, 0, hand=target).scenes[0].bodies[1:]]
    assert np.linalg.norm(np.subtract(joints, target), axis=1).min() < 1e-4  # the first body is the handle itself


def test_cross_and_dot_turn_twice_as_far_as_swing():
    assert degrees_in(frame(skeleton.aiming_a_bone, 3)) == [[60], [120], [60]]
    u, v = Vec3(0.6, -0.8, 0.0), Vec3(2, -1, 2) / 3
    wanted = Rotation.align_vectors([v], [u])[0]
    assert Rotation.from_quat(skeleton.cross_and_dot(u, v)).approx_equal(wanted * wanted)
    assert Rotation.from_quat(skeleton.swing(u, v)).approx_equal(wanted)


@pytest.mark.parametrize("roll", [0, 90, -140])
def test_copied_turns_miss_by_the_twins_axes_and_copied_changes_do_not_miss(roll):
    axes = Rotation.from_euler("ZY", [180, roll], degrees=True)
    show = frame(skeleton.retargeting, 1.3, **{"Twin's roll": roll})
    assert degrees_in(show) == [[round(math.degrees(axes.magnitude()))], [0]]
