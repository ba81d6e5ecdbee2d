"""Installed away from the checkout, `slerpcam` draws the game. Dependencies are borrowed from this Python."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from bootstrap import ROOT


def run(*command, folder):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def as_wheel(source):
    """By way of the source distribution, so that it too must be complete."""
    run(sys.executable, "-m", "build", "--no-isolation", folder=source)
    return shutil.move(next(source.glob("dist/*.whl")), source.parent)


def as_git_url(source):
    if not shutil.which("git"):
        pytest.skip("needs git")
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for step in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "Everything"]):
        run(*git, *step, folder=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [as_wheel, as_git_url])
def test_the_installed_command_draws_the_game(tmp_path, package):
    pytest.importorskip("pip")
    source, home = tmp_path / "source", tmp_path / "environment"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist", "build", "venv"))
    shutil.copy(ROOT / ".gitignore", source)

    venv.create(home, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    scripts, packages = Path(paths["scripts"]), Path(paths["purelib"])
    (packages / "borrowed.pth").write_text("\n".join(path for path in sys.path if path.endswith("-packages")))
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed")
    run(scripts / "python", "-m", "pip", "install", *offline, package(source), folder=tmp_path)
    source.rename(tmp_path / "out of reach")

    assert set(os.listdir(packages / "game" / "assets")) == {path.name for path in ROOT.glob("assets/[!.]*")}
    run(scripts / "slerpcam", "--starter", "camera.py", "--exercise", "camera", folder=tmp_path)
    (tmp_path / "game.py").write_text("import camera, slerpcam\nassert slerpcam.load_level('temple').markers('relic')")
    run(scripts / "python", "game.py", folder=tmp_path)
    options = ("--headless", "--seconds", "0.2", "--size", "320x180", "--screenshot", "x.png")
    run(scripts / "slerpcam", *options, folder=tmp_path)
    with Image.open(tmp_path / "x.png") as image:
        pixels = np.array(image.convert("RGB"))
    assert pixels.shape == (180, 320, 3)
    assert len(np.unique(pixels.reshape(-1, 3), axis=0)) > 200
    assert pixels.std(axis=1).mean() > 10, "a bare sky would vary only from top to bottom"
