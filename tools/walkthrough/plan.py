"""What the bot does, place by place. Pairs of numbers are x and z."""

from __future__ import annotations

import math

from game.maths.directions import yaw_of
from game.vec3 import Z_AXIS
from game.world.machines import Platform, RevolvingDoor
from tools.temple import passage, tower
from tools.temple.armillary import AQUEDUCT
from tools.temple.hall import BALCONY, GALLERY, STEP, SUMMIT
from tools.walkthrough.bot import Bot

ADMIRING = 3.0  # seconds, long enough for the short shot of a relic or a gate


def play(bot: Bot) -> None:
    bot.wait(1.0)
    for place in (_colonnade, _armillary, _aqueduct, _passage, _hall, _stair, _terrace, _shrine, _sanctum):
        place(bot)


def _wait_for_turn(bot: Bot, kind: type[Platform | RevolvingDoor], degrees: float, symmetry: float) -> None:
    """Until the machine has just come to this yaw, or to one that looks the same."""
    machine = bot.session.world.machinery.all(kind)[0]
    bot.until(lambda: (math.degrees(yaw_of(machine.pose.rotation.rotate(Z_AXIS))) - degrees) % symmetry < 10)


def _take(bot: Bot, label: str, x: float, z: float) -> None:
    bot.run((x, z))
    bot.until(lambda: label in bot.session.world.quest.achieved)
    bot.wait(ADMIRING)


def _colonnade(bot: Bot) -> None:
    bot.run((0, 2), (4, 3.6), (12, 4), (21.2, 4))
    bot.jump_to(28, 0, 4)
    bot.run((29.7, 4))
    _wait_for_turn(bot, RevolvingDoor, 320, 120)
    bot.run((31.2, 4.3))
    _wait_for_turn(bot, RevolvingDoor, 20, 120)
    bot.run((32.2, 5.5))
    _wait_for_turn(bot, RevolvingDoor, 80, 120)
    bot.run((33.6, 5.2), (34.8, 4.3), (37, 4))


def _armillary(bot: Bot) -> None:
    """Only the middle ring can bring the axles into line, but a player tries the others too."""
    for z, pulls in ((2, 1), (6, 1), (4, 3)):
        bot.run((39.2, z), within=0.3)
        bot.face(46, z)
        for _ in range(pulls):
            bot.tap("use", 1.0)
    bot.until(lambda: "armillary" in bot.session.world.quest.achieved)
    bot.wait(ADMIRING)
    bot.run((39.6, 5), (41.4, 5), within=0.25)
    _take(bot, "i", 46, 4)


def _aqueduct(bot: Bot) -> None:
    bot.run((44.2, 6), (44.6, 10), (44.6, 12.2), (43, 13), (36, 13))
    for brink in (30, 22):
        bot.run((brink - 0.1, 13))
        bot.jump_to(brink - 8, AQUEDUCT, 13)
    bot.run((11, 13))


def _passage(bot: Bot) -> None:
    bot.run((3, 10.4), (-2, 4), (-9, 2), (-13, 2))
    for bend in passage.BENDS[1:]:
        x, _, z = passage.centre_of(bend)
        bot.run((x, z), within=0.45)


def _hall(bot: Bot) -> None:
    bot.run((-34.3, 9), (-34, 15.2))
    bot.jump_to(-34, STEP, 20)
    bot.run((-34, 18.0))
    bot.jump_to(-34, GALLERY, 21)
    bot.run((-35, 19.7), (-39.6, 19.8), within=0.35)
    bot.face(-39.7, 10)
    for brink in (18.4, 13.4):
        bot.run((-39.7, brink - 0.1))
        bot.jump_to(-39.7, GALLERY, 8)
    bot.run((-39.5, 8.2))
    bot.hold("forward", "jump")
    bot.until(lambda: bot.pose.state == "hang", lambda: ["forward"])
    bot.until(lambda: bot.pose.position.x > -34.3, lambda: ["turn_right"])
    bot.until(lambda: bot.pose.grounded, lambda: ["forward"])
    bot.run((-33, 6.7), (-28.4, 6.4), within=0.35)
    bot.face(-28.3, 13)
    bot.run((-28.3, 7.9))
    bot.jump_to(-28.3, BALCONY, 14)
    bot.run((-28.4, 13.1))
    bot.jump_to(-28.5, SUMMIT, 18)
    _take(bot, "j", -28.5, 17.6)


def _stair(bot: Bot) -> None:
    bot.run((-28.5, 23.9))
    for step in range(1, tower.STEPS + 1):
        x, _, z = tower.foothold(step)
        bot.run((x, z), within=0.8)
    bot.run((-28.5, 23.2), (-28.5, 20))


def _terrace(bot: Bot) -> None:
    bot.run((-30.5, 11), (-28.8, 6.7), within=0.3)
    bot.tap("use", 1.5)
    for target, clicks in zip(bot.session.world.quest.targets, (3, 5, 7), strict=True):
        bot.aim_at(target.marker.position, clicks)
        bot.tap("jump", 0.8)
        if bot.session.world.turret:
            bot.wheel(-clicks)
    bot.wait(ADMIRING + 1.5)
    bot.run((-29.5, 11.5), (-27.5, 13), (-25.6, 13))
    bot.until(lambda: bot.pose.state == "slide", lambda: ["forward"])
    bot.until(lambda: bot.pose.grounded)
    bot.wait(0.4)


def _shrine(bot: Bot) -> None:
    bot.run((-10.6, 11.5), (-9.2, 8.5), (-4.8, 8.5), (-2, 6), (0, -6), (0, -15.9))
    _wait_for_turn(bot, Platform, -12, 180)
    bot.run((0, -20.5))
    _wait_for_turn(bot, Platform, 66, 180)
    bot.run((1.6, -21.3), (7, -21.5))
    _take(bot, "k", 14.2, -21.5)
    bot.wait(ADMIRING + 1.0)
    bot.tap("about_face", 0.7)
    bot.run((5.6, -21.5))
    _wait_for_turn(bot, Platform, 78, 180)
    bot.run((1.0, -21.5))
    _wait_for_turn(bot, Platform, -24, 180)
    bot.run((-0.2, -20), (0, -14))


def _sanctum(bot: Bot) -> None:
    bot.run((0, 20), (0, 32.2))
    bot.until(lambda: bot.session.world.quest.finished_at is not None)
    bot.wait(3.0)
