"""A lecturer's own material in a lecture file: words, captions, starting values, pictures and PDF pages."""

import io
import sys

import numpy as np
import pytest
from pdf_files import COLOURS, pdf_of
from PIL import Image

from game.formats import slides
from game.formats.errors import InputError
from game.lessons import all_lessons
from game.lessons.kit import Lesson, Question
from game.lessons.lecture import read_lecture
from game.lessons.presenter.talk import Talk


@pytest.fixture
def step_two(tmp_path):
    """Reads a lecture whose second step is the given text, from a folder that also has a PDF of five pages."""
    (tmp_path / "deck.pdf").write_bytes(pdf_of(["One", "Two", "Three", "Four", "Five"]))

    def read(text):
        (tmp_path / "week.toml").write_text(f'version = 2\n[[step]]\ntitle = "Hello"\n[[step]]\n{text}', "utf-8")
        return read_lecture(tmp_path / "week.toml")

    return read


@pytest.fixture
def seen(monkeypatch):
    """Adds the lesson "toy", whose step has one control of each kind, and records what they return."""
    values = {}
    lesson = Lesson(99, "Toy", "")

    @lesson.step("Heading", "Caption", question=Question("Which?", ["a", "b"], 0, "Setting"))
    def toy(show):
        show.caption += " and more"
        values["angle"] = show.slider("Angle {orange:θ}", 10, 0, 360)
        values["ghost"] = show.toggle("Ghost")
        values["method"] = show.choice("method", ["Lerp", "Slerp"])
        values["typed"] = show.text_field("Count", "", int)
        values["axis"] = show.scene().handle("axis", (0, 1, 0))

    monkeypatch.setitem(all_lessons(), "toy", lesson)
    return values


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


@pytest.mark.parametrize(
    ("pages", "expected"),
    [
        ("", [1, 2, 3, 4, 5]),
        ("pages = 3", [3]),
        ('pages = "2–4"', [2, 3, 4]),
        ('pages = "4-"', [4, 5]),
        ('pages = "5, 1-2"', [5, 1, 2]),
        ('pages = [2, "4-5"]', [2, 4, 5]),
    ],
)
def test_the_pages_that_are_named_are_shown_in_order(step_two, pages, expected):
    talk = Talk(step_two(f'slides = "deck.pdf"\n{pages}'))
    colours = []
    for _ in talk.lesson.steps[1:]:
        talk.turn_page(1)
        colours.append(talk.source.file.render(talk.source.pages[talk.page_in_step], (40, 40)).getpixel((5, 5)))
    assert colours == [COLOURS[number - 1] for number in expected]


@pytest.mark.parametrize(("room", "size"), [((1920, 1080), (1440, 1080)), ((1000, 1000), (1000, 750))])
def test_a_page_keeps_its_shape_and_is_sharp_at_any_size_even_if_its_file_goes(step_two, tmp_path, room, size):
    deck = step_two('slides = "deck.pdf"').steps[1].file
    (tmp_path / "deck.pdf").unlink()
    page = deck.render(0, room)
    green = np.asarray(page)[10, :, 1]
    assert page.size == size and ((green > 0) & (green < 255)).sum() <= 1


def test_a_picture_is_upright_and_white_where_it_is_transparent(step_two, tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6  # the camera was held on its side
    (tmp_path / "photo.jpg").write_bytes(saved(Image.new("CMYK", (40, 20)), "JPEG", exif=exif))
    (tmp_path / "art").mkdir()
    (tmp_path / "art/plot.png").write_bytes(saved(Image.new("RGBA", (8, 8)), "PNG"))
    (tmp_path / "deep.png").write_bytes(saved(Image.new("I;16", (8, 8), 257 * 100), "PNG"))

    def drawn(name):
        return step_two(f"slides = '{name}'").steps[1].file.render(0, (100, 100))

    assert drawn("photo.jpg").size == (50, 100)
    assert drawn("art\\plot.png").getpixel((50, 50)) == (255, 255, 255)
    assert drawn("deep.png").getpixel((50, 50)) == (100, 100, 100)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ('slides = "gone.pdf"', r"gone\.pdf: no such file"),
        ('slides = "secret.pdf"', r"secret\.pdf: is encrypted"),
        ('slides = "cut.pdf"', r"cut\.pdf: is damaged"),
        ('slides = "cut.png"', r"cut\.png: is damaged"),
        ('slides = "huge.pdf"', r"huge\.pdf: too large"),
        ('slides = "huge.png"', r"huge\.png: is too large"),
        ('slides = "talk.pptx"', "Export it as a PDF"),
        ("slides = 3", "name of a file"),
        ('slides = "deck.pdf"\npages = "4-6"', "pages 1 to 5, and no page 6"),
        ('slides = "deck.pdf"\npages = 0', "no page 0"),
        ('slides = "deck.pdf"\npages = "4-2"', "backwards"),
        ('slides = "deck.pdf"\npages = "two"', "pages must be"),
        ('title = "A"\npages = 2', "pages goes with slides"),
        ('title = " "', "title is empty"),
        ('title = "A"\ntext = [["nested"]]', "must be text"),
        ('show = "toy"\nvalues = { angel = 3 }', "unknown control"),
        ('show = "toy"\nvalues = { "Angle θ" = 400 }', "from 0 to 360"),
        ('show = "toy"\nvalues = { ghost = "no" }', "true or false"),
        ('show = "toy"\nvalues = { method = "Squad" }', "Lerp, Slerp"),
        ('show = "toy"\nvalues = { axis = [1, 2] }', "needs 3 numbers"),
    ],
)
def test_a_mistake_is_reported_at_the_start_with_its_step(step_two, seen, tmp_path, monkeypatch, step, cause):
    monkeypatch.setattr(slides, "LIMIT_BYTES", 10_000)
    monkeypatch.setattr(slides, "LIMIT_PIXELS", 10_000)
    files = {
        "secret.pdf": pdf_of(["One"], encrypted=True),
        "cut.pdf": pdf_of(["One"])[:100],
        "cut.png": saved(Image.effect_noise((50, 50), 50), "PNG")[:200],
        "huge.pdf": pdf_of(["One"] * 100),
        "huge.png": saved(Image.new("1", (101, 100)), "PNG"),
        "talk.pptx": b"PK",
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=rf"week\.toml: step 2: .*{cause}"):
        step_two(step)


def test_without_the_pdf_library_only_a_pdf_is_refused(step_two, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    Image.new("RGB", (4, 4)).save(tmp_path / "plot.png")
    assert len(step_two('slides = "plot.png"').steps) == 2
    with pytest.raises(InputError, match="pip install pypdfium2"):
        step_two('slides = "deck.pdf"')


def test_a_caption_replaces_only_that_of_the_page_that_is_named(step_two, seen):
    talk = Talk(step_two('show = "toy:1"\ncaption = "Mine"'), first_step=1)
    assert talk.advance(0).caption == "Mine"
    talk.turn_page(1)
    assert talk.advance(0).caption == "Caption and more"


def test_controls_start_at_their_values_and_can_be_moved_and_reset(step_two, seen):
    values = '{ "angle θ" = 120, ghost = true, method = "slerp", count = 7, axis = [1, 0, 0] }'
    talk = Talk(step_two(f'show = "toy:2"\nvalues = {values}'), first_step=1)
    talk.advance(0)
    assert seen == {"angle": 120, "ghost": True, "method": "Slerp", "typed": 7, "axis": (1, 0, 0)}
    talk.values["Angle {orange:θ}"] = 30
    talk.advance(0.1)
    assert seen["angle"] == 30
    talk.reset()
    talk.advance(0)
    assert seen["angle"] == 120


def test_only_characters_that_cannot_be_drawn_are_reported(step_two):
    assert not step_two('title = "ℍ ℝ³ ‖q‖ a ⊗ b ∈ ∇ ⟨ψ⟩ ≅ qᵗ Жук"\nnotes = "四"').warnings
    for step in ('title = "A"\ntext = ["四"]', 'question = "四?"', 'play = {}\ncaption = "四"'):
        (warning,) = step_two(step).warnings
        assert "week.toml: step 2" in warning and "四 (U+56DB" in warning
