"""Chooses the sounds that go with what happens in the game."""

from __future__ import annotations

from game.audio.sound import Sound
from game.play.session import Session
from game.pose import Pose
from game.world.quest import Quest

# The sound for each state that the character can enter.
STATE_SOUNDS = {
    "jump": "jump",
    "side_jump": "jump",
    "back_jump": "jump",
    "roll": "roll",
    "vault": "grab",
    "pull_up": "grab",
    "hang": "grab",
}

# The sound for each kind of event in the quest. A kind that is not listed has a sound of its own name.
EVENT_SOUNDS = {"gate": "stone", "move": "lever", "solved": "lock"}

PAUSED_AMBIENCE_GAIN = 0.4
WALKING_STEP_GAIN = 0.55
LOUDEST_LANDING = 9.0  # metres per second at which a landing plays at full gain


class Soundtrack:
    """Watches a session from frame to frame, and plays a sound for each change."""

    def __init__(self, session: Session) -> None:
        self._sound: Sound | None = None  # opened in the second frame
        self._is_first_frame = True
        self._last_pose = session.pose
        self._last_footfalls = 0
        self._last_quest: Quest | None = None
        self._events_heard = 0  # how many of that quest's events have had their sound

    def update(self, session: Session, footfalls: int, paused: bool) -> None:
        """Play the sounds of one frame. `footfalls` is the number of steps that the character has taken so far."""
        if self._is_first_frame:  # opening the audio device is slow, and should not delay the first picture
            self._is_first_frame = False
            return
        if self._sound is None:
            self._sound = Sound()
        sound = self._sound
        settings = session.settings.sound
        sound.volume = 0.0 if settings.muted else settings.volume

        is_sliding = session.pose.state == "slide" and not paused
        sound.set_loop("ambience", PAUSED_AMBIENCE_GAIN if paused else 1.0)
        sound.set_loop("slide", 1.0 if is_sliding else 0.0)
        self._play_character(sound, session.pose, footfalls)
        self._play_events(sound, session.world.quest)
        sound.update()

    def close(self) -> None:
        """Stop every sound."""
        if self._sound is not None:
            self._sound.close()

    def _play_character(self, sound: Sound, pose: Pose, footfalls: int) -> None:
        last = self._last_pose
        if footfalls > self._last_footfalls and pose.grounded:
            sound.play("step", 1.0 if pose.state == "run" else WALKING_STEP_GAIN)
        # After a shimmy the hands are on the ledge already, so there is no new grab to hear.
        if pose.state != last.state and pose.state in STATE_SOUNDS and last.state != "shimmy":
            sound.play(STATE_SOUNDS[pose.state])
        if pose.grounded and not last.grounded:
            sound.play("land", pose.impact / LOUDEST_LANDING)
        self._last_pose = pose
        self._last_footfalls = footfalls

    def _play_events(self, sound: Sound, quest: Quest) -> None:
        if quest is not self._last_quest:
            self._last_quest = quest
            self._events_heard = 0
        for event in quest.happenings[self._events_heard :]:
            sound.play(EVENT_SOUNDS.get(event.kind, event.kind))
        self._events_heard = len(quest.happenings)
