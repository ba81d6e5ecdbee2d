"""Clips judged by their motion, and clips from other files, on generated rigs with random joint axes."""

import numpy as np
import pytest
from animation_stage import block, moving
from scipy.spatial.transform import Rotation

from game.animation.clip_file import holds_only_clips
from game.animation.figure import Figure
from game.animation.repertoire import Repertoire
from game.animation.skin import Skin
from game.app.options import parse_options
from game.app.setup import Setup
from game.formats.errors import InputError
from game.formats.gltf import write_glb
from game.formats.gltf.model import Animation, Channel, Lens, Model, Node

BONES = {"Hips": (None, (0, 0.95, 0)), "Spine": ("Hips", (0, 0.15, 0)), "Chest": ("Spine", (0, 0.2, 0))}
BONES |= {"Neck": ("Chest", (0, 0.2, 0)), "Head": ("Neck", (0, 0.1, 0))}
for side, x in (("Left", 1), ("Right", -1)):
    BONES |= {
        f"{side}UpLeg": ("Hips", (0.1 * x, -0.05, 0)),
        f"{side}Leg": (f"{side}UpLeg", (0, -0.42, 0)),
        f"{side}Foot": (f"{side}Leg", (0, -0.42, 0)),
        f"{side}ToeBase": (f"{side}Foot", (0, -0.04, 0.12)),
        f"{side}Arm": ("Chest", (0.18 * x, 0.15, 0)),
        f"{side}ForeArm": (f"{side}Arm", (0.28 * x, 0, 0)),
        f"{side}Hand": (f"{side}ForeArm", (0.25 * x, 0, 0)),
    }
PHASE = np.linspace(0, 2 * np.pi, 25)


def gait(seconds, thigh, knee, phase=PHASE):
    bends = {}
    for side, way in (("Left", 1), ("Right", -1)):
        bends[f"{side}UpLeg"] = -thigh * way * np.sin(phase)
        bends[f"{side}Leg"] = knee * np.maximum(way * np.cos(phase), 0)
    return seconds, bends


# Seconds, and each joint's backward bend in degrees.
BREATHE, WALK, RUN = (4.0, {"Chest": 3 * np.sin(PHASE)}), gait(1.1, 25, 45), gait(0.65, 42, 110)
WALK_BACK, POSE = gait(1.1, 25, 45, -PHASE), (1 / 30, {"Chest": 0 * PHASE})
SIT = (2.0, {**BREATHE[1], "LeftUpLeg": -88, "RightUpLeg": -88, "LeftLeg": 88, "RightLeg": 88})
LIE, BOW = (2.0, {**BREATHE[1], "Hips": -90}), (2.0, {"Spine": 45 - 45 * np.cos(PHASE)})


def rig(file_name, clips=(), axes=0, unit=1.0, yaw=0, mesh=True, prefix="", saved_at=None):
    """`axes` seeds the joints' axes. With `saved_at`, the rest pose is that key of the first clip."""
    turns = Rotation.identity(len(BONES)) if axes is None else Rotation.random(len(BONES), random_state=axes)
    frames = dict(zip(BONES, turns, strict=True)) | {None: Rotation.identity()}
    number = {name: index for index, name in enumerate([None, *BONES])}

    def local(name, degrees):
        bend = Rotation.from_rotvec(np.multiply.outer(degrees + 0.0 * PHASE, (1, 0, 0)), degrees=True)
        return (frames[BONES[name][0]].inv() * bend * frames[name]).as_quat()

    nodes = [Node("Armature", rotation=tuple(Rotation.from_euler("y", yaw, degrees=True).as_quat()))]
    nodes[0].scale = (1 / unit,) * 3
    for name, (parent, offset) in BONES.items():
        rest = local(name, 0)[0] if saved_at is None else local(name, clips[0][1][1].get(name, 0))[saved_at]
        parts = block((-0.02 * unit,) * 3, (0.02 * unit,) * 3).nodes[0].mesh if mesh else []
        place = tuple(frames[parent].inv().apply(offset) * unit)
        nodes.append(Node(prefix + name, number[parent], place, tuple(rest), mesh=parts))
    animations = []
    for clip, (seconds, bends) in clips:
        times = np.linspace(0, seconds, len(PHASE))
        channels = [Channel(number[name], "rotation", times, local(name, bends.get(name, 0))) for name in BONES]
        animations.append(Animation(clip, channels))
    return Model(nodes, animations, file_name=file_name)


def chosen(model, **overrides):
    return {move: clip.name for move, clip in Repertoire(model, Skin(model), [], overrides).chosen.items()}


@pytest.mark.parametrize(
    ("file_name", "name", "motion", "moves"),
    [
        ("hero.glb", "mixamo.com", BREATHE, {"idle"}),
        ("hero.glb", "Take 001", WALK, {"walk"}),
        ("hero.glb", "Hurry", RUN, {"run"}),
        ("hero.glb", "Run", gait(0.6, 85, 110), {"run"}),
        ("hero.glb", "", WALK_BACK, {"back"}),
        ("hero.glb", "mixamo.com", BOW, set()),
        ("hero.glb", "mixamo.com", SIT, set()),
        ("Idle.glb", "mixamo.com", POSE, set()),
        ("Idle.glb", "mixamo.com", LIE, set()),
        ("Idle.glb", "mixamo.com", RUN, {"run"}),
        ("Walking.glb", "mixamo.com", BREATHE, {"idle"}),
        ("Slow Run.glb", "mixamo.com", WALK, {"run"}),
        ("Hanging Idle.glb", "mixamo.com", BREATHE, {"hang"}),
        ("dead_pirate.glb", "mixamo.com", WALK, {"walk"}),
    ],
)
def test_a_lone_clip_is_judged_by_its_motion_and_its_files_name(file_name, name, motion, moves):
    model = rig(file_name, [(name, motion)], axes=len(file_name), unit=100, yaw=90 * len(name))
    assert chosen(model).keys() == moves


def test_a_model_that_only_breathes_runs_on_moving_legs_and_one_saved_in_mid_stride_stands_on_both_feet():
    breather = Figure(rig("a.glb", [("mixamo.com", BREATHE)]))
    runner = Figure(rig("b.glb", [("mixamo.com", RUN)], saved_at=3))
    left, right = (runner.skeleton.names.index(name) for name in ("LeftFoot", "RightFoot"))
    assert np.ptp(breather.skeleton.matrices(breather.clips["run"].frames)[:, left, 2, 3]) > 0.5
    joints = runner.skeleton.matrices(runner.clips["idle"].posture(0.0))
    assert max(joints[left, 1, 3], joints[right, 1, 3]) < 0.13


def test_several_unnamed_clips_each_find_their_move():
    model = rig("run.glb", [(f"Action.00{n}", each) for n, each in enumerate([POSE, RUN, BREATHE, WALK])])
    assert chosen(model) == {"run": "Action.001", "idle": "Action.002", "walk": "Action.003"}


@pytest.mark.parametrize("posture", [SIT, LIE])
def test_a_name_alone_makes_no_standing_move_of_a_low_clip_but_the_user_may(posture):
    model = rig("hero.glb", [("cart-move-back", posture), ("Rest", posture), ("Idle_Long", BREATHE), ("Turn", posture)])
    assert chosen(model).keys() == {"idle"}
    assert chosen(model, back="cart-move-back")["back"] == "cart-move-back"


def test_a_toy_with_no_knees_is_seen_to_sit():
    toy = rig("toy.glb", [("cart-move-back", SIT), ("Walk", WALK)])
    for node in toy.nodes:
        node.name = {"LeftUpLeg": "leg-left", "RightUpLeg": "leg-right"}.get(node.name, "part")
        node.mesh = [] if node.parent in (6, 7, 8, 13, 14, 15) else node.mesh
    toy.nodes[0].mesh = block((-0.1, 0.06, -0.1), (0.1, 0.1, 0.1)).nodes[0].mesh
    assert chosen(toy).keys() == {"walk"}


@pytest.mark.parametrize(
    "export",
    [
        {"prefix": "mixamorig:", "unit": 100},
        {"yaw": 180},
        {"saved_at": 1, "unit": 0.01},
        {"axes": 5, "unit": 100},
        {"axes": None, "saved_at": 6},
    ],
)
def test_a_clip_from_a_file_with_no_mesh_bends_the_legs_as_it_was_made_to(export):
    leaning = RUN[0], {**RUN[1], "Spine": 20}
    figure = Figure(rig("hero.glb"), added=[rig("take7.glb", [("mixamo.com", leaning)], mesh=False, **export)])
    assert (figure.matched["run"], figure.origins["run"]) == ("take7", "take7.glb")
    hip, knee, ankle = (figure.skeleton.names.index(name) for name in ("LeftUpLeg", "LeftLeg", "LeftFoot"))
    for key in (0, 8, 16):
        joints = figure.skeleton.matrices(figure.clips["run"].posture(key / 24))[:, :3, 3]
        thigh, bend = RUN[1]["LeftUpLeg"][key], RUN[1]["LeftLeg"][key]
        for (x, y, z), expected in ((joints[knee] - joints[hip], thigh), (joints[ankle] - joints[knee], thigh + bend)):
            assert np.degrees(np.arctan2(-z, -y)) == pytest.approx(expected, abs=1)
            assert abs(x) < 0.02
        _, y, z = joints[figure.skeleton.names.index("Head")] - joints[figure.skeleton.names.index("Chest")]
        assert np.degrees(np.arctan2(z, y)) == pytest.approx(20, abs=3)


def test_added_clips_come_before_the_models_own_and_one_that_serves_no_move_can_be_given_one():
    hero = rig("hero.glb", [("Walk", WALK), ("Run", RUN)])
    added = [rig(name, [("mixamo.com", RUN)], mesh=False) for name in ("Running.glb", "Left Strafe.glb")]
    figure = Figure(hero, added=added)
    assert [figure.origins[move] for move in ("walk", "run", "hang")] == ["own clip", "Running.glb", "the explorer"]
    assert "Left Strafe.glb" in figure.warnings[0]
    assert Figure(hero, clips={"roll": "left strafe"}, added=added).origins["roll"] == "Left Strafe.glb"


def test_what_is_taken_for_a_file_of_clips_when_dropped():
    hero, run = rig("hero.glb"), [("mixamo.com", RUN)]
    assert holds_only_clips(rig("a.glb", run, mesh=False), hero)
    assert holds_only_clips(rig("with skin.glb", run), hero)
    assert not holds_only_clips(rig("someone else.glb", run, unit=2), hero)
    assert not holds_only_clips(rig("hero.glb", run), hero)
    assert not holds_only_clips(Model([Node(camera=Lens(1.0))], [moving("Flight")]), hero)


def setup_with(tmp_path, *models, more=()):
    for model in models:
        (tmp_path / model.file_name).write_bytes(write_glb(model))
    hero, *clips = (tmp_path / model.file_name for model in models)
    (tmp_path / "floor.glb").write_bytes(write_glb(block((-9, -1, -9), (9, 0, 9))))
    options = [f"--character={hero}", f"--level={tmp_path / 'floor.glb'}", *(f"--clips={path}" for path in clips)]
    return Setup(parse_options(["--headless", *options, *more]))


def test_the_option_may_be_repeated_and_says_what_it_used(tmp_path, capsys):
    clips = [rig(name, [("mixamo.com", each)], mesh=False) for name, each in (("a.glb", WALK), ("Jump.glb", BOW))]
    figure = setup_with(tmp_path, rig("hero.glb"), *clips).figure
    assert (figure.origins["walk"], figure.origins["jump"]) == ("a.glb", "Jump.glb")
    assert "walk: a, from a.glb" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("model", "more", "cause"),
    [
        (rig("bad.glb"), [], "it has no clips"),
        (Model([Node("Door")], [moving("Open")], file_name="bad.glb"), [], "its skeleton is not"),
        (rig("bad.glb", [("Run", RUN)]), ["--trace=bad.glb"], "is also given to --clips"),
    ],
)
def test_a_file_that_cannot_be_used_is_named(model, more, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=rf"bad\.glb: {cause}"):
        setup_with(tmp_path, rig("hero.glb"), model, more=more)
