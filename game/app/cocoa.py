"""Quitting safely on macOS, where pyglet would end the process at once and leave files half written."""

from __future__ import annotations

import signal
from contextlib import suppress
from functools import cache
from importlib import import_module

from game.app.interrupts import SIGNALS

TERMINATE_CANCEL = 0  # Cocoa's NSTerminateCancel


@cache  # a second call would free the callback that Cocoa got from the first, and Cmd+Q would then crash
def quit_by_closing_the_window() -> None:
    """Make Cmd+Q and the Dock's Quit close the window, so that the game ends in the usual way.

    Both first ask the application's delegate for permission, in either of pyglet's two event loops for macOS.
    """
    # Importing pyglet.app replaces the handler for Ctrl-C, so restore the handlers afterwards.
    handlers = {number: signal.getsignal(number) for number in SIGNALS}
    app = import_module("pyglet.app")
    for number, handler in handlers.items():
        signal.signal(number, handler)

    def applicationShouldTerminate_(delegate: object, sender: object) -> int:  # Cocoa finds it by name
        for window in list(app.windows):
            window.dispatch_event("on_close")
        return TERMINATE_CANCEL

    with suppress(AttributeError):  # these names are private, so another version of pyglet may lack them
        delegate_class = import_module("pyglet.app.cocoa")._AppDelegate_Implementation._AppDelegate
        encoding = import_module("pyglet.libs.darwin.cocoapy").NSUIntegerEncoding + b"@"
        delegate_class.method(encoding)(applicationShouldTerminate_)
        # Cocoa may have cached the list of the delegate's methods, so remove the delegate and set it again.
        event_loop = app.platform_event_loop
        delegate = event_loop.appdelegate
        event_loop.NSApp.setDelegate_(None)
        event_loop.NSApp.setDelegate_(delegate)
