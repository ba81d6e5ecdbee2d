"""What .ci/run's import check cannot see. The layers themselves are in pyproject.toml."""

import ast
import subprocess
import sys

from window_driver import ROOT

BELOW_THE_CAMERA = {"camera", "collision", "maths", "pose", "quat", "rig", "settings", "vec3"}


def test_the_camera_stands_alone():
    code = "import sys, game.camera; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout.split()
    assert {name.split(".")[1] for name in loaded if name.startswith("game.")} == BELOW_THE_CAMERA
    assert not {"OpenGL", "pyglet", "imgui_bundle", "PIL"} & set(loaded)


def test_a_headless_run_in_the_temple_imports_only_what_it_uses():
    code = "import sys; from game.app.cli import main; main(['--headless', '--seconds', '0.1']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout.split()
    unused = {"game.animation.figure", "game.lessons.kit", "game.world.puzzles.kinds", "game.formats.gltf.draco"}
    assert "game.play.session" in loaded
    assert not {"pyglet", *unused} & set(loaded)


def test_only_pyglet_pumps_the_windows_events():
    calls = [
        f"{path.name}: {ast.unparse(node.func)}"
        for path in (ROOT / "game").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("dispatch_events", "loop.step", "app.run"))
    ]
    assert calls == ["loop.py: pyglet.app.run"]
