"""Plays the temple from the start to the ending by input alone, and keeps that input as a replay."""

from __future__ import annotations

from game.formats.replay import Replay
from game.play.session import Session
from game.settings import Settings
from game.world.level import Level
from tools.walkthrough.bot import Bot
from tools.walkthrough.plan import play


def record(level: Level) -> Replay:
    session = Session(level, Settings())
    play(Bot(session))
    return Replay(session.time, session.history, level=level.fingerprint())
