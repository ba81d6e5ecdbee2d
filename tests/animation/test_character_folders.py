from dataclasses import replace

import numpy as np
import pytest
from animation_stage import block, explorer_model, moving

from game.animation.figure import Figure
from game.animation.folder import read_folder
from game.animation.skeleton import positions_of
from game.formats.errors import InputError
from game.formats.gltf import write_glb
from game.formats.gltf.model import Animation, Channel, Model


def download(path, clip_name=None, with_skin=False, metres_forward=0.0):
    """Save the explorer as Mixamo would: with at most one clip, which has no useful name."""
    model = explorer_model()
    nodes = model.nodes if with_skin else [replace(node, mesh=[], skin=None) for node in model.nodes]
    clips = [Animation("mixamo.com", list(each.channels)) for each in model.animations if each.name == clip_name]
    for clip in clips:
        for index, channel in enumerate(clip.channels):
            if channel.path == "translation" and model.nodes[channel.node].name == "hips":
                travel = np.outer(channel.times / channel.times[-1], (0, 0, metres_forward))
                clip.channels[index] = replace(channel, values=channel.values + travel)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(write_glb(Model(nodes, clips)))


def test_a_folder_gives_the_character_its_clips_in_place_and_leaves_out_the_rest(tmp_path):
    download(tmp_path / "Idle.glb", "idle", with_skin=True)
    download(tmp_path / "Knight.glb", with_skin=True)
    download(tmp_path / "animations/Dead Knight@Run.glb", "run", metres_forward=3.0)
    (tmp_path / "Barrel.glb").write_bytes(write_glb(block()))
    (tmp_path / "Door.glb").write_bytes(write_glb(block(animations=[moving("Open")])))
    (tmp_path / "Jump.fbx").write_text("version https://git-lfs.github.com/spec/v1")
    (tmp_path / "._Idle.glb").write_bytes(b"\0\5\26\7")

    model, clips = read_folder(tmp_path)
    assert model.file_name == "Knight.glb"
    assert [any(name in line for line in model.warnings) for name in ("Barrel", "Door", "git lfs pull")] == [True] * 3
    assert len(model.warnings) == 3
    figure = Figure(model, added=clips)
    assert (figure.origins["idle"], figure.origins["run"]) == ("Idle.glb", "Dead Knight@Run.glb")
    assert figure.matched["run"] == "Run"
    hips = positions_of(figure.skeleton.matrices(figure.clips["run"].frames))[:, figure.humanoid.hips]
    assert np.ptp(hips[:, 2]) < 0.1
    assert figure.gaits["run"].stride == pytest.approx(3.0, rel=0.05)


def test_a_folder_with_no_character_says_what_to_do(tmp_path):
    with pytest.raises(InputError, match="holds no FBX"):
        read_folder(tmp_path)
    download(tmp_path / "Run.glb", "run")
    with pytest.raises(InputError, match="With Skin"):
        read_folder(tmp_path)


def test_an_uncut_recording_is_not_used_and_a_clip_that_faces_away_is_rotated(tmp_path):
    download(tmp_path / "Knight.glb", with_skin=True)
    for name in ("idle", "run", "jump"):
        download(tmp_path / f"{name}.glb", name)
    model, (idle, jump, run) = read_folder(tmp_path)
    hips = [node.name for node in model.nodes].index("hips")
    idle.animations[0].channels[:] = [each for each in idle.animations[0].channels if each.node != hips]
    idle.animations[0].channels.append(Channel(hips, "rotation", np.array([0.0]), np.array([(0, 1.0, 0, 0)])))
    for channel in jump.animations[0].channels:
        channel.times = channel.times * 20
    for channel in run.animations[0].channels:
        if (channel.node, channel.path) == (hips, "translation"):
            there_and_back = 4 * np.sin(np.pi * channel.times / channel.times[-1])
            channel.values = channel.values + np.outer(there_and_back, (0, 0, 1))

    figure = Figure(model, added=[idle, jump, run])
    assert [figure.origins[move] for move in ("idle", "jump", "run")] == ["idle.glb", "the explorer", "the explorer"]
    left, right = positions_of(figure.skeleton.matrices(figure.standing))[[leg.root for leg in figure.humanoid.legs]]
    assert figure.facing_degrees == 0
    assert left[0] - right[0] > 0.1
