"""What is on each page of the menu."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from game.app.captions import clock_text
from game.app.gamepad import BUTTON_NAMES
from game.app.keys import KEYS, MEANINGS, key_name
from game.app.session import Session
from game.ui.menu import Item, Menu, Page
from game.world.quest import Quest

ENDING_DELAY = 1.5  # seconds to take it in before the menu covers it


class Pages:
    def __init__(self, menu: Menu, session: Session, tap: Callable[[str], None], quit_: Callable[[], None]) -> None:
        self._menu, self._session, self._tap, self._quit = menu, session, tap, quit_
        self._celebrated: Quest | None = None

    def back(self) -> None:
        """Esc: from play or an inner page to the pause page, and from there to play."""
        page = self._menu.page
        self._menu.show(self._pause() if page is None or page.table else None)

    def show_the_ending_when_due(self) -> None:
        world = self._session.world
        finished_at = world.quest.finished_at
        if finished_at is not None and world.time > finished_at + ENDING_DELAY and world.quest is not self._celebrated:
            self._celebrated = world.quest
            items = [self._action("Play again", "restart"), self._resume("Keep exploring"), Item("Quit", self._quit)]
            lines = ["i² = j² = k² = ijk = −1", f"Your time: {clock_text(finished_at - world.started_at)}"]
            self._menu.show(Page("The relics are yours", items, lines))

    def _pause(self) -> Page:
        return Page(
            "Paused",
            [
                self._resume("Resume"),
                self._action("Last checkpoint", "checkpoint"),
                self._action("Restart", "restart"),
                Item("Controls", partial(self._menu.show, self._controls())),
                Item("Quit", self._quit),
            ],
        )

    def _controls(self) -> Page:
        table = [(MEANINGS[action], key_name(action), BUTTON_NAMES.get(action, "")) for action in KEYS]
        table[4:4] = [("Look (click first)", "Mouse", "Right stick"), ("Zoom", "Wheel", "")]
        return Page("Controls", [Item("Back", self.back)], table=table)

    def _resume(self, label: str) -> Item:
        return Item(label, partial(self._menu.show, None))

    def _action(self, label: str, action: str) -> Item:
        def choose() -> None:
            self._menu.show(None)
            self._tap(action)

        return Item(label, choose)
