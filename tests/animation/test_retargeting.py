import json

import numpy as np
import pytest
from animation_stage import FLOOR, explorer, explorer_model, play, scene_of, wall, world_points, wrapped
from generated_rigs import FAMILIES, PARTS, Rig, random_pose, stride, turn
from scipy.spatial.transform import Rotation

from game.animation.clip import still
from game.animation.figure import Figure
from game.animation.humanoid import find_humanoid
from game.animation.joint_matrices import matrices_to_quats
from game.animation.matching import MOVES
from game.animation.retarget import retarget
from game.animation.skeleton import Skeleton
from game.formats.gltf import read_gltf
from game.formats.gltf.model import Animation, Channel, Model
from game.moves.move import Intent


def skeleton_of(nodes):
    return Skeleton(nodes, range(len(nodes)))


def points_of(figure, rig, points, *bones):
    joints = [figure.skeleton.joint_of[rig.node_of[bone]] for bone in bones]
    return points[np.isin(figure.skin.strongest_joints(), joints)]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("family", FAMILIES)
def test_a_pose_reaches_another_rig_whatever_its_axes_rest_pose_and_proportions(family, seed):
    giver, taker = Rig(list(FAMILIES)[seed], 100 + seed), Rig(family, seed, unit=0.01 if seed % 2 else 1.0)
    pose, travel = random_pose(np.random.default_rng(seed)), np.array([0.3, -0.2, 0.5])
    clip = still("", skeleton_of(giver.nodes(pose, travel)).rest)
    source, target = (find_humanoid(skeleton_of(rig.nodes())) for rig in (giver, taker))
    found = target.skeleton.matrices(retarget(clip, source, target).frames[0])
    for bone, expected in taker.matrices(pose, travel * taker.leg / giver.leg).items():
        matrix = found[target.skeleton.joint_of[taker.node_of[bone]]] / taker.unit
        columns = slice(3, 4) if bone in ("forearmL~", "forearmR~") else slice(0, 4)  # these roll with the hand
        np.testing.assert_allclose(matrix[:3, columns], expected[:3, columns], atol=1e-5, err_msg=bone)


def test_a_twist_joint_takes_its_share_of_the_hands_roll():
    giver, taker = Rig("mixamo", 1), Rig("unreal", 2)
    pose = dict.fromkeys(PARTS, Rotation.identity()) | {"handL": turn("y", 80)}
    source, target = (find_humanoid(skeleton_of(rig.nodes())) for rig in (giver, taker))
    posture = retarget(still("", skeleton_of(giver.nodes(pose)).rest), source, target).frames[0]
    found = target.skeleton.matrices(posture)[target.skeleton.joint_of[taker.node_of["forearmL~"]], :3, :3]
    np.testing.assert_allclose(found, (turn("y", 40) * taker.axes["forearmL~"]).as_matrix(), atol=1e-6)


def test_quaternions_are_recovered_from_scaled_matrices_and_half_turns():
    turns = Rotation.concatenate([Rotation.random(50, random_state=1), Rotation.from_rotvec(np.pi * np.identity(3))])
    assert (
        Rotation.from_quat(matrices_to_quats(turns.as_matrix() * (0.01, 2, 300))) * turns.inv()
    ).magnitude().max() < 1e-9


@pytest.mark.parametrize("family", ["rigify", "ik_feet", "nameless"])
def test_a_rig_with_no_clips_stands_on_its_soles_and_hangs_by_its_hands(family):
    rig = Rig(family, 7, unit=0.01)
    figure = Figure(rig.model())
    assert figure.borrowed == list(MOVES)
    script = [(0.02, None), (0.4, Intent(ahead=1), "press_jump"), (0.6, None)]
    (_, standing), *_, (pose, hanging) = play(scene_of(FLOOR, wall(2.5, 0.4)), script, figure)
    assert pose.state == "hang"
    for side in "LR":
        sole = points_of(figure, rig, world_points(figure, standing), f"toe{side}")
        wrist = points_of(figure, rig, world_points(figure, hanging), f"hand{side}").mean(axis=0)
        assert sole[:, 1].min() == pytest.approx(0, abs=0.015)
        assert wrist[1:] == pytest.approx((2.5, 0.4), abs=0.06)


@pytest.mark.parametrize("is_bound_upright", [True, False])
def test_a_model_saved_in_mid_stride_with_only_a_run_stands_on_both_soles_and_keeps_its_run(is_bound_upright):
    rig = Rig("mixamo", 3)
    if not is_bound_upright:  # then the stride is all that is known of it
        rig.rest = stride() | {f"{bone}{s}": stride()[f"shin{s}"] for bone in ("foot", "toe") for s in "LR"}
    model = rig.model(stride() if is_bound_upright else None)
    saved = Rotation.from_quat(model.nodes[rig.node_of["thighL"]].rotation)
    keys = (saved * turn("x", [[0], [15], [0]])).as_quat()
    model.animations = [Animation("Run", [Channel(rig.node_of["thighL"], "rotation", np.arange(3) / 3, keys)])]
    figure = Figure(model)
    assert figure.matched["run"] == "Run" and figure.matched["walk"] == "the explorer's walk"
    joints = figure.skeleton.matrices(figure.clips["idle"].posture(0))[:, :3, 3]
    for side in "LR":
        ankle, toe = (joints[figure.skeleton.joint_of[rig.node_of[bone + side]]] for bone in ("foot", "toe"))
        assert toe[1] < 0.04
        assert (ankle - toe)[1] / np.linalg.norm(ankle - toe) == pytest.approx(0.06 / np.hypot(0.06, 0.13), abs=0.02)


def test_a_nameless_rig_that_faces_backwards_is_turned_by_its_feet():
    assert Figure(wrapped(Rig("nameless", 5).model(), 180)).facing_degrees == 180


def test_a_rig_on_all_fours_is_no_humanoid():
    rig = Rig("mixamo", 1)
    pose = dict.fromkeys(PARTS, Rotation.identity()) | dict.fromkeys(("hips", "chest"), turn("x", 85))
    assert find_humanoid(skeleton_of(rig.nodes(pose))) is None


def test_the_explorers_own_clips_come_back_when_they_are_borrowed():
    bare, whole = Figure(Model(explorer_model().nodes)), explorer()
    limbs = [joint for limb in whole.anatomy.arms + whole.anatomy.legs for joint in limb[:3]]
    for move in MOVES:
        found, expected = (each.skeleton.matrices(each.clips[move].posture(0.4))[limbs] for each in (bare, whole))
        np.testing.assert_allclose(found, expected, atol=0.05, err_msg=move)  # a roll is lifted clear of the floor


def vrm_file(folder, extensions):
    path = folder / "avatar.vrm"
    nodes = [{"children": [2]}, {}, {}]
    content = {"asset": {"version": "2.0"}, "scenes": [{"nodes": [1, 0]}], "nodes": nodes, "extensions": extensions}
    path.write_text(json.dumps(content | {"extensionsRequired": list(extensions)}))
    return read_gltf(path)


@pytest.mark.parametrize(
    ("name", "bones", "facing"),
    [
        ("VRM", [{"bone": "leftFoot", "node": 2}, {"bone": "jaw", "node": -1}], 180),
        ("VRMC_vrm", {"leftFoot": {"node": 2}}, 0),
    ],
)
def test_a_vrm_says_which_node_is_which_and_which_way_it_faces(name, bones, facing, tmp_path):
    model = vrm_file(tmp_path, {name: {"humanoid": {"humanBones": bones}}})
    assert [(node.body_part, node.parent is None) for node in model.nodes if node.body_part] == [("leftfoot", False)]
    assert (model.facing_degrees, model.warnings) == (facing, [])


def test_a_broken_humanoid_map_is_only_a_warning(tmp_path):
    model = vrm_file(tmp_path, {"VRM": {"humanoid": {"humanBones": [{"bone": "hips", "node": 9}]}}})
    assert model.facing_degrees == 180 and "humanoid map is ignored" in model.warnings[0]


def test_a_model_with_no_toes_runs_the_way_that_its_file_says_it_faces():
    rig = Rig("vrm", 4)
    for side in "LR":
        rig.bones[f"toe{side}"][1][2] = 0.0
    model = wrapped(rig.model(), 180)
    assert Figure(model).facing_degrees == 0  # nothing but the file can tell
    model.facing_degrees = 180.0
    figure = Figure(model)
    joints = figure.skeleton.matrices(figure.clips["run"].frames)[..., :3, 3]
    hip, knee, ankle = (
        joints[:, figure.skeleton.body_parts[f"left{part}"]] for part in ("upperleg", "lowerleg", "foot")
    )
    assert hip[:, 0].min() > 0 and np.cross(knee - hip, ankle - knee)[:, 0].min() > 0
