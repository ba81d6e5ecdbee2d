"""Going back up to ten seconds. What was undone plays again, until the player does something else."""

from __future__ import annotations

import gc
from collections import deque
from itertools import compress
from typing import Any, NamedTuple

from game.collision.scene import Scene
from game.formats.events import Change
from game.maths.transform import Transform
from game.play.session import SAME_TIME, Session
from game.shots.cinematic import Cinematic
from game.shots.path import Path
from game.world.level import Level, Marker

SECONDS = 10.0
INTERVAL = 0.2  # between snapshots. Times between them are reached by playing on from the one before
UNCHANGING = (Level, Marker, Scene, Path, Cinematic, Transform, tuple)
SKIPPED_MODULES = ("game.formats", "game.settings", "game.collision.patch", "game.collision.sight_lines")


class Snapshot(NamedTuple):
    time: float
    events: int
    scheme: str
    contents: list[tuple[Any, Any]]  # each mutable container, with a shallow copy of it


class _Mutability(dict[type, bool]):
    """Whether the session can change an object of each kind, worked out when the kind is first met."""

    def __missing__(self, kind: type) -> bool:
        ours = kind.__module__.startswith("game.") and not kind.__module__.startswith(SKIPPED_MODULES)
        plain = kind.__dictoffset__ != 0 and not issubclass(kind, UNCHANGING)
        self[kind] = kind in (list, set, dict) or (ours and plain)
        return self[kind]


_is_mutable = _Mutability().__getitem__


class Rewinder:
    def __init__(self, session: Session) -> None:
        self._session, self._level = session, session.world.level
        self._snapshots: deque[Snapshot] = deque()

    def remember(self) -> None:
        """After each frame of play."""
        session, snapshots = self._session, self._snapshots
        if session.world.level is not self._level:  # or it would be kept in memory
            self._level = session.world.level
            snapshots.clear()
        if not snapshots or session.time >= snapshots[-1].time + INTERVAL - 0.02:
            scheme = session.settings.controls.scheme
            snapshots.append(Snapshot(session.time, len(session.history), scheme, self._contents()))
            # Python collects when more has been made than freed. Here the two balance, so it would put off looking
            # through the snapshots until there were hundreds, and then stutter.
            gc.collect(1)
        while len(snapshots) > 1 and snapshots[1].time <= session.time - SECONDS:
            snapshots.popleft()

    def go_back(self, seconds: float) -> float:
        """Restores a moment just before, and returns the time to play on to."""
        session, snapshots = self._session, self._snapshots
        if not snapshots:
            return session.time
        time = max(snapshots[0].time, session.time - seconds)
        while snapshots[-1].time > time + SAME_TIME:
            snapshots.pop()
        snapshot, settings = snapshots[-1], session.settings
        for container, saved in snapshot.contents:
            container.clear()
            container.extend(saved) if isinstance(container, list) else container.update(saved)
        undone, session.history[snapshot.events :] = session.history[snapshot.events :], []
        settings.controls.scheme = snapshot.scheme
        # Settings stay as they are now, so that the same moves can be seen with another camera.
        session.script.extendleft(reversed([each for each in undone if not isinstance(each[1], Change)]))
        changes = {event.key: event for _, event in undone if isinstance(event, Change)}
        for change in changes.values():
            session.send(change)
        return time

    def _contents(self) -> list[tuple[Any, Any]]:
        """Walks every object of ours that the session can change. They are restored in place."""
        session = self._session
        seen, found = {id(session.history), id(session)}, []
        layer: list[Any] = [session]
        while layer:
            members: list[Any] = []
            for item in layer:
                container = item if type(item) in (list, set, dict) else vars(item)
                found.append((container, container.copy()))
                members += container.values() if type(container) is dict else container
            # There are thousands, nearly all numbers and tuples, so they are sifted without a loop in Python.
            mutable = {id(each): each for each in compress(members, map(_is_mutable, map(type, members)))}
            layer = [each for key, each in mutable.items() if key not in seen]
            seen.update(mutable)
        return found
