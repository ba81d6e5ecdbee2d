"""`--use FILE` for a camera: the game is shown through it, and it is reloaded whenever the file is saved."""

from __future__ import annotations

import os
from dataclasses import asdict
from typing import Any

from game.collision.scene import Scene
from game.play.session import Session
from game.pose import Pose
from game.rig.view import View
from game.shots.followers import ExternalFollower
from game.student.camera import CLASS_NAME
from game.student.camera.guarded import GuardedCamera
from game.student.watching import WatchedFile


class LiveCamera(WatchedFile, ExternalFollower):
    """A student's camera, in the place of the game's. After an error, the game's own is shown until the next save."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._session: Session  # set by `take_part_in`
        self._camera: GuardedCamera | None = None
        self._scene: Scene | None = None  # the one that `_camera` was made for
        self._time = 0.0  # the session's, at the last frame
        self._settings: dict[str, Any] = {}  # the game's camera settings, when they were last copied
        super().__init__(path, [CLASS_NAME])

    def take_part_in(self, session: Session) -> None:
        """Put the camera into the game, unless the X-ray is showing a faulty one. Call this before each frame."""
        self._session = session
        followers = session.cameras.followers
        has_been_rewound = session.time < self._time
        self._time = session.time
        if followers.substitute is None or session.scene is not self._scene or has_been_rewound:
            self._camera = None
        followers.substitute = followers.substitute or self

    def update(self, pose: Pose, dt: float) -> View:
        """The student's view, or the game's own if the student's camera has failed."""
        if self.using and self._camera is None:
            self._scene = self._session.scene
            self._settings = asdict(self._session.settings.camera)
            self._camera = GuardedCamera(self._file, self._session.settings.camera, self._scene, pose, self._pass_on)
        if self.using and self._camera:
            self._copy_changed_settings(self._camera)
            view = self._camera.update(pose, dt)
            if isinstance(view, View):
                return view
            self._report(CLASS_NAME, view)
            self.using = []
        return self._session.cameras.followers.normal_view

    def look(self, right: float, up: float) -> None:
        """Pass on a mouse movement. An error here, or in the next three methods, is reported by `update`."""
        if self._camera:
            self._camera.look(right, up)

    def zoom(self, clicks: float) -> None:
        """Pass on a movement of the mouse wheel."""
        if self._camera:
            self._camera.zoom(clicks)

    def recentre(self) -> None:
        """Pass on the player's request to go back behind the character."""
        if self._camera:
            self._camera.recentre()

    def cut(self, pose: Pose) -> None:
        """Pass on a teleport."""
        if self._camera:
            self._camera.cut(pose)

    def _load(self) -> None:
        self._camera = None
        super()._load()

    def _copy_changed_settings(self, camera: GuardedCamera) -> None:
        """Let the menu and the X-ray's sliders act on the student's copy of the settings."""
        settings = vars(self._session.settings.camera)
        for name, value in settings.items():
            if value != self._settings[name]:
                setattr(camera.settings, name, value)
        self._settings = dict(settings)
