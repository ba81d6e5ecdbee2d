"""The game in a real window, worked by real keys and a real mouse through xdotool.

Each Desktop is a virtual screen of its own with a window manager, so nobody's own pointer or keyboard is borrowed.
"""

import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageGrab

ROOT = Path(__file__).resolve().parent.parent
OLD_DRIVER = {"MESA_GL_VERSION_OVERRIDE": "2.1", "MESA_GLSL_VERSION_OVERRIDE": "120", "SLERPCAM_GL_CHECKS": "1"}
PATIENCE = 60.0  # seconds. Tests wait for what they expect, so a slow machine only makes them slow

DUMMY_CARD = """
Section "ServerFlags"
    Option "AutoAddDevices" "off"
EndSection
Section "Device"
    Identifier "virtual"
    Driver "dummy"
    VideoRam 32768
EndSection
"""

# Runs the game, and answers each expression on standard input between two frames, with `game` as what the loop runs.
SPY = """
import queue, sys, threading
from game.app import cli, loop

questions, run = queue.Queue(), loop.run
threading.Thread(target=lambda: [*map(questions.put, sys.stdin)], daemon=True).start()

def spying(activity, *arguments, **named):
    import pyglet
    frame, known = activity.frame, {"game": activity, "window": next(iter(pyglet.app.windows))}
    def answer_and_play(elapsed):
        if not questions.empty():
            print("ANSWER", repr(eval(questions.get(), dict(known))), flush=True)
        return frame(elapsed)
    activity.frame = answer_and_play
    return run(activity, *arguments, **named)

loop.run = spying
sys.exit(cli.main(sys.argv[1:]))
"""


def wait_for(condition, what="the condition"):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return result


class Desktop:
    def __init__(self, display, home):
        self.environment = {**os.environ, **OLD_DRIVER, "DISPLAY": display, "XDG_CONFIG_HOME": str(home)}
        self.environment["XDG_DATA_HOME"] = str(Path(home).with_name("data"))

    def xdotool(self, *arguments):
        done = subprocess.run(["xdotool", *map(str, arguments)], env=self.environment, capture_output=True, text=True)
        return done.stdout.strip()

    def xrandr(self, *arguments):
        subprocess.run(["xrandr", *arguments], env=self.environment, check=True)

    def picture(self):
        return np.asarray(ImageGrab.grab(xdisplay=self.environment["DISPLAY"]))

    @contextmanager
    def start(self, *options):
        command = [sys.executable, "-c", SPY, *map(str, options)]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with subprocess.Popen(command, cwd=ROOT, env=self.environment, **pipes) as process:
            try:
                yield Running(self, process)
            finally:
                process.kill()


class Running:
    def __init__(self, desktop, process):
        self.desktop, self.process = desktop, process
        self.ask("0")
        self.focus()

    @property
    def window(self):
        return self.ask("window._window")

    def ask(self, expression):
        """Its value after the next frame. It may use `game` and `window`."""
        print(expression, file=self.process.stdin, flush=True)
        for line in self.process.stdout:
            if line.startswith("ANSWER "):
                return eval(line.removeprefix("ANSWER "), {"Vec3": lambda **parts: tuple(parts.values())})
        raise AssertionError(f"the game ended with status {self.process.wait()}")

    def until(self, expression):
        return wait_for(lambda: self.ask(expression), expression)

    def focus(self):
        window = str(self.window)
        xdotool = self.desktop.xdotool
        wait_for(lambda: xdotool("windowactivate", window) or xdotool("getactivewindow") == window, "the focus")
        self.ask("0")

    def key(self, *names):
        for name in names:
            self.desktop.xdotool("key", name)
            self.settle()

    @contextmanager
    def holding(self, name):
        self.desktop.xdotool("keydown", name)
        try:
            yield
        finally:
            self.desktop.xdotool("keyup", name)

    def point_at(self, x, y):
        """Pixels from the window's top left."""
        self.desktop.xdotool("mousemove", "--window", self.window, round(x), round(y))
        self.settle()

    def click(self, x, y, button=1):
        self.point_at(x, y)
        for action in ("mousedown", "mouseup"):
            self.desktop.xdotool(action, button)
            self.settle()

    def drag(self, start, end):
        self.point_at(*start)
        self.desktop.xdotool("mousedown", 1)
        self.settle()
        self.point_at(*end)
        self.desktop.xdotool("mouseup", 1)
        self.settle()

    def settle(self):
        """A few frames, in which what was just sent arrives and is drawn."""
        for _ in range(3):
            self.ask("0")


@contextmanager
def open_desktop(home, size="1280x800", has_sockets=False):
    """`home` is a folder that stands for the user's configuration folder. Saved games go in `data`, beside it.

    With `has_sockets`, `size` is ignored, and xrandr can plug monitors into the outputs DUMMY0, DUMMY1 and so on.
    """
    servers = ("Xorg", "xrandr") if has_sockets else ("Xvfb",)
    if missing := [name for name in (*servers, "xdotool", "openbox") if not shutil.which(name)]:
        pytest.skip(f"needs {', '.join(missing)}")
    with ExitStack() as stack:

        def run(*command, **arguments):
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL, **arguments))
            stack.callback(process.terminate)
            return process

        command = ["Xvfb", "-screen", "0", f"{size}x24"]
        if has_sockets:
            configuration = Path(home).with_name("xorg.conf")
            configuration.write_text(DUMMY_CARD)
            command = ["Xorg", "-config", configuration, "-logfile", configuration.with_suffix(".log")]
        server = run(*command, "-displayfd", "1", "-nolisten", "tcp", "-noreset", stdout=subprocess.PIPE, text=True)
        number = server.stdout.readline().strip()
        if has_sockets and not number:
            pytest.skip("Xorg does not start with its dummy driver")
        desktop = Desktop(f":{number}", home)
        run("openbox", env=desktop.environment, stdout=subprocess.DEVNULL)
        wait_for(lambda: desktop.xdotool("get_num_desktops"), "the window manager")
        yield desktop
