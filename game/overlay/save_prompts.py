"""What the player is told and asked about the saved game."""

from __future__ import annotations

from game.formats.saves import Progress
from game.overlay.captions import clock_text
from game.overlay.key_help import key_name
from game.overlay.screen import Screen
from game.play.autosave import Autosave
from game.play.session import Session
from game.ui.menu import Item
from game.world.level import Level

OFFER_SECONDS, NOTICE_SECONDS = 12.0, 8.0


class SavePrompts:
    def __init__(self, autosave: Autosave, screen: Screen, session: Session, can_resume: bool) -> None:
        """A replay that is being recorded starts from the start, so it cannot resume."""
        self._autosave, self._screen, self._session, self._can_resume = autosave, screen, session, can_resume
        self._offered_in: Level | None = None
        self._offer = ""

    def update(self) -> None:
        """Once a frame. Each notice waits its turn."""
        screen, level = self._screen, self._session.world.level
        if self._offer and (screen.menu.is_open or not self._on_offer()):
            screen.withdraw(self._offer)
            self._offer = ""
        if screen.has_notice or screen.menu.is_open:
            return
        if self._autosave.notices:
            screen.notify(self._autosave.notices.popleft(), NOTICE_SECONDS)
        elif level is not self._offered_in:
            self._offered_in = level
            if saved := self._on_offer():
                self._offer = f"{self._way_to_accept()} to continue your saved game ({_summary(saved)})"
                screen.notify(self._offer, OFFER_SECONDS)

    def accept_the_offer(self) -> None:
        if self._on_offer():
            self._resume()

    def menu_items(self) -> list[Item]:
        saved = self._autosave.further_on
        if saved is None:
            return []
        resume = Item("Continue saved game", self._resume, note=_summary(saved))
        replace = Item("Save this run instead", self._replace, note=f"Gives up the saved game: {_summary(saved)}")
        return [resume] * self._can_resume + [replace] * (not self._autosave.has_just_begun)

    def best_time(self) -> str:
        """To put beside the time of a finished run."""
        before = self._autosave.time_to_beat
        if before is None:
            return ""
        is_better = self._session.world.seconds_played < before
        return f"A new best! It was {clock_text(before)}" if is_better else f"Your best: {clock_text(before)}"

    def _on_offer(self) -> Progress | None:
        return self._autosave.further_on if self._can_resume and self._autosave.has_just_begun else None

    def _way_to_accept(self) -> str:
        """Enter is not a setting, so it takes no key from anyone's. An action that has it keeps it."""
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
