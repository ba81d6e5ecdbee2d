"""Pictures of a lecture's periods of play: how each starts, and the moment at which its camera fault is worst."""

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
GLIMPSE_SECONDS = 0.5  # the first picture is taken this far into the moves
LONGEST_SECONDS = 12.0  # only this much of the moves is searched for the fault
A_FULL_TURN = (Move(("turn_left",), 4.0),)  # for a step that has no moves
VISIBLE_DIFFERENCE = 0.1  # two cameras that differ by less than this look alike


class Playback:
    """Plays a lecture step's moves in the game, and takes pictures of them."""

    def __init__(self, viewer: Viewer, settings: Settings) -> None:
        self._viewer = viewer
        self._settings = settings

    def glimpse(self, step: PlayStep) -> Figure:
        """Return a picture of the start. It uses the correct camera, so that it does not reveal the fault."""
        frame = round(FPS * GLIMPSE_SECONDS) if step.moves else 0
        session = self._play_to(step, frame)
        return self._figure(session, session.cameras.followers.normal_view, "", "text")

    def fault(self, step: PlayStep) -> list[Figure]:
        """Return pictures from the correct and the faulty camera when they differ most, or [] if they never differ."""
        differences = [_camera_difference(session) for session in self._frames(step)]
        largest = max(differences)
        if largest < VISIBLE_DIFFERENCE:
            return []
        session = self._play_to(step, differences.index(largest))
        correct = session.cameras.followers.normal_view
        faulty = session.cameras.followers.substitute_view or session.view
        return [self._figure(session, correct, "Correct", "blue"), self._figure(session, faulty, "Faulty", "orange")]

    def _play_to(self, step: PlayStep, last_frame: int) -> Session:
        for session in islice(self._frames(step), last_frame + 1):
            self._viewer.animate(session)  # on every frame, because each posture is blended from the last
        return session

    def _frames(self, step: PlayStep) -> Iterator[Session]:
        """Play the step from the level's start, and yield the same session after each frame."""
        settings = copy.deepcopy(self._settings)
        apply_values(settings, step.settings, "play")
        moves = step.moves or A_FULL_TURN
        session = Session(self._viewer.stage.level, settings, script=events_of(moves, 1 / FPS))
        comparison = Comparison(settings)
        seconds = min(LONGEST_SECONDS, 1 + sum(move.seconds for move in moves))
        for frame in range(round(FPS * seconds)):
            comparison.prepare(session.cameras, session.scene, session.pose)
            session.advance_to(frame / FPS)
            yield session

    def _figure(self, session: Session, view: View, title: str, colour: Ink) -> Figure:
        self._viewer.draw(session, [matrices_of(view, PICTURE)], at_full_size=True)
        alt = f"The game, through the {title.lower() or 'follow'} camera."
        return Figure(self._viewer.picture(), alt, title, colour)


def _camera_difference(session: Session) -> float:
    """Return the angle in radians plus the distance in metres between the correct camera and the faulty one."""
    correct = session.cameras.followers.normal_view
    faulty = session.cameras.followers.substitute_view
    if faulty is None:
        return 0.0
    return correct.orientation.angle_to(faulty.orientation) + math.dist(correct.position, faulty.position)
