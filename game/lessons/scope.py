"""A sight magnifies its motor's steps as well as its target, so its aim is slerped, and more slowly as it zooms."""

from __future__ import annotations

import math
from functools import cache, lru_cache

import numpy as np

from game.camera import FollowCamera
from game.collision.mesh import TriangleMesh
from game.collision.scene import Scene as Obstacles
from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, shapes
from game.lessons.kit.scenery import UPRIGHT, horizon
from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, yaw_quat
from game.quat import IDENTITY, Quat, slerp
from game.render.sketch import Shape
from game.rig.goal import HALF_TURN
from game.rig.view import View
from game.shots.scope import WIDEST, magnified
from game.vec3 import UP, Z_AXIS, Vec3
from game.world.level import Marker
from game.world.turret import STRONGEST_ZOOM, Turret, aim_half_life

lesson = Lesson(19, "The scope", "One small step of a motor, at 1× and 16×, with and without slerp.")

EYE = UP * 1.6
RANGE, TARGET_RADIUS = 60.0, 0.6  # metres
FPS = 60
STEP_AT = 0.5  # seconds into a run
HALF_LIFE = Code(aim_half_life, "return")


def new_turret(zoom: float, distance: float) -> Turret:
    """The game's turret, facing a wall that its rangefinder can measure."""
    wall = [[(-900.0, -900.0, distance), (900.0, -900.0, distance), (0.0, 900.0, distance)]]
    turret = Turret(Marker.of_extras("sight", {}), Obstacles(TriangleMesh(wall)))
    turret.distance = distance
    turret.magnify(2 * math.log2(zoom))
    turret.zoom = zoom
    return turret


@lru_cache(maxsize=16)
def aims(zoom: float, distance: float, degrees: float, slerped: bool) -> list[Quat]:
    """The aim in each frame of five seconds, in which the motor makes one step to the right."""
    before, after = [IDENTITY] * round(STEP_AT * FPS), []
    turret = new_turret(zoom, distance)
    turret.nudge(math.radians(degrees) * zoom, 0.0)  # it takes an angle as that looks through the sight
    for _ in range(5 * FPS + 1 - len(before)):
        if slerped:
            turret.step(set(), 1 / FPS)
        after.append(turret.pose.rotation if slerped else yaw_quat(-math.radians(degrees)))
    return before + after


def sight(aim: Quat, zoom: float) -> View:
    return View(EYE, aim * HALF_TURN, magnified(WIDEST, zoom))


def shift(aim: Quat, zoom: float) -> float:
    """How far the target is from the cross-hairs, in per cent of the picture's height."""
    return 50 * abs(sight(aim, zoom).project(EYE + Z_AXIS * RANGE, 1.0).x)


def worst_jump(run: list[Quat], zoom: float) -> float:
    """It is in the first frame after the motor's step."""
    return shift(run[round(STEP_AT * FPS)], zoom)


@cache
def target_board() -> Shape:
    rings = [
        shapes.lathe([(ring / 5, 0.0), ((ring + 1) / 5, 0.0)], (1.1, 1.1, 1.05, 0.0) if ring % 2 else shapes.TINTED, 28)
        for ring in range(5)
    ]
    return shapes.join(*rings)


@cache
def wood() -> Shape:
    """Trees behind the targets, and some nearer ones to either side."""
    dice = np.random.default_rng(3)
    crown = shapes.lathe([(0, 0.2), (0.3, 0.2), (0.12, 0.55), (0.21, 0.55), (0, 1)], (0.2, 0.55, 0.45, 0), 6, False)
    tree = shapes.join(crown, shapes.lathe([(0.04, 0), (0.04, 0.2)], (0.55, 0.42, 0.3, 0), 4))
    far = [(x + dice.uniform(-1, 1), -dice.uniform(135, 170), dice.uniform(4, 8)) for x in range(-24, 25, 4)]
    near = [(side * dice.uniform(0.2, 0.9) * z, -z, dice.uniform(5, 8)) for z in range(24, 100, 8) for side in (-1, 1)]
    return shapes.join(*(shapes.placed(tree, (x, y, 0), height) for x, y, height in far + near))


def through_sight(show: Show, aim: Quat, zoom: float, title: str, colour: Ink, target: Vec3 = Z_AXIS * RANGE) -> Scene:
    scene = show.scene(title, colour, view=sight(aim, zoom))
    horizon(scene)
    scene.solid(wood(), UPRIGHT, shadow=False)
    scene.rod(target + Z_AXIS * 0.2, target + EYE + Z_AXIS * 0.2, "dim", 0.06)
    scene.solid(target_board(), at=target + EYE, scale=TARGET_RADIUS, colour="red", shadow=False)
    for x, y in (1, 0), (-1, 0), (0, 1), (0, -1):
        hair = [(0.05 * x, 0.05 * y), (0.4 * x, 0.4 * y)]
        scene.overlay(hair, "page", 7.0)
        scene.overlay(hair, "accent", 3.5)
    return scene


@lesson.step(
    "The sight magnifies the motor's step too",
    "A step that is hardly seen at 1× throws the target across the picture at 16×, between one frame and the next.",
    question=Question(
        "A 1° step of the motor moves the picture by 2% of its height. And at 16×?",
        ["Still 2%", "About 8%", "About 30%", "Right out of sight"],
        answer=2,
        setting="A tank's sight is turned by a motor, one small step at a time.",
    ),
    seconds=4,
    still=0.8,
    formula="jump ≈ zoom × step",
    code=Code(magnified, "return"),
)
def magnified_step(show: Show) -> None:
    degrees, strongest = show.slider("Step", 1.0, 0.1, 2.0, "°", 1), show.slider("Zoom", 16, 1, STRONGEST_ZOOM, "×")
    aim = yaw_quat(-math.radians(degrees) * (0, 1, 0, -1, 0, 1, 0, -1, 0)[int(show.time * 2)])
    inks: tuple[Ink, Ink] = "green", "purple"
    for zoom, colour in zip((1.0, strongest), inks, strict=True):
        scene = through_sight(show, aim, zoom, f"{zoom:.0f}×", colour)
        if show.revealed:
            jump = shift(yaw_quat(math.radians(degrees)), zoom)
            scene.note = f"Each step jumps {jump:.0f}%"
            scene.overlay([(0, -0.5), (0, -0.56), (-jump / 50, -0.56), (-jump / 50, -0.5)], colour, 5.0)


@lesson.step(
    "Slerp the aim, sixteen times as slowly at 16×",
    "The step is spread over many frames. The picture then moves about as fast at 16× as it does at 1×.",
    question=Question(
        "Slerp the aim. How much longer must the half-life be at 16× than at 1×?",
        ["No longer", "Twice", "4 times", "16 times"],
        answer=3,
        setting="The picture should move about as fast at either zoom.",
    ),
    seconds=5,
    still=0.85,
    formula="the picture's speed ≈ zoom × step × ln 2 / half-life",
    code=HALF_LIFE,
)
def slerped_step(show: Show) -> None:
    strongest, curves = show.slider("Zoom", 16, 2, STRONGEST_ZOOM, "×"), []
    for slerped in False, True:
        colour: Ink = "blue" if slerped else "purple"
        for zoom in 1.0, strongest:
            run, name = aims(zoom, RANGE, 1.0, slerped), "slerp" if slerped else "no slerp"
            jump = f": at most {worst_jump(run, zoom):.1f}% a frame" if show.revealed else ""
            through_sight(show, run[round(show.time * FPS)], zoom, f"{zoom:.0f}×, {name}{jump}", colour)
        frames = sorted({*range(0, len(run), 6), round(STEP_AT * FPS) - 1})
        curves.append(Curve(name, [each / FPS for each in frames], [shift(run[each], zoom) for each in frames], colour))
    show.plot(f"The picture's shift at {strongest:.0f}×, in %", curves, "seconds", y_range=(0, 40), cursor=show.time)


@lesson.step(
    "The further the target, the gentler the aim",
    "The same angle sweeps more metres, and a far target is crossed sooner. So the half-life grows with range too.",
    question=Question(
        "A 1° step moves the aim 0.5 m on a target 30 m away. And at 120 m?",
        ["0.5 m", "2.1 m", "4.2 m", "8.4 m"],
        answer=1,
        setting="Both targets are 1.2 m across, and both sights are at 8×.",
    ),
    seconds=5,
    still=5,
    formula="sweep = range × tan(step)",
    code=HALF_LIFE,
)
def far_target(show: Show) -> None:
    zoom, rows = 8.0, []
    inks: tuple[Ink, Ink] = "green", "blue"
    for distance, colour in zip((30.0, show.slider("Range", 120, 20, 120, " m")), inks, strict=True):
        aim = aims(zoom, distance, 1.0, True)[round(show.time * FPS)]
        scene = through_sight(show, aim, zoom, f"At {distance:.0f} m", colour, Z_AXIS * distance)
        if show.revealed:
            sweep = distance * math.tan(aim.angle_to(IDENTITY))
            scene.note = f"{sweep:.1f} m from the bull: {'a hit' if sweep <= TARGET_RADIUS else 'a miss'}"
        rows.append([f"At {distance:.0f} m", f"{aim_half_life(zoom, distance):.2f} s"])
    show.table("Half-life", rows)


def target_yaw(time: float) -> float:
    return math.radians(14) * math.sin(time * math.tau / 3)


@lru_cache(maxsize=4)
def tracking(half_life: float) -> list[Quat]:
    """The view in each frame of six seconds, when the player's hand follows a moving target perfectly."""
    views = [IDENTITY]
    for frame in range(1, 6 * FPS + 1):
        views.append(slerp(views[-1], yaw_quat(target_yaw(frame / FPS)), half_life_fraction(1 / FPS, half_life)))
    return views


@lesson.step(
    "Smoothness is paid for in lag",
    "A slerped view is always behind the hand. That suits a heavy turret. Mouse look is not slerped.",
    question=Question(
        "Should a first-person game slerp its mouse look as well?",
        ["Yes: smoother is better", "No: the aim would lag", "It makes no difference"],
        answer=1,
        setting="The target is moving, and the player's hand follows it perfectly.",
    ),
    seconds=6,
    still=3.2,
    formula="lag ≈ ω × half-life / ln 2",
    code=Code(FollowCamera.look, "self.heading = "),
)
def lag(show: Show) -> None:
    frame, curves = round(show.time * FPS), []
    goal, frames = yaw_quat(target_yaw(frame / FPS)), range(0, 6 * FPS + 1, 6)
    ways: list[tuple[str, Ink, float]] = [("direct", "green", 0.0)]
    ways.append(("slerped", "blue", show.slider("Half-life", 0.15, 0.01, 0.4, " s", 2)))
    for name, colour, half_life in ways:
        run = tracking(half_life)
        scene = through_sight(show, run[frame], 1.5, name, colour, goal.rotate(Z_AXIS * 11))
        scene.note = f"{math.degrees(run[frame].angle_to(goal)):.1f}° behind" if show.revealed else ""
        yaws = [math.degrees(2 * math.asin(run[each].y)) for each in frames]
        curves.append(Curve(name, [each / FPS for each in frames], yaws, colour))
    show.plot("Heading, in degrees", curves, "seconds", y_range=(-15, 15), cursor=show.time)


class Gunner:
    """Steps a motor by half a degree, five times a second while a key is held. Until one is, it sweeps to and fro."""

    def __init__(self) -> None:
        self.turret = new_turret(STRONGEST_ZOOM, RANGE)
        self.right = self.up = self.wait = 0.0
        self.is_manned = False

    def advance(self, show: Show) -> None:
        self.is_manned |= bool(show.held)
        right, up, self.wait = show.key_axis("A", "D"), show.key_axis("S", "W"), self.wait - show.dt
        if not self.is_manned:
            right = (1, 1, 0, 0, -1, -1, -1, -1, 0, 0, 1, 1)[int(show.time * 2) % 12]
        if (right or up) and self.wait < 0:
            step, self.wait = math.radians(0.5), 0.2 if self.is_manned else 0.5 - show.time % 0.5
            right, up = (max(-0.3, min(0.3, at + by * step)) - at for at, by in ((self.right, right), (self.up, up)))
            self.right, self.up = self.right + right, self.up + up
            self.turret.nudge(right * self.turret.zoom, up * self.turret.zoom)
        self.turret.magnify(4 * show.key_axis("Q", "E") * show.dt)
        self.turret.step(set(), show.dt)


@lesson.step(
    "Take the controls",
    "Both sights share one motor, which moves half a degree at a time. Zoom out, and the difference fades.",
    seconds=6,
    endless=True,
    still=0.7,
    code=Code(Turret.step, "slerp("),
    keys="W A S D step the motor, Q E zoom",
)
def take_the_controls(show: Show) -> None:
    gunner = show.keep(Gunner)
    gunner.advance(show)
    turret = gunner.turret
    through_sight(show, yaw_quat(-gunner.right) * pitch_quat(-gunner.up), turret.zoom, "no slerp", "purple")
    through_sight(show, turret.pose.rotation, turret.zoom, "the game's turret", "blue")
    show.formula = f"zoom {turret.zoom:.1f}×          half-life {aim_half_life(turret.zoom, turret.distance):.2f} s"
