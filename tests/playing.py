"""Playing a small level from a test, with no window."""

import math
from types import SimpleNamespace

import numpy as np
from scipy.spatial.transform import Rotation

from benchmarks.shapes import floor, model_of, primitive_of
from game.formats.events import Press, Release
from game.formats.gltf.model import Node
from game.formats.overrides import apply_values
from game.maths.functions import OURS
from game.play.session import Session
from game.settings import Settings
from game.vec3 import Vec3
from game.world.level import level_from
from game.world.spawn import Place


def level(*parts, nodes=(), with_floor=True):
    return level_from(model_of(*([floor()] if with_floor else []), *parts, nodes=nodes))


def node(kind, at, *parts, scale=(1, 1, 1), **extras):
    mesh = [primitive_of(*parts)] if parts else []
    return Node(kind, translation=at, scale=scale, mesh=mesh, extras={"kind": kind, **extras})


def hold(action, start=0.0, end=None):
    return [(start, Press(action))] + ([] if end is None else [(end, Release(action))])


def tap(action, time):
    return hold(action, time, time + 0.05)


def play(where, events, seconds, fps=60, start=(0, 0, 0), yaw=0.0, times=None, functions=OURS, **settings):
    """Columns of what each frame showed. Keyword arguments are sections of the settings."""
    chosen = Settings()
    apply_values(chosen, settings, "test")
    place = Place(Vec3(*map(float, start)), math.radians(yaw))
    session = Session(where, chosen, place, sorted(events, key=lambda timed: timed[0]), functions)
    times = np.arange(round(seconds * fps) + 1) / fps if times is None else np.asarray(times)
    frames = []
    for time in times.tolist():
        session.advance_to(time)
        frames.append((session.pose, session.view, session.camera_name))
    poses, views, cameras = zip(*frames, strict=True)
    return SimpleNamespace(
        session=session,
        time=times,
        feet=np.array([pose.position for pose in poses]),
        yaw=np.degrees([pose.yaw for pose in poses]),
        states=[pose.state for pose in poses],
        views=views,
        cameras=cameras,
        eye=np.array([view.position for view in views]),
        turned=Rotation.from_quat([view.orientation for view in views]),
        fov=np.degrees([view.fov_y for view in views]),
    )


def sequence(names):
    """Without repeats in a row."""
    return [name for before, name in zip([None, *names], names, strict=False) if name != before]


def view_yaw(run):
    """Degrees, unwrapped; equal to the explorer's yaw when the camera is behind."""
    forward = run.turned.apply((0, 0, -1))
    return np.degrees(np.unwrap(np.arctan2(forward[:, 0], forward[:, 2])))


def view_pitch(run):
    return np.degrees(np.arcsin(run.turned.apply((0, 0, -1))[:, 1]))


def worst_roll(run):
    return np.abs(np.degrees(np.arcsin(run.turned.apply((1, 0, 0))[:, 1]))).max()


def on_screen(run, height=1.3):
    """Where a point on the explorer is in each frame: x and y, as shares of half the picture's height."""
    x, y, z = run.turned.inv().apply(run.feet + np.array([0, height, 0]) - run.eye).T
    return np.column_stack([x, y]) / (-z * np.tan(np.radians(run.fov) / 2))[:, None]


def distances(run):
    """From the eye to the chest."""
    return np.linalg.norm(run.feet + np.array([0, 1.3, 0]) - run.eye, axis=1)


def wrapped(degrees):
    return (np.asarray(degrees) + 180) % 360 - 180


def state_after(puzzle, *moves):
    """A puzzle's state after moves from its start, each of which must be allowed."""
    state = puzzle.start
    for move in moves:
        assert move in puzzle.moves(state)
        state = puzzle.after(state, move)
    return state
