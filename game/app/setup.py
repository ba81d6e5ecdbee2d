"""Reading and checking all that the options name, before a window opens or any work is done."""

from __future__ import annotations

import copy
import math
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from game.app.outputs import check_outputs
from game.app.preferences import gather_settings, play_values
from game.formats.assets import asset_path, own_level_name
from game.formats.errors import InputError, warn
from game.formats.gltf import read_gltf
from game.formats.replay import Replay, read_replay
from game.formats.saves import Progress
from game.formats.values import within
from game.maths.functions import OURS, Functions
from game.play.save_slot import SaveSlot
from game.play.session import Session
from game.shots.cinematic import Cinematic
from game.world.advice import advice_on
from game.world.level import load_level
from game.world.spawn import Place

if TYPE_CHECKING:
    from game.animation.figure import Figure

HEADLESS_SECONDS = 5.0  # with no window to close, something has to end the run
LONGEST_RUN = 86400.0


class Setup:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        check_outputs(options)
        self.replay = read_replay(options.replay) if options.replay else None
        self.settings, self.warnings = gather_settings(options, self.replay)
        self.first_settings = copy.deepcopy(self.settings)  # play may change them
        self.cinematic = self._cinematic(options.cinematic) if options.cinematic else None
        self.draws = not options.headless or bool(options.screenshot or options.record)
        self.figure: Figure | None = None
        if self.draws or options.character or options.clips:
            self._load_character(options.character)
        level = options.level or asset_path("temple.glb")
        self.level = load_level(level, None if own_level_name(level) else self.settings.level)
        self.warnings += [
            f"{self.level.name}: {warning}" for warning in self.level.model.warnings + advice_on(self.level)
        ]
        if self.replay and self.replay.level not in (None, self.level.fingerprint()):
            self.warnings.append(f"{options.replay}: was recorded in a different level, so it may play differently.")
        self.saves = not (options.headless or options.replay or options.lecture)
        self.progress = self._saved_progress() if options.resume else None
        self.start = self._start()
        self.seconds = self._seconds()
        self.fps: float | None = options.fps or (60.0 if options.headless or options.record else None)
        warn(*self.warnings)

    def new_session(self, functions: Functions = OURS) -> Session:
        with within(self.level.name):
            session = Session(
                self.level, self.settings, self.start, self.replay.events if self.replay else (), functions
            )
        if self.progress:
            session.resume(self.progress, self.start if self.replay and self.replay.start_position else None)
        if self.cinematic:
            session.cameras.play(self.cinematic, 0.0)
        return session

    def replay_of(self, session: Session) -> Replay:
        settings = play_values(self.first_settings)
        replay = Replay(session.time, session.history, settings=settings, level=session.world.level.fingerprint())
        if self.replay:  # as they were typed, since degrees don't survive a round trip through radians
            replay.start_position, replay.start_yaw_degrees = self.replay.start_position, self.replay.start_yaw_degrees
        return replay

    def _saved_progress(self) -> Progress | None:
        try:
            save = SaveSlot(self.level).read()
        except InputError as error:
            if not self.saves:  # or else the autosave moves it aside, and says so
                self.warnings.append(f"{error} It is left as it is, and this run starts afresh.")
            return None
        if not (save and save.progress):
            self.warnings.append("There is no game to continue in this level, so this run starts afresh.")
        return save.progress if save else None

    def _start(self) -> Place:
        position, yaw = self.level.spawn
        if self.replay and self.replay.start_position is not None:
            position, yaw = self.replay.start_position, 0.0
        if self.replay and self.replay.start_yaw_degrees is not None:
            yaw = math.radians(self.replay.start_yaw_degrees)
        return Place(position, yaw)

    def _seconds(self) -> float:
        if self.options.lecture:  # which has a clock of its own, since the game stands still behind its slides
            return math.inf
        if self.options.seconds is not None:
            return float(self.options.seconds)
        if self.replay:
            return self.replay.seconds
        if self.cinematic and self.cinematic.seconds < LONGEST_RUN and (self.options.headless or self.options.record):
            return self.cinematic.seconds
        return HEADLESS_SECONDS if self.options.headless else math.inf

    def _cinematic(self, path: Path) -> Cinematic:
        model = read_gltf(path)
        with within(path):
            cinematic = Cinematic(model)
        self.warnings += [f"{path}: {warning}" for warning in cinematic.warnings]
        return cinematic

    def _load_character(self, path: Path | None) -> None:
        from game.animation.figure import figure_of

        self.character = read_gltf(path or asset_path("explorer.glb"))
        added = [read_gltf(each) for each in self.options.clips]
        with within(path or "the explorer"):
            self.figure = figure_of(self.character, self.settings.character, added)
        self.warnings += [
            f"{path or 'the explorer'}: {line}" for line in self.character.warnings + self.figure.warnings
        ]
        if path or added:
            warn(*(f"{path or 'the explorer'}: {line}" for line in self.figure.report[len(self.figure.warnings) :]))
