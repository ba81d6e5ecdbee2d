import numpy as np
import pytest
from playing import hold, level, node, play, tap, view_yaw
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from benchmarks.shapes import box, wall
from game.formats.errors import InputError
from game.formats.events import Teleport
from game.measures.geometry import distance
from game.overlay.captions import hud_for
from game.overlay.pointer import pointer_opacity
from game.vec3 import Vec3

WING = box((0, 0, -0.05), (3, 3, 0.05))


def test_the_door_turns_evenly_through_its_three_keys():
    where = level(nodes=[node("revolving_door", (20, 0, 0), WING, seconds=9)])
    for seconds in (1, 4, 8.5, 10):
        pose = play(where, [], seconds, fps=2).session.scene.solids[0].pose
        turn = Rotation.from_quat(pose.rotation) * Rotation.from_euler("y", -40 * seconds, degrees=True)
        assert turn.magnitude() < 1e-9


def test_the_door_pushes_the_explorer_along():
    run = play(level(nodes=[node("revolving_door", (0, 0, 0), WING)]), [], 2.5, start=(1.5, 0, -0.5))
    assert run.feet[-1, 0] < -0.3 and run.feet[-1, 2] < -1


def test_the_door_stalls_rather_than_crush():
    walls = wall((0, -2), (9, -2)), wall((2, -2), (2, -1.1)), wall((0, 0), (0, -2))
    run = play(level(*walls, nodes=[node("revolving_door", (-0.2, 0, 0), WING)]), [], 6, start=(1.2, 0, -1))
    wing = Rotation.from_quat(run.session.scene.solids[0].pose.rotation)
    assert wing.magnitude() < np.pi / 2
    corners = np.concatenate([*walls, wing.apply(WING.reshape(-1, 3)).reshape(-1, 3, 3) + np.array((-0.2, 0, 0))])
    assert distance(corners, run.feet[-1] + (0, 1, 0)) > 0.299


def test_the_platform_carries_and_turns_the_explorer_and_the_camera_follows():
    deck = node("platform", (0, 1, 0), box((-4, -0.2, -4), (4, 0, 4)), degrees_per_second=30)
    run = play(level(nodes=[deck]), [], 3, start=(0, 1, 3))
    assert run.feet[-1] == pytest.approx([3, 1, 0], abs=1e-6)
    assert run.yaw[-1] == pytest.approx(90)
    assert view_yaw(run)[-1] == pytest.approx(90 - 30 * 0.25 / np.log(2), abs=0.05)


def test_the_stone_tumbles_as_scipy_integrates_it():
    def rate(_, flat):
        turn = flat.reshape(3, 3)
        omega = turn @ (turn.T @ (0.35, 2.0, 0.35) / (1.0, 2.0, 2.8))
        return np.cross(omega, turn.T).T.ravel()

    wanted = solve_ivp(rate, (0, 8), np.identity(3).ravel(), rtol=1e-11, atol=1e-12).y[:, -1].reshape(3, 3)
    run = play(level(nodes=[node("tumbler", (9, 5, 0), WING)]), [], 8, fps=1)
    assert Rotation.from_quat(run.session.scene.solids[0].pose.rotation).as_matrix() == pytest.approx(wanted, abs=1e-5)


@pytest.mark.parametrize(("lever", "pulls", "locks"), [(1, 3, True), (1, 2, False), (1, 4, False), (0, 3, False)])
def test_only_gimbal_lock_frees_the_relic(lever, pulls, locks):
    rings = [node("ring", (9, 9, 0), WING, index=index) for index in range(3)]
    relic = node("relic", (0, 4, 0), label="k", needs="armillary", drop=3)
    where = level(nodes=[*rings, relic, node("lever", (1, 1, 0), index=lever)])
    run = play(where, [event for pull in range(pulls) for event in tap("use", pull * 0.3)], 6, fps=10)
    outer, _, inner = (Rotation.from_quat(solid.pose.rotation) for solid in run.session.scene.solids[:3])
    assert (abs(outer.apply((0, 1, 0)) @ inner.apply((0, 0, 1))) > 0.9999) == locks
    assert ("k" in run.session.world.quest.achieved) == locks


def corridor(*relics_at):
    return level(
        nodes=[
            *(node("relic", at, label=label) for label, at in zip("ij", relics_at, strict=True)),
            node("gate", (0, 0, 8), box((-3, 0, 0), (3, 4, 0.3))),
            node("finish", (0, 0, 14)),
            node("waypoint", (0, 0, 3), order=1, hint="Take i with {jump} {0}", until="i"),
            node("waypoint", (0, 0, 14), order=2, hint="Go on"),
        ]
    )


def test_the_gate_opens_for_every_relic_and_no_fewer():
    assert play(corridor((0, 1, 3), (9, 1, 5)), hold("forward"), 6).feet[-1, 2] == pytest.approx(7.7)
    quest = play(corridor((0, 1, 3), (0, 1, 5)), hold("forward"), 12).session.world.quest
    assert [each.kind for each in quest.happenings] == ["relic", "relic", "gate", "ending"]


def test_the_hint_follows_the_quest_and_a_restart_forgets_it():
    where = corridor((0, 1, 3), (0, 1, 5))
    assert hud_for(play(where, hold("forward", 0, 0.6), 4).session, 1).hint == "Go on"
    again = play(where, hold("forward", 0, 2) + tap("restart", 2.5), 3)
    assert hud_for(again.session, 1).hint == "Take i with Space {0}"
    assert (again.feet[-1].tolist(), again.session.world.quest.achieved) == ([0, 0, 0], set())


def test_the_pointer_is_faint_only_behind_the_explorer():
    session = play(level(), [], 1).session
    eye, chest = session.view.position, session.pose.chest
    behind = eye + (chest - eye) * 2
    assert pointer_opacity(session, behind) < 0.5
    assert pointer_opacity(session, behind + Vec3(2, 0, 0)) == 1
    assert pointer_opacity(session, eye.lerp(chest, 0.5)) == 1


def test_a_pit_returns_the_explorer_to_the_last_checkpoint():
    where = level(nodes=[node("checkpoint", (0, 0, 4)), node("pit", (20, 0, 0), scale=(2, 1, 2))])
    run = play(where, [*hold("forward", 0, 2), (2.5, Teleport(Vec3(21, 0, 1)))], 3)
    assert run.feet[-1].tolist() == [0, 0, 4]


def test_a_bad_marker_is_named():
    with pytest.raises(InputError, match=r"'platform'.*'degrees_per_second' must be a number"):
        play(level(nodes=[node("platform", (0, 1, 9), WING, degrees_per_second="fast")]), [], 0)
