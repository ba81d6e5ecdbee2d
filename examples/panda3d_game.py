"""Example 5: the same camera and character controller in Panda3D, an engine in which Z is up.

Run `pip install panda3d`, and then `python examples/panda3d_game.py`. W, A, S and D run, Space
jumps, and dragging the mouse looks around.

Only two things depend on the engine: `up="z"`, and `Game.show`, which copies a View to its camera.
The library accepts Panda3D's vectors as they are.
"""

import sys
from math import degrees, dist
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))  # in case slerpcam is not installed
try:
    import numpy as np
    from direct.actor.Actor import Actor
    from direct.showbase.ShowBase import ShowBase
    from panda3d import core

    import slerpcam
except ImportError as error:
    sys.exit(f"{error}. In slerpcam's folder, run: python -m pip install . panda3d")

SKY_COLOUR = (0.76, 0.86, 0.95, 1.0)
RADIANS_PER_PIXEL = 0.005
HEAD = core.Vec3(0, 0, 1.5)  # from the feet


class Game(ShowBase):
    """The temple, a panda, and the camera that follows it."""

    def __init__(self) -> None:
        super().__init__()
        self.disable_mouse()  # or Panda3D would move the camera itself
        self.set_background_color(SKY_COLOUR)

        level = slerpcam.load_level("temple", up="z")
        self.start = level.start
        self.hero = slerpcam.Character(level.scene, level.start)
        self.follower = slerpcam.FollowCamera(slerpcam.CameraSettings(), level.scene, level.start)
        self.render.attach_new_node(geometry_of(level))
        self.figure = self.render.attach_new_node("figure")
        self.panda = load_panda(self.figure)
        self.distance_run = 0.0  # metres
        self.pointer: tuple[float, float] | None = None  # in pixels, during a drag

        self.accept("space", self.hero.jump)
        self.accept("escape", sys.exit)
        self.task_mgr.add(self.frame)

    def frame(self, task: core.PythonTask) -> object:
        """Run one frame. Panda3D calls this."""
        dt = self.clock.dt
        self.look()
        direction = self.follower.steer(self.key_axis("d", "a"), self.key_axis("w", "s"))
        pose = self.hero.update(direction, dt)
        if pose.position.z < -8:  # the character has fallen into the lake
            self.hero.place(self.start)
            self.follower.cut(self.start)
            pose = self.start

        self.figure.set_pos(*pose.position)
        self.figure.set_h(degrees(pose.yaw))  # with Z up, a yaw is Panda3D's heading
        self.distance_run += pose.velocity.length() * dt
        self.panda.pose("walk", 8 * self.distance_run % self.panda.get_num_frames("walk"))
        view = self.follower.update(pose, dt)
        self.show(view)
        if dist(view.position, pose.position + HEAD) > 0.8:
            self.figure.show()
        else:  # the panda would fill the picture
            self.figure.hide()
        return task.cont

    def show(self, view: slerpcam.View) -> None:
        """Copy the view to Panda3D's camera.

        Engines disagree about which of a camera's own axes is forward. Two directions avoid that.
        """
        self.camera.set_pos(*view.position)
        self.camera.look_at(core.Point3(*view.position + view.forward), core.Vec3(*view.up))
        self.camLens.set_min_fov(degrees(view.fov_y))
        self.camLens.set_near_far(view.near(self.get_aspect_ratio()), 2000)

    def look(self) -> None:
        """Rotate the camera while the left mouse button is down."""
        if not self.mouseWatcherNode.is_button_down("mouse1"):
            self.pointer = None
            return
        now = self.win.get_pointer(0)
        if self.pointer is not None:
            x, y = self.pointer
            self.follower.look((now.x - x) * RADIANS_PER_PIXEL, (y - now.y) * RADIANS_PER_PIXEL)
        self.pointer = (now.x, now.y)

    def key_axis(self, positive: str, negative: str) -> int:
        """1 if only the first key is held, -1 if only the second is, and otherwise 0."""
        is_down = self.mouseWatcherNode.is_button_down
        return int(is_down(positive)) - int(is_down(negative))


def load_panda(parent: core.NodePath) -> Actor:
    """The panda that comes with Panda3D, 1.75 m tall and facing +Y."""
    panda = Actor("models/panda", {"walk": "models/panda-walk"})
    low, high = panda.get_tight_bounds()
    panda.set_scale(1.75 / (high.z - low.z))
    panda.set_h(180)
    panda.reparent_to(parent)
    return panda


def geometry_of(level: slerpcam.Level) -> core.GeomNode:
    """The level's coloured triangles, as a node for Panda3D to draw."""
    columns = core.GeomVertexArrayFormat()
    columns.add_column("vertex", 3, core.Geom.NT_float32, core.Geom.C_point)
    columns.add_column("color", 4, core.Geom.NT_float32, core.Geom.C_color)
    layout = core.GeomVertexFormat.register_format(columns)
    vertices = core.GeomVertexData("level", layout, core.Geom.UH_static)
    vertices.modify_array_handle(0).set_data(np.hstack([level.positions, level.colours]).tobytes())

    triangles = core.GeomTriangles(core.Geom.UH_static)
    triangles.add_next_vertices(len(level.positions))
    geometry = core.Geom(vertices)
    geometry.add_primitive(triangles)
    node = core.GeomNode("level")
    node.add_geom(geometry, core.RenderState.make(core.ColorAttrib.make_vertex()))
    return node


if __name__ == "__main__":
    core.load_prc_file_data("", "window-title Panda3D\nwin-size 1024 576\naudio-library-name null")
    Game().run()
