import json

import pytest
from playing import level, node, play

from benchmarks.shapes import box, floor, model_of
from game.app.reloading import Watch, reload_level
from game.formats.errors import InputError
from game.formats.gltf import read_gltf, write_glb
from game.formats.gltf.container import open_container
from game.formats.gltf.model import Model

FEET = "tuple(game.session.pose.position)"


def export(path, *parts):
    path.write_bytes(write_glb(model_of(*parts)))


def test_an_export_is_read_once_it_has_stopped_changing_and_a_broken_one_is_reported_once(tmp_path):
    export(path := tmp_path / "yard.glb", floor())
    model, watch = read_gltf(path), Watch()
    assert [watch.newer(model), watch.newer(model)] == [None, None]
    whole = write_glb(model_of(floor(), nodes=[node("relic", (1, 1, 1))]))
    for size in (10, 200):
        path.write_bytes(whole[:size])
        assert watch.newer(model) is None
    with pytest.raises(InputError, match="truncated"):
        watch.newer(model)
    assert [watch.newer(model), watch.newer(model)] == [None, None]
    path.write_bytes(whole)
    assert watch.newer(model) is None
    assert "relic" in [each.name for each in watch.newer(model).nodes]


def test_outside_files_are_watched_even_before_they_arrive(tmp_path):
    glb = write_glb(model_of(floor()))
    document, data = json.JSONDecoder().raw_decode(glb[20:].decode("latin-1"))[0], bytes(open_container(glb)[1])

    def refer_to(name):
        document["buffers"][0]["uri"] = name
        (tmp_path / "yard.gltf").write_text(json.dumps(document))

    refer_to("a.bin")
    (tmp_path / "a.bin").write_bytes(data)
    model, watch = read_gltf(tmp_path / "yard.gltf"), Watch()
    (tmp_path / "a.bin").write_bytes(data + bytes(4))
    model = watch.newer(model) or watch.newer(model)
    assert model
    refer_to("later.bin")
    with pytest.raises(InputError, match="missing"):
        watch.newer(model) or watch.newer(model)
    (tmp_path / "later.bin").write_bytes(data)
    assert watch.newer(model) or watch.newer(model)


@pytest.mark.parametrize(
    ("parts", "is_right"),
    [
        ([floor(), box((8, 0, 8), (9, 1, 9))], lambda x, y, z: (x, y, z) == pytest.approx((3, 0, 3))),
        ([floor(), box((0, 0, 0), (6, 2, 6))], lambda x, y, z: (x, y, z) == pytest.approx((3, 2, 3))),
        ([box((-9, -3, -9), (9, -2, 9))], lambda x, y, z: (x, y, z) == pytest.approx((3, -2, 3))),
        ([floor(), box((1, 0, -9), (9, 9, 9))], lambda x, y, z: -1.1 < x < 0.71 and y == pytest.approx(0)),
        ([box((-9, -1, -9), (1.5, 0, 9))], lambda x, y, z: 0.5 < x <= 1.5 and y == pytest.approx(0)),
    ],
    ids=["unchanged", "raised", "lowered", "walled in", "over nothing"],
)
def test_she_keeps_her_place_or_takes_the_nearest(tmp_path, parts, is_right):
    session = play(level(), [], 0.1, start=(3, 0, 3), yaw=90).session
    reload_level(session, tmp_path, model_of(*parts))
    session.advance_to(0.5)
    assert is_right(*session.pose.position), session.pose.position
    assert session.pose.yaw == pytest.approx(1.5708, abs=1e-4)


def test_with_no_floor_nearby_she_goes_to_the_start_and_is_told(tmp_path):
    session = play(level(), [], 0.1, start=(9, 0, 9)).session
    remarks = reload_level(session, tmp_path, model_of(box((-9, -1, -9), (1, 0, 1))))
    assert "back at the start" in remarks[0]
    assert session.pose.position == pytest.approx((0, 0, 0))


def test_in_a_window_a_file_is_asked_about_and_then_followed(desktop, tmp_path):
    export(first := tmp_path / "first.glb", floor())
    tower = [box((-2, -1, -2), (2, 0, 2)), box((1.8, 0, -2), (2, 12, 2))]
    (path := tmp_path / "tower.glb").write_bytes(write_glb(Model(model_of(*tower).nodes[1:])))
    with desktop.start("--level", first, "--size", "320x200") as running:
        export(first, box((-9, 0, -9), (9, 1, 9)))
        running.until("game.screen._notice.startswith('Reloaded first.glb')")
        running.ask(f"game.input.on_file_drop(0, 0, [{str(path)!r}])")
        running.until("game.screen.menu.is_open")
        running.key("Return")
        running.until("game.session.world.level.name.endswith('tower.glb') and not game.screen.menu.is_open")
        x, _, z = running.ask(FEET)
        raised = write_glb(model_of(box((-9, 0, -9), (9, 1, 9))))
        path.write_bytes(raised[:-99])
        running.until("game.screen._notice.startswith('Keeping the old level. tower.glb: the file is truncated')")
        path.write_bytes(raised)
        running.until("game.screen._notice == 'Reloaded tower.glb'")
        assert running.ask(FEET) == pytest.approx((x, 1, z))


def test_nothing_reloads_while_a_replay_is_being_saved(desktop, tmp_path):
    export(path := tmp_path / "yard.glb", floor())
    with desktop.start("--level", path, "--size", "320x200", "--save-replay", tmp_path / "run.json") as running:
        export(path, box((-9, 0, -9), (9, 1, 9)))
        running.until(f"game.session.time > {running.ask('game.session.time') + 1.5}")
        assert running.ask(FEET)[1] == pytest.approx(0)
