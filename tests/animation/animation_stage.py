"""Small levels, and a real character driven through them, for the animation tests."""

import functools
from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from game.animation.animator import Animator
from game.animation.figure import Figure
from game.character import Character
from game.collision.mesh import TriangleMesh
from game.collision.scene import Scene
from game.formats.assets import asset_path
from game.formats.gltf import read_gltf
from game.formats.gltf.model import Animation, Channel, Material, Model, Node, Primitive, Skin
from game.moves.move import Intent
from game.vec3 import ZERO

DT = 1 / 60
FLOOR = ((-30, -1, -30), (30, 0, 30))
CHARACTERS = [
    "characters/CesiumMan.glb",
    "characters/Fox.glb",
    "characters/KayKit_Knight.glb",
    "characters/RiggedFigure.glb",
    "characters/RobotExpressive.glb",
    "characters/kenney_platformer/character.glb",
    "blender/centimetre_rig.glb",
]

load = functools.cache(read_gltf)


def explorer_model():
    return load(asset_path("explorer.glb"))


@functools.cache
def explorer():
    return Figure(explorer_model())


def block(low=(-10, 5, -20), high=(10, 105, 30), animations=(), **node):
    points = box_triangles(low, high).reshape(-1, 3)
    mesh = [Primitive(points, np.arange(len(points)).reshape(-1, 3), np.tile((0.0, 1, 0), (36, 1)), Material())]
    return Model([Node(mesh=mesh, **node)], list(animations))


def moving(name, *places):
    """A clip that takes the first node through some places in a second."""
    places = np.array(places or [(0, 0, 0), (0, 1, 0), (0, 0, 0)], dtype=float)
    return Animation(name, [Channel(0, "translation", np.linspace(0, 1, len(places)), places)])


def wrapped(model, yaw_degrees=0, **node):
    """The same model beneath one more node."""
    nodes = [Node(rotation=tuple(Rotation.from_euler("y", yaw_degrees, degrees=True).as_quat()), **node)]
    for old in model.nodes:
        skin = old.skin and Skin([joint + 1 for joint in old.skin.joints], old.skin.inverse_binds)
        nodes.append(replace(old, parent=0 if old.parent is None else old.parent + 1, skin=skin))
    clips = [Animation(a.name, [replace(c, node=c.node + 1) for c in a.channels]) for a in model.animations]
    return Model(nodes, clips)


def box_triangles(low, high):
    corners = np.array([[(low, high)[n >> axis & 1][axis] for axis in range(3)] for n in range(8)], dtype=float)
    quads = [(0, 4, 6, 2), (1, 3, 7, 5), (0, 1, 5, 4), (2, 6, 7, 3), (0, 2, 3, 1), (4, 5, 7, 6)]
    return corners[[triangle for a, b, c, d in quads for triangle in ((a, b, c), (a, c, d))]]


def scene_of(*boxes):
    return Scene(TriangleMesh(np.concatenate([box_triangles(*box) for box in boxes])))


def wall(height, z=1.0):
    return (-6, 0, z), (6, height, z + 6)


def stairs(rise=0.2, tread=0.35, count=14):
    return [((-2, 0, 1 + tread * n), (2, rise * (n + 1), 12)) for n in range(count)]


def play(scene, script, figure=None, start=ZERO, yaw=0.0):
    """Each line of the script is seconds, then an Intent, then any presses. Yields every frame's pose and Posed."""
    character, animator = Character(scene, start, yaw), Animator(figure or explorer())
    for seconds, intent, *presses in script:
        for press in presses:
            getattr(character, press)()
        for _ in range(round(seconds / DT)):
            character.step(intent or Intent(), DT)
            yield character.pose, animator.update(character.pose, scene, DT)


def world_points(figure, posed):
    """What the vertex shader and the model matrix make of the vertices."""
    points = []
    for primitive in figure.primitives:
        matrices = (posed.palette[primitive.joints] * primitive.weights[..., None, None]).sum(axis=1)
        points.append(np.einsum("nij,nj->ni", matrices[..., :3], primitive.positions) + matrices[..., 3])
    matrix = posed.transform.matrix()
    return np.concatenate(points) @ matrix[:3, :3].T + matrix[:3, 3]


def moved_by(figure, *names):
    """Which vertices follow joints whose names start with one of these more than they follow any other."""
    strongest = np.concatenate([primitive.joints[:, 0] for primitive in figure.primitives])
    return np.array([figure.skeleton.names[joint].startswith(names) for joint in figure.skin.joints[strongest]])


def depth_inside(points, boxes):
    """How far the deepest point is inside any box."""
    return max(np.minimum(points - low, high - points).min(axis=1).max() for low, high in np.array(boxes, dtype=float))
