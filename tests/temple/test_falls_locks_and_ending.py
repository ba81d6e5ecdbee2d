import math
from itertools import combinations, pairwise

import numpy as np
import pytest
from playing import hold, level, node, play, sequence, tap
from temple_fixtures import temple

from benchmarks.shapes import box, floor, model_of, wall
from game.collision.scene import Scene
from game.formats.gltf.writer import write_glb
from game.overlay.captions import hud_for
from game.overlay.carving import BEGINS, ENDS, STROKES, carved_by
from game.picture.linked_rings import ring_points


def hint(run):
    return hud_for(run.session, 16 / 9).hint


def test_the_locked_shrine_and_the_great_gate_say_what_opens_them():
    assert "3 gongs" in hint(play(temple(), hold("forward"), 1.2, fps=5, start=(8, 0, -21.5), yaw=90))
    gate = next(each for each in temple().all("gate") if each.text("opens") == "relics").position
    assert "relics i, j and k" in hint(play(temple(), [], 0.2, fps=5, start=(0, gate.y, gate.z - 1.5)))


def test_any_gate_says_so_along_its_whole_width_and_only_while_it_is_locked():
    gate = node("gate", (0, 0, 5), box((0, 0, 0), (12, 3, 0.2)), opens="key")
    yard = level(
        nodes=[node("spawn", (0, 0, 0)), gate, node("relic", (2, 1.1, 4), label="key"), node("finish", (9, 0, -9))]
    )
    hints = [hint(play(yard, [], 7 if x == 2 else 0.2, fps=5, start=(x, 0, z))) for x, z in ((11, 4), (11, 0), (2, 4))]
    assert hints == ["This gate opens when you find the relic key", "", ""]


def test_only_water_splashes_and_a_replay_falls_as_often_as_it_did():
    lake = play(temple(), hold("forward"), 5.5, fps=4, start=(0, 0, -14), yaw=180).session
    splashes = [each for each in lake.world.quest.happenings if each.kind == "splash"]
    assert len(splashes) == lake.world.falls == lake.world.cuts >= 2
    dry = play(
        level(nodes=[node("spawn", (0, 0, 0)), node("pit", (0, 0, 3))]), hold("forward"), 1, fps=10
    ).session.world
    assert (dry.falls, dry.quest.happenings) == (1, [])


def test_at_the_keyboard_a_fall_fades_and_a_held_key_does_not_fall_again(desktop, tmp_path):
    yard = tmp_path / "yard.glb"
    yard.write_bytes(write_glb(model_of(floor(), nodes=[node("spawn", (0, 0, 0)), node("pit", (0, 0, 4))])))
    with desktop.start("--level", yard, "--size", "320x200", "--quality", "low", "--fps", 10) as running:
        for falls in (1, 2):
            with running.holding("w"):
                running.until(f"game.session.world.falls >= {falls}")
                running.until("game.session.world_time > game.session.cameras.cutscenes.dip.start + 2")
                assert running.ask("game.session.world.falls") == falls
        darkness = running.ask(
            "[(d := game.session.cameras.cutscenes.dip).darkness(d.start), d.darkness(d.start + d.HELD)]"
        )
        assert darkness == [0.0, 1.0]


def ending(*parts):
    return level(*parts, nodes=[node("spawn", (0, 0, 0)), node("finish", (0, 0, 3))])


def test_the_ending_plays_a_cinematic_that_no_key_of_the_character_skips_and_that_never_holds_a_replay_up():
    whole = play(ending(), hold("forward"), 9, fps=5)
    assert sequence(whole.cameras) == ["follow", "cinematic", "follow"]
    assert whole.feet == pytest.approx(play(level(), hold("forward"), 9, fps=5).feet)
    keys = hold("forward", 0, 0.8) + tap("use", 1) + tap("turn_left", 2) + tap("jump", 3)
    assert sequence(play(ending(), keys, 7, fps=5).cameras) == ["follow", "cinematic"]


def test_skipping_the_last_relics_cutaway_starts_the_ending_at_once():
    yard = level(nodes=[node("spawn", (0, 0, 0)), node("relic", (0, 1.1, 2))])
    session = play(yard, hold("forward", 0, 0.6) + tap("use", 1), 1.2, fps=5).session
    assert session.cameras.is_in_the_finale
    assert session.cameras.cutscenes.finale.start == pytest.approx(1, abs=0.01)


def test_each_ring_of_the_crypts_ending_passes_once_through_every_other():
    rings = [ring_points(index, 6) for index in range(6)]
    for first, second in combinations(rings, 2):  # Gauss's linking integral
        offsets = (first[1:] + first[:-1])[:, None] / 2 - (second[1:] + second[:-1]) / 2
        areas = np.cross(np.diff(first, axis=0)[:, None], np.diff(second, axis=0))
        linking = ((offsets * areas).sum(axis=2) / np.linalg.norm(offsets, axis=2) ** 3).sum() / (4 * math.pi)
        assert abs(linking) == pytest.approx(1, abs=0.05)


def test_at_the_keyboard_only_escape_skips_the_ending(desktop, tmp_path):
    yard = tmp_path / "yard.glb"
    yard.write_bytes(write_glb(model_of(floor(), nodes=[node("spawn", (0, 0, 0)), node("finish", (0, 0, 2.1))])))
    with desktop.start("--level", yard, "--size", "320x200", "--quality", "low", "--fps", 60) as running:
        with running.holding("w"):
            running.until("game.session.cameras.is_in_the_finale")
        running.ask("setattr(game.session.cameras.cutscenes.finale, 'SECONDS', 1e6)")
        running.key("e", "a", "space", "Return", "j")
        assert running.ask("game.session.cameras.is_in_the_finale, game.session.pose.yaw") == (True, 0)
        running.key("Escape")
        assert running.until("game.screen.menu.page and game.screen.menu.page.items[0].label") == "Keep exploring"


def test_the_endings_camera_stays_inside_a_small_room():
    room = ending(wall((-1, -1), (1, -1)), wall((-1, -1), (-1, 4)), wall((1, -1), (1, 4)))
    run = play(room, hold("forward", 0, 0.6), 8, fps=4)
    assert run.cameras[-1] == "cinematic"
    assert not any(Scene(room.mesh).sweep(run.session.pose.chest, view.position, 0.1) for view in run.views[3:])


def test_the_formula_is_carved_from_nothing_to_the_whole():
    def length(age):
        return sum(math.dist(a, b) for stroke, _ in carved_by(age) for a, b in pairwise(stroke))

    assert (carved_by(BEGINS), carved_by(ENDS)) == ([], STROKES)
    assert (np.diff([length(age) for age in np.linspace(BEGINS, ENDS, 200)]) > 0).all()
