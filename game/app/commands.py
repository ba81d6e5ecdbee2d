"""What keys and menu items do outside the game's world. None of it goes into a replay."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from pyglet.window import BaseWindow

from game.app.drops import ERROR_SECONDS, open_dropped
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

OFFER_SECONDS = 15.0


class Commands:
    def __init__(
        self, window: BaseWindow, screen: Screen, session: Session, lectern: Lectern, keeps_level: bool
    ) -> None:
        self._window, self._screen, self._session, self._keeps_level = window, screen, session, keeps_level
        self._studio = Studio(screen.viewer, session)
        self._fitting = LevelFitting(session, keeps_level)
        self._waiting: list[str | Path] = []
        self._xray_view = "outside"
        self.lectern, self.has_quit = lectern, False

    @property
    def presenter(self) -> Presenter | None:
        return self.lectern.presenter

    def ask(self, command: str | Path) -> None:
        """A command by name, or a file to open."""
        self._waiting.append(command)

    def obey(self) -> None:
        """Between frames: going full screen may remake the window, which must not happen while it hands out events."""
        while self._waiting:
            command = self._waiting.pop(0)
            try:
                if isinstance(command, Path):
                    self._screen.notify(open_dropped(command, self._screen, self._session, self._keeps_level), 4.0)
                elif notice := self._obey(command):
                    self._screen.notify(notice)
            except InputError as error:
                self._screen.notify(str(error), ERROR_SECONDS)
        if news := self._fitting.news():
            self._screen.notify(news, OFFER_SECONDS if self._session.world.level.misfit else 5.0)

    def _obey(self, command: str) -> str:
        settings, is_flying = self._session.settings, self._session.cameras.free is not None
        match command:
            case "quit":
                self.has_quit = True
            case "panel":
                settings.interface.show_panel = not settings.interface.show_panel
            case "keys":
                settings.interface.show_keys = not settings.interface.show_keys
            case "mute":
                settings.sound.muted = not settings.sound.muted
                return (
                    f"Sound off. {key_name(settings.keys, 'mute')} turns it on" if settings.sound.muted else "Sound on"
                )
            case "fullscreen":
                self._window.set_fullscreen(not self._window.fullscreen)
                forget_held_keys(self._window)  # the key's release may have gone to the old window
            case "xray" | "lessons" if not self._screen.has_panels:
                return "The X-ray and the lessons need imgui, which is missing"
            case "xray" if settings.xray.view == "off":
                settings.xray.view = self._xray_view
            case "xray":
                self._xray_view, settings.xray.view = settings.xray.view, "off"
            case "lessons":
                tablet = self._session.world.machinery.puzzles.tablet_near(self._session.pose.position)
                self.lectern.open_lessons(tablet.lesson if tablet and tablet.is_awake else "")
            case "temple" | "crypt" if self._keeps_level:
                return f"A replay keeps to one level. Start the game with --level {command} for this one"
            case "temple" | "crypt":
                self._session.change_level(load_level(asset_path(f"{command}.glb")))
            case "next" | "back" | "blank":
                self.lectern.obey(command)
            case "fit_level":
                return self._fitting.toggle()
            case "photo":
                return self._studio.take_photo()
            case "drop_key" if is_flying:
                return self._studio.drop_key()
            case "drop_key":
                return f"Keys are dropped from the free camera: {key_name(settings.keys, 'free_camera')}"
            case "rewind" if is_flying:
                return self._studio.remove_key()
            case "enter" if is_flying:
                return self._studio.save_and_play()
        return ""
