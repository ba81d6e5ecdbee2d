"""Everything that is drawn: the scene, and the words and panels over it."""

from __future__ import annotations

import copy
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from pyglet.window import BaseWindow

from game.app.captions import hud_for
from game.app.keys import key_help, with_keys
from game.app.session import Session
from game.app.setup import Setup, figure_of
from game.app.stage import Stage
from game.formats.gltf.model import Model
from game.lessons.xray.bench import Bench
from game.lessons.xray.desk import Desk, layout_of
from game.render.canvas import read_pixels
from game.render.renderer import Renderer, is_software
from game.render.things import QUALITIES
from game.rig.view import View
from game.ui.brush import Brush
from game.ui.context import Interface
from game.ui.hud import draw_hud, draw_key_help, draw_lines, draw_news
from game.ui.menu import Menu
from game.ui.panel import draw_panel
from game.ui.pen import Pen, units_of
from game.ui.rect import Rect

XRAY_KEYS = "0 to 8 break it, and 9 splits the screen. Click a view to use the mouse. {rewind} rewinds. {xray} closes."


class Screen:
    def __init__(self, window: BaseWindow, setup: Setup, bench: Bench) -> None:
        assert setup.figure is not None
        self._window, self._settings, self._is_live = window, setup.settings, not setup.options.headless
        self._character, self._dressed_as = setup.character, copy.deepcopy(setup.settings.character)
        self.figure = setup.figure
        self._best = "low" if is_software() and self._is_live else "high"
        self._renderer = Renderer(QUALITIES[self._quality()])
        self.stage = Stage(self._renderer, setup.level, self.figure)
        self.interface = Interface()
        self.menu, self.desk = Menu(), Desk(setup.settings, bench)
        self.lines: Sequence[str] = ()  # shown for as long as they are here
        self._notice, self._notice_seconds = "", 0.0

    @property
    def size(self) -> tuple[int, int]:
        """In pixels, which on a high-DPI screen are more than the window's points."""
        width, height = self._window.get_framebuffer_size()
        return max(1, width), max(1, height)

    def notify(self, text: str, seconds: float = 2.5) -> None:
        self._notice, self._notice_seconds = text, seconds

    def change_character(self, model: Model) -> None:
        self.figure = figure_of(model, self._settings.character)
        self._character, self._dressed_as = model, copy.deepcopy(self._settings.character)

    def animate(self, session: Session) -> None:
        """Once a frame, drawn or not. It also takes up a new level, character or quality."""
        if self._dressed_as != self._settings.character:
            self.change_character(self._character)
        quality = QUALITIES[self._quality()]
        if (self.stage.level, self.stage.figure, self._renderer.quality) != (session.world.level, self.figure, quality):
            self.stage.close()
            self._renderer.set_quality(quality)
            self.stage = Stage(self._renderer, session.world.level, self.figure)
        self.stage.animate(session)

    def draw(self, session: Session, elapsed: float) -> None:
        shown, is_xray = self._settings.interface, self._settings.xray.view != "off"
        layout = layout_of(Rect(0.0, 0.0, *units_of(self.size)))
        self.draw_scene(
            session, self.desk.views(layout, session.crew, session.view) if is_xray else [(None, session.view)]
        )
        self._notice_seconds -= elapsed
        notice, changes = self._notice if self._notice_seconds > 0.0 else "", {}
        with self.interface.frame(self.size, elapsed) as pen:
            if is_xray:
                self.brush = Brush(pen, shown.theme, shown.text_size)
                keys = with_keys(self._settings.keys, XRAY_KEYS)
                changes = self.desk.draw(self.brush, layout, session.crew, session.view, keys)
            elif not self.menu.is_open:
                self._draw_over_play(pen, session, bool(notice))
            self.menu.draw(pen, shown.text_size)
            draw_lines(pen, self.lines, shown.text_size)
            draw_news(pen, notice, shown.text_size)
        for key, value in changes.items() if not self.menu.is_open else ():
            session.change(key, value)

    def draw_scene(self, session: Session, views: Sequence[tuple[Rect | None, View]]) -> None:
        self._renderer.canvas.begin(self.size)
        width, height = units_of(self.size)
        for rect, view in views:
            x, y, across, down = rect or (0.0, 0.0, width, height)
            self.stage.draw(session, view, (x / width, 1 - (y + down) / height, across / width, down / height))
        self._renderer.canvas.finish()

    def picture(self) -> NDArray[np.uint8]:
        return read_pixels(self.size)

    def flip(self) -> None:
        self._window.flip()

    def close(self) -> None:
        self.interface.close()

    def _draw_over_play(self, pen: Pen, session: Session, has_notice: bool) -> None:
        shown, is_filming = self._settings.interface, session.camera_name == "cinematic"
        camera, free_share = session.crew.follow, 1.0
        if shown.show_panel:
            free_share = draw_panel(pen, session.view, camera.t, camera.goal.half_life, shown.text_size)
        if shown.show_hud:
            hud = hud_for(session, self.size[0] / self.size[1])
            draw_hud(pen, hud, shown.text_size, free_share)
            draw_news(pen, "" if has_notice else hud.news, shown.text_size)
        if shown.show_keys and (self._is_live or not is_filming):
            draw_key_help(pen, key_help(session), shown.text_size)

    def _quality(self) -> str:
        chosen = self._settings.graphics.quality
        return self._best if chosen == "auto" else chosen
