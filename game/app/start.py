"""Building the game from its parts, running it, and saving the files that were asked for.

Many imports here are inside functions, for two reasons. OpenGL may be imported only after the window is open. And a
module that is loaded only when it is needed does not delay the first picture.
"""

from __future__ import annotations

import math
from argparse import Namespace
from contextlib import ExitStack, closing
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from game import memory
from game.app import loop
from game.app.frame import Game
from game.app.lectern import Lectern
from game.app.outputs import Outputs
from game.app.setup import Setup
from game.app.window import density_of, open_window
from game.formats.pictures import save_png
from game.formats.replay import write_replay
from game.lessons.xray.comparison import Comparison
from game.maths.functions import OURS
from game.play.backdrop import play_backdrop

if TYPE_CHECKING:
    from game.app.input import Input
    from game.app.reloading import Reloader
    from game.audio.soundtrack import Soundtrack
    from game.overlay.screen import Screen
    from game.play.autosave import Autosave
    from game.play.session import Session
    from game.student.report import LiveReport

WARNINGS_ON_SCREEN = 2  # the terminal shows all of them
WARNING_SECONDS = 8.0


class _WindowParts(NamedTuple):
    """The parts of a Game that exist only when it has a visible window."""

    input: Input | None = None
    soundtrack: Soundtrack | None = None
    autosave: Autosave | None = None
    reloader: Reloader | None = None


def play(options: Namespace) -> bool:
    """Run the game to its end and save its outputs. Return False if Ctrl-C ended it.

    When a person is playing, Ctrl-C is an ordinary way to quit, and the outputs are saved as usual.
    """
    with ExitStack() as stack:
        game = start(options, stack)
        is_timed_recording = bool(options.record) and math.isfinite(game.setup.seconds)
        is_live = not (options.headless or options.replay or is_timed_recording)
        was_finished = loop.run(game, game.setup.fps, options.headless, ctrl_c_quits=is_live or bool(options.record))
        game.outputs.finish(
            partial(save_screenshot, game),
            partial(_save_replay, game),
            is_cut_short=not was_finished and not is_live,
        )
    return was_finished


def start(options: Namespace, stack: ExitStack, lecture_seconds: float | None = None) -> Game:
    """Build the game that the options describe. Its window, devices and files are closed when `stack` closes.

    A lecture has its own clock, so it gives its length as `lecture_seconds`, for a recording's progress bar.
    """
    with memory.starting_up():
        setup = Setup(options)
        student = _load_student(options, stack)
        session = setup.new_session(student.functions if student else OURS)
        comparison = Comparison(setup.settings)
        if setup.shows_title:
            play_backdrop(session)
            session.advance_to(0.0)  # so that the first picture is the title's

        screen = _open_screen(setup, session, comparison, stack) if setup.draws else None
        lectern = Lectern(session, screen, is_live=not options.headless, offers_lectures=not options.replay)
        lectern.saves_progress = setup.saves_progress
        stack.callback(lectern.close)
        window_parts = _WindowParts()
        if screen and not options.headless:
            window_parts = _open_window_parts(setup, session, screen, lectern, stack)

        seconds = setup.seconds if lecture_seconds is None else lecture_seconds
        outputs = Outputs(options, seconds, setup.fps, stack, screen.viewer.window if screen else None)

        del setup.level  # the session is now its only owner, so its memory is freed when the player changes level
        return Game(
            setup=setup,
            session=session,
            comparison=comparison,
            lectern=lectern,
            outputs=outputs,
            screen=screen,
            input=window_parts.input,
            soundtrack=window_parts.soundtrack,
            autosave=window_parts.autosave,
            reloader=window_parts.reloader,
            student=student,
        )


def save_screenshot(game: Game) -> None:
    """Draw the last frame again at full resolution and save it, if --screenshot was given."""
    screen = game.screen
    path = game.setup.options.screenshot
    if not screen or not path:
        return
    if game.lectern.presenter:
        game.lectern.presenter.frame(0.0)
    else:
        screen.draw(screen.matrices(game.session.view), 0.0, at_full_size=True)
    save_png(path, screen.viewer.picture(), density_of(screen.viewer.window))


def _save_replay(game: Game) -> None:
    path = game.setup.options.save_replay
    if path:
        write_replay(path, game.setup.replay_of(game.session))


def _load_student(options: Namespace, stack: ExitStack) -> LiveReport | None:
    if not options.use:
        return None
    from game.student.report import LiveReport

    return stack.enter_context(closing(LiveReport(options.use, options.exercise)))


def _open_screen(setup: Setup, session: Session, comparison: Comparison, stack: ExitStack) -> Screen:
    options = setup.options
    is_live = not options.headless
    window = open_window(
        options.size, hidden=not is_live, vsync=setup.fps is None, fullscreen=options.fullscreen, screen=options.screen
    )
    stack.callback(window.close)
    if options.lecture:
        from game.ui.library import require_imgui

        require_imgui()

    from game.picture.viewer import Viewer

    assert setup.character and setup.figure  # they are loaded whenever setup.draws is true
    # ImGui must not be imported before the window is open, or its OpenGL calls may not reach the window's driver.
    with memory.importing_meanwhile("game.ui.library"):
        viewer = Viewer(window, setup.settings, setup.level, setup.character, setup.figure, is_live)
        if is_live:
            viewer.show_first_picture(session)

    from game.overlay.screen import Screen

    return stack.enter_context(closing(Screen(viewer, session, comparison, is_live)))


def _open_window_parts(
    setup: Setup, session: Session, screen: Screen, lectern: Lectern, stack: ExitStack
) -> _WindowParts:
    from game.app.input import Input
    from game.app.reloading import Reloader
    from game.audio.soundtrack import Soundtrack
    from game.overlay.save_prompts import SavePrompts
    from game.play.autosave import Autosave

    autosave = None
    save_prompts = None
    if setup.saves_progress:
        autosave = stack.enter_context(closing(Autosave(session)))
        save_prompts = SavePrompts(autosave, screen, session, can_resume=not setup.options.save_replay)

    player_input = Input(screen.viewer.window, screen, session, setup, lectern, save_prompts)
    stack.callback(player_input.close)
    soundtrack = stack.enter_context(closing(Soundtrack(session)))
    reloader = None if setup.is_level_fixed else Reloader(screen, session)
    if setup.warnings:
        screen.notify(" ".join(setup.warnings[:WARNINGS_ON_SCREEN]), WARNING_SECONDS)
    return _WindowParts(player_input, soundtrack, autosave, reloader)
