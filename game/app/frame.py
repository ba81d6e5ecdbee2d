"""One frame of the game: input → world → pose → camera → matrices → draw.

`Game.frame` is that list of six stages, and game/app/loop.py calls it once for each frame. The rest of this file
serves optional features, such as rewinding, lessons and recording. You can skip it on a first reading.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from game.play.rewind import Rewinder
from game.play.session import SAME_TIME

if TYPE_CHECKING:  # these are needed only for type hints, and a run with no window never loads some of them
    from game.app.input import Input
    from game.app.lectern import Lectern
    from game.app.outputs import Outputs
    from game.app.reloading import Reloader
    from game.app.setup import Setup
    from game.audio.soundtrack import Soundtrack
    from game.lessons.kit.course import Course
    from game.lessons.xray.comparison import Comparison
    from game.overlay.screen import Screen
    from game.play.autosave import Autosave
    from game.play.session import Session
    from game.student.report import LiveReport

REWIND_SPEED = 2.0  # seconds of play that are undone in each second of rewinding


class Game:
    """The running game, which takes its parts through one frame at a time.

    game/app/start.py builds the parts. A part is None when the run does not need it: for example, a headless run (one
    with no window) has no input and no sound, and it has a screen only if it must save a picture.
    """

    def __init__(
        self,
        *,
        setup: Setup,
        session: Session,
        comparison: Comparison,
        lectern: Lectern,
        outputs: Outputs,
        screen: Screen | None,
        input: Input | None,
        soundtrack: Soundtrack | None,
        autosave: Autosave | None,
        reloader: Reloader | None,
        student: LiveReport | None,
    ) -> None:
        self.setup = setup  # the command-line options, and the files that they name
        self.session = session  # the world, the character and the cameras
        self.comparison = comparison  # the measurements of the camera that the X-ray view shows
        self.lectern = lectern  # decides whether the window shows the game or a lesson
        self.outputs = outputs  # the trace file and the recording
        self.screen = screen  # draws the scene, and the text over it
        self.input = input  # the keyboard, the mouse and gamepads
        self.soundtrack = soundtrack  # plays the sounds and the music
        self.autosave = autosave  # saves the player's progress
        self.reloader = reloader  # reloads the level or the character when its file changes
        self.student = student  # a student's functions or camera, from --use
        self._rewinder = Rewinder(session)  # keeps snapshots of the last few seconds
        self._frame_number = 0  # how many frames have been played, not counting pauses

    def frame(self, elapsed: float) -> bool:
        """Run one frame, `elapsed` seconds after the previous one. Return False when the run is over."""
        session = self.session

        # 1. Input. Key presses reached the session as they happened (see Input.on_key_press). Poll everything else.
        self._poll_input(elapsed)

        if not self.is_paused:
            # 2. World. Move the character and the machines, in fixed steps of 1/120 s, up to this frame's time.
            session.step_world_to(self._choose_frame_time(elapsed))

            # 3. Pose. The frame's time usually falls between two steps, so interpolate the character's pose.
            pose = session.interpolate_pose()

            # 4. Camera. Slerp toward the orientation behind the character (game/camera.py). The result is a View.
            session.view = session.cameras.update(pose, session.world_time)

            self._record_history()

        screen = self._prepare_to_draw(elapsed)
        if screen:
            # 5. Matrices. Convert the View to a view matrix (game/maths/transform.py) and a projection matrix.
            matrices = screen.matrices(session.view)

            # 6. Draw. The matrices reach glLoadMatrixf in game/render/surfaces.py.
            screen.draw(matrices, elapsed)

        self._present(elapsed, has_drawn=screen is not None)
        return not self._is_over()

    @property
    def is_paused(self) -> bool:
        """Whether the world is stopped, because a lesson or the menu is open or the window is hidden."""
        if self.lectern.shown is not None:
            return True
        return self.input is not None and self.input.is_paused

    @property
    def is_resting(self) -> bool:
        """Whether nothing on the screen is moving, so that the loop can lower the frame rate."""
        return self.input is not None and self.input.is_paused and not self.input.is_in_a_lesson

    def _poll_input(self, elapsed: float) -> None:
        """Apply whatever has changed outside the world: devices, files on disk and the page of a lecture."""
        if self.input:
            self.input.poll(elapsed)
        if self.reloader and not self.lectern.shown:
            self.reloader.poll(elapsed)
        self.lectern.update()
        if self.student:
            self.student.poll(self.session)
        self.comparison.prepare(self.session.cameras, self.session.scene, self.session.pose)

    def _choose_frame_time(self, elapsed: float) -> float:
        """Return the game time that this frame shows, in seconds. Rewinding also restores an earlier snapshot."""
        fixed_fps = self.setup.fps
        if self.input and self.input.is_rewinding:
            time = self._rewinder.go_back(REWIND_SPEED * elapsed)
            self._frame_number = math.floor(time * fixed_fps) if fixed_fps else 0
            return time
        if fixed_fps:
            return self._frame_number / fixed_fps  # adding up 1 / fps instead would accumulate rounding errors
        if self._frame_number == 0:
            return 0.0
        speed = self.screen.game_speed if self.screen else 1.0  # the X-ray view has slow motion
        return min(self.session.time + elapsed * speed, self.setup.seconds)

    def _record_history(self) -> None:
        """Keep what the X-ray's plots, rewinding and the saved game need from this frame."""
        self._frame_number += 1
        self.comparison.record(self.session.cameras, self.session.world_time)
        if self.input and not self.input.is_at_the_title:
            self._rewinder.remember()
        if self.autosave:
            self.autosave.update(is_players_own=not self.lectern.is_lecturing)

    def _prepare_to_draw(self, elapsed: float) -> Screen | None:
        """Animate the scene. Return the screen to draw it on, or None if this frame needs no picture of the game."""
        screen = self.screen
        if screen is None:
            return None
        if self.input and not self.input.needs_redraw():
            return None
        if self.lectern.shown:
            return None

        screen.lines = self.student.lines if self.student else ()
        screen.viewer.animate(self.session)
        if not self.setup.fps and not self.is_paused:
            # The governor chooses the picture's quality and resolution from how long frames take.
            is_unusual = self.setup.settings.xray.view != "off" or screen.title is not None
            screen.viewer.governor.note(elapsed, is_unusual)

        # A headless run that saves only a screenshot must animate every frame, but it draws only the last one.
        if self.input or self.setup.options.record:
            return screen
        return None

    def _present(self, elapsed: float, has_drawn: bool) -> None:
        """Send the finished frame to the output files, the loudspeakers and the window."""
        screen = self.screen
        course = self.lectern.shown
        if course:
            self._show_lesson(course, elapsed)
        elif not self.is_paused:
            size = screen.viewer.size if screen else self.setup.options.size
            self.outputs.trace(self.session, size)
            if screen:
                self.outputs.record(screen.viewer.picture)

        if screen and self.input and self.soundtrack:
            self.soundtrack.update(self.session, screen.viewer.stage.animator.footfalls, self.is_paused)
            if has_drawn or self.input.is_in_a_lesson:
                screen.viewer.window.flip()  # swaps the buffers, which makes the new picture visible

    def _show_lesson(self, course: Course, elapsed: float) -> None:
        """Run one frame of the lesson that covers the game, and draw it if a window or a recording will show it."""
        options = self.setup.options
        presenter = self.lectern.presenter
        is_visible = self.input.is_in_a_lesson if self.input else bool(options.record)
        if presenter and is_visible:
            presenter.frame(elapsed)
            if options.lecture:
                self.outputs.record(presenter.picture)
        elif not self.input:
            course.advance(elapsed)

    def _is_over(self) -> bool:
        if self.lectern.window_closed:
            return True
        if self.input and self.input.commands.has_quit:
            return True
        return self.session.time >= self.setup.seconds - SAME_TIME
