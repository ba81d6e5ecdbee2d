"""What a class does, in order. Each raises AssertionError if it goes wrong."""

from __future__ import annotations

import csv
import json
import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import imageio_ffmpeg
import numpy as np
from PIL import Image

from bootstrap import ROOT
from game.formats.gltf.model import Material, Model, Node, Primitive
from game.formats.gltf.writer import write_glb
from tools.wine.machine import GAME, PYTHON, Machine, Run

CHECKPOINT = 5.0  # metres ahead of the start
SAVES = "drive_c/users/*/AppData/Local/slerpcam/saves/*.json"
YARD = ("--level", "庭 yard.glb", "--size", "480x270", "--quality", "low")
# A hand-in that starts a process, which would go on writing beside it for a minute.
LINGERS = """
import os, subprocess, sys, time
beat = __file__ + '.beat'
code = 'import sys, time\\nfor _ in range(600): open(sys.argv[1], "a").write("x"); time.sleep(0.1)'
subprocess.Popen([sys.executable, '-c', code, beat])
while not os.path.exists(beat): time.sleep(0.05)
"""
# Runs a command while a file is open, as it would be in a spreadsheet.
HOLDS_OPEN = "import subprocess, sys; held = open(sys.argv[1]); sys.exit(subprocess.call(sys.argv[2:]))"
# Runs a command in a console of its own, and presses Ctrl-C there once ten frames are recorded.
PRESSES_CTRL_C = """
import ctypes, re, signal, subprocess, sys
kernel = ctypes.windll.kernel32
kernel.FreeConsole(), kernel.AllocConsole(), kernel.SetConsoleCtrlHandler(None, False)
game, said = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE), b''
while not re.search(rb' [0-9]{2,}/', said) and game.poll() is None: said += game.stderr.read1()
kernel.SetConsoleCtrlHandler(None, True), kernel.GenerateConsoleCtrlEvent(signal.CTRL_C_EVENT, 0)
open('ctrl-c.log', 'wb').write(said + game.communicate()[1])
sys.exit(game.returncode)
"""


def sets_up_from_a_folder_of_wheels(machine: Machine) -> None:
    assert "needs the internet" in machine.output_of("--list-lessons", status=2)
    shutil.copytree(machine.folder / "wheels", machine.project / "wheels")
    assert "gimbal-lock" in machine.output_of("--list-lessons")
    # A real .venv has a launcher here, where ours has Python itself, which would find these with no help.
    for library in machine.project.glob(".venv/Scripts/msvcp140*.dll"):
        library.unlink()
    assert "Missing" not in machine.output_of("--list-lessons")


def passes_the_doctor(machine: Machine) -> None:
    report = machine.output_of("--doctor")
    (machine.folder / "doctor.txt").write_text(report, encoding="utf-8")
    assert "note  Packages" not in report, report


def _yard() -> Model:
    """Return a level that is a square floor, with a checkpoint straight ahead of the start."""
    corners = np.array([(-60, 0, -60), (-60, 0, 60), (60, 0, 60), (60, 0, -60)], dtype=np.float32)
    triangles = np.array([(0, 1, 2), (0, 2, 3)], dtype=np.uint32)
    normals = np.array([(0, 1, 0)] * len(corners), dtype=np.float32)
    floor = Primitive(corners, triangles, normals, Material("plaster", (0.55, 0.48, 0.4, 1.0)))
    return Model([Node("spawn"), Node("level", mesh=[floor]), Node("checkpoint", translation=(0, 0, CHECKPOINT))])


def takes_real_keys_and_saves(machine: Machine) -> None:
    (machine.classroom / YARD[1]).write_bytes(write_glb(_yard()))
    with machine.game(*YARD, "--save-replay", "键.json") as run:
        _focus(run)
        _until(run, "a saved game", lambda: _xdotool("keydown", "w") or list(machine.prefix.glob(SAVES)))
        _xdotool("keyup", "w", "key", "--delay", "500", "space", "q", "a", "alt+F4")
        run.finish()
    events = json.loads((machine.classroom / "键.json").read_text(encoding="utf-8"))["events"]
    pressed = {event["press"] for event in events if "press" in event}
    assert pressed == {"forward", "jump", "about_face", "turn_left"}, pressed


def resumes(machine: Machine) -> None:
    for options, expected in ((["--continue"], CHECKPOINT), ([], 0.0)):
        machine.output_of(*YARD, *options, "--seconds", "0.2", "--trace", "trace.csv")
        start = float(_rows(machine.classroom / "trace.csv")[0]["z"])
        assert abs(start - expected) < 0.01, f"with {options} she starts at z = {start}"


def gives_a_lecture(machine: Machine) -> None:
    """From the game, at step 7, to the lesson after it."""
    with machine.game("--lecture", "quaternions:7", "--size", "960x540", "--screenshot", "lecture.png") as run:
        _focus(run)
        _until(run, "the notes", lambda: "Step 7 of" in run.output)
        for key, step in (("Next", 8), ("Prior", 7), ("Next", 8)):
            run.output = ""
            _xdotool("key", key)
            _until(run, f"step {step}", lambda: f"Step {step} of" in run.output)  # noqa: B023
        _xdotool("key", "alt+F4")
        run.finish()
    _keep_picture(machine, "lecture.png")


def marks_a_folder(machine: Machine) -> None:
    right = (ROOT / "tests" / "student" / "solution_plain.py").read_text(encoding="utf-8")
    hand_ins = {
        "组 1/Zoë.py": (f"{right}\nprint('θ 李')", "right"),
        "long way.py": (right.replace("if dot < 0:", "if False:"), "wrong"),
        "hangs.py": (f"{right}\ndef slerp(a, b, t): return 9 ** 9 ** 9", "error"),
        "crashes.py": (f"{right}\nimport faulthandler\ndef slerp(a, b, t): faulthandler._sigsegv()", "error"),
        "lingers.py": (right + LINGERS, "right"),
    }
    folder = machine.classroom / "作业"
    for name, (source, _) in hand_ins.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(source, encoding="utf-8", newline="\r\n")
    machine.output_of("--check", folder.name, "--marks", "分数.csv")
    marks = {row["file"]: (row["multiply"], row["slerp"]) for row in _rows(machine.classroom / "分数.csv")}
    assert marks == {name: ("right", slerp) for name, (_, slerp) in hand_ins.items()}, marks
    beats = (folder / "lingers.py.beat").read_text()
    time.sleep(1.0)
    assert (folder / "lingers.py.beat").read_text() == beats, "a process that a hand-in started is still running"
    assert "long way round" in machine.output_of("--check", rf"{folder.name}\long way.py", status=1)


def saves_beside_a_file_that_is_open(machine: Machine) -> None:
    (machine.classroom / "open.csv").write_text("earlier")
    said = machine.run(PYTHON, "-c", HOLDS_OPEN, "open.csv", *GAME, *YARD, "--headless", "--trace", "open.csv")
    assert "open in another program" in said and "open-2.csv" in said, said
    assert (machine.classroom / "open.csv").read_text() == "earlier"
    assert len(_rows(machine.classroom / "open-2.csv")) >= 300


def finishes_a_film_on_ctrl_c(machine: Machine) -> None:
    pip = (r"slerpcam\.venv\Scripts\python.exe", "-X", "utf8", "-m", "pip")
    machine.run(*pip, "install", r"--find-links=slerpcam\wheels", "imageio-ffmpeg")
    film = machine.classroom / "片.mp4"
    film.unlink(missing_ok=True)
    options = (*YARD, "--headless", "--seconds", "600", "--record", film.name)
    with machine.start(PYTHON, "-c", PRESSES_CTRL_C, *GAME, *options) as run:
        run.finish(130)
    assert film.exists(), (machine.classroom / "ctrl-c.log").read_text(errors="replace")
    frames, _ = imageio_ffmpeg.count_frames_and_secs(film)
    assert frames >= 10, f"the film has {frames} frames"


def doubles_its_window_at_200_per_cent(machine: Machine) -> None:
    def set_dpi(dpi: int) -> None:
        machine.run(
            "reg", "add", r"HKCU\Control Panel\Desktop", "/v", "LogPixels", "/t", "REG_DWORD", "/d", str(dpi), "/f"
        )
        machine.switch_off()

    set_dpi(192)
    try:
        with machine.game(*YARD) as run:
            _focus(run)
            geometry = _xdotool("getactivewindow", "getwindowgeometry")
            while run.process.poll() is None:  # under Wine, a key sent as the window opens may never reach it
                _xdotool("key", "alt+F4", "sleep", "2")
            run.finish()
    finally:
        set_dpi(96)
    assert "960x540" in geometry, geometry


def plays_with_no_visual_cpp_runtime(machine: Machine) -> None:
    runtime = machine.project / ".venv" / "msvcp140.dll"
    hidden = runtime.rename(runtime.with_suffix(".hidden"))
    try:
        assert "msvc-runtime" in machine.output_of("--doctor")
        assert "imgui" in machine.output_of("--seconds", "0.2", "--size", "640x360", "--screenshot", "no-imgui.png")
    finally:
        hidden.rename(runtime)
    _keep_picture(machine, "no-imgui.png")


CHECKS = (
    sets_up_from_a_folder_of_wheels,
    passes_the_doctor,
    takes_real_keys_and_saves,
    resumes,
    gives_a_lecture,
    marks_a_folder,
    saves_beside_a_file_that_is_open,
    finishes_a_film_on_ctrl_c,
    doubles_its_window_at_200_per_cent,
    plays_with_no_visual_cpp_runtime,
)


def _xdotool(*arguments: str) -> str:
    return subprocess.run(["xdotool", *arguments], capture_output=True, text=True).stdout.strip()


def _until(run: Run, what: str, has_happened: Callable[[], object]) -> None:
    """The run's own time limit ends the wait."""
    while not has_happened():
        assert run.process.poll() is None, f"it ended before {what}:\n{run.output}"
        time.sleep(0.2)


def _focus(run: Run) -> None:
    _until(run, "its window opened", lambda: _xdotool("getactivewindow", "getwindowname") == "slerpcam")


def _rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def _keep_picture(machine: Machine, name: str) -> None:
    with Image.open(shutil.copy(machine.classroom / name, machine.folder)) as picture:
        assert picture.convert("RGB").getcolors(200) is None, f"{name} is nearly blank"
