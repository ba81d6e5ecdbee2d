"""Drawing a filmed moment of the camera-rig lesson: as the player sees it, and from outside with the camera's path."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from game.lessons.kit import shapes
from game.lessons.kit.models import explorer_figure, posed_explorer, standing_explorer
from game.lessons.kit.rays import ring, thinned
from game.lessons.kit.scene import Scene
from game.lessons.kit.scenery import horizon
from game.lessons.kit.show import Show
from game.lessons.kit.takes import FPS, Block, Frame, Moment, frame_at
from game.maths.batch import Floats
from game.pose import Pose
from game.render.sketch import Shape
from game.ui.theme import Ink
from game.vec3 import UP, Z_AXIS, Vec3

INKS: tuple[Ink, Ink] = ("purple", "blue")  # for the camera without a stage of the rig, and with it
STONE = (0.74, 0.70, 0.62)
TIMBER = (0.62, 0.40, 0.24)
INSIDE_A_WALL = (1.0, 0.3, 0.15, 0.0)
STONE_SIZE = (0.8, 0.6, 0.8)  # metres, at most

JUMP = 0.3  # metres. A larger change of the camera's distance in one frame looks like a cut
DISPLACED = 0.1  # metres. If the camera is further than this from its wanted position, both are drawn
PLAN_HEIGHT = 1.2  # metres. In the view from above, walls are cut down to this height so that they hide nothing
POSTURES = 16  # the number of cached postures in one stride


def through_the_lens(show: Show, moment: Moment, take: Sequence[Frame], title: str, colour: Ink) -> Scene:
    """Add a viewport of what the filmed camera sees at `show.time`."""
    frame = frame_at(take, show.time)
    scene = show.scene(title, colour, view=frame.view, radius=4.0)
    horizon(scene)
    _draw_level(scene, moment, frame.pose, show.time, cut_height=math.inf)
    return scene


def from_outside(show: Show, moment: Moment, take: Sequence[Frame], colour: Ink, title: str = "") -> Scene:
    """Add a viewport of the character and the camera at `show.time`, seen from the side or from above."""
    if moment.is_side_on:
        tilt = 4
        cut_height = math.inf
        camera_size = 0.3
    else:
        tilt = 86
        cut_height = PLAN_HEIGHT
        camera_size = 0.42
    scene = show.scene(title, colour, radius=moment.radius, target=moment.middle, yaw_degrees=-90, tilt_degrees=tilt)

    frame = frame_at(take, show.time)
    pose = frame.pose
    _draw_level(scene, moment, pose, show.time, cut_height)
    if not moment.is_side_on:  # from above, the character's facing is hard to see
        scene.arrow(pose.chest, pose.chest + pose.facing.rotate(Z_AXIS) * 1.1, "orange", weight=2.2)
    _draw_arm(scene, frame, colour)
    _draw_path(scene, take[: round(show.time * FPS) + 1], colour)
    scene.camera(frame.view, colour, reach=0.0, scale=camera_size * moment.radius)
    return scene


def draw_rays(scene: Scene, frame: Frame) -> None:
    """Draw a sample of the rays that the rig cast in a frame. Those that hit something are yellow."""
    stopped, clear = thinned(frame.rays)
    scene.segments(clear, "text", width=1.2, opacity=0.5)
    scene.segments(stopped, "yellow", width=1.5)


def draw_ring(scene: Scene, frame: Frame) -> None:
    """Draw the outline of the free space round the character, in red where the camera would not fit."""
    roomy, cramped = ring(frame.neck, frame.lack)
    scene.segments(roomy, "green", width=2.5)
    scene.segments(cramped, "red", width=4.0)


def _draw_arm(scene: Scene, frame: Frame, colour: Ink) -> None:
    """Draw the arm, and a dashed line to where the camera would be if there were no walls."""
    scene.line([frame.neck, frame.view.position], colour, width=2.0)
    if math.dist(frame.view.position, frame.wanted) > DISPLACED:
        scene.line([frame.neck, frame.wanted], "dim", width=1.5, dashed=True)
        scene.dot(frame.wanted, "dim", size=1.2)


def _draw_path(scene: Scene, frames: Sequence[Frame], colour: Ink) -> None:
    """Draw the camera's path, with a red arrow for each jump."""
    scene.line([frame.view.position for frame in frames], colour, width=3.5)
    for before, after in pairwise(frames):
        if abs(before.distance - after.distance) > JUMP:
            scene.arrow(before.view.position, after.view.position, "red", weight=2.4)


def _draw_level(scene: Scene, moment: Moment, pose: Pose, time: float, cut_height: float) -> None:
    """Draw the floor, the blocks up to `cut_height`, and the character."""
    scene.floor(0.0, radius=10.0, spacing=1.0)
    for block in moment.blocks:
        bottom, top = block.y
        cut_block = block._replace(y=(bottom, min(cut_height, top)))
        scene.solid(_masonry(cut_block, STONE), shadow=False)
    if moment.gate:
        lift = moment.gate_lift(time)
        if lift.y < cut_height:
            _, top = moment.gate.y
            cut_gate = moment.gate._replace(y=(0.0, min(cut_height, top)))
            scene.solid(_masonry(cut_gate, TIMBER), at=lift, shadow=False)
    if moment.landmark:
        scene.solid(shapes.ball(), at=moment.landmark, scale=Vec3(0.9, 0.12, 0.9), colour="green", shadow=False)
        scene.rod(moment.landmark, moment.landmark + UP * 0.4, "green", radius=0.1)
    scene.solid(_character_shape(pose.state, _posture_index(pose)), pose.facing, pose.position)


def _posture_index(pose: Pose) -> int:
    """Return how far the character is through a stride, from 0 to POSTURES - 1."""
    gait = explorer_figure().gaits.get(pose.state)
    if not gait:
        return 0
    strides = pose.state_time * pose.velocity.length() / abs(gait.stride)
    return int(strides * POSTURES) % POSTURES


@cache
def _character_shape(state: str, posture_index: int) -> Shape:
    figure = explorer_figure()
    if state not in figure.gaits:
        return standing_explorer()
    return posed_explorer(figure.clips[state].posture(posture_index / POSTURES))


@lru_cache(maxsize=64)
def _masonry(block: Block, colour: tuple[float, float, float]) -> Shape:
    """Return a block that is covered with stones, and is red from the inside.

    The stones vary in shade, because the camera's movement could not be seen against a plain wall.
    """
    low, high = block.bounds
    quads = _stone_quads(low, high)
    shades = np.random.default_rng(1).uniform(0.82, 1.0, (len(quads), 1))
    vertex_colours = np.repeat(shades * (*colour, 0.0), 4, axis=0)
    triangles = 4 * np.arange(len(quads))[:, None] + shapes.QUAD_AS_TRIANGLES
    stones = shapes.closed(shapes.from_triangles(np.concatenate(quads), triangles, vertex_colours))
    lining = shapes.placed(shapes.cube(), (low + high) / 2, high - low - 0.02, INSIDE_A_WALL)
    return shapes.join(stones, shapes.inside_out(shapes.closed(lining)))


def _stone_quads(low: Floats, high: Floats) -> list[Floats]:
    """Divide the faces of a box into rectangles, each a (4, 3) array of corners that faces outward."""
    counts = np.ceil((high - low) / STONE_SIZE).astype(int)
    edges = np.diag((high - low) / counts)  # row i is a stone's edge along axis i
    quads = []
    for axis in range(3):
        u = (axis + 1) % 3
        v = (axis + 2) % 3
        corners = np.array([np.zeros(3), edges[u], edges[u] + edges[v], edges[v]])
        on_low_face = corners[::-1] + low
        on_high_face = corners + (low + edges[axis] * counts[axis])
        for first_stone in (on_low_face, on_high_face):
            quads += [first_stone + i * edges[u] + j * edges[v] for i in range(counts[u]) for j in range(counts[v])]
    return quads
