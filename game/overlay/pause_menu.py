"""The pause menu and the ending."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from game.formats.assets import own_level_name
from game.overlay.captions import clock_text
from game.overlay.carving import FORMULA
from game.overlay.save_prompts import SavePrompts
from game.overlay.settings_pages import SettingsPages
from game.play.session import Session
from game.ui.menu import Item, Menu, Page
from game.world.quest import Quest
from game.world.world import World


class PauseMenu:
    def __init__(
        self,
        menu: Menu,
        session: Session,
        settings: SettingsPages,
        do: Callable[[str], None],
        saves: SavePrompts | None = None,
    ) -> None:
        """`do` carries out an action or a command by name."""
        self._menu, self._session, self._settings, self._do = menu, session, settings, do
        self._saves = saves
        self._celebrated: Quest | None = None

    def back(self) -> None:
        """Esc: from play to the pause page, and from any page to the one that led there."""
        page = self._menu.page
        self._menu.show(self._pause() if page is None else page.parent)

    def show_the_ending_when_due(self) -> None:
        world = self._session.world
        is_due = world.quest.finished_at is not None and self._session.cameras.finale is None
        if is_due and world.quest is not self._celebrated:
            self._celebrated = world.quest
            # The first is harmless, as the player may be pressing jump just now.
            choices = [("Keep exploring", ""), ("Play again", "restart"), ("Lessons", "lessons"), ("Quit", "quit")]
            if own_level_name(world.level.name):
                choices.insert(1, self._other_level())
            lines = [FORMULA, *self._time_taken()]
            self._menu.show(Page(_triumph(world), [self._item(*choice) for choice in choices], lines))

    def _time_taken(self) -> list[str]:
        world = self._session.world
        if world.quest.finished_at is None:
            return []
        best = self._saves.best_time() if self._saves else ""
        return [f"Your time: {clock_text(world.seconds_played)}", *filter(None, [best]), f"Falls: {world.falls}"]

    def _pause(self) -> Page:
        items = [self._item("Resume"), self._item("Last checkpoint", "checkpoint"), self._item("Restart", "restart")]
        items += self._saves.menu_items() if self._saves else []
        page = Page("Paused", items, self._time_taken())
        items.append(Item("Controls", partial(self._settings.show_keys, page)))
        items.append(Item("Settings", partial(self._settings.show, page)))
        items += [self._item("Fly-through", "flythrough")] if self._session.cameras.flythrough else []
        items.append(self._item(*self._other_level()))
        items += [self._item("Lessons", "lessons"), self._item("Quit", "quit")]
        return page

    def _other_level(self) -> tuple[str, str]:
        is_in_the_crypt = own_level_name(self._session.world.level.name) == "crypt"
        return ("Go to the temple", "temple") if is_in_the_crypt else ("Enter the Crypt", "crypt")

    def _item(self, label: str, action: str = "") -> Item:
        def choose() -> None:
            self._menu.show(None)
            if action:
                self._do(action)

        return Item(label, choose)


def _triumph(world: World) -> str:
    return "Every lock is open" if world.machinery.puzzles.all and not world.quest.relics else "The relics are yours"
