"""The pause menu, and the menu at the end of a level."""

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


class PauseMenu:
    """Builds the pause page and the ending page, and shows them in a `Menu`."""

    def __init__(
        self,
        menu: Menu,
        session: Session,
        settings: SettingsPages,
        do: Callable[[str], None],
        saves: SavePrompts | None = None,
    ) -> None:
        """`do` is a function that carries out an action or a command, given its name."""
        self._menu = menu
        self._session = session
        self._settings = settings
        self._do = do
        self._saves = saves
        self._shown_ending_time: float | None = None  # the `finished_at` of the last ending that was shown

    def back(self) -> None:
        """Handle Esc: open the pause page during play, and otherwise go back one page."""
        page = self._menu.page
        self._menu.show(self._pause_page() if page is None else page.parent)

    def show_the_ending_when_due(self) -> None:
        """Show the ending page once, after the level is finished and its last cutscene has played."""
        world = self._session.world
        is_due = world.quest.finished_at is not None and self._session.cameras.cutscenes.finale is None
        if is_due and world.quest.finished_at != self._shown_ending_time:
            self._shown_ending_time = world.quest.finished_at
            self._menu.show(self._ending_page())

    def _ending_page(self) -> Page:
        world = self._session.world
        # The first item is harmless, because the player may be pressing the jump key just as the menu opens.
        items = [self._item("Keep exploring")]
        if own_level_name(world.level.name):
            items.append(self._other_level_item())
        items.append(self._item("Play again", "restart"))
        items.append(self._item("Lessons", "lessons"))
        items.append(self._item("Quit", "quit"))
        if world.quest.has_only_puzzles:
            return Page("Every lock is open", items, self._results())
        return Page("The relics are yours", items, [FORMULA, *self._results()])

    def _results(self) -> list[str]:
        """Return lines about the time and the falls of a finished run, or none if it is not finished."""
        world = self._session.world
        if world.quest.finished_at is None:
            return []
        lines = [f"Your time: {clock_text(world.seconds_played)}"]
        best_time = self._saves.best_time() if self._saves else ""
        if best_time:
            lines.append(best_time)
        lines.append(f"Falls: {world.falls}")
        return lines

    def _pause_page(self) -> Page:
        items = [self._item("Resume"), self._item("Last checkpoint", "checkpoint"), self._item("Restart", "restart")]
        page = Page("Paused", items, self._results())  # The page is made first, because some items return to it.
        if self._saves:
            items.extend(self._saves.menu_items())
        items.append(Item("Controls", partial(self._settings.show_keys, page)))
        items.append(Item("Settings", partial(self._settings.show, page)))
        if self._session.cameras.cutscenes.flythrough:
            items.append(self._item("Fly-through", "flythrough"))
        items.append(self._other_level_item())
        items.append(self._item("Lessons", "lessons"))
        items.append(self._item("Quit", "quit"))
        return page

    def _other_level_item(self) -> Item:
        if own_level_name(self._session.world.level.name) == "crypt":
            return self._item("Go to the temple", "temple")
        return self._item("Enter the Crypt", "crypt")

    def _item(self, label: str, action: str = "") -> Item:
        """Return an item that closes the menu, and then carries out `action` if there is one."""

        def choose() -> None:
            self._menu.show(None)
            if action:
                self._do(action)

        return Item(label, choose)
