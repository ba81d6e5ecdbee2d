"""Decides what the heads-up display (HUD) says in the current state of the game. hud.py draws it."""

from __future__ import annotations

import math
from typing import Any

from game.overlay.hud import Hud, RelicIcon, Sight
from game.overlay.key_help import KeyHint, key_name, with_keys
from game.overlay.locks import lock_hint
from game.overlay.sketches import Sketch
from game.picture.effects import colour_of
from game.play.session import Session
from game.shots.cutaways import SECONDS
from game.world.armillary import Lever
from game.world.puzzles.puzzle import Puzzle
from game.world.puzzles.puzzles import Grip, Tablet
from game.world.quest import Happening

NEWS_SECONDS = 3.5
CHECKPOINT_NOTICE_SECONDS = 1.5
START_SECONDS = 1.0  # A checkpoint that is touched this soon after the start is not announced.
RECENT_HAPPENINGS = 4  # Only the last few events of the quest can still be on screen.


def hud_for(session: Session, aspect: float) -> Hud:
    """Return the contents of the HUD. `aspect` is the window's width divided by its height."""
    news = _latest_news(session)
    if session.camera_name in ("free", "cinematic"):
        return Hud(news=news if session.cameras.cutscenes.holds_the_character else "")

    world = session.world
    quest = world.quest
    puzzle = world.machinery.puzzles.near
    tablet = world.machinery.puzzles.tablet_near(session.pose.position)
    clue = with_keys(session.settings.keys, puzzle.hint()) if puzzle else ""
    relics = [RelicIcon(relic.label, colour_of(relic.marker), relic.label in quest.achieved) for relic in quest.relics]
    reached_checkpoint = any(_is_a_new_checkpoint(each, session) for each in _recent_happenings(session))
    sight = _turret_sight(session, aspect)
    locked_on = session.cameras.locked_on
    return Hud(
        status=puzzle.status() if puzzle else "",
        clue=f"Hint: {clue}" if clue else "",
        clue_picture=_clue_picture(puzzle, session) if puzzle and clue else (),
        inscription=tablet.text if tablet and tablet.is_awake else "",
        hint=lock_hint(world) or with_keys(session.settings.keys, _next_task(session)),
        relics=relics,
        news=news,
        minor_news="Checkpoint" if reached_checkpoint else "",
        prompt=_use_prompt(session) or _tablet_prompt(session, tablet),
        sight=sight,
        locked_on=session.view.project(locked_on.pose.translation, aspect) if locked_on and not sight else None,
    )


def clock_text(seconds: float) -> str:
    """Format a time as minutes, seconds and tenths, such as "2:05.3"."""
    minutes, tenths = divmod(round(seconds * 10), 600)
    return f"{minutes}:{tenths / 10:04.1f}"


def _next_task(session: Session) -> str:
    quest = session.world.quest
    if quest.finished_at is not None:
        return "Finished. {pause} opens the menu"
    goal = quest.guide.goal
    return goal.text("hint") if goal else ""


def _clue_picture(puzzle: Puzzle[Any], session: Session) -> Sketch:
    from game.overlay.hint_pictures import hint_picture  # it imports every puzzle, which most levels do not need

    return hint_picture(puzzle, session.view.forward)


def _turret_sight(session: Session, aspect: float) -> Sight | None:
    world = session.world
    if not world.turret:
        return None
    remaining = [target.marker.position for target in world.quest.targets if not target.is_hit]
    on_screen = [session.view.project(position, aspect) for position in remaining]
    return Sight(world.turret.zoom, world.turret.distance, on_screen)


def _recent_happenings(session: Session) -> list[Happening]:
    return session.world.quest.happenings[-RECENT_HAPPENINGS:]


def _latest_news(session: Session) -> str:
    """Return the message of the latest recent event that has one, or ""."""
    for happening in reversed(_recent_happenings(session)):
        if session.world_time - happening.time < NEWS_SECONDS:
            news = _news(happening, session)
            if news:
                return news
    return ""


def _news(happening: Happening, session: Session) -> str:
    quest = session.world.quest
    match happening.kind:
        case "relic":
            return next(f"You found the relic {each.label}" for each in quest.relics if each.marker is happening.marker)
        case "gate":
            # Taking a relic often opens a gate. The message about the relic comes first.
            is_showing_relic = any(_is_a_new_relic(each, session) for each in _recent_happenings(session))
            return "" if is_showing_relic else "A gate is opening"
        case "solved":
            return "Solved"
        case "lock":
            return "Gimbal lock! Two axes are aligned, so one direction of rotation is lost"
        case "ending":
            return f"Finished in {clock_text(happening.time - session.world.started_at)}"
    return ""


def _is_a_new_checkpoint(happening: Happening, session: Session) -> bool:
    since = max(session.world.started_at + START_SECONDS, session.world_time - CHECKPOINT_NOTICE_SECONDS)
    return happening.kind == "checkpoint" and happening.time > since


def _is_a_new_relic(happening: Happening, session: Session) -> bool:
    return happening.kind == "relic" and session.world_time - happening.time < SECONDS["relic"]


def _tablet_prompt(session: Session, tablet: Tablet | None) -> KeyHint | None:
    if not tablet:
        return None
    if tablet.is_awake:
        return KeyHint(key_name(session.settings.keys, "lessons"), "Open the lesson on this idea")
    return KeyHint("", "Solve the puzzle to read this tablet")


def _use_prompt(session: Session) -> KeyHint | None:
    """Return what the "use" key would do now, or None if nothing is within reach."""
    world = session.world
    usable = None if world.turret else world.within_reach()
    if not usable:
        return None
    key = key_name(session.settings.keys, "use")
    if isinstance(usable, Grip):
        return KeyHint(key if usable.handle.move else "", usable.handle.prompt)
    if isinstance(usable, Lever):
        gap = math.degrees(world.machinery.armillary.axle_gap())
        return KeyHint(key, f"Pull the lever. The outer and inner axes are {gap:.0f}° apart")
    return KeyHint(key, "Look through the sight")
