"""The library in a project that uses the name `game` itself."""

import ast
import os
import subprocess
import sys

import pytest
from window_driver import ROOT

USE = """
import pickle, sys
import slerpcam
scene = slerpcam.Scene(slerpcam.TriangleMesh([(-9, 0, -9), (9, 0, -9), (0, 0, 9)]))
hero = slerpcam.Character(scene, slerpcam.Pose((0, 0, 0)))
camera = slerpcam.FollowCamera(slerpcam.CameraSettings(), scene, hero.pose)
view = camera.update(hero.update(camera.steer(0, 1), 0.1), 0.1)
assert pickle.loads(pickle.dumps([view, hero.pose])) == [view, hero.pose]
assert not {"pyglet", "OpenGL", "imgui_bundle"} & set(sys.modules)
"""
THEIRS = "import game.camera\nassert game.camera.OWNER == 'student'\n"
OWN_CAMERA = {"game/camera.py": "OWNER = 'student'", "game/quat.py": "raise SystemExit('not to be imported')"}
PROJECTS = {
    "the script is game.py": {"game.py": "print('once')" + USE},
    "game.py is imported": {"main.py": "import game\nassert game.slerpcam", "game.py": "print('once')" + USE},
    "a package": {"main.py": THEIRS + USE + THEIRS, "game/__init__.py": "print('once')", **OWN_CAMERA},
    "a folder, used first": {"main.py": THEIRS + "print('once')" + USE + THEIRS, **OWN_CAMERA},
    "a folder, used later": {"main.py": "print('once')" + USE + THEIRS, **OWN_CAMERA},
    "no clash": {"main.py": "print('once')" + USE + "import game.quat\nassert game.quat.Quat is slerpcam.Quat"},
}


@pytest.mark.parametrize("files", PROJECTS.values(), ids=PROJECTS)
def test_the_project_and_the_library_both_work(tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    result = subprocess.run([sys.executable, next(iter(files))], cwd=tmp_path, env=environment, capture_output=True)
    assert (result.stderr, result.stdout.split()) == (b"", [b"once"])


def test_a_level_that_a_child_process_converts_can_be_loaded_again_and_again(tmp_path):
    pytest.importorskip("ufbx")
    for name, size in (("small.obj", 9), ("large.obj", 20)):
        (tmp_path / name).write_text(f"v -9 0 -9\nv -9 0 9\nv {size} 0 9\nv {size} 0 -9\nf 1 2 3 4\n")
    loads = "print(*(slerpcam.load_level(name).positions.max() for name in ('small.obj', 'large.obj')))"
    (tmp_path / "game.py").write_text(f"import slerpcam\n{loads}")
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    result = subprocess.run([sys.executable, "game.py"], cwd=tmp_path, env=environment, capture_output=True)
    assert (result.stderr, result.stdout.split()) == (b"", [b"9.0", b"20.0"])


def test_the_camera_and_the_character_import_nothing_of_ours_while_they_run():
    """By then the name `game` may be the project's again. Only `load_level` borrows it a second time."""
    parts = ("library/*", "rig/**/*", "moves/*", "collision/*", "maths/*", "camera", "character", "play/controls")
    late = [
        f"{path}: {ast.unparse(node)}"
        for part in parts
        for path in ROOT.glob(f"game/{part}.py")
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        if isinstance(node, ast.Import | ast.ImportFrom) and " game" in ast.unparse(node)
    ]
    assert late == []
