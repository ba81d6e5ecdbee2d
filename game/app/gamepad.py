"""Gamepads, as the same events that the keyboard and mouse give."""

from __future__ import annotations

import math
import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import pyglet

from game.formats.events import Event, Look, Press, Release, Stick

if TYPE_CHECKING:
    from pyglet.input import Controller, ControllerManager
    from pyglet.math import Vec2

# pyglet's name for a control, its action, and its name for a person.
_BUTTONS = {
    "a": ("jump", "A"),
    "b": ("about_face", "B"),
    "x": ("use", "X"),
    "y": ("switch_controls", "Y"),
    "leftshoulder": ("walk", "Left shoulder"),
    "rightshoulder": ("swap_shoulder", "Right shoulder"),
    "lefttrigger": ("look_mode", "Left trigger"),
    "righttrigger": ("lock_on", "Right trigger"),
    "rightstick": ("recentre", "Right stick click"),
    "dpup": ("forward", "D-pad up"),
    "dpdown": ("back", "D-pad down"),
    "dpleft": ("turn_left", "D-pad left"),
    "dpright": ("turn_right", "D-pad right"),
    "start": ("pause", "Start"),
}
BUTTON_NAMES: dict[str, str] = dict(_BUTTONS.values())

DEAD_ZONE = 0.2
LOOK_DEGREES_A_SECOND = 180.0
# Two thresholds, so that a trigger held at one of them does not chatter. Both are under a half,
# which is all that pyglet reports of a trigger whose raw range is centred on zero.
TRIGGER_PRESS, TRIGGER_RELEASE = 0.4, 0.25


@dataclass
class _Pad:
    says_when_open: bool  # a DirectInput device never does
    held: set[str] = field(default_factory=set)
    sticks: dict[str, tuple[float, float]] = field(default_factory=dict)


class Gamepad:
    """Every connected pad, acting as one. Make it after the window, which DirectInput needs, and poll each frame."""

    def __init__(self) -> None:
        self._pads: dict[Controller, _Pad] = {}
        self._held: set[str] = set()
        self._stick = Stick(0.0, 0.0)
        self._events: list[Event] = []
        self._manager: ControllerManager | None = None
        # pyglet warns of pads it has no table for, then maps them by itself.
        warnings.filterwarnings("ignore", module=r"pyglet\.input")
        # No /dev/input, no permission, no library: each platform fails with exceptions of its own.
        with suppress(Exception):
            self._manager = pyglet.input.ControllerManager()
            self._manager.push_handlers(on_connect=self._connect, on_disconnect=self._disconnect)
            for controller in self._manager.get_controllers():
                self._connect(controller)

    @property
    def connected(self) -> bool:
        return bool(self._pads)

    def poll(self, dt: float) -> list[Event]:
        """What has happened since the last call, `dt` seconds ago."""
        self._drop_closed()
        events, self._events = self._events, []
        right, up = self._tilt("leftstick")
        if (stick := Stick(round(right, 2), round(up, 2))) != self._stick:
            self._stick = stick
            events.append(stick)
        right, up = self._tilt("rightstick")
        # Scaling by the tilt again squares the speed, for fine aim, and keeps the direction.
        if degrees := LOOK_DEGREES_A_SECOND * dt * math.hypot(right, up):
            events.append(Look(right * degrees, up * degrees))
        return events

    def close(self) -> None:
        for controller in list(self._pads):
            self._disconnect(controller)
        if self._manager is not None:
            self._manager.remove_handlers(on_connect=self._connect, on_disconnect=self._disconnect)
            # On Linux the manager puts itself among the loop's devices, and has no way to leave.
            getattr(pyglet.app.platform_event_loop, "select_devices", set()).discard(self._manager)
            self._manager = None

    def _drop_closed(self) -> None:
        """A device that fails a read closes itself, and the manager may never say so."""
        for controller in list(self._pads):
            if self._pads[controller].says_when_open and not controller.device.is_open:
                self._disconnect(controller)

    def _tilt(self, stick: str) -> tuple[float, float]:
        tilts = [pad.sticks.get(stick, (0.0, 0.0)) for pad in self._pads.values()]
        return max(tilts, key=lambda tilt: math.hypot(*tilt), default=(0.0, 0.0))

    def _connect(self, controller: Controller) -> None:
        if controller in self._pads:
            return
        try:
            controller.open()
        except Exception:
            # It may be half open: Linux sets up rumble last, and that can fail.
            with suppress(Exception):
                controller.close()
            return
        self._pads[controller] = _Pad(says_when_open=controller.device.is_open)
        controller.push_handlers(self)

    def _disconnect(self, controller: Controller) -> None:
        if self._pads.pop(controller, None) is not None:
            controller.remove_handlers(self)
            with suppress(Exception):
                controller.close()
            self._report_buttons()

    def _set(self, controller: Controller, control: str, down: bool) -> None:
        held = self._pads[controller].held
        if down:
            held.add(control)
        else:
            held.discard(control)
        self._report_buttons()

    def _report_buttons(self) -> None:
        held = {_BUTTONS[name][0] for pad in self._pads.values() for name in pad.held if name in _BUTTONS}
        self._events += [Release(action) for action in sorted(self._held - held)]
        self._events += [Press(action) for action in sorted(held - self._held)]
        self._held = held

    # pyglet finds these handlers by name.

    def on_button_press(self, controller: Controller, button: str) -> None:
        self._set(controller, button, True)

    def on_button_release(self, controller: Controller, button: str) -> None:
        self._set(controller, button, False)

    def on_trigger_motion(self, controller: Controller, trigger: str, value: float) -> None:
        threshold = TRIGGER_RELEASE if trigger in self._pads[controller].held else TRIGGER_PRESS
        self._set(controller, trigger, value > threshold)

    def on_dpad_motion(self, controller: Controller, vector: Vec2) -> None:
        ways = {"dpup": vector.y, "dpdown": -vector.y, "dpleft": -vector.x, "dpright": vector.x}
        for control, amount in sorted(ways.items(), key=lambda way: way[1]):  # releases before presses
            self._set(controller, control, amount > 0.5)

    def on_stick_motion(self, controller: Controller, stick: str, vector: Vec2) -> None:
        # This vector's y is up on every platform. `controller.lefty` is up with XInput and down elsewhere.
        length = math.hypot(vector.x, vector.y)
        scale = (min(length, 1.0) - DEAD_ZONE) / (1 - DEAD_ZONE) / length if length > DEAD_ZONE else 0.0
        self._pads[controller].sticks[stick] = (vector.x * scale, vector.y * scale)
