"""Each name in release 0983795's docs is where it was, takes the same arguments and gives the same answers."""

import math
from pkgutil import resolve_name

import pytest
from release_names import SAMPLES, arguments_of, open_camera_run, plain
from release_runs import pinned

from game.formats.events import ACTIONS
from game.quat import Quat
from game.ui.theme import THEMES

ARGUMENTS, VALUES = pinned("arguments"), pinned("values")


def roughly(value):
    if isinstance(value, list):
        return [roughly(each) for each in value]
    return pytest.approx(value, abs=1e-6) if isinstance(value, float) else value


def assert_old_calls_still_fit(now, then):
    by_position = [each for each in then if each[1] != "KEYWORD_ONLY"]
    assert [each[:2] for each in now[: len(by_position)]] == [each[:2] for each in by_position]
    defaults = {name: default for name, _, *default in now}
    for name, _, *default in then:
        assert name in defaults
        assert not default or defaults[name] == default, f"the default of {name} has changed"
    old = {each[0] for each in then}
    assert not [name for name, kind, *default in now if name not in old and not default and "VAR_" not in kind]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_documented_name_means_what_it_did(name):
    found = resolve_name(name)
    if SAMPLES[name]:
        assert_old_calls_still_fit(arguments_of(found), ARGUMENTS[name])
        assert plain(SAMPLES[name](found)) == roughly(VALUES[name])


def test_the_actions_of_a_replay_and_the_colours_of_a_lesson_are_still_there():
    words = pinned("words")
    assert set(words["actions"]) <= set(ACTIONS)
    assert set(words["colours"]) <= set(THEMES["dark"]) & set(THEMES["light"])


@pytest.mark.parametrize("run", ["plain", "mouse"])
def test_with_no_collision_the_camera_goes_where_it_went(run):
    for now, then in zip(open_camera_run(run == "mouse"), pinned("open_camera")[run], strict=True):
        assert math.dist(now[:3], then[:3]) <= 0.01
        assert math.degrees(Quat(*now[3:7]).angle_to(Quat(*then[3:7]))) <= 0.1
        assert now[7] == pytest.approx(then[7], abs=1e-3)
