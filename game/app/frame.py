"""One frame of the game: input → world → pose → camera → matrices → draw."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from game.app.outputs import Outputs
from game.app.setup import Setup
from game.lessons.xray.comparison import Comparison
from game.maths.functions import OURS, Functions
from game.play.rewind import Rewinder

if TYPE_CHECKING:
    from game.app.input import Input
    from game.app.lectern import Lectern
    from game.app.reloading import Reloader
    from game.audio.soundtrack import Soundtrack
    from game.lessons.kit.course import Course
    from game.overlay.screen import Screen
    from game.play.autosave import Autosave
    from game.student.report import LiveReport

REWIND_SPEED = 2.0


class Game:
    """game/app/start.py adds the parts that a run needs. A headless one may have none of them."""

    outputs: Outputs
    lectern: Lectern
    screen: Screen | None = None
    input: Input | None = None
    reloader: Reloader | None = None
    autosave: Autosave | None = None
    soundtrack: Soundtrack | None = None
    student: LiveReport | None = None

    def __init__(self, setup: Setup, functions: Functions = OURS) -> None:
        self.setup, self.session = setup, setup.new_session(functions)
        self.comparison, self._rewinder = Comparison(setup.settings), Rewinder(self.session)
        self._frames = 0

    def frame(self, elapsed: float) -> bool:
        """False when the run is over."""
        session, screen = self.session, self.screen
        self._read_input(elapsed)  # 1. input
        if not self.is_paused:
            session.step_world_to(self._next_time(elapsed))  # 2. world
            pose = session.interpolate_pose()  # 3. pose
            session.view = session.cameras.update(pose, session.world_time)  # 4. camera
            self._remember_the_frame()
        if is_drawn := self._prepare_the_picture(elapsed):
            assert screen
            matrices = screen.matrices(session.view)  # 5. matrices
            screen.draw(matrices, elapsed)  # 6. draw
        self._present(is_drawn, elapsed)
        has_quit = self.lectern.window_closed or (self.input and self.input.commands.has_quit)
        return session.time < self.setup.seconds - 1e-9 and not has_quit

    @property
    def is_paused(self) -> bool:
        return self.lectern.shown is not None or (self.input is not None and self.input.is_paused)

    @property
    def is_resting(self) -> bool:
        return self.input is not None and self.input.is_paused and not self.input.is_in_a_lesson

    def _read_input(self, elapsed: float) -> None:
        if self.input:
            self.input.poll(elapsed)
        if self.reloader and not self.lectern.shown:
            self.reloader.poll(elapsed)
        self.lectern.update()
        if self.student:
            self.student.poll()
        self.comparison.prepare(self.session.cameras, self.session.scene, self.session.pose)

    def _next_time(self, elapsed: float) -> float:
        session, fps = self.session, self.setup.fps
        if self.input and self.input.is_rewinding:
            time = self._rewinder.go_back(REWIND_SPEED * elapsed)
            self._frames = math.floor(time * (fps or 0.0))
            return time
        if fps:
            return self._frames / fps
        speed = self.screen.game_speed if self.screen else 1.0
        return min(session.time + elapsed * speed, self.setup.seconds) if self._frames else 0.0

    def _remember_the_frame(self) -> None:
        self._frames += 1
        self.comparison.record(self.session.cameras, self.session.world_time)
        if self.input:
            self._rewinder.remember()
        if self.autosave:
            self.autosave.update(is_players_own=not self.lectern.is_lecturing)

    def _prepare_the_picture(self, elapsed: float) -> bool:
        """Whether there is one to draw. A headless screenshot needs the animation of every frame, but no picture."""
        if self.screen is None or (self.input and not self.input.wants_a_picture()) or self.lectern.shown:
            return False
        self.screen.lines = self.student.lines if self.student else ()
        self.screen.viewer.animate(self.session)
        if not (self.setup.fps or self.is_paused):
            self.screen.viewer.governor.note(elapsed, is_unusual=self.setup.settings.xray.view != "off")
        return bool(self.input or self.setup.options.record)

    def _present(self, is_drawn: bool, elapsed: float) -> None:
        """To the output files, the loudspeaker and the window."""
        screen = self.screen
        if course := self.lectern.shown:
            self._show_the_lesson(course, elapsed)
        elif not self.is_paused:
            self.outputs.trace(self.session, screen.viewer.size if screen else self.setup.options.size)
            if screen:
                self.outputs.record(screen.viewer.picture)
        if screen and self.input and self.soundtrack:
            self.soundtrack.update(self.session, screen.viewer.stage.animator.footfalls, self.is_paused)
            if is_drawn or self.input.is_in_a_lesson:
                screen.viewer.window.flip()

    def _show_the_lesson(self, course: Course, elapsed: float) -> None:
        options, presenter = self.setup.options, self.lectern.presenter
        if presenter and (self.input.is_in_a_lesson if self.input else options.record):
            presenter.frame(elapsed)
            if options.lecture:
                self.outputs.record(presenter.picture)
        elif not self.input:
            course.advance(elapsed)
