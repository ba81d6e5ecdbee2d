"""A laptop and a projector, on a real X server with a window manager. xrandr plugs the projector in and out."""

import subprocess
import sys

import pytest
from window_driver import ROOT, open_desktop, wait_for

LAPTOP = (0, 0, 1024, 768)
PROJECTOR = (1024, 0, 800, 600)
SLIDE = ("--lesson", "order:2", "--size", "400x300")


@pytest.fixture
def hall(tmp_path):
    with open_desktop(tmp_path / "configuration", has_sockets=True) as desktop:
        desktop.xrandr("--addmode", "DUMMY1", "800x600")
        desktop.xrandr("--output", "DUMMY0", "--primary", "--mode", "1024x768")
        plug_in(desktop)
        yield desktop


def plug_in(desktop, side="--right-of"):
    desktop.xrandr("--output", "DUMMY1", "--mode", "800x600", side, "DUMMY0")


def unplug(desktop):
    desktop.xrandr("--output", "DUMMY1", "--off")


def area(running):
    """Where the picture is, as the X server reports it."""
    command = ["xwininfo", "-id", str(running.ask("window._view"))]
    report = subprocess.run(command, env=running.desktop.environment, capture_output=True, text=True).stdout
    facts = dict(line.strip().split(": ", 1) for line in report.splitlines() if ": " in line)
    return tuple(int(facts[name]) for name in ("Absolute upper-left X", "Absolute upper-left Y", "Width", "Height"))


def wait_until_it_fills(running, monitor):
    wait_for(lambda: area(running) == monitor, f"the window to fill {monitor}")


def is_within(inner, outer):
    return all(outer[i] <= inner[i] and inner[i] + inner[i + 2] <= outer[i] + outer[i + 2] for i in (0, 1))


def test_a_lecture_fills_the_projector_and_keeps_its_place_when_the_plug_is_pulled(hall, tmp_path):
    lecture = tmp_path / "talk.toml"
    lecture.write_text('[[step]]\nshow = "order:1-4"\n')
    yard = ROOT / "tests" / "release" / "fixtures" / "yard.glb"
    with hall.start("--lecture", lecture, "--level", yard, "--size", "400x300", "--quality", "low") as running:
        hall.xdotool("windowmove", running.window, 1100, 100)
        wait_for(lambda: is_within(area(running), PROJECTOR))
        running.key("F11")
        wait_until_it_fills(running, PROJECTOR)
        running.key("Next")
        unplug(hall)
        wait_until_it_fills(running, LAPTOP)
        running.until("window.placement._awaits_projector")
        running.key("Next")
        plug_in(hall)
        wait_until_it_fills(running, PROJECTOR)
        assert running.ask("game.game.lectern.talk.index") == 2
        running.key("Escape", "Escape")
        running.until("'is not being saved' in game.game.screen._notice")

        unplug(hall)
        wait_until_it_fills(running, LAPTOP)
        running.key("F11")
        wait_for(lambda: area(running)[2:] == (400, 300) and is_within(area(running), LAPTOP))


def test_screen_2_is_the_projector_even_on_the_left(hall):
    plug_in(hall, "--left-of")
    with hall.start(*SLIDE, "--screen", 2, "--fullscreen") as running:
        assert area(running) == (0, 0, 800, 600)
        assert running.ask("window.placement.screen_number") == 2
        running.key("F11")
        wait_for(lambda: area(running)[2:] == (400, 300) and is_within(area(running), (0, 0, 800, 600)))


def test_a_missing_screen_is_refused_with_the_list_that_the_doctor_gives(hall):
    def python(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.run(command, cwd=ROOT, env=hall.environment, capture_output=True, text=True)

    listing = "--screen 1: 1024x768, DUMMY0, primary\n--screen 2: 800x600, DUMMY1"
    refused = python("run_demo.py", *SLIDE, "--screen", "3")
    assert refused.returncode == 2
    assert listing in refused.stderr
    assert listing in python("-c", "from game.app import probes; print(probes.display())").stdout
