"""Drawing a filmed moment: as the player sees it, and from outside with the camera's track."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise, product

import numpy as np

from game.lessons.kit import shapes
from game.lessons.kit.models import explorer_figure, posed_explorer, standing_explorer
from game.lessons.kit.rays import ring, thinned
from game.lessons.kit.scene import Scene
from game.lessons.kit.scenery import horizon
from game.lessons.kit.show import Show
from game.lessons.kit.takes import FPS, Block, Frame, Moment, frame_at
from game.pose import Pose
from game.render.sketch import Shape
from game.ui.theme import Ink
from game.vec3 import UP, Z_AXIS, Vec3

INKS: tuple[Ink, Ink] = "purple", "blue"  # without a rule, and with it
STONE, TIMBER = (0.74, 0.70, 0.62), (0.62, 0.40, 0.24)
JUMP = 0.3  # metres toward her or away in one frame, which a player sees as a cut
PLAN_HEIGHT = 1.2  # from above, walls are cut down to this, so that they hide nothing
POSTURES = 16  # in a stride


def through_the_lens(show: Show, moment: Moment, take: Sequence[Frame], title: str, colour: Ink) -> Scene:
    frame = frame_at(take, show.time)
    scene = show.scene(title, colour, view=frame.view, radius=4.0)
    horizon(scene)
    _draw_set(scene, moment, frame.pose, show.time, math.inf)
    return scene


def from_outside(show: Show, moment: Moment, take: Sequence[Frame], colour: Ink, title: str = "") -> Scene:
    """The arm, a dashed line on to where the eye would be with no walls, and the eye's track with its jumps in red."""
    frame, tilt = frame_at(take, show.time), 4 if moment.is_side_on else 86
    scene = show.scene(title, colour, radius=moment.radius, target=moment.middle, yaw_degrees=-90, tilt_degrees=tilt)
    pose, eye = frame.pose, frame.view.position
    _draw_set(scene, moment, pose, show.time, math.inf if moment.is_side_on else PLAN_HEIGHT)
    if not moment.is_side_on:  # a hat does not show which way she faces
        scene.arrow(pose.chest, pose.chest + pose.facing.rotate(Z_AXIS) * 1.1, "orange", weight=2.2)
    scene.line([frame.neck, eye], colour, 2.0)
    if math.dist(eye, frame.wanted) > 0.1:
        scene.line([frame.neck, frame.wanted], "dim", 1.5, dashed=True)
        scene.dot(frame.wanted, "dim", size=1.2)
    past = take[: round(show.time * FPS) + 1]
    scene.line([each.view.position for each in past], colour, 3.5)
    for a, b in pairwise(past):
        if abs(a.distance - b.distance) > JUMP:
            scene.arrow(a.view.position, b.view.position, "red", weight=2.4)
    scene.camera(frame.view, colour, 0.0, scale=(0.3 if moment.is_side_on else 0.42) * moment.radius)
    return scene


def draw_rays(scene: Scene, frame: Frame) -> None:
    stopped, clear = thinned(frame.rays)
    scene.segments(clear, "text", 1.2, 0.5)
    scene.segments(stopped, "yellow", 1.5)


def draw_ring(scene: Scene, frame: Frame) -> None:
    roomy, cramped = ring(frame.neck, frame.lack)
    scene.segments(roomy, "green", 2.5)
    scene.segments(cramped, "red", 4.0)


def _draw_set(scene: Scene, moment: Moment, pose: Pose, time: float, top: float) -> None:
    scene.floor(0.0, 10.0, 1.0)
    for block in moment.blocks:
        scene.solid(_masonry(block._replace(y=(block.y[0], min(top, block.y[1]))), STONE), shadow=False)
    if (gate := moment.gate) and (lift := moment.gate_lift(time)).y < top:
        low = gate._replace(y=(0.0, min(top, gate.y[1])))
        scene.solid(_masonry(low, TIMBER), at=lift, shadow=False)
    if moment.landmark:
        scene.solid(shapes.ball(), at=moment.landmark, scale=Vec3(0.9, 0.12, 0.9), colour="green", shadow=False)
        scene.rod(moment.landmark, moment.landmark + UP * 0.4, "green", 0.1)
    scene.solid(_figure(pose.state, _phase(pose)), pose.facing, pose.position)


def _phase(pose: Pose) -> int:
    gait = explorer_figure().gaits.get(pose.state)
    return int(pose.state_time * pose.velocity.length() / abs(gait.stride) * POSTURES) % POSTURES if gait else 0


@cache
def _figure(state: str, phase: int) -> Shape:
    figure = explorer_figure()
    if state not in figure.gaits:
        return standing_explorer()
    return posed_explorer(figure.clips[state].posture(phase / POSTURES))


@lru_cache(maxsize=64)
def _masonry(block: Block, colour: tuple[float, float, float]) -> Shape:
    """Faced with stones of uneven shade, or a near wall would show no movement. Its inside is red."""
    low, high = block.bounds
    counts, shades = np.ceil((high - low) / (0.8, 0.6, 0.8)).astype(int), np.random.default_rng(1)
    sides, quads = np.diag((high - low) / counts), []
    for axis, is_far in product(range(3), (0, 1)):
        u, v = (axis + 1) % 3, (axis + 2) % 3
        square = np.array([0 * sides[u], sides[u], sides[u] + sides[v], sides[v]])[:: 1 if is_far else -1]
        square += low + sides[axis] * counts[axis] * is_far
        quads += [square + i * sides[u] + j * sides[v] for i in range(counts[u]) for j in range(counts[v])]
    colours = np.repeat(shades.uniform(0.82, 1.0, (len(quads), 1)) * (*colour, 0.0), 4, axis=0)
    triangles = 4 * np.arange(len(quads))[:, None] + (0, 1, 2, 0, 2, 3)
    core = shapes.placed(shapes.cube(), (low + high) / 2, high - low - 0.02, (1.0, 0.3, 0.15, 0.0))
    stones = shapes.closed(shapes.from_triangles(np.concatenate(quads), triangles, colours))
    return shapes.join(stones, shapes.inside_out(shapes.closed(core)))
