"""The names that the release's docs import or list, each with a sample of its use."""

import inspect
import math
from dataclasses import fields, is_dataclass
from pkgutil import resolve_name

import numpy as np
from release_runs import YARD

from game.camera import CameraSettings, FollowCamera, Pose, Scene, TriangleMesh, Vec3, View
from game.formats.gltf import read_gltf
from game.lessons.kit import Code, Lesson, Question, Show
from game.maths.integrate import FreeBody
from game.maths.transform import Transform
from game.quat import Quat, slerp

A, B, C = Quat(0.2, -0.4, 0.4, 0.8), Quat(0.7, 0.1, -0.1, -0.7), Quat(-0.5, 0.5, 0.1, 0.7)  # A · B < 0
LONG = Quat(1.0, -2.0, 3.0, 4.0)
U, V = Vec3(1.0, 2.0, -3.0), Vec3(-0.5, 0.25, 2.0)
ROWS = [[0.0, 0.6, 0.8, 0.0], [1.0, 0.0, 0.0, 0.0], [0.0, 0.8, -0.6, 0.0], [0.0, 0.0, 0.0, 1.0]]
PLACED = Transform(U, A, Vec3(1.0, 2.0, 0.5))
BODY = FreeBody(A, U, Vec3(1.0, 2.0, 2.5))
VIEW = View(U, A, 1.0)
FLOOR = [[(-99, 0, -99), (-99, 0, 99), (99, 0, 99)], [(-99, 0, -99), (99, 0, 99), (99, 0, -99)]]
STANDING, TURNED = Pose(Vec3(0, 0, 0), yaw=0.0), Pose(Vec3(0, 0, 0), yaw=1.0)
KIT = "game.lessons.kit"


def use(name, *arguments, **named):
    return resolve_name(name)(*arguments, **named)


def given(*arguments):
    return lambda function: function(*arguments)


def itself(value):
    return value


def parts(value, *names):
    return [getattr(value, name) for name in names]


def on_a_camera(*arguments):
    def sample(method):
        camera = FollowCamera(CameraSettings(collision=False), Scene(TriangleMesh(FLOOR)), STANDING)
        camera.look(0.3, 0.0)
        method(camera, *arguments)
        return parts(camera.update(TURNED, 0.1), "orientation", "fov_y")

    return sample


def on_a_show(*arguments):
    """What it returns, and whether it added to the side column."""

    def sample(method):
        show = Show(held="D")
        return [method(show, *arguments), bool(show.cards)]

    return sample


def on_a_scene(*arguments):
    """What it returns. How a thing is drawn is free to change."""
    return lambda method: method(Show().scene(), *arguments)


def extent(shape):
    return [shape.positions.min(axis=0), shape.positions.max(axis=0)]


def cone():
    return use(f"{KIT}.shapes.lathe", [(0.0, 1.0), (2.0, 0.5)])


def posture():
    """Each joint's translation, rotation and scale."""
    return use(f"{KIT}.models.explorer_figure").skeleton.rest


def kind(function):
    return type(function()).__name__


def half_way(course):
    """The lesson that docs/lessons.md writes, run as it says."""
    lesson = Lesson(15, "Half way", "Slerp to the middle of a turn.")
    question = Question("Where is half way to 270°?", ["135°", "−45°"], answer=1)

    @lesson.step("Heading", "{orange:90°}", question=question, seconds=3, formula="q", code=Code(slerp, "b = -b"))
    def short_way(show):
        show.scene().aircraft(A)
        show.quaternion("q", A)

    show = course({"half-way": lesson}, "half-way", 1).run_to(1.5)
    return [*parts(show, "time", "progress", "revealed", "caption", "formula"), len(show.scenes), len(show.cards)]


def names_after_writing(write_glb):
    data = write_glb(read_gltf(YARD))
    return [data[:4].decode(), data == write_glb(read_gltf(YARD)), b'"zone"' in data]


def animate(update):
    animator = use("game.animation.animator.Animator", use(f"{KIT}.models.explorer_figure"))
    return update(animator, TURNED, Scene(TriangleMesh(FLOOR)), 0.1).palette.shape[1:]


# By module. None is for a name that has only to be there: the docs do not say how to call it.
_SAMPLES = {
    "game.quat": {
        "IDENTITY": itself,
        "Quat": lambda make: parts(make(1, 2, 3, 4), "x", "y", "z", "w"),
        "Quat.__mul__": lambda times: [times(A, B), times(A, 2.0), 2.0 * A],
        "Quat.__add__": given(A, B),
        "Quat.__sub__": given(A, B),
        "Quat.__neg__": given(A),
        "Quat.dot": given(A, B),
        "Quat.conjugate": given(LONG),
        "Quat.norm": given(LONG),
        "Quat.inverse": given(LONG),
        "Quat.normalised": given(LONG),
        "Quat.rotate": given(LONG, U),
        "Quat.from_axis_angle": given(U, 0.7),
        "Quat.to_axis_angle": given(B),
        "Quat.angle_to": given(A, B),
        "slerp": given(A, B, 0.3),
        "euler_to_quat": given(0.1, 0.5, -1.2),
        "quat_to_matrix": given(A),
        "matrix_to_quat": lambda convert: [convert(ROWS), convert(np.ravel(ROWS))],
        "finite": given(2.5, "t"),
        "finite_vector": given(U, "v"),
        "unit": given(U, "axis"),
    },
    "game.maths.damping": {"half_life_fraction": given(0.1, 0.25)},
    "game.maths.directions": {
        "yaw_quat": given(0.7),
        "pitch_quat": given(0.7),
        "yaw_of": given(U),
        "wrap_angle": given(4.0),
        "rotation_between": given(U, V),
        "look_rotation": given(U),
        "roll_of": given(A),
    },
    "game.maths.transform": {
        "Transform": lambda make: make().apply(V),
        "Transform.apply": given(PLACED, V),
        "Transform.apply_inverse": given(PLACED, V),
        "Transform.matrix": given(PLACED),
        "Transform.inverse_matrix": given(PLACED),
        "Transform.from_matrix": lambda convert: convert(PLACED.matrix()),
        "Transform.blend": given(PLACED, Transform(V, B), 0.3),
        "gl_matrix": given(PLACED),
        "view_matrix": given(U, A),
    },
    "game.maths.euler": {
        "from_euler": lambda convert: [convert(order, V) for order in ("xyz", "XYZ", "zxz")],
        "to_euler": lambda convert: [convert(order, A) for order in ("xyz", "XYZ", "zxz")],
        "ORDERS": itself,
    },
    "game.maths.interpolation": {
        "lerp": given(A, B, 0.3),
        "nlerp": given(A, B, 0.3),
        "log": given(A),
        "exp": given(V),
        "squad": given(A, C, -B, C, 0.3),
        "squad_controls": given(A, B, C),
        "slerp_keys": given([0, 1, 3], [A, B, C], 1.5),
        "squad_keys": given([0, 1, 3], [A, B, C], 1.5),
    },
    "game.maths.products": {"eight_multiply_product": given(A, B), "sandwich": given(LONG, U)},
    "game.maths.drift": {
        "gram_schmidt": given([[1.0, 0.1, 0.0], [0.05, 1.1, 0.2], [0.0, -0.1, 0.9]]),
        "to_three_components": given(B),
        "from_three_components": given((0.1, -0.2, 0.3)),
    },
    "game.maths.integrate": {
        "derivative": given(A, U),
        "exact_step": given(A, U, 0.1),
        "euler_step": given(A, U, 0.1),
        "rk4_step": given(A, U, 0.1),
        "FreeBody": lambda _: BODY.step(0.1),
    },
    "game.maths.batch": {
        "multiply": given([A, B], [B, C]),
        "conjugate": given([A, B]),
        "normalise": given([LONG, B]),
        "rotate": given([A, B], [U, V]),
        "slerp": given([A, B], [B, C], [0.3, 0.6]),
        "to_matrices": given([A]),
        "trs_matrices": given([U], [A], [V]),
    },
    "game.camera": {
        "CameraSettings": lambda make: make(half_life=0.3).half_life,
        "FollowCamera": lambda make: make(CameraSettings(), Scene(TriangleMesh(FLOOR)), TURNED).update(TURNED, 0).fov_y,
        "FollowCamera.update": on_a_camera(TURNED, 1.6),
        "FollowCamera.swing": on_a_camera(TURNED, 1.6),
        "FollowCamera.place": on_a_camera(TURNED, 1.6),
        "FollowCamera.look": on_a_camera(0.4, -0.2),
        "FollowCamera.zoom": on_a_camera(2),
        "FollowCamera.recentre": on_a_camera(),
        "FollowCamera.cut": on_a_camera(TURNED),
        "Pose": lambda make: parts(make(U, 0.5, velocity=V, grounded=False), "position", "yaw", "velocity", "grounded"),
        "Scene": lambda make: type(make(TriangleMesh(FLOOR))).__name__,
        "TriangleMesh": lambda make: type(make(FLOOR)).__name__,
        "Vec3": lambda make: [make(1, 2, 3) + V * 2 + (0, 0.85, 0), parts(make(1, 2, 3), "x", "y", "z")],
        "View": lambda make: parts(make(U, A, 1.0), "position", "orientation", "fov_y"),
        "View.matrix": given(VIEW),
        "View.projection": given(VIEW, 1.5),
    },
    "game.formats.gltf": {
        "read_gltf": lambda read: [[node.name for node in read(YARD).nodes], read(YARD).warnings],
        "write_glb": names_after_writing,
    },
    "game.formats.gltf.scene": {
        "world_matrices": lambda find: find(read_gltf(YARD))[2],
        "placed_primitives": lambda find: [[node, extent(part)] for node, part in find(read_gltf(YARD))[:2]],
    },
    "game.formats.gltf.model": dict.fromkeys(
        ("Model", "Node", "Primitive", "Material", "Texture", "Skin", "Lens", "Animation", "Channel")
    ),
    "game.formats.errors": {"InputError": None},
    "game.animation.ik": {"two_bone": given(V, U, 3.0, 4.0, Vec3(0.0, 1.0, 0.0))},
    "game.animation.animator": {"Animator.update": animate},
    "game.world.machines": {"RevolvingDoor": None},
    "game.world.turret": {"aim_half_life": given(8.0, 30.0)},
    "game.shots.cinematic": {
        "Cinematic": lambda make: parts(make(read_gltf(YARD)).at(0.25), "position", "orientation", "fov_y")
    },
    "game.lessons": {"all_lessons": lambda find: isinstance(find()["sandwich"], Lesson), "interpolation": None},
    f"{KIT}.course": {"Course": half_way, "Course.run_to": lambda _: half_way(resolve_name(f"{KIT}.course.Course"))},
    KIT: {
        "Code": lambda make: make(slerp, "b = -b").is_wrong,
        "Lesson": lambda make: parts(make(15, "Half way", "Slerp."), "order", "title", "summary"),
        "Question": lambda make: parts(make("Where?", ["135°", "−45°"], answer=1), "text", "choices", "answer"),
        "Show": None,
    },
    f"{KIT}.lesson": {"Lesson.step": lambda step: step(Lesson(1, "", ""), "Heading", "Caption")(itself) is itself},
    f"{KIT}.show": {
        "ease": given(0.3, 0.1, 0.9),
        "Show.dt": itself,
        "Show.held": itself,
        "Show.code": itself,
        "Show.keep": on_a_show(lambda: 7),
        "Show.key_axis": on_a_show("A", "D"),
        "Show.note": on_a_show("A note"),
        "Show.table": on_a_show("Table", [[1.0, "a"]]),
        "Show.matrix": on_a_show("Matrix", ROWS),
        "Show.meter": on_a_show("Meter", 0.5),
        "Show.quaternion": on_a_show("q", A),
        "Show.quaternions": on_a_show({"a": A, "b": B}),
        "Show.plot": on_a_show("Plot", []),
        "Show.slider": on_a_show("Goal", 270, 0, 360, "°"),
        "Show.toggle": on_a_show("Toggle", True),
        "Show.choice": on_a_show("Choice", ["one", "two"]),
        "Show.buttons": on_a_show("Buttons", ["one", "two"]),
        "Show.text_field": on_a_show("Field", "2.5", float),
        "Show.scene": lambda scene: scene(Show(), "Title", view=VIEW).view,
    },
    f"{KIT}.scene": {
        "Scene.floor": on_a_scene(),
        "Scene.axes": on_a_scene(A),
        "Scene.aircraft": on_a_scene(A),
        "Scene.explorer": on_a_scene(A),
        "Scene.camera": on_a_scene(VIEW),
        "Scene.box": on_a_scene(U, (1, 2, 3)),
        "Scene.solid": lambda solid: solid(Show().scene(), cone(), np.array(ROWS)[:3, :3]),
        "Scene.dot": on_a_scene(U),
        "Scene.globe": on_a_scene(),
        "Scene.ring": on_a_scene(U, 1.0, "blue"),
        "Scene.rod": on_a_scene(U, V),
        "Scene.arrow": on_a_scene(U, V),
        "Scene.arc": on_a_scene(U, V, 1.0),
        "Scene.line": on_a_scene([U, V]),
        "Scene.segments": on_a_scene([[U, V]]),
        "Scene.label": on_a_scene(U, "Label"),
        "Scene.overlay": on_a_scene([(0, 0), (1, 1)]),
        "Scene.handle": on_a_scene("point", U),
        "Scene.turnable": on_a_scene("model", A),
    },
    f"{KIT}.shapes": {
        "loft": lambda loft: extent(loft([[U, V, U + V], [U * 2, V * 2, U - V]])),
        "lathe": lambda _: extent(cone()),
        "join": lambda join: extent(join(cone(), use(f"{KIT}.shapes.placed", cone(), U))),
        "placed": lambda placed: extent(placed(cone(), V, 2.0)),
    },
    f"{KIT}.models": {"explorer_figure": lambda figure: [hasattr(figure(), each) for each in ("skeleton", "clips")]},
    f"{KIT}.scenery": {
        "seen_from": lambda seen_from: seen_from(Show(), VIEW, "Title").view,
        "horizon": on_a_scene(),
        "spirit_level": on_a_scene(VIEW),
        "heading_arrow": on_a_scene(0.5),
        "yawed_aircraft": on_a_show("Title", "blue", np.array(ROWS)[:3, :3]),
    },
    f"{KIT}.machinery": {"revolving_door": kind, "t_handle": kind, "courtyard": kind},
    f"{KIT}.puppet": {
        "local_turn": lambda turn: turn(use(f"{KIT}.puppet.with_turns", posture(), {3: A}), 3),
        "with_turns": lambda turned: use(f"{KIT}.puppet.local_turn", turned(posture(), {2: B}), 2),
        "draw_bones": lambda draw: draw(Show().scene(), [U * joint for joint in range(len(posture()))]),
    },
    f"{KIT}.gimbals": {
        "draw_gimbals": on_a_scene("YXZ", V),
        "axles": given("YXZ", V),
        "degrees_from_lock": given("YXZ", V),
    },
    f"{KIT}.belts": {"draw_belt": on_a_scene(np.array([slerp(A, C, t / 20) for t in range(21)]))},
    f"{KIT}.cage": {"cage": lambda cage: np.abs(cage()).max()},
    f"{KIT}.counting": {"cost_of": lambda cost_of: cost_of(resolve_name("game.maths.products.eight_multiply_product"))},
    f"{KIT}.parsing": {
        "numbers": given("(1; 2, 3)", 3, "1 2 3"),
        "vector": given("1 2 3"),
        "quaternion": given("0.2 -0.4 0.4 0.8"),
        "axis_and_degrees": given("0 1 0 90"),
        "matrix_rows": given("0 0.6 0.8 1 0 0 0 0.8 -0.6"),
    },
}
SAMPLES = {f"{module}.{name}": sample for module, named in _SAMPLES.items() for name, sample in named.items()}


def plain(value):
    """As JSON holds it. A Quat or a Vec3 keeps its type's name, and an array says that it is one."""
    if isinstance(value, Quat | Vec3):
        return [type(value).__name__, *map(plain, value)]
    if isinstance(value, np.ndarray):
        return [str(value.dtype), *plain(value.tolist())]
    if is_dataclass(value):
        return [plain(getattr(value, field.name)) for field in fields(value)]
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, float | np.floating):
        return round(float(value), 9)
    return value if isinstance(value, str | int | None) else f"<{type(value).__name__}>"


def arguments_of(function):
    """Each as [name, kind], with its default after that if it has one."""
    found = inspect.signature(function).parameters.values() if callable(function) else ()
    return [
        [each.name, each.kind.name, *([] if each.default is each.empty else [plain(each.default)])] for each in found
    ]


def open_camera_run(with_mouse):
    """The eye and its orientation four times a second, as a character on level ground runs, turns and stops."""
    pose, samples = STANDING, []
    camera = FollowCamera(CameraSettings(collision=False), Scene(TriangleMesh(FLOOR)), pose)
    for frame in range(1, 301):
        yaw = pose.yaw + (0.05 if 60 < frame <= 100 else -math.pi / 2 if frame == 160 else 0.0)
        velocity = Vec3(math.sin(yaw), 0, math.cos(yaw)) * (4.0 if 15 < frame <= 240 else 0.0)
        pose = Pose(pose.position + velocity * (1 / 60), yaw, velocity=velocity)
        if with_mouse and frame == 30:
            camera.look(0.6, 0.4)
        elif with_mouse and frame == 140:
            camera.zoom(3)
            camera.look(-0.3, -0.7)
        elif with_mouse and frame == 180:
            camera.recentre()
        elif with_mouse and frame == 250:
            pose = Pose(Vec3(-20, 0, 10), 2.0)
            camera.cut(pose)
        view = camera.update(pose, 1 / 60)
        if frame % 15 == 0:
            samples.append([*view.position, *view.orientation, view.fov_y])
    return samples
