"""What release b3b4f9c added to the first release: replays of version 2, the Crypt, saves, lectures and marks."""

import csv
import math
import os
import re
from pathlib import Path
from pkgutil import resolve_name

import pytest
import second_release as second
from release_names import plain
from release_runs import FIXTURES, QUICK_RUN, YARD, documented_settings, pinned, status, step_opened_by
from test_release_command_line import RIGHT_AXIS_ANGLE, RIGID_SLERP
from test_release_names import roughly
from test_release_replays import assert_same_path

from game.lessons import all_lessons
from game.lessons.lecture import read_lecture
from game.lessons.presenter.notes import notes_on
from game.lessons.presenter.talk import Talk
from game.quat import Quat

PATHS = pinned("b3b4f9c/paths")
CAMERA_PATHS = pinned("b3b4f9c/camera_paths")
LESSONS = pinned("b3b4f9c/lessons")
SETTINGS = pinned("b3b4f9c/settings")
VALUES = pinned("b3b4f9c/values")


@pytest.mark.parametrize("name", second.REPLAYS)
def test_a_version_2_replay_keeps_its_path(name, tmp_path):
    assert_same_path(second.modern_path(name, tmp_path), PATHS[name])


@pytest.mark.parametrize("scheme", second.SCHEMES)
@pytest.mark.parametrize("name", second.CAMERA_REPLAYS)
def test_without_collision_the_camera_keeps_its_path_too(name, scheme, tmp_path):
    rows = second.paths_without_collision(name, scheme, tmp_path)
    pinned_rows = CAMERA_PATHS[f"{name}, {scheme}"]
    assert_same_path([row[:4] for row in rows], [row[:4] for row in pinned_rows])
    for row, pinned_row in zip(rows, pinned_rows, strict=True):
        when = f"at {row[0]} s"
        assert math.dist(row[4:7], pinned_row[4:7]) <= 0.01, when
        assert math.degrees(Quat(*row[7:11]).angle_to(Quat(*pinned_row[7:11]))) <= 0.1, when
        assert row[11] == pytest.approx(pinned_row[11], abs=0.05), when


def test_the_crypt_walkthrough_keeps_its_path(tmp_path, capsys):
    assert_same_path(second.crypt_path(tmp_path), PATHS["crypt walkthrough"])
    assert "different level" not in capsys.readouterr().err


@pytest.mark.parametrize("level", second.LEVELS)
def test_a_saved_game_resumes_where_it_did(level, tmp_path, capsys):
    saves_folder = Path(os.environ["XDG_DATA_HOME"], "slerpcam", "saves")
    assert_same_path(second.resumed_path(level, saves_folder, tmp_path), PATHS[f"{level} resumed"])
    assert capsys.readouterr().err == ""


def test_a_lecture_file_shows_the_same_pages():
    file = second.SECOND_FIXTURES / "lecture.toml"
    assert status("--headless", "--level", YARD, "--lecture", file, "--fps", 5, "--seconds", 6) == 0

    talk = Talk(read_lecture(file))
    assert [index + 1 for index in talk.step_indices] == [1, 2, 2, 3, 4, 4, 5, 5, 6, 6, 6, 6, 7]
    notes = ""
    for _ in talk.step_indices:
        notes += notes_on(talk)
        talk.turn_page(1)
    for text in ("One if is missing", "Wait for a whole turn.", "Zoë", "B, The long way", "It is k"):
        assert text in notes


@pytest.mark.parametrize("name", ["quaternions", "graphics", "animation", "geometry"])
def test_a_built_in_lecture_opens_by_its_name(name):
    assert status("--headless", "--level", YARD, "--lecture", f"{name}:1", "--seconds", 0) == 0


def test_the_marks_file_has_the_same_columns_and_marks(tmp_path):
    folder = tmp_path / "class"
    (folder / "group 1").mkdir(parents=True)
    borrowed = "from game.quat import quat_to_matrix\n"
    (folder / "group 1" / "Zoë.py").write_text(borrowed + RIGHT_AXIS_ANGLE + RIGID_SLERP)
    (folder / "sam.py").write_text("def slerp(a, b, t:\n")
    marks = tmp_path / "marks.csv"
    assert status("--check", folder, "--marks", marks) == 0

    assert marks.read_bytes().startswith(b"\xef\xbb\xbf")
    header, *rows = csv.reader(marks.read_text(encoding="utf-8-sig").splitlines())
    assert ",".join(header) == "file,multiply,rotate,from_axis_angle,quat_to_matrix,matrix_to_quat,slerp,notes"
    assert [row[:7] for row in rows] == [
        ["group 1/Zoë.py", "missing", "missing", "right", "borrowed", "missing", "wrong"],
        ["sam.py", "error", "error", "error", "error", "error", "error"],
    ]


@pytest.mark.parametrize("name", LESSONS)
def test_each_number_opens_the_step_that_it_did(name):
    """The name of a step's function stands for its subject. If you rename the function, rename it in the fixture."""
    assert [step_opened_by(f"{name}:{index + 1}") for index in range(len(LESSONS[name]))] == LESSONS[name]


def test_each_step_of_the_rig_lesson_shows_the_same_part_of_the_rig():
    """These steps share one function, so they are told apart by the code that they show."""
    parts = {
        2: "spring_arm",
        4: "collider",
        6: "whiskers",
        7: "damping",
        9: "deoccluder",
        10: "dodge",
        11: "hips",
        13: "sidestep",
        14: "overlook",
        15: "composer",
        16: "failsafe",
    }
    steps = all_lessons()["camera-rig"].steps
    for number, part in parts.items():
        assert part in steps[number - 1].code.place


@pytest.mark.parametrize("name", second.SAMPLES)
def test_a_documented_name_means_what_it_did(name):
    assert plain(second.SAMPLES[name](resolve_name(name))) == roughly(VALUES[name])


@pytest.mark.parametrize("name", SETTINGS)
def test_a_setting_keeps_its_default_and_accepts_the_same_values(name):
    setting = SETTINGS[name]
    assert documented_settings(FIXTURES.parents[2])[name]["default"] == setting["default"]
    for value in setting.get("range", []) + setting.get("choices", []):
        assert status(*QUICK_RUN, "--set", f"{name}={value}") == 0


def test_help_lists_the_added_options(capsys):
    assert status("--help") == 0
    added = {"--clips", "--continue", "--lecture", "--handout", "--starter", "--marks", "--doctor"}
    assert added <= set(re.findall(r"--[a-z-]+", capsys.readouterr().out))
