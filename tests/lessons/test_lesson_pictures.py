"""Lessons drawn with no window. Each runs in a process of its own, as OpenGL is set up once in each."""

import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageSequence
from window_driver import OLD_DRIVER, ROOT

NO_PIXELS = OLD_DRIVER | {"GALLIUM_NOOP": "1"}  # Mesa still checks every call, but draws nothing
OPEN = """
from game.app.window import open_window
window = open_window((320, 240), hidden=True)
from game.ui.context import Interface
interface = Interface()
"""
RUN = """
import sys
from game.app.cli import main
status = main(sys.argv[1:])
print([name for name in ("OpenGL", "pyglet", "imgui_bundle") if name in sys.modules])
sys.exit(status)
"""


def python(*arguments, status=0, driver=OLD_DRIVER):
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | driver, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done


@pytest.mark.parametrize(
    ("options", "driver"),
    [
        ("--size 800x600 1280x800 1920x1080 --text-size 1 1.6", NO_PIXELS),  # which also sees anything shrink
        ("--size 1024x768 --text-size 1.6 --theme light", OLD_DRIVER),
    ],
    ids=["three sizes", "large text"],
)
def test_nothing_overlaps_or_is_cut_off_in_any_step(options, driver):
    assert python("-m", "tools.lesson_sheet", *options.split(), driver=driver).stdout == ""


def test_the_layout_check_sees_each_kind_of_fault():
    script = """
from game.ui.brush import Brush
from game.ui.rect import Rect
with interface.frame((320, 240), 0.1) as pen:
    brush = Brush(pen)
    brush.write(Rect(0, 0, 900, 30), "θ ω q⁻¹ q₁ → ← ↑ ↓ √ × − ✓ Mᵀ")
    assert brush.problems() == [], brush.problems()
    brush.write(Rect(20, 5, 200, 30), "on top")
    brush.write(Rect(0, 100, 30, 30), "far too long for this")
    brush.write(Rect(-20, 200, 200, 30), "outside")
    brush.write(Rect(0, 300, 200, 30), "龍")
    print(ascii(brush.problems()))
"""
    found = python("-c", OPEN + script).stdout
    assert all(fault in found for fault in ("overlaps", "too small", "off the screen", "no glyph"))


def test_a_larger_text_size_enlarges_the_words_and_the_check_sees_them_shrink():
    script = """
from game.lessons import all_lessons
from game.lessons.kit.course import Course
from game.lessons.presenter.classroom import Classroom
from game.settings import InterfaceSettings
from tools.lesson_sheet import problems_at

settings, course = InterfaceSettings(), Course(all_lessons(), "order", 1)
room = Classroom(interface, settings, course, 0)
found = problems_at(room, (1280, 720), settings, [1.6, 1.0])
assert any("cross product" in each and "shrinks" in each for each in found), found
assert any("apart" in each and "shrinks" in each for each in found), found
assert "Your answer/A" in room.brush.targets
assert problems_at(room, (1280, 720), settings, [size / 10 for size in range(7, 17)]) == []
assert "Your answer/A" not in room.brush.targets
"""
    python("-c", OPEN + script, driver=NO_PIXELS)


def test_two_hundred_changes_of_lesson_leave_no_gl_objects_or_handlers():
    script = """
from OpenGL import GL
from game.lessons.presenter.presenter import Presenter
from game.settings import Settings
from game.lessons import all_lessons
from game.lessons.kit.course import Course

def alive():
    kinds = GL.glIsProgram, GL.glIsShader, GL.glIsFramebuffer, GL.glIsRenderbuffer
    names = range(1, int(GL.glGenBuffers(1)) + 200)
    return [sum(map(bool, map(is_one, names))) for is_one in (GL.glIsBuffer, *kinds)], len(window._event_stack)

before, names = alive(), list(all_lessons())
for visit in range(4):
    presenter = Presenter(window, interface, Settings(), Course(all_lessons()), is_live=False)
    for change in range(50):
        presenter.course.open(names[change % len(names)], visit)
        presenter.frame(1 / 60)
    assert 0 < alive()[0][0] < 200
    presenter.close()
assert alive() == before, (before, alive())
"""
    python("-c", OPEN + script, driver=NO_PIXELS)


PATCHING = OPEN.replace("320, 240", "800, 500")
PATCHING += """
import numpy as np
from OpenGL import GL
from game.lessons import all_lessons
from game.lessons.kit.course import Course
from game.lessons.presenter.classroom import Classroom
from game.render.canvas import read_pixels
from game.settings import InterfaceSettings

settings, course, size = InterfaceSettings(), Course(all_lessons()), (800, 500)
patched, whole = (Classroom(interface, settings, course, 0, patches) for patches in (True, False))

def differences():
    found = read_pixels(size).astype(int)
    whole.all_code = patched.all_code
    whole.draw(size, 0.0)
    return int((np.abs(found - read_pixels(size)) > 2).any(axis=2).sum())
"""


def test_drawing_only_what_has_changed_gives_the_same_picture():
    script = """
pages = [(name, index) for name, lesson in course.lessons.items() for index in range(len(lesson.steps))]
for page in pages[::5]:
    course.open(*page)
    for frame in range(4):
        interface.io.add_mouse_pos_event(*((700, 110), (300, 470), (250, 250), (-9, -9))[frame])
        patched.draw(size, 0.1 if course.step.endless else course.step.seconds / 5)
    patched.draw(size, 0.0)
    assert differences() == 0, page
    assert patched.brush.targets == whole.brush.targets, page
"""
    python("-c", PATCHING + script)


def test_a_still_page_is_not_drawn_again_unless_the_window_has_lost_it():
    script = """
course.open("axis-angle", 2)
for frame in range(9):
    patched.draw(size, 0.0)
    assert bool(patched.brush.sizes) == (frame == 0), "words are written only once"
GL.glClearColor(0, 0, 0, 0)
GL.glClear(GL.GL_COLOR_BUFFER_BIT)
patched.draw(size, 0.0)
assert differences() == 0
"""
    python("-c", PATCHING + script)


def test_headless_with_no_picture_needs_no_graphics():
    assert python("-c", RUN, "--lesson", "Sandwich", "--headless", "--seconds", 1).stdout.strip() == "[]"


def test_a_recording_goes_through_the_steps_and_ends_on_the_screenshot(tmp_path):
    gif, png = tmp_path / "a.gif", tmp_path / "a.png"
    options = "--headless", "--size", "320x180", "--fps", 10, "--seconds", 2, "--record", gif, "--screenshot", png
    python("-c", RUN, "--lesson", "interpolation", *options)
    with Image.open(gif) as recording, Image.open(png) as still:
        frames = [np.asarray(frame.convert("RGB"), dtype=float) for frame in ImageSequence.Iterator(recording)]
        last = np.asarray(still, dtype=float)
    assert len({(frame[2:12].max(axis=2) > 128).tobytes() for frame in frames}) >= 6  # different headings
    assert np.abs(frames[-1] - last).mean() < np.abs(frames[0] - last).mean() / 2


def test_a_bad_output_is_refused_before_any_work(tmp_path):
    done = python("-c", RUN, "--lesson", "sandwich", "--headless", "--record", tmp_path / "a.avi", status=2)
    assert "a.avi" in done.stderr and done.stdout.strip() == "[]"


def test_no_window_is_too_small_or_too_narrow_for_a_lesson():
    script = """
from game.lessons import all_lessons
from game.lessons.kit.course import Course
from game.lessons.presenter.classroom import Classroom
from game.settings import InterfaceSettings

settings, course = InterfaceSettings(), Course(all_lessons())
room = Classroom(interface, settings, course, 0)
for name in course.lessons:
    course.open(name, 1)
    for settings.text_size, size in zip((1, 0.7, 1.6, 1.6), [(1000, 30), (8192, 1), (17, 11), (1, 1)]):
        room.draw(size, 0.01)
for name, index, settings.text_size, size in ("follow-camera", 11, 0.7, (8192, 1)), ("axis-angle", 2, 1.6, (17, 11)):
    course.open(name, index)
    room.draw(size, 0.01)
"""
    python("-c", OPEN + script, driver=NO_PIXELS)
