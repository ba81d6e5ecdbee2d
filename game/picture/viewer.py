"""The 3D picture in a window, kept up to date with the level, the character and the quality."""

from __future__ import annotations

import copy
from collections.abc import Sequence

from pyglet.window import BaseWindow

from game.animation.figure import Figure, figure_of
from game.formats.gltf.model import Model
from game.memory import release_spare_memory
from game.picture.governor import Governor, Rung
from game.picture.stage import Stage
from game.play.session import Session
from game.render.canvas import Pixels, read_pixels
from game.render.driver import is_software
from game.render.renderer import Renderer
from game.render.sketch import Box
from game.render.things import QUALITIES, Matrices, Quality, matrices_of
from game.settings import CharacterSettings, Settings
from game.world.level import Level

MIN_SCALE_OF_TWO_VIEWS = 0.6  # the X-ray's views are already small, and below this the character is hard to see


class Viewer:
    """Draws a session in a window, and rebuilds the stage when the level, the character or the quality changes."""

    def __init__(
        self, window: BaseWindow, settings: Settings, level: Level, character: Model, figure: Figure, is_live: bool
    ) -> None:
        self.window = window
        self.character = character  # the model as it was read from its file
        self.figure = figure  # the same model, prepared for animation
        self._settings = settings
        self._figure_settings = copy.deepcopy(settings.character)  # the settings that `figure` was made with
        self._is_live = is_live  # whether someone is playing in real time
        self.governor = Governor(is_software() and is_live)
        window.push_handlers(on_move=self._interrupt_the_governor, on_resize=self._interrupt_the_governor)
        self.renderer = Renderer(self._quality())
        self.stage = Stage(self.renderer, level, figure)

    @property
    def size(self) -> tuple[int, int]:
        """The window's width and height, in pixels."""
        return self.window.get_framebuffer_size()

    def change_character(self, model: Model, overrides: CharacterSettings, added: Sequence[Model] = ()) -> None:
        """Use `model` as the character from the next frame on, with further animation clips from `added`."""
        self.figure = figure_of(model, overrides, added)
        self.character = model
        self._figure_settings = copy.deepcopy(overrides)
        self._settings.character = overrides

    def add_clips(self, model: Model) -> None:
        """Add the animation clips of `model`. They replace any that came from a file with the same name."""
        kept = [each for each in self.figure.added if each.file_name != model.file_name]
        self.change_character(self.character, self._settings.character, [*kept, model])

    def animate(self, session: Session) -> None:
        """Bring the stage up to date. Call this once in every frame, even one that is not drawn."""
        if self._figure_settings != self._settings.character:
            self.change_character(self.character, self._settings.character, self.figure.added)
        level = session.world.level
        quality = self._quality()
        needs_new_stage = (level, self.figure, quality) != (self.stage.level, self.stage.figure, self.renderer.quality)
        if needs_new_stage:
            self.stage.close()
            del self.stage  # so that the old and new stages are never in memory together
            release_spare_memory()
            self.renderer.quality = quality
            self.stage = Stage(self.renderer, level, self.figure)
            self.governor.interrupt()
        self.stage.animate(session)
        if needs_new_stage and self._is_live:
            self.stage.warm_up(session)
            release_spare_memory()

    def draw(
        self, session: Session, matrices: Sequence[Matrices], at_full_size: bool = False, box: Box | None = None
    ) -> None:
        """Draw one view for each of `matrices`.

        `at_full_size` turns dynamic resolution off for this frame. With a `box`, no pixel outside it changes.
        """
        _, scale = self._rung()
        if at_full_size:
            scale = 1.0
        elif len(matrices) > 1:
            scale = max(scale, MIN_SCALE_OF_TWO_VIEWS)
        self.renderer.begin(self.size, scale, box)
        for view_matrices in matrices:
            self.stage.draw(session, view_matrices)
        self.renderer.finish()

    def show_first_picture(self, session: Session) -> None:
        """Show one frame, so that the player has something to look at while the rest of the game loads."""
        self.animate(session)
        self.draw(session, [matrices_of(session.view, self.size)])
        self.window.flip()
        self.stage.warm_up(session)

    def picture(self) -> Pixels:
        """Return what has been drawn as a (height, width, 3) array, with the top row first."""
        return read_pixels(self.size)

    def _interrupt_the_governor(self, *position_or_size: int) -> None:
        """Frames are slow while the window is dragged or resized, whatever the picture's quality."""
        self.governor.interrupt()

    def _quality(self) -> Quality:
        name, _ = self._rung()
        return QUALITIES[name]

    def _rung(self) -> Rung:
        chosen = self._settings.graphics.quality
        if chosen == "auto":
            return self.governor.rung
        return Rung(chosen, scale=1.0)
