"""`python -m tools.crypt_picture FILE` draws the Crypt's six rooms, each from near its entrance."""

from __future__ import annotations

import math
import sys
from contextlib import closing
from pathlib import Path

from PIL import Image

from game.animation.figure import figure_of
from game.app.window import open_window
from game.formats.assets import asset_path
from game.formats.gltf import read_gltf
from game.maths.directions import look_rotation, yaw_quat
from game.maths.transform import Transform
from game.play.session import Session
from game.rig.view import View
from game.settings import Settings
from game.vec3 import Vec3
from game.world.level import load_level
from tools.crypt import ROOMS, places

SIZE = (480, 270)
COLUMNS = 3
# In each room's own coordinates.
FEET = Vec3(0.0, 0.0, 3.6)
CAMERA = Vec3(1.6, 3.2, 0.3)
TARGET = Vec3(0.0, 2.6, 12.0)


def save_crypt_picture(path: Path) -> None:
    """Save one sheet with all the rooms. OpenGL can be imported only once the window is open."""
    window = open_window(SIZE, hidden=True)
    from game.picture.stage import Stage
    from game.render.canvas import read_pixels
    from game.render.renderer import Renderer
    from game.render.things import QUALITIES, matrices_of

    builders = [room.build for room in ROOMS.values()]
    rooms = [(origin, math.radians(yaw)) for place, origin, yaw in places() if place.build in builders]
    width, height = SIZE
    sheet = Image.new("RGB", (width * COLUMNS, height * math.ceil(len(rooms) / COLUMNS)))
    with closing(window):
        settings = Settings()
        level = load_level(asset_path("crypt.glb"))
        session = Session(level, settings)
        renderer = Renderer(QUALITIES["high"])
        stage = Stage(renderer, level, figure_of(read_gltf(asset_path("explorer.glb")), settings.character))
        for index, (origin, yaw) in enumerate(rooms):
            frame = Transform(origin, yaw_quat(yaw))
            session.world.teleport(frame.apply(FEET), yaw)
            session.advance_to(session.time + 0.1)
            stage.animate(session)
            view = View(frame.apply(CAMERA), frame.rotation * look_rotation(TARGET - CAMERA), math.radians(60))
            renderer.begin(SIZE)
            stage.draw(session, matrices_of(view, SIZE))
            renderer.finish()
            row, column = divmod(index, COLUMNS)
            sheet.paste(Image.fromarray(read_pixels(SIZE)), (column * width, row * height))
    sheet.save(path, quality=88)


if __name__ == "__main__":
    save_crypt_picture(Path(sys.argv[1]))
