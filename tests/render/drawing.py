"""Small pictures, drawn in a hidden window. See in_a_process.py."""

from game.app.window import open_window

SIZE = (160, 120)
window = open_window(SIZE, hidden=True)

# ruff: noqa: E402
import os
from pathlib import Path
from unittest.mock import patch

import numpy as np
from dissolve_levels import SCENES, card, machine, part, sheet
from OpenGL import GL
from playing import hold, level
from window_driver import ROOT

from benchmarks import culling
from benchmarks.shapes import box, column, wall
from game.animation.figure import figure_of
from game.formats.gltf import read_gltf
from game.formats.gltf.model import Material
from game.lessons.xray.outside import outside_view
from game.picture.stage import Stage
from game.play.session import Session
from game.render import analysis, buffers, moving_shadows, sight, surface_shader
from game.render.canvas import read_pixels
from game.render.renderer import Renderer
from game.render.sunlight import PARTLY_LIT
from game.render.things import QUALITIES, matrices_of
from game.render.visible_set import VisibleSet
from game.settings import Settings
from game.vec3 import UP
from game.world.level import load_level

settings = Settings()
settings.camera.collision = False  # so that the eye is in the same place in every scene
figure = figure_of(read_gltf(ROOT / "assets" / "explorer.glb"), settings.character)
STONE = Material("stone", (0.6, 0.5, 0.4, 1.0))


class Shoot:
    def __init__(self, renderer, level):
        self.renderer, self.session = renderer, Session(level, settings)
        self.session.advance_to(0.0)
        self.stage = Stage(renderer, level, figure)
        self.stage.animate(self.session)
        self.stage.warm_up(self.session)

    def picture(self, view=None, scale=1.0):
        self.renderer.begin(SIZE, scale)
        self.stage.draw(self.session, matrices_of(view or self.session.view, SIZE))
        self.renderer.finish()
        return read_pixels(SIZE).astype(int)


def renderer_of(quality):
    return Renderer(QUALITIES[quality]._replace(shadow_size=512))


def dissolving(quality):
    results, renderer = {}, renderer_of(quality)
    for name, make in SCENES.items():
        shoot = Shoot(renderer, make())
        with patch.object(surface_shader, "Program", wraps=surface_shader.Program) as compiled:
            for settings.camera.dissolve in (False, True):
                results[f"{name}, {'on' if settings.camera.dissolve else 'off'}"] = shoot.picture()
            results[f"{name}, onlooker"] = shoot.picture(shoot.session.view._replace())
            shoot.session.tap("free_camera")
            shoot.session.advance_to(0.01)
            results[f"{name}, free"] = shoot.picture()
        results[f"{name}, compiled late"] = compiled.call_count
        shoot.stage.close()
    return results


def yard():
    return level(box((-8, -1, -8), (8, 0, 8)), column(2, 1, 0.8), wall((-4, 5), (4, 5)), with_floor=False)


def every_quality(refused=""):
    """With `refused`, as a driver that leaves such framebuffers incomplete, and is as strict as OpenGL 3.0."""
    status, blit = GL.glCheckFramebufferStatus, GL.glBlitFramebuffer

    def strict_status(target):
        is_refused = {
            "samples": GL.glGetIntegerv(GL.GL_SAMPLES) > 0,
            "depth alone": GL.glGetIntegerv(GL.GL_DRAW_BUFFER) == GL.GL_NONE,
            "all": True,
        }
        is_ours = GL.glGetIntegerv(GL.GL_DRAW_FRAMEBUFFER_BINDING) != 0
        return GL.GL_FRAMEBUFFER_UNSUPPORTED if is_ours and is_refused.get(refused) else status(target)

    def strict_blit(*arguments):
        source = GL.glGetIntegerv(GL.GL_READ_FRAMEBUFFER_BINDING)
        if GL.glGetIntegerv(GL.GL_DRAW_FRAMEBUFFER_BINDING) == 0:
            GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, source)
            assert GL.glGetIntegerv(GL.GL_SAMPLES) == 0, "samples were merged into a window of another format"
            GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, 0)
        blit(*arguments)

    if refused == "vertex arrays":  # which Mesa cannot switch off
        buffers.VERTEX_ARRAY_EXTENSION, GL.glGenVertexArrays, GL.glBindVertexArray = "GL_NO_such_thing", None, None
    pictures = {"renderer": GL.glGetString(GL.GL_RENDERER).decode()}
    with patch.multiple(GL, glCheckFramebufferStatus=strict_status, glBlitFramebuffer=strict_blit):
        for quality in QUALITIES:
            shoot = Shoot(renderer_of(quality), yard())
            pictures[quality], pictures[f"{quality}, smaller"] = shoot.picture(), shoot.picture(scale=0.5)
            shoot.stage.close()
    return pictures


def far_texture(mode):
    """A white picture whose alpha is zero, on a red card, many texels to a pixel."""
    far_card = card((-8, 0, 20), (16, 0, 0), (0, 8, 0), mode=mode)
    far_card.mesh[0].material.texture.pixels[..., 3] = 0
    far_card.mesh[0].uvs *= 100
    return Shoot(renderer_of("low"), level(nodes=[far_card])).picture()


def rooms():
    """Walls with a slit, a window and a cut-out, a one-sided sheet, and posts behind them all."""
    one_sided = part(sheet((-6, 0, -6), (12, 0, 0), (0, 5, 0)), material=STONE)
    nodes = [one_sided, card((6, 0, -6), (0, 0, 9), (0, 6, 0))]
    walls = wall((-6, 4), (-0.03, 4)), wall((0.03, 4), (6, 4)), box((-6, 0, -6), (-5.8, 1, 4))
    posts = [column(x, z, 0.5) for x in range(-12, 13, 4) for z in (-10, -8, 7, 9)]
    return level(*walls, box((-6, 2, -6), (-5.8, 5, 4)), box((-6, 5, -6), (6, 5.2, 4)), *posts, nodes=nodes)


def culled(path, views, too_eager=False):
    distances = sight.greatest_distance_matrix if too_eager else sight.least_distance_matrix
    with patch.object(sight, "least_distance_matrix", distances):
        return culling.compare(load_level(Path(path)) if path else rooms(), views, SIZE)


def two_views():
    """Three frames of the X-ray's views under a roof, how many visible sets they took, and one with no occluders."""
    shoot = Shoot(renderer_of("low"), rooms())
    above = outside_view("top", shoot.session.pose.position + UP * 1.5, 3.0, 2 / 3)
    views = [matrices_of(shoot.session.view, SIZE, (0, 0, 0.5, 1)), matrices_of(above, SIZE, (0.5, 0, 0.5, 1))]

    def frame():
        shoot.renderer.begin(SIZE)
        for view in views:
            shoot.stage.draw(shoot.session, view)
        shoot.renderer.finish()
        return read_pixels(SIZE).astype(int)

    with patch("game.render.renderer.VisibleSet", wraps=VisibleSet) as computed:
        frames = [frame() for _ in range(3)]
    shoot.renderer._visible_sets.clear()
    with patch.object(sight.Culler, "is_unoccluded", lambda _, boxes: np.ones(boxes.shape[1], bool)):
        return frames, computed.call_count, frame()


def baked_sun(path, views):
    """Each view as the game draws it, and with every triangle that faces the sun looking its shadow up."""
    loaded, pictures = load_level(Path(path)), []
    for exposures in (analysis.exposures, lambda corners, _: np.full(corners.shape[2], PARTLY_LIT)):
        with patch.multiple(analysis, exposures=exposures, cached=lambda work, *_: work()):
            shoot = Shoot(Renderer(QUALITIES["low"]), loaded)
        pictures.append(np.array([shoot.picture(view) for view in culling.random_views(loaded, views)]))
        shoot.stage.close()
    return pictures


def after_play(seconds):
    """The last picture of a play in which each frame was drawn, and the same moment drawn from nothing."""
    door = machine("revolving_door", box((-2, 0, 2.9), (2, 2, 3)), material=STONE)
    rock = machine("tumbler", box((-0.4, 1, 1), (0.4, 2, 1.5)), material=STONE)
    shoot = Shoot(renderer_of("low"), level(box((-9, -1, -9), (9, 0, 9)), nodes=[door, rock], with_floor=False))
    shoot.session.script.extend(hold("forward", 0.0, 0.3) + hold("turn_left", 0.4))
    with patch.object(moving_shadows, "UNNOTICEABLE_ANGLE", 0.0):
        first = shoot.picture()
        for frame in range(round(seconds * 20)):
            shoot.session.advance_to(frame / 20)
            shoot.stage.animate(shoot.session)
            last = shoot.picture()
    shoot.renderer.set_scenery(shoot.stage.level.scenery)
    return first, last, shoot.picture()


def words(is_fixed):
    def write(pen):
        for y in (10, 300, 690):  # the last runs off the bottom
            pen.box((y, y), (400, 90))
            pen.text((y + 20, y), "Pull the lever", 60)

    from game.ui.context import Interface

    sticker = Interface().sticker("words", SIZE, write, is_fixed=is_fixed)
    GL.glClearColor(0.2, 0.6, 0.9, 1.0)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    sticker.draw()
    return read_pixels(SIZE).astype(int)


def cache_use(folder):
    """The picture and the number of analyses in the cache, after each of four starts."""
    os.environ["XDG_CACHE_HOME"] = folder
    renderer = renderer_of("low")

    def start():
        picture = Shoot(renderer, yard()).picture()
        return picture, len(list(Path(folder).rglob("*.npz")))

    with patch.object(GL, "glGetTexImage"):  # it writes nothing
        results = [start()]
    results += [start(), start()]
    with patch.object(analysis, "driver_name", lambda: "a newer driver"):
        return [*results, start()]
