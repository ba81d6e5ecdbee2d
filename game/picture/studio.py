"""The free camera's tools: photographs, and cinematics made from keyframes. Files are saved in the current folder."""

from __future__ import annotations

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

MIN_SECONDS_BETWEEN_KEYS = 2.0
CAMERA_SPEED = 3.5  # metres per second


class Studio:
    """Carries out the free camera's commands. Each method returns a message to show on the screen."""

    def __init__(self, viewer: Viewer, session: Session) -> None:
        self._viewer = viewer
        self._session = session
        self._keys: list[Key] = []  # the keyframes of the cinematic that is being made

    def take_photo(self) -> str:
        """Save the current view as a PNG file, at full resolution and with no text over it."""
        path = _unused_path("photo", "png")
        matrices = matrices_of(self._session.view, self._viewer.size)
        self._viewer.draw(self._session, [matrices], at_full_size=True)
        save_png(path, self._viewer.picture())
        return f"Saved {path}"

    def drop_key(self) -> str:
        """Add the current view as a keyframe, timed by its distance from the previous one."""
        view = self._session.view
        time = 0.0
        if self._keys:
            previous = self._keys[-1]
            travel_seconds = round(math.dist(view.position, previous.view.position) / CAMERA_SPEED)
            time = previous.time + max(MIN_SECONDS_BETWEEN_KEYS, travel_seconds)
        self._keys.append(Key(time, view))
        return f"Key {len(self._keys)}, at {time:g} s"

    def remove_key(self) -> str:
        """Remove the last keyframe, if there is one."""
        if self._keys:
            self._keys.pop()
        return f"Keys left: {len(self._keys)}"

    def save_and_play(self) -> str:
        """Save the keyframes as a glTF camera animation, leave the free camera, and play the animation."""
        if len(self._keys) < 2:
            return "Drop at least two keys first"
        path = _unused_path("cinematic", "glb")
        model = CameraPath(self._keys).as_model()
        with atomic_write(path) as file:
            file.write(write_glb(model))
        self._keys = []
        self._session.tap("free_camera")
        now = self._session.world_time
        self._session.cameras.cutscenes.play(Cinematic(model, now), now)
        return f"Saved {path}. To play it again: --cinematic {path}"


def _unused_path(stem: str, suffix: str) -> Path:
    number = 1
    while os.path.lexists(f"{stem}-{number}.{suffix}"):
        number += 1
    return Path(f"{stem}-{number}.{suffix}")
