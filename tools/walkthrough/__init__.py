"""Plays a level from the start to the ending by input alone, and keeps that input as a replay."""

from __future__ import annotations

from collections.abc import Callable

from game.formats.replay import Replay
from game.play.session import Session
from game.settings import Settings
from game.world.level import Level
from tools.walkthrough.bot import Bot
from tools.walkthrough.plan import play


def play_temple(session: Session) -> None:
    play(Bot(session))


def record(level: Level, plan: Callable[[Session], None] = play_temple) -> Replay:
    session = Session(level, Settings())
    plan(session)
    return Replay(session.time, session.history, level=level.fingerprint())
