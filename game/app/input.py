"""The person at the window: keys, mouse and gamepad become events for the session, or work the menu.

To add a key, give it a line in KeySettings (game/settings.py) and a case in commands.py.
"""

from __future__ import annotations

from pathlib import Path

from pyglet.event import EVENT_HANDLED
from pyglet.window import BaseWindow, key, mouse

from game.app.commands import Commands
from game.app.gamepad import BUTTON_NAMES, Gamepad
from game.app.lectern import Lectern
from game.app.preferences import settings_path
from game.app.setup import Setup
from game.formats.events import ACTIONS, Event, Look, Press, Release, Stick, Zoom
from game.formats.key_names import KEY_NAMES
from game.lessons.presenter.keys import COMMANDS
from game.overlay.pause_menu import PauseMenu
from game.overlay.save_prompts import SavePrompts
from game.overlay.screen import Screen
from game.overlay.settings_pages import SettingsPages
from game.play.session import Session
from game.settings import FAULT_NAMES
from game.shots.shot import Shot
from game.ui.imgui_input import ImguiInput
from game.ui.window_events import forget_held_keys, pointer_pixels

SHORTCUTS = key.MOD_ALT | key.MOD_COMMAND  # Alt+Tab and the like are the desktop's
NAMES = {getattr(key, name): name for name in KEY_NAMES}
# These work the menu whatever the keys have been set to.
MENU_KEYS = {"UP": "forward", "DOWN": "back", "LEFT": "turn_left", "RIGHT": "turn_right", "ESCAPE": "pause"}
MOVES, CENTRED = ("forward", "back", "turn_left", "turn_right"), Stick(0.0, 0.0)
ENTER = ("ENTER", "NUM_ENTER")
CLICKER = {getattr(key, name): command for command in ("next", "back", "blank") for name in COMMANDS[command]}
del CLICKER[key.LEFT], CLICKER[key.RIGHT]  # in the game these turn the explorer
STIRRINGS = ("on_key_press", "on_mouse_press", "on_mouse_motion", "on_file_drop", "on_resize", "on_expose", "on_show")
DIGITS = {f"{prefix}_{digit}": digit for prefix in ("", "NUM") for digit in range(10)}


class Input:
    def __init__(
        self,
        window: BaseWindow,
        screen: Screen,
        session: Session,
        setup: Setup,
        lectern: Lectern,
        saves: SavePrompts | None = None,
    ) -> None:
        self._saves = saves
        self._window, self._screen, self._session, self._menu = window, screen, session, screen.menu
        self._watching = setup.replay is not None  # who can work the menu and the panels, but not the explorer
        self.commands = Commands(window, screen, session, lectern, self._watching or bool(setup.options.save_replay))
        self._settings_pages = SettingsPages(
            screen, session, settings_path(setup.options), bool(setup.options.settings), BUTTON_NAMES
        )
        self._pages = PauseMenu(self._menu, session, self._settings_pages, self._do, saves)
        self._gamepad, self._panels = Gamepad(), ImguiInput(window) if screen.has_panels else None
        self._down: dict[object, str] = {}  # each key or button that is down, with its action
        self._captured = self.is_hidden = False
        self._look, self._stick = (0.0, 0.0), CENTRED
        self._interlude: Shot | None = None
        self._stick_must_centre = False
        session.is_at_the_keyboard = not self._watching
        self._pictures_owed = 2  # one for each of the window's buffers
        window.push_handlers(self)
        window.push_handlers(**dict.fromkeys(STIRRINGS, self._stir))

    @property
    def is_paused(self) -> bool:
        return self._menu.is_open or self.is_hidden or self.commands.presenter is not None

    @property
    def is_rewinding(self) -> bool:
        return "rewind" in self._down.values() and not self._session.cameras.free

    @property
    def is_in_a_lesson(self) -> bool:
        return self.commands.presenter is not None and not self.is_hidden

    def wants_a_picture(self) -> bool:
        """Ask once a frame. A paused game leaves the processor alone until something stirs."""
        if self._screen.has_notice or not self.is_paused or self.commands.presenter:
            self._stir()
        self._pictures_owed -= 1
        return self._pictures_owed >= 0 and not (self.is_hidden or self.commands.presenter)

    def poll(self, elapsed: float) -> None:
        self.commands.obey()
        for event in self._gamepad.poll(elapsed):
            self._stir()
            if self.commands.presenter is None:
                self._on_gamepad(event)
        (right, up), self._look = self._look, (0.0, 0.0)
        if right or up:
            controls = self._session.settings.controls
            self._send(Look(-right if controls.invert_x else right, -up if controls.invert_y else up))
        if not self._watching:
            self._stop_for_an_interlude()
            self._pages.show_the_ending_when_due()
        if self._saves and not (self.commands.lectern.is_lecturing or self.commands.presenter):
            self._saves.update()
        if self.is_paused:
            self._let_go()

    def close(self) -> None:
        self._gamepad.close()

    def _stop_for_an_interlude(self) -> None:
        """After a fall or at the ending, what was held must be pressed again, or she would run straight on."""
        interlude = self._session.cameras.finale or self._session.cameras.dip
        if interlude and interlude is not self._interlude and not self._session.script:
            for source in [source for source, action in self._down.items() if action in MOVES]:
                self._release(source)
            if self._session.controls.stick != CENTRED:
                self._stick_must_centre = True
                self._send(CENTRED)
        self._interlude = interlude

    def _stir(self, *event: object) -> None:
        self._pictures_owed = 2

    def _press(self, source: object, action: str) -> None:
        if action == "pause":
            self._pages.back()
        elif self._menu.is_open:
            self._work_the_menu(action)
        elif action == "enter" and self._saves and not self._session.cameras.free:
            self._saves.accept_the_offer()
        elif action in ACTIONS:
            if action not in self._down.values():
                self._send(Press(action))
                self._remark_on(action)
            self._down[source] = action
        else:
            if action in ("fullscreen", "xray", "rewind"):
                self._let_go()
            self._down[source] = action
            self.commands.ask(action)

    def _work_the_menu(self, action: str) -> None:
        if action in ("forward", "back"):
            self._menu.move(1 if action == "back" else -1)
        elif action in ("turn_left", "turn_right"):
            self._menu.adjust(1 if action == "turn_right" else -1)
        elif action in ("jump", "enter"):
            self._menu.choose()
        elif action in ("fullscreen", "mute"):
            self.commands.ask(action)

    def _remark_on(self, action: str) -> None:
        if action == "switch_controls":
            self._screen.notify(f"{self._session.settings.controls.scheme.capitalize()} controls")
        elif action == "lock_on":
            self._screen.notify("Locked on" if self._session.cameras.locked_on else "Not locked on")

    def _release(self, source: object) -> None:
        action = self._down.pop(source, None)
        if action in ACTIONS and action not in self._down.values():  # W and Up may both be down
            self._send(Release(action))

    def _do(self, action: str) -> None:
        if action in ACTIONS:
            self._send(Press(action))
            self._send(Release(action))
        else:
            self.commands.ask(action)

    def _send(self, event: Event) -> None:
        if self._watching or (self.is_paused and isinstance(event, Look | Zoom)):
            return
        if not isinstance(event, Release):
            self._session.take_over()
        if isinstance(event, Press):
            self._session.cameras.skip()
        self._session.send(event)

    def _capture(self, captured: bool) -> None:
        if captured != self._captured:
            self._captured, self._look = captured, (0.0, 0.0)
            self._window.set_exclusive_mouse(captured)
            if self._panels:
                self._panels.let_go()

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
            case Stick(right, up):
                if abs(up) > 0.6 >= abs(self._stick.up):
                    self._menu.move(-1 if up > 0 else 1)
                if abs(right) > 0.6 >= abs(self._stick.right):
                    self._menu.adjust(1 if right > 0 else -1)
                self._stick = event
                self._stick_must_centre &= max(abs(right), abs(up)) > 0.3
                if not self._stick_must_centre:
                    self._send(event)

    # pyglet finds the rest by name.

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        if symbol in (key.LCOMMAND, key.RCOMMAND):  # macOS reports no releases while it is held
            self._let_go()
        name, settings = NAMES.get(symbol, ""), self._session.settings
        action = next((action for action, names in vars(settings.keys).items() if name in names), None)
        if self._settings_pages.awaiting_key_for:
            self._settings_pages.bind(None if name == "ESCAPE" else name)
        elif symbol in CLICKER and self.commands.lectern.talk:
            self.commands.ask(CLICKER[symbol])
        elif (
            self._session.cameras.is_in_the_finale
            and action in (None, "pause")
            and not (self._watching or self.is_paused)
        ):
            self._session.cameras.skip()  # as the explorer's own keys do, in _send
        elif self._menu.is_open and (name in MENU_KEYS or name in ENTER):
            self._press(symbol, MENU_KEYS.get(name, "enter"))
        elif action and not (
            modifiers & SHORTCUTS and not any("ALT" in each or "OPTION" in each for each in settings.keys.walk)
        ):
            self._press(symbol, action)
        elif name in ENTER:
            self._press(symbol, "enter")
        elif name in DIGITS and settings.xray.view != "off":
            if DIGITS[name] < len(FAULT_NAMES):
                settings.xray.fault = FAULT_NAMES[DIGITS[name]]
            else:
                settings.xray.view = "outside" if settings.xray.view == "split" else "split"
        return EVENT_HANDLED  # or pyglet closes the window on Esc

    def on_key_release(self, symbol: int, modifiers: int) -> None:
        self._release(symbol)

    def on_mouse_press(self, x: float, y: float, button: int, modifiers: int) -> None:
        if self.is_paused:
            self._settings_pages.bind(None)
            if button == mouse.LEFT:
                self._menu.click(pointer_pixels(self._window, x, y))
        elif not self._captured and self._panels and self._screen.has_a_panel_at(pointer_pixels(self._window, x, y)):
            self._panels.on_mouse_press(x, y, button, modifiers)
        elif not self._captured:
            self._capture(not self._watching)
        elif button == mouse.LEFT and self._session.world.turret:
            self._do("jump")
        elif button == mouse.LEFT and self._session.settings.xray.view != "off":
            self._capture(False)
        elif button in (mouse.MIDDLE, mouse.RIGHT):
            self._press(("mouse", button), "recentre" if button == mouse.MIDDLE else "look_mode")

    def on_mouse_release(self, x: float, y: float, button: int, modifiers: int) -> None:
        self._release(("mouse", button))
        if self._panels and not self._captured:
            self._panels.on_mouse_release(x, y, button, modifiers)

    def on_mouse_motion(self, x: float, y: float, dx: float, dy: float) -> None:
        if self._captured:
            degrees = self._session.settings.controls.sensitivity
            self._look = self._look[0] + dx * degrees, self._look[1] + dy * degrees
        else:
            self._menu.point_at(pointer_pixels(self._window, x, y))
            if self._panels:
                self._panels.on_mouse_motion(x, y, dx, dy)

    def on_mouse_drag(self, x: float, y: float, dx: float, dy: float, buttons: int, modifiers: int) -> None:
        self.on_mouse_motion(x, y, dx, dy)

    def on_mouse_scroll(self, x: float, y: float, scroll_x: float, scroll_y: float) -> None:
        if scroll_y:
            self._send(Zoom(float(scroll_y)))

    def on_file_drop(self, x: float, y: float, paths: list[str]) -> None:
        for path in paths:
            self.commands.ask(Path(path))

    def on_deactivate(self) -> None:
        self._let_go()
        if self._panels:
            self._panels.let_go()
        forget_held_keys(self._window)

    def on_hide(self) -> None:
        self.is_hidden = not self._watching  # a replay has to reach its end

    def on_show(self) -> None:
        self.is_hidden = False

    on_activate = on_show

    def on_close(self) -> bool:
        self.commands.ask("quit")
        return EVENT_HANDLED  # the last frame may still have to be saved
