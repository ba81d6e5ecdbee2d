"""The whole window: the viewer's picture, and the words and panels over it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from game.formats.errors import warn
from game.lessons.xray.comparison import Comparison
from game.lessons.xray.layout import layout_of
from game.overlay.captions import hud_for
from game.overlay.carving import draw_carving
from game.overlay.hud import draw_hud, draw_key_help, draw_lines, draw_news, draw_small_print
from game.overlay.key_help import key_help, with_keys
from game.overlay.quaternion_panel import draw_panel
from game.picture.viewer import Viewer
from game.play.session import Session
from game.render.things import Matrices, Part, matrices_of
from game.rig.view import View
from game.ui import library
from game.ui.brush import Brush
from game.ui.context import Interface
from game.ui.menu import Menu
from game.ui.pen import Pen, units_of
from game.ui.rect import Rect
from game.ui.typesetting import as_typed

if TYPE_CHECKING:
    from game.lessons.xray.dashboard import Dashboard
    from game.ui.plain import PlainInterface

XRAY_KEYS = "0 to 8 break it, and 9 splits the screen. Click a view to use the mouse. {rewind} rewinds. {xray} closes."
WITHOUT_IMGUI = "imgui is missing, so there are no lessons or X-ray. Install {}. The terminal has the command."


class Screen:
    def __init__(self, viewer: Viewer, session: Session, comparison: Comparison, is_live: bool) -> None:
        self.viewer, self._session, self._settings, self._is_live = viewer, session, session.settings, is_live
        self.has_panels = library.failure is None
        self.interface = Interface() if self.has_panels else _do_without_imgui()
        self.menu, self._comparison = Menu(), comparison
        self.lines: Sequence[str] = ()  # shown for as long as they are here
        self.caption = ""  # a lecturer's
        self._notice, self._notice_seconds = "", 0.0

    @cached_property
    def dashboard(self) -> Dashboard:
        from game.lessons.xray.dashboard import Dashboard

        return Dashboard(self._settings, self._comparison)

    @property
    def has_notice(self) -> bool:
        return self._notice_seconds > 0.0

    def withdraw(self, text: str) -> None:
        """A notice that has stopped being true."""
        if text == self._notice:
            self._notice_seconds = 0.0

    def notify(self, text: str, seconds: float = 2.5) -> None:
        self._notice, self._notice_seconds = text, seconds

    @property
    def game_speed(self) -> float:
        return self.dashboard.speed if self._is_xray else 1.0

    def matrices(self, view: View) -> list[Matrices]:
        """The player's view fills the window, unless the X-ray puts another beside it."""
        functions_for = self._session.cameras.functions_for
        if not self._is_xray:
            return [matrices_of(view, self.viewer.size, functions=functions_for(view))]
        whole = Rect(0.0, 0.0, *units_of(self.viewer.size))
        views = self.dashboard.views(layout_of(whole), self._session.cameras, view)
        return [matrices_of(each, self.viewer.size, _part(rect, whole), functions_for(each)) for rect, each in views]

    def draw(self, matrices: Sequence[Matrices], elapsed: float, at_full_size: bool = False) -> None:
        session, shown, is_xray = self._session, self._settings.interface, self._is_xray
        self.viewer.draw(session, matrices, at_full_size or self.menu.is_open)
        self._notice_seconds -= elapsed
        notice, changes = self._notice if self.has_notice else "", {}
        with self.interface.frame(self.viewer.size, elapsed) as pen:
            if is_xray:
                self.brush = Brush(pen, shown.theme, shown.text_size)
                keys = with_keys(self._settings.keys, XRAY_KEYS)
                changes = self.dashboard.draw(
                    self.brush,
                    layout_of(self.brush.screen),
                    session.cameras,
                    session.view,
                    keys,
                    as_typed(self.caption),
                )
            elif not self.menu.is_open:
                self._draw_over_play(pen, session, bool(notice))
            self.menu.draw(pen, shown.text_size)
            if self.lines and not self.menu.is_open:
                draw_lines(pen, self.lines, shown.text_size, _room_for_lines(pen, is_xray))
            if not self.has_panels:
                draw_small_print(pen, WITHOUT_IMGUI.format(library.what_to_install()[0]))
            draw_news(pen, notice, shown.text_size, as_subtitle=self.menu.is_open)
        for key, value in changes.items() if not self.menu.is_open else ():
            session.change(key, value)

    def close(self) -> None:
        self.interface.close()

    @property
    def _is_xray(self) -> bool:
        return self.has_panels and self._settings.xray.view != "off"

    def _draw_over_play(self, pen: Pen, session: Session, has_notice: bool) -> None:
        shown, is_filming = self._settings.interface, session.camera_name == "cinematic"
        camera, free_share = session.cameras.follow, 1.0
        if dip := session.cameras.dip:
            pen.box((0, 0), (pen.width, pen.height), (0.0, 0.0, 0.0, dip.darkness(session.world_time)), rounding=0.0)
        if (finale := session.cameras.finale) and session.cameras.is_in_the_finale:
            draw_carving(pen, session.world_time - finale.start)
        if shown.show_panel:
            free_share = draw_panel(
                pen, self.matrices(session.view)[0], camera.t, camera.goal.half_life, shown.text_size
            )
        if shown.show_hud:
            hud = hud_for(session, self.viewer.size[0] / self.viewer.size[1])
            draw_hud(pen, hud, shown.text_size, free_share)
            draw_news(pen, "" if has_notice else hud.news, shown.text_size, as_subtitle=is_filming)
        draw_news(pen, self.caption, shown.text_size, as_subtitle=True)
        if shown.show_keys and (self._is_live or not is_filming):
            draw_key_help(pen, key_help(session), shown.text_size)


def _do_without_imgui() -> PlainInterface:
    from game.ui.plain import PlainInterface  # few runs need it

    warn(library.explanation("the game is drawn plainly, with no lessons or X-ray"))
    return PlainInterface()


def _room_for_lines(pen: Pen, is_xray: bool) -> Rect:
    """Above the keys, or in the X-ray over its views, where they hide no plot."""
    if not is_xray:
        return Rect(0.0, 0.0, pen.width, pen.height - 88)
    layout = layout_of(Rect(0.0, 0.0, pen.width, pen.height))
    return layout.left._replace(width=layout.right.right)


def _part(rect: Rect, whole: Rect) -> Part:
    return rect.x / whole.width, 1 - rect.bottom / whole.height, rect.width / whole.width, rect.height / whole.height
