"""A sight magnifies its motor's steps as well as its target. So its aim is slerped, and more slowly at a high zoom."""

from __future__ import annotations

import math
from functools import cache, lru_cache

import numpy as np

from game.camera import FollowCamera
from game.collision.mesh import TriangleMesh
from game.collision.scene import Scene as Obstacles
from game.lessons.kit import CodeOnRequest, Curve, Ink, Lesson, Question, Scene, Show, shapes
from game.lessons.kit.scenery import UPRIGHT, horizon
from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, yaw_quat
from game.quat import IDENTITY, Quat, slerp
from game.render.sketch import Shape
from game.rig.heading.goal import HALF_TURN
from game.rig.view import View
from game.shots.scope import WIDEST, magnified
from game.vec3 import UP, Z_AXIS, Vec3
from game.world.level import Marker
from game.world.turret import STRONGEST_ZOOM, Turret, aim_half_life

lesson = Lesson(19, "The scope", "One small step of a motor, at 1× and 16×, with and without slerp.")

SIGHT_POSITION = UP * 1.6
RANGE = 60.0  # metres to the target
TARGET_RADIUS = 0.6  # metres
FPS = 60
STEP_FRAME = FPS // 2  # the frame in which the motor makes its step
FRAMES_PER_SAMPLE = 6  # in a plot
PERCENT_PER_UNIT = 50  # screen coordinates run from -1 to 1, so one unit is half of the picture's height
HALF_LIFE = CodeOnRequest(aim_half_life, "return")

# Which way the motor is displaced, or moves, in each half second of an animation.
DISPLACEMENTS = 0, 1, 0, -1, 0, 1, 0, -1, 0
SWEEP = 1, 1, 0, 0, -1, -1, -1, -1, 0, 0, 1, 1

WHITE = 1.1, 1.1, 1.05, 0.0
LEAF_GREEN = 0.2, 0.55, 0.45, 0.0
TRUNK_BROWN = 0.55, 0.42, 0.3, 0.0


def new_turret(zoom: float, distance: float) -> Turret:
    """Return the game's turret, facing a wall `distance` metres away that its rangefinder can measure."""
    wall = [[(-900.0, -900.0, distance), (900.0, -900.0, distance), (0.0, 900.0, distance)]]  # one huge triangle
    turret = Turret(Marker.of_extras("sight", {}), Obstacles(TriangleMesh(wall)))
    turret.distance = distance
    turret.magnify(2 * math.log2(zoom))  # two clicks of the wheel double the zoom
    turret.zoom = zoom  # at once, and not gradually
    return turret


@lru_cache(maxsize=16)
def aims(zoom: float, distance: float, degrees: float, slerped: bool) -> list[Quat]:
    """Return the aim in each frame of five seconds, in which the motor makes one step of `degrees` to the right."""
    before = [IDENTITY] * STEP_FRAME
    frames_after = 5 * FPS + 1 - STEP_FRAME
    if not slerped:
        return before + [yaw_quat(-math.radians(degrees))] * frames_after

    turret = new_turret(zoom, distance)
    turret.nudge(math.radians(degrees) * zoom, 0.0)  # this takes the angle as it appears through the sight
    after = []
    for _ in range(frames_after):
        turret.step(set(), 1 / FPS)
        after.append(turret.pose.rotation)
    return before + after


def sight_view(aim: Quat, zoom: float) -> View:
    """Return the view through the sight. A turret aims along its +z axis, and a camera looks along its -z axis."""
    return View(SIGHT_POSITION, aim * HALF_TURN, magnified(WIDEST, zoom))


def shift(aim: Quat, zoom: float) -> float:
    """Return how far the target is from the cross-hairs, as a percentage of the picture's height."""
    on_screen = sight_view(aim, zoom).project(SIGHT_POSITION + Z_AXIS * RANGE, 1.0)
    return PERCENT_PER_UNIT * abs(on_screen.x)


def worst_jump(run: list[Quat], zoom: float) -> float:
    """Return the largest change of `shift` in one frame of a run from `aims`. The first change is the largest."""
    return shift(run[STEP_FRAME], zoom)


@cache
def target_board() -> Shape:
    """Return a disc of radius 1, in five rings that are alternately coloured and white."""
    rings = []
    for index in range(5):
        colour = shapes.TINTED if index % 2 == 0 else WHITE
        rings.append(shapes.lathe([(index / 5, 0.0), ((index + 1) / 5, 0.0)], colour, sides=28))
    return shapes.join(*rings)


@cache
def trees() -> Shape:
    """Return a row of trees behind the targets, and nearer ones to each side. The shape has z upwards, and -y ahead."""
    crown_profile = [(0, 0.2), (0.3, 0.2), (0.12, 0.55), (0.21, 0.55), (0, 1)]
    crown = shapes.lathe(crown_profile, LEAF_GREEN, sides=6, smooth=False)
    trunk = shapes.lathe([(0.04, 0), (0.04, 0.2)], TRUNK_BROWN, sides=4)
    tree = shapes.join(crown, trunk)

    generator = np.random.default_rng(3)
    copies = []
    for column in range(-24, 25, 4):
        x = column + generator.uniform(-1, 1)
        distance = generator.uniform(135, 170)
        copies.append(shapes.placed(tree, at=(x, -distance, 0), scale=generator.uniform(4, 8)))
    for distance in range(24, 100, 8):
        for side in (-1, 1):
            x = side * generator.uniform(0.2, 0.9) * distance
            copies.append(shapes.placed(tree, at=(x, -distance, 0), scale=generator.uniform(5, 8)))
    return shapes.join(*copies)


def sight_scene(show: Show, aim: Quat, zoom: float, title: str, colour: Ink, target: Vec3 = Z_AXIS * RANGE) -> Scene:
    """Add a viewport through the sight, with cross-hairs. `target` is the point on the ground under the target."""
    scene = show.scene(title, colour, view=sight_view(aim, zoom))
    horizon(scene)
    scene.solid(trees(), UPRIGHT, shadow=False)
    centre = target + SIGHT_POSITION
    behind = Z_AXIS * 0.2
    scene.rod(target + behind, centre + behind, "dim", radius=0.06)
    scene.solid(target_board(), at=centre, scale=TARGET_RADIUS, colour="red", shadow=False)
    for x, y in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        hair = [(0.05 * x, 0.05 * y), (0.4 * x, 0.4 * y)]
        scene.overlay(hair, "page", width=7.0)  # an outline, so that it shows against any background
        scene.overlay(hair, "accent", width=3.5)
    return scene


@lesson.step(
    "The scope also magnifies the motor's step",
    "A step that is hardly visible at 1× zoom moves the target across the picture at 16×, in a single frame.",
    question=Question(
        "A 1° step of the motor moves the picture by 2% of its height. How far does it move at 16× zoom?",
        ["Still 2%", "About 8%", "About 30%", "Out of the picture"],
        answer=2,
        setting="A motor rotates a turret's scope, one small step at a time.",
    ),
    seconds=4,
    still=0.8,
    formula="jump ≈ zoom × step",
    code=CodeOnRequest(magnified, "return"),
)
def magnified_step(show: Show) -> None:
    """Show the same steps of the motor with no zoom and with a high zoom."""
    step_angle = math.radians(show.slider("Step", 1.0, 0.1, 2.0, "°", places=1))
    high_zoom = show.slider("Zoom", 16, 1, STRONGEST_ZOOM, "×")
    aim = yaw_quat(-step_angle * DISPLACEMENTS[int(show.time * 2)])
    sights: list[tuple[float, Ink]] = [(1.0, "green"), (high_zoom, "purple")]
    for zoom, colour in sights:
        scene = sight_scene(show, aim, zoom, f"{zoom:.0f}×", colour)
        if show.revealed:
            jump = shift(yaw_quat(step_angle), zoom)
            scene.note = f"Each step jumps {jump:.0f}%"
            left = -jump / PERCENT_PER_UNIT
            bracket = [(0, -0.5), (0, -0.56), (left, -0.56), (left, -0.5)]
            scene.overlay(bracket, colour, width=5.0)


@lesson.step(
    "At 16× zoom, the half-life is 16 times as long",
    "The step is spread over many frames. The picture then moves about as fast at 16× as it does at 1×.",
    question=Question(
        "Slerp the aim. How much longer must the half-life be at 16× than at 1×?",
        ["No longer", "Twice", "4 times", "16 times"],
        answer=3,
        setting="The picture should move about as fast at either zoom.",
    ),
    seconds=5,
    still=0.85,
    formula="picture's speed ≈ zoom × step × ln 2 / half-life",
    code=HALF_LIFE,
    needs=["slerp", "half-life"],
)
def slerped_step(show: Show) -> None:
    """Show one step of the motor in four sights: with and without slerp, at two zooms."""
    high_zoom = show.slider("Zoom", 16, 2, STRONGEST_ZOOM, "×")
    frame = round(show.time * FPS)
    methods: list[tuple[str, Ink, bool]] = [("no slerp", "purple", False), ("slerp", "blue", True)]
    curves = []
    for name, colour, slerped in methods:
        for zoom in (1.0, high_zoom):
            run = aims(zoom, RANGE, 1.0, slerped)
            title = f"{zoom:.0f}×, {name}"
            if show.revealed:
                title += f": at most {worst_jump(run, zoom):.1f}% a frame"
            sight_scene(show, run[frame], zoom, title, colour)

        run = aims(high_zoom, RANGE, 1.0, slerped)
        # The frame before the step is plotted too, so that a jump looks vertical.
        plotted = sorted({*range(0, len(run), FRAMES_PER_SAMPLE), STEP_FRAME - 1})
        times = [index / FPS for index in plotted]
        curves.append(Curve(name, times, [shift(run[index], high_zoom) for index in plotted], colour))
    show.plot(f"The picture's shift at {high_zoom:.0f}×, in %", curves, "seconds", y_range=(0, 40), cursor=show.time)


@lesson.step(
    "A distant target needs a longer half-life",
    "The same angle covers more metres at a greater range, so the aim crosses the target sooner.",
    question=Question(
        "A 1° step moves the aim by 0.5 m on a target 30 m away. How far does it move at 120 m?",
        ["0.5 m", "2.1 m", "4.2 m", "8.4 m"],
        answer=1,
        setting="Both targets are 1.2 m across, and both scopes have 8× zoom.",
    ),
    seconds=5,
    still=5,
    formula="distance moved = range × tan(step)",
    code=HALF_LIFE,
    needs=["half-life"],
)
def far_target(show: Show) -> None:
    """Show one step of the motor on a near target and on a far one."""
    zoom = 8.0
    frame = round(show.time * FPS)
    targets: list[tuple[float, Ink]] = [(30.0, "green"), (show.slider("Range", 120, 20, 120, " m"), "blue")]
    rows = []
    for distance, colour in targets:
        title = f"At {distance:.0f} m"
        aim = aims(zoom, distance, 1.0, slerped=True)[frame]
        scene = sight_scene(show, aim, zoom, title, colour, target=Z_AXIS * distance)
        if show.revealed:
            metres_off = distance * math.tan(aim.angle_to(IDENTITY))
            verdict = "a hit" if metres_off <= TARGET_RADIUS else "a miss"
            scene.note = f"{metres_off:.1f} m from the centre: {verdict}"
        rows.append([title, f"{aim_half_life(zoom, distance):.2f} s"])
    show.table("Half-life", rows)


def target_yaw(time: float) -> float:
    """Return the direction of a target that moves 14° to each side every three seconds, in radians."""
    return math.radians(14) * math.sin(time * math.tau / 3)


@lru_cache(maxsize=4)
def tracking(half_life: float) -> list[Quat]:
    """Return the slerped aim in each frame of six seconds, while the mouse follows the moving target perfectly."""
    t = half_life_fraction(1 / FPS, half_life)
    run = [IDENTITY]
    for frame in range(1, 6 * FPS + 1):
        goal = yaw_quat(target_yaw(frame / FPS))
        run.append(slerp(run[-1], goal, t))
    return run


@lesson.step(
    "Smoothing adds lag",
    "A slerped view is always behind the player's hand, by an angle that grows with the speed ω. "
    "That suits a heavy turret, but the game does not slerp mouse movements.",
    question=Question(
        "Should a first-person game also slerp the mouse's movements?",
        ["Yes: smoother is better", "No: the aim would lag", "It makes no difference"],
        answer=1,
        setting="The target is moving, and the player's hand follows it perfectly.",
    ),
    seconds=6,
    still=3.2,
    formula="lag ≈ ω × half-life / ln 2",
    code=CodeOnRequest(FollowCamera.look, "self.heading = "),
    needs=["slerp", "half-life", "angular velocity"],
)
def lag(show: Show) -> None:
    """Follow a moving target with direct mouse look and with slerped mouse look."""
    frame = round(show.time * FPS)
    goal = yaw_quat(target_yaw(frame / FPS))
    methods: list[tuple[str, Ink, float]] = [
        ("direct", "green", 0.0),
        ("slerped", "blue", show.slider("Half-life", 0.15, 0.01, 0.4, " s", places=2)),
    ]
    curves = []
    for name, colour, half_life in methods:
        run = tracking(half_life)
        scene = sight_scene(show, run[frame], zoom=1.5, title=name, colour=colour, target=goal.rotate(Z_AXIS * 11))
        if show.revealed:
            scene.note = f"{math.degrees(run[frame].angle_to(goal)):.1f}° behind"
        plotted = range(0, len(run), FRAMES_PER_SAMPLE)
        yaws = [math.degrees(2 * math.asin(run[index].y)) for index in plotted]
        curves.append(Curve(name, [index / FPS for index in plotted], yaws, colour))
    show.plot("Heading, in degrees", curves, "seconds", y_range=(-15, 15), cursor=show.time)


class Gunner:
    """Steps a turret's motor while a key is held. Until the first key is pressed, it sweeps from side to side."""

    STEP_ANGLE = math.radians(0.5)
    MAX_ANGLE = 0.3  # radians from straight ahead
    KEY_REPEAT_SECONDS = 0.2
    SWEEP_STEP_SECONDS = 0.5
    ZOOM_RATE = 4.0  # clicks of the wheel in a second

    def __init__(self) -> None:
        self.turret = new_turret(STRONGEST_ZOOM, RANGE)
        self.right = 0.0  # the motor's angle to the right, in radians
        self.up = 0.0  # the motor's angle upwards
        self.wait = 0.0  # seconds until the motor may step again
        self.is_driven = False  # someone has taken over with the keys

    def advance(self, show: Show) -> None:
        """Run the motor, the zoom and the turret for one frame."""
        if show.held:
            self.is_driven = True
        steps_up = show.key_axis("S", "W")
        if self.is_driven:
            steps_right = show.key_axis("A", "D")
            next_wait = self.KEY_REPEAT_SECONDS
        else:
            index, time_in_step = divmod(show.time, self.SWEEP_STEP_SECONDS)
            steps_right = SWEEP[int(index) % len(SWEEP)]
            next_wait = self.SWEEP_STEP_SECONDS - time_in_step

        self.wait -= show.dt
        if self.wait < 0 and (steps_right != 0 or steps_up != 0):
            self._step_motor(steps_right, steps_up)
            self.wait = next_wait
        self.turret.magnify(self.ZOOM_RATE * show.key_axis("Q", "E") * show.dt)
        self.turret.step(set(), show.dt)

    def _step_motor(self, steps_right: float, steps_up: float) -> None:
        right = self._clamped(self.right + steps_right * self.STEP_ANGLE)
        up = self._clamped(self.up + steps_up * self.STEP_ANGLE)
        self.turret.nudge((right - self.right) * self.turret.zoom, (up - self.up) * self.turret.zoom)
        self.right = right
        self.up = up

    def _clamped(self, angle: float) -> float:
        return max(-self.MAX_ANGLE, min(self.MAX_ANGLE, angle))


@lesson.step(
    "Take the controls",
    "Both scopes share one motor, which moves by half a degree at a time. At a low zoom, the difference is small.",
    seconds=6,
    endless=True,
    still=0.7,
    code=CodeOnRequest(Turret.step, "slerp("),
    keys="W A S D step the motor, Q E zoom",
    needs=["slerp", "half-life"],
)
def take_the_controls(show: Show) -> None:
    """Step the motor with the keys, and compare a sight fixed to the motor with the game's turret."""
    gunner = show.keep(Gunner)
    gunner.advance(show)
    turret = gunner.turret
    motor_aim = yaw_quat(-gunner.right) * pitch_quat(-gunner.up)
    sight_scene(show, motor_aim, turret.zoom, "no slerp", "purple")
    sight_scene(show, turret.pose.rotation, turret.zoom, "the game's turret", "blue")
    show.formula = f"zoom {turret.zoom:.1f}×          half-life {aim_half_life(turret.zoom, turret.distance):.2f} s"
