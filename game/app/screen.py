"""Everything that is drawn: the scene, and the words and panels over it."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from pyglet.window import BaseWindow

from game.app.captions import hud_for
from game.app.keys import key_help
from game.app.session import Session
from game.app.setup import Setup
from game.app.stage import Stage
from game.render.canvas import read_pixels
from game.render.renderer import Renderer, is_software
from game.render.things import QUALITIES
from game.ui.context import Interface
from game.ui.hud import draw_hud, draw_key_help
from game.ui.menu import Menu
from game.ui.panel import draw_panel


class Screen:
    def __init__(self, window: BaseWindow, setup: Setup) -> None:
        assert setup.figure is not None
        self._window, self._settings = window, setup.settings
        quality = setup.options.quality
        if quality == "auto":
            quality = "low" if is_software() and not setup.options.headless else "high"
        self._renderer = Renderer(QUALITIES[quality])
        self.stage = Stage(self._renderer, setup.level, setup.figure)
        self.interface = Interface()
        self.menu = Menu()
        self.notice = ""

    @property
    def size(self) -> tuple[int, int]:
        """In pixels, which on a high-DPI screen are more than the window's points."""
        width, height = self._window.get_framebuffer_size()
        return max(1, width), max(1, height)

    def draw(self, session: Session, elapsed: float) -> None:
        self._renderer.canvas.begin(self.size)
        self.stage.draw(session, session.view)
        self._renderer.canvas.finish()
        shown = self._settings.interface
        with self.interface.frame(self.size, elapsed) as pen:
            if self.menu.is_open:
                self.menu.draw(pen)
                return
            if shown.show_keys:
                draw_key_help(pen, key_help(session))
            if shown.show_hud:
                draw_hud(pen, hud_for(session, self.size[0] / self.size[1], self.notice))
            if shown.show_panel:
                draw_panel(pen, session.view, session.crew.follow.t, self._settings.camera.half_life)

    def picture(self) -> NDArray[np.uint8]:
        return read_pixels(self.size)

    def flip(self) -> None:
        self._window.flip()

    def close(self) -> None:
        self.interface.close()
