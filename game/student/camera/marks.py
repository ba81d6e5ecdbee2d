"""Marking a student's camera, and putting each task's result into words."""

from __future__ import annotations

import os
import sys
import textwrap
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from types import FrameType

from game import camera, rig
from game.collision.scene import Scene
from game.measures.comfort import FPS
from game.pose import Pose
from game.settings import CameraSettings
from game.student.assignment import Outcome, Result
from game.student.borrowing import CALLS_A_CLASSMATE
from game.student.camera import CLASS_NAME
from game.student.camera.guarded import GuardedCamera
from game.student.camera.mistakes import ADVICE
from game.student.camera.runs import CameraFailed, Runs, prepare_walls
from game.student.camera.scenes import IN_THE_OPEN, frames_of, temple
from game.student.camera.scoreboard import least_comfortable_moment
from game.student.camera.tasks import FRAME_RATES, TASKS, Failure
from game.student.explanation import INDENT, WIDTH
from game.student.hints import python_slip
from game.student.runner import Fault
from game.student.source import StudentFile

_OUR_CAMERA = (camera.__file__, str(Path(rig.__file__).with_name("rig.py")))


@cache
def prepare() -> None:
    """Play every scene once, before any student's code can alter the game."""
    prepare_walls()
    for scene in IN_THE_OPEN:
        frames_of(scene, FPS)
    for fps in FRAME_RATES:
        frames_of("a sharp turn", fps)


def outcomes(file: StudentFile, names: Iterable[str]) -> Iterator[Outcome]:
    """Mark the tasks `names` on the camera in a loaded file."""
    if CLASS_NAME not in file.functions:
        for name in names:
            yield Outcome(name, "missing", f"  -     {name}: not written yet")
        return
    examiner = _Examiner(file)
    for name in names:
        yield examiner.outcome(name)


def tally(result: Result) -> str:
    """Return words such as "4 of 6 tasks pass."."""
    if not result.is_attempt:
        remedy = "Start from the file that --starter mine.py --exercise camera writes."
        return f"This file has no class {CLASS_NAME}.\n{remedy}"
    passed = f"{result.count('right', 'borrowed')} of {len(TASKS)} tasks pass"
    return f"{passed}, but with a borrowed camera." if result.count("borrowed") else f"{passed}."


class _Examiner:
    """Marks one file's camera. The tasks share its runs."""

    def __init__(self, file: StudentFile) -> None:
        self._file = file
        self._runs = Runs(self._new_camera)
        self._borrowing = self._how_borrowed()
        self._reported_fault: Fault | None = None

    def outcome(self, name: str) -> Outcome:
        """Mark one task."""
        task = TASKS[name]
        try:
            if task.needs and task.needs(self._runs):
                return Outcome(name, "wrong", f"  wait  {name}: first pass the task slerp", "waits for slerp")
            failure = task.check(self._runs)
        except CameraFailed as failed:
            return self._error(name, failed)

        if failure:
            outcome = _wrong(name, failure)
        elif self._borrowing:
            outcome = Outcome(name, "borrowed", f"  ok    {name}: borrowed. It {self._borrowing}", self._borrowing)
        else:
            outcome = Outcome(name, "right", f"  ok    {name}")
        if name == "in_view":  # its scenes are those of the scoreboard
            comfort = {"figures": self._runs.figures(), "least_comfortable": least_comfortable_moment(self._runs)}
            return outcome._replace(data={**(outcome.data or {}), **comfort})
        return outcome

    def _new_camera(self, scene: Scene, pose: Pose) -> GuardedCamera:
        return GuardedCamera(self._file, CameraSettings(), scene, pose)

    def _how_borrowed(self) -> str:
        """Run the camera for one frame, and see whose code it calls. Return "" if it is the student's own."""
        filenames: set[str] = set()

        def note_a_call(frame: FrameType, event: str, _: object) -> None:
            filenames.add(frame.f_code.co_filename)

        pose = frames_of("a quarter turn", FPS)[0].pose
        previous = sys.getprofile()
        sys.setprofile(note_a_call)
        try:
            self._new_camera(Scene(temple().mesh), pose).update(pose, 1 / FPS)
        finally:
            sys.setprofile(previous)
        if filenames.intersection(_OUR_CAMERA):
            return "calls the game's own camera"
        if any(os.path.realpath(filename) in self._file.classmates_files for filename in filenames):
            return CALLS_A_CLASSMATE
        return ""

    def _error(self, name: str, failed: CameraFailed) -> Outcome:
        fault = failed.fault
        remarks = f"{fault.message} ({fault.place})" if fault.place else fault.message
        if fault == self._reported_fault:
            return Outcome(name, "error", f"  WRONG {name}: the same error", "the same error")
        self._reported_fault = fault
        details = [fault.source[:WIDTH], _when(failed.scene, failed.time)]
        slip = python_slip(fault)
        if slip:
            details.append(_wrapped(slip.advice))
        report = _with_details(f"  WRONG {fault.headline(name)}", details)
        return Outcome(name, "error", report, remarks, data={"moment": [failed.scene, failed.time]})


def _wrong(name: str, failure: Failure) -> Outcome:
    details = [f"Likely mistake: {failure.mistake}.", _wrapped(ADVICE[failure.mistake])]
    data = {}
    if failure.scene:
        details.insert(0, _when(failure.scene, failure.time))
        data["moment"] = [failure.scene, failure.time]
    report = _with_details(f"  WRONG {name}: {failure.observation}", details)
    return Outcome(name, "wrong", report, failure.mistake, (failure.mistake,), data)


def _when(scene: str, time: float) -> str:
    return f'At {time:.1f} s in the scene "{scene}".'


def _wrapped(advice: str) -> str:
    return textwrap.fill(advice, WIDTH - len(INDENT))


def _with_details(headline: str, details: list[str]) -> str:
    return "\n".join([headline, textwrap.indent("\n".join(filter(None, details)), INDENT), ""])
