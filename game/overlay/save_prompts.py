"""Notices and menu items about the saved game."""

from __future__ import annotations

from game.formats.saves import Progress
from game.overlay.captions import clock_text
from game.overlay.key_help import key_name
from game.overlay.screen import Screen
from game.play.autosave import Autosave
from game.play.session import Session
from game.ui.menu import Item
from game.world.level import Level

OFFER_SECONDS = 12.0
NOTICE_SECONDS = 8.0


class SavePrompts:
    """Offers to continue a saved game when a level starts, and shows the notices of the autosave."""

    def __init__(self, autosave: Autosave, screen: Screen, session: Session, can_resume: bool) -> None:
        """`can_resume` is false while a replay is recorded, because a replay must begin at the start of the level."""
        self._autosave = autosave
        self._screen = screen
        self._session = session
        self._can_resume = can_resume
        self._offered_in: Level | None = None  # The offer is made once in each level.
        self._offer = ""  # the text of the offer, until it is withdrawn

    def update(self) -> None:
        """Show the next notice if no other notice or menu is on screen. Call this once per frame."""
        screen = self._screen
        level = self._session.world.level
        if self._offer and (screen.menu.is_open or not self._progress_on_offer()):
            screen.withdraw(self._offer)
            self._offer = ""
        if screen.has_notice or screen.menu.is_open or screen.title:
            return
        if self._autosave.notices:
            screen.notify(self._autosave.notices.popleft(), NOTICE_SECONDS)
        elif level is not self._offered_in:
            self._offered_in = level
            saved = self._progress_on_offer()
            if saved:
                self._offer = f"{self._how_to_accept()} to continue your saved game ({_summary(saved)})"
                screen.notify(self._offer, OFFER_SECONDS)

    def open_the_level(self) -> None:
        """Read the saved game of a level that has just been loaded, without waiting for the next frame."""
        self._autosave.update()

    def summary_on_offer(self) -> str:
        """Describe the saved game that `accept_the_offer` would continue, or return "" if there is none."""
        saved = self._progress_on_offer()
        return _summary(saved) if saved else ""

    def accept_the_offer(self) -> None:
        """Continue the saved game, if it is still on offer."""
        if self._progress_on_offer():
            self._resume()

    def menu_items(self) -> list[Item]:
        """Return the pause menu's items for a saved game that is further on than this run."""
        saved = self._autosave.further_on
        if saved is None:
            return []
        summary = _summary(saved)
        items = []
        if self._can_resume:
            items.append(Item("Continue saved game", self._resume, note=summary))
        if not self._autosave.has_just_begun:
            items.append(Item("Save this run instead", self._replace, note=f"Gives up the saved game: {summary}"))
        return items

    def best_time(self) -> str:
        """Return a line that compares a finished run with the best time, or "" if there is no best time yet."""
        previous_best = self._autosave.time_to_beat
        if previous_best is None:
            return ""
        is_better = self._session.world.seconds_played < previous_best
        return (
            f"A new best! It was {clock_text(previous_best)}"
            if is_better
            else f"Your best: {clock_text(previous_best)}"
        )

    def _progress_on_offer(self) -> Progress | None:
        return self._autosave.further_on if self._can_resume and self._autosave.has_just_begun else None

    def _how_to_accept(self) -> str:
        """Enter accepts the offer, unless the user has bound it to an action. Then only the menu can accept it."""
        keys = self._session.settings.keys
        is_taken = any("ENTER" in names for names in vars(keys).values())
        return f"Open the menu with {key_name(keys, 'pause')}" if is_taken else "Press Enter"

    def _resume(self) -> None:
        self._screen.menu.show(None)
        self._autosave.resume()
        self._screen.notify("Welcome back")

    def _replace(self) -> None:
        self._screen.menu.show(None)
        self._autosave.replace()
        self._screen.notify("This run is now your saved game")


def _summary(progress: Progress) -> str:
    falls = "1 fall" if progress.falls == 1 else f"{progress.falls or 'no'} falls"
    return f"{clock_text(progress.seconds)} played, {falls}"
