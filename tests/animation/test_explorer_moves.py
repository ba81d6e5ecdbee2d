import math

import numpy as np
import pytest
from animation_stage import DT, FLOOR, depth_inside, explorer, moved_by, play, scene_of, stairs, wall, world_points

import tools.explorer
from game.animation.animator import Animator
from game.animation.figure import Figure
from game.animation.matching import MOVES
from game.moves.move import Intent
from game.pose import Pose
from game.vec3 import ZERO, Vec3

RUN, WALK, JUMP = Intent(ahead=1), Intent(ahead=1, walk=True), "press_jump"
HANG = [(0.4, RUN, JUMP), (0.6, None)]


def part(posed, *names):
    return world_points(explorer(), posed)[moved_by(explorer(), *names)]


def test_the_committed_explorer_is_what_the_tool_builds_and_has_every_clip():
    built, committed = Figure(tools.explorer.build()), explorer()
    assert committed.stand_ins == {move: move for move in MOVES}
    np.testing.assert_allclose(built.primitives[0].positions, committed.primitives[0].positions, atol=1e-4)
    np.testing.assert_allclose(built.primitives[0].colours, committed.primitives[0].colours, atol=1e-3)
    for move in MOVES:
        np.testing.assert_allclose(built.clips[move].frames, committed.clips[move].frames, atol=1e-4)


@pytest.mark.parametrize("speed", [-1.6, 0.5, 1.0, 1.6, 2.0, 2.6, 3.5, 4.5])
def test_planted_feet_do_not_slide(speed):
    animator, scene, velocity = Animator(explorer()), scene_of(FLOOR), Vec3(0, 0, speed)
    state = "back" if speed < 0 else "walk" if speed < 2 else "run"
    poses = [Pose(velocity * (n * DT), 0.0, state, velocity=velocity) for n in range(90)]
    feet = np.array([part(animator.update(pose, scene, DT), "foot") for pose in poses])
    planted = (feet[1:, :, 1] < 0.002) & (feet[:-1, :, 1] < 0.002)
    slips = np.linalg.norm(np.diff(feet, axis=0), axis=2)[planted] / DT
    assert planted.any(axis=1).mean() > 0.35
    assert np.quantile(slips, 0.9) < 0.03 + 0.04 * abs(speed)


def test_a_footfall_is_counted_each_time_a_foot_comes_down():
    animator, scene, velocity = Animator(explorer()), scene_of(FLOOR), Vec3(0, 0, 4.5)
    down = []
    for n in range(240):
        posed = animator.update(Pose(velocity * (n * DT), 0.0, "run", velocity=velocity), scene, DT)
        down.append(part(posed, "foot")[:, 1].min() < 0.01)
    assert animator.footfalls == pytest.approx((np.diff(np.array(down, dtype=int)) == 1).sum(), abs=1)
    assert animator.footfalls >= 10


def test_each_foot_stands_on_its_own_tread():
    scene = scene_of(FLOOR, ((0, 0, -1), (1, 0.25, 1)))
    posed = Animator(explorer()).update(Pose(Vec3(0, 0.25, 0), 0.0), scene, DT)
    assert part(posed, "foot_left")[:, 1].min() == pytest.approx(0.25, abs=0.005)
    assert part(posed, "foot_right")[:, 1].min() == pytest.approx(0.0, abs=0.005)


@pytest.mark.parametrize(("intent", "seconds", "most"), [(WALK, 2.5, 0.06), (RUN, 1.0, 0.12)])
@pytest.mark.parametrize(("start", "yaw"), [(ZERO, 0.0), (Vec3(0, 2.8, 5.8), math.pi)])
def test_on_stairs_the_feet_stay_out_of_the_steps_and_the_body_does_not_jolt(intent, seconds, most, start, yaw):
    boxes = [FLOOR, *stairs()]
    frames = [posed for _, posed in play(scene_of(*boxes), [(seconds, intent)], start=start, yaw=yaw)]
    assert max(depth_inside(part(posed, "foot"), boxes) for posed in frames) < 0.03
    heights = [part(posed, "hips")[:, 1].mean() for posed in frames]
    assert np.ptp(heights) > 1.5
    assert np.abs(np.diff(heights)).max() < most


def test_hands_hold_the_ledge_through_a_hang_a_shimmy_and_the_pull():
    script = [*HANG, (0.6, Intent(left=1)), (0.6, Intent(left=-1)), (0.5, RUN)]
    frames = list(play(scene_of(FLOOR, wall(2.5, 0.4)), script))[45:]
    assert {pose.state for pose, _ in frames} == {"hang", "shimmy", "pull_up"}
    for _, posed in frames:
        for side in ("left", "right"):
            hand = part(posed, f"hand_{side}", f"fingers_{side}")
            assert np.hypot(hand[:, 1] - 2.5, hand[:, 2] - 0.4).min() < 0.06


@pytest.mark.parametrize(
    ("height", "script"),
    [
        (2.5, [*HANG, (0.5, Intent(left=1)), (1.0, RUN)]),
        (1.6, [(0.1, RUN, JUMP), (1.0, None)]),
        (1.2, [(0.1, RUN, JUMP), (0.7, None)]),
        (0.5, [(0.1, RUN, JUMP), (0.7, None)]),
        (4.0, [(0.1, None), (0.8, None, "about_face"), (0.1, Intent(ahead=-1), JUMP), (0.9, None)]),
    ],
)
def test_limbs_stay_out_of_the_wall_and_the_floor(height, script):
    boxes = [FLOOR, wall(height, 0.4)]
    body = ~moved_by(explorer(), "scarf")
    for pose, posed in play(scene_of(*boxes), script):
        assert depth_inside(world_points(explorer(), posed)[body], boxes) < 0.08, pose


@pytest.mark.parametrize("before", [(0.2, None), (0.2, None, JUMP)])
def test_an_about_face_does_not_snap_and_ends_facing_the_new_way(before):
    frames = [posed for _, posed in play(scene_of(FLOOR), [before, (1.2, None, "about_face")])]
    hand_to_hand = [part(posed, "upper_arm_left").mean(0) - part(posed, "upper_arm_right").mean(0) for posed in frames]
    assert hand_to_hand[0][0] > 0.3 and hand_to_hand[-1][0] < -0.3
    assert np.linalg.norm(np.diff(hand_to_hand, axis=0), axis=1).max() < 0.3


@pytest.mark.parametrize(("interest", "turn"), [(Vec3(3, 1.5, 3), 45), (Vec3(-3, 1.5, 0), -60), (Vec3(0, 1, -3), 0)])
def test_the_head_turns_to_what_it_could_see(interest, turn):
    slot = explorer().skin.joints.tolist().index(explorer().anatomy.head)
    posed = Animator(explorer()).update(Pose(ZERO, 0.0), scene_of(FLOOR), DT, interest)
    x, _, z = posed.palette[slot, :, 2]
    assert math.degrees(math.atan2(x, z)) == pytest.approx(turn, abs=3)


@pytest.mark.parametrize("dt", [1 / 144, 1 / 30, 0.25])
def test_the_scarf_streams_behind_a_run_and_hangs_at_rest_at_any_frame_rate(dt):
    animator, scene, velocity = Animator(explorer()), scene_of(FLOOR), Vec3(0, 0, 4.5)
    for n in range(round(2 / dt)):
        pose = Pose(velocity * (n * dt), 0.0, "run", velocity=velocity)
        posed = animator.update(pose, scene, dt)
    assert part(posed, "scarf")[:, 2].min() < pose.position.z - 0.4
    for _ in range(round(3 / dt)):
        posed = animator.update(Pose(pose.position, 0.0), scene, dt)
    assert -0.35 < part(posed, "scarf")[:, 2].min() - pose.position.z < -0.1
    assert part(posed, "scarf")[:, 1].min() < 0.85


def test_a_paused_frame_changes_nothing_and_a_reset_forgets_the_past():
    animator, scene = Animator(explorer()), scene_of(FLOOR)
    running = Pose(ZERO, 0.0, "run", velocity=Vec3(0, 0, 4.5), turn_rate=2.0)
    last = [animator.update(running, scene, DT) for _ in range(20)][-1]
    np.testing.assert_allclose(animator.update(running, scene, 0.0).palette, last.palette, atol=1e-5)
    animator.reset()
    there = Pose(Vec3(9, 0, 9), 2.0)
    fresh = Animator(explorer()).update(there, scene, 0.0)
    np.testing.assert_array_equal(animator.update(there, scene, 0.0).palette, fresh.palette)


def test_a_run_that_glances_off_a_wall_turns_along_it():
    boxes = [FLOOR, wall(4.0)]
    frames = [posed for _, posed in play(scene_of(*boxes), [(1.2, RUN)], yaw=math.radians(40))]
    assert max(depth_inside(part(posed, "foot"), boxes) for posed in frames) < 0.05
    assert frames[-1].transform.rotation.rotate((0, 0, 1)).x > 0.99


@pytest.mark.parametrize("script", [[(1.5, Intent(ahead=-1))], [(0.1, None), (1.2, None, "about_face")]])
def test_the_scarf_does_not_wind_round_to_the_front(script):
    for pose, posed in list(play(scene_of(FLOOR), script))[-30:]:
        assert ((part(posed, "scarf") - pose.position) @ pose.facing.rotate((0, 0, 1))).max() < 0.02
