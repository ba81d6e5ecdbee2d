"""The title: a page of choices over the level's fly-through, from which any of the game's keys starts play."""

from __future__ import annotations

from functools import partial

from game.app.lectern import Lectern
from game.formats.assets import asset_path, own_level_name
from game.overlay.key_help import key_name, with_keys
from game.overlay.save_prompts import SavePrompts
from game.overlay.screen import Screen
from game.overlay.title_page import TitleButton, TitlePage
from game.play.backdrop import play_backdrop
from game.play.session import Session
from game.ui.menu import Item, Page
from game.world.level import load_level

PREMISES = {
    "temple": "Three relics, i, j and k, open the great gate. Find them, and bring them to the altar.",
    "crypt": "Six locks guard its heart. Each one opens when you discover a fact about rotation.",
}
# The keys of the last two buttons. If the player has bound one of them to an action, it keeps that action.
LECTURE_KEY = "PAGEDOWN"  # which a presentation clicker sends
OTHER_LEVEL_KEYS = {"temple": "_2", "crypt": "_1"}


class Title:
    """Shows the title page from its construction until `close`. The level must be a built-in one."""

    def __init__(self, screen: Screen, session: Session, lectern: Lectern, saves: SavePrompts) -> None:
        self._screen = screen
        self._session = session
        self._lectern = lectern
        self._saves = saves
        self._wants_other_level = False  # loading is slow, so it waits until the window has delivered its events
        self._screen.title = self._page()

    def update(self) -> None:
        """Keep the fly-through playing and the page up to date. Call this once in each frame while it is open."""
        if self._lectern.is_lecturing:
            self.close()
        elif self._wants_other_level:
            self._wants_other_level = False
            self._session.change_level(load_level(asset_path(f"{self._other_level}.glb")))
            self._saves.open_the_level()
            play_backdrop(self._session)
            self._screen.title = self._page()
        elif not self._session.cameras.cutscenes.holds_the_character:
            play_backdrop(self._session)

    def close(self) -> None:
        """Start play. The level starts again, so that the time at the title does not count."""
        if self._screen.title:
            self._screen.title = None
            self._session.change_level(self._session.world.level)
            self._session.advance_to(self._session.time)

    def press(self, name: str) -> None:
        """Handle a key that has no action, given its name."""
        if name == LECTURE_KEY and self._screen.menu.is_open:
            self._screen.menu.choose()
        elif name == LECTURE_KEY and self._screen.has_panels:
            self._list_lectures()
        elif name == OTHER_LEVEL_KEYS[self._level] and not self._screen.menu.is_open:
            self._change_level()

    def _continue(self) -> None:
        self.close()
        self._saves.accept_the_offer()

    def _change_level(self) -> None:
        self._wants_other_level = True

    @property
    def _level(self) -> str:
        return own_level_name(self._session.world.level.name) or "temple"

    @property
    def _other_level(self) -> str:
        return "crypt" if self._level == "temple" else "temple"

    def _page(self) -> TitlePage:
        keys = self._session.settings.keys
        has_panels = self._screen.has_panels
        saved = self._saves.summary_on_offer()
        movement_keys = with_keys(keys, "{forward} {turn_left} {back} {turn_right}")
        level_key = OTHER_LEVEL_KEYS[self._level]
        buttons = [
            TitleButton("Play", movement_keys, self.close, "Press any movement key to start"),
            TitleButton(
                "Continue",
                self._if_free("ENTER", "Enter"),
                self._continue if saved else None,
                f"Your saved game: {saved}" if saved else "There is no saved game in this level",
            ),
            TitleButton(
                "Lessons",
                key_name(keys, "lessons"),
                self._lectern.open_lessons if has_panels else None,
                "Interactive lessons on quaternions and the camera",
            ),
            TitleButton(
                "Lecture",
                self._if_free(LECTURE_KEY, "Page Down"),
                self._list_lectures if has_panels else None,
                "Present a lecture to a class",
            ),
            TitleButton(
                f"The {self._other_level.capitalize()}",
                self._if_free(level_key, level_key.removeprefix("_")),
                self._change_level,
                "Go to the other level",
            ),
        ]
        name = self._session.world.level.model.extras["title"]
        return TitlePage(name, PREMISES[self._level], buttons, selected=1 if saved else 0)

    def _if_free(self, name: str, as_shown: str) -> str:
        """Return the key as it is shown, or "" if the player has bound it to an action."""
        is_taken = any(name in names for names in vars(self._session.settings.keys).values())
        return "" if is_taken else as_shown

    def _list_lectures(self) -> None:
        items = [
            Item(name.capitalize(), partial(self._give, name), note=f"{talk.lesson.title}. {talk.lesson.summary}")
            for name, talk in self._lectern.talks.items()
        ]
        items.append(Item("Back", partial(self._screen.menu.show, None)))
        self._screen.menu.show(Page("Lectures", items))

    def _give(self, name: str) -> None:
        self._screen.menu.show(None)
        self.close()
        self._lectern.give(self._lectern.talks[name])
