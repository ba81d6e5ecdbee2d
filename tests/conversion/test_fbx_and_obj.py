import base64
import math
import shutil

import numpy as np
import pytest
from fbx_by_hand import Fbx, prop
from numpy.testing import assert_allclose
from PIL import Image
from scipy.spatial.transform import Rotation

from game.app.cli import main
from game.formats.conversion import reader, store
from game.formats.conversion.polygons import triangulate
from game.formats.errors import InputError
from game.formats.gltf.scene import placed_primitives
from game.formats.models import read_model
from game.world.level import load_level

pytest.importorskip("ufbx")

TRIANGLE_OBJ = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl paint\nf 1/1 2/2 3/3\n"
RED = (255, 0, 0, 255)
BLUE = (0, 0, 255, 255)


def save_picture(path, *rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(np.array(rows, np.uint8)).save(path)
    return path


def parts_by_name(model):
    return {model.nodes[index].name: part for index, part in placed_primitives(model)}


def textured_obj(folder, texture):
    folder.mkdir(exist_ok=True)
    (folder / "my paint.mtl").write_text(f"newmtl paint\nKd 0.2 0.4 0.6\nmap_Kd {texture}\n")
    (folder / "model.obj").write_text("mtllib my paint.mtl\n" + TRIANGLE_OBJ)
    return folder / "model.obj"


def only_material(model):
    (part,) = parts_by_name(model).values()
    return part.material


def test_a_z_up_level_in_centimetres_has_its_markers_in_metres_with_y_up(tmp_path):
    file = Fbx(centimetres_per_unit=1, up="z")
    file.mesh("ground", [(-900, -900, 0), (900, -900, 0), (900, 900, 0), (-900, 900, 0)])
    file.node("spawn", (100, 200, 0), props=prop("Lcl Rotation", "Lcl Rotation", 0, 0, 90))
    options = prop("kind", "KString", "checkpoint", flags="U") + prop("radius", "Number", 3.5, flags="A+U")
    file.node("flag", (0, 0, 50), parent=file.node("group", (300, 400, 0)), props=options)
    wall = [(0, 0, 0), (100, 0, 0), (100, 0, 100), (0, 0, 100)]
    file.mesh("hidden", wall, props=prop("Visibility", "Visibility", 0))
    file.mesh("rock_LOD0", wall, at=(500, 0, 0))
    file.mesh("rock_LOD1", wall, at=(500, 0, 0))

    level = load_level(file.save(tmp_path / "yard.fbx"))
    assert_allclose(level.spawn.position, (1, 0, -2), atol=1e-6)
    assert level.spawn.yaw == pytest.approx(math.pi / 2)  # its -Y has been rotated to +X
    (flag,) = level.all("checkpoint")
    assert_allclose(flag.position, (3, 0.5, -4), atol=1e-6)
    assert flag.number("radius", 0) == 3.5
    corners = level.mesh.rows[:, :9].reshape(-1, 3)
    assert len(corners) == 12
    assert_allclose([corners.min(axis=0), corners.max(axis=0)], [(-9, 0, -9), (9, 1, 9)], atol=1e-5)


def test_a_skin_follows_its_bones_and_a_clip_starts_at_zero(tmp_path):
    file = Fbx()
    hips = file.node("hips", kind="LimbNode")
    arm = file.node("arm", (0, 1, 0), hips, "LimbNode", prop("Lcl Rotation", "Lcl Rotation", 0, 0, 90))
    _, geometry = file.mesh("body")
    file.skin(geometry, [(hips, (0, 0, 0), [0, 2], [1, 0.25]), (arm, (0, 1, 0), [2, 3], [0.75, 1])])
    file.animate("Wave", arm, "Lcl Rotation", "X", [2, 3], [0, 60])

    model = read_model(file.save(tmp_path / "hero.fbx"))
    # Vertex 1 has no weights, so it stays. Vertex 2 goes three quarters of the way from (1, 1) to (0, 2).
    positions = sorted(parts_by_name(model)["body"].positions.round(5).tolist())
    assert positions == [[0, 0, 0], [0, 1, 0], [0.25, 1.75, 0], [1, 0, 0]]
    (clip,) = model.animations
    (channel,) = (each for each in clip.channels if each.path == "rotation")
    assert (clip.name, model.nodes[channel.node].name) == ("Wave", "arm")
    assert_allclose(channel.times[[0, -1]], [0, 1], atol=1e-6)
    assert_allclose(Rotation.from_quat(channel.values[-1]).as_rotvec(degrees=True), (60, 0, 0), atol=1e-3)


def test_materials_take_textures_from_inside_the_file_and_from_near_it(tmp_path):
    file = Fbx()
    embedded = save_picture(tmp_path / "gone.png", [RED], [BLUE])
    file.texture(file.material(file.mesh("embedded")[0]), "gone.png", base64.b64encode(embedded.read_bytes()).decode())
    embedded.unlink()
    save_picture(tmp_path / "Textures/BARK.tga", [BLUE])
    file.texture(file.material(file.mesh("moved")[0]), "C:\\Users\\artist\\bark.psd")
    leaf = file.material(file.mesh("leaf")[0])
    file.texture(leaf, save_picture(tmp_path / "leaf.png", [RED, RED]).name)
    file.texture(leaf, save_picture(tmp_path / "holes.png", [0, 255]).name, slot="TransparentColor")
    file.texture(file.material(file.mesh("lost")[0], (0, 0, 0)), "lost.png")
    glass, geometry = file.mesh("glass")
    file.material(glass, (0.1, 0.2, 0.3), prop("Opacity", "double", 0.25))
    copy = file.node("copy", kind="Mesh")  # the same geometry in another material
    file.connect(geometry, copy)
    file.material(copy, (0.9, 0.8, 0.7))

    model = read_model(file.save(tmp_path / "things.fbx"))
    parts = parts_by_name(model)
    embedded = parts["embedded"]
    assert embedded.material.texture.pixels.tolist() == [[list(RED)], [list(BLUE)]]
    assert_allclose(embedded.uvs[:, 1], 1 - embedded.positions[:, 1])  # so the top of the square is red
    assert embedded.material.colour == (1, 1, 1, 1)
    assert parts["moved"].material.texture.pixels.tolist() == [[list(BLUE)]]
    assert parts["leaf"].material.texture.pixels[0, :, 3].tolist() == [0, 255]
    assert [parts[name].material.alpha_mode for name in ("moved", "leaf", "glass")] == ["OPAQUE", "MASK", "BLEND"]
    assert_allclose(parts["glass"].material.colour, (0.1, 0.2, 0.3, 0.25))
    assert_allclose(parts["copy"].material.colour, (0.9, 0.8, 0.7, 1))
    assert min(parts["lost"].material.colour) > 0.1
    (warning,) = model.warnings
    assert "lost.png" in warning and "--textures" in warning


def test_a_second_read_uses_the_cache_until_a_texture_changes(tmp_path, monkeypatch):
    runs = []
    run_converter = reader._run_converter
    monkeypatch.setattr(reader, "_run_converter", lambda job: runs.append(job) or run_converter(job))
    path = textured_obj(tmp_path, "paint.png")
    assert_allclose(only_material(read_model(path)).colour, (0.2, 0.4, 0.6, 1))
    assert "paint.png" in read_model(path).warnings[0]
    assert len(runs) == 1

    picture = save_picture(tmp_path / "paint.png", [RED])
    for _ in range(2):
        model = read_model(path)
        assert only_material(model).texture.pixels.tolist() == [[list(RED)]]
        assert picture.resolve() in model.files
    assert len(runs) == 2

    entry = store.entry_for(runs[0])
    entry.write_bytes(entry.read_bytes().replace(b"POSITION", b"position"))
    assert only_material(read_model(path)).texture is not None
    assert len(runs) == 3


def test_a_texture_outside_the_folder_is_read_only_when_allowed_and_is_never_overwritten(tmp_path, capsys):
    picture = save_picture(tmp_path / "textures/paint.png", [RED])
    path = textured_obj(tmp_path / "models", "../textures/paint.png")
    model = read_model(path)
    assert only_material(model).texture is None
    assert f'--textures "{picture.parent}"' in model.warnings[0]
    assert only_material(read_model(path, texture_folder=picture.parent)).texture is not None

    options = ["--character", path, "--textures", picture.parent, "--screenshot", picture]
    assert main(["--headless", "--seconds", "0", *map(str, options)]) == 2
    assert Image.open(picture).size == (1, 1)


def test_vertex_colours_become_linear_unless_they_are_a_mask(tmp_path):
    corners = ("0 0 0", "1 0 0", "1 1 0", "0 1 0")
    painted = "".join(f"v {corner} 0.5 1 0\n" for corner in corners)
    masked = "".join(f"v {corner} {int(corner == '0 0 0')} 0 0\n" for corner in corners)
    (tmp_path / "a.obj").write_text(f"o painted\n{painted}f 1 2 3 4\no masked\n{masked}f 5 6 7 8\n")
    parts = parts_by_name(read_model(tmp_path / "a.obj"))
    assert_allclose(parts["painted"].colours * parts["painted"].material.colour, [(0.214, 1, 0, 1)] * 4, atol=1e-3)
    assert parts["masked"].colours is None


def test_an_obj_file_from_notepad_with_a_long_comment_and_any_name(tmp_path):
    (tmp_path / "A.OBJ").write_text("# comment\n" * 900 + TRIANGLE_OBJ, encoding="utf-16", newline="\r\n")
    (tmp_path / "b.txt").write_text("o relic\n" + TRIANGLE_OBJ, encoding="utf-8-sig")
    for name in ("A.OBJ", "b.txt"):
        model = read_model(tmp_path / name)
        (part,) = parts_by_name(model).values()
        assert part.positions[part.triangles].tolist() == [[[0, 0, 0], [1, 0, 0], [0, 1, 0]]]
        assert model.nodes[0].translation == (0.5, 0.5, 0)


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.fbx", b"Kaydara FBX Binary  \0\x1a\0\xe8\x1c\0\0\xff\xff", "truncated or damaged. Export it again"),
        ("a.fbx", b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        ("a.obj", b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        ("a.fbx", b"<!DOCTYPE html>", "web page"),
        ("a.obj", b"\x64\x86\x05\0compiled", "not a glTF, FBX or OBJ file"),
        ("a.obj", b"v 0 0 0\nv 1 0 0\n", "no faces"),
        ("a.obj", b"v 0 0 0\nv 1 0 0\nv 1e999 0 1\nf 1 2 3\n", "NaN or infinity"),
    ],
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, name, data, words):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=f"{name}: .*{words}"):
        read_model(tmp_path / name)


def test_instances_count_towards_the_triangle_limit(tmp_path):
    file = Fbx()
    angles = np.linspace(0, math.tau, 5002, endpoint=False)
    _, geometry = file.mesh("disc", np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]))
    for _ in range(1000):
        file.connect(geometry, file.node("copy", kind="Mesh"))
    with pytest.raises(InputError, match="too many triangles: 5,005,000"):
        read_model(file.save(tmp_path / "discs.fbx"))


@pytest.mark.parametrize(
    ("stand_in", "seconds", "words"),
    [
        ("raise ImportError", 60, "needs the package ufbx.*pip install ufbx"),
        ("import os; os.abort()", 60, "converter crashed.*Blender"),
        ("import time; time.sleep(60)", 0.1, "was stopped after.*Blender"),
    ],
)
def test_a_converter_that_fails_gives_a_remedy(tmp_path, monkeypatch, stand_in, seconds, words):
    (tmp_path / "ufbx.py").write_text(stand_in)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(reader, "SECONDS", seconds)
    (tmp_path / "a.obj").write_text(TRIANGLE_OBJ)
    with pytest.raises(InputError, match=words):
        read_model(tmp_path / "a.obj")


def test_a_cache_that_cannot_be_written_is_no_error(tmp_path, monkeypatch):
    (tmp_path / "a.obj").write_text(TRIANGLE_OBJ)
    monkeypatch.setenv("XDG_CACHE_HOME", str(shutil.copy(tmp_path / "a.obj", tmp_path / "not a folder")))
    assert parts_by_name(read_model(tmp_path / "a.obj"))


@pytest.mark.parametrize(
    ("outline", "area"),
    [
        ([(0, 0), (2, 1), (4, 0), (2, 3)], 4),  # an arrowhead
        ([(0, 0), (1, 0), (3, 0), (3, 1), (1, 1), (1, 3), (0, 3)], 5),  # an L, with a straight corner
        ([(0, 0), (5, 0), (5, 3), (4, 3), (4, 1), (3, 1), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)], 11),  # an E
        ([(0, 0), (3, 0), (3, 3), (0, 3), (0, 0), (1, 1), (1, 2), (2, 2), (2, 1), (1, 1)], 8),  # a square with a hole
    ],
)
def test_a_concave_polygon_is_covered_exactly_from_any_corner_and_in_any_plane(outline, area):
    for first in range(len(outline)):
        rotation = Rotation.random(random_state=first)
        points = rotation.apply(np.pad(np.roll(outline, first, axis=0), ((0, 0), (0, 1))).astype(float))
        triangles, _ = triangulate(points, np.array([0]), np.array([len(points)]))
        a, b, c = points[triangles.T]
        signed_areas = np.cross(b - a, c - a) @ rotation.apply((0, 0, 1)) / 2
        assert signed_areas.min() > -1e-9
        assert signed_areas.sum() == pytest.approx(area)
