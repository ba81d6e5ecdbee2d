"""The handout's words are checked with blank pictures, and its pictures in one run of the real command."""

import base64
import io
import os
import subprocess
import sys
from html.parser import HTMLParser

import numpy as np
import pytest
from PIL import Image
from window_driver import OLD_DRIVER, ROOT

from game.app.cli import main
from game.lessons import all_lessons
from game.lessons.handout.figures import Figure, scene_figure
from game.lessons.handout.markup import formula, readings, rich
from game.lessons.handout.outline import Topic, outline
from game.lessons.handout.page import Artists, handout_page
from game.lessons.lecture import PlayStep, QuestionStep, ShowStep
from game.ui.cards import Meter, Slider, Table

BLANK = np.zeros((2, 2, 3), np.uint8)
NO_OPENGL = Artists(
    lambda show: [scene_figure(scene, BLANK) for scene in show.scenes],
    lambda step: Figure(BLANK, "Play."),
    lambda _: [],
)


class Page(HTMLParser):
    """What a reader sees at first, and what is in the folds. Alt text counts as both."""

    def __init__(self, html):
        super().__init__()
        self.shown, self.folded, self.tags, self.images, self._is_folded = "", "", [], [], False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "details":
            self._is_folded = "open" not in dict(attributes)
        if tag == "img":
            self.images.append(dict(attributes))
            self.handle_data(dict(attributes)["alt"])

    def handle_endtag(self, tag):
        self._is_folded &= tag != "details"

    def handle_data(self, text):
        if self._is_folded:
            self.folded += text
        else:
            self.shown += text


def page_of(*steps, title="A class"):
    return Page(handout_page(title, outline(steps), NO_OPENGL))


def test_all_that_answers_a_question_is_in_its_fold():
    asked, answered = all_lessons()["order"].steps[:2]
    page = page_of(ShowStep("order", (0,)))
    assert all(text in page.shown for text in (asked.heading, *asked.question.choices))
    for text in (answered.heading, "C: 120°", "120° apart", "a b ≠ b a", "def __mul__"):
        assert text in page.folded
        assert text not in page.shown


def test_a_step_with_no_question_shows_its_formula_and_code():
    page = page_of(ShowStep("order", (12,)))
    assert "forward = q" in page.shown and "def fly(" in page.shown and "--lesson order:13" in page.shown
    assert "details" not in page.tags


def test_a_question_and_its_answer_are_one_entry_wherever_they_stand():
    play = PlayStep({})
    assert outline([ShowStep("order", (0,)), play, ShowStep("order", (1, 2, 3))]) == [
        Topic("order", 0),
        play,
        Topic("order", 2),
    ]
    assert outline([ShowStep("order", (1,))]) == [Topic("order", 0)]


def test_a_lecturers_text_stays_text_and_their_notes_stay_private():
    typed = [f'<script>{n}</script> &amp; "{{red:x}}" 2^(t) q⁻¹ {{title}} Zoë' for n in range(6)]
    page = page_of(
        QuestionStep(typed[0], (typed[1], typed[2]), 1, typed[3], notes="private"),
        PlayStep({}, caption=typed[4], notes="private"),
        ShowStep("order", (0,), notes="private"),
        title=typed[5],
    )
    assert [text in page.shown for text in typed] == [True, True, True, False, True, True]
    assert f"B: {typed[2]}" in page.folded and typed[3] in page.folded
    assert "script" not in page.tags and "private" not in page.shown + page.folded


def test_a_poll_has_no_fold_and_an_open_question_has_no_letter():
    assert "details" not in page_of(QuestionStep("Which?", ("This", "That"))).tags
    assert page_of(QuestionStep("Why?", explanation="Because.")).folded == "1 · AnswerBecause."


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
    assert done.returncode == 0 and b"2/2" in done.stderr, done.stderr
    html = handout.read_text("utf-8")
    page = Page(html)
    assert "--set xray.fault=no_smoothing" in page.shown and "bolted" in page.folded and "bolted" not in page.shown
    assert "A graph" in page.folded and "A graph" not in page.shown
    assert "://" not in html and len(html) < 500_000
    sources = [image["src"].removeprefix("data:image/webp;base64,") for image in page.images]
    assert len(sources) == len(page.images) == 3 + 2 + 3  # play, right and broken; two views; those and a plot
    pictures = [np.asarray(Image.open(io.BytesIO(base64.b64decode(each))), float) for each in sources]
    assert all(picture.std() > 5 for picture in pictures)
    assert np.abs(pictures[1] - pictures[2]).mean() > 10
