"""The committed Crypt. After changing it, run `python -m tools.build_assets crypt` and `-m tools.walkthrough crypt`."""

import math
import re
from functools import cache

import pytest

from game.app.options import parse_options
from game.formats.assets import asset_path
from game.formats.events import ACTIONS, Press, Release
from game.formats.replay import read_replay
from game.lessons import all_lessons
from game.play.session import Session
from game.settings import CameraSettings, Settings
from game.world.advice import advice_on
from game.world.guide import Guide
from game.world.level import load_level
from game.world.puzzles.puzzle import label_of
from game.world.puzzles.puzzles import Puzzles
from tools.crypt import ROOMS


@cache
def crypt():
    return load_level(parse_options(["--level", "crypt"]).level)


@cache
def played(fps, seconds=math.inf):
    """The world, and the order of the guide's goal in each frame. The camera, which costs most, is left out."""
    replay = read_replay(asset_path("crypt-walkthrough.json"))
    assert replay.level == crypt().fingerprint()
    assert {type(event) for _, event in replay.events} == {Press, Release}
    session, orders = Session(crypt(), Settings(CameraSettings(collision=False)), script=replay.events), []
    for frame in range(1, math.ceil(min(seconds, replay.seconds) * fps) + 1):
        session.step_world_to(frame / fps)
        orders.append(session.world.quest.guide.goal.extras["order"])
    return session.world, orders


def test_the_walkthrough_solves_everything_and_finishes_without_a_fall():
    world = played(30)[0]
    assert world.quest.finished_at is not None
    assert world.cuts == 0
    assert world.quest.achieved == set(world.machinery.puzzles.by_label)


def test_the_frame_rate_does_not_change_what_happens():
    """In the first room and its crossing. Playing it all twice would double the cost."""
    fast = played(144, seconds=45)[0].quest.happenings
    assert "solved" in [each.kind for each in fast]
    assert fast == played(30)[0].quest.happenings[: len(fast)]


def test_the_guide_leads_on_to_the_end():
    orders = played(30)[1]
    assert orders[-1] == max(orders) == len(crypt().all("waypoint")) - 1


def test_a_game_resumed_at_any_checkpoint_is_led_on_from_where_the_walkthrough_was():
    (world, orders), solved = played(30), set()
    for each in world.quest.happenings:
        if each.kind == "solved":
            solved.add(label_of(each.marker))
        elif each.kind == "checkpoint":
            checkpoint, guide = each.marker, Guide(crypt())
            guide.join_at(checkpoint.place, solved)
            assert guide.goal.extras["order"] - orders[math.ceil(each.time * 30)] in (0, 1), checkpoint.name


def test_every_puzzle_can_be_solved_and_none_begins_so():
    for puzzle in Puzzles(crypt()).all:
        assert puzzle.solution()[1], puzzle.label


def test_every_room_has_a_reset_and_a_tablet_whose_lesson_exists():
    puzzles = Puzzles(crypt())
    tablets = [puzzles.tablet_near(marker.position) for marker in crypt().all("tablet")]
    assert min(len(tablets), len(crypt().all("reset"))) >= len(ROOMS)
    assert {tablet.lesson for tablet in tablets} <= set(all_lessons())


def test_its_markers_have_no_slips_and_name_only_real_keys():
    assert advice_on(crypt()) == []
    hints = [each.text("hint") for each in crypt().all("waypoint")]
    hints += [hint for puzzle in Puzzles(crypt()).all for hint in puzzle.HINTS]
    assert set(re.findall(r"\{(\w+)\}", " ".join(hints))) <= set(ACTIONS)


def test_it_keeps_to_its_budget():
    assert sum(path.stat().st_size for path in asset_path("").glob("crypt*")) < 4_000_000


@pytest.mark.parametrize("is_folder", [False, True])
def test_a_file_called_crypt_comes_first(is_folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "crypt").mkdir() if is_folder else (tmp_path / "crypt").touch()
    assert (parse_options(["--level", "crypt"]).level == asset_path("crypt.glb")) == is_folder
