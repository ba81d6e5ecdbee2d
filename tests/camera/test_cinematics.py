import csv
import math

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial.transform import Rotation

from game.app.cli import main
from game.formats.errors import InputError
from game.formats.gltf import read_gltf, write_glb
from game.formats.gltf.model import Animation, Channel, Lens, Model, Node
from game.quat import Quat
from game.rig.view import View
from game.shots.cinematic import Cinematic
from game.shots.path import Key, Path
from game.vec3 import Vec3

PLACE, TURN = ("cam_x", "cam_y", "cam_z"), ("cam_qx", "cam_qy", "cam_qz", "cam_qw")


def columns(path, names):
    with open(path) as file:
        return np.array([[float(row[name]) for name in names] for row in csv.DictReader(file)])


def degrees_apart(a, b):
    return np.degrees((Rotation.from_quat(a) * Rotation.from_quat(b).inv()).magnitude())


def test_blenders_flyby_plays_as_blender_poses_it(gltf_samples, tmp_path):
    theirs, ours = gltf_samples / "blender/flyby.csv", tmp_path / "trace.csv"
    assert main(["--headless", "--cinematic", str(theirs.with_suffix(".glb")), "--fps", "6", "--trace", str(ours)]) == 0
    assert columns(ours, ["time"]) == pytest.approx(columns(theirs, ["time"]), abs=1e-5)
    assert np.linalg.norm(columns(ours, PLACE) - columns(theirs, PLACE), axis=1).max() < 1e-3
    assert degrees_apart(columns(ours, TURN), columns(theirs, TURN)).max() < 0.05
    lens = next(node.camera for node in read_gltf(theirs.with_suffix(".glb")).nodes if node.camera)
    assert columns(ours, ["fov_y_degrees"]) == pytest.approx(math.degrees(lens.fov_y))


@pytest.mark.parametrize("interpolation", ["STEP", "LINEAR", "CUBICSPLINE"])
def test_a_camera_moves_with_its_parents_and_all_their_animations_play_together(interpolation):
    times, xs, slopes = np.array([0.0, 1, 3]), np.array([0.0, 4, -2]), np.array([1.0, 0, 2])
    places, tangents = np.outer(xs, (1, 0, 0)), np.outer(slopes, (1, 0, 0))
    values = np.stack([tangents, places, tangents], axis=1) if interpolation == "CUBICSPLINE" else places
    quarter = Rotation.from_euler("y", [[0], [90]], degrees=True).as_quat()
    nodes = [Node("still", camera=Lens(1.0)), Node("crane", scale=(2, 2, 2)), Node("head", 1, camera=Lens(0.5))]
    animations = [
        Animation("swing", [Channel(1, "rotation", np.array([0.0, 2]), quarter)]),
        Animation("dolly", [Channel(2, "translation", times, values, interpolation)]),
    ]
    cinematic = Cinematic(Model(nodes, animations))
    expected = {
        "STEP": lambda time: xs[np.searchsorted(times, time, side="right") - 1],
        "LINEAR": lambda time: np.interp(time, times, xs),
        "CUBICSPLINE": CubicHermiteSpline(times, xs, slopes),
    }[interpolation]
    assert cinematic.seconds == 3
    for time in (0, 0.4, 1, 1.7, 2.5, 3):
        view, turn = cinematic.at(time), Rotation.from_euler("y", 45 * min(time, 2), degrees=True)
        assert view.position == pytest.approx(turn.apply((2 * float(expected(time)), 0, 0)))
        assert (degrees_apart(view.orientation, turn.as_quat()), view.fov_y) == pytest.approx((0, 0.5), abs=1e-6)


def test_the_sample_cameras_play(gltf_samples):
    child = Cinematic(read_gltf(gltf_samples / "cameras/lightCameraAnimations.gltf"))
    assert child.at(0) != child.at(child.seconds / 2)
    assert Cinematic(read_gltf(gltf_samples / "cameras/Cameras.gltf")).at(1).fov_y == pytest.approx(0.7)


def test_a_file_with_no_camera_is_refused():
    with pytest.raises(InputError, match="no camera"):
        Cinematic(Model([Node("empty")]))


def random_keys():
    rng = np.random.default_rng(3)
    turns = Rotation.from_euler("YX", rng.uniform((-180, -50), (180, 30), (5, 2)), degrees=True).as_quat()
    views = [View(Vec3(*rng.uniform(-9, 9, 3)), Quat(*turn), rng.uniform(0.5, 1.2)) for turn in turns]
    return [Key(time, view) for time, view in zip((0, 2, 4, 9, 11), views, strict=True)]


def test_a_saved_cinematic_plays_back_as_it_was_keyed(tmp_path):
    keys = random_keys()
    path = Path(keys)
    (tmp_path / "shot.glb").write_bytes(write_glb(path.as_model()))
    saved = Cinematic(read_gltf(tmp_path / "shot.glb"))
    for time, view in [*keys, *((time, path.at(time)) for time in np.linspace(0.1, 10.9, 37).tolist())]:
        played = saved.at(time)
        assert math.dist(played.position, view.position) < 1e-3
        assert degrees_apart(played.orientation, view.orientation) < 0.05
        assert played.fov_y == pytest.approx(view.fov_y, abs=1e-5)


def test_a_path_has_no_jolt_at_its_keys():
    path, step = Path(random_keys()), 1e-4
    for time in (2, 4, 9):
        numbers = np.array([(*view.position, *view.forward) for view in map(path.at, (time - step, time, time + step))])
        before, after = np.diff(numbers, axis=0) / step
        assert after == pytest.approx(before, abs=0.01)
