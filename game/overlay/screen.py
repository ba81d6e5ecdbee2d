"""Draws the whole window: the 3D picture, and the text and panels over it.

There are two ways to draw the overlay. In ordinary play it changes rarely, so it is drawn from cached stickers. When
anything in it is animated or interactive, it is drawn from scratch in every frame.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from game.formats.errors import warn
from game.lessons.xray.comparison import Comparison
from game.lessons.xray.layout import KeyHelp
from game.overlay.captions import hud_for
from game.overlay.endings import draw_ending
from game.overlay.footer import draw_footer
from game.overlay.hud import Hud, draw_hud, draw_lines, draw_notice_over_xray, draw_small_print
from game.overlay.key_help import KeyHint, key_help, with_keys
from game.overlay.key_tips import KeyTips
from game.overlay.lecture_caption import draw_lecture_caption
from game.overlay.pointer import draw_cached_pointer, draw_pointer, pointer_for
from game.overlay.quaternion_panel import draw_panel
from game.overlay.title_page import TitlePage
from game.picture.viewer import Viewer
from game.play.session import Session
from game.render.diagrams import wipe
from game.render.driver import is_software
from game.render.leftovers import RetainedFrame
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

XRAY_KEYS = "0 to 8 choose a fault. 9 splits the screen. Click a view to look around. {rewind} rewinds. {xray} closes."
SHOW_XRAY_CONTROLS = "{panel}: show the controls"
HIDE_XRAY_CONTROLS = "{panel} hides the controls."
WITHOUT_IMGUI = "imgui is missing, so there are no lessons or X-ray. Install {}. The terminal has the command."
TEXT_REFRESH_SECONDS = 0.1
FOOTER_HEIGHT = 88  # in the pen's units


class OverlayText(NamedTuple):
    """All the text that is drawn over the picture."""

    text_size: float  # the user's scale factor
    notice: str  # a message that is shown for a few seconds
    lines: Sequence[str]  # a report at the bottom left
    hud: Hud = Hud()
    keys: Sequence[KeyHint] = ()
    caption: str = ""


class Screen:
    """Draws each frame of the game, and holds the menu and the notices."""

    def __init__(self, viewer: Viewer, session: Session, comparison: Comparison, is_live: bool) -> None:
        self.viewer = viewer
        self._session = session
        self._settings = session.settings
        self._is_live = is_live  # false in a headless run
        self.has_panels = library.failure is None  # The X-ray and the lessons need ImGui.
        self.interface = Interface() if self.has_panels else _fallback_interface()
        self.menu = Menu()
        self.title: TitlePage | None = None  # shown in place of the HUD, until play starts
        self._key_tips = KeyTips(session)
        self._comparison = comparison
        self.lines: Sequence[str] = ()  # a report, which is shown until it is replaced
        self.caption = ""  # set by a lecture step
        self.brush: Brush | None = None  # the brush of the last X-ray frame, for tests to inspect
        self._notice = ""
        self._notice_seconds = 0.0  # the time that remains

        # The cached text of ordinary play.
        self._text: OverlayText | None = None
        self._text_age = 0.0  # seconds
        self._text_state: object = None  # If this state changes, the text is refreshed at once.

        # On a software renderer, the X-ray redraws only the parts that change. A graphics card would gain nothing.
        self._last_frame = RetainedFrame() if is_live and is_software() else None
        self._kept: dict[Rect, Patch] = {}

    @cached_property
    def dashboard(self) -> Dashboard:
        """The X-ray's panels. They are imported on first use, so that the game starts sooner."""
        from game.lessons.xray.dashboard import Dashboard

        return Dashboard(self._settings, self._comparison)

    @property
    def has_notice(self) -> bool:
        return self._notice_seconds > 0.0

    def withdraw(self, text: str) -> None:
        """Hide the notice early, if it has this text."""
        if text == self._notice:
            self._notice_seconds = 0.0

    def notify(self, text: str, seconds: float = 2.5) -> None:
        """Show a notice for some time. It replaces any other notice."""
        self._notice = text
        self._notice_seconds = seconds

    @property
    def game_speed(self) -> float:
        """The rate at which game time passes. It is 1 unless the X-ray has changed it."""
        return self.dashboard.controls.speed if self._is_xray else 1.0

    def has_a_panel_at(self, pixel: tuple[float, float]) -> bool:
        """Return whether one of the X-ray's panels covers this pixel.

        ImGui knows this only one frame after the pointer arrives, which is too late for a tap on a touch screen.
        """
        if not self._is_xray:
            return False
        x, y = pixel
        width, height = self.viewer.size
        whole = Rect(0.0, 0.0, *units_of(self.viewer.size))
        point = (x * whole.width / width, y * whole.height / height)
        return not self.dashboard.layout(whole).views.holds_point(point)

    def matrices(self, view: View) -> list[Matrices]:
        """Return the matrices of each viewport: one for the whole window, or one for each of the X-ray's views."""
        functions_for = self._session.cameras.functions_for
        if not self._is_xray:
            return [matrices_of(view, self.viewer.size, functions=functions_for(view))]
        whole = Rect(0.0, 0.0, *units_of(self.viewer.size))
        views = self.dashboard.views(self.dashboard.layout(whole), self._session.cameras, view)
        return [
            matrices_of(each, self.viewer.size, _viewport_fractions(rect, whole), functions_for(each))
            for rect, each in views
        ]

    def draw(self, matrices: Sequence[Matrices], elapsed: float, at_full_size: bool = False) -> None:
        """Draw the 3D picture and then the overlay. `elapsed` is in seconds since the last frame.

        `at_full_size` turns off dynamic resolution for this frame.
        """
        self._notice_seconds -= elapsed
        self._key_tips.observe()
        self.viewer.draw(self._session, matrices, at_full_size or self.menu.is_open, self._box_to_repaint())

        interface = self.interface
        if isinstance(interface, Interface) and self._is_ordinary_play and not interface.io.want_capture_mouse:
            self._draw_cached_overlay(interface, elapsed)
            return

        self._text = None
        with interface.frame(self.viewer.size, elapsed) as pen:
            changes = self._draw_live_overlay(pen)
        if not self.menu.is_open:
            for key, value in changes.items():
                self._session.change(key, value)

    def close(self) -> None:
        """Release the overlay's OpenGL resources."""
        self.interface.close()

    @property
    def _is_xray(self) -> bool:
        return self.has_panels and self._settings.xray.view != "off"

    @property
    def _is_ordinary_play(self) -> bool:
        """Whether nothing in the overlay is animated, except for the gold marker."""
        cameras = self._session.cameras
        if self._is_xray or self.menu.is_open or self._settings.interface.show_panel or self._session.world.turret:
            return False
        if self.title:
            return False
        is_dark = cameras.cutscenes.dip and cameras.cutscenes.dip.darkness(self._session.world_time) > 0
        is_ending = cameras.cutscenes.finale and cameras.is_in_the_finale
        return not (cameras.locked_on or is_dark or is_ending)

    def _box_to_repaint(self) -> Box | None:
        """Return the pixel box of the X-ray's views if the rest of the last frame can be kept, or else None."""
        size = self.viewer.size
        page = None  # everything that, if it changes, means that the whole window must be redrawn
        if self._is_xray and not (self.has_notice or self.menu.is_open):  # A notice or a menu may cover the panels.
            page = (size, self.lines, self.dashboard.shows_controls, *vars(self._settings.interface).values())
        if not (self._last_frame and self._last_frame.is_in_window(page)):
            self._kept = {}
            return None
        whole = Rect(0.0, 0.0, *units_of(size))
        width, _ = size
        return self.dashboard.layout(whole).views.in_pixels(width / whole.width, whole.height)

    def _draw_cached_overlay(self, interface: Interface, elapsed: float) -> None:
        """Draw the overlay from stickers. The text is refreshed ten times a second, or when something happens."""
        session = self._session
        options = self._settings.interface
        size = self.viewer.size

        self._text_age += elapsed
        state = (len(session.world.quest.happenings), session.camera_name, self._visible_notice)
        # Screenshots and recordings must not depend on timing, so they always use fresh text.
        must_be_exact = not self._is_live or elapsed == 0
        is_stale = self._text is None or self._text_age >= TEXT_REFRESH_SECONDS or state != self._text_state
        if must_be_exact or is_stale:
            interface.read_input(size, self._text_age)
            self._text = self._current_text()
            self._text_age = 0.0
            self._text_state = state

        if options.show_hud:
            width, height = size
            pointer = pointer_for(session, width / height)
            if pointer:
                draw_cached_pointer(interface, size, pointer, options.text_size)
        interface.sticker("words", size, _draw_text, self._text, is_fixed=True).draw()

    def _draw_live_overlay(self, pen: Pen) -> dict[str, object]:
        """Draw the overlay from scratch, and return the settings that the user changed in the X-ray."""
        text = self._current_text()
        changes: dict[str, object] = {}
        free_fraction = 1.0
        if self._is_xray:
            changes = self._draw_xray(pen)
        elif self.title and not self.menu.is_open:
            self.title.draw(pen, self._settings.interface.text_size)
        elif not self.menu.is_open:
            free_fraction = self._draw_animated_parts(pen)
        self.menu.draw(pen, self._settings.interface.text_size)
        if not self.has_panels:
            draw_small_print(pen, WITHOUT_IMGUI.format(library.what_to_install().description))
        whole = Rect(0.0, 0.0, pen.width, pen.height)
        xray_view = self.dashboard.studied_view(whole) if self._is_xray else None
        _draw_text(pen, text, free_fraction, xray_view)
        return changes

    def _draw_xray(self, pen: Pen) -> dict[str, object]:
        """Draw the X-ray's panels, and return the settings that the user changed."""
        session = self._session
        options = self._settings.interface
        brush = Brush(pen, options.theme, options.text_size)
        brush.wipe = wipe
        brush.kept = self._kept if self._last_frame else None
        self.brush = brush
        reminders = (XRAY_KEYS, SHOW_XRAY_CONTROLS, HIDE_XRAY_CONTROLS)
        keys = KeyHelp(*(with_keys(self._settings.keys, text) for text in reminders))
        changes = self.dashboard.draw(brush, session.cameras, keys, as_typed(self.caption))
        if self._last_frame:
            self._last_frame.mark(brush.theme["page"])
        return changes

    def _draw_animated_parts(self, pen: Pen) -> float:
        """Draw fades, the ending, the marker and the quaternion panel. Return the fraction of the width left free."""
        session = self._session
        options = self._settings.interface
        dip = session.cameras.cutscenes.dip
        if dip:
            pen.box((0, 0), (pen.width, pen.height), (0.0, 0.0, 0.0, dip.darkness(session.world_time)), rounding=0.0)
        finale = session.cameras.cutscenes.finale
        if finale and session.cameras.is_in_the_finale:
            draw_ending(pen, session.world, session.world_time - finale.start)
        if options.show_hud:
            pointer = pointer_for(session, pen.width / pen.height)
            if pointer:
                draw_pointer(pen, pointer, options.text_size)
        if not options.show_panel:
            return 1.0
        camera = session.cameras.followers.normal
        return draw_panel(pen, self.matrices(session.view)[0], camera.goal, options.text_size)

    @property
    def _visible_notice(self) -> str:
        return self._notice if self.has_notice else ""

    def _current_text(self) -> OverlayText:
        session = self._session
        options = self._settings.interface
        lines = () if self.menu.is_open else tuple(self.lines)
        if self._is_xray or self.menu.is_open or self.title:
            return OverlayText(options.text_size, self._visible_notice, lines)

        width, height = self.viewer.size
        hud = hud_for(session, width / height) if options.show_hud else Hud()
        is_cinematic = session.camera_name == "cinematic"
        # Nobody can skip a cutscene in a headless run, so do not show the key for that.
        shows_keys = options.show_keys and (self._is_live or not is_cinematic)
        keys = key_help(session) if shows_keys else []
        if shows_keys and not hud.prompt and not self.caption:
            hud = hud._replace(prompt=self._key_tips.choose())
        return OverlayText(options.text_size, self._visible_notice, lines, hud, keys, self.caption)


def _draw_text(pen: Pen, text: OverlayText, free_fraction: float = 1.0, xray_view: Rect | None = None) -> None:
    size = text.text_size
    draw_hud(pen, text.hud, size, free_fraction)
    if text.caption:
        draw_lecture_caption(pen, text.caption, size)
    if text.lines:
        # A report goes above the keys, or over the X-ray's view of the camera that it is about.
        room = xray_view or Rect(0.0, 0.0, pen.width, pen.height - FOOTER_HEIGHT)
        draw_lines(pen, text.lines, size, room)
    if xray_view:
        draw_notice_over_xray(pen, text.notice, size)
    else:
        draw_footer(pen, text.notice or text.hud.news, text.hud.prompt, text.keys, size)


def _fallback_interface() -> PlainInterface:
    from game.ui.plain import PlainInterface  # few runs need it

    warn(library.explanation("the game is drawn plainly, with no lessons or X-ray"))
    return PlainInterface()


def _viewport_fractions(rect: Rect, whole: Rect) -> Part:
    """Return (left, bottom, width, height) as fractions of the window, measured from the bottom left."""
    return rect.x / whole.width, 1 - rect.bottom / whole.height, rect.width / whole.width, rect.height / whole.height
