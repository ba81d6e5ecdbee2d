"""Going back by up to ten seconds. What was undone then plays again, until the player does something else."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

from game.formats.events import Change
from game.memory import collect_young_objects
from game.play.session import SAME_TIME, Session
from game.play.snapshot import Snapshot

SECONDS = 10.0
INTERVAL = 0.18  # seconds between snapshots, at least. A time in between is reached by playing on from the one before


class _Moment(NamedTuple):
    """A time that can be returned to."""

    time: float
    event_count: int  # the length of the session's history
    scheme: str  # the control scheme. It is a setting, but a key changes it, so it is rewound too
    snapshot: Snapshot


class Rewinder:
    """Keeps snapshots of a session's last few seconds."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._level = session.world.level
        self._saves_loaded = session.saves_loaded
        self._moments: deque[_Moment] = deque()

    def remember(self) -> None:
        """Call it after each frame of play."""
        session = self._session
        moments = self._moments
        self._forget_an_earlier_game()
        if not moments or session.time >= moments[-1].time + INTERVAL:
            records = [session.history, session.script, session.forward_track]  # these outlast a rewind
            snapshot = Snapshot(session, excluded=records)
            moments.append(_Moment(session.time, len(session.history), session.settings.controls.scheme, snapshot))
            collect_young_objects()
        while len(moments) > 1 and moments[1].time <= session.time - SECONDS:
            moments.popleft()

    def go_back(self, seconds: float) -> float:
        """Restore the last snapshot from at least `seconds` ago, and return the time to play on to."""
        session = self._session
        moments = self._moments
        self._forget_an_earlier_game()
        if not moments:
            return session.time
        time = max(moments[0].time, session.time - seconds)
        while moments[-1].time > time + SAME_TIME:
            moments.pop()
        moment = moments[-1]
        moment.snapshot.restore()
        session.settings.controls.scheme = moment.scheme
        self._return_to_the_script(moment.event_count)
        return time

    def _forget_an_earlier_game(self) -> None:
        """Drop the snapshots from before a level or a saved game was loaded, since no event could redo that."""
        session = self._session
        if session.world.level is not self._level or session.saves_loaded != self._saves_loaded:
            self._level = session.world.level
            self._saves_loaded = session.saves_loaded
            self._moments.clear()

    def _return_to_the_script(self, event_count: int) -> None:
        """Move the undone events from the history back to the script. Changes of settings are applied now instead."""
        session = self._session
        undone = session.history[event_count:]
        del session.history[event_count:]
        moves = [(time, event) for time, event in undone if not isinstance(event, Change)]
        session.script.extendleft(reversed(moves))
        latest_changes = {event.key: event for _, event in undone if isinstance(event, Change)}
        for change in latest_changes.values():
            session.send(change)
