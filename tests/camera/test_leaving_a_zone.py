"""Only a deliberate movement of the mouse or stick cancels a zone's shot."""

import numpy as np
import pytest
from playing import hold, level, node, on_screen, play, sequence

from game.formats.events import Look, Teleport
from game.vec3 import Vec3

ROOM = level(nodes=[node("zone", (0, 1, 0), scale=(9, 2, 9), eye=[6, 2, 0])])
RATES = pytest.mark.parametrize("fps", [15, 60, 240])


def camera_after(events, **options):
    return play(ROOM, events, max(time for time, _ in events) + 0.2, fps=10, **options).cameras[-1]


def steady(right, up, seconds, fps):
    """So many degrees in all, as an event for each frame."""
    frames = round(seconds * fps)
    return [(0.2 + frame / fps, Look(right / frames, up / frames)) for frame in range(frames)]


@pytest.mark.parametrize("steering", ["view", "version_1"])
def test_one_pixel_leaves_the_shot_alone(steering):
    assert camera_after([(0.2, Look(0.15, 0))], controls={"steering": steering}) == "zone"


@RATES
@pytest.mark.parametrize("way", [(5, 0), (0, -5)])
def test_a_few_degrees_at_once_cancel_it(fps, way):
    assert camera_after(steady(*way, 0.2, fps)) == "follow"


@RATES
def test_slow_drift_never_adds_up(fps):
    assert camera_after(steady(21, 0, 3, fps)) == "zone"


@RATES
def test_jitter_never_adds_up(fps):
    assert camera_after([(0.2 + frame / fps, Look((-1) ** frame, 0)) for frame in range(fps)]) == "zone"


def test_a_movement_made_before_the_shot_does_not_count_against_it():
    events = [(0.1, Look(90, 0)), (0.2, Teleport(Vec3(0, 0, 0))), (0.4, Look(0.15, 0))]
    assert camera_after(events, start=(0, 0, 20)) == "zone"


def test_the_character_stays_in_the_picture_while_running_out_of_a_fixed_shot():
    room = level(nodes=[node("zone", (0, 1, 0), scale=(6, 2, 6), eye=[0, 8, 4], target=[0, 0, -1], shot="fixed")])
    run = play(room, hold("forward"), 3.5, start=(0, 0, -2))
    assert sequence(run.cameras)[-2:] == ["zone", "follow"]
    assert np.abs(on_screen(run)[:, 1]).max() < 1
