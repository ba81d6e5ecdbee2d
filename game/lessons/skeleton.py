"""A skeleton is a tree of quaternions. They are multiplied to pose it, slerped to blend poses, and solved for in IK."""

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
from game.lessons.kit import CodeOnRequest, Curve, Ink, Lesson, Question, Scene, Show, ease, shapes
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

BlendMethod: TypeAlias = Callable[[Floats, Floats, float], list[Vec3]]
"""Takes two postures and a fraction t, and returns the position of every joint."""

CHAIN = {"spine": "spine", "shoulder": "upper_arm_left", "elbow": "forearm_left", "wrist": "hand_left"}  # by label
POSES = {"hang": ("hang", 0.0), "run": ("run", 0.35), "fall": ("fall", 0.5)}  # a clip, and a fraction of its length
LABEL_OFFSETS = {"spine": Vec3(-0.42, 0.0, 0.0), "shoulder": Vec3(0.14, 0.3, 0.0)}  # other labels rotate with the arm
BLEND_TIMES = [step / 20 for step in range(21)]
SKIN_OPACITY = 0.33  # low enough for the bones to show through
RUN_RATE = 0.75  # cycles a second
ELBOW_DIRECTION = (0.1, -1.0, -0.3)  # where the elbow points when its swivel is 0
REACH_TOLERANCE = 1e-3  # metres between the wrist and its target
TINY = 1e-6  # an angle or a length below this is rounding error


def whole_body_scene(show: Show, title: str = "", colour: Ink = "text", yaw_degrees: float = 20) -> Scene:
    """Add a scene that frames the whole explorer, with a floor."""
    scene = show.scene(title, colour, radius=1.05, target=(0, 0.88, 0), yaw_degrees=yaw_degrees, tilt_degrees=8)
    scene.floor(0.0, 2.0, 0.25)
    return scene


def close_up(show: Show, title: str = "", colour: Ink = "text", radius: float = 0.62) -> Scene:
    """Add a scene that frames the head and the left arm."""
    return show.scene(title, colour, radius=radius, target=(0.25, 1.33, 0.1), yaw_degrees=24, tilt_degrees=8)


def running_posture(seconds: float) -> Floats:
    """Return the explorer's posture after running in slow motion for this long."""
    return explorer_figure().clips["run"].posture(RUN_RATE * seconds % 1)


def world_rotations(posture: Floats) -> list[Quat]:
    """Return each joint's orientation in the world. A parent always comes before its children."""
    parents = explorer_figure().skeleton.parents
    world = [local_turn(posture, ROOT)]
    for joint in range(1, len(parents)):
        world.append(world[parents[joint]] * local_turn(posture, joint))
    return world


def swapped_rotations(posture: Floats) -> list[Quat]:
    """Wrong: a joint's own rotation is on the left, so it acts about the world's axes and not its parent's."""
    parents = explorer_figure().skeleton.parents
    world = [local_turn(posture, ROOT)]
    for joint in range(1, len(parents)):
        world.append(local_turn(posture, joint) * world[parents[joint]])
    return world


def change_cell(before: Quat, after: Quat) -> str:
    """Format the angle between two rotations for a table, highlighting it unless it is zero."""
    angle = before.angle_to(after)
    colour = "accent" if angle > TINY else "dim"
    return f"{{{colour}:{math.degrees(angle):.0f}°}}"


@lesson.step(
    "One: all the joints after it follow",
    "Only the shoulder's local rotation changes. "
    "A joint's orientation in the world is the product of all the local rotations from the hips to that joint.",
    question=Question(
        "To lift the whole arm, how many stored quaternions must change?",
        ["One", "Three", "All of them"],
        answer=0,
        setting="Every ball is a joint, and every joint stores its local rotation as one quaternion.",
    ),
    seconds=4,
    still=4,
    formula="world = (hips) (spine) (chest) (shoulder) (elbow) (wrist)",
    code=CodeOnRequest(world_rotations, "world.append"),
    needs=["orientation", "quaternion", "quaternion product", "skeleton"],
)
def hierarchy(show: Show) -> None:
    """Rotate one joint, and compare the changes in the stored rotations with the changes in the world."""
    figure = explorer_figure()
    chosen_label = show.choice("joint", list(CHAIN), "shoulder")
    final_degrees = 35 if chosen_label == "spine" else 100
    angle = math.radians(show.slider("Angle", final_degrees * ease(show.time, 0, 3), -120, 120, "°"))

    chosen = joint_named(CHAIN[chosen_label])
    rest = figure.standing
    posture = with_turns(rest, {chosen: Quat.from_axis_angle(Z_AXIS, angle) * local_turn(rest, chosen)})
    positions = joint_places(posture)
    world_before = world_rotations(rest)
    world_after = world_rotations(posture)

    scene = close_up(show, radius=0.64)
    scene.explorer(posture=posture, opacity=SKIN_OPACITY)
    if show.revealed:
        branch = figure.skeleton.branches[chosen]
        draw_bones(scene, positions, range(branch.start, branch.stop))
        axis = world_after[figure.skeleton.parents[chosen]].rotate(Z_AXIS)
        to_fingers = joint_places(rest)[joint_named("fingers_left")] - positions[chosen]
        scene.arc(axis, to_fingers, angle, at=positions[chosen])
    else:
        draw_bones(scene, positions)

    rows = []
    for label, name in CHAIN.items():
        joint = joint_named(name)
        label_position = positions[joint] + LABEL_OFFSETS.get(label, world_after[joint].rotate((0.17, 0, 0)))
        scene.line([positions[joint], label_position], "dim", 1.5)
        scene.label(label_position, label, "accent" if joint == chosen and show.revealed else "text")
        stored_change = change_cell(local_turn(rest, joint), local_turn(posture, joint))
        world_change = change_cell(world_before[joint], world_after[joint])
        rows.append([label, stored_change, world_change])
    show.table("", rows, ["Change", "local", "world"])


def posture_with(world: list[Quat], posture: Floats) -> Floats:
    """Return a copy of the posture whose joints have these orientations in the world."""
    parents = explorer_figure().skeleton.parents
    local = {joint: world[parents[joint]].conjugate() * world[joint] for joint in range(1, len(world))}
    return with_turns(posture, local)


@lesson.step(
    "The parent goes on the left",
    "The right-hand factor acts first. If the factors are swapped, the legs rotate about the world x axis, and not "
    "about the body's. That looks nearly correct until the character rotates.",
    question=Question(
        "Swap the factors of every product, so that world = (local) (parent). What happens?",
        ["Nothing", "Legs swing sideways", "Legs swing backwards"],
        answer=1,
        setting="The character is about to run, and to rotate by 90°.",
    ),
    seconds=8,
    still=5.75,
    formula="world = {orange:(parent) (local)}",
    code=CodeOnRequest(swapped_rotations, "world.append"),
    needs=["quaternion product", "skeleton"],
)
def product_order(show: Show) -> None:
    """Pose the running explorer with each order of multiplication, side by side."""
    figure = explorer_figure()
    facing = yaw_quat(math.radians(show.slider("Facing", 90 * ease(show.time, 1.5, 4), -180, 180, "°")))
    posture = running_posture(show.time) if show.revealed else figure.standing
    posture = with_turns(posture, {ROOT: facing * local_turn(posture, ROOT)})
    correct = world_rotations(posture)
    wrong = swapped_rotations(posture)

    orders: list[tuple[str, Ink, list[Quat]]] = [
        ("(parent) (local)", "orange", correct),
        ("(local) (parent)", "blue", wrong),
    ]
    for title, colour, world in orders:
        scene = whole_body_scene(show, title, colour, yaw_degrees=68)
        scene.explorer(posture=posture_with(world, posture))
        scene.arrow((0, 0.02, 0), facing.rotate((0, 0.02, 0.6)), colour, "ahead", 1.4)

    show.note("The left leg's error, when swapped", "dim")
    leg = figure.anatomy.legs[0]
    for name, joint in (("thigh", leg.root), ("shin", leg.middle)):
        error = math.degrees(correct[joint].angle_to(wrong[joint]))
        show.meter(name, error, 0, 180, "blue", f"{error:.0f}°")


def lerp_positions(a: Floats, b: Floats, t: float) -> list[Vec3]:
    """Move each joint in a straight line. Nothing keeps the two ends of a bone the same distance apart."""
    return [start.lerp(end, t) for start, end in zip(joint_places(a), joint_places(b), strict=True)]


def slerp_rotations(a: Floats, b: Floats, t: float) -> list[Vec3]:
    """Slerp each joint's rotation, as the game does, and return the positions that result."""
    return joint_places(blend(a, b, t))


def blend_ends(pose: str) -> tuple[Floats, Floats]:
    """Return the standing posture, and the posture for one of POSES."""
    figure = explorer_figure()
    clip, fraction = POSES[pose]
    return figure.standing, figure.clips[clip].posture(fraction)


@cache
def whole_blend(method: BlendMethod, pose: str) -> list[list[Vec3]]:
    """Return the joints' positions at each of BLEND_TIMES."""
    start, end = blend_ends(pose)
    return [method(start, end, t) for t in BLEND_TIMES]


def left_arm_joints() -> list[int]:
    """Return the shoulder, the elbow and the wrist."""
    arm = explorer_figure().anatomy.arms[0]
    return [arm.root, arm.middle, arm.end]


def arm_length(positions: list[Vec3]) -> float:
    """Return the length of the left arm along both of its bones, in centimetres."""
    shoulder, elbow, wrist = (positions[joint] for joint in left_arm_joints())
    return 100 * (math.dist(shoulder, elbow) + math.dist(elbow, wrist))


def lerped_mesh(a: Floats, b: Floats, t: float) -> Shape:
    """Return the explorer's mesh, with each vertex moved in a straight line between two postures."""
    start = posed_explorer(a)
    end = posed_explorer(b)
    points = start.positions + (end.positions - start.positions) * t
    return shapes.from_triangles(points, start.triangles, start.colours, True)


@lesson.step(
    "To blend two poses, slerp the local rotations",
    "Lerping the positions moves each hand in a straight line, so the arms shrink. "
    "One slerp for each joint keeps the length of every bone.",
    question=Question(
        "Blend two poses by moving each joint in a straight line. What goes wrong?",
        ["The arms shrink", "The arms stretch", "Nothing"],
        answer=0,
        setting="The first pose is standing, and the second is hanging by the hands.",
    ),
    seconds=5,
    still=2.6,
    formula="for each joint:   q = slerp(a, b, t)",
    code=CodeOnRequest(blend, "batch.slerp"),
    needs=["lerp", "quaternion", "slerp", "skeleton", "pose"],
)
def blending(show: Show) -> None:
    """Blend two poses by lerping positions and by slerping rotations, and plot the length of the arm."""
    pose = show.choice("pose", list(POSES))
    t = show.progress
    a, b = blend_ends(pose)
    if not show.revealed:
        whole_body_scene(show, "From").explorer(posture=a)
        whole_body_scene(show, "To").explorer(posture=b)
        return

    methods: list[tuple[str, Ink, BlendMethod, Shape]] = [
        ("lerp positions", "blue", lerp_positions, lerped_mesh(a, b, t)),
        ("slerp rotations", "orange", slerp_rotations, posed_explorer(blend(a, b, t))),
    ]
    wrist = explorer_figure().anatomy.arms[0].end
    curves = []
    for title, colour, method, mesh in methods:
        now = method(a, b, t)
        history = whole_blend(method, pose)
        scene = show.scene(title, colour, radius=0.72, target=(0.05, 1.42, 0.05), yaw_degrees=-32, tilt_degrees=8)
        scene.solid(mesh, opacity=0.6)
        draw_bones(scene, now, left_arm_joints(), colour)
        scene.line([positions[wrist] for positions in history], colour, dashed=True)
        scene.note = f"Arm {arm_length(now):.0f} cm"
        curves.append(Curve(title, BLEND_TIMES, [arm_length(positions) for positions in history], colour))
    show.plot("The arm's length, in cm", curves, "t", cursor=t)


def reaching(target: Vec3, swivel: float) -> Floats:
    """Return the standing posture with the left wrist as near to `target` as possible, using the game's own IK.

    `swivel` rotates the elbow about the line from the shoulder to the target, in radians.
    """
    figure = explorer_figure()
    skeleton = figure.skeleton
    arm = figure.anatomy.arms[0]
    corrections = Corrections(skeleton, skeleton.matrices(figure.standing), FigureSpace(ZERO, 0.0))
    shoulder, elbow, wrist = (corrections.position(joint) for joint in left_arm_joints())

    swivel_axis = target - shoulder if target != shoulder else Y_AXIS
    bend = Quat.from_axis_angle(swivel_axis, swivel).rotate(ELBOW_DIRECTION)
    existing_bend = elbow * 2 - shoulder - wrist  # `reach` adds this, so it is subtracted first
    corrections.reach(arm, target, bend - existing_bend, end_rotation=None)

    world = corrections.matrices()
    rotations = {}
    for joint in (arm.root, arm.middle):
        local = np.linalg.solve(world[skeleton.parents[joint]], world[joint])
        rotations[joint] = Transform.from_matrix(local).rotation
    return with_turns(figure.standing, rotations)


@lesson.step(
    "Inverse kinematics finds the rotations that reach a target",
    "The upper arm, the lower arm and the distance {green:d} to the target form a triangle, which can still rotate "
    "about d. The elbow's circle has its centre at {blue:c} from the shoulder.",
    question=Question(
        "Hold your shoulder and your wrist still. Where can your elbow be?",
        ["In one place", "In two places", "Anywhere on a circle"],
        answer=2,
        setting="Try it. The game knows where a hand must go, and has to find the two rotations that put it there.",
    ),
    seconds=10,
    still=1.9,
    formula="{blue:c} = (upper² − lower² + {green:d}²) / (2 {green:d})",
    code=CodeOnRequest(two_bone, "along = ", "out = "),
    introduces=["inverse kinematics"],
    needs=["skeleton"],
)
def drag_the_hand(show: Show) -> None:
    """Solve the arm for a target that can be dragged, and draw the circle on which the elbow can lie."""
    arm = explorer_figure().anatomy.arms[0]
    scene = close_up(show, radius=0.5)

    # Until the hand is dragged, the elbow swivels for four seconds, and then the target moves round an ellipse.
    sway = 0.0 if "hand" in show.values else 55 * math.sin(math.tau * min(show.time / 4, 1))
    swivel_degrees = show.slider("Swivel", sway, -180, 180, "°")
    phase = math.tau * ease(show.time, 4, 10)
    target = scene.handle("hand", (0.64 - 0.1 * math.cos(phase), 1.4 + 0.26 * math.sin(phase), 0.05), "green")

    posture = reaching(target, math.radians(swivel_degrees))
    positions = joint_places(posture)
    shoulder, elbow, wrist = (positions[joint] for joint in left_arm_joints())
    scene.explorer(posture=posture, opacity=SKIN_OPACITY)
    draw_bones(scene, positions, (arm.root, arm.middle))
    is_reached = math.dist(wrist, target) < REACH_TOLERANCE
    scene.label(target, "drag me" if is_reached else "out of reach", "green")
    scene.label(elbow, "elbow", "accent")
    if show.revealed:
        scene.line([shoulder, target], "green", 2.5, dashed=True)
        scene.label(shoulder.lerp(target, 0.4), "d", "green")
        elbow_circle = arc_points((wrist - shoulder).normalised(), elbow - shoulder, math.tau) + shoulder
        scene.line(elbow_circle, "blue", 5.0)

    rotations = {"shoulder": local_turn(posture, arm.root), "elbow": local_turn(posture, arm.middle)}
    show.quaternions(rotations, "The two rotations")
    gap = 100 * math.dist(shoulder, target)
    show.table("", [["Distance d", f"{gap:.0f} cm"], ["Arm", f"{arm_length(positions):.0f} cm"]])


def cross_and_dot(u: Vec3, v: Vec3) -> Quat:
    """Wrong: for unit vectors this is (axis sin θ, cos θ), which has the whole angle where half of it is needed."""
    return Quat(*u.cross(v), u.dot(v))


def with_arm_rotated(rotation: Quat) -> Floats:
    """Return the standing posture, with the left arm rotated at the shoulder by a rotation in the world."""
    figure = explorer_figure()
    shoulder = figure.anatomy.arms[0].root
    world = world_rotations(figure.standing)
    parent = world[figure.skeleton.parents[shoulder]]
    return with_turns(figure.standing, {shoulder: parent.conjugate() * rotation * world[shoulder]})


@lesson.step(
    "It rotates twice as far. Adding 1 to w halves the angle",
    "The cross and dot products hold the whole angle, not half of it. "
    "Adding the identity and normalising halves it, unless v₂ = −v₁. Drag v₂.",
    question=Question(
        "Rotate the arm by q = (v₁ × v₂, v₁ · v₂). Where does it point?",
        ["Half way to v₂", "Along v₂", "Twice as far as v₂"],
        answer=2,
        setting="The arm lies along v₁, and should point along v₂. Both have length 1.",
    ),
    seconds=3,
    still=3,
    formula="q = normalise( v₁ × v₂,  v₁ · v₂ {orange:+ 1} )",
    code=CodeOnRequest(swing, "x = uy", "y = uz", "z = ux", "w = ux"),
    needs=["quaternion", "identity"],
)
def aiming_a_bone(show: Show) -> None:
    """Rotate the arm from u toward v, with the whole angle in the quaternion and with half of it."""
    rest = joint_places(explorer_figure().standing)
    shoulder, _, wrist = (rest[joint] for joint in left_arm_joints())
    u = (wrist - shoulder).normalised()
    first_target = shoulder + Quat.from_axis_angle(u.cross(X_AXIS), math.radians(60)).rotate(u * 0.7)

    methods: list[tuple[str, Ink, Callable[[Vec3, Vec3], Quat]]] = [("(v₁ × v₂, v₁ · v₂)", "blue", cross_and_dot)]
    if show.revealed:
        methods.append(("with 1 added to w", "orange", swing))
    rows = []
    for title, colour, method in methods:
        scene = close_up(show, title, colour, radius=0.72)
        offset = scene.handle("v", first_target, "green") - shoulder
        v = offset.normalised() if offset.length() > TINY else u
        axis, angle = method(u, v).to_axis_angle()
        angle_so_far = angle * ease(show.progress)

        scene.explorer(posture=with_arm_rotated(Quat.from_axis_angle(axis, angle_so_far)), opacity=0.6)
        scene.arrow(shoulder, shoulder + u * 0.72, "text", "v₁")
        scene.arrow(shoulder, shoulder + offset, "green", "v₂")
        scene.arc(axis, u * 0.5, angle_so_far, colour, at=shoulder)
        scene.note = f"Rotated {math.degrees(angle_so_far):.0f}°"
        rows.append([f"{{{colour}:{title}}}", f"{math.degrees(angle):.0f}°"])
    wanted_degrees = math.degrees(math.atan2(u.cross(v).length(), u.dot(v)))
    show.table("", [["From v₁ to {green:v₂}", f"{wanted_degrees:.0f}°"], *rows])


def twin_axes(roll: float) -> list[Quat]:
    """Return each joint's orientation at rest, for a twin of the explorer that has different joint axes.

    The twin's y axis points down each limb, as in Blender, and the explorer's points up. `roll` is about that axis.
    """
    figure = explorer_figure()
    limb_axes = Quat.from_axis_angle(Z_AXIS, math.pi) * Quat.from_axis_angle(Y_AXIS, roll)
    limbs = figure.anatomy.arms + figure.anatomy.legs
    axes = []
    for joint in range(len(figure.skeleton.names)):
        is_in_limb = any(figure.skeleton.is_under(joint, limb.root) for limb in limbs)
        axes.append(limb_axes if is_in_limb else IDENTITY)
    return axes


def retargeted(now: list[Quat], twin_rest: list[Quat]) -> list[Quat]:
    """Return the twin's orientations in the world, given the explorer's: each bone gets the same change from rest."""
    changes = change_from(world_rotations(explorer_figure().skeleton.rest), now)
    return [Quat(*change) * rest for change, rest in zip(changes.tolist(), twin_rest, strict=True)]


def draw_runner(show: Show, title: str, colour: Ink, posture: Floats, thigh_orientation: Quat) -> None:
    """Add a scene of the explorer's mesh. While the question is open, it also shows the axes of the left thigh."""
    scene = whole_body_scene(show, title, colour, yaw_degrees=50)
    scene.explorer(posture=posture, opacity=1.0 if show.revealed else 0.6)
    if not show.revealed:
        hip = joint_places(posture)[explorer_figure().anatomy.legs[0].root]
        scene.arrow(hip, hip + thigh_orientation.rotate(X_AXIS * 0.45), "text", "x")
        scene.arrow(hip, hip + thigh_orientation.rotate(Y_AXIS * 0.45), "green", "y")


@lesson.step(
    "To share an animation, copy each bone's change in the world",
    "A local rotation depends on the axes that the artist chose for the bone. "
    "The change from the rest pose does not, so any skeleton can use it.",
    question=Question(
        "Copy every local rotation of a run to a twin. What does the twin do?",
        ["The same run", "The run in a mirror", "Something else"],
        answer=2,
        setting="The twin has the same shape, but the local axes of its limbs point in other directions.",
    ),
    seconds=6,
    still=1.8,
    formula="twin = {orange:(current) (rest)⁻¹} (twin's rest)",
    code=CodeOnRequest(retargeted, "changes = ", "return"),
    needs=["local axes", "skeleton", "pose"],
)
def retargeting(show: Show) -> None:
    """Give the explorer's run to the twin, by copying the rotations and by copying their changes from rest."""
    figure = explorer_figure()
    thigh = figure.anatomy.legs[0].root
    axes = twin_axes(math.radians(show.slider("Twin's roll", 90, -180, 180, "°")))
    posture = running_posture(show.time) if show.revealed else figure.skeleton.rest
    now = world_rotations(posture)
    draw_runner(show, "The character", "text", posture_with(now, posture), now[thigh])

    twins: list[tuple[str, Ink, list[Quat]]]
    if show.revealed:
        twins = [("copy the rotations", "blue", now), ("copy the changes", "orange", retargeted(now, axes))]
    else:
        twins = [("The twin", "orange", retargeted(now, axes))]
    rows = []
    for title, colour, world in twins:
        # The mesh is the same, so a twin is drawn as the explorer, with the twin's axes removed again.
        drawn = [rotation * rest.conjugate() for rotation, rest in zip(world, axes, strict=True)]
        draw_runner(show, title, colour, posture_with(drawn, posture), world[thigh])
        error = math.degrees(drawn[thigh].angle_to(now[thigh]))
        rows.append([f"{{{colour}:{title}}}", f"{error:.0f}°"])
    if show.revealed:
        show.table("The left thigh's error", rows)
