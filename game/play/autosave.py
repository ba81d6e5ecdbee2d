"""Saving as the player goes. The disk is left to a thread of its own, so that no frame waits for it."""

from __future__ import annotations

from collections import deque
from concurrent.futures import ThreadPoolExecutor

from game.formats.errors import InputError, warn
from game.formats.saves import Progress
from game.play.save_slot import SaveSlot
from game.play.session import Session
from game.world.progress import progress_of

BEHIND = "Your saved game is further on, so this run is not being saved. The menu can go back to it, or replace it"


class Autosave:
    _saved: Progress | None
    _last_milestone: tuple[Progress, bool]
    _knows_of_the_save: bool  # the player needs no telling that it is further on

    def __init__(self, session: Session) -> None:
        self._session, self._disk = session, ThreadPoolExecutor(1, "autosave")
        self.notices: deque[str] = deque()
        self._last_failure = ""
        self._open_level()
        self._begin_run()

    @property
    def further_on(self) -> Progress | None:
        """The saved progress, while this run has yet to catch up with it."""
        world = self._world
        return None if world.quest.finished_at is not None or progress_of(world).covers(self._saved) else self._saved

    @property
    def has_just_begun(self) -> bool:
        """With nothing to lose. A checkpoint may lie at the start."""
        return progress_of(self._world).extent <= (0, 0, 1)

    def update(self, is_players_own: bool = True) -> None:
        """Once a frame. What a lecture does with the explorer is not the player's own."""
        self._is_players_own = is_players_own
        if self._session.world is not self._world:
            self._save()
            if self._session.world.level is not self._slot.level:
                self._open_level()
            self._begin_run()
        if (milestone := self._milestone()) != self._last_milestone:
            self._last_milestone = milestone
            self._save()
            if self.further_on and is_players_own and not (self._knows_of_the_save or self.has_just_begun):
                self._knows_of_the_save = True
                self.notices.append(BEHIND)

    def resume(self) -> None:
        if progress := self.further_on:
            self._session.resume(progress)
            self._begin_run()

    def replace(self) -> None:
        """The player has asked for this run to take the saved one's place."""
        self._saved = None
        self._save(insists=True)

    def close(self) -> None:
        self.update(self._is_players_own)
        self._save()  # for the time since the last checkpoint
        self._disk.shutdown()

    def _open_level(self) -> None:
        self._slot, save = SaveSlot(self._session.world.level), None
        try:
            save, notice = self._disk.submit(self._slot.open).result()  # after any write that is still waiting
            self._tell(notice)
        except InputError as error:
            self._fail(error)
        self._saved, self.best_seconds = (save.progress, save.best_seconds) if save else (None, None)

    def _begin_run(self) -> None:
        self._world, self._is_players_own = self._session.world, True
        self._last_milestone = self._milestone()
        self._knows_of_the_save = self._is_over = False
        self.time_to_beat = self.best_seconds

    def _milestone(self) -> tuple[Progress, bool]:
        return progress_of(self._world)._replace(seconds=0.0), self._world.quest.finished_at is not None

    def _save(self, insists: bool = False) -> None:
        progress, is_finished = progress_of(self._world), self._world.quest.finished_at is not None
        if self._is_over or not self._is_players_own or not (insists or is_finished or any(progress.extent)):
            return
        if progress.covers(self._saved):
            self._saved, self._knows_of_the_save = None if is_finished else progress, True
        elif not is_finished:
            return
        if is_finished:
            self._is_over, self.best_seconds = True, min(progress.seconds, self.best_seconds or progress.seconds)
        self._disk.submit(self._store, self._slot, progress, is_finished, insists)

    def _store(self, slot: SaveSlot, progress: Progress, is_finished: bool, insists: bool) -> None:
        """On the disk's thread."""
        try:
            self._tell(slot.store(progress, is_finished, insists))
            self._last_failure = ""
        except InputError as error:
            self._fail(error)

    def _fail(self, error: InputError) -> None:
        """Every checkpoint tries again, but a full disk is worth only one notice."""
        if str(error) != self._last_failure:
            self._last_failure = str(error)
            self._tell(f"Progress is not being saved. {error}")

    def _tell(self, notice: str) -> None:
        if notice:
            warn(notice)
            self.notices.append(notice.replace(str(self._slot.path), self._slot.path.name))
