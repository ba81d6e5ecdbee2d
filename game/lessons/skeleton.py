"""The explorer is a tree of quaternions: multiplied down to pose it, slerped to blend it, and solved to reach."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import TypeAlias

import numpy as np

from game.animation.corrections import Corrections, FigureSpace
from game.animation.ik import swing, two_bone
from game.animation.retarget import change_from
from game.animation.skeleton import ROOT, blend
from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, ease, shapes
from game.lessons.kit.geometry import arc_points
from game.lessons.kit.models import explorer_figure, posed_explorer
from game.lessons.kit.puppet import draw_bones, joint_named, joint_places, local_turn, with_turns
from game.maths.batch import Floats
from game.maths.directions import yaw_quat
from game.maths.transform import Transform
from game.quat import IDENTITY, Quat
from game.render.sketch import Shape
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(18, "Skeleton", "A hierarchy of joints, blended poses, and a hand that you can drag.")

Mix: TypeAlias = Callable[[Floats, Floats, float], list[Vec3]]

CHAIN = {"spine": "spine", "shoulder": "upper_arm_left", "elbow": "forearm_left", "wrist": "hand_left"}
POSES = {"hang": ("hang", 0.0), "run": ("run", 0.35), "fall": ("fall", 0.5)}  # a clip, and how far through it
LABEL_OFFSETS = {"spine": Vec3(-0.42, 0.0, 0.0), "shoulder": Vec3(0.14, 0.3, 0.0)}  # the others turn with the arm
BLEND_TIMES = [step / 20 for step in range(21)]
SKIN = 0.33  # its opacity, when the bones show through
AIMS: dict[bool, tuple[str, Ink]] = {False: ("(u × v, u · v)", "blue"), True: ("swing(u, v)", "orange")}


def stage(show: Show, title: str = "", colour: Ink = "text", yaw_degrees: float = 20) -> Scene:
    scene = show.scene(title, colour, radius=1.05, target=(0, 0.88, 0), yaw_degrees=yaw_degrees, tilt_degrees=8)
    scene.floor(0.0, 2.0, 0.25)
    return scene


def close_up(show: Show, title: str = "", colour: Ink = "text", radius: float = 0.62) -> Scene:
    """The head and the left arm."""
    return show.scene(title, colour, radius=radius, target=(0.25, 1.33, 0.1), yaw_degrees=24, tilt_degrees=8)


def world_turns(posture: Floats) -> list[Quat]:
    """Each joint's orientation in the world. A parent always comes before its children."""
    world = [local_turn(posture, ROOT)]
    for joint, parent in list(enumerate(explorer_figure().skeleton.parents))[1:]:
        world.append(world[parent] * local_turn(posture, joint))
    return world


def swapped_turns(posture: Floats) -> list[Quat]:
    """Wrong: on the left, a joint's own turn is about the world's axes."""
    world = [local_turn(posture, ROOT)]
    for joint, parent in list(enumerate(explorer_figure().skeleton.parents))[1:]:
        world.append(local_turn(posture, joint) * world[parent])
    return world


@lesson.step(
    "One quaternion changes, and all below it follow",
    "Each joint stores its turn from its parent. Its turn in the world is the product of the chain above it.",
    question=Question(
        "To lift the whole arm, how many stored quaternions must change?",
        ["One", "Three", "All of them"],
        answer=0,
        setting="This is the game's explorer. Every ball is a joint, and every joint stores one quaternion.",
    ),
    seconds=4,
    still=4,
    formula="wrist in the world = hips · spine · chest · shoulder · elbow · wrist",
    code=Code(world_turns, "world.append"),
)
def hierarchy(show: Show) -> None:
    figure, name = explorer_figure(), show.choice("joint", list(CHAIN), "shoulder")
    angle = math.radians(show.slider("Turn", (35 if name == "spine" else 100) * ease(show.time, 0, 3), -120, 120, "°"))
    joint, rest = joint_named(CHAIN[name]), figure.standing
    posture = with_turns(rest, {joint: Quat.from_axis_angle(Z_AXIS, angle) * local_turn(rest, joint)})
    places, before, after = joint_places(posture), world_turns(rest), world_turns(posture)
    scene = close_up(show, radius=0.64)
    scene.explorer(posture=posture, opacity=SKIN)
    draw_bones(scene, places, range(len(places))[figure.skeleton.branches[joint]] if show.revealed else ())
    if show.revealed:
        reach = joint_places(rest)[joint_named("fingers_left")] - places[joint]
        scene.arc(after[figure.skeleton.parents[joint]].rotate(Z_AXIS), reach, angle, at=places[joint])
    rows = []
    for word, each in zip(CHAIN, map(joint_named, CHAIN.values()), strict=True):
        aside = places[each] + LABEL_OFFSETS.get(word, after[each].rotate((0.17, 0, 0)))
        scene.line([places[each], aside], "dim", 1.5)
        scene.label(aside, word, "accent" if word == name and show.revealed else "text")
        turns = local_turn(rest, each).angle_to(local_turn(posture, each)), before[each].angle_to(after[each])
        rows.append([word, *(f"{{{'accent' if turn > 1e-6 else 'dim'}:{math.degrees(turn):.0f}°}}" for turn in turns)])
    show.table("", rows, ["Change", "stored", "world"])


def posture_with(world: list[Quat], posture: Floats) -> Floats:
    """The posture whose joints have these orientations in the world."""
    parents = explorer_figure().skeleton.parents
    turns = {joint: world[parents[joint]].conjugate() * world[joint] for joint in range(1, len(world))}
    return with_turns(posture, turns)


@lesson.step(
    "The parent goes on the left",
    "Swapped, the legs swing about the world's x and not the body's. They look nearly right until the explorer turns.",
    question=Question(
        "Swap every product, to local · parent. What happens?",
        ["Nothing", "Legs swing sideways", "Legs swing backwards"],
        answer=1,
        setting="The explorer is about to run, and to turn a quarter of the way round.",
    ),
    seconds=8,
    still=5.75,
    formula="{orange:world = parent · local}        the right-hand factor acts first",
    code=Code(swapped_turns, "world.append"),
)
def product_order(show: Show) -> None:
    facing = yaw_quat(math.radians(show.slider("Facing", 90 * ease(show.time, 1.5, 4), -180, 180, "°")))
    figure = explorer_figure()
    posture = figure.clips["run"].posture(0.75 * show.time % 1) if show.revealed else figure.standing
    posture = with_turns(posture, {ROOT: facing * local_turn(posture, ROOT)})
    right, wrong = world_turns(posture), swapped_turns(posture)
    orders: list[tuple[str, Ink, list[Quat]]] = [("parent · local", "orange", right), ("local · parent", "blue", wrong)]
    for title, colour, world in orders:
        scene = stage(show, title, colour, 68)
        scene.explorer(posture=posture_with(world, posture))
        scene.arrow((0, 0.02, 0), facing.rotate((0, 0.02, 0.6)), colour, "ahead", 1.4)
    show.note("The left leg's error, when swapped", "dim")
    for name, joint in zip(("thigh", "shin"), figure.anatomy.legs[0][:2], strict=True):
        error = math.degrees(right[joint].angle_to(wrong[joint]))
        show.meter(name, error, 0, 180, "blue", f"{error:.0f}°")


def lerp_places(a: Floats, b: Floats, t: float) -> list[Vec3]:
    """Each joint takes a straight line, and nothing keeps a bone's two ends apart."""
    return [start.lerp(end, t) for start, end in zip(joint_places(a), joint_places(b), strict=True)]


def slerp_turns(a: Floats, b: Floats, t: float) -> list[Vec3]:
    return joint_places(blend(a, b, t))


def ends_of(pose: str) -> tuple[Floats, Floats]:
    clip, moment = POSES[pose]
    return explorer_figure().standing, explorer_figure().clips[clip].posture(moment)


@cache
def whole_blend(mix: Mix, pose: str) -> list[list[Vec3]]:
    return [mix(*ends_of(pose), t) for t in BLEND_TIMES]


def arm_length(places: list[Vec3]) -> float:
    """Along both bones, in centimetres."""
    shoulder, elbow, wrist = (places[joint] for joint in explorer_figure().anatomy.arms[0][:3])
    return 100 * (math.dist(shoulder, elbow) + math.dist(elbow, wrist))


@lesson.step(
    "Blend the turns, not the places",
    "A straight line cuts the corner, and the arms shrink. One slerp for each joint keeps every bone's length.",
    question=Question(
        "Blend two poses by moving each joint in a straight line. What goes wrong?",
        ["The arms shrink", "The arms stretch", "Nothing"],
        answer=0,
        setting="From standing to hanging by the hands.",
    ),
    seconds=5,
    still=2.6,
    formula="each joint:  q = slerp(standing, goal, t)",
    code=Code(blend, "batch.slerp"),
)
def blending(show: Show) -> None:
    pose, t = show.choice("pose", list(POSES)), show.progress
    a, b = ends_of(pose)
    if not show.revealed:
        stage(show, "From").explorer(posture=a)
        stage(show, "To").explorer(posture=b)
        return
    start, end, arm = posed_explorer(a), posed_explorer(b), explorer_figure().anatomy.arms[0]
    points = start.positions + (end.positions - start.positions) * t
    ways: list[tuple[str, Ink, Mix, Shape]] = [
        ("lerp places", "blue", lerp_places, shapes.from_triangles(points, start.triangles, start.colours, True)),
        ("slerp turns", "orange", slerp_turns, posed_explorer(blend(a, b, t))),
    ]
    curves = []
    for title, colour, mix, skin in ways:
        scene = show.scene(title, colour, radius=0.72, target=(0.05, 1.42, 0.05), yaw_degrees=-32, tilt_degrees=8)
        now, run = mix(a, b, t), whole_blend(mix, pose)
        scene.solid(skin, opacity=0.6)
        draw_bones(scene, now, arm[:3], colour)
        scene.line([places[arm.end] for places in run], colour, dashed=True)
        scene.note = f"Arm {arm_length(now):.0f} cm"
        curves.append(Curve(title, BLEND_TIMES, [arm_length(places) for places in run], colour))
    show.plot("The arm's length, in cm", curves, "t", cursor=t)


def reaching(target: Vec3, swivel: float) -> Floats:
    """The standing explorer with the left wrist as near to `target` as it goes, by the game's own rigging."""
    figure = explorer_figure()
    arm, skeleton = figure.anatomy.arms[0], figure.skeleton
    rigging = Corrections(skeleton, skeleton.matrices(figure.standing), FigureSpace(ZERO, 0.0))
    shoulder, elbow, wrist = map(rigging.position, arm[:3])
    bend = Quat.from_axis_angle(target - shoulder if target != shoulder else Y_AXIS, swivel).rotate((0.1, -1.0, -0.3))
    rigging.reach(arm, target, bend - (elbow * 2 - shoulder - wrist), None)  # less the bend that it has already
    world = rigging.matrices()
    local = {joint: np.linalg.solve(world[skeleton.parents[joint]], world[joint]) for joint in arm[:2]}
    return with_turns(figure.standing, {joint: Transform.from_matrix(each).rotation for joint, each in local.items()})


@lesson.step(
    "Inverse kinematics: drag the hand, and the elbow follows",
    "Two bones and the gap make a triangle, which can still swivel. This is how the explorer's hands find a ledge.",
    question=Question(
        "Hold your shoulder and your wrist still. Where can your elbow be?",
        ["In one place", "In two places", "Anywhere on a circle"],
        answer=2,
        setting="Try it. The game knows where a hand must go, and has to find the two turns that put it there.",
    ),
    seconds=10,
    still=1.9,
    formula="shoulder to {blue:circle's centre} = (upper² − lower² + {green:gap}²) / (2 {green:gap})",
    code=Code(two_bone, "along = ", "out = "),
)
def drag_the_hand(show: Show) -> None:
    scene, arm = close_up(show, radius=0.5), explorer_figure().anatomy.arms[0]
    sway = 0.0 if "hand" in show.values else 55 * math.sin(math.tau * min(show.time / 4, 1))  # until it is dragged
    swivel = show.slider("Swivel", sway, -180, 180, "°")
    tour = math.tau * ease(show.time, 4, 10)
    target = scene.handle("hand", (0.64 - 0.1 * math.cos(tour), 1.4 + 0.26 * math.sin(tour), 0.05), "green")
    posture = reaching(target, math.radians(swivel))
    places = joint_places(posture)
    shoulder, elbow, wrist = (places[joint] for joint in arm[:3])
    scene.explorer(posture=posture, opacity=SKIN)
    draw_bones(scene, places, arm[:2])
    miss = math.dist(wrist, target)
    scene.label(target, "drag me" if miss < 1e-3 else "out of reach", "green")
    scene.label(elbow, "elbow", "accent")
    if show.revealed:
        scene.line([shoulder, target], "green", 2.5, dashed=True)
        scene.line(arc_points((wrist - shoulder).normalised(), elbow - shoulder, math.tau) + shoulder, "blue", 5.0)
    turns = {"shoulder": local_turn(posture, arm.root), "elbow": local_turn(posture, arm.middle)}
    show.quaternions(turns, "The two turns that it finds")
    show.table("", [["Gap", f"{100 * math.dist(shoulder, target):.0f} cm"], ["Arm", f"{arm_length(places):.0f} cm"]])


def cross_and_dot(u: Vec3, v: Vec3) -> Quat:
    """Wrong: for unit vectors this is (axis sin θ, cos θ), with the whole angle where the half belongs."""
    return Quat(*u.cross(v), u.dot(v))


@lesson.step(
    "It turns twice as far. Add 1 to w to halve the angle",
    "Cross and dot hold the whole angle. Adding the identity and normalising halves it, unless v = −u. Drag v.",
    question=Question(
        "Turn the arm by q = (u × v, u · v). Where does it point?",
        ["Half way to v", "Along v", "Twice as far as v"],
        answer=2,
        setting="The arm lies along u, and should point along v. Both have length 1.",
    ),
    seconds=3,
    still=3,
    formula="swing(u, v) = normalise( u × v,  u · v {orange:+ 1} )",
    code=Code(swing, "x = uy", "y = uz", "z = ux", "w = ux"),
)
def aiming_a_bone(show: Show) -> None:
    figure = explorer_figure()
    arm, rest = figure.anatomy.arms[0], joint_places(figure.standing)
    world, shoulder = world_turns(figure.standing), rest[arm.root]
    u, rows = (rest[arm.end] - shoulder).normalised(), []
    first_target = shoulder + Quat.from_axis_angle(u.cross(X_AXIS), math.radians(60)).rotate(u * 0.7)
    for is_halved in (False, True) if show.revealed else (False,):
        title, colour = AIMS[is_halved]
        scene = close_up(show, title, colour, 0.72)
        offset = scene.handle("v", first_target, "green") - shoulder
        v = offset.normalised() if offset.length() > 1e-6 else u
        axis, angle = (swing(u, v) if is_halved else cross_and_dot(u, v)).to_axis_angle()
        so_far = Quat.from_axis_angle(axis, angle * ease(show.progress))
        parent = world[figure.skeleton.parents[arm.root]]
        posture = with_turns(figure.standing, {arm.root: parent.conjugate() * so_far * world[arm.root]})
        scene.explorer(posture=posture, opacity=0.6)
        scene.arrow(shoulder, shoulder + u * 0.72, "text", "u")
        scene.arrow(shoulder, shoulder + offset, "green", "v")
        scene.arc(axis, u * 0.5, angle * ease(show.progress), colour, at=shoulder)
        scene.note = f"Turned {math.degrees(angle * ease(show.progress)):.0f}°"
        rows.append([f"{{{colour}:{title}}}", f"{math.degrees(angle):.0f}°"])
    between = math.degrees(math.atan2(u.cross(v).length(), u.dot(v)))
    show.table("", [["From u to {green:v}", f"{between:.0f}°"], *rows])


def twin_axes(roll: float) -> list[Quat]:
    """Each joint's orientation in a twin at rest. Her y runs down each limb, as in Blender, where ours runs up."""
    figure = explorer_figure()
    limbs = [figure.skeleton.branches[limb.root] for limb in figure.anatomy.arms + figure.anatomy.legs]
    down = Quat.from_axis_angle(Z_AXIS, math.pi) * Quat.from_axis_angle(Y_AXIS, roll)
    joints = range(len(figure.skeleton.names))
    return [down if any(each.start <= joint < each.stop for each in limbs) else IDENTITY for joint in joints]


def retargeted(now: list[Quat], twin_rest: list[Quat]) -> list[Quat]:
    changes = change_from(world_turns(explorer_figure().skeleton.rest), now)
    return [Quat(*change) * rest for change, rest in zip(changes.tolist(), twin_rest, strict=True)]


@lesson.step(
    "To share a move, copy each bone's change in the world",
    "A stored turn depends on the axes that the rigger chose. The change from rest does not, so any avatar can use it.",
    question=Question(
        "Copy every stored quaternion of a run to the twin. What does she do?",
        ["The same run", "The run in a mirror", "Something else"],
        answer=2,
        setting="The twin has the same shape, but her rigger pointed the axes of her limbs another way.",
    ),
    seconds=6,
    still=1.8,
    formula="twin = {orange:now · rest⁻¹} · twin's rest",
    code=Code(retargeted, "changes = ", "return"),
)
def retargeting(show: Show) -> None:
    figure, axes = explorer_figure(), twin_axes(math.radians(show.slider("Twin's roll", 90, -180, 180, "°")))
    posture = figure.clips["run"].posture(0.75 * show.time % 1) if show.revealed else figure.skeleton.rest
    now, thigh, rows = world_turns(posture), figure.anatomy.legs[0].root, []
    panels: list[tuple[str, Ink, list[Quat]]] = [("copy the turns", "blue", now)] if show.revealed else []
    panels.append(("copy the changes" if show.revealed else "Her twin", "orange", retargeted(now, axes)))
    for title, colour, world in [("The explorer", "text", now), *panels]:
        # The mesh is the same, so a twin is drawn as the explorer with the twin's axes taken out again.
        seen = now if colour == "text" else [turn * rest.conjugate() for turn, rest in zip(world, axes, strict=True)]
        scene, drawn = stage(show, title, colour, 50), posture_with(seen, posture)
        scene.explorer(posture=drawn, opacity=1.0 if show.revealed else 0.6)
        if not show.revealed:
            hip = joint_places(drawn)[thigh]
            scene.arrow(hip, hip + world[thigh].rotate(X_AXIS * 0.45), "text", "x")
            scene.arrow(hip, hip + world[thigh].rotate(Y_AXIS * 0.45), "green", "y")
        rows.append([f"{{{colour}:{title}}}", f"{math.degrees(seen[thigh].angle_to(now[thigh])):.0f}°"])
    if show.revealed:
        show.table("The left thigh's error", rows[1:])
