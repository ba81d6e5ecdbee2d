"""A step of a lecture in which the game is shown, and plays scripted moves until somebody takes control."""

from __future__ import annotations

from game.formats.moves import events_of
from game.formats.overrides import setting_slots
from game.lessons.lecture import PlayStep
from game.play.session import Session

START_DELAY = 1.0  # seconds before the first move, so that the class can find the character
# Seconds of moves that are kept queued. No frame is this long, so an empty queue means that somebody took control.
QUEUE_SECONDS = 2.0
SCRIPTED_CONTROLS = {"controls.scheme": "classic"}  # so that the moves do not depend on the lecturer's own setting
# These groups of settings are always restored, so that changes made in the X-ray do not affect the next step.
ALWAYS_RESTORED = ("xray.", "camera.")


class Demonstration:
    """Applies a play step's settings to the session, and repeats the step's moves until `undo` is called."""

    def __init__(self, session: Session, step: PlayStep) -> None:
        settings: dict[str, object] = dict(SCRIPTED_CONTROLS) if step.moves else {}
        settings.update(step.settings)
        self._session = session
        self._moves = step.moves  # emptied when somebody takes control
        self._values_to_restore = {
            name: value
            for name, value in self._current_values().items()
            if name in settings or name.startswith(ALWAYS_RESTORED)
        }
        self._next_repeat_time = session.time + START_DELAY

        session.take_over()
        for name, value in settings.items():
            session.change(name, value)
        if step.moves:
            session.tap("checkpoint")  # start from a known place, so that the moves have the same result every time
            self._queue_moves()

    def update(self) -> None:
        """Queue more moves if they are needed. Call this once in each frame."""
        script = self._session.script
        if not script:
            self._moves = ()  # stop permanently, even if rewinding fills the script again
        while self._moves:
            last_event_time, _ = script[-1]
            if last_event_time >= self._session.time + QUEUE_SECONDS:
                break
            self._queue_moves()

    def undo(self) -> None:
        """Stop the moves, and restore the settings from before the step."""
        self._session.take_over()
        current = self._current_values()
        for name, value in self._values_to_restore.items():
            if current[name] != value:
                self._session.change(name, value)

    def _queue_moves(self) -> None:
        self._session.script.extend(events_of(self._moves, self._next_repeat_time))
        self._next_repeat_time += sum(move.seconds for move in self._moves)

    def _current_values(self) -> dict[str, object]:
        slots = setting_slots(self._session.settings)
        return {name: getattr(slot.section, slot.field.name) for name, slot in slots.items()}
