"""The whole window: the viewer's picture, and the words and panels over it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from game.app.captions import hud_for
from game.app.keys import key_help, with_keys
from game.app.session import Session
from game.app.setup import Setup
from game.app.viewer import Viewer
from game.lessons.xray.bench import Bench
from game.lessons.xray.desk import Desk, layout_of
from game.render.canvas import read_pixels
from game.render.things import Part
from game.ui.brush import Brush
from game.ui.context import Interface
from game.ui.hud import draw_hud, draw_key_help, draw_lines, draw_news
from game.ui.menu import Menu
from game.ui.panel import draw_panel
from game.ui.pen import Pen, units_of
from game.ui.rect import Rect

XRAY_KEYS = "0 to 8 break it, and 9 splits the screen. Click a view to use the mouse. {rewind} rewinds. {xray} closes."


class Screen:
    def __init__(self, viewer: Viewer, setup: Setup, bench: Bench) -> None:
        self.viewer, self._settings, self._is_live = viewer, setup.settings, not setup.options.headless
        self.interface = Interface()
        self.menu, self.desk = Menu(), Desk(setup.settings, bench)
        self.lines: Sequence[str] = ()  # shown for as long as they are here
        self._notice, self._notice_seconds = "", 0.0

    @property
    def size(self) -> tuple[int, int]:
        return self.viewer.size

    @property
    def has_notice(self) -> bool:
        return self._notice_seconds > 0.0

    def notify(self, text: str, seconds: float = 2.5) -> None:
        self._notice, self._notice_seconds = text, seconds

    def draw(self, session: Session, elapsed: float, at_full_size: bool = False) -> None:
        shown, is_xray = self._settings.interface, self._settings.xray.view != "off"
        whole = Rect(0.0, 0.0, *units_of(self.size))
        layout = layout_of(whole)
        views = self.desk.views(layout, session.crew, session.view) if is_xray else []
        self.viewer.draw(
            session, [(view, _part(rect, whole)) for rect, view in views], at_full_size or self.menu.is_open
        )
        self._notice_seconds -= elapsed
        notice, changes = self._notice if self.has_notice else "", {}
        with self.interface.frame(self.size, elapsed) as pen:
            if is_xray:
                self.brush = Brush(pen, shown.theme, shown.text_size)
                keys = with_keys(self._settings.keys, XRAY_KEYS)
                changes = self.desk.draw(self.brush, layout, session.crew, session.view, keys)
            elif not self.menu.is_open:
                self._draw_over_play(pen, session, bool(notice))
            self.menu.draw(pen, shown.text_size)
            draw_lines(pen, () if self.menu.is_open else self.lines, shown.text_size)
            draw_news(pen, notice, shown.text_size, as_subtitle=self.menu.is_open)
        for key, value in changes.items() if not self.menu.is_open else ():
            session.change(key, value)

    def picture(self) -> NDArray[np.uint8]:
        return read_pixels(self.size)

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
            draw_news(pen, "" if has_notice else hud.news, shown.text_size, as_subtitle=is_filming)
        if shown.show_keys and (self._is_live or not is_filming):
            draw_key_help(pen, key_help(session), shown.text_size)


def _part(rect: Rect, whole: Rect) -> Part:
    return rect.x / whole.width, 1 - rect.bottom / whole.height, rect.width / whole.width, rect.height / whole.height
