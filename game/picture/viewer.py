"""The 3D picture in a window, kept up to date with the level, the character and the quality."""

from __future__ import annotations

import copy
from collections.abc import Sequence

from pyglet.window import BaseWindow

from game.animation.figure import Figure, figure_of
from game.formats.gltf.model import Model
from game.memory import release_spare_memory
from game.picture.governor import Governor
from game.picture.stage import Stage
from game.play.session import Session
from game.render.canvas import Pixels, read_pixels
from game.render.driver import is_software
from game.render.renderer import Renderer
from game.render.sketch import Box
from game.render.things import QUALITIES, Matrices, matrices_of
from game.settings import CharacterSettings, Settings
from game.world.level import Level

SMALLEST_OF_TWO = 0.6  # the X-ray's views are small already, and below this scale she is lost in them


class Viewer:
    def __init__(
        self, window: BaseWindow, settings: Settings, level: Level, character: Model, figure: Figure, is_live: bool
    ) -> None:
        self.window, self._settings, self._is_live = window, settings, is_live
        self.character, self._dressed_as, self.figure = character, copy.deepcopy(settings.character), figure
        self.governor = Governor(is_software() and self._is_live)
        self.renderer = Renderer(QUALITIES[self._rung()[0]])
        self.stage = Stage(self.renderer, level, self.figure)

    @property
    def size(self) -> tuple[int, int]:
        return self.window.get_framebuffer_size()

    def change_character(self, model: Model, overrides: CharacterSettings, added: Sequence[Model] = ()) -> None:
        self.figure = figure_of(model, overrides, added)
        self.character, self._dressed_as, self._settings.character = model, copy.deepcopy(overrides), overrides

    def add_clips(self, model: Model) -> None:
        """They replace any from a file of the same name, which has been exported again."""
        kept = [each for each in self.figure.added if each.file_name != model.file_name]
        self.change_character(self.character, self._settings.character, [*kept, model])

    def animate(self, session: Session) -> None:
        """Once a frame, drawn or not."""
        if self._dressed_as != self._settings.character:
            self.change_character(self.character, self._settings.character, self.figure.added)
        quality, level = QUALITIES[self._rung()[0]], session.world.level
        is_new = (self.stage.level, self.stage.figure, self.renderer.quality) != (level, self.figure, quality)
        if is_new:
            self.stage.close()
            del self.stage
            release_spare_memory()
            self.renderer.quality = quality
            self.stage = Stage(self.renderer, level, self.figure)
        self.stage.animate(session)
        if is_new and self._is_live:
            self.stage.rehearse(session)
            release_spare_memory()

    def draw(
        self, session: Session, matrices: Sequence[Matrices], at_full_size: bool = False, box: Box | None = None
    ) -> None:
        least = 1.0 if at_full_size else SMALLEST_OF_TWO if len(matrices) > 1 else 0.0
        self.renderer.begin(self.size, max(least, self._rung()[1]), box)
        for each in matrices:
            self.stage.draw(session, each)
        self.renderer.finish()

    def show_first_picture(self, session: Session) -> None:
        """Something to look at while the rest loads."""
        self.animate(session)
        self.draw(session, [matrices_of(session.view, self.size)])
        self.window.flip()
        self.stage.rehearse(session)

    def picture(self) -> Pixels:
        return read_pixels(self.size)

    def _rung(self) -> tuple[str, float]:
        chosen = self._settings.graphics.quality
        return self.governor.rung if chosen == "auto" else (chosen, 1.0)
