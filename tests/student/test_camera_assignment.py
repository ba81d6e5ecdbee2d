"""The camera assignment: the starter, the model solution, the usual mistakes, playing, and marking a class."""

import csv
import math
from contextlib import closing
from pathlib import Path

import pytest
from window_driver import ROOT

from benchmarks.shapes import floor, model_of
from game.app.cli import main
from game.formats.events import Look, Turn
from game.play.rewind import Rewinder
from game.play.session import Session
from game.settings import Settings
from game.student.assignments import FUNCTIONS, assignment_for
from game.student.camera.assignment import CAMERA
from game.student.report import LiveReport
from game.student.source import StudentFile
from game.world.level import level_from

SOLUTION = Path(__file__).with_name("solution_camera.py").read_text(encoding="utf-8")
STARTER = (ROOT / "exercises" / "camera.py").read_text(encoding="utf-8")
FRACTION = "1 - 0.5 ** (dt / self.settings.half_life)"
SWING = "self.heading = slerp(self.heading, heading, t)"
RIGID = "self.orientation = self.goal(pose)\n\n        target"
RESULT = "return View(position, orientation, math.radians(self.settings.fov_y_degrees))"
SMOOTH_STARTER = STARTER.replace(
    RIGID, f"self.orientation = slerp(self.orientation, self.goal(pose), {FRACTION})\n\n        target"
)


def changed(old, new, source=SOLUTION):
    assert source.count(old) == 1
    return source.replace(old, new)


def line_of(text, source):
    return source[: source.index(text)].count("\n") + 1


@pytest.fixture
def path(tmp_path):
    return tmp_path / "game.py"


def marked(path, source, *tasks):
    path.write_text(source, encoding="utf-8")
    with closing(StudentFile(path, CAMERA.definitions)) as file:
        assert file.load() is None
        return list(CAMERA.examine(file, tasks))


def test_the_model_solution_passes_and_is_compared_with_two_other_cameras(path, capsys):
    path.write_text(SOLUTION, encoding="utf-8")
    assert main(["--check", str(path)]) == 0
    report = capsys.readouterr().out
    assert report.count("  ok  ") == 6 and "6 of 6 tasks pass." in report
    (jumps,) = (line.split()[-3:] for line in report.splitlines() if "Jumps" in line)
    yours, spring_arm, ours = map(float, jumps)
    assert min(yours, spring_arm) > ours + 5, "a spring arm jumps whenever a pillar crosses it"

    # The replay plays on the student's camera.
    replay = path.with_name("game-worst.json")
    assert f"--use {path} --replay {replay}" in report
    assert main(["--headless", "--use", str(path), "--replay", str(replay)]) == 0
    assert capsys.readouterr().err == "slerpcam: game.py: using your camera\n"


def test_the_starter_passes_nothing(path):
    assert main(["--starter", str(path), "--exercise", "camera"]) == 0
    outcomes = marked(path, path.read_text(encoding="utf-8"), *CAMERA.tasks)
    assert {outcome.mark for outcome in outcomes} == {"wrong"}
    remarks = ["no smoothing", *["waits for slerp"] * 3, "ignores walls", "behind a wall"]
    assert [outcome.remarks for outcome in outcomes] == remarks


MISTAKES = [
    ("slerp", "in front", changed("pose.yaw + math.pi", "pose.yaw")),
    ("slerp", "looks away", changed("rotate(BACK)", "rotate(-BACK)", SMOOTH_STARTER)),
    ("slerp", "does not arrive", changed(SWING, "slerp(self.heading, heading, t)")),
    ("slerp", "no smoothing", changed(SWING, "self.heading = slerp(heading, self.heading, t)")),
    ("frame_rate", "fixed t", changed(FRACTION, "0.05")),
    ("frame_rate", "t in proportion to dt", changed(FRACTION, "min(1, 3 * dt)")),
    ("frame_rate", "depends on the frame rate", changed("arc = math.acos(cosine)", "arc = 1e-4")),  # this is nlerp
    ("horizon", "order of the product", changed("self.heading * self.tilt", "self.tilt * self.heading")),
    ("horizon", "one slerp for heading and tilt", SMOOTH_STARTER),
    (
        "horizon",
        "mouse rotates about its own axis",
        changed("about_the_vertical * self.orientation", "self.orientation * about_the_vertical", SMOOTH_STARTER),
    ),
    ("short_way", "long way round", changed("b = -b", "pass")),
    ("short_way", "long way round", changed("pose.yaw + math.pi", "(pose.yaw + math.pi) % math.tau", SMOOTH_STARTER)),
    ("walls", "no margin", changed("RADIUS = 0.2", "RADIUS = 0.0")),
    ("walls", "enters a wall", changed("min(room, regrown)", "self.length + (room - self.length) * t")),
    ("walls", "stays close", changed("min(room, regrown)", "min(room, self.length)")),
    ("in_view", "off the screen", changed("(RIGHT, extra_tilt)", "(RIGHT, 0)")),
]


@pytest.mark.parametrize(("task", "mistake", "source"), MISTAKES, ids=[mistake for _, mistake, _ in MISTAKES])
def test_a_usual_mistake_fails_its_task_and_not_the_first(path, task, mistake, source):
    first, outcome = marked(path, source, "slerp", task)
    assert (outcome.mark, outcome.mistakes) == ("wrong", (mistake,))
    assert f"WRONG {task}: " in outcome.report and f"Likely mistake: {mistake}." in outcome.report
    assert task == "slerp" or first.mark == "right"


def test_only_update_is_required(path):
    source = SOLUTION[: SOLUTION.index("    def look")]
    assert [outcome.mark for outcome in marked(path, source, "slerp", "horizon")] == ["right", "right"]


def test_our_own_camera_passes_but_is_borrowed(path):
    outcomes = marked(path, "from slerpcam import FollowCamera", "slerp", "frame_rate", "horizon")
    assert [outcome.mark for outcome in outcomes] == ["borrowed"] * 3


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        (FRACTION, "1 / dt", "t = 1 / dt", "ZeroDivisionError"),
        (RESULT, "View(position, orientation, 1)", "def update", "update must return View"),
        (RESULT, "return View(position, orientation, 60)", "return View", "fov_y is in radians"),
        ("def update(self, pose, dt)", "def update(self, pose, dt, more)", "def update", "missing 1 required"),
        ("self.scene = scene", "self.scene = scena", "self.scene = scena", "NameError"),
    ],
)
def test_an_error_is_shown_once_with_its_line(path, old, new, line, message):
    source = changed(old, new)
    first, second = marked(path, source, "slerp", "walls")
    assert first.mark == second.mark == "error"
    assert f"line {line_of(line, source)}: " in first.report and message in first.report and line in first.report
    assert "the same error" in second.report


def test_a_file_is_recognised_even_with_a_syntax_error_or_a_slerp(path):
    for text, expected in [(SOLUTION + "(", CAMERA), ("from game.camera import FollowCamera\ndef slerp(", FUNCTIONS)]:
        path.write_text(text, encoding="utf-8")
        assert assignment_for([path]) is expected


def test_the_game_plays_on_the_camera_survives_its_errors_and_reloads_it(path):
    session = Session(level_from(model_of(floor())), Settings())
    rewinder = Rewinder(session)
    path.write_text(STARTER, encoding="utf-8")

    def play(frames):
        for _ in range(frames):
            report.poll(session)
            session.advance_to(session.time + 1 / 60)
            rewinder.remember()

    def lag_after_a_turn():
        play(1)
        session.send(Turn(90))
        play(1)
        forward = session.view.forward
        return abs(math.degrees(math.remainder(session.pose.yaw - math.atan2(forward.x, forward.z), math.tau)))

    with closing(LiveReport(path)) as report:
        assert lag_after_a_turn() < 1e-6, "the starter is rigid"

        broken = changed("about_the_vertical = Quat", "about_the_vertical = Quit", STARTER)
        path.write_text(broken, encoding="utf-8")
        play(1)
        session.send(Look(5, 0))
        play(2)
        assert session.view == session.cameras.followers.normal_view
        assert f"line {line_of('= Quit', broken)}: NameError" in report.lines[1] and "= Quit" in report.lines[2]

        path.write_text(SOLUTION, encoding="utf-8")
        assert lag_after_a_turn() == pytest.approx(90 * 0.5 ** (4 / 60))
        assert report.lines == ["game.py: using your camera"]

        for change in (
            lambda: rewinder.go_back(0.1),
            lambda: session.tap("restart"),
            lambda: session.tap("checkpoint"),
        ):
            play(15)
            change()
            assert lag_after_a_turn() == pytest.approx(90 * 0.5 ** (4 / 60))
        session.change("camera.half_life", 0.5)
        play(400)
        assert lag_after_a_turn() == pytest.approx(90 * 0.5 ** (2 / 60), abs=0.1)


def test_a_class_is_marked(tmp_path):
    folder = tmp_path / "class"
    folder.mkdir()
    hand_ins = {"ann": changed(FRACTION, "0.05"), "cy": "print('sorry')"}
    for name, source in hand_ins.items():
        (folder / f"{name}.py").write_text(source, encoding="utf-8")
    assert main(["--check", str(folder), "--grades", str(tmp_path / "grades.csv")]) == 0
    with open(tmp_path / "grades.csv", encoding="utf-8-sig", newline="") as file:
        ann, cy = csv.DictReader(file)
    assert (ann["score"], ann["out_of"], ann["frame_rate"], ann["feedback"]) == (
        "5",
        "6",
        "wrong",
        "frame_rate: fixed t",
    )
    assert cy["score"] == "" and "FollowCamera" in cy["feedback"]
    assert len(list(folder.iterdir())) == 2
