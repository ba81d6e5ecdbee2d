import pytest

from game.animation import matching
from game.animation.matching import Candidate, stand_in


def match_clips(names, is_moving=lambda _: True):
    """For a model with no legs to judge its clips by."""
    clips = [name and Candidate(name) for name in names]
    return matching.match_clips(clips, lambda index: "unknown" if is_moving(index) else "still")


@pytest.mark.parametrize(
    ("name", "move"),
    [
        ("Armature|Walking", "walk"),
        ("Running_A", "run"),
        ("run_root.001", "run"),
        ("2_move", "walk"),
        ("IDLE", "idle"),
        ("heroRunFast", "run"),
        ("Walking_Backwards", "back"),
        ("Jump_Land", "land"),
        ("Falling Idle", "fall"),
        ("Hanging Idle", "hang"),
        ("Left Shimmy", "shimmy_left"),
        ("PullUp", "pull_up"),
        ("Sliding", "slide"),
    ],
)
def test_names_match_whatever_their_case_prefix_or_suffix(name, move):
    assert match_clips(["Wave", name])[move] == 1


def test_the_plainest_name_wins_and_clips_for_other_things_are_left_alone():
    names = ["Sit_Idle", "2H_Melee_Idle", "Idle", "Running_Strafe_Left", "Drunk", "Trolling", "Walking_Backwards"]
    assert match_clips(names) == {"idle": 2, "back": 6}


def test_a_lone_clip_is_the_walk_unless_its_name_says_otherwise():
    assert match_clips(["mixamo.com"]) == {"walk": 0}
    assert match_clips(["Idle"]) == {"idle": 0}


def test_a_missing_move_falls_back_to_the_nearest():
    assert stand_in("run", {"walk": 0}) == "walk"
    assert stand_in("back", {"run": 0}) == "run"
    assert stand_in("back_jump", {"fall": 0}) == "fall"
    assert stand_in("run", {}) == "idle"


def test_with_no_named_walk_the_first_unnamed_clip_that_moves_is_taken():
    names = ["Idle", "Wave", "Take 001", None, "Armature|mixamo.com|Layer0"]
    assert match_clips(names, lambda index: index != 2) == {"idle": 0, "walk": 4}
    assert match_clips(["Idle", "Wave"]) == {"idle": 0}


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["ClimbDown", "ClimbIdle", "ClimbUp"], {"hang": 1, "pull_up": 2, "vault": 2}),
        (["JumpRise_loop", "JumpFall_loop"], {"jump": 0, "fall": 1}),
        (["Jumping Down", "Jumping Up", "Falling To Landing"], {"fall": 0, "jump": 1, "land": 2}),
        (["Ladder_Descend_Climb", "Standing Run Forward", "Running Slide"], {"run": 1, "slide": 2}),
    ],
)
def test_a_clip_that_goes_the_other_way_is_not_chosen(names, expected):
    assert match_clips(names) == expected
