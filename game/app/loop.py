"""The frame loop: input, then the world and the camera, then the picture."""

from __future__ import annotations

import gc
import math
import signal
import threading
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import TYPE_CHECKING

from game.app.homework import Homework
from game.app.memory import release_spare_memory
from game.app.outputs import Outputs
from game.app.rewind import Rewinder
from game.app.setup import Setup
from game.app.window import open_window
from game.lessons.xray.bench import Bench

if TYPE_CHECKING:
    from game.app.player import Player
    from game.app.screen import Screen

LONGEST_FRAME = 0.25  # after a stall the game carries on from where it was, rather than racing to catch up
SHORTEST_FRAME = 1 / 250  # where the driver doesn't wait for the screen
PAUSED_FRAME = 1 / 30
REWIND_SPEED = 2.0


def run(options: Namespace) -> bool:
    """False if Ctrl-C ended it."""
    with ExitStack() as stack:
        game = start(options, stack)
        is_live = not (options.headless or options.replay or (options.record and math.isfinite(game.setup.seconds)))
        with _polite_interrupts(enabled=is_live) as interrupted:
            while game.frame() and not interrupted.is_set():
                pass
        game.finish()
    return not interrupted.is_set()


def start(options: Namespace, stack: ExitStack) -> Game:
    gc.disable()  # starting makes many objects that last. Looking through them is wasted now, and a stutter later
    try:
        return Game(Setup(options), stack)
    finally:
        gc.freeze()
        gc.enable()
        if not options.headless:
            gc.set_threshold(700, 10, 2**30)  # a full collection would be a stutter, so they wait for loading
        release_spare_memory()


class Game:
    def __init__(self, setup: Setup, stack: ExitStack) -> None:
        self.setup = setup
        self.session = setup.new_session()
        self.screen: Screen | None = None
        self.player: Player | None = None
        self._bench, self._rewinder = Bench(setup.settings), Rewinder(self.session)
        if setup.draws:
            self._open_screen(stack)
        self._homework = stack.enter_context(closing(Homework(setup.options.use))) if setup.options.use else None
        self._outputs = Outputs(setup, stack)
        self._frames = self._draws_owed = 0
        self._clock = time.perf_counter()

    def frame(self) -> bool:
        """False when the run is over."""
        elapsed = self._wait_for_the_clock()
        if self.player:
            self.player.poll(elapsed)
        if not self._is_paused:
            self._advance(elapsed)
        is_drawn = self._draw(elapsed)
        if not self._is_paused:
            self._outputs.add_frame(self.session, self._aspect(), self.screen.picture if self.screen else None)
        if self.screen and self.player:
            self._soundtrack.update(self.session, self.screen.viewer.stage.animator.footfalls, self._is_paused)
            if is_drawn:
                self.window.flip()
        return self.session.time < self.setup.seconds - 1e-9 and not (self.player and self.player.commands.has_quit)

    @property
    def _is_paused(self) -> bool:
        return self.player is not None and self.player.is_paused

    def _advance(self, elapsed: float) -> None:
        session = self.session
        if self._homework:
            self._homework.poll()
        self._bench.prepare(session.crew, session.scene, session.pose)
        if self.player and self.player.is_rewinding:
            self._rewinder.go_back(REWIND_SPEED * elapsed)
            self._frames = math.floor(session.time * (self.setup.fps or 0.0))
        else:
            session.advance_to(self._next_time(elapsed))
        self._frames += 1
        if self.player:
            self._rewinder.remember()
        self._bench.record(session.crew, session.world_time)

    def _draw(self, elapsed: float) -> bool:
        player, screen = self.player, self.screen
        if player and player.commands.lecture:
            if not player.is_hidden:
                player.commands.lecture.frame(elapsed)
            return not player.is_hidden
        if screen is None or (player and not self._is_worth_drawing(player, screen)):
            return False
        screen.lines = self._homework.lines if self._homework else ()
        screen.viewer.animate(self.session)
        if player or self.setup.options.record:
            screen.draw(self.session, elapsed)
        if not (self.setup.fps or self._is_paused or self.setup.settings.xray.view != "off"):
            screen.viewer.governor.note(elapsed)
        return True

    def _is_worth_drawing(self, player: Player, screen: Screen) -> bool:
        """A paused game leaves the processor alone."""
        is_busy = player.has_stirred or screen.has_notice or not player.is_paused
        player.has_stirred, self._draws_owed = False, 2 if is_busy else self._draws_owed - 1
        return self._draws_owed > 0 and not player.is_hidden

    def finish(self) -> None:
        if self.setup.options.save_replay:
            self._outputs.save_replay(self.session)
        if self.screen and self.setup.options.screenshot:
            self.screen.draw(self.session, 0.0, at_full_size=True)
            self._outputs.save_screenshot(self.screen.picture())

    def _open_screen(self, stack: ExitStack) -> None:
        """These modules import OpenGL, so they have to follow open_window."""
        options = self.setup.options
        self.window = window = open_window(options.size, hidden=options.headless, vsync=self.setup.fps is None)
        stack.callback(window.close)
        from game.app.viewer import Viewer

        if options.fullscreen and not options.headless:
            window.set_fullscreen(True)
        viewer = Viewer(window, self.setup)
        if not options.headless:  # something to look at while the rest loads
            viewer.animate(self.session)
            viewer.draw(self.session)
            window.flip()
            self.first_picture_at = time.time()
            viewer.stage.rehearse(self.session)
        from game.app.screen import Screen

        self.screen = stack.enter_context(closing(Screen(viewer, self.setup, self._bench)))
        if not options.headless:
            from game.app.player import Player
            from game.app.soundtrack import Soundtrack

            self.player = stack.enter_context(closing(Player(window, self.screen, self.session, self.setup)))
            self._soundtrack = stack.enter_context(closing(Soundtrack(self.session)))
            if self.setup.warnings:
                self.screen.notify(" ".join(self.setup.warnings[:2]), 8.0)

    def _next_time(self, elapsed: float) -> float:
        if self.setup.fps:
            return self._frames / self.setup.fps
        speed = self.screen.desk.speed if self.screen and self.setup.settings.xray.view != "off" else 1.0
        return min(self.session.time + elapsed * speed, self.setup.seconds) if self._frames else 0.0

    def _aspect(self) -> float:
        width, height = self.screen.size if self.screen else self.setup.options.size
        return float(width / height)

    def _wait_for_the_clock(self) -> float:
        """The seconds that this frame stands for."""
        if self.setup.fps and not self._is_paused:
            return 1 / self.setup.fps
        paused = self._is_paused and not (self.player and self.player.commands.lecture and not self.player.is_hidden)
        time.sleep(max(0.0, self._clock + (PAUSED_FRAME if paused else SHORTEST_FRAME) - time.perf_counter()))
        before, self._clock = self._clock, time.perf_counter()
        return min(self._clock - before, LONGEST_FRAME)


@contextmanager
def _polite_interrupts(enabled: bool) -> Iterator[threading.Event]:
    """In live play, Ctrl-C is a way to quit, and what was recorded is kept. Otherwise the run is unfinished."""
    interrupted = threading.Event()
    if not enabled or threading.current_thread() is not threading.main_thread():
        yield interrupted
        return
    before = {number: signal.signal(number, lambda *_: interrupted.set()) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield interrupted
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
