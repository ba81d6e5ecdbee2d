"""Putting the game together, running it, and saving what was asked for."""

from __future__ import annotations

import gc
import math
from argparse import Namespace
from contextlib import ExitStack, closing
from functools import partial
from typing import TYPE_CHECKING

from game.app import loop
from game.app.frame import Game
from game.app.lectern import Lectern
from game.app.outputs import Outputs
from game.app.setup import Setup
from game.app.window import density_of, open_window
from game.formats.pictures import save_png
from game.formats.replay import write_replay
from game.maths.functions import OURS
from game.memory import release_spare_memory

if TYPE_CHECKING:
    from pyglet.window import BaseWindow

    from game.overlay.screen import Screen


def play(options: Namespace) -> bool:
    """False if Ctrl-C ended it. In live play that is a way to quit, and what was recorded is kept."""
    with ExitStack() as stack:
        game = start(options, stack)
        is_live = not (options.headless or options.replay or (options.record and math.isfinite(game.setup.seconds)))
        was_finished = loop.run(game, game.setup.fps, options.headless, ctrl_c_quits=is_live or bool(options.record))
        savers = partial(save_screenshot, game), partial(_save_replay, game)
        game.outputs.finish(*savers, is_cut_short=not (was_finished or is_live))
    return was_finished


def _save_replay(game: Game) -> None:
    if path := game.setup.options.save_replay:
        write_replay(path, game.setup.replay_of(game.session))


def save_screenshot(game: Game) -> None:
    screen, path, presenter = game.screen, game.setup.options.screenshot, game.lectern.presenter
    if screen and path:
        if presenter:
            presenter.frame(0.0)
        else:
            screen.draw(screen.matrices(game.session.view), 0.0, at_full_size=True)
        save_png(path, screen.viewer.picture(), density_of(screen.viewer.window))


def window_of(game: Game) -> BaseWindow | None:
    return game.screen.viewer.window if game.screen else None


def start(options: Namespace, stack: ExitStack) -> Game:
    gc.disable()  # starting makes many objects that last. Looking through them is wasted now, and a stutter later
    try:
        setup, student = Setup(options), None
        if options.use:
            from game.student.report import LiveReport  # few runs need it, and it is slow to import

            student = stack.enter_context(closing(LiveReport(options.use)))
        game = Game(setup, student.functions if student else OURS)
        game.student = student
        if game.setup.draws:
            _open_screen(game, options, stack)
        lectern = Lectern(game.session, game.screen, not options.headless, offers_lectures=not options.replay)
        game.lectern = stack.enter_context(closing(lectern))
        if game.screen and not options.headless:
            _open_devices(game, game.screen, stack)
        if not options.lecture:  # whose length only its run knows
            game.outputs = Outputs(options, game.setup.seconds, game.setup.fps, stack, window_of(game))
        del setup.level  # the session has it, and lets go of it for another
        return game
    finally:
        gc.freeze()
        gc.enable()
        if not options.headless:
            gc.set_threshold(700, 10, 2**30)  # a full collection would be a stutter, so they wait for loading
        release_spare_memory()


def _open_screen(game: Game, options: Namespace, stack: ExitStack) -> None:
    """OpenGL may only be imported after open_window. Each import also waits its turn, for an early first picture."""
    setup, session, is_live = game.setup, game.session, not options.headless
    window = open_window(options.size, hidden=not is_live, vsync=setup.fps is None, fullscreen=options.fullscreen)
    stack.callback(window.close)
    if options.lecture:
        from game.ui.library import require_imgui

        require_imgui()
    from game.picture.viewer import Viewer

    assert setup.figure
    viewer = Viewer(window, setup.settings, setup.level, setup.character, setup.figure, is_live)
    if is_live:
        viewer.show_first_picture(session)
    from game.overlay.screen import Screen

    game.screen = stack.enter_context(closing(Screen(viewer, session, game.comparison, is_live)))


def _open_devices(game: Game, screen: Screen, stack: ExitStack) -> None:
    from game.app.input import Input
    from game.app.reloading import Reloader
    from game.audio.soundtrack import Soundtrack
    from game.overlay.save_prompts import SavePrompts
    from game.play.autosave import Autosave

    setup, session = game.setup, game.session
    saves = None
    if setup.saves:
        game.autosave = stack.enter_context(closing(Autosave(session)))
        saves = SavePrompts(game.autosave, screen, session, can_resume=not setup.options.save_replay)
    game.input = stack.enter_context(closing(Input(screen.viewer.window, screen, session, setup, game.lectern, saves)))
    game.soundtrack = stack.enter_context(closing(Soundtrack(session)))
    if not (setup.replay or setup.options.save_replay):  # a replay keeps to one level
        game.reloader = Reloader(screen, session)
    if setup.warnings:
        screen.notify(" ".join(setup.warnings[:2]), 8.0)
