"""What all puzzles share, shown on a slab that slides along three notches."""

import pytest

from game.formats.errors import InputError
from game.formats.gltf.model import Material, Model
from game.maths.transform import Transform
from game.overlay.captions import hud_for
from game.play.rewind import Rewinder
from game.play.session import Session
from game.settings import Settings
from game.vec3 import Vec3
from game.world.advice import advice_on
from game.world.atmosphere import Atmosphere, atmosphere_of
from game.world.level import level_from
from game.world.progress import progress_of
from game.world.puzzles import puzzle as puzzle_module
from game.world.puzzles.kinds import PUZZLES
from game.world.puzzles.puzzle import Handle, Puzzle
from tools.crypt.palette import PAINT
from tools.temple.assembly import assemble
from tools.temple.shapes import box
from tools.temple.site import Site

BY_THE_HANDLE, BY_THE_RESET, BY_THE_TABLET = Vec3(0, 0, 0), Vec3(-4, 0, 0), Vec3(-4, 0, -6)


class Slab(Puzzle):
    __module__ = "game.slab"  # only the game's own objects are rewound
    IDEA, LESSON, HINTS = "Two steps make a stride.", "order", ("Push it.", "Push it twice with {use}.")

    def __init__(self, marker, pieces):
        super().__init__(marker, pieces)
        self.one("slab")
        self.begin(0)

    def moves(self, state):
        return ["push"]

    def after(self, state, move):
        return (state + 1) % 3

    def is_goal(self, state):
        return state == 2

    def handles(self):
        return [Handle(self.marker.position, "Push the slab", "push")]

    def pose_at_rest(self, part, state):
        return Transform(part.position + Vec3(state, 0, 0))


@pytest.fixture(autouse=True)
def slabs(monkeypatch):
    monkeypatch.setitem(PUZZLES, "slab", Slab)


def yard(of="slab", role="slab", twice=False, needs="", **extras):
    site = Site()
    box(site, PAINT, (-9, 9), (-1, 0), (-9, 9), cell=20)
    box(site, PAINT, (1.5, 2), (0, 3), (3, 7), cell=20)
    site.mark("spawn")
    for _ in range(1 + twice):
        site.mark("slab", (0, 1, 1), needs=needs)
    with site.at(-1, 0, 5), site.moving("part", of="slab", role=role):
        box(site, PAINT, (-0.3, 0.3), (0, 3), (-2, 2), cell=20)
    site.mark("reset", (-4, 1, 0.5), of=of)
    site.mark("tablet", (-4, 1, -7), of="slab")
    site.mark("gate", (0, 0, 8), opens="slab")
    return level_from(Model(assemble(site, "yard", {"paint": Material("paint")}, None), extras=extras))


def use_at(session, place, seconds=1.0):
    session.world.teleport(place, 0.0)
    session.step_world_to(session.time + 0.05)
    session.tap("use")
    session.step_world_to(session.time + seconds)


def hud_at(session, place):
    session.world.teleport(place, 0.0)
    session.advance_to(session.time + 0.05)
    return hud_for(session, 1.5)


def slab_x(session):
    return session.world.machinery.machines[-1].pose.translation.x


def test_solving_opens_the_gate_and_wakes_the_tablet():
    session = Session(yard(), Settings())
    assert hud_at(session, BY_THE_TABLET).inscription == ""
    assert hud_at(session, BY_THE_HANDLE).prompt == ("E", "Push the slab")
    for _ in range(3):  # the third does nothing
        use_at(session, BY_THE_HANDLE)
    assert [each.kind for each in session.world.quest.happenings] == ["move", "move", "solved", "gate"]
    assert slab_x(session) == 1.0
    session.cameras.cutscenes.skip()
    session.advance_to(session.time + 3)
    hud = hud_at(session, BY_THE_TABLET)
    assert (hud.inscription, hud.prompt[0]) == (Slab.IDEA, "L")


def test_the_reset_stone_puts_it_back():
    session = Session(yard(), Settings())
    use_at(session, BY_THE_HANDLE)
    assert slab_x(session) == 0.0
    use_at(session, BY_THE_RESET)
    assert slab_x(session) == -1.0


def test_it_cannot_be_worked_before_what_it_needs():
    session = Session(yard(needs="relics"), Settings())
    use_at(session, BY_THE_HANDLE)
    assert slab_x(session) == -1.0


def test_it_waits_rather_than_crush_her():
    session = Session(yard(), Settings())
    use_at(session, BY_THE_HANDLE)
    use_at(session, BY_THE_HANDLE, seconds=0.0)
    session.world.teleport(Vec3(1.0, 0, 5), 0.0)
    session.step_world_to(session.time + 1.5)
    assert slab_x(session) < 0.7
    assert not session.world.quest.achieved
    use_at(session, BY_THE_TABLET)
    assert session.world.quest.achieved == {"slab"}


def test_the_achievement_alone_restores_it():
    session = Session(yard(), Settings())
    session.resume(progress_of(session.world)._replace(achieved=frozenset({"slab"})))
    assert slab_x(session) == 1.0
    session.step_world_to(0.05)
    assert not session.world.quest.happenings


def test_rewinding_undoes_a_move():
    session = Session(yard(), Settings())
    rewinder = Rewinder(session)
    rewinder.remember()
    use_at(session, BY_THE_HANDLE)
    rewinder.go_back(5.0)
    assert (slab_x(session), session.world.machinery.puzzles.by_label["slab"].state) == (-1.0, 0)


def test_hints_come_one_by_one(monkeypatch):
    monkeypatch.setattr(puzzle_module, "HINT_SECONDS", 0.4)
    session, clues = Session(yard(), Settings()), []
    for _ in range(4):
        clues.append(hud_at(session, BY_THE_HANDLE).clue)
        session.step_world_to(session.time + 0.4)
    assert clues == ["", "Hint: Push it.", "Hint: Push it twice with E.", "Hint: Push it twice with E."]


@pytest.mark.parametrize(
    ("slip", "complaint"),
    [
        ({"of": "slap"}, "no puzzle has that label"),
        ({"role": "lid"}, "'role' 'slab', and has 0"),
        ({"twice": True}, "another puzzle is labelled 'slab'"),
        ({"atmosphere": {"sun": "bright"}}, "'sun' must be three numbers"),
        ({"atmosphere": {"haze": [0, -1, 0]}}, "'haze' must be three numbers from 0"),
        ({"atmosphere": {"to_sun": [0, 1, 0]}}, "'to_sun' must point up"),
        ({"atmosphere": {"sight": 0}}, "'sight' must be a number from 5"),
    ],
)
def test_a_slip_is_refused_before_play(slip, complaint):
    with pytest.raises(InputError, match=complaint):
        Session(yard(**slip), Settings())


def test_a_puzzle_is_an_achievement_that_gates_may_name():
    assert advice_on(yard()) == []


def test_an_atmosphere_changes_only_what_it_names():
    assert atmosphere_of(yard(atmosphere="foggy")) == Atmosphere()
    assert atmosphere_of(yard(atmosphere={"sun": [0, 0, 1]})) == Atmosphere(sun=Vec3(0, 0, 1))
