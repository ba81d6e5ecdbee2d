"""On an OpenGL 2.1 / GLSL 1.20 driver, what GL is given and what it draws, against scipy's arithmetic."""

import json
import math
import os
import subprocess
import sys

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from window_driver import OLD_DRIVER, ROOT

SIZE, FOV = (400, 300), math.radians(60)
STILL, MOVING, TIP = (4.0, 1.0, 1.0), (2.0, 2.5, -1.0), (0.0, 0.0, 0.8)
TURN = Rotation.from_euler("xyz", [20, 50, -30], degrees=True)

# In a process of its own, since a driver is chosen once.
DRAW = f"""
import json, sys
from game.app.window import open_window
window = open_window({SIZE}, hidden=True)
import numpy as np
from OpenGL import GL
from playing import level, play
from benchmarks.shapes import box, primitive_of
from game.formats.events import Look, Turn
from game.formats.gltf.model import Material
from game.maths.transform import Transform
from game.render.canvas import read_pixels
from game.render.renderer import Renderer
from game.render.things import QUALITIES, MeshInstance, matrices_of

def marker(at, colour):
    return primitive_of(box(np.subtract(at, 0.06), np.add(at, 0.06)), material=Material("m", colour, unlit=True))

view = play(level(), [(0, Turn(130)), (0.4, Look(5, 7))], 0.5).views[-1]
renderer = Renderer(QUALITIES[sys.argv[1]])
renderer.set_scenery([marker({STILL}, (1, 0, 0, 1))])
mesh = renderer.upload([marker({TIP}, (0, 1, 0, 1))])
thing = MeshInstance(mesh, Transform({MOVING}, {TURN.as_quat().tolist()}))
renderer.begin({SIZE})
renderer.draw(matrices_of(view, {SIZE}), [thing])
matrix = GL.glGetFloatv(GL.GL_MODELVIEW_MATRIX)
renderer.finish()
pixels = read_pixels({SIZE}).astype(int)
found = [np.argwhere(2 * pixels[..., channel] - pixels.sum(axis=2) > 150).mean(axis=0).tolist() for channel in (0, 1)]
versions = [GL.glGetString(name).decode() for name in (GL.GL_VERSION, GL.GL_SHADING_LANGUAGE_VERSION)]
print(json.dumps([versions, view.position, view.orientation, np.ravel(matrix).tolist(), found]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Mesa")
@pytest.mark.parametrize("quality", ["low", "medium", "high"])
def test_the_model_view_is_the_cameras_and_markers_land_on_the_predicted_pixels(quality):
    environment = {**os.environ, **OLD_DRIVER, "PYTHONPATH": str(ROOT / "tests")}
    done = subprocess.run(
        [sys.executable, "-c", DRAW, quality], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    versions, eye, orientation, matrix, found = json.loads(done.stdout)
    assert [version[:3] for version in versions] == ["2.1", "1.2"]

    pose = np.identity(4)
    pose[:3, :3], pose[:3, 3] = Rotation.from_quat(orientation).as_matrix(), eye
    assert pytest.approx(np.linalg.inv(pose), abs=2e-6) == np.reshape(matrix, (4, 4)).T

    for point, (row, column) in zip((STILL, TURN.apply(TIP) + MOVING), found, strict=True):
        x, y, z, _ = np.linalg.solve(pose, (*point, 1))
        scale = SIZE[1] / 2 / math.tan(FOV / 2) / -z
        assert (column + 0.5, row + 0.5) == pytest.approx((SIZE[0] / 2 + x * scale, SIZE[1] / 2 - y * scale), abs=0.7)
