"""The whole window: the viewer's picture, and the words and panels over it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from game.formats.errors import warn
from game.lessons.xray.comparison import Comparison
from game.lessons.xray.layout import layout_of
from game.overlay.captions import hud_for
from game.overlay.carving import draw_carving
from game.overlay.hud import Hud, draw_hud, draw_key_help, draw_lines, draw_news, draw_small_print
from game.overlay.key_help import key_help, with_keys
from game.overlay.pointer import draw_pointer, pointer_for, stick_pointer
from game.overlay.quaternion_panel import draw_panel
from game.picture.viewer import Viewer
from game.play.session import Session
from game.render.diagrams import wipe
from game.render.driver import is_software
from game.render.leftovers import Leftovers
from game.render.sketch import Box
from game.render.things import Matrices, Part, matrices_of
from game.rig.view import View
from game.ui import library
from game.ui.brush import Brush
from game.ui.brush import Part as Patch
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
WORDS_LAST = 0.1  # seconds


class Words(NamedTuple):
    """All that is written over the picture."""

    text_size: float
    notice: str
    lines: Sequence[str]
    hud: Hud = Hud()
    keys: list[tuple[str, str]] = []  # noqa: RUF012  (never changed)
    caption: str = ""
    is_filming: bool = False


class Screen:
    def __init__(self, viewer: Viewer, session: Session, comparison: Comparison, is_live: bool) -> None:
        self.viewer, self._session, self._settings, self._is_live = viewer, session, session.settings, is_live
        self.has_panels = library.failure is None
        self.interface = Interface() if self.has_panels else _do_without_imgui()
        self.menu, self._comparison = Menu(), comparison
        self.lines: Sequence[str] = ()  # shown for as long as they are here
        self.caption = ""  # a lecturer's
        self._notice, self._notice_seconds = "", 0.0
        self._words: Words | None = None
        self._words_age = 0.0
        self._occasion: object = None
        self._leftovers = Leftovers() if is_live and is_software() else None  # a graphics card would gain nothing
        self._kept: dict[Rect, Patch] = {}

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

    def has_a_panel_at(self, pixel: tuple[float, float]) -> bool:
        """ImGui would know only a frame after the pointer had arrived, which is too late for a tap on a screen."""
        size = self.viewer.size
        width, height = units_of(size)
        point = Rect(pixel[0] * width / size[0], pixel[1] * height / size[1], 0.0, 0.0)
        return self._is_xray and not layout_of(Rect(0.0, 0.0, width, height)).views.holds(point)

    def matrices(self, view: View) -> list[Matrices]:
        """The player's view fills the window, unless the X-ray puts another beside it."""
        functions_for = self._session.cameras.functions_for
        if not self._is_xray:
            return [matrices_of(view, self.viewer.size, functions=functions_for(view))]
        whole = Rect(0.0, 0.0, *units_of(self.viewer.size))
        views = self.dashboard.views(layout_of(whole), self._session.cameras, view)
        return [matrices_of(each, self.viewer.size, _part(rect, whole), functions_for(each)) for rect, each in views]

    def draw(self, matrices: Sequence[Matrices], elapsed: float, at_full_size: bool = False) -> None:
        self._notice_seconds -= elapsed
        self.viewer.draw(self._session, matrices, at_full_size or self.menu.is_open, self._box_to_repaint())
        if (
            isinstance(self.interface, Interface)
            and self._is_ordinary_play
            and not self.interface.io.want_capture_mouse
        ):
            self._stick_over_play(self.interface, elapsed)
        else:
            self._words = None
            with self.interface.frame(self.viewer.size, elapsed) as pen:
                changes = self._draw_afresh(pen)
            for key, value in changes.items() if not self.menu.is_open else ():
                self._session.change(key, value)

    def close(self) -> None:
        self.interface.close()

    @property
    def _is_xray(self) -> bool:
        return self.has_panels and self._settings.xray.view != "off"

    @property
    def _is_ordinary_play(self) -> bool:
        """Nothing over the picture moves from frame to frame, except the pointer."""
        cameras = self._session.cameras
        if self._is_xray or self.menu.is_open or self._settings.interface.show_panel or self._session.world.turret:
            return False
        is_dark = cameras.dip and cameras.dip.darkness(self._session.world_time) > 0
        return not (cameras.locked_on or is_dark or (cameras.finale and cameras.is_in_the_finale))

    def _box_to_repaint(self) -> Box | None:
        """The X-ray's views, if the window still holds the rest of its last frame. A notice or menu may cover that."""
        size, is_bare = self.viewer.size, self._is_xray and not (self.has_notice or self.menu.is_open)
        page = (size, self.lines, *vars(self._settings.interface).values()) if is_bare else None
        if not (self._leftovers and self._leftovers.are_there(page)):
            self._kept = {}
            return None
        whole = Rect(0.0, 0.0, *units_of(size))
        return layout_of(whole).views.in_pixels(size[0] / whole.width, whole.height)

    def _stick_over_play(self, interface: Interface, elapsed: float) -> None:
        """The words are thought out a few times a second or when something happens, and laid out when they change."""
        session, shown, size = self._session, self._settings.interface, self.viewer.size
        occasion = len(session.world.quest.happenings), session.camera_name, self.has_notice and self._notice
        self._words_age += elapsed
        is_due = self._words_age >= WORDS_LAST or not (self._is_live and elapsed)
        if self._words is None or is_due or occasion != self._occasion:
            interface.read_input(size, self._words_age)
            self._words, self._words_age, self._occasion = self._think_of_words(), 0.0, occasion
        if shown.show_hud and (pointer := pointer_for(session, size[0] / size[1])):
            stick_pointer(interface, size, pointer, shown.text_size)
        interface.sticker("words", size, _draw_words, self._words, is_fixed=True).draw()

    def _draw_afresh(self, pen: Pen) -> dict[str, object]:
        """Returns the settings that were changed in the X-ray."""
        session, shown, changes = self._session, self._settings.interface, {}
        words, free_share = self._think_of_words(), 1.0
        if self._is_xray:
            self.brush = brush = Brush(pen, shown.theme, shown.text_size)
            brush.wipe, brush.kept = wipe, self._kept if self._leftovers else None
            keys, layout = with_keys(self._settings.keys, XRAY_KEYS), layout_of(brush.screen)
            changes = self.dashboard.draw(brush, layout, session.cameras, session.view, keys, as_typed(self.caption))
            if self._leftovers:
                self._leftovers.sign(brush.theme["page"])
        elif not self.menu.is_open:
            free_share = self._draw_what_moves(pen)
        self.menu.draw(pen, shown.text_size)
        if not self.has_panels:
            draw_small_print(pen, WITHOUT_IMGUI.format(library.what_to_install()[0]))
        _draw_words(pen, words, free_share, self._is_xray, self.menu.is_open)
        return changes

    def _draw_what_moves(self, pen: Pen) -> float:
        """Returns the share of the window's width that it leaves free."""
        session, shown = self._session, self._settings.interface
        if dip := session.cameras.dip:
            pen.box((0, 0), (pen.width, pen.height), (0.0, 0.0, 0.0, dip.darkness(session.world_time)), rounding=0.0)
        if (finale := session.cameras.finale) and session.cameras.is_in_the_finale:
            draw_carving(pen, session.world_time - finale.start)
        if shown.show_hud and (pointer := pointer_for(session, pen.width / pen.height)):
            draw_pointer(pen, pointer, shown.text_size)
        if not shown.show_panel:
            return 1.0
        camera = session.cameras.follow
        return draw_panel(pen, self.matrices(session.view)[0], camera.t, camera.goal.half_life, shown.text_size)

    def _think_of_words(self) -> Words:
        session, shown, (width, height) = self._session, self._settings.interface, self.viewer.size
        words = Words(shown.text_size, self._notice * self.has_notice, () if self.menu.is_open else tuple(self.lines))
        if self._is_xray or self.menu.is_open:
            return words
        is_filming = session.camera_name == "cinematic"
        hud = hud_for(session, width / height) if shown.show_hud else Hud()
        keys = key_help(session) if shown.show_keys and (self._is_live or not is_filming) else []
        return Words(*words[:3], hud, keys, self.caption, is_filming)


def _draw_words(
    pen: Pen, words: Words, free_share: float = 1.0, is_xray: bool = False, is_paused: bool = False
) -> None:
    size = words.text_size
    draw_hud(pen, words.hud, size, free_share)
    draw_news(pen, "" if words.notice else words.hud.news, size, as_subtitle=words.is_filming)
    draw_news(pen, words.caption, size, as_subtitle=True)
    draw_key_help(pen, words.keys, size)
    if words.lines:
        draw_lines(pen, words.lines, size, _room_for_lines(pen, is_xray))
    draw_news(pen, words.notice, size, as_subtitle=is_paused)


def _do_without_imgui() -> PlainInterface:
    from game.ui.plain import PlainInterface  # few runs need it

    warn(library.explanation("the game is drawn plainly, with no lessons or X-ray"))
    return PlainInterface()


def _room_for_lines(pen: Pen, is_xray: bool) -> Rect:
    """Above the keys, or in the X-ray over its views, where they hide no plot."""
    if not is_xray:
        return Rect(0.0, 0.0, pen.width, pen.height - 88)
    return layout_of(Rect(0.0, 0.0, pen.width, pen.height)).views


def _part(rect: Rect, whole: Rect) -> Part:
    return rect.x / whole.width, 1 - rect.bottom / whole.height, rect.width / whole.width, rect.height / whole.height
