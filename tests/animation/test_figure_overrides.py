import math

import pytest
from animation_stage import block, moving

from game.animation.figure import Figure
from game.animation.matching import MOVES
from game.formats.errors import InputError
from game.formats.gltf.model import Animation


def figure_with(*names, **overrides):
    return Figure(block(animations=[moving(name) for name in names]), **overrides)


def test_a_chosen_clip_wins_in_any_letter_case_and_serves_the_moves_that_borrow_it():
    figure = figure_with("Walk", "Silly Dance", clips={"WALK": "silly dance", "Turn Left": "walk", "idle": ""})
    assert figure.clip_names == ["Walk", "Silly Dance"]
    assert list(figure.matched) == list(MOVES)
    assert [figure.matched[move] for move in ("walk", "run", "turn_left")] == ["Silly Dance", "Silly Dance", "Walk"]
    assert figure.warnings == []


@pytest.mark.parametrize(
    ("clips", "advice"),
    [
        ({"walk": "Dnace"}, 'no clip called "Dnace". Did you mean "Dance"?'),
        ({"run": "walk"}, 'Did you mean "Armature|Walking"?'),
        ({"wlak": "Dance"}, 'no move called "wlak". Did you mean "walk"?'),
        ({"walk": "zzz"}, "There are: Armature|Walking, Dance."),
    ],
)
def test_an_unknown_name_is_reported_with_advice_and_changes_nothing(clips, advice):
    figure = figure_with("Armature|Walking", "Dance", clips=clips)
    assert advice in figure.report[0] and figure.warnings == figure.report[:1]
    assert figure.matched["walk"] == figure.matched["run"] == "Armature|Walking"


def test_every_name_is_safe_to_print_and_can_still_be_chosen():
    names = ["\x1b[2J_Walk\n", "\u202e\ud800\x00", "x" * 5000 + "|Run", "Dance", "Dance"]
    figure = figure_with(*names, clips={"idle": names[0], "roll": "dance (5)", "fall": "\x07bell", "\r": "Dance"})
    assert figure.clip_names[:2] + figure.clip_names[3:] == ["[2J_Walk", "clip 2", "Dance (4)", "Dance (5)"]
    assert (figure.matched["idle"], figure.matched["roll"]) == ("[2J_Walk", "Dance (5)")
    assert figure.matched["run"].endswith("x|Run")
    assert all(line.isprintable() and len(line) < 400 for line in [*figure.report, *figure.clip_names])


def test_clips_that_hold_only_morph_targets_are_explained_and_replaced():
    figure = Figure(block(animations=[Animation("Walk", [])]))
    assert "morph targets" in figure.warnings[0]
    assert figure.matched["walk"] == "an improvised walk"


@pytest.mark.parametrize("override", [{"height": 0}, {"height": math.nan}, {"facing_degrees": math.inf}])
def test_a_number_out_of_range_gets_the_range(override):
    with pytest.raises(InputError, match=f"{next(iter(override))}: must be a number from"):
        Figure(block(), **override)
