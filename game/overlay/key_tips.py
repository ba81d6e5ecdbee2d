"""Teaching the keys one at a time, each at a moment when it is useful."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from game.formats.events import Look, Press, Stick
from game.overlay.key_help import KeyHint, with_keys
from game.play.session import Session
from game.vec3 import UP, Z_AXIS, Vec3

SHOWN_SECONDS = 8.0  # in total, after which an optional tip is not shown again
LINGER_SECONDS = 2.0  # for which a tip stays after it has stopped being useful, so that it can be read
LONGEST_INTERVAL = 0.5  # seconds. A longer time between two calls was a pause, in which the tip was not seen
LOOK_TIP_AFTER = 10.0  # seconds of play
SCHEME_TIP_AFTER = 60.0

# For looking at what is in front of the character, in metres.
JUMP_DISTANCE = 3.0
EDGE_DISTANCE = 1.2
DEEP_DROP = 1.5
KNEE_HEIGHT = 0.7
LEDGE_HEIGHT = 2.6  # the character can climb on to something that is lower than this


class Tip(NamedTuple):
    """One key, and when to show it."""

    hint: KeyHint  # each {action} stands for the name of its key
    learnt_by: tuple[str, ...]  # an action, "look" for the mouse, or a state of the character. Any one is enough
    is_useful: Callable[[Session], bool]
    is_optional: bool = True  # False if the game cannot be finished without it


def _ahead(session: Session, metres: float) -> Vec3:
    return session.pose.facing.rotate(Z_AXIS) * metres


def _is_blocked(session: Session, height: float, metres: float) -> bool:
    start = session.pose.position + UP * height
    hit = session.scene.sweep(start, start + _ahead(session, metres))
    return hit is not None and abs(hit.face_normal.y) < 0.5  # a slope is not an obstacle


def _has_a_drop_ahead(session: Session, metres: float) -> bool:
    if not session.pose.grounded or _is_blocked(session, KNEE_HEIGHT, metres):
        return False
    there = session.pose.position + _ahead(session, metres)
    return session.scene.sweep(there + UP * LEDGE_HEIGHT, there - UP * DEEP_DROP) is None


def _can_use_a_jump(session: Session) -> bool:
    goal = session.world.quest.guide.goal
    if goal is not None and "{jump}" in goal.text("hint"):
        return True
    if _is_blocked(session, KNEE_HEIGHT, JUMP_DISTANCE):
        feet = session.pose.position
        is_under_a_roof = session.scene.sweep(feet + UP * KNEE_HEIGHT, feet + UP * LEDGE_HEIGHT) is not None
        return not is_under_a_roof and not _is_blocked(session, LEDGE_HEIGHT, JUMP_DISTANCE + 1.0)
    return _has_a_drop_ahead(session, JUMP_DISTANCE)


def _is_hanging(session: Session) -> bool:
    return session.pose.state in ("hang", "shimmy")


def _is_resting_after(session: Session, seconds: float) -> bool:
    return session.pose.state == "idle" and session.world.seconds_played > seconds


def _is_classic(session: Session) -> bool:
    return session.settings.controls.scheme == "classic"


def _has_looked_aside(session: Session) -> bool:
    return session.pose.state == "idle" and session.view.forward.flat().dot(_ahead(session, 1.0)) < 0.5


_SIDEWAYS_KEYS = "{turn_left} {turn_right}"
_SIDEWAYS = ("turn_left", "turn_right")
# The first tip that is useful and has not been learnt is shown.
TIPS = (
    Tip(KeyHint("{forward}", "Climb up"), ("pull_up",), _is_hanging, is_optional=False),
    Tip(KeyHint(_SIDEWAYS_KEYS, "Move along the edge"), ("shimmy",), _is_hanging, is_optional=False),
    Tip(KeyHint("{forward}", "Run forward"), ("forward",), lambda session: True, is_optional=False),
    Tip(KeyHint(_SIDEWAYS_KEYS, "Steer left and right"), _SIDEWAYS, lambda session: True, is_optional=False),
    Tip(KeyHint("{jump}", "Jump"), ("jump",), _can_use_a_jump, is_optional=False),
    Tip(
        KeyHint("{walk}", "Hold to walk, and stop at edges"),
        ("walk",),
        lambda session: session.pose.state == "idle" and _has_a_drop_ahead(session, EDGE_DISTANCE),
    ),
    Tip(
        KeyHint("{about_face}", "Face the opposite way"),
        ("about_face",),
        lambda session: _is_classic(session) and "back" in session.controls.held,
    ),
    Tip(KeyHint("{recentre}", "Put the camera behind you"), ("recentre",), _has_looked_aside),
    Tip(
        KeyHint("Click", "Look around with the mouse"),
        ("look",),
        lambda session: _is_resting_after(session, LOOK_TIP_AFTER),
    ),
    Tip(
        KeyHint("{switch_controls}", "Try modern controls: move the way that you press"),
        ("switch_controls",),
        lambda session: _is_classic(session) and _is_resting_after(session, SCHEME_TIP_AFTER),
    ),
)


class KeyTips:
    """Remembers which keys the player has used, and chooses the one to teach."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._learnt: set[str] = set()
        self._events_read = 0  # of the session's history
        self._seconds_shown = dict.fromkeys(TIPS, 0.0)
        self._last_time = 0.0  # of the session's, when a tip was last chosen
        self._tip: Tip | None = None  # the latest one that was useful
        self._linger_seconds = 0.0  # that remain for it

    def observe(self) -> None:
        """Note what the player has done. Call this in every frame."""
        session = self._session
        if session.pose.state in ("pull_up", "shimmy"):
            self._learnt.add(session.pose.state)
        for _, event in session.history[self._events_read :]:
            match event:
                case Press(action):
                    self._learnt.add(action)
                case Look():
                    self._learnt.add("look")
                case Stick(right, up) if right or up:
                    self._learnt.update(("forward", *_SIDEWAYS))
        self._events_read = len(session.history)

    def choose(self) -> KeyHint | None:
        """Return the tip to show now, if any."""
        session = self._session
        interval = min(abs(session.time - self._last_time), LONGEST_INTERVAL)
        self._last_time = session.time
        if session.camera_name in ("free", "cinematic") or session.world.turret:
            return None
        self._linger_seconds -= interval
        useful = next((tip for tip in TIPS if self._is_still_needed(tip) and tip.is_useful(session)), None)
        if useful is not None:
            self._tip = useful
            self._linger_seconds = LINGER_SECONDS
        tip = self._tip
        if tip is None or self._linger_seconds <= 0.0 or not self._is_still_needed(tip):
            return None
        self._seconds_shown[tip] += interval
        return KeyHint(with_keys(session.settings.keys, tip.hint.key), tip.hint.meaning)

    def _is_still_needed(self, tip: Tip) -> bool:
        has_expired = tip.is_optional and self._seconds_shown[tip] > SHOWN_SECONDS
        return not has_expired and self._learnt.isdisjoint(tip.learnt_by)
