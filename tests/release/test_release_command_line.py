"""Every option and exit status of release 0983795. --replay, --lesson and the settings have files of their own."""

import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from release_replays import options_for
from release_runs import FIXTURES, QUICK_RUN, YARD, columns, path_taken, status, trace

ROOT = FIXTURES.parents[2]
DEMO = [sys.executable, str(ROOT / "run_demo.py")]
OPTIONS = """--level --character --cinematic --lesson --list-lessons --check --use --replay --save-replay --seconds
--fps --headless --trace --screenshot --record --size --fullscreen --quality --settings --set"""
HEADER = "time,x,y,z,qx,qy,qz,qw,state,cam_x,cam_y,cam_z,cam_qx,cam_qy,cam_qz,cam_qw,fov_y_degrees,near,camera"
RIGID_SLERP = "def slerp(a, b, t):\n    return b\n"
RIGHT_AXIS_ANGLE = """import math
def from_axis_angle(axis, angle):
    return [*(each * math.sin(angle / 2) for each in axis), math.cos(angle / 2)]
"""


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_help_lists_every_option(capsys):
    assert status("--help") == 0
    assert set(OPTIONS.split()) <= set(re.findall(r"--[a-z-]+", capsys.readouterr().out))


def test_a_headless_run_lasts_five_seconds_at_sixty_frames_a_second(tmp_path):
    times = [row[0] for row in path_taken(tmp_path, "--level", YARD, "--fps", 1)]
    assert times == [0, 1, 2, 3, 4, 5]
    rows = trace(tmp_path, "--level", YARD, "--seconds", 0.1)
    assert [float(row["time"]) for row in rows] == pytest.approx([frame / 60 for frame in range(7)])
    assert list(rows[0])[:19] == HEADER.split(",")
    assert (rows[0]["state"], rows[0]["camera"]) == ("idle", "follow")
    assert columns(rows[0], "qw", "fov_y_degrees") == pytest.approx([1, 60])


def test_seconds_cuts_a_replay_short(tmp_path):
    assert path_taken(tmp_path, *options_for("stick", tmp_path), "--seconds", 1)[-1][0] == 1


def test_a_cinematic_plays_the_files_camera_and_ends_the_run(tmp_path):
    rows = trace(tmp_path, "--level", YARD, "--cinematic", YARD, "--fps", 4)
    assert [float(row["cam_x"]) for row in rows] == pytest.approx([0, 1, 2, 3, 4])
    assert {row["camera"] for row in rows} == {"cinematic"}


def test_a_version_1_replay_that_is_saved_again_plays_the_same(tmp_path):
    first = path_taken(tmp_path, *options_for("recentre", tmp_path), "--save-replay", "again.json")
    again = path_taken(tmp_path, "--level", YARD, "--replay", "again.json", "--fps", 2)
    assert again == [pytest.approx(row, abs=0.005) for row in first]


def test_set_overrides_a_replay_and_a_replay_overrides_a_file(tmp_path):
    Path("mine.toml").write_text("[camera]\nfov_y_degrees = 30\n")
    Path("wide.json").write_text(json.dumps({"seconds": 0, "settings": {"camera": {"fov_y_degrees": 40}}}))
    options = ["--level", YARD, "--seconds", 0]
    for more, degrees in (
        ("--settings=mine.toml", 30),
        ("--replay=wide.json", 40),
        ("--set=camera.fov_y_degrees=50", 50),
    ):
        options.append(more)
        assert float(trace(tmp_path, *options)[0]["fov_y_degrees"]) == pytest.approx(degrees)


def test_use_swings_the_camera_by_the_students_slerp(tmp_path):
    Path("mine.py").write_text(RIGID_SLERP)
    Path("turn.json").write_text(json.dumps({"seconds": 0.1, "events": [{"t": 0, "turn": 90}]}))
    options = "--level", YARD, "--replay", "turn.json", "--set", "camera.collision=false"
    assert float(trace(tmp_path, *options, "--use", "mine.py")[-1]["cam_z"]) == pytest.approx(0, abs=0.05)
    assert float(trace(tmp_path, *options)[-1]["cam_z"]) < -3


@pytest.mark.parametrize(
    ("source", "expected", "last_line"),
    [
        (RIGHT_AXIS_ANGLE, 0, "1 right, 0 wrong, 5 not written."),
        (RIGHT_AXIS_ANGLE + RIGID_SLERP, 1, "1 right, 1 wrong, 4 not written."),
        ("def slerp(a, b, t:\n", 1, ""),
        ("def unrelated(): return 1\n", 1, ""),
    ],
    ids=["right", "wrong", "does not run", "none of the six"],
)
def test_check_gives_its_status_and_its_last_line(source, expected, last_line, capsys):
    Path("mine.py").write_text(source)
    assert status("--check", "mine.py") == expected
    assert capsys.readouterr().out.rstrip().splitlines()[-1].startswith(last_line)


def test_the_untouched_starter_passes_and_asks_for_the_same_functions(capsys):
    starter = ROOT / "exercises/starter.py"
    assert status("--check", starter) == 0
    assert "Nothing written yet" in capsys.readouterr().out
    asked = {"multiply(a, b)", "rotate(q, v)", "from_axis_angle(axis, angle)", "slerp(a, b, t)"}
    asked |= {"quat_to_matrix(q)", "matrix_to_quat(m)"}
    assert asked <= set(re.findall(r"(?m)^def (.+):", starter.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    "option", ["--level", "--character", "--cinematic", "--check", "--use", "--replay", "--settings"]
)
def test_a_missing_file_is_named_and_gives_status_2(option, capsys):
    assert status("--headless", "--seconds", 0, "--level", YARD, option, "absent.file") == 2
    assert "absent.file" in capsys.readouterr().err


@pytest.mark.parametrize(
    "option",
    [
        "--no-such-option",
        "--seconds=-1",
        "--fps=0",
        "--size=big",
        "--quality=best",
        "--set=camera.no_such_setting=1",
        "--set=camera.half_life=-1",
        "--lesson=no-such-lesson",
        "--lesson=sandwich:99",
        "--trace=trace.csv",  # which is for the game
    ],
)
def test_a_bad_option_gives_status_2(option):
    assert status(*QUICK_RUN, option) == 2


@pytest.mark.parametrize(
    "option",
    [
        "--fullscreen",
        "--size=8192x1",
        "--fps=10000",
        *(f"--quality={each}" for each in ("low", "medium", "high", "auto")),
    ],
)
def test_an_option_for_the_picture_is_accepted(option):
    assert status(*QUICK_RUN, option) == 0


def test_a_screenshot_and_a_recording_have_the_size_and_the_frames_asked_for():
    files = "--level", YARD, "--cinematic", YARD, "--character", ROOT / "assets/explorer.glb"
    options = "--headless --fps 2 --size 96x64 --quality low --screenshot last.png --record all.gif"
    subprocess.run([*DEMO, *files, *options.split()], check=True)
    with Image.open("last.png") as screenshot, Image.open("all.gif") as recording:
        assert (screenshot.format, screenshot.size) == ("PNG", (96, 64))
        assert (recording.format, recording.size, recording.n_frames) == ("GIF", (96, 64), 3)


@pytest.mark.skipif(sys.platform != "linux", reason="Mesa stands in for an old driver")
def test_a_driver_that_is_too_old_gives_status_2():
    command = [*DEMO, "--headless", "--lesson", "sandwich:3", "--screenshot", "step.png"]
    done = subprocess.run(
        command, env={**os.environ, "MESA_GL_VERSION_OVERRIDE": "1.4"}, capture_output=True, text=True
    )
    assert (done.returncode, "OpenGL 2.1" in done.stderr) == (2, True)


@pytest.mark.skipif(sys.platform == "win32", reason="it needs signals and /dev/stdout")
def test_ctrl_c_gives_status_130():
    def heed_ctrl_c():  # a shell's background job starts with it ignored
        signal.signal(signal.SIGINT, signal.default_int_handler)

    command = [*DEMO, "--headless", "--level", YARD, "--seconds", "600", "--trace", "/dev/stdout"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, preexec_fn=heed_ctrl_c) as process:
        assert process.stdout.readline().startswith(HEADER)
        process.send_signal(signal.SIGINT)
        process.communicate()
    assert process.returncode == 130
