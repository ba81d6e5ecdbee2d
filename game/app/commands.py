"""What the keys and menu items that act outside the game's world do. None of these commands goes into a replay."""

from __future__ import annotations

from collections import deque
from pathlib import Path
from typing import TYPE_CHECKING

from pyglet.window import BaseWindow

from game.app.drops import ERROR_SECONDS, NOTICE_SECONDS, open_dropped
from game.app.lectern import Lectern
from game.app.level_fitting import LevelFitting
from game.formats.assets import asset_path
from game.formats.errors import InputError
from game.overlay.key_help import key_name
from game.overlay.screen import Screen
from game.picture.studio import Studio
from game.play.session import Session
from game.ui.window_events import forget_held_keys
from game.world.level import load_level

if TYPE_CHECKING:
    from game.lessons.presenter.presenter import Presenter

# How long a notice about a level's scale stays on the screen, if it offers a correction and if it does not.
OFFER_SECONDS = 15.0
FITTED_SECONDS = 5.0


class Commands:
    """A queue of commands, which are carried out between frames.

    They cannot run at once. For example, going full screen may recreate the window, and that must not happen while
    the window is delivering events.
    """

    def __init__(
        self,
        window: BaseWindow,
        screen: Screen,
        session: Session,
        lectern: Lectern,
        is_level_fixed: bool,
        texture_folder: Path | None,
    ) -> None:
        self.lectern = lectern
        self.has_quit = False
        self._window = window
        self._screen = screen
        self._session = session
        self._is_level_fixed = is_level_fixed  # true while a replay is played or recorded
        self._texture_folder = texture_folder  # where else a dropped model's textures may be
        self._studio = Studio(screen.viewer, session)  # takes photos, and records the free camera's keyframes
        self._fitting = LevelFitting(session, is_level_fixed)
        self._queue: deque[str | Path] = deque()
        self._last_xray_view = "outside"  # the view in which the X-ray reopens

    @property
    def presenter(self) -> Presenter | None:
        return self.lectern.presenter

    def enqueue(self, command: str | Path) -> None:
        """Queue a command by its name, or a dropped file to open."""
        self._queue.append(command)

    def run_queued(self) -> None:
        """Carry out the queued commands, and show their results and errors on the screen."""
        while self._queue:
            command = self._queue.popleft()
            try:
                if isinstance(command, Path):
                    notice = open_dropped(
                        command, self._screen, self._session, self._is_level_fixed, self._texture_folder
                    )
                    self._screen.notify(notice, NOTICE_SECONDS)
                else:
                    notice = self._run(command)
                    if notice:
                        self._screen.notify(notice)
            except InputError as error:
                self._screen.notify(str(error), ERROR_SECONDS)

        notice = self._fitting.news()
        if notice:
            self._screen.notify(notice, OFFER_SECONDS if self._session.world.level.misfit else FITTED_SECONDS)

    def _run(self, command: str) -> str:
        """Carry out one command, and return a notice for the screen, which may be empty."""
        settings = self._session.settings
        has_free_camera = self._session.cameras.free is not None
        match command:
            case "quit":
                self.has_quit = True
            case "panel" if self.lectern.is_lecturing and settings.xray.view != "off":
                dashboard = self._screen.dashboard
                dashboard.shows_controls = not dashboard.shows_controls
            case "panel":
                settings.interface.show_panel = not settings.interface.show_panel
            case "keys":
                settings.interface.show_keys = not settings.interface.show_keys
            case "mute":
                return self._toggle_sound()
            case "fullscreen":
                self._window.toggle_fullscreen()  # type: ignore[attr-defined]
                forget_held_keys(self._window)  # the key's release may have gone to the old window
            case "xray" | "lessons" if not self._screen.has_panels:
                return "The X-ray and the lessons need imgui, which is missing"
            case "xray":
                self._toggle_xray()
            case "lessons":
                self._open_lessons()
            case "temple" | "crypt" if self._is_level_fixed:
                return f"A replay keeps to one level. Start the game with --level {command} for this one"
            case "temple" | "crypt":
                self._session.change_level(load_level(asset_path(f"{command}.glb")))
            case "next" | "back" | "blank":
                self.lectern.handle_clicker(command)
            case "fit_level":
                return self._fitting.toggle()
            case "photo":
                return self._studio.take_photo()
            case "drop_key" if has_free_camera:  # a "key" here is a keyframe of a camera path
                return self._studio.drop_key()
            case "drop_key":
                return f"Keys are dropped from the free camera: {key_name(settings.keys, 'free_camera')}"
            case "rewind" if has_free_camera:
                return self._studio.remove_key()
            case "enter" if has_free_camera:
                return self._studio.save_and_play()
        return ""

    def _toggle_sound(self) -> str:
        settings = self._session.settings
        settings.sound.muted = not settings.sound.muted
        if settings.sound.muted:
            return f"Sound off. {key_name(settings.keys, 'mute')} turns it on"
        return "Sound on"

    def _toggle_xray(self) -> None:
        xray = self._session.settings.xray
        if xray.view == "off":
            xray.view = self._last_xray_view
        else:
            self._last_xray_view = xray.view
            xray.view = "off"

    def _open_lessons(self) -> None:
        """If the character stands at a puzzle's active tablet, open the lesson that explains that puzzle."""
        tablet = self._session.world.machinery.puzzles.tablet_near(self._session.pose.position)
        self.lectern.open_lessons(tablet.lesson if tablet and tablet.is_awake else "")
