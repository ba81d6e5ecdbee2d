"""Which sound goes with what."""

from __future__ import annotations

from game.audio.sound import Sound
from game.play.session import Session
from game.world.quest import Quest

ON_ENTERING = {
    "jump": "jump",
    "side_jump": "jump",
    "back_jump": "jump",
    "roll": "roll",
    "vault": "grab",
    "pull_up": "grab",
    "hang": "grab",
}
ON_HAPPENING = {"gate": "stone", "move": "lever", "solved": "lock"}  # the others are named as their sounds are


class Soundtrack:
    def __init__(self, session: Session) -> None:
        self._sound: Sound | None = None
        self._has_waited = False
        self._pose, self._footfalls = session.pose, 0
        self._quest: Quest | None = None
        self._heard = 0

    def update(self, session: Session, footfalls: int, paused: bool) -> None:
        if not self._has_waited:  # opening the device takes a while, and the first frame need not wait for it
            self._has_waited = True
            return
        self._sound = self._sound or Sound()
        sound, pose, quest = self._sound, session.pose, session.world.quest
        sound.volume = 0.0 if session.settings.sound.muted else session.settings.sound.volume
        sound.set_loop("ambience", 0.4 if paused else 1.0)
        sound.set_loop("slide", float(pose.state == "slide" and not paused))
        if footfalls > self._footfalls and pose.grounded:
            sound.play("step", 1.0 if pose.state == "run" else 0.55)
        if pose.state != self._pose.state and pose.state in ON_ENTERING and self._pose.state != "shimmy":
            sound.play(ON_ENTERING[pose.state])
        if pose.grounded and not self._pose.grounded:
            sound.play("land", pose.impact / 9.0)
        for happening in quest.happenings[self._heard if quest is self._quest else 0 :]:
            sound.play(ON_HAPPENING.get(happening.kind, happening.kind))
        self._pose, self._footfalls, self._quest, self._heard = pose, footfalls, quest, len(quest.happenings)
        sound.update()

    def close(self) -> None:
        if self._sound:
            self._sound.close()
