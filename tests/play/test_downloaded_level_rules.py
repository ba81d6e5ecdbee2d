"""Collision meshes, hidden nodes, thin walls and the first view, with the earlier rules that old replays keep."""

import math

import numpy as np
import pytest
from downloaded_levels import unmarked
from playing import hold, play, tap

from benchmarks.shapes import box, floor, model_of, primitive_of
from game.formats.assets import asset_path
from game.formats.gltf import write_glb
from game.formats.gltf.model import Model, Node
from game.play.save_slot import SaveSlot
from game.settings import LevelSettings
from game.world.advice import advice_on
from game.world.level import level_from, load_level
from game.world.progress import progress_of
from game.world.spawn import find_spawn
from game.world.world import World

OLD_RULES = LevelSettings(rules="version_2")


def crate(name, **fields):
    return Node(name, mesh=[primitive_of(box((2, 0, 2), (3, 1, 3)))], **fields)


def drawn_and_solid(model, settings=None):
    """Whether the crate is drawn, and whether it is solid."""
    level = level_from(model, settings=settings)
    return tuple(any(part.positions[:, 1].max() > 0.5 for part in parts) for parts in (level.scenery, level.solid))


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Rock-colonly", "rock_convcolonly.002", "UCX_Rock_01", "UBX_Rock", "Barrel_Collider"], (False, True)),
        (["WallCollision", "Collider 2", "rock_phys"], (False, True)),
        (["Guide-noimp", "Level-navmesh", "Wall-occonly", "NavMesh"], (False, False)),
        (["Rock-col", "Rock-convcol", "Column", "Col_01", "Colony", "collisional", "Tuck_UCX"], (True, True)),
    ],
)
def test_names_from_engines_decide_what_is_drawn_and_solid(names, expected):
    for name in names:
        model = model_of(floor(), nodes=[crate(name)])
        assert drawn_and_solid(model) == expected, name
        assert any(name in line for line in advice_on(level_from(model))) != expected[0]
        assert drawn_and_solid(model, OLD_RULES) == (True, True)


def test_col_marks_a_collision_mesh_only_beside_its_twin():
    twin = Node("Rock_LOD0", mesh=[primitive_of(floor())])
    assert drawn_and_solid(model_of(floor(), nodes=[crate("Rock_Col")])) == (True, True)
    assert drawn_and_solid(model_of(floor(), nodes=[crate("Rock_Col"), twin])) == (False, True)


def test_a_name_does_not_overrule_an_option_or_hide_the_whole_level():
    assert drawn_and_solid(model_of(floor(), nodes=[crate("UCX_Rock", extras={"visible": 1})])) == (True, True)
    assert level_from(Model([Node("world_collision", mesh=[primitive_of(floor())])])).scenery


def test_a_hidden_node_takes_its_children_away_and_an_earlier_save_still_opens(tmp_path):
    model = model_of(floor(), nodes=[Node("group", is_hidden=True)])
    model.nodes.append(crate("crate", parent=len(model.nodes) - 1))
    path = tmp_path / "yard.glb"
    path.write_bytes(write_glb(model))
    new, old = load_level(path, LevelSettings()), load_level(path, OLD_RULES)
    assert drawn_and_solid(new.source) == (False, False)
    assert drawn_and_solid(new.source, OLD_RULES) == (True, True)

    progress = progress_of(World(old))._replace(falls=3)
    SaveSlot(old).store(progress, is_finished=False, overwrite=True)
    assert SaveSlot(new).read().progress == progress


def wall(thickness, height):
    if thickness > 0:
        return box((-9, 0, 3), (9, height, 3 + thickness))
    corners = np.array([(-9, 0, 3), (9, 0, 3), (9, height, 3), (-9, height, 3)], float)
    return corners[[(0, 1, 2), (0, 2, 3)], :]


def run_at(*parts, settings=None):
    level = level_from(model_of(floor(), *parts), settings=settings)
    return play(level, hold("forward") + tap("jump", 1.0), 3.5, fps=20)


@pytest.mark.parametrize(("thickness", "height"), [(0.1, 2), (0.03, 2.5), (0, 2), (0.05, 1.5), (0, 1.5)])
def test_a_thin_wall_can_be_climbed_over_except_in_an_old_replay(thickness, height):
    run = run_at(wall(thickness, height))
    assert {"pull_up", "vault"} & set(run.states)
    assert run.feet[-1, 2] > 4
    assert run_at(wall(thickness, height), settings=OLD_RULES).feet[-1, 2] < 3


def test_a_seam_in_a_tall_thin_wall_is_no_ledge():
    run = run_at(wall(0.05, 2), wall(0.05, 2) + np.array([0, 2, 0]))
    assert "hang" not in run.states
    assert run.feet[-1, 2] < 3


def test_the_built_in_levels_keep_their_railings():
    assert not level_from(model_of(floor()), str(asset_path("crypt.glb"))).has_thin_ledges


@pytest.mark.parametrize(
    ("ground", "low", "high"),
    [
        (floor(60), (-20, 0, 2), (20, 6, 3)),  # a long wall that passes the origin
        (floor(60), (2, 0, -15), (8, 9, 15)),
        (floor(200), (30, 0, -48), (38, 12, -40)),
        (box((-12, -1, -12), (12, 0, 12)), (4, 0, -5), (11, 5, 5)),  # at the edge of an island
    ],
)
def test_an_unmarked_level_starts_facing_the_broad_side_of_its_building(ground, low, high):
    model = unmarked(ground, box(low, high), box((-7, 0, -7), (-6, 1, -6)))
    feet, yaw = level_from(model).spawn
    ahead = np.array([math.sin(yaw), 0, math.cos(yaw)])
    path = np.array(feet) + np.arange(0, 30, 0.1)[:, None] * ahead + (0, 1, 0)
    is_inside = ((low <= path) & (path <= high)).all(axis=1)
    assert 35 <= is_inside.argmax() <= 250
    size_x, _, size_z = np.subtract(high, low)
    if size_x != size_z:
        assert abs(ahead[2 if size_x > size_z else 0]) > 0.7
    assert level_from(model, settings=OLD_RULES).spawn == find_spawn(level_from(model).mesh)
