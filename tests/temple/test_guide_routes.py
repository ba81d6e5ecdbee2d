"""The guide follows a player who takes the temple's loops in another order."""

import pytest
from temple_fixtures import temple

from game.overlay.locks import lock_hint
from game.vec3 import Vec3
from game.world.guide import Guide
from game.world.spawn import Place
from game.world.world import World

START = (0, 0, 0)
IN_THE_PASSAGE = (-17.5, 0, 2)
IN_THE_COLONNADE = (16.5, 0, 4)
AT_RELIC_J = (-28.5, 7.6, 17.6)
AT_RELIC_K = (14.4, 0, -21.5)
ON_THE_JETTY = (0, 0, -14)


def visit(guide, *places, achieved=()):
    for place in places:
        guide.step(Vec3(*map(float, place)), set(achieved))
    return guide.achievements_ahead()[0]


def test_it_changes_to_the_loop_that_the_player_enters_and_back():
    guide = Guide(temple())
    assert visit(guide, START) == "armillary"
    assert visit(guide, IN_THE_PASSAGE) == "j"
    visit(guide, (-34, 0, 14))
    assert "vault" in guide.goal.text("hint")
    assert visit(guide, START) == "j"
    assert visit(guide, IN_THE_COLONNADE) == "armillary"
    assert "jump" in guide.goal.text("hint")


def test_after_j_it_goes_on_to_the_gongs_and_k_and_then_back_for_i():
    guide = Guide(temple())
    visit(guide, START, IN_THE_PASSAGE, AT_RELIC_J)
    assert visit(guide, AT_RELIC_J, achieved={"j"}) == "targets"
    assert visit(guide, (-28.7, 13.6, 6.7), achieved={"j", "targets"}) == "k"
    assert visit(guide, AT_RELIC_K, achieved={"j", "targets", "k"}) == "armillary"
    assert "courtyard" in guide.goal.text("hint")


@pytest.mark.parametrize("place", [(44, 0, 4), (46, 0.2, 4), (44, 0, 13)])
def test_walking_about_the_armillary_court_is_not_a_change_of_route(place):
    assert visit(Guide(temple()), START, (39.4, 0, 4), place) == "armillary"


def test_a_saved_game_on_the_second_loop_continues_on_it():
    guide = Guide(temple())
    guide.join_at(temple().all("checkpoint")[7].place, set())
    assert guide.achievements_ahead()[0] == "j"


def test_it_does_not_lead_along_a_locked_route_but_says_what_opens_it():
    world = World(temple(), Place(Vec3(*ON_THE_JETTY), 0.0))
    guide = world.quest.guide
    assert visit(guide, START, ON_THE_JETTY) == "armillary"
    assert "3 gongs" in lock_hint(world)
    visit(guide, START)
    assert lock_hint(world) == ""
