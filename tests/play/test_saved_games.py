import errno
import json
import os
import shutil
import threading
from contextlib import closing
from pathlib import Path

import pytest
from playing import level, node
from window_driver import wait_for

from benchmarks.shapes import box, floor, model_of
from game.app.cli import main
from game.app.reloading import reload_level
from game.formats.events import Teleport
from game.formats.gltf.writer import write_glb
from game.formats.saves import Progress, Save, read_save, saves_folder
from game.play.autosave import BEHIND, OTHER_WINDOW, Autosave
from game.play.rewind import Rewinder
from game.play.save_slot import SaveSlot
from game.play.session import Session
from game.settings import Settings
from game.vec3 import UP, Z_AXIS, Vec3
from game.world.level import level_from, load_level
from game.world.progress import progress_of

FIXTURE = Path(__file__).parents[1] / "fixtures" / "save_version_1.json"
FIRST, SECOND, RELIC, PIT, FINISH = (0, 0, 5), (0, 0, 10), (5, 0, 0), (-8, 0, 0), (8, 0, 8)


def markers(second=SECOND):
    return [
        node("spawn", (0, 0, 0)),
        node("checkpoint", FIRST),
        node("checkpoint", second),
        node("relic", (5, 1.1, 0), label="a"),
        node("gate", (0, 0, 14), box((-1, 0, 0), (1, 3, 0.2)), opens="a"),
        node("pit", PIT),
        node("finish", FINISH),
    ]


def go(session, autosave, *places):
    for place in places:
        session.send(Teleport(Vec3(*map(float, place))))
        session.advance_to(session.time + 0.1)
        autosave.update()


def run(*places, where=None, then=lambda session, autosave: None):
    session = Session(where or level(nodes=markers()), Settings())
    with closing(Autosave(session)) as autosave:
        go(session, autosave, *places)
        then(session, autosave)
    return autosave


def slot():
    return SaveSlot(level(nodes=markers()))


def test_a_resumed_run_carries_on_with_its_time_and_falls():
    run(FIRST, RELIC, PIT, SECOND)

    def resume(session, autosave):
        autosave.resume()
        assert session.pose.position == pytest.approx(SECOND, abs=0.02)
        go(session, autosave, PIT)

    run(then=resume)
    assert slot().read().progress == ({"a", "relics"}, set(), {0, 1}, 1, pytest.approx(0.5), 2)


def test_a_new_run_replaces_better_progress_only_when_it_catches_up_or_is_asked_to():
    run(FIRST, RELIC)
    before = slot().path.read_bytes()
    assert list(run(FIRST, SECOND, PIT).notices) == [BEHIND]
    assert slot().path.read_bytes() == before
    run(RELIC, SECOND)
    assert slot().read().progress.checkpoint == 1
    run(FIRST, then=lambda session, autosave: autosave.replace())
    assert slot().read().progress[:4] == (set(), set(), {0}, 0)


def test_restarting_and_a_second_window_lose_nothing():
    def restart(session, autosave):
        session.tap("restart")
        go(session, autosave, FIRST)

    run(then=lambda *window: (run(RELIC, SECOND, then=restart), go(*window, FIRST)))
    assert slot().read().progress[:4] == ({"a", "relics"}, set(), {1}, 1)


def four_relics():
    relics = [node("relic", (x, 1.1, 0), label=label) for label, x in zip("abcd", (3, 6, 9, -9), strict=True)]
    return [node("spawn", (0, 0, 0)), node("checkpoint", FIRST), *relics]


class Window:
    """The parts of a game that save and rewind."""

    def __init__(self, where=None):
        self.session = Session(where or level(nodes=four_relics()), Settings())
        self.autosave = Autosave(self.session)
        self.rewinder = Rewinder(self.session)
        self.rewinder.remember()

    def take(self, *labels):
        for label in labels:
            go(self.session, self.autosave, ({"a": 3, "b": 6, "c": 9, "d": -9}[label], 0, 0), FIRST)
            self.rewinder.remember()

    def rewind(self, seconds=10.0):
        self.session.advance_to(self.rewinder.go_back(seconds))
        self.session.take_over()
        self.autosave.update()

    def quit(self):
        """Return the relics in the saved game."""
        self.autosave.close()
        return "".join(sorted(SaveSlot(self.session.world.level).read().progress.achieved))


def test_the_saved_game_follows_a_rewind_past_a_relic():
    window = Window()
    window.take("a")
    window.rewind()
    window.take("b", "c")
    assert window.quit() == "bc"
    assert not window.autosave.notices


def test_saving_goes_on_after_a_rewind_past_the_ending():
    window = Window()
    window.take("a", "b", "c", "d")
    window.rewind()
    window.take("b")
    assert window.quit() == "b"


def test_a_rewind_to_before_an_earlier_runs_progress_keeps_that_and_tells_the_player():
    earlier = Window()
    earlier.take("a")
    earlier.quit()
    window = Window()
    window.take("a")
    window.autosave.notices.clear()  # it has caught up
    window.rewind()
    window.take("b")
    assert window.quit() == "a"
    assert list(window.autosave.notices) == [BEHIND]


def test_a_second_window_is_told_at_once_and_can_replace_the_save():
    first, second = Window(), Window()
    first.take("a")
    assert first.quit() == "a"
    second.take("b")
    assert list(wait_for(lambda: second.autosave.notices)) == [OTHER_WINDOW]
    assert second.autosave.further_on.achieved == {"a"}
    second.autosave.replace()
    assert second.quit() == "b"


@pytest.mark.parametrize("frames_since_loading", [0, 3])
def test_rewinding_stops_where_the_saved_game_was_loaded(frames_since_loading):
    earlier = Window()
    earlier.take("a")
    earlier.quit()
    window = Window()
    window.session.advance_to(1.0)
    window.autosave.resume()
    for _ in range(frames_since_loading):
        window.session.advance_to(window.session.time + 0.2)
        window.rewinder.remember()
    window.rewind()
    assert window.session.world.quest.achieved == {"a"}
    assert window.session.pose.position == pytest.approx(FIRST, abs=0.02)
    window.quit()


def test_reloading_keeps_the_progress_and_the_save_unless_a_marker_has_changed(tmp_path):
    path = tmp_path / "yard.glb"
    window = Window(level_from(model_of(floor(), nodes=four_relics()), str(path)))
    window.take("a")
    reload_level(window.session, path, model_of(floor(), box((8, 0, 8), (9, 1, 9)), nodes=four_relics()))
    window.take("b")
    assert window.quit() == "ab"
    assert not window.autosave.notices
    assert len(list(saves_folder().iterdir())) == 1

    remarks = reload_level(window.session, path, model_of(floor(), nodes=markers()))
    assert "markers have changed" in remarks[0]
    assert not window.session.world.quest.achieved


def test_the_best_time_is_the_least_and_finishing_clears_the_progress():
    for places, best in (((FIRST, SECOND, RELIC), 0.3), ((RELIC,), 0.1), ((FIRST, RELIC), 0.1)):
        run(*places, FINISH, FIRST)
        assert slot().read()[1:] == (None, pytest.approx(best, abs=0.01))


def test_what_a_lecture_does_is_not_saved():
    def lecture(session, autosave):
        session.send(Teleport(Vec3(*RELIC)))
        session.advance_to(0.1)
        autosave.update(is_players_own=False)

    run(then=lecture)
    assert not saves_folder().exists()


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:40],
        lambda text: "",
        lambda text: "[" * 100_000,
        lambda text: text.replace('"version": 1', '"version": 2'),
        lambda text: text.replace('"checkpoint": 0', '"checkpoint": 7'),
        lambda text: text.replace('"falls": 0', '"falls": NaN'),
        lambda text: text.replace('"hit": []', '"hit": [[]]'),
    ],
)
def test_a_damaged_save_is_kept_aside_with_a_notice(damage):
    run(FIRST)
    path = slot().path
    damaged = damage(path.read_text())
    for number in (1, 2):
        path.write_text(damaged)
        (notice,) = run(SECOND).notices
        assert f"kept as {path.name}.{number}.old" in notice
    assert [each.read_text() for each in path.parent.glob("*.old")] == [damaged, damaged]
    assert slot().read().progress.checkpoint == 1


def test_a_moved_checkpoint_outdates_a_save_and_a_new_torch_does_not():
    run(FIRST)
    assert run(where=level(nodes=[*markers(), node("torch", (1, 1, 1))])).further_on
    changed = run(where=level(nodes=markers(second=(0, 0, 11))))
    assert changed.further_on is None
    assert "before the level changed" in changed.notices[0]


def test_a_full_disk_gets_one_notice_off_the_frames_thread_and_keeps_the_old_save(monkeypatch):
    run(FIRST)
    before, threads = slot().path.read_bytes(), set()

    def full(descriptor):
        threads.add(threading.current_thread())
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    (notice,) = run(FIRST, SECOND, RELIC).notices
    assert "No space left" in notice
    assert threading.current_thread() not in threads
    assert [each.read_bytes() for each in saves_folder().iterdir()] == [before]


def test_a_folder_that_cannot_be_made_gets_a_notice():
    Path(os.environ["XDG_DATA_HOME"]).write_text("a file")
    assert "not being saved" in run(FIRST).notices[0]


def test_the_version_1_fixture_resumes_a_whole_temple():
    progress = Progress({"armillary", "i", "j", "targets"}, {0, 1, 2}, set(range(11)), 10, 131.5, 2)
    assert read_save(FIXTURE)._replace(level="") == Save("", progress, 170.9)
    temple = load_level(Path(__file__).parents[2] / "assets" / "temple.glb")
    saves_folder().mkdir(parents=True)
    shutil.copy(FIXTURE, saves_folder() / "temple.json")
    session = Session(temple, Settings())
    session.resume(SaveSlot(temple).read().progress)
    world = session.world
    assert progress_of(world) == progress
    poses = {machine.marker: solid.pose for machine, solid in zip(world.machinery.machines, session.scene.solids)}  # noqa: B905
    lifts = {gate.text("opens"): poses[gate].translation.y - gate.position.y for gate in temple.all("gate")}
    assert lifts == pytest.approx({"targets": -3.5, "relics": 0.0})
    assert all(abs(poses[gong].rotation.rotate(Z_AXIS).dot(UP)) > 0.9 for gong in temple.all("target"))
    assert world.machinery.armillary.is_locked()
    session.advance_to(0.2)
    assert "turning bridge" in world.quest.guide.goal.text("hint")
    assert world.quest.happenings == []
    session.resume(Progress(frozenset({"armillary", "i", "j"}), checkpoint=9))  # on the terrace, with the door behind
    assert "turret" in session.world.quest.guide.goal.text("hint")


def test_the_game_is_killed_after_a_checkpoint_and_resumed(desktop, tmp_path, capsys):
    yard, trace = tmp_path / "yard.glb", tmp_path / "trace.csv"
    yard.write_bytes(write_glb(model_of(floor(), nodes=markers())))
    options, path = ("--level", yard, "--size", "320x200", "--quality", "low"), SaveSlot(load_level(yard)).path
    with desktop.start(*options) as running, running.holding("w"):
        wait_for(path.exists, "the save")
        running.process.kill()
    saved = path.read_bytes()
    z = (FIRST, SECOND)[json.loads(saved)["progress"]["checkpoint"]][2]

    def headless_start(*more):
        assert main(["--headless", "--level", str(yard), "--seconds", "0.1", "--trace", str(trace), *more]) == 0
        return float(trace.read_text().splitlines()[1].split(",")[3])

    assert (headless_start("--continue"), headless_start()) == pytest.approx((z, 0))
    assert path.read_bytes() == saved
    with desktop.start(*options) as running:
        running.until("'Press Enter' in game.screen._notice")
        running.key("Return")
        running.until(f"abs(game.session.pose.position.z - {z}) < 0.01")
    path.write_text("{")
    assert headless_start("--continue") == 0
    assert "is damaged" in capsys.readouterr().err
    assert path.read_text() == "{"
