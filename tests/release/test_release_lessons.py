"""Each LESSON:N of release 0983795 opens the same step. Lessons may be added, and steps at the end of one."""

import pytest
from release_runs import pinned, status, step_opened_by

LESSONS = pinned("lessons")


@pytest.mark.parametrize("name", LESSONS)
def test_each_number_opens_the_step_that_it_did(name):
    assert [step_opened_by(f"{name}:{index + 1}") for index in range(len(LESSONS[name]))] == LESSONS[name]


def test_a_lesson_with_no_number_opens_at_its_first_step():
    assert step_opened_by("sandwich") == LESSONS["sandwich"][0]


def test_every_lesson_is_listed(capsys):
    assert status("--list-lessons") == 0
    assert set(LESSONS) <= {word for line in capsys.readouterr().out.splitlines() for word in line.split()[:1]}
