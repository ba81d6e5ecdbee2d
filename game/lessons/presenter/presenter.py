"""The lessons in a window: the presenter's keys, and the frame."""

from __future__ import annotations

from pyglet.window import BaseWindow, key

from game.lessons.kit.course import Course
from game.lessons.presenter.classroom import Classroom
from game.lessons.presenter.keys import COMMANDS
from game.lessons.presenter.talk import Talk
from game.memory import release_spare_memory
from game.render.canvas import Pixels, read_pixels
from game.render.driver import is_software
from game.render.things import QUALITIES
from game.settings import Settings
from game.ui.context import Interface
from game.ui.imgui_input import ImguiInput
from game.ui.window_events import forget_held_keys

# By character, so that they repeat when held, and are found on any keyboard layout.
TYPED_COMMANDS = {
    ".": "frame_on",
    ",": "frame_back",
    "]": "scrub_on",
    "[": "scrub_back",
    "+": "larger",
    "=": "larger",
    "-": "smaller",
}
WHILE_TYPING = ("PAGEDOWN", "PAGEUP", "F11")
HELD_KEYS = "WASDQEIJKLUO"


class Presenter:
    def __init__(
        self, window: BaseWindow, interface: Interface, settings: Settings, course: Course, is_live: bool = True
    ) -> None:
        quality = QUALITIES.get(settings.graphics.quality) or QUALITIES["low" if is_live and is_software() else "high"]
        patches = is_live and is_software() and not quality.samples  # a graphics card would gain nothing
        self.course, self.classroom = course, Classroom(interface, settings.interface, course, quality.samples, patches)
        self.is_over = False
        self.window_closed = False  # if it is over and this is False, the presenter left by Esc
        self._window, self._input = window, ImguiInput(window)
        self._commands = {getattr(key, each): command for command, names in COMMANDS.items() for each in names}
        self._while_typing = {getattr(key, each) for each in WHILE_TYPING}
        self._letters = {getattr(key, letter): letter for letter in HELD_KEYS}
        self._shortcuts = key.MOD_CTRL | key.MOD_ALT | key.MOD_COMMAND
        self._held: set[str] = set()
        self._tapped: set[str] = set()  # since the last frame: on a slow machine a key can be up again by the next
        self._waiting: list[str] = []
        self._is_open = True
        window.push_handlers(self)
        window.push_handlers(self._input)

    def obey_keys(self) -> None:
        """Not as they arrive: going fullscreen may remake the window whose events are being read."""
        while self._waiting:
            self._obey(self._waiting.pop(0))

    def frame(self, elapsed: float) -> None:
        self.obey_keys()
        if clicked := self.classroom.draw(self._window.get_framebuffer_size(), elapsed, self._held | self._tapped):
            self._waiting.append(clicked)
        self._tapped.clear()

    def picture(self) -> Pixels:
        return read_pixels(self._window.get_framebuffer_size())

    def close(self) -> None:
        if self._is_open:
            self._is_open = False
            self._window.remove_handlers(self._input)
            self._window.remove_handlers(self)
            self._input.let_go()
            self.classroom.close()
            release_spare_memory()

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        if modifiers & self._shortcuts or (self._input.wants_keyboard and symbol not in self._while_typing):
            return True
        if symbol in self._commands:
            self._waiting.append(self._commands[symbol])
        elif symbol in self._letters:
            self._held.add(self._letters[symbol])
            self._tapped.add(self._letters[symbol])
        return True  # or the game beneath would hear it, and pyglet would close the window on Esc

    def on_key_release(self, symbol: int, modifiers: int) -> None:
        self._held.discard(self._letters.get(symbol, ""))

    def on_text(self, text: str) -> bool:
        blanks = text == "." and isinstance(self.course, Talk)
        if text in TYPED_COMMANDS and not (blanks or self._input.wants_keyboard):
            self._waiting.append(TYPED_COMMANDS[text])
        return True

    def on_mouse_press(self, *event: float) -> bool:
        return True

    on_mouse_motion = on_mouse_drag = on_mouse_scroll = on_mouse_press

    def on_deactivate(self) -> None:
        self._held.clear()
        forget_held_keys(self._window)

    def on_close(self) -> bool:
        self.is_over = self.window_closed = True
        return True

    def _obey(self, command: str) -> None:
        if command == "fullscreen":
            self._window.set_fullscreen(not self._window.fullscreen)
            self.on_deactivate()
        elif isinstance(self.course, Talk) and self.course.in_index:  # Esc, and more keys before the index could open
            self.course.in_index = command not in ("next", "back")
        elif command == "leave" and self.course.in_index:
            self.is_over = True
        else:
            self.classroom.obey(command)
