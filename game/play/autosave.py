"""Saving as the player goes. A thread of its own writes to the disk, so that no frame waits for it."""

from __future__ import annotations

from collections import deque
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from game.formats.errors import InputError, warn
from game.formats.saves import Progress
from game.play.save_slot import SaveSlot
from game.play.session import Session
from game.world.progress import progress_of
from game.world.world import World

BEHIND = "Your saved game is further on, so this run is not being saved. The menu can go back to it, or replace it"


class _Milestone(NamedTuple):
    """What is worth a save when it changes. The passing of time is not."""

    progress: Progress
    is_finished: bool


class Autosave:
    """Saves a session's progress whenever it changes, unless the saved game is further on."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._disk = ThreadPoolExecutor(1, "autosave")
        self.notices: deque[str] = deque()  # messages for the player, which the caller removes
        self._last_failure = ""

        # These belong to the level.
        self._slot: SaveSlot
        self._saved: Progress | None
        self.best_seconds: float | None  # the fastest finished run
        self._open_level()

        # These belong to one run through the level.
        self._world: World
        self._last_milestone: _Milestone
        self._is_players_own: bool  # False while a lecture is moving the character
        self._knows_of_the_save: bool  # the player need not be told again that the save is further on
        self._is_over: bool  # the finished run has been saved
        self.time_to_beat: float | None  # `best_seconds` when this run began
        self._begin_run()

    @property
    def further_on(self) -> Progress | None:
        """The saved progress, if this run has not yet caught up with it."""
        if self._is_finished or progress_of(self._world).covers(self._saved):
            return None
        return self._saved

    @property
    def has_just_begun(self) -> bool:
        """True if this run has nothing to lose. One checkpoint does not count, because it may lie at the start."""
        return progress_of(self._world).extent <= (0, 0, 1)

    def update(self, is_players_own: bool = True) -> None:
        """Call it once a frame. What a lecture does with the character is not the player's own, and is not saved."""
        self._is_players_own = is_players_own
        if self._session.world is not self._world:
            self._save()
            if self._session.world.level is not self._slot.level:
                self._open_level()
            self._begin_run()

        milestone = self._milestone()
        if milestone == self._last_milestone:
            return
        self._last_milestone = milestone
        self._save()
        if self.further_on and is_players_own and not self._knows_of_the_save and not self.has_just_begun:
            self._knows_of_the_save = True
            self.notices.append(BEHIND)

    def resume(self) -> None:
        """Continue from the saved game, if it is further on."""
        progress = self.further_on
        if progress is not None:
            self._session.resume(progress)
            self._begin_run()

    def replace(self) -> None:
        """Let this run replace the saved game, even if that is further on."""
        self._saved = None
        self._save(overwrite=True)

    def close(self) -> None:
        """Save once more, and wait for the disk."""
        self.update(self._is_players_own)
        self._save()  # for the time that has passed since the last checkpoint
        self._disk.shutdown()

    @property
    def _is_finished(self) -> bool:
        return self._world.quest.finished_at is not None

    def _open_level(self) -> None:
        self._slot = SaveSlot(self._session.world.level)
        self._saved = None
        self.best_seconds = None
        try:
            save, notice = self._disk.submit(self._slot.open).result()  # this waits for any earlier write
        except InputError as error:
            self._fail(error)
            return
        self._tell(notice)
        if save is not None:
            self._saved = save.progress
            self.best_seconds = save.best_seconds

    def _begin_run(self) -> None:
        self._world = self._session.world
        self._last_milestone = self._milestone()
        self._is_players_own = True
        self._knows_of_the_save = False
        self._is_over = False
        self.time_to_beat = self.best_seconds

    def _milestone(self) -> _Milestone:
        return _Milestone(progress_of(self._world)._replace(seconds=0.0), self._is_finished)

    def _save(self, overwrite: bool = False) -> None:
        progress = progress_of(self._world)
        is_finished = self._is_finished
        has_something_to_save = overwrite or is_finished or any(progress.extent)
        if self._is_over or not self._is_players_own or not has_something_to_save:
            return
        if progress.covers(self._saved):
            self._saved = None if is_finished else progress
            self._knows_of_the_save = True
        elif not is_finished:
            return
        if is_finished:
            self._is_over = True
            self.best_seconds = min(progress.seconds, self.best_seconds or progress.seconds)
        self._disk.submit(self._store, self._slot, progress, is_finished, overwrite)

    def _store(self, slot: SaveSlot, progress: Progress, is_finished: bool, overwrite: bool) -> None:
        """This runs on the disk's thread."""
        try:
            self._tell(slot.store(progress, is_finished, overwrite))
            self._last_failure = ""
        except InputError as error:
            self._fail(error)

    def _fail(self, error: InputError) -> None:
        """Every checkpoint tries again, but the same failure is reported only once."""
        if str(error) != self._last_failure:
            self._last_failure = str(error)
            self._tell(f"Progress is not being saved. {error}")

    def _tell(self, notice: str) -> None:
        if notice:
            warn(notice)
            self.notices.append(notice.replace(str(self._slot.path), self._slot.path.name))
