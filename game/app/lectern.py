"""Who has the window: the game, the lessons, or a lecture that goes back and forth between the two."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from game.lessons import all_lessons
from game.play.session import Session

if TYPE_CHECKING:  # the rest is imported when it is first needed, so that the game starts sooner
    from game.app.demonstration import Demonstration
    from game.lessons.kit.course import Course, Listing
    from game.lessons.presenter.notes import Notes
    from game.lessons.presenter.presenter import Presenter
    from game.lessons.presenter.talk import Talk
    from game.overlay.screen import Screen

OWN = "your own"  # the name in the index of a lecture that did not come with the game


def shipped_talks() -> dict[str, Talk]:
    from game.lessons.lecture import read_lecture, shipped_lectures
    from game.lessons.presenter.talk import Talk

    return {name: Talk(read_lecture(path)) for name, path in shipped_lectures().items()}


def listings(talks: dict[str, Talk]) -> dict[str, Listing]:
    from game.lessons.kit.course import Listing

    return {
        name: Listing(talk.lesson.title, f"Carries on at step {talk.place}" if talk.index else talk.lesson.summary)
        for name, talk in talks.items()
    }


class Lectern:
    """The lessons and each lecture keep their places for as long as the game runs."""

    def __init__(self, session: Session, screen: Screen | None, is_live: bool, offers_lectures: bool) -> None:
        self._session, self._screen, self._is_live, self._offers_lectures = session, screen, is_live, offers_lectures
        self.presenter: Presenter | None = None
        self.talk: Talk | None = None  # the lecture that was last given, even if it is set aside
        self.is_lecturing = self.window_closed = self._in_lessons = False
        self._demonstration: Demonstration | None = None
        self._page: tuple[Talk, int] | None = None
        self._notes: dict[Talk, Notes] = {}

    @property
    def shown(self) -> Course | None:
        """What covers the game."""
        if self.talk and self.is_lecturing:
            return self.talk if self.talk.is_blank or not self.talk.play else None
        return self._course if self._in_lessons else None

    def give(self, talk: Talk) -> None:
        name = next((name for name, each in self._talks.items() if each.script == talk.script), OWN)
        self.talk = self._talks[name] = talk
        self._course.lecture, self._course.in_index = name, True
        self.is_lecturing, self._in_lessons, talk.in_index = True, False, False

    def open_lessons(self, name: str = "") -> None:
        """Where they were left, unless one is named."""
        if name in self._course.lessons:
            self._course.open(name)
        self._course.lectures = listings(self._talks)
        self.is_lecturing, self._in_lessons = False, True

    def obey(self, command: str) -> None:
        """A clicker's "next", "back" or "blank", while the game has the window."""
        if self.talk and not self.is_lecturing:
            self.give(self.talk)
        elif self.talk and command != "blank":
            self.talk.turn_page(1 if command == "next" else -1)
        if self.talk and command == "blank":
            self.talk.is_blank = not self.talk.is_blank

    def update(self) -> None:
        """Between frames: bring the window and the game into line with the page."""
        if self.presenter:
            self._follow(self.presenter)
        talk = self.talk if self.is_lecturing else None
        if (page := (talk, talk.index) if talk else None) != self._page:
            self._page = page
            self._demonstrate(talk)
        if self._demonstration:
            self._demonstration.keep_going()
        if talk and self._is_live:
            from game.lessons.presenter.notes import Notes

            self._notes.setdefault(talk, Notes(talk)).update()
        if self.shown is not (self.presenter.course if self.presenter else None):
            self._present(self.shown)

    def close(self) -> None:
        self._present(None)
        for notes in self._notes.values():
            notes.close()

    @cached_property
    def _course(self) -> Course:
        from game.lessons.kit.course import Course

        return Course(all_lessons())

    @cached_property
    def _talks(self) -> dict[str, Talk]:
        return shipped_talks() if self._offers_lectures else {}

    def _follow(self, presenter: Presenter) -> None:
        presenter.obey_keys()
        course, self.window_closed = presenter.course, presenter.window_closed
        if name := course.lecture_to_give:
            course.lecture_to_give = None
            self.give(self._talks[name])
        elif course is self.talk and course.in_index:
            self.open_lessons()
        elif presenter.is_over and not self.window_closed:
            self._in_lessons = False
            course.in_index = course.lecture is not None  # a lesson reopens where it was left
            if self.talk and self._screen:
                self._screen.notify(f"Page Down returns to the lecture, at step {self.talk.place}", 4.0)

    def _demonstrate(self, talk: Talk | None) -> None:
        from game.app.demonstration import Demonstration

        if self._demonstration:
            self._demonstration.undo()
        play = talk.play if talk else None
        self._demonstration = Demonstration(self._session, play) if play else None
        if self._screen:
            self._screen.caption, self._screen.dashboard.speed = play.caption if play else "", 1.0
            if talk:
                self._screen.menu.show(None)
                self._screen.notify("", 0.0)

    def _present(self, course: Course | None) -> None:
        if self.presenter:
            self.presenter.close()
            self.presenter = None
        if course and (screen := self._screen):
            from game.lessons.presenter.presenter import Presenter  # OpenGL may only be imported after open_window
            from game.ui.context import Interface

            assert isinstance(screen.interface, Interface)  # without it, lessons and lectures were refused
            self.presenter = Presenter(
                screen.viewer.window, screen.interface, self._session.settings, course, self._is_live
            )
