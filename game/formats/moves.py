"""A few moves for the explorer as a lecturer types them, such as ["turn_left 4", "wait 2", "about_face"]."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from game.formats.errors import InputError
from game.formats.events import ACTIONS, Event, Press, Release
from game.formats.values import known_name, number_between, quoted, within

TAP = 0.1  # seconds, for a move that gives none


class Move(NamedTuple):
    actions: tuple[str, ...]  # held together. A wait has none
    seconds: float


def parse_moves(value: object) -> tuple[Move, ...]:
    """A list, or one text with commas."""
    listed = [each for each in value.split(",") if each.strip()] if isinstance(value, str) else value
    if not isinstance(listed, list) or not all(isinstance(each, str) for each in listed):
        raise InputError(f'must be a list such as ["turn_left 4", "wait 2"], not {quoted(value)}.')
    return tuple(map(_move, listed))


def events_of(moves: Iterable[Move], start: float) -> list[tuple[float, Event]]:
    events: list[tuple[float, Event]] = []
    for actions, seconds in moves:
        events += [(start, Press(action)) for action in actions]
        start += seconds
        events += [(start, Release(action)) for action in actions]
    return events


def _move(text: str) -> Move:
    words, *number = re.split(r"\s(?=[-\d.])", text.strip(), maxsplit=1)
    with within(quoted(text)):
        names = [known_name(word.strip(), ("wait", *ACTIONS), "move") for word in words.split("+")]
        seconds = number_between(number[0].removesuffix("s"), 0.01, 3600) if number else TAP
    return Move(tuple(name for name in names if name != "wait"), seconds)
