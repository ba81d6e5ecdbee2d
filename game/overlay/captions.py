"""What the screen should say about the game just now."""

from __future__ import annotations

import math

from game.overlay.hud import Hud, Sight
from game.overlay.key_help import key_name, with_keys
from game.overlay.locks import lock_hint
from game.picture.effects import colour_of
from game.play.session import Session
from game.shots.cutaways import SECONDS
from game.world.armillary import Lever
from game.world.puzzles.puzzles import Grip, Tablet
from game.world.quest import Happening

NEWS_SECONDS = 3.5


def hud_for(session: Session, aspect: float) -> Hud:
    world, quest = session.world, session.world.quest
    goal = None if quest.finished_at is not None else quest.guide.goal
    recent = [_news(each, session) for each in quest.happenings[-4:] if session.world_time - each.time < NEWS_SECONDS]
    news, sight = next(filter(None, reversed(recent)), ""), None
    if session.camera_name in ("free", "cinematic"):
        return Hud(news=news if session.cameras.is_in_a_cutscene else "")
    if world.turret:
        marks = [each.marker.position for each in quest.targets if not each.is_hit]
        points = [session.view.project(mark, aspect) for mark in marks]
        sight = Sight(world.turret.zoom, world.turret.distance, points)
    locked_on = session.cameras.locked_on
    puzzle, tablet = world.machinery.puzzles.near, world.machinery.puzzles.tablet_near(session.pose.position)
    clue = with_keys(session.settings.keys, puzzle.hint()) if puzzle else ""
    errand = goal.text("hint") if goal else ""
    if quest.finished_at is not None:
        errand = "Finished. {pause} opens the menu"
    return Hud(
        status=puzzle.status() if puzzle else "",
        clue=clue and f"Hint: {clue}",
        inscription=tablet.text if tablet and tablet.is_awake else "",
        hint=lock_hint(world) or with_keys(session.settings.keys, errand),
        relics=[(relic.label, colour_of(relic.marker), relic.label in quest.achieved) for relic in quest.relics],
        news=news,
        aside="Checkpoint" if any(_is_a_new_checkpoint(each, session) for each in quest.happenings[-4:]) else "",
        prompt=_prompt(session) or _tablet_prompt(session, tablet),
        sight=sight,
        locked_on=session.view.project(locked_on.pose.translation, aspect) if locked_on and not sight else None,
    )


def clock_text(seconds: float) -> str:
    minutes, tenths = divmod(round(seconds * 10), 600)
    return f"{minutes}:{tenths / 10:04.1f}"


def _news(happening: Happening, session: Session) -> str:
    quest = session.world.quest
    match happening.kind:
        case "relic":
            return next(f"You found the relic {each.label}" for each in quest.relics if each.marker is happening.marker)
        case "gate" if not any(_is_just_taken(each, session) for each in quest.happenings[-4:]):
            return "A gate is opening"
        case "solved":
            return "Solved"
        case "lock":
            return "Gimbal lock! Two axles are in line, and the rings have lost a way to turn"
        case "ending":
            return f"Finished in {clock_text(happening.time - session.world.started_at)}"
    return ""


def _is_a_new_checkpoint(happening: Happening, session: Session) -> bool:
    since = max(session.world.started_at + 1.0, session.world_time - 1.5)
    return happening.kind == "checkpoint" and happening.time > since


def _is_just_taken(happening: Happening, session: Session) -> bool:
    return happening.kind == "relic" and session.world_time - happening.time < SECONDS["relic"]


def _tablet_prompt(session: Session, tablet: Tablet | None) -> tuple[str, str] | None:
    if tablet and tablet.is_awake:
        return key_name(session.settings.keys, "lessons"), "Open the lesson on this"
    return ("", "The tablet will wake when the puzzle is solved") if tablet else None


def _prompt(session: Session) -> tuple[str, str] | None:
    world, use = session.world, key_name(session.settings.keys, "use")
    usable = None if world.turret else world.within_reach()
    if isinstance(usable, Grip):
        return use if usable.handle.move else "", usable.handle.prompt
    if isinstance(usable, Lever):
        gap = math.degrees(world.machinery.armillary.axle_gap())
        return use, f"Pull the lever. The outer and inner axles are {gap:.0f}° apart"
    return (use, "Look through the sight") if usable else None
