"""Finding out whether a Mac has a gamepad, without touching its input devices.

pyglet's gamepad code examines every input device, including the keyboard, and macOS may then ask the user to allow
Input Monitoring. So that code is loaded only once the system's list of devices, its registry, shows a gamepad.
"""

from __future__ import annotations

import plistlib
import subprocess
from threading import Event, Thread

LIST_DEVICES = ("/usr/sbin/ioreg", "-a", "-r", "-d", "1", "-c", "IOHIDDevice")  # prints a property list
CHECK_INTERVAL = 5.0  # seconds
TIME_LIMIT = 10.0  # seconds

# From the USB standard's table of usages for input devices.
GENERIC_DESKTOP_PAGE = 1
GAMEPAD_USAGES = (4, 5, 8)  # joystick, gamepad and multi-axis controller


class GamepadWatch:
    """Reads the registry every few seconds, on a thread of its own, until it shows a gamepad."""

    def __init__(self) -> None:
        self.has_found_one = False
        self._is_closed = Event()
        Thread(target=self._watch, name="gamepad watch", daemon=True).start()

    def close(self) -> None:
        """Stop watching."""
        self._is_closed.set()

    def _watch(self) -> None:
        while not may_have_a_gamepad():
            if self._is_closed.wait(CHECK_INTERVAL):
                return
        self.has_found_one = True


def may_have_a_gamepad() -> bool:
    """Return whether the registry lists a gamepad. If it cannot be read, return True, so that gamepads still work."""
    try:
        listing = subprocess.run(LIST_DEVICES, capture_output=True, check=True, timeout=TIME_LIMIT).stdout
        devices = plistlib.loads(listing) if listing.strip() else []
        return any(_is_gamepad(device) for device in devices)
    except Exception:  # from the program, the XML parser, or a list of an unexpected shape
        return True


def _is_gamepad(device: dict[str, object]) -> bool:
    return device.get("PrimaryUsagePage") == GENERIC_DESKTOP_PAGE and device.get("PrimaryUsage") in GAMEPAD_USAGES
