"""A snapshot restores every kind of state that it accepts, and refuses the kinds that it cannot restore."""

import random
from collections import defaultdict, deque
from contextlib import closing

import numpy as np
import pytest
from playing import level

from benchmarks.random_play import random_play
from game.formats.assets import asset_path
from game.play.rewind import Rewinder
from game.play.session import Session
from game.play.snapshot import Snapshot
from game.settings import Settings
from game.student.report import LiveReport
from game.world.level import load_level


def test_deques_arrays_and_lists_inside_tuples_are_restored_in_place():
    controls = Session(level(), Settings()).controls
    controls.queue = queue = deque([1, 2], maxlen=2)
    controls.array = array = np.zeros(3)
    controls.pair = ([1], {"key": {2}})
    snapshot = Snapshot(controls)

    queue.append(3)
    array[1] = 5
    controls.pair[0].append(7)
    controls.pair[1]["key"].add(9)
    controls.added_later = True
    snapshot.restore()

    assert controls.queue is queue and list(queue) == [1, 2]
    assert controls.array is array and array.tolist() == [0, 0, 0]
    assert controls.pair == ([1], {"key": {2}})
    assert not hasattr(controls, "added_later")


@pytest.mark.parametrize("state", [random.Random(), bytearray(2), iter([1]), defaultdict(list)])
def test_state_that_cannot_be_restored_is_refused_by_name(state):
    session = Session(level(), Settings())
    session.controls.extra = [state]
    with pytest.raises(TypeError, match=f"cannot save a .*{type(state).__name__}"):
        Rewinder(session).remember()


def test_a_game_that_uses_a_students_functions_can_be_rewound(tmp_path):
    (tmp_path / "mine.py").write_text("def slerp(a, b, t):\n    return b\n")
    with closing(LiveReport(tmp_path / "mine.py")) as student:
        session = Session(level(), Settings(), functions=student.functions)
        rewinder = Rewinder(session)
        rewinder.remember()
        session.advance_to(0.1)
        rewinder.go_back(1)
    assert session.time == 0


@pytest.mark.parametrize("name", ["temple.glb", "crypt.glb"])
def test_a_whole_level_plays_the_same_after_a_rewind(name):
    settings = Settings()
    settings.controls.scheme = "modern"
    session = Session(load_level(asset_path(name)), settings, script=random_play(2, 6))
    rewinder = Rewinder(session)

    def play_from(first_frame):
        for frame in range(first_frame, 181):
            session.advance_to(frame / 30)
            rewinder.remember()
        return session.pose, session.view, [solid.pose for solid in session.scene.solids]

    first_time = play_from(0)
    rewinder.go_back(4)
    assert session.time <= 2
    assert play_from(round(session.time * 30) + 1) == first_time
