"""What the game holds on to, and what it uses when idle. Each function runs in a process of its own."""

from __future__ import annotations

import gc
import itertools
import time
from pathlib import Path

from benchmarks.measuring import Record, megabytes
from benchmarks.our_side import finished_frame, open_game, run_while
from game.app.frame import Game
from game.world.level import load_level

GL_KINDS = ("Texture", "Buffer", "Framebuffer", "Renderbuffer", "Program", "Shader")
HIGHEST_NAME = 20_000  # OpenGL can't list its objects, so it is asked about every name up to this
SAMPLES = 10
FRAMES_AFTER_A_CHANGE = 4
SETTLING_SECONDS = 1.0


def loading(job: Record) -> Record:
    """From reading the files to the first frame."""
    start = time.perf_counter()
    with open_game(job) as game:
        finished_frame(game)
        return {"seconds": time.perf_counter() - start, "peak": megabytes(peak=True)}


def long_play(job: Record) -> Record:
    with open_game(job) as game:
        finished_frame(game)
        samples = [_holdings()]
        for _ in range(SAMPLES):
            for _ in range(job["frames"] // SAMPLES):
                finished_frame(game)
            samples.append(_holdings())
        return {"samples": samples, "peak": megabytes(peak=True)}


def many_changes(job: Record) -> Record:
    """By turns, a step of the next lesson is opened and left, and the level is read afresh."""
    with open_game(job) as game:
        finished_frame(game)
        samples, rounds = [_holdings()], job["changes"] // 2
        for done in range(1, rounds + 1):
            _visit_a_lesson(game, done)
            game.session.change_level(load_level(Path(job["level"])))
            for _ in range(FRAMES_AFTER_A_CHANGE):
                finished_frame(game)
            if done * SAMPLES // rounds >= len(samples):
                samples.append(_holdings())
        return {"samples": samples, "peak": megabytes(peak=True)}


def idling(job: Record) -> Record:
    """The share of a core, all threads counted. None if the game could not be brought to that state."""
    with open_game(job) as game:
        from pyglet.window import key

        assert game.screen and game.input
        window, menu = game.screen.viewer.window, game.screen.menu
        shares: Record = {}
        for state, is_paused in (("paused", True), ("minimised", False)):
            _share_of_a_core(game, SETTLING_SECONDS)
            for event in ("on_key_press", "on_key_release"):  # Esc opens the menu, and then closes it
                window.dispatch_event(event, key.ESCAPE, 0)
            if state == "minimised":
                window.minimize()
            _share_of_a_core(game, SETTLING_SECONDS)
            share = _share_of_a_core(game, job["seconds"])
            shares[state] = share if (menu.is_open, game.input.is_hidden) == (is_paused, not is_paused) else None
        return shares


def _visit_a_lesson(game: Game, visit: int) -> None:
    game.lectern.open_lessons()
    game.lectern.update()
    presenter = game.lectern.presenter
    assert presenter
    course = presenter.course
    lap, name = visit // len(course.lessons), next(itertools.islice(itertools.cycle(course.lessons), visit, None))
    course.open(name, lap % len(course.lessons[name].steps))
    for _ in range(FRAMES_AFTER_A_CHANGE):
        finished_frame(game)
    presenter.is_over = True
    game.lectern.update()


def _share_of_a_core(game: Game, seconds: float) -> float:
    start, used = time.perf_counter(), time.process_time()
    run_while(game, lambda: time.perf_counter() < start + seconds)
    return (time.process_time() - used) / (time.perf_counter() - start)


def _holdings() -> Record:
    from OpenGL import GL

    names = range(1, HIGHEST_NAME)
    objects = sum(sum(map(bool, map(getattr(GL, f"glIs{kind}"), names))) for kind in GL_KINDS)
    return {"memory": megabytes(), "gl": objects, "python": len(gc.get_objects())}
