import json
import tomllib
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from playing import node

from benchmarks.shapes import box, floor, model_of
from game.app.file_kinds import likely_kinds
from game.formats.assets import asset_path
from game.formats.gltf import read_gltf, write_glb
from game.shots.cinematic import Cinematic

FEET = "game.session.pose.position"


@pytest.fixture
def field(tmp_path):
    (tmp_path / "field.glb").write_bytes(write_glb(model_of(floor(500))))
    return ["--level", tmp_path / "field.glb", "--size", "640x400"]


def click_item(running, label, across=0.95):
    index = running.ask("[item.label for item in game.screen.menu.page.items]").index(label)
    x, y, width, height = running.until(f"game.screen.menu.buttons and tuple(game.screen.menu.buttons[{index}])")
    running.click(x + width * across, y + height / 2)


def test_the_menu_changes_a_setting_and_a_key_and_they_last(desktop, field, tmp_path):
    saved = tmp_path / "configuration/slerpcam/settings.toml"
    saved.parent.mkdir(parents=True)
    saved.write_text("# mine\n[camera]\ndistance = 5 # far\nmystery = 1\n")
    with desktop.start(*field) as running:
        running.key("Escape")
        for label in ("Settings", "Camera", "Distance"):
            click_item(running, label)
        running.key("Right", "Escape")
        for label in ("Controls", "Forward"):
            click_item(running, label)
        running.key("i")
    assert "# mine" in saved.read_text() and "# far" in saved.read_text()
    assert tomllib.loads(saved.read_text()) == {
        "version": 1,
        "camera": {"distance": 6, "mystery": 1},
        "keys": {"forward": "I"},
    }
    with desktop.start(*field) as running, running.holding("i"):
        running.until(f"{FEET}.z > 0.5")


def test_settings_that_cannot_be_read_are_left_alone(desktop, field, tmp_path):
    saved = tmp_path / "configuration/slerpcam/settings.toml"
    saved.parent.mkdir(parents=True)
    saved.write_text("[camera\n")
    with desktop.start(*field) as running:
        running.key("Escape")
        for label in ("Settings", "Picture and sound", "Quality", "Quality", "Quality"):
            click_item(running, label)
        assert running.ask("game.screen.menu.note").startswith("Not saved")
        assert running.ask("game.screen.viewer.renderer.quality.samples") > 0
    assert saved.read_text() == "[camera\n"


def test_the_xray_takes_a_drag_and_a_digit_and_play_rewinds(desktop, field):
    with desktop.start(*field) as running:
        running.key("x", "5", "9")
        assert running.ask("type(game.session.cameras.followers.substitute).__name__") == "Transposed"
        x, y, width, height = running.ask(
            "[n * game.screen.brush.pen.scale for n in game.screen.brush.targets['Half-life']]"
        )
        running.drag((x + width / 8, y + height / 2), (x + width / 2, y + height / 2))
        assert running.ask("game.session.settings.camera.half_life") == pytest.approx(1, abs=0.1)
        running.point_at(20, 20)
        tap = round(x + width / 4), round(y + height / 2), "click", 1  # with no hovering first
        desktop.xdotool("mousemove", "--window", running.window, *tap)
        running.until("abs(game.session.settings.camera.half_life - 0.5) < 0.1")
        assert not running.ask("window._mouse_exclusive")
        with running.holding("w"):
            running.until(f"{FEET}.z > 3")
        with running.holding("BackSpace"):
            running.until(f"{FEET}.z < 0.5")
        running.until(f"{FEET}.z > 3")
        running.key("l")
        assert running.ask("game.input.commands.presenter.course.in_index")
        running.key("Escape", "x")
        assert running.ask("game.input.is_paused, game.session.cameras.followers.substitute") == (False, None)


def test_the_free_camera_takes_a_photo_and_saves_its_keys(desktop, field, tmp_path):
    with desktop.start(*field) as running:
        running.ask(f"__import__('os').chdir({str(tmp_path)!r})")
        running.key("f", "k", "p")
        first = running.ask("game.session.view.position")
        with running.holding("e"):
            running.until("game.session.view.position.y > 5")
        running.key("k")
        last = running.ask("game.input.commands._studio._keys[-1].view.position")
        running.key("Return")
        assert running.ask("game.session.camera_name") == "cinematic"
    saved = Cinematic(read_gltf(tmp_path / "cinematic-1.glb"))
    assert [*saved.at(0).position, *saved.at(saved.seconds).position] == pytest.approx([*first, *last], abs=1e-5)
    with Image.open(tmp_path / "photo-1.png") as photo:
        assert photo.size == (640, 400)
        assert np.ptp(np.asarray(photo)[-15, :200], axis=0).max() < 30, "no keys are drawn over it"


def test_dropped_files_are_opened_and_a_broken_one_is_only_a_message(desktop, field, tmp_path):
    (tmp_path / "hill.glb").write_bytes(
        write_glb(model_of(box((-9, 0, -9), (9, 0.3, 9)), nodes=[node("relic", (5, 1, 5))]))
    )
    explorer = read_gltf(asset_path("explorer.glb"))
    bones = [replace(each, mesh=[], skin=None) for each in explorer.nodes]
    unnamed = [replace(each, name="mixamo.com") for each in explorer.animations if each.name == "run"]
    (tmp_path / "Sprint.glb").write_bytes(write_glb(replace(explorer, nodes=bones, animations=unnamed)))
    (tmp_path / "page.glb").write_text("<!DOCTYPE html><html>")
    (tmp_path / "wide.TOML").write_text("camera.fov_y_degrees = 90")
    with desktop.start(*field) as running:

        def drop(name):
            running.ask(f"game.input.on_file_drop(0, 0, [{json.dumps(str(tmp_path / name))}])")
            running.settle()
            return running.ask("game.screen._notice")

        assert "page.glb" in drop("page.glb")
        assert drop("hill.glb") == "Opened hill.glb as a level"
        running.until(f"abs({FEET}.y - 0.3) < 1e-6")
        assert drop("Sprint.glb") == "Added Sprint.glb for: run"
        drop("wide.TOML")
        running.until("game.session.view.fov_y > 1.5")
        with running.holding("w"):
            running.until(f"{FEET}.z > 0.5")


@pytest.mark.parametrize(
    ("folder", "kind"),
    [("characters", "character"), ("levels", "level"), ("blender/flyby*", "cinematic"), ("blender/cent*", "character")],
)
def test_what_a_dropped_file_is_taken_for(gltf_samples, folder, kind):
    paths = [*gltf_samples.glob(f"{folder}.glb"), *gltf_samples.glob(f"{folder}/**/*.glb")]
    assert {tuple(likely_kinds(read_gltf(path))) for path in paths} == {(kind,)}
