"""The 3D picture in a window, kept up to date with the level, the character and the quality."""

from __future__ import annotations

import copy
from collections.abc import Sequence

from pyglet.window import BaseWindow

from game.app.governor import Governor
from game.app.memory import release_spare_memory
from game.app.session import Session
from game.app.setup import Setup, figure_of
from game.app.stage import Stage
from game.formats.gltf.model import Model
from game.formats.settings import CharacterSettings
from game.render.renderer import Renderer, is_software
from game.render.things import QUALITIES, WHOLE, Part
from game.rig.view import View


class Viewer:
    def __init__(self, window: BaseWindow, setup: Setup) -> None:
        assert setup.figure is not None
        self._window, self._settings, self._is_live = window, setup.settings, not setup.options.headless
        self._character, self._dressed_as = setup.character, copy.deepcopy(setup.settings.character)
        self.figure = setup.figure
        self.governor = Governor(is_software() and self._is_live)
        self.renderer = Renderer(QUALITIES[self._rung()[0]])
        self.stage = Stage(self.renderer, setup.level, self.figure)

    @property
    def size(self) -> tuple[int, int]:
        """In pixels, which on a high-DPI screen are more than the window's points."""
        width, height = self._window.get_framebuffer_size()
        return max(1, width), max(1, height)

    def change_character(self, model: Model, overrides: CharacterSettings) -> None:
        self.figure = figure_of(model, overrides)
        self._character, self._dressed_as, self._settings.character = model, copy.deepcopy(overrides), overrides

    def animate(self, session: Session) -> None:
        """Once a frame, drawn or not."""
        if self._dressed_as != self._settings.character:
            self.change_character(self._character, self._settings.character)
        quality, level = QUALITIES[self._rung()[0]], session.world.level
        is_new = (self.stage.level, self.stage.figure, self.renderer.quality) != (level, self.figure, quality)
        if is_new:
            self.stage.close()
            release_spare_memory()
            self.renderer.quality = quality
            self.stage = Stage(self.renderer, level, self.figure)
        self.stage.animate(session)
        if is_new and self._is_live:
            self.stage.rehearse(session)
            release_spare_memory()

    def draw(self, session: Session, views: Sequence[tuple[View, Part]] = (), at_full_size: bool = False) -> None:
        """With no `views`, the session's own fills the window."""
        self.renderer.begin(self.size, 1.0 if at_full_size else self._rung()[1])
        for view, part in views or [(session.view, WHOLE)]:
            self.stage.draw(session, view, part)
        self.renderer.finish()

    def _rung(self) -> tuple[str, float]:
        chosen = self._settings.graphics.quality
        return self.governor.rung if chosen == "auto" else (chosen, 1.0)
