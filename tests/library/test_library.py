"""`import slerpcam`, used as a student's own game uses it."""

import array
import math

import numpy as np
import pytest

import slerpcam
from benchmarks.shapes import box, floor, model_of, wall
from game import camera as released
from game.formats.gltf import write_glb
from game.formats.gltf.model import Node
from slerpcam import CameraSettings, Character, FollowCamera, Pose, Quat, Scene, TriangleMesh, Vec3, View

DT = 1 / 60
ORIGIN = Pose((0, 0, 0))
YARD = np.concatenate([floor(), wall((-9, -2), (9, -2)), wall((3, -2), (3, 9))])


class OtherEnginesVector:
    """It can only be indexed, like the vectors of some C++ bindings."""

    def __init__(self, *components):
        self._components = components

    def __getitem__(self, index):
        return self._components[index]


def scene_of(*parts, up="y"):
    return Scene(TriangleMesh(np.concatenate(parts)), up=up)


def yaw_of(view):
    return math.atan2(view.forward.x, view.forward.z)


@pytest.mark.parametrize(
    "position",
    [(1, 2, 3), [1, 2, 3], np.float32([1, 2, 3]), array.array("d", [1, 2, 3]), OtherEnginesVector(1, 2, 3)],
)
def test_any_three_numbers_are_a_vector(position):
    pose = Pose(position, 0.0, velocity=position)
    assert pose.position == pose.velocity == Vec3(1.0, 2.0, 3.0)
    view = FollowCamera(CameraSettings(), scene_of(floor()), pose).update(pose, DT)
    assert view.position.z < 0 and view.forward.z > 0.9


CORNERS = [(-5, 0, 2), (5, 0, 2), (5, 5, 2), (-5, 5, 2)]
TRIANGLES = [[CORNERS[index] for index in triangle] for triangle in ((0, 1, 2), (0, 2, 3))]


@pytest.mark.parametrize(
    "arguments",
    [
        (TRIANGLES,),
        (np.ravel(TRIANGLES),),
        (np.reshape(TRIANGLES, (2, 9)).tolist(),),
        ([[OtherEnginesVector(*corner) for corner in triangle] for triangle in TRIANGLES],),
        (CORNERS, [(0, 1, 2), (0, 2, 3)]),
        (np.ravel(CORNERS), np.uint16([0, 1, 2, 0, 2, 3])),
    ],
)
def test_triangles_are_corners_or_vertices_with_indices(arguments):
    scene = Scene(TriangleMesh(*arguments))
    assert scene.reach((-3, 4, 0), [-3, 4, 9], radius=0.5) == pytest.approx((-3, 4, 1.5), abs=1e-3)
    assert scene.reach((3, 1, 0), (3, 1, 9)) == pytest.approx((3, 1, 2), abs=1e-3)


def test_an_empty_scene_is_allowed():
    assert FollowCamera(CameraSettings(), Scene(TriangleMesh([])), ORIGIN).update(ORIGIN, DT).position.z < -3


def a_camera():
    return FollowCamera(CameraSettings(), scene_of(floor()), ORIGIN)


@pytest.mark.parametrize(
    ("name", "mistake"),
    [
        ("position", lambda: Pose((1, 2), 0)),
        ("position", lambda: Pose("xyz", 0)),
        ("position", lambda: Pose({1, 2, 3}, 0)),
        ("position", lambda: a_camera().update(ORIGIN._replace(position=(0, math.nan, 0)), DT)),
        ("yaw", lambda: Pose((0, 0, 0), Quat(0, 0, 0, 1))),
        ("velocity", lambda: Pose((0, 0, 0), 0, velocity=4)),
        ("triangles", lambda: TriangleMesh(CORNERS)),
        ("triangles", lambda: TriangleMesh([CORNERS] * 3)),
        ("triangles", lambda: TriangleMesh("level.glb")),
        ("triangles", lambda: TriangleMesh([TRIANGLES[0], CORNERS])),
        ("vertices", lambda: TriangleMesh([(0, 0)] * 3, [0, 1, 2])),
        ("indices", lambda: TriangleMesh(CORNERS, [1, 2, 4])),
        ("indices", lambda: TriangleMesh(CORNERS, [0, 1, -1])),
        ("indices", lambda: TriangleMesh(CORNERS, [(0, 1, 2, 3)] * 3)),
        ("mesh", lambda: Scene(TRIANGLES)),
        ("up", lambda: scene_of(floor(), up="x")),
        ("radius", lambda: scene_of(floor()).reach((0, 1, 0), (0, 2, 0), -1)),
        ("half_life", lambda: CameraSettings(half_life=-1)),
        ("distance", lambda: CameraSettings(distance=400)),
        ("collision", lambda: CameraSettings(collision="no")),
        ("character_height", lambda: CameraSettings(character_height=0)),
        ("settings", lambda: FollowCamera(CameraSettings, scene_of(floor()), ORIGIN)),
        ("scene", lambda: FollowCamera(CameraSettings(), TriangleMesh(TRIANGLES), ORIGIN)),
        ("pose", lambda: a_camera().update((0, 0, 0), DT)),
        ("dt", lambda: a_camera().update(ORIGIN, -DT)),
        ("up", lambda: a_camera().look(0, None)),
        ("forward", lambda: a_camera().steer(0, "w")),
        ("direction", lambda: Character(scene_of(floor()), ORIGIN).update((1, 0), DT)),
        ("fov_y", lambda: View((0, 0, 0), Quat(0, 0, 0, 1), 60)),
        ("aspect", lambda: a_camera().update(ORIGIN, DT).projection(0)),
        ("b", lambda: slerpcam.slerp(Quat(0, 0, 0, 1), (0, 1, 0), 0.5)),
        ("path", lambda: slerpcam.load_level(None)),
        ("absent.glb", lambda: slerpcam.load_level("absent.glb")),
    ],
)
def test_wrong_input_is_named(name, mistake):
    with pytest.raises((TypeError, ValueError), match=rf"^{name}\b"):
        mistake()


def walk(frames=90):
    """Positions and yaws along a curve that backs the camera into both of the yard's walls."""
    return [((2 * math.sin(frame / 40), 0, frame / 60), -frame / 50) for frame in range(frames)]


def test_it_is_the_games_own_camera():
    poses = [released.Pose(Vec3(*position), yaw) for position, yaw in walk()]
    theirs = FollowCamera(CameraSettings(), scene_of(YARD), Pose(*poses[0]))
    ours = released.FollowCamera(released.CameraSettings(), released.Scene(released.TriangleMesh(YARD)), poses[0])
    for pose in poses:
        assert theirs.update(Pose(*pose), DT).matrix() == pytest.approx(ours.update(pose, DT).matrix(), abs=1e-6)


def test_a_z_up_world_in_centimetres_gives_the_same_picture():
    def moved(points):
        """Rotated so that +Z becomes +Y, and +Y becomes +Z."""
        return np.asarray(points)[..., [0, 2, 1]] * (-100, 100, 100)

    def on_screen(view, point):
        clip = np.array([*point, 1]) @ view.matrix().reshape(4, 4) @ view.projection(1.5).reshape(4, 4)
        return clip[:3] / clip[3]

    y_up = FollowCamera(CameraSettings(distance=3), scene_of(YARD), ORIGIN)
    z_up = FollowCamera(CameraSettings(distance=300, character_height=175), scene_of(moved(YARD), up="z"), ORIGIN)
    for position, yaw in walk(30):
        expected = y_up.update(Pose(position, yaw), DT)
        view = z_up.update(Pose(moved(position), yaw), DT)
        assert on_screen(view, moved((1, 1, 5))) == pytest.approx(on_screen(expected, (1, 1, 5)), abs=1e-3)
    assert view.up.z > 0.8
    assert z_up.steer(1, 0) == pytest.approx(moved(y_up.steer(1, 0)) / 100, abs=1e-3)


def test_a_marble_under_a_low_roof_keeps_the_camera_under_it_and_stays_in_view():
    camera = FollowCamera(
        CameraSettings(character_height=0.3), scene_of(floor(), box((-9, 1, -9), (9, 1.1, 9))), ORIGIN
    )
    for frame in range(120):
        camera.look(0, -0.02)  # this raises the camera as far as it will go
        pose = Pose((0, 0, frame / 100), frame / 60)
        view = camera.update(pose, DT)
        assert 0.3 < view.position.y < 1 - view.near(16 / 9)
        assert view.forward.dot((pose.position + Vec3(0, 0.15, 0) - view.position).normalised()) > math.cos(0.5)


def test_settings_can_be_changed_while_the_camera_runs():
    camera = a_camera()
    camera.settings.half_life = 0
    assert yaw_of(camera.update(Pose((0, 0, 0), 1.0), DT)) == pytest.approx(1.0)


@pytest.mark.parametrize(("right", "forward", "towards"), [(1, 0, (-1, 0, 0)), (0, -1, (0, 0, -1)), (0, 1, (0, 0, 1))])
def test_holding_a_direction_for_three_seconds_goes_somewhere(right, forward, towards):
    camera = a_camera()
    assert camera.steer(right, forward) == pytest.approx(towards, abs=1e-6)
    pose = ORIGIN
    yaws = []
    for _ in range(180):
        direction = camera.steer(right, forward)
        pose = Pose(pose.position + direction * 4 * DT, math.atan2(direction.x, direction.z))
        yaws.append(yaw_of(camera.update(pose, DT)))
    swing = np.abs(np.diff(np.unwrap(yaws))).sum()
    assert 1 < swing < math.pi if right else swing < 0.01
    assert pose.position.length() > 8  # of the 12 m that were run


def test_a_tap_to_the_side_hardly_swings_the_camera():
    hero = Character(scene_of(floor()), ORIGIN)
    camera = a_camera()
    for frame in range(180):
        view = camera.update(hero.update(camera.steer(1 if frame < 9 else 0, 0), DT), DT)
    assert abs(hero.pose.yaw) > 1.5 and abs(yaw_of(view)) < math.radians(15)


@pytest.mark.parametrize("height", [1.75, 0.3])
def test_the_character_stops_at_a_wall_and_jumps_in_proportion(height):
    hero = Character(scene_of(YARD), Pose((2, 0, 0)), height=height)
    for _ in range(30):
        pose = hero.update((5, 0, 0), 0.1)
    assert 3 - 0.025 - pose.position.x == pytest.approx(0.3 * height / 1.75, abs=0.02)
    hero.jump()
    assert 0.4 < max(hero.update((0, 0, 0), DT).position.y for _ in range(60)) / height < 0.7


def test_the_character_goes_as_far_at_any_frame_rate():
    ends = []
    for fps in (7, 60, 500):
        hero = Character(scene_of(floor()), ORIGIN)
        ends.append([hero.update((1, 0, 1), 1 / fps) for _ in range(fps)][-1].position)
    assert ends[0].length() > 2
    assert np.ptp(ends, axis=0).max() < 1e-6


def test_a_level_can_be_loaded_with_z_up(tmp_path):
    path = tmp_path / "yard.glb"
    path.write_bytes(write_glb(model_of(YARD, nodes=[Node("relic", translation=(1, 2, 3))])))
    level = slerpcam.load_level(path, up="z")
    assert level.markers("relic") == [(1, -3, 2)]
    assert level.positions.shape == (3 * len(YARD), 3) and level.positions[:, 2].max() == 4
    assert level.colours.shape == (3 * len(YARD), 4) and len(np.unique(level.colours, axis=0)) > 3
    hero = Character(level.scene, level.start)
    camera = FollowCamera(CameraSettings(collision=False), level.scene, hero.pose)
    for _ in range(30):
        pose = hero.update(camera.steer(0, 1), DT)
    assert pose.grounded and pose.position.y < -1 and pose.position.z == pytest.approx(0, abs=1e-3)
