"""Builds the explorer: a skinned figure and its clips, as any character made in a modelling program would be."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Animation, Channel, Model, Node, Skin
from game.maths import batch
from tools.explorer.body import body_parts
from tools.explorer.bones import BONES, JOINTS, offset
from tools.explorer.climbing import CLIMBING
from tools.explorer.head import head_parts
from tools.explorer.leaping import LEAPING
from tools.explorer.mesh import Part, join, to_primitive
from tools.explorer.motion import Motion
from tools.explorer.puppet import Puppet
from tools.explorer.walking import WALKING


def build() -> Model:
    shape = join([*body_parts(), *head_parts()])
    nodes = [
        Node(name, None if parent is None else JOINTS[parent], offset(name)) for name, (parent, _) in BONES.items()
    ]
    inverse_binds = np.tile(np.identity(4), (len(BONES), 1, 1))
    inverse_binds[:, :3, 3] = [-place for _, place in BONES.values()]
    nodes.append(Node("explorer", mesh=[to_primitive(shape)], skin=Skin(list(JOINTS.values()), inverse_binds)))
    return Model(nodes, [_animation(name, motion, shape) for name, motion in (WALKING | LEAPING | CLIMBING).items()])


def _animation(name: str, motion: Motion, shape: Part) -> Animation:
    fractions = np.linspace(0.0, 1.0, round(motion.seconds * motion.frame_rate) + 1)
    times = (fractions * motion.seconds).astype(np.float32)
    puppets = [Puppet(motion.stance(fraction)) for fraction in fractions.tolist()]
    hips = np.array([puppet.places["hips"] for puppet in puppets])
    if motion.on_the_floor:
        hips[:, 1] -= [_lowest(puppet, shape) for puppet in puppets]
    channels = [Channel(JOINTS["hips"], "translation", times, hips.round(6).astype(np.float32))]
    for joint in puppets[0].turns:
        turns = np.array([puppet.local_turn(joint) for puppet in puppets])
        flips = np.where((turns[1:] * turns[:-1]).sum(axis=1) < 0.0, -1.0, 1.0)
        turns[1:] *= np.cumprod(flips)[:, None]  # for viewers that interpolate without looking at the sign
        channels.append(Channel(JOINTS[joint], "rotation", times, (turns.round(6) + 0.0).astype(np.float32)))
    return Animation(name, channels)


def _lowest(puppet: Puppet, shape: Part) -> float:
    """The height of the lowest point of the body. The scarf looks after itself."""
    heights, weights = np.zeros(len(shape.points)), np.zeros(len(shape.points))
    for joint, turn in puppet.turns.items():
        weight = shape.weights[:, JOINTS[joint]]
        heights += weight * (batch.rotate(turn, shape.points - BONES[joint][1])[:, 1] + puppet.places[joint].y)
        weights += weight
    return float(heights[weights > 0.99].min())
