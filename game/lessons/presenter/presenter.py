"""The lessons in a window. This turns the window's key events into commands for a Classroom."""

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

# These are read as typed characters, so that they repeat when held, and work on any keyboard layout.
TYPED_COMMANDS = {
    ".": "frame_on",
    ",": "frame_back",
    "]": "scrub_on",
    "[": "scrub_back",
    "+": "larger",
    "=": "larger",
    "-": "smaller",
}
WHILE_TYPING = ("PAGEDOWN", "PAGEUP", "F11")  # keys that still work while a text field has the keyboard
HELD_KEYS = "WASDQEIJKLUO"  # keys that a step can read from Show.held


class Presenter:
    """Shows a course in a window, and takes the window's input until it is closed.

    The `on_...` methods are pyglet's event handlers. They return True to hide an event from the game underneath.
    """

    def __init__(
        self, window: BaseWindow, interface: Interface, settings: Settings, course: Course, is_live: bool = True
    ) -> None:
        """`is_live` is False for a screenshot or a recording, in which quality matters more than speed."""
        is_slow = is_live and is_software()
        automatic_quality = QUALITIES["low" if is_slow else "high"]
        quality = QUALITIES.get(settings.graphics.quality, automatic_quality)
        patches = is_slow and not quality.samples  # partial redrawing would gain nothing on a graphics card

        self.course = course
        self.classroom = Classroom(interface, settings.interface, course, quality.samples, patches)
        self.is_over = False  # the presenter has left by Esc, or closed the window
        self.window_closed = False
        self._window = window
        self._input = ImguiInput(window)
        self._is_open = True

        # These four hold pyglet's key symbols.
        self._commands = {getattr(key, name): command for command, names in COMMANDS.items() for name in names}
        self._while_typing = {getattr(key, name) for name in WHILE_TYPING}
        self._letters = {getattr(key, letter): letter for letter in HELD_KEYS}
        self._shortcut_modifiers = key.MOD_CTRL | key.MOD_ALT | key.MOD_COMMAND

        self._held: set[str] = set()
        self._tapped: set[str] = set()  # pressed since the last frame, even if already released
        self._queued_commands: list[str] = []
        window.push_handlers(self)
        window.push_handlers(self._input)

    def obey_keys(self) -> None:
        """Carry out the queued commands. An event handler cannot, because going fullscreen may replace the window."""
        while self._queued_commands:
            self._obey(self._queued_commands.pop(0))

    def frame(self, elapsed: float) -> None:
        """Carry out the queued commands, advance by `elapsed` seconds, and draw."""
        self.obey_keys()
        clicked = self.classroom.draw(self._window.get_framebuffer_size(), elapsed, self._held | self._tapped)
        if clicked:
            self._queued_commands.append(clicked)
        self._tapped.clear()

    def picture(self) -> Pixels:
        """Return the pixels of the last frame."""
        return read_pixels(self._window.get_framebuffer_size())

    def close(self) -> None:
        """Give the input back to the game, and free the OpenGL objects. A second call does nothing."""
        if self._is_open:
            self._is_open = False
            self._window.remove_handlers(self._input)
            self._window.remove_handlers(self)
            self._input.let_go()
            self.classroom.close()
            release_spare_memory()

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        """Queue the key's command, or note that it is held. Returning True also stops pyglet from closing on Esc."""
        is_typing = self._input.wants_keyboard and symbol not in self._while_typing
        if modifiers & self._shortcut_modifiers or is_typing:
            return True
        if symbol in self._commands:
            self._queued_commands.append(self._commands[symbol])
        elif symbol in self._letters:
            self._held.add(self._letters[symbol])
            self._tapped.add(self._letters[symbol])
        return True

    def on_key_release(self, symbol: int, modifiers: int) -> None:
        if symbol in self._letters:
            self._held.discard(self._letters[symbol])

    def on_text(self, text: str) -> bool:
        blanks_the_screen = text == "." and isinstance(self.course, Talk)  # on_key_press has dealt with that
        if text in TYPED_COMMANDS and not blanks_the_screen and not self._input.wants_keyboard:
            self._queued_commands.append(TYPED_COMMANDS[text])
        return True

    def on_mouse_press(self, *event: float) -> bool:
        """Hide the event from the game. ImguiInput has already seen it."""
        return True

    on_mouse_motion = on_mouse_press
    on_mouse_drag = on_mouse_press
    on_mouse_scroll = on_mouse_press

    def on_deactivate(self) -> None:
        """Release every key, because a window without the focus receives no release events."""
        self._held.clear()
        forget_held_keys(self._window)

    def on_close(self) -> bool:
        self.is_over = True
        self.window_closed = True
        return True

    def _obey(self, command: str) -> None:
        if command == "fullscreen":
            self._window.toggle_fullscreen()  # type: ignore[attr-defined]
            self.on_deactivate()
        elif isinstance(self.course, Talk) and self.course.in_index:
            # Esc was pressed in a lecture, and the lessons' index has not opened yet. A page key cancels that.
            self.course.in_index = command not in ("next", "back")
        elif command == "leave" and self.course.in_index:
            self.is_over = True
        else:
            self.classroom.obey(command)
