"""Deciding what the window shows: the game, the lessons, or a lecture that alternates between the two.

A `Course` is a set of lessons with the user's place in them, a `Talk` is the course for one lecture, and a `Presenter`
draws a course. They are imported when they are first needed, so that the game starts sooner.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from game.lessons import all_lessons
from game.play.session import Session

if TYPE_CHECKING:
    from game.app.demonstration import Demonstration
    from game.lessons.kit.course import Course, Listing
    from game.lessons.presenter.notes import Notes
    from game.lessons.presenter.presenter import Presenter
    from game.lessons.presenter.talk import Talk
    from game.overlay.screen import Screen

OWN_LECTURE = "your own"  # the name that the index gives to a lecture that is not built in
REMINDER_SECONDS = 4.0


def shipped_talks() -> dict[str, Talk]:
    """Return the built-in lectures by name, each at its first page."""
    from game.lessons.lecture import read_lecture, shipped_lectures
    from game.lessons.presenter.talk import Talk

    return {name: Talk(read_lecture(path)) for name, path in shipped_lectures().items()}


def listings(talks: dict[str, Talk]) -> dict[str, Listing]:
    """Return each lecture's entry in the index of lessons."""
    from game.lessons.kit.course import Listing

    entries = {}
    for name, talk in talks.items():
        description = f"Carries on at step {talk.place}" if talk.index > 0 else talk.lesson.summary
        entries[name] = Listing(talk.lesson.title, description)
    return entries


class Lectern:
    """Switches the window between the game, the lessons and the lectures, and remembers the place in each."""

    def __init__(self, session: Session, screen: Screen | None, is_live: bool, offers_lectures: bool) -> None:
        self.presenter: Presenter | None = None  # exists while slides are being drawn
        self.talk: Talk | None = None  # the most recent lecture, even if the user has left it
        self.is_lecturing = False  # whether that lecture is in progress
        self.window_closed = False  # whether the user closed the window during a slide
        self.saves_progress = True  # whether the game saves what the user achieves outside a lecture
        self._session = session
        self._screen = screen
        self._is_live = is_live  # whether there is a visible window
        self._offers_lectures = offers_lectures  # whether the index lists the built-in lectures
        self._is_in_lessons = False
        self._demonstration: Demonstration | None = None  # exists during a lecture's step of play
        self._page: tuple[Talk, int] | None = None  # the lecture and its page at the last update
        self._notes: dict[Talk, Notes] = {}  # the lecturer's notes for each lecture

    @property
    def shown(self) -> Course | None:
        """The course whose slides cover the game, or None if the game is visible."""
        if self.talk and self.is_lecturing:
            is_showing_the_game = self.talk.play and not self.talk.is_blank
            return None if is_showing_the_game else self.talk
        return self._lessons if self._is_in_lessons else None

    @cached_property
    def talks(self) -> dict[str, Talk]:
        """The lectures that the user can choose from, by name."""
        return shipped_talks() if self._offers_lectures else {}

    def give(self, talk: Talk) -> None:
        """Start or resume a lecture at its current page."""
        matching_names = (name for name, known in self.talks.items() if known.script == talk.script)
        name = next(matching_names, OWN_LECTURE)
        self.talks[name] = talk
        self.talk = talk
        self.is_lecturing = True
        self._is_in_lessons = False
        talk.in_index = False
        # If the user leaves the lecture for the lessons, they open at the index, with this lecture selected.
        self._lessons.lecture = name
        self._lessons.in_index = True

    def open_lessons(self, name: str = "") -> None:
        """Show the lesson called `name`. If there is none, show the lessons where the user left them."""
        if name in self._lessons.lessons:
            self._lessons.open(name)
        self._lessons.lectures = listings(self.talks)
        self.is_lecturing = False
        self._is_in_lessons = True

    def handle_clicker(self, command: str) -> None:
        """Handle "next", "back" or "blank" from a presentation clicker, while the game is visible."""
        talk = self.talk
        if not talk:
            return
        if not self.is_lecturing:
            self.give(talk)
        elif command != "blank":
            talk.turn_page(1 if command == "next" else -1)
        if command == "blank":
            talk.is_blank = not talk.is_blank

    def update(self) -> None:
        """Make the window and the game match the current page. Call this between frames."""
        if self.presenter:
            self._handle_presenter(self.presenter)

        talk = self.talk if self.is_lecturing else None
        page = (talk, talk.index) if talk else None
        if page != self._page:
            self._page = page
            self._change_demonstration(talk)
        if self._demonstration:
            self._demonstration.update()
        if talk and self._is_live:
            self._update_notes(talk)

        presented = self.presenter.course if self.presenter else None
        if self.shown is not presented:
            self._change_presenter(self.shown)

    def close(self) -> None:
        """Close the presenter and the lecturer's notes."""
        self._change_presenter(None)
        for notes in self._notes.values():
            notes.close()

    @cached_property
    def _lessons(self) -> Course:
        from game.lessons.kit.course import Course

        return Course(all_lessons())

    def _handle_presenter(self, presenter: Presenter) -> None:
        """Act on what the user did on a slide: chose a lecture, opened the index or returned to the game."""
        presenter.obey_keys()
        course = presenter.course
        self.window_closed = presenter.window_closed
        chosen_lecture = course.lecture_to_give
        if chosen_lecture:
            course.lecture_to_give = None
            self.give(self.talks[chosen_lecture])
        elif course is self.talk and course.in_index:
            self.open_lessons()
        elif presenter.is_over and not self.window_closed:
            self._is_in_lessons = False
            course.in_index = course.lecture is not None  # otherwise the lesson reopens where the user left it
            if self.talk and self._screen:
                reminder = f"Page Down returns to the lecture, at step {self.talk.place}"
                if not self.saves_progress:
                    reminder += ". Your progress in the game is not being saved"
                self._screen.notify(reminder, REMINDER_SECONDS)

    def _update_notes(self, talk: Talk) -> None:
        from game.lessons.presenter.notes import Notes

        if talk not in self._notes:
            self._notes[talk] = Notes(talk)
        self._notes[talk].update()

    def _change_demonstration(self, talk: Talk | None) -> None:
        """End the previous page's demonstration, and start the current page's, if it has one."""
        from game.app.demonstration import Demonstration

        if self._demonstration:
            self._demonstration.undo()
        play = talk.play if talk else None
        self._demonstration = Demonstration(self._session, play) if play else None
        if self._screen:
            self._screen.caption = play.caption if play else ""
            shows_controls = play.shows_controls if play else True
            self._screen.dashboard.start_page(is_lecturing=play is not None, shows_controls=shows_controls)
            if talk:  # close the menu and clear any notice
                self._screen.menu.show(None)
                self._screen.notify("", 0.0)

    def _change_presenter(self, course: Course | None) -> None:
        if self.presenter:
            self.presenter.close()
            self.presenter = None
        screen = self._screen
        if course and screen:
            from game.lessons.presenter.presenter import Presenter  # OpenGL may be imported only after open_window
            from game.ui.context import Interface

            assert isinstance(screen.interface, Interface)  # without ImGui, lessons and lectures were refused earlier
            self.presenter = Presenter(
                screen.viewer.window, screen.interface, self._session.settings, course, self._is_live
            )
