import base64
import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playing import node
from window_driver import OLD_DRIVER, ROOT

from benchmarks.shapes import box, floor, model_of
from game.app.cli import main
from game.formats.gltf import write_glb

HEADER = "time,x,y,z,qx,qy,qz,qw,state,cam_x,cam_y,cam_z,cam_qx,cam_qy,cam_qz,cam_qw,fov_y_degrees,near,camera"
WALK = {
    "version": 1,
    "seconds": 4,
    "start": {"position": [0, 0, 0], "yaw_degrees": 0},
    "events": [
        {"t": 0, "press": "forward"},
        {"t": 1, "turn": 90},
        {"t": 2, "look": [30, -10]},
        {"t": 3, "release": "forward"},
        {"t": 3.5, "teleport": [5, 0, 5]},
    ],
}


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "field.glb").write_bytes(write_glb(model_of(floor())))
    (tmp_path / "walk.json").write_text(json.dumps(WALK))


def trace(*options):
    assert main(["--headless", "--trace", "trace.csv", *options]) == 0
    with open("trace.csv") as file:
        return list(csv.DictReader(file))


def feet(row):
    return [float(row[axis]) for axis in "xyz"]


def started(*options, **environment):
    command = [sys.executable, ROOT / "run_demo.py", *options]
    return subprocess.run(command, env={**os.environ, **OLD_DRIVER, **environment}, capture_output=True, text=True)


def test_the_contracts_replay_gives_the_contracts_trace():
    rows = trace("--level", "field.glb", "--replay", "walk.json", "--fps", "50")
    assert ",".join(rows[0]) == HEADER
    assert [float(row["time"]) for row in rows] == pytest.approx(np.arange(201) / 50)
    assert np.subtract(feet(rows[150]), feet(rows[50])) == pytest.approx([9, 0, 0])
    assert (feet(rows[-1]), rows[-1]["camera"], rows[-1]["state"]) == ([5, 0, 5], "follow", "idle")


def test_a_headless_run_with_no_picture_touches_no_gl():
    code = "import sys; from game.app.cli import main; main(['--headless', '--seconds', '0.1']); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout.split()
    assert "game.camera" in modules
    assert not {"OpenGL", "pyglet", "imgui_bundle"} & set(modules)


def test_a_saved_replay_plays_the_same_under_other_settings_and_knows_its_level(tmp_path, capsys):
    mine = ["--set", "controls.scheme=modern", "--set", "camera.half_life=0.6"]
    first = trace("--level", "field.glb", "--replay", "walk.json", "--save-replay", "saved.json", *mine)
    (tmp_path / "theirs.toml").write_text("[camera]\nhalf_life = 0.05\ndistance = 9\n")
    assert trace("--level", "field.glb", "--replay", "saved.json", "--settings", "theirs.toml") == first
    assert capsys.readouterr().err == ""
    trace("--replay", "saved.json", "--seconds", "0")
    assert "saved.json: was recorded in a different level" in capsys.readouterr().err


def test_a_change_of_setting_in_a_replay_takes_effect_and_is_saved_again(tmp_path):
    (tmp_path / "far.json").write_text('{"seconds": 3, "events": [{"t": 1, "change": ["camera.distance", 8]}]}')
    rows = trace("--level", "field.glb", "--replay", "far.json", "--save-replay", "saved.json")
    assert float(rows[-1]["cam_z"]) == pytest.approx(2 * float(rows[59]["cam_z"]), abs=0.01)
    assert trace("--level", "field.glb", "--replay", "saved.json") == rows


def test_a_headless_run_ignores_saved_settings_unless_they_are_named(tmp_path):
    saved = tmp_path / "configuration/slerpcam/settings.toml"
    saved.parent.mkdir(parents=True)
    saved.write_text("[camera]\nfov_y_degrees = 90\n")
    options = "--level", "field.glb", "--seconds", "0"
    assert float(trace(*options)[0]["fov_y_degrees"]) == pytest.approx(60)
    assert float(trace(*options, "--settings", str(saved))[0]["fov_y_degrees"]) == pytest.approx(90)


@pytest.mark.parametrize("option", ["--level", "--character", "--cinematic", "--replay", "--settings"])
@pytest.mark.parametrize(
    ("content", "cause"), [(None, "no such file"), (b"<html>[", ""), (b"glTF\2\0\0\0\xff\xff", "")]
)
def test_a_missing_or_broken_file_is_status_2_with_its_name(option, content, cause, tmp_path, capsys):
    if content:
        (tmp_path / "mine.dat").write_bytes(content)
    assert main(["--headless", option, "mine.dat", "--trace", "trace.csv"]) == 2
    message = capsys.readouterr().err
    assert message.startswith("slerpcam: mine.dat: ") and cause in message.lower() and len(message) < 300
    assert not (tmp_path / "trace.csv").exists()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--cinematic", "field.glb"], "field.glb: has no camera"),
        (["--set", "camera.halflife=1"], "camera.half_life"),
        (["--set", "camera.distance=-1"], "0.5 to 30"),
        (["--trace", "nowhere/trace.csv"], "nowhere"),
        (["--level", "field.glb", "--trace", "field.glb"], "also given to --level"),
        (["--lesson", "sandwhich"], "Did you mean sandwich"),
    ],
)
def test_other_mistakes(options, words, capsys):
    assert main(["--headless", *options]) == 2
    assert words in capsys.readouterr().err


def test_a_level_in_centimetres_plays_with_a_scale(tmp_path):
    big = model_of(floor(900), box((-300, 0, 400), (300, 300, 450)))
    (tmp_path / "cm.glb").write_bytes(write_glb(big))
    (tmp_path / "run.json").write_text('{"seconds": 2, "events": [{"t": 0, "press": "forward"}]}')
    rows = trace("--level", "cm.glb", "--replay", "run.json", "--set", "level.scale=0.01")
    assert feet(rows[-1]) == pytest.approx([0, 0, 3.7], abs=1e-3)


def test_a_cube_that_marks_a_zone_is_not_solid_but_scenery_called_a_zone_is(tmp_path):
    cube, scenery = (
        node("", (0, 1, 3), box((-1, -1, -1), (1, 1, 1))),
        node("", (0, 0, 7), *[box((-2, 0, 0), (2, 3, 1))] * 2),
    )
    cube.name, cube.extras, scenery.name, scenery.extras = "Zone.001", {}, "Zone 2", {}
    (tmp_path / "zones.glb").write_bytes(write_glb(model_of(floor(), nodes=[cube, scenery])))
    (tmp_path / "run.json").write_text('{"seconds": 3, "events": [{"t": 0, "press": "forward"}]}')
    rows = trace("--level", "zones.glb", "--replay", "run.json")
    assert feet(rows[-1])[2] == pytest.approx(6.7, abs=1e-3)
    assert "zone" in {row["camera"] for row in rows}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize(
    ("environment", "options", "cause"),
    [
        ({"DISPLAY": ""}, [], "no display"),
        ({"MESA_GL_VERSION_OVERRIDE": "1.4"}, ["--headless", "--screenshot", "x.png"], "OpenGL 2.1"),
    ],
)
def test_no_display_or_an_old_driver_names_the_cause_the_packages_and_the_headless_command(environment, options, cause):
    result = started(*options, **environment)
    assert result.returncode == 2
    assert all(words in result.stderr for words in (cause, "apt-get install", "--headless"))
    assert "Traceback" not in result.stderr


def test_a_mesh_with_positions_only_is_played_drawn_and_recorded(tmp_path):
    points = np.array([(-20, 0, -20), (0, 0, 20), (20, 0, -20)], "<f4")
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"byteLength": 36, "uri": "data:;base64," + base64.b64encode(points.tobytes()).decode()}],
    }
    (tmp_path / "bare.gltf").write_text(json.dumps(document))
    options = ["--headless", "--level", "bare.gltf", "--replay", "walk.json", "--seconds", "1", "--fps", "10"]
    result = started(*options, "--size", "200x120", "--record", "run.gif", "--screenshot", "end.png")
    assert (result.returncode, result.stderr) == (0, "")
    with Image.open(tmp_path / "run.gif") as film, Image.open(tmp_path / "end.png") as still:
        assert (film.n_frames, film.size, still.size) == (11, (200, 120), (200, 120))
        sky, ground = (np.array(still.convert("RGB"), int)[row, 20] for row in (3, 85))
    assert sky[2] - sky[0] > 40 > ground[2] - ground[0]


@pytest.mark.parametrize(
    ("marker", "status", "words"),
    [
        (node("chekpoint", (0, 0, 5)), 0, "Did you mean 'checkpoint'"),
        (node("checkpoint", (0, 0, 5), raduis=3), 0, "Did you mean 'radius'"),
        (node("zone", (0, 0, 5), shot="fxed"), 0, "neither fixed nor tracking"),
        (node("gate", (0, 0, 5), opens="typo"), 0, "can never be achieved"),
        (node("pit", (0, 0, 0)), 0, "spawn is inside a pit"),
        (node("relic", (0, 0, 5), colour="red"), 2, "three numbers"),
    ],
)
def test_slips_in_markers_are_pointed_out(marker, status, words, tmp_path, capsys):
    (tmp_path / "slip.glb").write_bytes(write_glb(model_of(floor(), nodes=[marker])))
    assert main(["--headless", "--seconds", "0", "--level", "slip.glb"]) == status
    message = capsys.readouterr().err
    assert "slip.glb" in message and words in message


def test_the_temple_starts_without_a_warning(capsys):
    trace("--seconds", "0")
    assert capsys.readouterr().err == ""


def test_a_reader_that_has_left_the_pipe_is_no_error():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-c", "from game.app.cli import main; raise SystemExit(main(['--list-lessons']))"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, cwd=Path(__file__).parents[2])
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
