"""Sweeps and the index, against the audit's brute force."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from benchmarks.shapes import box
from game.collision import sight_lines
from game.collision.mesh import TriangleMesh
from game.collision.patch import box_around
from game.collision.scene import Scene, Solid
from game.maths.directions import yaw_quat
from game.maths.transform import Transform
from game.measures.geometry import crossed, distance
from game.quat import Quat
from game.vec3 import Vec3


def soup(rng, count, spread):
    return rng.uniform(-spread, spread, (count, 1, 3)) + rng.normal(0, 0.6, (count, 3, 3))


def test_the_audits_own_geometry_on_a_unit_cube():
    cube = box((0, 0, 0), (1, 1, 1))
    assert [distance(cube, p) for p in [(0.5, 3, 0.5), (2, 2, 0.5), (2, 2, 2)]] == pytest.approx([2, 2**0.5, 3**0.5])
    ends = [(0.4, 0.5, 0.5), (0.4, 1.1, 0.5), (0.4, 5, 0.5), (4, -1, 0.5)]
    assert crossed(cube, (0.4, 3, 0.6), ends).tolist() == [True, False, False, False]


def test_the_index_finds_exactly_the_overlapping_triangles_in_a_deep_tree():
    rng = np.random.default_rng(1)
    corners = soup(rng, 40_000, 60)
    mesh = TriangleMesh(corners)
    for centre in rng.uniform(-60, 60, (30, 3)):
        wanted = ((corners.min(axis=1) <= centre + 5) & (corners.max(axis=1) >= centre - 5)).all(axis=1)
        found = mesh.rows_in(box_around(Vec3(*centre), Vec3(*centre), 5))
        assert sorted(found[:, 0]) == sorted(corners[wanted, 0, 0])


@pytest.mark.parametrize("radius", [0.05, 0.3])
def test_a_swept_sphere_stops_at_the_first_touch(radius):
    rng = np.random.default_rng(2)
    corners = soup(rng, 60, 4)
    scene, hits = Scene(TriangleMesh(corners)), 0
    for start, end in rng.uniform(-4, 4, (120, 2, 3)):
        if distance(corners, start) > radius:
            hit = scene.sweep(Vec3(*start), Vec3(*end), radius)
            stop = np.array(hit.centre) if hit else end
            assert min(distance(corners, point) for point in np.linspace(start, stop, 25)) > radius - 1e-7
            if hit:
                hits += 1
                assert distance(corners, stop) == pytest.approx(radius, abs=1e-7)
    assert 20 < hits < 110


def test_rays_agree_with_signed_volumes():
    rng = np.random.default_rng(3)
    corners, ends = soup(rng, 120, 4), rng.uniform(-4, 4, (300, 2, 3))
    scene = Scene(TriangleMesh(corners))
    found = [scene.sweep(Vec3(*start), Vec3(*end)) is not None for start, end in ends]
    assert found == crossed(corners, ends[:, 0], ends[:, 1]).tolist()


def test_a_sphere_that_starts_touching_may_leave_or_slide_but_not_enter():
    scene, start = Scene(TriangleMesh(box((-5, -1, -5), (5, 0, 5)))), Vec3(1, 0.15, 0.3)
    assert scene.sweep(start, start + Vec3(0, 1, 0), 0.2) is None
    assert scene.sweep(start, start + Vec3(1, 0, 0), 0.2) is None
    assert scene.sweep(start, start + Vec3(1, -1, 0), 0.2).fraction == 0


def test_a_solid_is_met_where_it_now_is():
    plank = Solid(box((-2, -1, -0.1), (2, 1, 0.1)), Transform(Vec3(0, 0, 5)))
    scene = Scene(TriangleMesh(np.zeros((0, 3, 3))), [plank])
    assert scene.reach(Vec3(0, 0, 0), Vec3(0, 0, 9)).z == pytest.approx(4.9)
    plank.pose = Transform(Vec3(0, 0, 5), yaw_quat(np.pi / 2))
    assert scene.reach(Vec3(0, 0, 0), Vec3(0, 0, 9)).z == pytest.approx(3.0)


def tumbled(rng, corners):
    """A solid that always moves, in some pose, and where scipy says its corners then are."""
    turn, place = Rotation.random(random_state=rng), rng.uniform(-1, 1, 3)
    solid = Solid(corners, Transform(place, Quat(*turn.as_quat())), always_moves=True)
    return solid, turn.apply(corners.reshape(-1, 3)).reshape(-1, 3, 3) + place


def test_a_solid_that_always_moves_is_passed_over_only_when_it_is_out_of_reach():
    rng, passed_over = np.random.default_rng(5), 0
    for point in rng.uniform(-2, 2, (150, 3)):
        solid, corners = tumbled(rng, soup(rng, 12, 1.5))
        if not solid.may_meet(box_around(point, point, 0.4)):
            passed_over += 1
            assert distance(corners, point) > 0.4
    assert 30 < passed_over < 140


@pytest.mark.parametrize("embree", [True, False])
def test_sight_lines_are_stopped_by_the_mesh_and_by_machines(embree, monkeypatch):
    if not embree:
        monkeypatch.setattr(sight_lines, "rtcore_scene", None)
    rng = np.random.default_rng(6)
    fixed = np.concatenate([box(low, low + 0.8) for low in rng.uniform(-5, 5, (40, 3))])  # these share their corners
    solid, moving = tumbled(rng, soup(rng, 20, 2))
    lines = sight_lines.SightLines(Scene(TriangleMesh(fixed), [solid]))
    for start in rng.uniform(-5, 5, (10, 3)):
        ends = rng.uniform(-5, 5, (20, 3))
        lines.focus(Vec3(*start), 20)
        shares = lines.clear([(*start, *(end - start)) for end in ends], exact=True)
        assert [share < 1 for share in shares] == crossed(np.concatenate([fixed, moving]), start, ends).tolist()
