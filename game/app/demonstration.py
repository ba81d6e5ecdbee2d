"""A lecture's stretch of play: its settings while it lasts, and its moves until somebody takes over."""

from __future__ import annotations

from game.formats.moves import events_of
from game.formats.overrides import setting_slots
from game.lessons.lecture import PlayStep
from game.play.session import Session

PAUSE = 1.0  # seconds before the first move, for the class to find the explorer
AHEAD = 2.0  # seconds of script in hand, which is more than any frame. So an empty script was taken over
TURN_ON_THE_SPOT = {"controls.scheme": "classic"}  # so that a move means the same on anyone's machine
TINKERED_WITH = ("xray.", "camera.")  # what the lecturer does in the X-ray must not spoil the next step


class Demonstration:
    def __init__(self, session: Session, step: PlayStep) -> None:
        self._session, self._moves = session, step.moves
        settings = {**(TURN_ON_THE_SPOT if step.moves else {}), **step.settings}
        self._before = {
            name: value for name, value in self._values().items() if name in settings or name.startswith(TINKERED_WITH)
        }
        session.take_over()
        for name, value in settings.items():
            session.change(name, value)
        self._next_round = session.time + PAUSE
        if step.moves:
            session.tap("checkpoint")  # so that they do the same in the hall as they did in rehearsal
            self._add_a_round()

    def keep_going(self) -> None:
        script = self._session.script
        if not script:
            self._moves = ()  # for good, though rewinding fills the script again
        while self._moves and script[-1][0] < self._session.time + AHEAD:
            self._add_a_round()

    def undo(self) -> None:
        self._session.take_over()
        values = self._values()
        for name, value in self._before.items():
            if values[name] != value:
                self._session.change(name, value)

    def _add_a_round(self) -> None:
        self._session.script.extend(events_of(self._moves, self._next_round))
        self._next_round += sum(move.seconds for move in self._moves)

    def _values(self) -> dict[str, object]:
        slots = setting_slots(self._session.settings)
        return {name: getattr(section, field.name) for name, (section, field) in slots.items()}
