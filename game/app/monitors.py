"""Listing the monitors, and keeping a window on the correct one when a projector is plugged in or unplugged.

Positions and sizes are in the desktop's units, which are pixels except on macOS.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, Protocol

from game.formats.errors import InputError, printable
from game.ui.rect import Rect

MOST_OF_THE_SCREEN = 0.88  # a window must leave room for a title bar and a task bar


class Monitor(NamedTuple):
    """One screen of the desktop."""

    identity: Hashable  # stays the same when the monitor moves or changes its resolution
    name: str  # may be empty
    area: Rect


class Desktop(Protocol):
    """What a system can do with the monitors and with one window. game/app/desktops.py has the implementations."""

    @property
    def is_fullscreen(self) -> bool:
        """Whether the window fills a monitor."""

    def monitors(self) -> list[Monitor]:
        """Return the monitors, in the order of `--screen`. This is quick enough to call every second."""

    def window_area(self) -> Rect:
        """Return the window's place on the desktop."""

    def move_window(self, area: Rect) -> None:
        """Move and resize the window, which must not be in full screen."""

    def fill(self, monitor: Monitor) -> None:
        """Make the window fill the monitor, even if it now fills another one."""

    def leave_fullscreen(self) -> None:
        """Make the window an ordinary one again."""


class Placement:
    """Decides which monitor a window is on."""

    def __init__(self, desktop: Desktop) -> None:
        self._desktop = desktop
        self._monitors = desktop.monitors()  # as of the last check
        self._filled: Monitor | None = None  # the monitor that the window filled at the last check
        self._awaits_projector = False  # whether the monitor that it filled has been unplugged
        self._may_be_lost = False  # whether an ordinary window may now be outside every monitor

    @property
    def screen_number(self) -> int:
        """The number that `--screen` gives to the monitor that the window is on."""
        monitors = self._desktop.monitors()
        return monitors.index(_monitor_under(self._desktop.window_area(), monitors)) + 1

    def start_on(self, screen_number: int | None, fullscreen: bool) -> None:
        """Put a new window on a monitor. With no number, it stays on the one where the system opened it."""
        monitor = numbered(screen_number or self.screen_number, self._monitors)
        if screen_number:
            self._move_to(monitor)
        if fullscreen:
            self._fill(monitor)

    def toggle_fullscreen(self) -> None:
        """Fill the monitor that holds most of the window, or leave full screen."""
        self._awaits_projector = False
        if self._desktop.is_fullscreen:
            self._desktop.leave_fullscreen()
            self._filled = None
            self._may_be_lost = True  # it returns to its old place, whose monitor may have gone
        else:
            self._fill(_monitor_under(self._desktop.window_area(), self._desktop.monitors()))

    def check(self) -> None:
        """Move the window if the monitors have changed. Call this about once a second."""
        desktop = self._desktop
        previous = self._monitors
        monitors = desktop.monitors()
        if not monitors:  # this can happen for a moment, while the system rearranges them
            return
        self._monitors = monitors

        if desktop.is_fullscreen and monitors != previous:
            self._fill(self._monitor_to_fill(previous))
        elif desktop.is_fullscreen:  # the user may have moved it with the window manager's keys
            self._filled = _monitor_under(desktop.window_area(), monitors)
        elif monitors != previous or self._may_be_lost:
            self._may_be_lost = False
            self._rescue()

    def _monitor_to_fill(self, previous: Sequence[Monitor]) -> Monitor:
        """After a change: the same monitor if it remains, or else the first, until one is plugged in again."""
        known = {monitor.identity for monitor in previous}
        plugged_in = [monitor for monitor in self._monitors if monitor.identity not in known]
        if self._awaits_projector and plugged_in:
            self._awaits_projector = False
            return plugged_in[0]

        filled = self._filled or _monitor_under(self._desktop.window_area(), previous)
        for monitor in self._monitors:
            if monitor.identity == filled.identity:
                return monitor
        if plugged_in:
            return plugged_in[0]
        self._awaits_projector = True
        return self._monitors[0]

    def _fill(self, monitor: Monitor) -> None:
        self._desktop.fill(monitor)
        self._filled = monitor

    def _rescue(self) -> None:
        """Bring the window back if its middle is on no monitor."""
        window = self._desktop.window_area()
        if not any(monitor.area.holds_point(window.centre) for monitor in self._monitors):
            self._move_to(_monitor_under(window, self._monitors))

    def _move_to(self, monitor: Monitor) -> None:
        self._desktop.move_window(centred_on(monitor, self._desktop.window_area()))


def screens_by_monitor() -> dict[Monitor, Any]:
    """Return pyglet's Screen for each monitor. The primary one is first, and the others follow from left to right.

    Monitors that mirror each other count as one.
    """
    import pyglet.display

    display = pyglet.display.get_display()
    screens = sorted(display.get_screens(), key=lambda screen: (screen.x, screen.y))
    found: dict[Monitor, Any] = {}
    for screen in (display.get_default_screen(), *screens):
        monitor = _monitor_of(screen)
        is_repeated = any(monitor.area.top_left == other.area.top_left for other in found)
        if monitor.area.width > 0 and not is_repeated:
            found[monitor] = screen
    return found


def numbered(number: int, monitors: Sequence[Monitor]) -> Monitor:
    """Return the monitor that `--screen` gives this number. Raises InputError if there is none."""
    if not 1 <= number <= len(monitors):
        raise InputError(
            f"--screen {number}: there is no such screen. These are connected:\n{describe(monitors)}\n"
            "Plug in the projector, and extend the desktop onto it instead of mirroring it."
        )
    return monitors[number - 1]


def describe(monitors: Sequence[Monitor]) -> str:
    """Return a line for each monitor, such as "--screen 2: 800x600, HDMI-1"."""
    lines = []
    for number, monitor in enumerate(monitors, start=1):
        facts = [f"{monitor.area.width}x{monitor.area.height}"]
        if monitor.name:
            facts.append(printable(monitor.name))
        if number == 1:
            facts.append("primary")
        lines.append(f"--screen {number}: {', '.join(facts)}")
    return "\n".join(lines)


def centred_on(monitor: Monitor, window: Rect) -> Rect:
    """Return the window's area in the middle of the monitor. It shrinks, keeping its shape, if it would not fit."""
    area = monitor.area
    scale = min(area.width / window.width, area.height / window.height)
    scale = 1.0 if scale >= 1.0 else MOST_OF_THE_SCREEN * scale
    width = max(1, round(window.width * scale))
    height = max(1, round(window.height * scale))
    return Rect(area.x + (area.width - width) // 2, area.y + (area.height - height) // 2, width, height)


def _monitor_under(window: Rect, monitors: Sequence[Monitor]) -> Monitor:
    """Return the monitor that shows the largest part of the window, or the first if none shows any."""

    def shared_area(monitor: Monitor) -> float:
        area = monitor.area
        width = min(window.right, area.right) - max(window.x, area.x)
        height = min(window.bottom, area.bottom) - max(window.y, area.y)
        return max(0.0, width) * max(0.0, height)

    return max(monitors, key=shared_area)


def _monitor_of(screen: Any) -> Monitor:
    area = Rect(screen.x, screen.y, screen.width, screen.height)
    if not hasattr(screen, "get_display_id"):  # early releases of pyglet 2.1 give neither an identity nor a name
        return Monitor(area, "", area)
    name = screen.get_monitor_name()
    return Monitor(screen.get_display_id(), "" if name == "Unknown" else name or "", area)
