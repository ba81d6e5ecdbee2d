"""Saving as the player goes. A thread of its own writes to the disk, so that no frame waits for it."""

from __future__ import annotations

from collections import deque
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from game.formats.errors import InputError, warn
from game.formats.saves import Progress, Save
from game.play.save_slot import SaveSlot
from game.play.session import Session
from game.world.progress import has_same_markers, progress_of
from game.world.world import World

BEHIND = "This run is not being saved, because it lacks some of your saved progress.\nChoose which to keep in the menu"
OTHER_WINDOW = (
    "This run is not being saved, because another window has saved other progress.\nChoose which to keep in the menu"
)


class _Milestone(NamedTuple):
    """What is worth a save when it changes. The passing of time is not."""

    progress: Progress
    is_finished: bool


class Autosave:
    """Saves a session's progress whenever it changes, unless that would lose the progress of another run.

    A run may always replace what it saved itself, so the saved game follows a rewind.
    """

    def __init__(self, session: Session) -> None:
        self._session = session
        self._disk = ThreadPoolExecutor(1, "autosave")
        self.notices: deque[str] = deque()  # messages for the player, which the caller removes
        self._last_failure = ""

        self._slot = SaveSlot(session.world.level)

        # These belong to one run through the level.
        self._world: World
        self._saved: Progress | None  # what an earlier run or another window saved, which this run must catch up with
        self.time_to_beat: float | None  # the fastest finished run before this one, in seconds
        self._last_milestone: _Milestone
        self._is_players_own: bool  # False while a lecture is moving the character
        self._has_been_told: bool  # whether the player knows that this run is not being saved
        self._is_over: bool  # whether the finished run has been saved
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
                self._change_slot()
            self._begin_run()

        milestone = self._milestone()
        if milestone == self._last_milestone:
            return
        self._last_milestone = milestone
        self._save()
        if self.further_on and is_players_own and not self.has_just_begun:
            self._tell_once(BEHIND)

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

    def _change_slot(self) -> None:
        """Use the new level's slot. If the level was only reloaded, with the same markers, its save stays valid."""
        old = self._slot
        self._slot = SaveSlot(self._session.world.level)
        if self._slot.path == old.path and has_same_markers(self._slot.level, old.level):
            self._disk.submit(self._slot.inherit, old)

    def _begin_run(self) -> None:
        self._world = self._session.world
        save = self._read_save()
        self._saved = save.progress if save else None
        self.time_to_beat = save.best_seconds if save else None
        self._last_milestone = self._milestone()
        self._is_players_own = True
        self._has_been_told = False
        self._is_over = self._is_finished

    def _read_save(self) -> Save | None:
        try:
            save, notice = self._disk.submit(self._slot.open).result()  # this waits for any earlier write
        except InputError as error:
            self._fail(error)
            return None
        self._tell(notice)
        return save

    def _milestone(self) -> _Milestone:
        return _Milestone(progress_of(self._world)._replace(seconds=0.0), self._is_finished)

    def _save(self, overwrite: bool = False) -> None:
        progress = progress_of(self._world)
        is_finished = self._is_finished
        has_something_to_save = overwrite or is_finished or any(progress.extent)
        if not self._is_players_own or not has_something_to_save:
            return
        if is_finished and self._is_over:
            return
        self._is_over = is_finished  # a rewind can undo the ending
        if is_finished or progress.covers(self._saved):
            self._has_been_told = False
            self._disk.submit(self._store, self._slot, progress, is_finished, overwrite)

    def _store(self, slot: SaveSlot, progress: Progress, is_finished: bool, overwrite: bool) -> None:
        """This runs on the disk's thread."""
        try:
            kept_instead, notice = slot.store(progress, is_finished, overwrite)
        except InputError as error:
            self._fail(error)
            return
        self._last_failure = ""
        self._tell(notice)
        if kept_instead is not None and not is_finished:
            self._saved = kept_instead
            self._tell_once(OTHER_WINDOW)

    def _tell_once(self, reason: str) -> None:
        """Say why this run is not being saved, unless that has been said since it was last saved."""
        if not self._has_been_told:
            self._has_been_told = True
            self._tell(reason)

    def _fail(self, error: InputError) -> None:
        """Every checkpoint tries again, but the same failure is reported only once."""
        if str(error) != self._last_failure:
            self._last_failure = str(error)
            self._tell(f"Progress is not being saved. {error}")

    def _tell(self, notice: str) -> None:
        if notice:
            warn(notice)
            self.notices.append(notice.replace(str(self._slot.path), self._slot.path.name))
