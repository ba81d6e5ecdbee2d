"""Draws small levels with and without the dissolve, and saves the pictures. A driver is chosen once for a process."""

import sys

from game.app.window import open_window

SIZE = (160, 120)
window = open_window(SIZE, hidden=True)

import numpy as np  # noqa: E402
from dissolve_levels import SCENES  # noqa: E402
from window_driver import ROOT  # noqa: E402

from game.animation.figure import figure_of  # noqa: E402
from game.formats.gltf import read_gltf  # noqa: E402
from game.picture.stage import Stage  # noqa: E402
from game.play.session import Session  # noqa: E402
from game.render import surfaces  # noqa: E402
from game.render.canvas import read_pixels  # noqa: E402
from game.render.renderer import Renderer  # noqa: E402
from game.render.things import QUALITIES, matrices_of  # noqa: E402
from game.settings import Settings  # noqa: E402

quality, output = sys.argv[1:]
settings = Settings()
settings.camera.collision = False  # so that the eye is in the same place in every scene
figure = figure_of(read_gltf(ROOT / "assets" / "explorer.glb"), settings.character)
renderer = Renderer(QUALITIES[quality]._replace(shadow_size=512))
results, compiled, compile_program = {}, [], surfaces.Program
surfaces.Program = lambda *arguments: compiled.append(arguments) or compile_program(*arguments)


def picture(stage, session, view):
    renderer.begin(SIZE)
    stage.draw(session, matrices_of(view, SIZE))
    renderer.finish()
    return read_pixels(SIZE)


for name, make in SCENES.items():
    session = Session(make(), settings)
    session.advance_to(0.0)
    stage = Stage(renderer, session.world.level, figure)
    stage.animate(session)
    stage.rehearse(session)
    compiled.clear()
    for settings.camera.dissolve in (False, True):
        results[f"{name}, {'on' if settings.camera.dissolve else 'off'}"] = picture(stage, session, session.view)
    results[f"{name}, onlooker"] = picture(stage, session, session.view._replace())
    session.tap("free_camera")
    session.advance_to(0.01)
    results[f"{name}, free"] = picture(stage, session, session.view)
    results[f"{name}, compiled late"] = len(compiled)
    stage.close()
np.savez(output, **results)
