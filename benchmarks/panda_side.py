"""Panda3D following a trace of our game. It has no world, camera or HUD to work out, and a plain colour for a sky."""

from __future__ import annotations

import ctypes
import math
import sys
import time
from pathlib import Path
from statistics import fmean
from typing import Any

from direct.actor.Actor import Actor
from direct.showbase.ShowBase import ShowBase
from panda3d import core

from benchmarks.measuring import Record, megabytes

SETTINGS = """
sync-video false
auto-flip true
framebuffer-multisample false
multisamples 0
audio-library-name null
textures-power-2 none
model-cache-textures true
notify-level-device fatal
"""
# The shader generator knows nothing of glTF's materials, and its basic profile has no room for a skeleton.
AUTO_SHADER_SETTINGS = """
basic-shaders-only false
gltf-legacy-materials true
gltf-no-srgb true
"""
GL_LIBRARIES = {"win32": "opengl32", "darwin": "/System/Library/Frameworks/OpenGL.framework/OpenGL"}
PATIENCE = 30.0  # seconds
FEWEST_TRIAL_VIEWS = 2  # so that one unlucky view cannot end a trial
SUNS_EYE = core.BitMask32.bit(1)


class Scene:
    def __init__(self, job: Record) -> None:
        self._job = job
        core.load_prc_file_data("", SETTINGS + (AUTO_SHADER_SETTINGS if job["shader"] == "auto" else ""))
        cache = _filename(Path(job["folder"], f"panda-{job['shader']}"))
        core.load_prc_file_data("", "win-size {} {}\nmodel-cache-dir {}".format(*job["size"], cache))
        core.ConfigVariableBool("hardware-animated-vertices").set_value(job["hardware_skinning"])
        self.base = ShowBase()
        self.base.disable_mouse()
        self.base.set_background_color(0.55, 0.68, 0.85, 1.0)
        self.base.cam.node().set_camera_mask(core.BitMask32.bit(0))
        self._finish = ctypes.CDLL(GL_LIBRARIES.get(sys.platform, "libGL.so.1")).glFinish
        last_of_all = self.base.win.make_display_region()
        last_of_all.set_sort(1000)
        last_of_all.set_draw_callback(core.PythonCallbackObject(self._note_drawing))
        self._load_level()
        self._explorer = Actor(_filename(job["character"]))
        self._explorer.reparent_to(self.base.render)
        self._light()
        self._shade()

    def finished_frame(self, row: Record) -> float:
        """Panda3D skips frames while the desktop places its window, and those must not pass for quick ones."""
        deadline = time.perf_counter() + PATIENCE
        while (start := time.perf_counter()) < deadline:
            self._was_drawn = False
            self._frame(row)
            if self._was_drawn:
                return time.perf_counter() - start
        raise RuntimeError("Panda3D's window is not being shown")

    def _note_drawing(self, details: object) -> None:
        self._was_drawn = True

    def _frame(self, row: Record) -> None:
        _place(self.base.camera, *row["camera"])
        fov_y, near = row["lens"]
        self.base.camLens.set_min_fov(math.degrees(fov_y))
        self.base.camLens.set_near(near)
        _place(self._explorer, *row["explorer"])
        clip, seconds = row["clip"]
        control = self._explorer.get_anim_control(clip)
        control.pose(seconds * control.get_frame_rate() % control.get_num_frames())
        for name, machine in self._machines.items():
            if name in row["machines"]:
                _place(machine, *row["machines"][name])
            else:
                machine.hide()
        self._aim_the_sun()
        self.base.task_mgr.step()
        self._finish()

    def _load_level(self) -> None:
        """What stands still is flattened into a few batches, and so is each thing that moves."""
        render, level = self.base.render, self.base.loader.load_model(_filename(self._job["level"]))
        level.reparent_to(render)
        level.clear_model_nodes()
        for hidden in level.find_all_matches("**/=visible=False"):
            hidden.remove_node()
        nodes = {node.name: node for node in reversed(level.find_all_matches("**"))}
        self._machines = {name: render.attach_new_node(name) for name in self._job["machines"]}
        for name, machine in self._machines.items():
            _place(machine, *self._job["machines"][name])
            nodes[name].wrt_reparent_to(machine)
        for machine in self._machines.values():
            machine.clear_transform()
            machine.flatten_strong()
        level.flatten_strong()
        shadowless = core.GeomNode("shadowless")
        for path in level.find_all_matches("**/+GeomNode"):
            node = path.node()
            for index in reversed(range(node.get_num_geoms())):
                state = path.get_net_state().compose(node.get_geom_state(index))
                paint = state.get_attrib(core.MaterialAttrib)
                if paint and paint.get_material().name in self._job["shadowless"]:
                    shadowless.add_geom(node.modify_geom(index), state)
                    node.remove_geom(index)
        render.attach_new_node(shadowless).hide(SUNS_EYE)
        self._level = level

    def _light(self) -> None:
        render, sun, sky = self.base.render, core.DirectionalLight("sun"), core.AmbientLight("sky")
        sun.set_color((1.0, 0.85, 0.65, 1.0))
        sky.set_color((0.6, 0.62, 0.7, 1.0))
        sun.set_shadow_caster(True, self._job["shadow_size"], self._job["shadow_size"])
        sun.set_camera_mask(SUNS_EYE)
        self._sunward = render.attach_new_node("sunward")
        self._sunward.look_at(core.Point3(-_vector(self._job["to_sun"])))
        self._sun = self._sunward.attach_new_node(sun)
        low, high = self._level.get_tight_bounds(self._sunward)
        self._low, self._high = low - core.Vec3(4.0), high + core.Vec3(4.0)
        self._span = [min(side, self._job["shadow_metres"]) for side in self._high - self._low]
        sun.get_lens().set_film_size(self._span[0], self._span[2])
        sun.get_lens().set_near_far(self._low.y, self._high.y)
        render.set_light(self._sun)
        render.set_light(render.attach_new_node(sky))

    def _aim_the_sun(self) -> None:
        """As ours is: over the whole level, or as much of it around the camera as the map covers."""
        eye, low, high, span = self.base.camera.get_pos(self._sunward), self._low, self._high, self._span
        x, z = (min(max(eye[axis], low[axis] + span[axis] / 2), high[axis] - span[axis] / 2) for axis in (0, 2))
        self._sun.set_pos(x, 0.0, z)

    def _shade(self) -> None:
        render = self.base.render
        for texture in render.find_all_textures():  # the cheap filter of our low quality
            texture.set_minfilter(core.SamplerState.FT_linear_mipmap_nearest)
        if self._job["shader"] == "simplepbr":
            import simplepbr

            cheapest = {"msaa_samples": 0, "max_lights": 1, "use_emission_maps": False}
            simplepbr.init(use_hardware_skinning=self._job["hardware_skinning"], shadow_bias=0.001, **cheapest)
            return
        for material in render.find_all_materials():
            if material.get_diffuse() == core.LColor(1.0):
                material.clear_diffuse()  # or it hides the vertices' colours
        render.set_shader_auto()


def first_frame(job: Record) -> Record:
    """Panda3D's very first frame only makes the shadow map's buffer, so the first whole one is the second."""
    scene = Scene(job)
    for _ in range(2):
        scene.finished_frame(job["trace"][0][0])
    return {"drawn": time.time()}


def trial(job: Record) -> Record:
    """The mean frame in each view. The trial ends early if every view so far has taken longer than its limit."""
    scene = Scene(job)
    times: list[float] = []
    for view in job["trace"]:
        frames = [scene.finished_frame(row) for row in view]
        times.append(fmean(frames[job["run_up"] :]))
        may_end = job["limits"] and len(times) >= FEWEST_TRIAL_VIEWS
        if may_end and all(seconds > limit for seconds, limit in zip(times, job["limits"], strict=False)):
            break
    return {"times": times}


def play(job: Record) -> Record:
    scene, times = Scene(job), []
    for number, stretch in enumerate(job["trace"]):
        times += [scene.finished_frame(row) for row in stretch][job["run_up"] :]
        if not scene.base.win.save_screenshot(_filename(job["pictures"].format(number))):
            raise RuntimeError("Panda3D could not save its picture")
    return {"times": times, "peak": megabytes(peak=True)}


def _filename(path: str | Path) -> Any:
    return core.Filename.from_os_specific(str(path))


def _vector(ours: list[float]) -> Any:
    """Panda3D's +Z is up."""
    x, y, z = ours
    return core.Vec3(x, -z, y)


def _place(node: Any, position: list[float], rotation: list[float]) -> None:
    node.set_pos_quat(_vector(position), core.Quat(rotation[3], _vector(rotation[:3])))
