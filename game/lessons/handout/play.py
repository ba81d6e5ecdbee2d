"""Pictures of a lecture's stretches of play: how each starts, and its fault at its worst."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator
from itertools import islice

from game.formats.moves import Move, events_of
from game.formats.overrides import apply_values
from game.lessons.handout.figures import PICTURE, Figure
from game.lessons.lecture import PlayStep
from game.lessons.xray.comparison import Comparison
from game.picture.viewer import Viewer
from game.play.session import Session
from game.render.things import matrices_of
from game.rig.view import View
from game.settings import Settings
from game.ui.theme import Ink

FPS = 30
GLIMPSE, LONGEST = 0.5, 12.0  # seconds into the moves
A_WHOLE_TURN = (Move(("turn_left",), 4.0),)  # for a step with no moves of its own
VISIBLE = 0.1  # radians and metres together: two views that are closer than this look alike


class Playback:
    def __init__(self, viewer: Viewer, settings: Settings) -> None:
        self._viewer, self._settings = viewer, settings

    def glimpse(self, step: PlayStep) -> Figure:
        """Through the right camera, which gives nothing away."""
        session = self._played(step, round(FPS * GLIMPSE) if step.moves else 0)
        return self._figure(session, session.cameras.follow_view, "", "text")

    def fault(self, step: PlayStep) -> list[Figure]:
        """The right camera and the broken one when they differ most. Nothing, if these moves never part them."""
        gaps = [_gap(session) for session in self._frames(step)]
        if max(gaps) < VISIBLE:
            return []
        session = self._played(step, gaps.index(max(gaps)))
        views = session.cameras.follow_view, session.cameras.faulty_view or session.view
        return [self._figure(session, views[0], "Right", "green"), self._figure(session, views[1], "Broken", "red")]

    def _played(self, step: PlayStep, last_frame: int) -> Session:
        for session in islice(self._frames(step), last_frame + 1):
            self._viewer.animate(session)  # on every frame, since her posture blends from one to the next
        return session

    def _frames(self, step: PlayStep) -> Iterator[Session]:
        settings, moves = copy.deepcopy(self._settings), step.moves or A_WHOLE_TURN
        apply_values(settings, step.settings, "play")
        session = Session(self._viewer.stage.level, settings, script=events_of(moves, 1 / FPS))
        comparison = Comparison(settings)
        for frame in range(round(FPS * min(LONGEST, 1 + sum(move.seconds for move in moves)))):
            comparison.prepare(session.cameras, session.scene, session.pose)
            session.advance_to(frame / FPS)
            yield session

    def _figure(self, session: Session, view: View, title: str, colour: Ink) -> Figure:
        self._viewer.draw(session, [matrices_of(view, PICTURE)], at_full_size=True)
        alt = f"The game, through the {title.lower() or 'follow'} camera."
        return Figure(self._viewer.picture(), alt, title, colour)


def _gap(session: Session) -> float:
    right, broken = session.cameras.follow_view, session.cameras.faulty_view
    return right.orientation.angle_to(broken.orientation) + math.dist(right.position, broken.position) if broken else 0
