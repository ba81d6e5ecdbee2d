"""The handout's words are checked with blank pictures, and its pictures in one run of the real command."""

import base64
import io
import os
import subprocess
import sys
from html.parser import HTMLParser

import numpy as np
import pytest
from pdf_files import COLOURS, pdf_of
from PIL import Image
from window_driver import OLD_DRIVER, ROOT

from game.app.cli import main
from game.formats.slides import read_slides
from game.lessons import all_lessons
from game.lessons.handout.figures import Artists, Figure, scene_figure
from game.lessons.handout.markup import formula, readings, rich
from game.lessons.handout.outline import outline_of
from game.lessons.handout.page import handout_page
from game.lessons.handout.solutions import NEAR_SOLUTIONS
from game.lessons.lecture import Lecture, PlayStep, QuestionStep, ShowStep, SlidesStep, TextStep, read_lecture
from game.lessons.presenter.talk import Talk
from game.student.answers import EXERCISES
from game.ui.cards import Meter, Slider, Table
from game.ui.typesetting import without_markup

BLANK = np.zeros((2, 2, 3), np.uint8)
NO_OPENGL = Artists(
    lambda show: [scene_figure(scene, BLANK) for scene in show.scenes],
    lambda step: Figure(BLANK, "Play."),
    lambda _: [],
)


class Page(HTMLParser):
    """What a reader sees at first on a screen, what is folded or hidden, and each section. Alt text counts as text."""

    def __init__(self, html):
        super().__init__()
        self.shown = ""
        self.folded = ""
        self.sections = {}
        self.tags = []
        self.images = []
        self._hidden_by = None  # the tag that is hiding the text
        self._section = None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.append(tag)
        if tag == "section":
            self._section = attributes["id"]
            self.sections[self._section] = ""
        if (tag == "details" and "open" not in attributes) or "hidden" in attributes:
            self._hidden_by = tag
        if tag == "img":
            self.images.append(attributes)
            self.handle_data(attributes["alt"])

    def handle_endtag(self, tag):
        if tag == self._hidden_by:
            self._hidden_by = None
        if tag == "section":
            self._section = None

    def handle_data(self, text):
        if self._section:
            self.sections[self._section] += text
        if self._hidden_by:
            self.folded += text
        else:
            self.shown += text


def pixels_of(image):
    data = base64.b64decode(image["src"].removeprefix("data:image/jpeg;base64,"))
    return np.asarray(Image.open(io.BytesIO(data)), float)


def page_of(*steps, title="A class"):
    return Page(handout_page(title, outline_of(enumerate(steps, start=1)), NO_OPENGL, lambda: None))


def test_the_explanation_is_a_note_and_the_answer_is_folded_and_printed_last():
    asked, answered = all_lessons()["order"].steps[:2]
    page = page_of(ShowStep("order", (0, 1)))
    assert without_markup(answered.heading) in page.sections["notes"] and "--lesson order:2" in page.sections["notes"]
    assert all(text in page.sections["questions"] for text in (asked.heading, *asked.question.choices))
    assert "C: 120°" in page.folded and "C: 120°" in page.sections["answers"] and "C: 120°" not in page.shown
    assert list(page.sections) == ["definitions", "notes", "formulas", "questions", "answers"]


def test_entries_have_the_numbers_that_the_screen_shows():
    steps = (TextStep("Hello"), ShowStep("order", (0,)), PlayStep({}), ShowStep("order", (1, 2, 3)), QuestionStep("?"))
    outline = outline_of(enumerate((*steps, ShowStep("order", (1,))), start=1))
    talk = Talk(Lecture("A class", steps))
    on_screen = []
    for _ in talk.lesson.steps:
        on_screen.append((int(talk.place.split()[0]), talk.step.revealed))
        talk.turn_page(1)
    assert [number for number, _ in outline.notes] == [number for number, revealed in on_screen if revealed]
    assert [number for number, _ in outline.questions] == [number for number, revealed in on_screen if not revealed]


def test_the_first_lecture_defines_its_terms_and_lists_each_formula_once():
    sections = page_of(*read_lecture("quaternions").steps).sections
    for term in ("gimbal lock", "unit quaternion", "conjugate", "lerp", "slerp"):
        assert term in sections["definitions"]
    for text in ("/ sin Ω", "cos(θ/2)", "cos Ω = a · b"):
        assert sections["formulas"].count(text) == 1


def test_code_is_given_unless_it_solves_an_exercise():
    codes = [step.code for lesson in all_lessons().values() for step in lesson.steps if step.code]
    assert set(NEAR_SOLUTIONS) <= {code.function.__name__ for code in codes}
    page = page_of(*(ShowStep(name, tuple(range(len(all_lessons()[name].steps)))) for name in ("order", "slerp")))
    text = page.shown + page.folded
    assert "def fly(" in text
    assert not any(f"def {name}(" in text for name in (*EXERCISES, "__mul__"))


def test_a_lecturers_own_pages_and_captions_are_included(tmp_path):
    (tmp_path / "deck.pdf").write_bytes(pdf_of(["One", "Two <b>", "Three"]))
    own_pages = SlidesStep(read_slides(tmp_path / "deck.pdf"), (1, 2))
    page = page_of(own_pages, ShowStep("order", (1,), captions={1: "My own words"}))
    assert "Two <b>" in page.shown and "My own words" in page.shown and "One" not in page.images[0]["alt"]
    for image, colour in zip(page.images, COLOURS[1:3], strict=False):
        assert np.abs(pixels_of(image)[9, 9] - colour).max() < 5


def test_a_lecturers_text_stays_text_and_their_notes_stay_private():
    typed = [f'<script>{n}</script> &amp; "{{red:x}}" 2^(t) {{title}} Zoë' for n in range(10)]
    page = page_of(
        QuestionStep(typed[0], (typed[1], typed[2]), 1, typed[3], notes="private"),
        PlayStep({}, caption=typed[4], notes="private"),
        ShowStep("order", (1,), notes="private", captions={1: typed[6]}),
        TextStep(typed[7], typed[8], (typed[9],), "<script> {red:y}", notes="private"),
        title=typed[5],
    )
    assert [text for text in typed if text not in page.shown] == [typed[3]] and "{red:y}" in page.shown
    assert f"B: {typed[2]}" in page.folded and typed[3] in page.folded
    assert "script" not in page.tags and "private" not in page.shown + page.folded


def test_a_poll_has_no_fold_and_an_open_question_has_no_letter():
    assert "details" not in page_of(QuestionStep("Which?", ("This", "That"))).tags
    assert page_of(QuestionStep("Why?", explanation="Because.")).sections["answers"] == "Answers1 Why?Because."


def test_the_lessons_markup_becomes_html():
    assert rich("{red:q⁻¹} < q₁ 2^(−t)") == '<span class="red">q</span><span class="red"><sup>−1</sup></span>' + (
        " &lt; q<sub>1</sub> 2<sup>−t</sup>"
    )
    assert formula("a = b     c = d").count("<span>") == 2
    html = readings([Slider("t", 0.25, 0, 1, " s", 2), Meter("w", -0.5), Table("M", [[1.0, -2.0]], places=1)])
    assert "0.25 s" in html and "margin-left:25%;width:25%" in html and "<td>1.0</td><td>−2.0</td>" in html


@pytest.mark.parametrize(
    ("lesson", "name", "cause"),
    [
        ("order", "missing/a.html", "does not exist"),
        ("order", "a.pdf", "End its name with .html"),
        ("order", "", "this is a folder"),
        ("order:99", "kept.html", "no step"),
    ],
)
def test_bad_input_is_refused_before_any_drawing(tmp_path, capsys, lesson, name, cause):
    (tmp_path / "kept.html").write_text("last week's")
    assert main(["--lesson", lesson, "--handout", str(tmp_path / name)]) == 2
    said = capsys.readouterr().err
    assert cause in said and "Drawing" not in said
    assert [each.read_text() for each in tmp_path.iterdir()] == ["last week's"]


def test_it_is_never_written_over_its_own_lecture(tmp_path, capsys):
    (lecture := tmp_path / "week3").write_text('[[step]]\nshow = "order:1"')
    assert main(["--lecture", str(lecture), "--handout", str(lecture)]) == 2
    assert "is also given to --lecture" in capsys.readouterr().err


@pytest.mark.parametrize("options", [[], ["--lesson", "order", "--record", "a.gif"]])
def test_it_needs_a_subject_and_writes_nothing_else(capsys, options):
    with pytest.raises(SystemExit, match="2"):
        main(["--handout", "a.html", *options])
    assert "--handout" in capsys.readouterr().err.splitlines()[-1]


def test_a_lecture_is_drawn_with_no_display(tmp_path):
    lecture, handout = tmp_path / "week3.toml", tmp_path / "week3.html"
    lecture.write_text(
        '[[step]]\nplay = { "xray.fault" = "no_smoothing" }\nmoves = "about_face"\n[[step]]\nshow = "order:11"'
    )
    command = [sys.executable, "-m", "run_demo", "--lecture", lecture, "--handout", handout]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | OLD_DRIVER | {"DISPLAY": ""}, capture_output=True)
    assert done.returncode == 0, done.stderr
    html = handout.read_text("utf-8")
    page = Page(html)
    assert "--set xray.fault=no_smoothing" in page.shown and "jumps to its goal" in page.shown
    assert "A graph" in page.sections["notes"] and "A graph" not in page.sections["questions"]
    assert "://" not in html and len(html) < 600_000
    pictures = [pixels_of(image) for image in page.images]
    assert len(pictures) == 2 + 3 + 2  # the correct and the faulty camera; two views and a plot; the question's views
    assert all(picture.std() > 5 for picture in pictures)
    assert np.abs(pictures[0] - pictures[1]).mean() > 10
