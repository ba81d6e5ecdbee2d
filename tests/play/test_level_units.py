from pathlib import Path

import numpy as np
import pytest
from downloaded_levels import house, unmarked, village, yard
from scipy.spatial.transform import Rotation

from benchmarks.shapes import box, floor
from game.app.level_fitting import LevelFitting, dropped_level
from game.app.reloading import reload_level
from game.formats.errors import InputError
from game.formats.gltf.model import Node
from game.play.session import Session
from game.settings import LevelSettings, Settings
from game.world.advice import advice_on
from game.world.level import level_from

TURNS = {
    up: Rotation.from_euler("x", angle, degrees=True).as_matrix() for up, angle in (("y", 0), ("z", 90), ("-z", -90))
}


def exported(shape, scale=1.0, up="y"):
    return unmarked(shape @ TURNS[up].T / scale)


def playing(model, keeps_level=False):
    settings = Settings()
    session = Session(level_from(model, "first.glb", settings.level), settings)
    return session, LevelFitting(session, keeps_level)


def bounds(session):
    points = session.world.level.mesh.rows[:, :9].reshape(-1, 3)
    return np.array([points.min(axis=0), points.max(axis=0)])


@pytest.mark.parametrize(("scale", "up"), [(0.01, "y"), (0.001, "y"), (1, "z"), (1, "-z"), (0.01, "z")])
def test_the_notice_names_the_values_and_the_key_applies_them_and_takes_them_back(scale, up):
    session, fitting = playing(exported(yard(), scale, up))
    before, notice = bounds(session), fitting.news()
    assert "Press F6" in notice and fitting.news() == ""
    assert (f"level.scale={scale}" in notice, f"level.up={up}" in notice) == (scale != 1, up != "y")
    assert "--set level." in advice_on(session.world.level)[0]
    fitting.toggle()
    assert bounds(session) == pytest.approx(np.array([(-12, -1, -12), (12, 3, 12)]), abs=1e-3)
    assert session.pose.position.y == pytest.approx(0, abs=1e-3) and advice_on(session.world.level) == []
    fitting.toggle()
    assert bounds(session) == pytest.approx(before)


@pytest.mark.parametrize(
    "shape",
    [
        floor(2000),
        np.concatenate([floor(1000), village(0, 0)]),
        np.concatenate([floor(300), village(0, 0) * (4, 14, 4)]),
        np.concatenate([floor(8), box((1, 0, 1), (2, 0.5, 2))]),
        house(0, 0, 3, wide=40, deep=2),
        house(0, 0, 30),
    ],
    ids=["plain", "village", "city", "low yard", "corridor", "tower"],
)
def test_levels_in_metres_get_no_notice(shape):
    assert playing(unmarked(shape))[1].news() == ""


def test_a_dropped_file_with_no_room_to_stand_gets_its_likely_values_and_the_next_does_not():
    session, fitting = playing(unmarked(yard()))
    sheet = exported(np.array([[(-9, 0, -9), (0, 0, 9), (9, 0, -9)]]), up="z")
    with pytest.raises(InputError, match=r"sheet.glb: has no floor.*--set level\.up=z"):
        level_from(sheet, "sheet.glb", session.settings.level)
    session.change_level(dropped_level(sheet, Path("sheet.glb"), session.settings.level))
    assert "using level.up=z" in fitting.news()
    session.change_level(dropped_level(exported(yard(), 0.01), Path("next.glb"), session.settings.level))
    assert "Press F6 for level.scale=0.01" in fitting.news()
    fitting.toggle()
    assert bounds(session)[1] == pytest.approx([12, 3, 12])


def test_a_new_export_keeps_what_the_key_chose():
    session, fitting = playing(exported(yard(), 0.01, "z"))
    fitting.toggle()
    reload_level(session, Path("first.glb"), exported(yard() * 2, 0.01, "z"))
    assert bounds(session)[1] == pytest.approx([24, 6, 24])


def test_a_doll_s_house_is_offered_a_larger_scale():
    assert "level.scale=100" in playing(exported(np.concatenate([floor(50), village(0, 0)]), 100))[1].news()


def test_a_changed_setting_takes_effect_at_once_but_the_key_never_during_a_replay():
    session, fitting = playing(unmarked(yard()))
    session.change("level.scale", 2)
    fitting.news()
    assert bounds(session)[1] == pytest.approx([24, 6, 24])
    session, fitting = playing(exported(yard(), 0.01), keeps_level=True)
    assert "--set level.scale=0.01" in fitting.toggle() and bounds(session)[1, 1] == pytest.approx(300)


def test_a_spawn_in_a_z_up_file_faces_its_minus_y():
    model = exported(yard(), up="z")
    quarter_turn = tuple(Rotation.from_euler("z", 90, degrees=True).as_quat())  # takes -Y to +X
    model.nodes.append(Node("spawn", translation=(1, 2, 0), rotation=quarter_turn))
    position, yaw = level_from(model, "level", LevelSettings(up="z")).spawn
    assert (*position, yaw) == pytest.approx((1, 0, -2, np.pi / 2), abs=1e-9)


@pytest.mark.parametrize(("scale", "is_noticed"), [(10, True), (1, False)])
def test_a_model_of_a_town_is_noticed_though_its_tower_is_taller_than_she_is(scale, is_noticed):
    houses = [box((x, 0, z), (x + 7, 6, z + 7)) for x in range(-120, 120, 16) for z in range(-120, 120, 16)]
    town = np.concatenate([floor(130), *houses, *(box((x, 0, 8), (x + 6, 40, 14)) for x in range(-120, 120, 8))])
    assert ("level.scale=10" in " ".join(advice_on(playing(exported(town, scale))[0].world.level))) == is_noticed


def town(side, tower_height):
    houses = [box((x, 0, z), (x + 3, 6, z + 3)) for x in range(-side, side, 5) for z in range(-side, side, 5)]
    towers = [box((x + 3, 0, 3), (x + 5, tower_height, 5)) for x in range(-side, side, 5)]
    return np.concatenate([floor(side + 5), *houses, *towers])


@pytest.mark.parametrize("tower_height", [19, 50])
def test_a_miniature_no_wider_than_a_room_is_noticed_though_its_towers_are_taller_than_she_is(tower_height):
    assert "level.scale=10" in playing(exported(town(40, tower_height), 10))[1].news()


def test_a_room_full_of_small_things_is_no_miniature():
    places = [(x, z) for x in np.arange(0.5, 4, 0.2) for z in np.arange(0.5, 5.5, 0.2)]
    room = np.concatenate([house(0, 0), *(box((x, 0, z), (x + 0.1, 0.3, z + 0.1)) for x, z in places)])
    assert playing(unmarked(room))[1].news() == ""
