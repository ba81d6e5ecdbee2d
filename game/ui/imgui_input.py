"""Passes a pyglet window's mouse, keys, text and clipboard to Dear ImGui."""

from __future__ import annotations

from pyglet.window import BaseWindow, key, mouse

from game.ui.library import imgui
from game.ui.window_events import pointer_pixels

_BUTTONS = {mouse.LEFT: 0, mouse.RIGHT: 1, mouse.MIDDLE: 2}
_KEYS = {  # with their names in imgui.Key
    key.TAB: "tab",
    key.LEFT: "left_arrow",
    key.RIGHT: "right_arrow",
    key.UP: "up_arrow",
    key.DOWN: "down_arrow",
    key.HOME: "home",
    key.END: "end",
    key.INSERT: "insert",
    key.DELETE: "delete",
    key.BACKSPACE: "backspace",
    key.ENTER: "enter",
    key.NUM_ENTER: "keypad_enter",
    key.ESCAPE: "escape",
    **{getattr(key, letter.upper()): letter for letter in "acvxyz"},
}
_MODIFIERS = (  # the name in imgui.Key, pyglet's bit mask, and the keys that set it
    ("mod_ctrl", key.MOD_CTRL, (key.LCTRL, key.RCTRL)),
    ("mod_shift", key.MOD_SHIFT, (key.LSHIFT, key.RSHIFT)),
    ("mod_alt", key.MOD_ALT, (key.LALT, key.RALT, key.LOPTION, key.ROPTION)),
    ("mod_super", key.MOD_COMMAND, (key.LCOMMAND, key.RCOMMAND)),
)
_NOWHERE = -3.4e38  # how ImGui is told that there is no pointer


class ImguiInput:
    """A pyglet event handler, for `window.push_handlers`.

    It never consumes an event, so other handlers should check `wants_keyboard`.
    """

    def __init__(self, window: BaseWindow) -> None:
        self._window = window
        self._io = imgui.get_io()
        platform = imgui.get_platform_io()
        platform.platform_get_clipboard_text_fn = lambda _: window.get_clipboard_text()
        platform.platform_set_clipboard_text_fn = lambda _, text: window.set_clipboard_text(text)

    @property
    def wants_keyboard(self) -> bool:
        """Whether the user is typing in a text box."""
        return self._io.want_text_input

    def let_go(self) -> None:
        """Forget the pointer and all held keys. Call this when the mouse is captured or this handler is removed."""
        self._io.clear_events_queue()
        self._io.clear_input_keys()
        self._io.clear_input_mouse()
        self._io.add_mouse_pos_event(_NOWHERE, _NOWHERE)

    def on_mouse_motion(self, x: float, y: float, dx: float, dy: float) -> None:
        self._io.add_mouse_pos_event(*pointer_pixels(self._window, x, y))

    def on_mouse_drag(self, x: float, y: float, dx: float, dy: float, buttons: int, modifiers: int) -> None:
        self.on_mouse_motion(x, y, dx, dy)

    def on_mouse_press(self, x: float, y: float, button: int, modifiers: int) -> None:
        self._send_button(x, y, button, True)

    def on_mouse_release(self, x: float, y: float, button: int, modifiers: int) -> None:
        self._send_button(x, y, button, False)

    def on_mouse_scroll(self, x: float, y: float, scroll_x: float, scroll_y: float) -> None:
        self._io.add_mouse_wheel_event(scroll_x, scroll_y)

    def on_key_press(self, symbol: int, modifiers: int) -> None:
        self._send_key(symbol, modifiers, True)

    def on_key_release(self, symbol: int, modifiers: int) -> None:
        self._send_key(symbol, modifiers, False)

    def on_text(self, text: str) -> None:
        if text.isprintable():
            self._io.add_input_characters_utf8(text)

    def on_deactivate(self) -> None:
        self.let_go()

    def _send_button(self, x: float, y: float, button: int, down: bool) -> None:
        self.on_mouse_motion(x, y, 0, 0)
        if button in _BUTTONS:
            self._io.add_mouse_button_event(_BUTTONS[button], down)

    def _send_key(self, symbol: int, modifiers: int, down: bool) -> None:
        for modifier, mask, symbols in _MODIFIERS:
            # In the event of a modifier key itself, `modifiers` still holds the state from before the event.
            is_held = down if symbol in symbols else bool(modifiers & mask)
            self._io.add_key_event(getattr(imgui.Key, modifier), is_held)
        if symbol in _KEYS:
            self._io.add_key_event(getattr(imgui.Key, _KEYS[symbol]), down)
            if down and modifiers & key.MOD_COMMAND:  # macOS reports no release while Command is held
                self._io.add_key_event(getattr(imgui.Key, _KEYS[symbol]), False)
