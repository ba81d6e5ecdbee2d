"""No output may replace a file that the run reads, or an existing file of another kind."""

import base64
import io
import json
import os
import zipfile
from pathlib import Path

import pytest
from PIL import Image

from game.app.cli import main
from game.app.options import parse_options
from game.app.output_checks import check_outputs
from game.formats.inputs import tracking_inputs
from game.formats.output import atomic_write
from game.formats.text import read_bytes

TRIANGLE = base64.b64decode("AAAQwQAAAAAAABDBAAAAAAAAAAAAABBBAAAQQQAAAAAAABDB")  # a floor of three float32 corners
SAVED_GAME = '{"version": 1, "level": "0", "progress": {"seconds": 4}}'


def picture(kind):
    file = io.BytesIO()
    Image.new("RGB", (2, 2), "green").save(file, kind)
    return file.getvalue()


@pytest.fixture(autouse=True)
def _users_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yard = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}, "normalTexture": {"index": 1}}],
        "textures": [{"source": 1}, {"source": 2}],
        "images": [{"bufferView": 0}, {"uri": "yard.png"}, {"uri": "bumps%20up.png"}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"uri": "yard.bin", "byteLength": 36}],
    }
    Path("yard.gltf").write_text(json.dumps(yard))
    Path("yard.bin").write_bytes(TRIANGLE)
    for name in ("yard.png", "bumps up.png"):
        Path(name).write_bytes(picture("PNG"))
    Path("week3.toml").write_text('[[step]]\nshow = "order:1"\n[[step]]\nshow = "order:2"\n')
    Path("slides.toml").write_text('version = 2\n[[step]]\nslides = "yard.png"\n')
    Path("yard.obj").write_text("mtllib yard.mtl\nv -9 0 -9\nv 0 0 9\nv 9 0 -9\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n")
    Path("yard.mtl").write_text("newmtl a\nmap_Kd yard.png\nmap_Bump bumps up.png\n")
    Path("mine.py").write_text("def slerp(a, b, t):\n    return a\n")
    Path("walk.json").write_text('{"seconds": 0.1}')
    Path("save.json").write_text(SAVED_GAME)
    Path("class.csv").write_text("name,score\nAnn,6\n")
    Path("Makefile").write_text("all:\n")
    for name in ("h.zip", "grades.xlsx"):
        with zipfile.ZipFile(name, "w") as archive:
            archive.write("mine.py")


def contents():
    return {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("--level|yard.gltf|--screenshot|yard.png", "this run reads it"),
        ("--level|yard.gltf|--screenshot|bumps up.png", "this run reads it"),
        ("--character|yard.gltf|--screenshot|yard.png", "this run reads it"),
        ("--level|yard.obj|--screenshot|yard.png", "this run reads it"),
        ("--level|yard.obj|--screenshot|bumps up.png", "this run reads it"),
        ("--lecture|slides.toml|--screenshot|yard.png", "this run reads it"),
        ("--check|.|--feedback|h.zip", "is not a zip of feedback"),
        ("--check|.|--grades|class.csv", "is not a table of grades"),
        ("--check|.|--gradebook|class.csv|--grades|class.csv", "also given to --gradebook"),
        ("--level|yard.gltf|--trace|yard.bin", "is not a trace"),
        ("--lecture|week3.toml:2|--trace|week3.toml", "is not a trace"),
        ("--check|h.zip|--marks|h.zip", "also given to --check"),
        ("--replay|walk.json|--save-replay|walk.json", "also given to --replay"),
        ("--trace|mine.py", "is not a trace"),
        ("--trace|class.csv", "is not a trace"),
        ("--save-replay|mine.py", "is not a replay"),
        ("--save-replay|save.json", "is not a replay"),
        ("--save-replay|yard.gltf", "is not a replay"),
        ("--screenshot|Makefile", "is not a PNG"),
        ("--lesson|order|--handout|Makefile", "is not a web page"),
        ("--check|.|--marks|grades.xlsx", "is not a table of marks"),
        ("--check|.|--marks|class.csv", "is not a table of marks"),
    ],
)
def test_the_run_is_refused_and_no_file_changes(command, cause, capsys):
    before = contents()
    arguments = command.split("|")
    assert main(["--headless", "--seconds", "0", *arguments]) == 2
    message = capsys.readouterr().err
    assert f"{arguments[-1]}: " in message
    assert cause in message
    assert contents() == before


@pytest.mark.skipif(os.name == "nt", reason="making links needs a privilege")
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_another_name_for_an_input_is_refused(link):
    link("yard.png", "shot.png")
    before = contents()
    assert main(["--headless", "--level", "yard.gltf", "--screenshot", "shot.png"]) == 2
    assert contents() == before


@pytest.mark.parametrize("option", ["--trace", "--save-replay"])
def test_an_earlier_output_is_replaced_whatever_its_name(option):
    Path("out.txt").touch()
    written = []
    for seconds in ("0", "0.1"):
        assert main(["--headless", "--level", "yard.gltf", "--seconds", seconds, option, "out.txt"]) == 0
        written.append(Path("out.txt").read_text())
    assert "" != written[0] != written[1]


def test_marks_that_a_spreadsheet_has_saved_are_still_marks():
    Path("marks.csv").write_text('"file";"slerp"\r\n', "utf-8-sig")
    check_outputs(parse_options(["--check", ".", "--marks", "marks.csv"]))


def test_a_file_that_is_read_after_the_checks_is_kept_and_the_output_goes_beside_it(capsys):
    with tracking_inputs():
        before = read_bytes("yard.png", 1000)
        with atomic_write("yard.png") as file:
            file.write(b"new")
    assert Path("yard.png").read_bytes() == before
    assert Path("yard-2.png").read_bytes() == b"new"
    assert "yard-2.png" in capsys.readouterr().err
