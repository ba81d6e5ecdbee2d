"""Reading and checking all that the options name, before a window opens or any work is done."""

from __future__ import annotations

import copy
import math
import os
import sys
from argparse import Namespace

from game.animation.figure import Figure
from game.app.session import Session
from game.formats.assets import asset_path
from game.formats.errors import InputError
from game.formats.gltf import read_gltf
from game.formats.output import check_writable
from game.formats.overrides import apply_assignment, apply_settings_file, apply_values
from game.formats.pictures import check_recording_path, check_screenshot_path
from game.formats.replay import Replay, read_replay
from game.formats.settings import Settings
from game.formats.values import within
from game.world.level import load_level
from game.world.spawn import Place

HEADLESS_SECONDS = 5.0  # with no window to close, something has to end the run


class Setup:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        _check_outputs(options)
        self.replay = read_replay(options.replay) if options.replay else None
        self.settings = _gather_settings(options, self.replay)
        self.first_settings = copy.deepcopy(self.settings)  # play may change them
        self.level = load_level(options.level or asset_path("temple.glb"))
        self.start = self._start()
        self.seconds = self._seconds()
        self.fps: float | None = options.fps or (60.0 if options.headless or options.record else None)
        self.draws = not options.headless or bool(options.screenshot or options.record)
        self.figure = self._figure() if self.draws or options.character else None
        for warning in self.level.model.warnings:
            warn(f"{self.level.name}: {warning}")
        if self.replay and self.replay.level not in (None, self.level.fingerprint()):
            warn(f"{options.replay}: was recorded in a different level, so it may play differently.")

    def new_session(self) -> Session:
        with within(self.level.name):
            return Session(self.level, self.settings, self.start, self.replay.events if self.replay else ())

    def _start(self) -> Place:
        position, yaw = self.level.spawn
        if self.replay and self.replay.start_position is not None:
            position, yaw = self.replay.start_position, 0.0
        if self.replay and self.replay.start_yaw_degrees is not None:
            yaw = math.radians(self.replay.start_yaw_degrees)
        return Place(position, yaw)

    def _seconds(self) -> float:
        if self.options.seconds is not None:
            return float(self.options.seconds)
        if self.replay:
            return self.replay.seconds
        return HEADLESS_SECONDS if self.options.headless else math.inf

    def _figure(self) -> Figure:
        path = self.options.character or asset_path("explorer.glb")
        model = read_gltf(path)
        with within(path):
            figure = Figure(model)
        for line in [*model.warnings, *figure.report] if self.options.character else []:
            warn(f"{path}: {line}")
        return figure


def warn(message: str) -> None:
    print(f"slerpcam: {message}", file=sys.stderr)


def _gather_settings(options: Namespace, replay: Replay | None) -> Settings:
    """Each source overrides the ones before it."""
    settings = Settings()
    if options.settings:
        apply_settings_file(settings, options.settings)
    if replay:
        apply_values(settings, replay.settings, str(options.replay))
    for assignment in options.set:
        apply_assignment(settings, assignment)
    return settings


def _check_outputs(options: Namespace) -> None:
    checks = {
        "trace": check_writable,
        "save_replay": check_writable,
        "screenshot": check_screenshot_path,
        "record": check_recording_path,
    }
    inputs = ("level", "character", "replay", "settings")
    taken = {os.path.realpath(path): name for name in inputs if (path := getattr(options, name))}
    for name, check in checks.items():
        if path := getattr(options, name):
            check(path)
            other = taken.setdefault(os.path.realpath(path), name)
            if other != name and not path.is_char_device():
                raise InputError(f"{path}: is also given to --{other.replace('_', '-')}. Choose another name.")
