"""One moment of a lesson's step, with no window."""

from game.lessons.kit.course import Course


def frame_of(lesson, describe, time, **values):
    """What the last step that `describe` draws shows at `time`, with its controls set to `values`."""
    index = max(at for at, step in enumerate(lesson.steps) if step.describe is describe)
    course = Course({"only": lesson}, "only", index)
    course.values.update(values)
    course.scrub(time)
    return course.advance(0)
