"""No built-in lecture uses an idea before it introduces it, and what the steps declare agrees with their words."""

import re

import pytest

from game.lessons import all_lessons
from game.lessons.kit import Lesson
from game.lessons.kit.course import Course
from game.lessons.kit.ideas import IDEAS
from game.lessons.lecture import ShowStep, read_lecture, shipped_lectures
from game.lessons.presenter.talk import Talk
from game.ui.typesetting import without_markup

# The words and symbols that reveal each idea on a slide. Any other idea is revealed by its own term.
SIGNS = {
    "Euler angles": r"Euler angle|\byaw\b.*\bpitch\b",
    "lerp": r"\blerp",
    "axis and angle": r"axis u\b",
    "quaternion": r"quaternion",
    "unit quaternion": r"unit quaternion|normalis\w+ q|\|q\|",
    "half angle": r"θ/2|half of the angle|half angle",
    "identity": r"identity(?! matrix)",
    "quaternion product": r"quaternion product|product (of|[a-z] [a-z]\b)|\bi j\b|\b(b a|q r|r q|q p)\b",
    "conjugate": r"conjugate|q\*",
    "inverse": r"[qab]⁻¹",
    "sandwich product": r"sandwich|q \S+ q⁻¹",
    "arc": r"(?-i:Ω)",
    "slerp formula": r"sin\(t Ω\)",
    "double cover": r"double cover|q and −q|has two quaternions|same rotation as q",
    "sign check": r"sign check|a · b < 0",
    "close ends": r"close ends|a · b > 0.9995",
    "follow camera": r"slerp\(q, goal|camera slerps",
    "frame": r"\bframes?\b",
    "local axes": r"local (. )?ax[ie]s",
    "time step": r"(?<!/)\bdt\b",
    "pose": r"\bposes?\b",
    "skeleton": r"skeleton|\bjoint",
    "angular velocity": r"angular velocity|\(ω, 0\)|\|ω\|",
    "quaternion derivative": r"dq/dt",
    "Runge–Kutta": r"Runge|RK4",
    "exponential": r"\bexp\(|exponential",
    "logarithm": r"\blog\b|logarithm",
    "power": r"ᵗ|power of (a|the) rotation",
    "reflection": r"reflection|mirrors",
    "swing and twist": r"\bswing\b.*\btwist|\btwist\b.*\bswing",
}
# Each of these has a standard term, or is a second meaning of a symbol.
AVOIDED = r"(?<!full )\bturn(s|ed|ing)?\b|\bmend|\bskin\b|explorer|\baxle|\bown ax|(sin|cos) θ/2|° to go\b"


def strings_in(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | tuple):
        for part in value:
            yield from strings_in(part)


def words_on(course):
    """Everything that the current page says at its still moment. An open question hides its cards and formula."""
    step = course.step
    show = course.run_to(0 if step.endless else step.still)
    parts = [step.heading, show.caption, step.question.choices if step.question else ()]
    parts += [(scene.title, scene.note, [label.text for label in scene.labels]) for scene in show.scenes]
    if step.revealed:
        parts += [show.formula, show.cards]
    return without_markup(" | ".join(strings_in(parts)).replace("\n", " "))


def ideas_in(words):
    return {term for term in IDEAS if re.search(SIGNS.get(term, re.escape(term)), words, re.IGNORECASE)}


def terms(ideas):
    return {idea.term for idea in ideas}


def used_too_soon(lecture):
    """Each idea that a page declares or mentions before any page has introduced it, with that page's heading."""
    talk = Talk(lecture)
    known, found = set(), []
    for index, page in enumerate(talk.lesson.steps):
        talk.open(talk.name, index)
        if isinstance(talk.source, ShowStep):
            words = words_on(talk)
        else:  # the lecture's own words, except for its notes
            words = " | ".join(strings_in(talk.source._replace(notes="")))
        found += [(term, page.heading) for term in sorted(terms(page.needs) - known)]
        known |= terms(page.introduces)
        if index > 1:  # the title and the outline name what is to come
            found += [(term, page.heading) for term in sorted(ideas_in(words) - known - terms(page.needs))]
    return found


@pytest.mark.parametrize("name", shipped_lectures())
def test_a_lecture_introduces_each_idea_before_it_uses_it(name):
    assert used_too_soon(read_lecture(name)) == []


@pytest.mark.parametrize(
    ("step", "missing"),
    [
        ('show = "reflections:7"', "reflection"),
        ('show = "exp-log:7"', "logarithm"),
        ('play = {}\ncaption = "This camera uses slerp"', "slerp"),
        ('title = "Summary"\ntext = ["Remember that cos Ω = a · b"]', "arc"),
    ],
)
def test_the_check_finds_a_missing_definition(tmp_path, step, missing):
    text = f'version = 2\n[[step]]\nshow = "terms:1"\n[[step]]\nshow = "basics:1"\n[[step]]\n{step}'
    (tmp_path / "week.toml").write_text(text, "utf-8")
    assert missing in dict(used_too_soon(read_lecture(tmp_path / "week.toml")))


@pytest.mark.parametrize("name", shipped_lectures())
def test_a_lecture_has_an_outline_a_summary_and_time_for_its_questions(name):
    pages = Talk(read_lecture(name)).lesson.steps
    assert (pages[1].heading, pages[-1].heading) == ("Outline", "Summary")
    assert len(pages) <= 27 and 3 <= sum(not page.revealed for page in pages) <= 7


@pytest.mark.parametrize("name", all_lessons())
def test_a_step_shows_what_it_introduces_and_uses_the_standard_words(name):
    for index, step in enumerate(all_lessons()[name].steps):
        words = words_on(Course(all_lessons(), name, index))
        assert terms(step.introduces) <= ideas_in(words), step.heading
        if name != "camera-rig":  # there, a turn is one of the character's moves
            assert not re.search(AVOIDED, words, re.IGNORECASE), words


def test_every_idea_is_introduced_by_some_step():
    steps = [step for lesson in all_lessons().values() for step in lesson.steps]
    assert set().union(*(terms(step.introduces) for step in steps)) == set(IDEAS)


def test_an_unknown_idea_is_refused():
    with pytest.raises(ValueError, match="no idea called 'octonion'"):
        Lesson(1, "", "").step("", "", needs=["octonion"])
