"""Lock-on takes only what the explorer can see, and lets go of what stays hidden."""

import pytest
from playing import hold, level, node, play, tap

from benchmarks.shapes import box, wall
from game.formats.events import Teleport
from game.vec3 import Vec3

LOCK = tap("lock_on", 0.1)
AHEAD = node("relic", (0, 1, 10))
SCREENED = level(wall((3, 5), (9, 5)), nodes=[AHEAD])
HIDE, SHOW = Teleport(Vec3(10, 0, 0)), Teleport(Vec3(0, 0, 0))


def target(where, events=LOCK, seconds=0.2, **options):
    return play(where, events, seconds, **options).session.cameras.locked_on


@pytest.mark.parametrize("steering", ["view", "version_1"])
def test_a_wall_hides_a_target_and_one_in_sight_is_taken_instead(steering):
    masonry, controls = wall((-3, 5), (3, 5)), {"steering": steering}
    assert target(level(masonry, nodes=[AHEAD]), controls=controls) is None
    behind = node("relic", (0, 1, -20), label="behind")
    assert target(level(masonry, nodes=[AHEAD, behind]), controls=controls).label == "behind"


def test_a_shut_gate_hides_a_target():
    assert target(level(nodes=[AHEAD, node("gate", (0, 0, 5), box((-2, 0, 0), (2, 3, 0.2)))])) is None


def test_a_target_is_seen_over_a_low_wall():
    assert target(level(wall((-3, 2), (3, 2), height=1.4), nodes=[AHEAD]))


@pytest.mark.parametrize("kind", ["relic", "target"])
def test_its_own_solid_does_not_hide_a_target(kind):
    assert target(level(nodes=[node(kind, (0, 1.5, 10), box((-1, -1, -1), (1, 1, 1)))]), seconds=1.5)


@pytest.mark.parametrize("fps", [10, 240])
def test_it_lets_go_after_a_second_out_of_sight(fps):
    assert target(SCREENED, [*LOCK, (0.5, HIDE)], 1.4, fps=fps)
    assert target(SCREENED, [*LOCK, (0.5, HIDE)], 1.6, fps=fps) is None


def test_short_spells_out_of_sight_do_not_add_up():
    assert target(SCREENED, [*LOCK, (0.2, HIDE), (0.9, SHOW), (1.2, HIDE)], 1.9, fps=10)


def test_losing_a_target_steers_the_same_at_any_frame_rate():
    events = [*LOCK, (0.2, HIDE), *hold("turn_left", 0.3)]
    slow, fast = (play(SCREENED, events, 2, fps, controls={"scheme": "modern"}) for fps in (7, 90))
    assert slow.session.cameras.locked_on is None
    assert slow.feet[-1].tolist() == fast.feet[-1].tolist()
