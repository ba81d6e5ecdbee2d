"""Reading gamepads, and converting their input into the same events that the keyboard and the mouse produce."""

from __future__ import annotations

import math
import sys
import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

import pyglet

from game.app.mac_gamepads import GamepadWatch
from game.formats.events import Event, Look, Press, Release, Stick

if TYPE_CHECKING:
    from pyglet.input import Controller, ControllerManager
    from pyglet.math import Vec2


class _Binding(NamedTuple):
    action: str
    label: str  # the control's name in the menu


# The keys are pyglet's names for the controls.
_BUTTONS = {
    "a": _Binding("jump", "A"),
    "b": _Binding("about_face", "B"),
    "x": _Binding("use", "X"),
    "y": _Binding("switch_controls", "Y"),
    "leftshoulder": _Binding("walk", "Left shoulder"),
    "rightshoulder": _Binding("swap_shoulder", "Right shoulder"),
    "lefttrigger": _Binding("look_mode", "Left trigger"),
    "righttrigger": _Binding("lock_on", "Right trigger"),
    "rightstick": _Binding("recentre", "Right stick click"),
    "dpup": _Binding("forward", "D-pad up"),
    "dpdown": _Binding("back", "D-pad down"),
    "dpleft": _Binding("turn_left", "D-pad left"),
    "dpright": _Binding("turn_right", "D-pad right"),
    "start": _Binding("pause", "Start"),
}
BUTTON_NAMES = {binding.action: binding.label for binding in _BUTTONS.values()}

DEAD_ZONE = 0.2  # a tilt up to this is ignored, because a released stick is never exactly centred
LOOK_DEGREES_A_SECOND = 180.0  # at full tilt
STICK_DECIMALS = 2  # the left stick's tilt is rounded, so that tiny movements do not fill a replay with events
DPAD_PRESS = 0.5
# A trigger has two thresholds (hysteresis), so that it does not switch on and off when it is held near one of them.
# Both are below 0.5, which is the most that pyglet reports for a trigger whose raw range is centred on zero.
TRIGGER_PRESS = 0.4
TRIGGER_RELEASE = 0.25


@dataclass
class _Pad:
    """The state of one connected gamepad."""

    reports_is_open: bool  # whether its `is_open` can be trusted. That of a DirectInput device is always false
    held: set[str] = field(default_factory=set)  # the controls that are down
    sticks: dict[str, tuple[float, float]] = field(default_factory=dict)  # each stick's tilt, as (right, up)


class Gamepad:
    """All connected gamepads, acting as one. Create this after the window, which DirectInput needs."""

    def __init__(self) -> None:
        self._pads: dict[Controller, _Pad] = {}
        self._held: set[str] = set()  # the actions that are held on any gamepad
        self._stick = Stick(0.0, 0.0)  # the left stick's position, as last reported
        self._events: list[Event] = []  # presses and releases since the last poll
        self._manager: ControllerManager | None = None
        self._watch: GamepadWatch | None = None  # on macOS, until a gamepad is plugged in
        if sys.platform.startswith("darwin"):
            self._watch = GamepadWatch()
        else:
            self._start_manager()

    def _start_manager(self) -> None:
        # pyglet warns about a gamepad that is not in its table, although it then maps the controls by itself.
        warnings.filterwarnings("ignore", module=r"pyglet\.input")
        # A missing device, permission or library raises different exceptions on each system. Play without gamepads.
        with suppress(Exception):
            self._manager = pyglet.input.ControllerManager()
            self._manager.push_handlers(on_connect=self._connect, on_disconnect=self._disconnect)
            for controller in self._manager.get_controllers():
                self._connect(controller)

    @property
    def connected(self) -> bool:
        return bool(self._pads)

    def poll(self, dt: float) -> list[Event]:
        """Return the events since the last call, which was `dt` seconds ago. Call this once in each frame."""
        if self._watch and self._watch.has_found_one:
            self._watch = None
            self._start_manager()
        self._drop_closed()
        events = self._events
        self._events = []

        right, up = self._tilt("leftstick")
        stick = Stick(round(right, STICK_DECIMALS), round(up, STICK_DECIMALS))
        if stick != self._stick:
            self._stick = stick
            events.append(stick)

        right, up = self._tilt("rightstick")
        # The speed is proportional to the square of the tilt, which makes fine aiming easier.
        degrees = LOOK_DEGREES_A_SECOND * dt * math.hypot(right, up)
        if degrees != 0.0:
            events.append(Look(right * degrees, up * degrees))
        return events

    def close(self) -> None:
        """Close every gamepad, and stop watching for new ones."""
        if self._watch:
            self._watch.close()
        for controller in list(self._pads):
            self._disconnect(controller)
        if self._manager is not None:
            self._manager.remove_handlers(on_connect=self._connect, on_disconnect=self._disconnect)
            # On Linux the manager adds itself to the event loop's devices, and has no method that removes it.
            getattr(pyglet.app.platform_event_loop, "select_devices", set()).discard(self._manager)
            self._manager = None

    def _drop_closed(self) -> None:
        """A device that fails a read closes itself, and the manager may never report that."""
        for controller in list(self._pads):
            if self._pads[controller].reports_is_open and not controller.device.is_open:
                self._disconnect(controller)

    def _tilt(self, stick: str) -> tuple[float, float]:
        """Return one stick's (right, up) on the gamepad where it is tilted the most."""
        tilts = [pad.sticks.get(stick, (0.0, 0.0)) for pad in self._pads.values()]
        return max(tilts, key=lambda tilt: math.hypot(*tilt), default=(0.0, 0.0))

    def _connect(self, controller: Controller) -> None:
        if controller in self._pads:
            return
        try:
            controller.open()
        except Exception:
            # It may be partly open: Linux sets up vibration last, and that step can fail.
            with suppress(Exception):
                controller.close()
            return
        self._pads[controller] = _Pad(reports_is_open=controller.device.is_open)
        controller.push_handlers(self)

    def _disconnect(self, controller: Controller) -> None:
        if self._pads.pop(controller, None) is not None:
            controller.remove_handlers(self)
            with suppress(Exception):
                controller.close()
            self._report_buttons()

    def _set_control(self, controller: Controller, control: str, down: bool) -> None:
        held = self._pads[controller].held
        if down:
            held.add(control)
        else:
            held.discard(control)
        self._report_buttons()

    def _report_buttons(self) -> None:
        held = {_BUTTONS[name].action for pad in self._pads.values() for name in pad.held if name in _BUTTONS}
        self._events += [Release(action) for action in sorted(self._held - held)]
        self._events += [Press(action) for action in sorted(held - self._held)]
        self._held = held

    # pyglet finds these handlers by name.

    def on_button_press(self, controller: Controller, button: str) -> None:
        self._set_control(controller, button, True)

    def on_button_release(self, controller: Controller, button: str) -> None:
        self._set_control(controller, button, False)

    def on_trigger_motion(self, controller: Controller, trigger: str, value: float) -> None:
        threshold = TRIGGER_RELEASE if trigger in self._pads[controller].held else TRIGGER_PRESS
        self._set_control(controller, trigger, value > threshold)

    def on_dpad_motion(self, controller: Controller, vector: Vec2) -> None:
        amounts = {"dpup": vector.y, "dpdown": -vector.y, "dpleft": -vector.x, "dpright": vector.x}
        for control, amount in sorted(amounts.items(), key=itemgetter(1)):  # so that releases come before presses
            self._set_control(controller, control, amount > DPAD_PRESS)

    def on_stick_motion(self, controller: Controller, stick: str, vector: Vec2) -> None:
        # This vector's y is up on every platform. `controller.lefty` is up with XInput and down elsewhere.
        length = math.hypot(vector.x, vector.y)
        scale = 0.0
        if length > DEAD_ZONE:
            tilt = (min(length, 1.0) - DEAD_ZONE) / (1 - DEAD_ZONE)  # from 0 at the dead zone's edge to 1
            scale = tilt / length
        self._pads[controller].sticks[stick] = (vector.x * scale, vector.y * scale)
