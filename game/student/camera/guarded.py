"""Calling a student's camera so that whatever goes wrong becomes a Fault, with its line."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from game.collision.scene import Scene
from game.library import camera, scene, values
from game.pose import Pose
from game.rig.view import View
from game.settings import CameraSettings
from game.student.answers import BadAnswer
from game.student.camera import CLASS_NAME
from game.student.runner import Fault
from game.student.source import StudentFile

FURTHEST = 1e5  # metres from the character. Much larger numbers would overflow when they are drawn


class GuardedCamera:
    """A student's camera with all five methods, none of which raises an exception. After a fault, they do nothing."""

    def __init__(
        self,
        file: StudentFile,
        settings: CameraSettings,
        solids: Scene,
        pose: Pose,
        on_print: Callable[[str], None] = lambda text: None,
    ) -> None:
        """`file` must define CLASS_NAME. The student gets a copy of `settings`, and so cannot change our camera."""
        self._fault: Fault | None = None
        self.settings = camera.CameraSettings(**asdict(settings))
        self._runner = file.runner
        self._class = file.functions[CLASS_NAME]
        self._scene = scene.Scene(solids.mesh, solids.solids)
        self._on_print = on_print
        self._camera: Any = None
        self._start(pose)

    def update(self, pose: Pose, dt: float) -> View | Fault:
        """The student's view, or the first fault in any of the methods."""
        view: View = self._run("update", lambda: _checked(self._camera.update(pose, dt), pose))
        return self._fault or view

    def look(self, right: float, up: float) -> None:
        """Pass on a mouse movement, if the student has written `look`."""
        self._call_if_written("look", right, up)

    def zoom(self, clicks: float) -> None:
        """Pass on a movement of the wheel, if the student has written `zoom`."""
        self._call_if_written("zoom", clicks)

    def recentre(self) -> None:
        """Call the student's `recentre`, if there is one."""
        self._call_if_written("recentre")

    def cut(self, pose: Pose) -> None:
        """Call the student's `cut`. A camera that has none is made afresh."""
        if hasattr(self._class, "cut"):
            self._call_if_written("cut", pose)
        else:
            self._start(pose)

    def _start(self, pose: Pose) -> None:
        self._camera = self._run("__init__", lambda: self._class(self.settings, self._scene, pose))

    def _call_if_written(self, name: str, *arguments: object) -> None:
        if callable(getattr(self._class, name, None)):
            self._run(name, lambda: getattr(self._camera, name)(*arguments))

    def _run(self, method: str, work: Callable[[], Any]) -> Any:
        if self._fault:
            return None
        result = self._runner.run(work, self._runner.call_seconds)
        self._on_print(self._runner.printed)
        if not isinstance(result, Fault):
            return result
        self._fault = result if result.place else self._at_the_start_of(method, result)
        return None

    def _at_the_start_of(self, method: str, fault: Fault) -> Fault:
        """A wrong result or a wrong list of parameters has no line of its own, so it gets the method's first line."""
        code = getattr(getattr(self._class, method, None), "__code__", None)
        if code is None or code.co_filename not in self._runner.own_files:
            return fault
        return self._runner.with_place(fault, code.co_filename, code.co_firstlineno)


def _checked(result: object, pose: Pose) -> View:
    if not isinstance(result, View):
        raise BadAnswer(f"update must return View(position, orientation, fov_y), not {reprlib.repr(result)}")
    try:
        view = View(*values.View(*result))
    except (TypeError, ValueError) as error:
        raise BadAnswer(f"in the View that update returned, {error}") from None
    if math.dist(view.position, pose.position) > FURTHEST:
        raise BadAnswer(f"update returned a position over {FURTHEST / 1000:g} km from the character")
    return view
