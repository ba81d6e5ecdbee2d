"""A driver is chosen once for a process, so each test that draws runs a function of drawing.py in a new one."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from window_driver import OLD_DRIVER, ROOT

FOLDERS = ROOT, ROOT / "tests", Path(__file__).parent


def draw(function, *arguments, driver=OLD_DRIVER):
    """What the function returns, and what it wrote to standard error. Every OpenGL call is checked."""
    if sys.platform != "linux":
        pytest.skip("needs Mesa")
    program = f"import drawing, pickle, sys; pickle.dump(drawing.{function}(*{arguments!r}), sys.stdout.buffer)"
    environment = {**os.environ, **driver, "SLERPCAM_GL_CHECKS": "1", "PYTHONPATH": os.pathsep.join(map(str, FOLDERS))}
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return pickle.loads(done.stdout), done.stderr.decode()
