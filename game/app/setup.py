"""Reading and checking every file that the options name, before a window opens."""

from __future__ import annotations

import copy
import math
import os
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from game.app.options import LONGEST_RUN, fixed_fps, says_what_to_do
from game.app.output_checks import check_outputs
from game.app.preferences import gather_settings, play_values
from game.formats.assets import asset_path, own_level_name
from game.formats.errors import InputError, warn
from game.formats.gltf.model import Model
from game.formats.models import read_model
from game.formats.old_replays import events_to_play
from game.formats.replay import Replay, read_replay
from game.formats.saves import Progress
from game.formats.values import within
from game.maths.functions import OURS, Functions
from game.play.forward_track import ForwardTrack
from game.play.save_slot import SaveSlot
from game.play.session import Session
from game.shots.cinematic import Cinematic
from game.world.advice import advice_on
from game.world.level import Level, load_level
from game.world.spawn import Place

if TYPE_CHECKING:
    from game.animation.figure import Figure

HEADLESS_SECONDS = 5.0  # the default length of a run that has no window to close


class Setup:
    """Everything that a run starts from: its options, settings, level, character, replay and saved game.

    The constructor prints any warnings, and raises InputError if a file cannot be used.
    """

    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.fps = fixed_fps(options)  # None if the game follows the real clock
        self.draws = not options.headless or bool(options.screenshot or options.record)  # whether it needs OpenGL
        self.saves_progress = not (options.headless or options.replay or options.lecture)
        self.is_level_fixed = bool(options.replay or options.save_replay)  # a replay cannot hold a change of level

        self.replay = read_replay(options.replay) if options.replay else None
        self.settings, self.warnings = gather_settings(options, self.replay)
        self.first_settings = copy.deepcopy(self.settings)  # for --save-replay, since the player may change them
        self.shows_title = not says_what_to_do(options) and self.settings.xray.view == "off"
        self.cinematic = self._load_cinematic(options.cinematic) if options.cinematic else None

        self.character: Model | None = None  # the character's file, if the run needs it
        self.figure: Figure | None = None  # the character, prepared for animation
        if self.draws or options.character or options.clips:
            self.character, self.figure = self._load_character(options.character)

        self.level = self._load_level()
        self.progress = self._load_progress() if options.resume else None  # the saved game to continue
        self.start = self._starting_place()
        self.seconds = self._run_length()  # in game time, and infinite if only the player ends the run
        check_outputs(options)  # again, now that the files which the inputs refer to are known
        warn(*self.warnings)

    def new_session(self, functions: Functions = OURS) -> Session:
        """Return a session at time zero, whose quaternion functions may be a student's."""
        events = events_to_play(self.replay) if self.replay else []
        forward = ForwardTrack(self.replay.forward, self.replay.seconds) if self.replay else None
        with within(self.level.name):
            session = Session(self.level, self.settings, self.start, events, functions, forward)
        if self.progress:
            replay_sets_start = self.replay and self.replay.start_position
            session.resume(self.progress, self.start if replay_sets_start else None)
        if self.cinematic:
            session.cameras.cutscenes.play(self.cinematic, 0.0)
        return session

    def replay_of(self, session: Session) -> Replay:
        """Return a replay of everything that has happened in the session."""
        settings = play_values(self.first_settings)
        replay = Replay(session.time, session.history, settings=settings, level=session.world.level.fingerprint())
        replay.forward = session.forward_track.entries
        if self.replay:
            # These are copied and not taken from self.start, because degrees → radians → degrees is not exact.
            replay.start_position = self.replay.start_position
            replay.start_yaw_degrees = self.replay.start_yaw_degrees
        return replay

    def _load_cinematic(self, path: Path) -> Cinematic:
        model = read_model(path)
        with within(path):
            cinematic = Cinematic(model)
        self.warnings += [f"{path}: {warning}" for warning in cinematic.warnings]
        return cinematic

    def _load_character(self, path: Path | None) -> tuple[Model, Figure]:
        from game.animation.figure import figure_of  # slow to import, and most headless runs do not need it

        name = path or "the explorer"
        if path and os.path.isdir(path):
            from game.animation.folder import read_folder

            model, clip_files = read_folder(path, self.options.textures)
        else:
            model = read_model(path or asset_path("explorer.glb"), texture_folder=self.options.textures)
            clip_files = []
        clip_files += [read_model(clip_path) for clip_path in self.options.clips]
        with within(name):
            figure = figure_of(model, self.settings.character, clip_files)
        self.warnings += [f"{name}: {warning}" for warning in model.warnings + figure.warnings]
        if path or clip_files:
            rest_of_report = figure.report[len(figure.warnings) :]  # the report begins with the warnings
            warn(*(f"{name}: {line}" for line in rest_of_report))
        return model, figure

    def _load_level(self) -> Level:
        path = self.options.level or asset_path("temple.glb")
        level_settings = None if own_level_name(path) else self.settings.level  # built-in levels are never rescaled
        level = load_level(path, level_settings, self.options.textures)
        self.warnings += [f"{level.name}: {warning}" for warning in level.model.warnings + advice_on(level)]
        if self.replay and self.replay.level not in (None, level.fingerprint()):
            self.warnings.append(
                f"{self.options.replay}: was recorded in a different level, so it may play differently."
            )
        return level

    def _load_progress(self) -> Progress | None:
        try:
            save = SaveSlot(self.level).read()
        except InputError as error:
            if not self.saves_progress:  # otherwise the autosave renames the damaged file, and tells the player
                self.warnings.append(f"{error} It is left as it is, and this run starts afresh.")
            return None
        progress = save.progress if save else None
        if not progress:
            self.warnings.append("There is no game to continue in this level, so this run starts afresh.")
        return progress

    def _starting_place(self) -> Place:
        position, yaw = self.level.spawn
        if self.replay and self.replay.start_position is not None:
            position = self.replay.start_position
            yaw = 0.0
        if self.replay and self.replay.start_yaw_degrees is not None:
            yaw = math.radians(self.replay.start_yaw_degrees)
        return Place(position, yaw)

    def _run_length(self) -> float:
        options = self.options
        if options.lecture:  # a lecture has its own clock, because game time stops while a slide is shown
            return math.inf
        if options.seconds is not None:
            return float(options.seconds)
        if self.replay:
            return self.replay.seconds
        if self.cinematic and self.cinematic.seconds < LONGEST_RUN and (options.headless or options.record):
            return self.cinematic.seconds
        return HEADLESS_SECONDS if options.headless else math.inf
