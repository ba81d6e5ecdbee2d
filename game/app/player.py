"""The person at the window: keys, mouse and gamepad become events for the session, or work the menu."""

from __future__ import annotations

import time
from collections.abc import Callable

from pyglet.event import EVENT_HANDLED
from pyglet.window import BaseWindow, key, mouse

from game.app.gamepad import Gamepad
from game.app.keys import KEYS, key_name
from game.app.pages import Pages
from game.app.screen import Screen
from game.app.session import Session
from game.app.window import forget_held_keys, pointer_pixels
from game.formats.events import ACTIONS, Event, Look, Press, Release, Stick, Zoom

NOTICE_SECONDS = 2.0
SHORTCUTS = key.MOD_ALT | key.MOD_COMMAND  # Alt+Tab and the like are the desktop's


class Player:
    def __init__(self, window: BaseWindow, screen: Screen, session: Session, watching: bool) -> None:
        """Someone who is only `watching` a replay can work the menu and the panels, but not the explorer."""
        self._window, self._screen, self._session, self._watching = window, screen, session, watching
        self._menu = screen.menu
        self._pages = Pages(self._menu, session, self._tap, self.quit)
        self._gamepad = Gamepad()
        self._actions = {getattr(key, name): action for action, names in KEYS.items() for name in names}
        self._down: dict[object, str] = {}  # each key or button that is down, with its action
        self._captured = False
        self._look = (0.0, 0.0)
        self._stick = Stick(0.0, 0.0)
        self._notice_until = 0.0
        self._later: list[Callable[[], None]] = []
        self.has_quit = False
        window.push_handlers(self)

    @property
    def is_paused(self) -> bool:
        return self._menu.is_open

    def poll(self, elapsed: float) -> None:
        self._window.dispatch_events()
        while self._later:
            self._later.pop(0)()
        for event in self._gamepad.poll(elapsed):
            self._on_gamepad(event)
        (right, up), self._look = self._look, (0.0, 0.0)
        if right or up:
            self._send(Look(right, -up if self._session.settings.controls.invert_y else up))
        if not self._watching:
            self._pages.show_the_ending_when_due()
        if self.is_paused:
            self._let_go()
        if time.perf_counter() > self._notice_until:
            self._screen.notice = ""

    def quit(self) -> None:
        self.has_quit = True

    def close(self) -> None:
        self._gamepad.close()

    def _press(self, source: object, action: str) -> None:
        if self.is_paused and action in ("forward", "back"):
            self._menu.move(1 if action == "back" else -1)
        elif self.is_paused and action == "jump":
            self._menu.choose()
        elif action not in ACTIONS:
            self._command(action)
        elif not self.is_paused:
            if action not in self._down.values():
                self._send(Press(action))
            self._down[source] = action
            if action == "switch_controls":
                self._notify(f"{self._session.settings.controls.scheme.capitalize()} controls")

    def _release(self, source: object) -> None:
        action = self._down.pop(source, None)
        if action is not None and action not in self._down.values():  # W and Up may both be down
            self._send(Release(action))

    def _tap(self, action: str) -> None:
        self._send(Press(action))
        self._send(Release(action))

    def _command(self, command: str) -> None:
        settings = self._session.settings
        match command:
            case "pause":
                self._pages.back()
            case "panel":
                settings.interface.show_panel = not settings.interface.show_panel
            case "keys":
                settings.interface.show_keys = not settings.interface.show_keys
            case "mute":
                settings.sound.muted = not settings.sound.muted
                self._notify(f"Sound off. {key_name('mute')} turns it on" if settings.sound.muted else "Sound on")
            case "fullscreen":  # this may remake the window, which must not happen while its events are being read
                self._later.append(lambda: self._window.set_fullscreen(not self._window.fullscreen))
                self._let_go()

    def _send(self, event: Event) -> None:
        if not self._watching and not (self.is_paused and isinstance(event, Look | Zoom)):
            self._session.send(event)

    def _notify(self, text: str) -> None:
        self._screen.notice, self._notice_until = text, time.perf_counter() + NOTICE_SECONDS

    def _capture(self, captured: bool) -> None:
        if captured != self._captured:
            self._captured, self._look = captured, (0.0, 0.0)
            self._window.set_exclusive_mouse(captured)

    def _let_go(self) -> None:
        for source in list(self._down):
            self._release(source)
        self._capture(False)

    def _on_gamepad(self, event: Event) -> None:
        match event:
            case Press(action):
                self._press(("gamepad", action), action)
            case Release(action):
                self._release(("gamepad", action))
            case Look(right, up):
                self._look = self._look[0] + right, self._look[1] + up
            case Stick(_, up):
                if abs(up) > 0.6 >= abs(self._stick.up):
                    self._menu.move(-1 if up > 0 else 1)
                self._stick = event
                self._send(event)

    # pyglet finds the rest by name.

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        if symbol in (key.ENTER, key.NUM_ENTER):
            self._menu.choose()
        elif symbol in self._actions and not modifiers & SHORTCUTS:
            self._press(symbol, self._actions[symbol])
        return EVENT_HANDLED  # or pyglet closes the window on Esc

    def on_key_release(self, symbol: int, modifiers: int) -> None:
        self._release(symbol)

    def on_mouse_press(self, x: float, y: float, button: int, modifiers: int) -> None:
        if self.is_paused:
            if button == mouse.LEFT:
                self._menu.click(pointer_pixels(self._window, x, y))
        elif not self._captured:
            self._capture(not self._watching)
        elif button == mouse.LEFT and self._session.world.turret:
            self._tap("jump")
        elif button in (mouse.MIDDLE, mouse.RIGHT):
            self._press(("mouse", button), "recentre" if button == mouse.MIDDLE else "look_mode")

    def on_mouse_release(self, x: float, y: float, button: int, modifiers: int) -> None:
        self._release(("mouse", button))

    def on_mouse_motion(self, x: float, y: float, dx: float, dy: float) -> None:
        if self._captured:
            degrees = self._session.settings.controls.sensitivity
            self._look = self._look[0] + dx * degrees, self._look[1] + dy * degrees
        else:
            self._menu.point_at(pointer_pixels(self._window, x, y))

    def on_mouse_drag(self, x: float, y: float, dx: float, dy: float, buttons: int, modifiers: int) -> None:
        self.on_mouse_motion(x, y, dx, dy)

    def on_mouse_scroll(self, x: float, y: float, scroll_x: float, scroll_y: float) -> None:
        if scroll_y:
            self._send(Zoom(float(scroll_y)))

    def on_deactivate(self) -> None:
        self._let_go()
        forget_held_keys(self._window)

    def on_close(self) -> bool:
        self.quit()
        return EVENT_HANDLED  # the last frame may still have to be saved
