"""What the free camera makes: photographs, and cinematics from dropped keys. They go in the current folder."""

from __future__ import annotations

import itertools
import math
import os
from pathlib import Path

from game.formats.gltf import write_glb
from game.formats.output import atomic_write
from game.formats.pictures import save_png
from game.picture.viewer import Viewer
from game.play.session import Session
from game.render.things import matrices_of
from game.shots.cinematic import Cinematic
from game.shots.path import Key
from game.shots.path import Path as CameraPath

SHORTEST_LEG = 2.0  # seconds between two keys
SPEED = 3.5  # metres a second


class Studio:
    """Each method returns a line for the screen."""

    def __init__(self, viewer: Viewer, session: Session) -> None:
        self._viewer, self._session = viewer, session
        self._keys: list[Key] = []

    def take_photo(self) -> str:
        path = _unused("photo", "png")
        self._viewer.draw(self._session, [matrices_of(self._session.view, self._viewer.size)], at_full_size=True)
        save_png(path, self._viewer.picture())
        return f"Saved {path}"

    def drop_key(self) -> str:
        view, time = self._session.view, 0.0
        if self._keys:
            last = self._keys[-1]
            time = last.time + max(SHORTEST_LEG, round(math.dist(view.position, last.view.position) / SPEED))
        self._keys.append(Key(time, view))
        return f"Key {len(self._keys)}, at {time:g} s"

    def remove_key(self) -> str:
        del self._keys[-1:]
        return f"Keys left: {len(self._keys)}"

    def save_and_play(self) -> str:
        if len(self._keys) < 2:
            return "Drop at least two keys first"
        path, model = _unused("cinematic", "glb"), CameraPath(self._keys).as_model()
        with atomic_write(path) as file:
            file.write(write_glb(model))
        self._keys = []
        self._session.tap("free_camera")
        self._session.cameras.play(Cinematic(model, self._session.world_time), self._session.world_time)
        return f"Saved {path}. To play it again: --cinematic {path}"


def _unused(stem: str, suffix: str) -> Path:
    names = (Path(f"{stem}-{number}.{suffix}") for number in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))
