"""Converting the keyboard, the mouse and gamepads into events for the session, or into operations on the menu.

A key press takes this route: pyglet calls `on_key_press`, which looks up the key's *action*, such as "turn_left".
`_press` then sends the session a `Press` event, or queues a command if the action does not affect the world.

To add a key, give it a line in KeySettings (game/settings.py) and a case in game/app/commands.py.
"""

from __future__ import annotations

from pathlib import Path

from pyglet.event import EVENT_HANDLED
from pyglet.window import BaseWindow, key, mouse

from game.app.commands import Commands
from game.app.gamepad import BUTTON_NAMES, Gamepad
from game.app.key_tables import (
    CLICKER_KEYS,
    DIGIT_KEYS,
    ENTER_KEYS,
    KEPT_AT_THE_TITLE,
    MENU_KEYS,
    MOVEMENT_ACTIONS,
    NAME_OF_SYMBOL,
)
from game.app.lectern import Lectern
from game.app.preferences import settings_path
from game.app.setup import Setup
from game.app.title import Title
from game.formats.events import ACTIONS, Event, Look, Press, Release, Stick, Zoom
from game.overlay.pause_menu import PauseMenu
from game.overlay.save_prompts import SavePrompts
from game.overlay.screen import Screen
from game.overlay.settings_pages import SettingsPages
from game.play.session import Session
from game.settings import FAULT_NAMES
from game.shots.shot import Shot
from game.ui.imgui_input import ImguiInput
from game.ui.window_events import forget_held_keys, pointer_pixels

# A stick's tilt along each axis is from -1 to 1.
CENTRED = Stick(0.0, 0.0)
MENU_TILT = 0.6  # passing this tilt moves one step in the menu
CENTRED_TILT = 0.3  # up to this tilt, the stick counts as released

WINDOW_BUFFERS = 2  # a change must be drawn once into each
# The window's events after which a paused game must be drawn again.
REDRAW_ON = ("on_key_press", "on_mouse_press", "on_mouse_motion", "on_file_drop", "on_resize", "on_expose", "on_show")


class Input:
    """Receives the events of the window and of gamepads, and passes each to the session, the menu or the commands."""

    def __init__(
        self,
        window: BaseWindow,
        screen: Screen,
        session: Session,
        setup: Setup,
        lectern: Lectern,
        saves: SavePrompts | None = None,
    ) -> None:
        self.commands = Commands(window, screen, session, lectern, setup.is_level_fixed, setup.options.textures)
        self.is_hidden = False  # whether the window is minimised
        self._window = window
        self._screen = screen
        self._session = session
        self._saves = saves
        self._is_watching_replay = setup.replay is not None  # the menu and panels still work, but the controls do not
        self._menu = screen.menu
        self._settings_pages = SettingsPages(
            screen, session, settings_path(setup.options), bool(setup.options.settings), BUTTON_NAMES
        )
        self._pause_menu = PauseMenu(self._menu, session, self._settings_pages, self._tap, saves)
        self._title = Title(screen, session, lectern, saves) if saves and setup.shows_title else None
        self._gamepad = Gamepad()
        self._panels = ImguiInput(window) if screen.has_panels else None  # passes the mouse to the X-ray's panels
        self._held: dict[object, str] = {}  # each key or button that is down, and its action
        self._is_mouse_captured = False  # whether the pointer is hidden and the mouse rotates the camera
        self._look_right = 0.0  # degrees of looking that have not yet been sent
        self._look_up = 0.0
        self._stick = CENTRED  # the last position of the gamepad's left stick
        self._stick_must_centre = False  # whether the stick is ignored until the player releases it
        self._interlude: Shot | None = None  # the fade after a fall, or the ending, as of the last frame
        self._redraws_left = WINDOW_BUFFERS

        session.is_at_the_keyboard = not self._is_watching_replay
        window.push_handlers(self)  # pyglet finds the on_... methods by their names
        window.push_handlers(**dict.fromkeys(REDRAW_ON, self._request_redraw))

    @property
    def is_paused(self) -> bool:
        return self._menu.is_open or self.is_hidden or self.commands.presenter is not None

    @property
    def is_rewinding(self) -> bool:
        return "rewind" in self._held.values() and not self._session.cameras.free

    @property
    def is_in_a_lesson(self) -> bool:
        return self.commands.presenter is not None and not self.is_hidden

    @property
    def is_at_the_title(self) -> bool:
        """Whether play has yet to start."""
        return self._screen.title is not None

    @property
    def _is_watching_the_ending(self) -> bool:
        return self._session.cameras.is_in_the_finale and not self._is_watching_replay and not self.is_paused

    def poll(self, elapsed: float) -> None:
        """Run queued commands, read the gamepads and send the mouse's movement. Call this once in each frame."""
        self.commands.run_queued()
        for event in self._gamepad.poll(elapsed):
            self._request_redraw()
            if self.commands.presenter is None:
                self._on_gamepad(event)
        self._send_look()
        if self._title and self.is_at_the_title:
            self._title.update()
        if not self._is_watching_replay:
            self._stop_moving_at_interlude()
            self._pause_menu.show_the_ending_when_due()
        if self._saves and not self.commands.lectern.is_lecturing and not self.commands.presenter:
            self._saves.update()
        if self.is_paused:
            self._release_all()

    def needs_redraw(self) -> bool:
        """Whether to draw the game in this frame. Call this once in each frame.

        A paused game is drawn only after an event, so that it leaves the processor idle.
        """
        if self._screen.has_notice or not self.is_paused or self.commands.presenter:
            self._request_redraw()
        self._redraws_left -= 1
        return self._redraws_left >= 0 and not self.is_hidden and not self.commands.presenter

    def close(self) -> None:
        """Close the gamepads."""
        self._gamepad.close()

    # The keyboard

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        """Find what the key means at this moment, and do it. The first case that applies takes the key."""
        if symbol in (key.LCOMMAND, key.RCOMMAND):  # macOS reports no releases while Command is held
            self._release_all()
        name = NAME_OF_SYMBOL.get(symbol, "")
        action = self._action_for(name)

        if self._settings_pages.awaiting_key_for:
            self._settings_pages.bind(None if name == "ESCAPE" else name)
        elif symbol in CLICKER_KEYS and self.commands.lectern.talk:
            self.commands.enqueue(CLICKER_KEYS[symbol])
        elif self._menu.is_open and (name in MENU_KEYS or name in ENTER_KEYS):
            self._press(symbol, MENU_KEYS.get(name, "enter"))
        elif action and not self._is_desktop_shortcut(modifiers):
            self._press(symbol, action)  # the usual case
        elif name in ENTER_KEYS:
            self._press(symbol, "enter")
        elif self._title and self.is_at_the_title:
            self._title.press(name)
        elif name in DIGIT_KEYS and self._session.settings.xray.view != "off":
            self._choose_in_xray(DIGIT_KEYS[name])
        return EVENT_HANDLED  # otherwise pyglet would close the window on Esc

    def on_key_release(self, symbol: int, modifiers: int) -> None:
        self._release(symbol)

    def _action_for(self, key_name: str) -> str | None:
        for action, key_names in vars(self._session.settings.keys).items():
            if key_name in key_names:
                return action
        return None

    def _is_desktop_shortcut(self, modifiers: int) -> bool:
        """A combination such as Alt+Tab belongs to the desktop, unless the player holds Alt to walk."""
        if not modifiers & (key.MOD_ALT | key.MOD_COMMAND):
            return False
        walks_with_alt = any("ALT" in name or "OPTION" in name for name in self._session.settings.keys.walk)
        return not walks_with_alt

    def _choose_in_xray(self, digit: int) -> None:
        xray = self._session.settings.xray
        if digit < len(FAULT_NAMES):
            xray.fault = FAULT_NAMES[digit]
        else:
            xray.view = "outside" if xray.view == "split" else "split"

    # Actions, from any device. A `source` identifies the key or the button.

    def _press(self, source: object, action: str) -> None:
        if self._title and self.is_at_the_title and not self._menu.is_open and action not in KEPT_AT_THE_TITLE:
            self._title.close()  # and the key goes on to do what it usually does
        if action == "pause" and self._is_watching_the_ending:
            self._session.cameras.cutscenes.skip_the_ending()
        elif action == "pause":
            self._pause_menu.back()
        elif self._menu.is_open:
            self._operate_menu(action)
        elif action == "enter" and self._saves and not self._session.cameras.free:
            self._saves.accept_the_offer()
        elif action in ACTIONS and self._is_watching_the_ending:
            pass  # the character stays at the altar
        elif action in ACTIONS:  # it affects the world, so it goes to the session and into a replay
            if action not in self._held.values():
                self._send(Press(action))
                self._announce(action)
            self._held[source] = action
        else:
            if action in ("fullscreen", "xray", "rewind"):
                self._release_all()
            self._held[source] = action
            self.commands.enqueue(action)

    def _release(self, source: object) -> None:
        action = self._held.pop(source, None)
        if action in ACTIONS and action not in self._held.values():  # W and Up, for example, may both be down
            self._send(Release(action))

    def _release_all(self) -> None:
        for source in list(self._held):
            self._release(source)
        self._capture(False)

    def _tap(self, action: str) -> None:
        if action in ACTIONS:
            self._send(Press(action))
            self._send(Release(action))
        else:
            self.commands.enqueue(action)

    def _send(self, event: Event) -> None:
        if self._is_watching_replay:
            return
        if self.is_paused and isinstance(event, Look | Zoom):
            return
        if self._is_watching_the_ending and isinstance(event, Stick) and event != CENTRED:
            return
        if not isinstance(event, Release):
            self._session.take_over()  # the player's input cancels any scripted moves
        if isinstance(event, Press):
            self._session.cameras.cutscenes.skip()  # a key press ends any cutscene but the ending
        self._session.send(event)

    def _operate_menu(self, action: str) -> None:
        if action in ("forward", "back"):
            self._menu.move(1 if action == "back" else -1)
        elif action in ("turn_left", "turn_right"):
            self._menu.adjust(1 if action == "turn_right" else -1)
        elif action in ("jump", "enter"):
            self._menu.choose()
        elif action in ("fullscreen", "mute"):
            self.commands.enqueue(action)

    def _announce(self, action: str) -> None:
        if action == "switch_controls":
            self._screen.notify(f"{self._session.settings.controls.scheme.capitalize()} controls")
            if not self._is_watching_replay:
                self._settings_pages.remember("controls.scheme")
        elif action == "lock_on":
            self._screen.notify("Locked on" if self._session.cameras.locked_on else "Not locked on")

    def _stop_moving_at_interlude(self) -> None:
        """After a fall or at the ending, release the movement controls, or the character would keep running."""
        interlude = self._session.cameras.cutscenes.finale or self._session.cameras.cutscenes.dip
        if interlude and interlude is not self._interlude and not self._session.script:
            for source, action in list(self._held.items()):
                if action in MOVEMENT_ACTIONS:
                    self._release(source)
            if self._session.controls.stick != CENTRED:
                self._stick_must_centre = True
                self._send(CENTRED)
        self._interlude = interlude

    # The mouse

    def on_mouse_press(self, x: float, y: float, button: int, modifiers: int) -> None:
        """Click on the menu or a panel, capture the mouse, or press a button of the captured mouse."""
        pixel = pointer_pixels(self._window, x, y)
        if self.is_paused:
            self._settings_pages.bind(None)  # stop waiting for a key to bind
            if button == mouse.LEFT:
                self._menu.click(pixel)
        elif self._screen.title:
            if button == mouse.LEFT:
                self._screen.title.click(pixel)
        elif not self._is_mouse_captured:
            if self._panels and self._screen.has_a_panel_at(pixel):
                self._panels.on_mouse_press(x, y, button, modifiers)
            else:
                self._capture(not self._is_watching_replay)
        elif button == mouse.LEFT and self._session.world.turret:
            self._tap("jump")  # which fires the turret
        elif button == mouse.LEFT and self._session.settings.xray.view != "off":
            self._capture(False)
        elif button == mouse.MIDDLE:
            self._press(("mouse", button), "recentre")
        elif button == mouse.RIGHT:
            self._press(("mouse", button), "look_mode")

    def on_mouse_release(self, x: float, y: float, button: int, modifiers: int) -> None:
        self._release(("mouse", button))
        if self._panels and not self._is_mouse_captured:
            self._panels.on_mouse_release(x, y, button, modifiers)

    def on_mouse_motion(self, x: float, y: float, dx: float, dy: float) -> None:
        if self._is_mouse_captured:
            degrees_per_pixel = self._session.settings.controls.sensitivity
            self._look_right += dx * degrees_per_pixel
            self._look_up += dy * degrees_per_pixel
        else:
            pixel = pointer_pixels(self._window, x, y)
            self._menu.point_at(pixel)
            if self._screen.title:
                self._screen.title.point_at(pixel)
            if self._panels:
                self._panels.on_mouse_motion(x, y, dx, dy)

    def on_mouse_drag(self, x: float, y: float, dx: float, dy: float, buttons: int, modifiers: int) -> None:
        self.on_mouse_motion(x, y, dx, dy)

    def on_mouse_scroll(self, x: float, y: float, scroll_x: float, scroll_y: float) -> None:
        if scroll_y:
            self._send(Zoom(float(scroll_y)))

    def _capture(self, is_captured: bool) -> None:
        if is_captured == self._is_mouse_captured:
            return
        self._is_mouse_captured = is_captured
        self._clear_look()
        self._window.set_exclusive_mouse(is_captured)
        if self._panels:
            self._panels.let_go()

    def _send_look(self) -> None:
        """Send all of this frame's looking, from the mouse and the right stick, as one event."""
        if not self._look_right and not self._look_up:
            return
        controls = self._session.settings.controls
        right = -self._look_right if controls.invert_x else self._look_right
        up = -self._look_up if controls.invert_y else self._look_up
        self._clear_look()
        self._send(Look(right, up))

    def _clear_look(self) -> None:
        self._look_right = 0.0
        self._look_up = 0.0

    # Gamepads

    def _on_gamepad(self, event: Event) -> None:
        match event:
            case Press(action):
                self._press(("gamepad", action), action)
            case Release(action):
                self._release(("gamepad", action))
            case Look(right, up):
                self._look_right += right
                self._look_up += up
            case Stick():
                self._on_stick(event)

    def _on_stick(self, stick: Stick) -> None:
        previous = self._stick
        self._stick = stick
        if abs(previous.up) <= MENU_TILT < abs(stick.up):
            self._menu.move(-1 if stick.up > 0 else 1)
        if abs(previous.right) <= MENU_TILT < abs(stick.right):
            self._menu.adjust(1 if stick.right > 0 else -1)
        if max(abs(stick.right), abs(stick.up)) <= CENTRED_TILT:
            self._stick_must_centre = False
        elif self._title and not self._menu.is_open:
            self._title.close()
        if not self._stick_must_centre:
            self._send(stick)

    # The window

    def on_file_drop(self, x: float, y: float, paths: list[str]) -> None:
        if self._title:
            self._title.close()
        for path in paths:
            self.commands.enqueue(Path(path))

    def on_deactivate(self) -> None:
        """Release everything, because a window without the focus is not told when a key is released."""
        self._release_all()
        if self._panels:
            self._panels.let_go()
        forget_held_keys(self._window)

    def on_activate(self) -> None:
        self.is_hidden = False

    def on_hide(self) -> None:
        self.is_hidden = not self._is_watching_replay  # a replay must still reach its end

    def on_show(self) -> None:
        self.is_hidden = False

    def on_close(self) -> bool:
        self.commands.enqueue("quit")
        return EVENT_HANDLED  # keep the window open, because the last frame may still have to be saved

    def _request_redraw(self, *event_arguments: object) -> None:
        self._redraws_left = WINDOW_BUFFERS
