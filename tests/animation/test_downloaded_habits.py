"""Things that downloaded characters do, and that the explorer does not."""

from dataclasses import replace

import numpy as np
import pytest
from animation_stage import block, wrapped
from generated_rigs import Rig, turn
from scipy.spatial.transform import Rotation

from game.animation.figure import Figure
from game.animation.skeleton import positions_of
from game.formats.gltf.model import Animation, Channel


def yawing(name, model, node, *degrees):
    """A clip that rotates one node, whose parent is not rotated, about the vertical."""
    rest = Rotation.from_quat(model.nodes[node].rotation)
    values = np.array([(turn("y", each) * rest).as_quat() for each in degrees])
    return Animation(name, [Channel(node, "rotation", np.linspace(0, 1, len(degrees)), values)])


def headings(figure, move):
    """The yaw of the line between the shoulders in each frame, in degrees. 0 faces +Z."""
    left, right = (figure.skeleton.names.index(f"mixamorig:{side}Arm") for side in ("Left", "Right"))
    joints = positions_of(figure.skeleton.matrices(figure.clips[move].frames))
    x, _, z = (joints[:, left] - joints[:, right]).T
    return np.degrees(np.arctan2(-z, x))


@pytest.mark.parametrize("stance", [-80, 60])
def test_a_side_on_stance_is_not_taken_for_the_facing(stance):
    rig = Rig("mixamo", 1)
    model = rig.model()
    model.animations = [yawing("Idle", model, rig.node_of["hips"], stance, stance + 2, stance)]
    figure = Figure(model)
    assert figure.facing_degrees == 0
    assert headings(figure, "run").mean() == pytest.approx(0, abs=10)
    assert headings(figure, "idle")[0] == pytest.approx(stance, abs=1)


@pytest.mark.parametrize(("degrees", "on_hips"), [((0, 90, 180), True), ((0, -20, -45), True), ((90, 45, 0), False)])
def test_a_turning_clip_keeps_facing_the_heading(degrees, on_hips):
    rig = Rig("mixamo", 2)
    model = rig.model()
    model.animations = [yawing("Turn", model, rig.node_of["hips"] if on_hips else 0, *degrees)]
    figure = Figure(model)
    assert figure.matched["turn_left"] == "Turn"
    assert np.abs(headings(figure, "turn_left")).max() < 2


def without_weights(rig, *keys):
    """The rig's model, with the vertices of some bones given to the hips."""
    model = rig.model()
    (part,) = model.nodes[-1].mesh
    slots = [list(rig.node_of).index(key) for key in keys]
    part.joints = np.where(np.isin(part.joints, slots), 0, part.joints)
    return model


@pytest.mark.parametrize("yaw", [90, -90])
def test_a_body_with_no_legs_that_faces_sideways_is_rotated_with_a_notice(yaw):
    legs = [part + side for part in ("thigh", "shin", "foot", "toe") for side in "LR"]
    figure = Figure(wrapped(without_weights(Rig("mixamo", 3), *legs), yaw))
    assert headings(figure, "idle")[0] == pytest.approx(0, abs=10)
    assert "character.facing_degrees" in figure.warnings[0]


@pytest.mark.parametrize(("family", "holds_a_prop"), [("mixamo", True), ("mixamo", False), ("nameless", True)])
def test_arms_swing_although_the_hands_move_no_vertices(family, holds_a_prop):
    rig = Rig(family, 4)
    model = without_weights(rig, "handL", "handR")
    if holds_a_prop:
        model.nodes.append(replace(block((0, 0, 0), (0.02, 0.02, 0.3)).nodes[0], parent=rig.node_of["handR"]))
    figure = Figure(model)
    joints = positions_of(figure.skeleton.matrices(figure.clips["run"].frames))
    for elbow in ("forearmL", "forearmR"):
        assert np.ptp(joints[:, figure.skeleton.joint_of[rig.node_of[elbow]], 2]) > 0.2


def test_a_hidden_part_is_not_drawn():
    model = Rig("mixamo", 5).model()
    model.nodes.append(block(is_hidden=True).nodes[0])
    assert len(Figure(model).primitives) == 1
