"""Lectures in a real window, with the keys that a clicker sends."""

import pytest
from pdf_files import COLOURS, pdf_of
from window_driver import open_desktop, wait_for

from game.lessons.lecture import read_lecture, shipped_lectures
from game.lessons.presenter.talk import Talk

SMALL = "--size", "320x180", "--quality", "low"
TALK, SETTINGS = "game.game.lectern.talk", "game.game.session.settings"
ON_A_SLIDE = "game.game.lectern.presenter is not None"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="module")
def desktop(home):
    with open_desktop(home, "640x480") as desktop:
        yield desktop


@pytest.mark.parametrize("name", shipped_lectures())
def test_page_down_alone_gives_a_shipped_lecture(desktop, home, name):
    talk = Talk(read_lecture(name))
    with desktop.start("--lecture", name, *SMALL, "--level", "tests/release/fixtures/yard.glb") as running:
        for page in range(len(talk.lesson.steps)):
            running.until(f"{TALK}.index == {page}")
            fault = talk.play.settings.get("xray.fault", "none") if talk.play else "none"
            seen = running.ask(f"{ON_A_SLIDE}, {SETTINGS}.xray.fault, bool(game.game.session.script)")
            assert seen == (not talk.play, fault, bool(talk.play))
            desktop.xdotool("key", "Next")
            talk.turn_page(1)
        running.settle()
        assert running.ask(f"{TALK}.index") == page
    assert not list(home.rglob("settings.toml"))


def test_page_down_alone_goes_between_a_pdf_and_live_steps(desktop, tmp_path):
    (tmp_path / "deck.pdf").write_bytes(pdf_of(["One", "Two", "Three"], size=(320, 180)))
    steps = ['slides = "deck.pdf"\npages = "1-2"', "play = {}", 'show = "order:2"', 'slides = "deck.pdf"\npages = 3']
    (tmp_path / "week.toml").write_text("".join(f"[[step]]\n{step}\n" for step in steps))
    level = "tests/release/fixtures/yard.glb"
    with desktop.start("--lecture", tmp_path / "week.toml", *SMALL, "--level", level) as running:
        running.point_at(200, 20)

        def colour_on_the_left():
            """The colour that fills exactly half of the window, if any does."""
            picture = desktop.picture()
            return next((each for each in COLOURS if (picture == each).all(axis=2).sum() == 160 * 180), None)

        for page, colour in enumerate([COLOURS[0], COLOURS[1], None, None, COLOURS[2]]):
            running.until(f"{TALK}.index == {page}")
            wait_for(lambda colour=colour: colour_on_the_left() == colour, f"page {page}")
            running.key("Next")


def test_a_lecture_opens_from_the_index_blanks_and_keeps_its_place(desktop):
    with desktop.start("--lesson", "order", *SMALL) as running:
        running.ask("setattr(game.course, 'lecture', 'quaternions')")
        running.key("Escape")
        desktop.xdotool("key", "Return")
        running.until("hasattr(game, 'game')")
        running.focus()
        running.key("Next", "Next")  # past the title and the outline, to the game
        running.until("bool(game.game.session.script)")
        x, y = running.ask("window.get_location()")

        def is_black():
            return not desktop.picture()[y + 30 : y + 140, x + 20 : x + 300].any()

        for blank, back in (("b", "Next"), ("period", "period")):
            running.key(blank)
            wait_for(is_black)
            running.key(back)
            wait_for(lambda: not is_black())
        running.key("a")
        running.until(f"{TALK}.index == 2 and not game.game.session.script")
        running.key("Escape", "Next")
        running.until(f"{TALK}.index == 3 and not game.game.screen.menu.is_open")
        for detour in (["Escape"], ["Escape", "Escape"], ["b"]):
            running.key(*detour)
            running.until(f"game.game.lectern.shown is not {TALK} or {TALK}.is_blank")
            running.key("Next")
            running.until(f"game.game.lectern.shown is {TALK}")
            assert running.ask(f"{TALK}.index, {TALK}.is_blank") == (3, False)
        running.key("Prior")
        running.until("bool(game.game.session.script)")
