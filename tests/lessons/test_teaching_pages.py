"""The teacher's pages agree with the lessons, the code and the checker."""

import pkgutil
import re
import subprocess
import sys
import textwrap

import pytest
from window_driver import ROOT

from game.lessons import all_lessons, find_lesson
from game.settings import FAULT_NAMES

PAGES = {name: (ROOT / "docs" / f"{name}.md").read_text("utf-8") for name in ("teaching", "article", "lessons")}


def steps_named_in(page):
    found = map(find_lesson, re.findall(r"`([a-z-]+:\d+)`", PAGES[page]))
    return [all_lessons()[name].steps[index] for name, index in found]


def test_the_reader_is_sent_to_answers():
    assert {step.revealed for page in ("article", "lessons") for step in steps_named_in(page)} == {True}


def test_the_article_is_mapped_in_full_to_code_that_exists():
    parts = [f"{kind} {n}" for kind, last in (("Eq.", 11), ("Listing", 5), ("Figure", 5)) for n in range(1, last + 1)]
    first_cells = re.findall(r"^\| (.*?) \|", PAGES["article"], re.MULTILINE)
    assert set(parts) <= {part for cell in first_cells for part in cell.split(", ")}
    names = re.findall(r"`(game\.[\w.]+)`", PAGES["article"])
    assert names and all(pkgutil.resolve_name(name) for name in names)


def test_every_lesson_and_every_fault_has_its_row():
    assert re.findall(r"^\| `([a-z-]+)` \|", PAGES["lessons"], re.MULTILINE) == list(all_lessons())
    rows = re.findall(r"^\| (\d) \| `(\w+)` \|", PAGES["lessons"], re.MULTILINE)
    assert rows == [(str(key), name) for key, name in enumerate(FAULT_NAMES)]


@pytest.mark.parametrize("is_mended", [False, True])
def test_the_closing_exercise_goes_as_the_plan_says(tmp_path, is_mended):
    attempt, answer = re.findall(r"```python\n(.*?)```", PAGES["teaching"], re.DOTALL)
    signature, body = attempt.split("\n", 1)
    file = tmp_path / "mine.py"
    file.write_text(f"import math\n{signature}\n{textwrap.indent(answer, '    ') * is_mended}{body}")
    done = subprocess.run([sys.executable, "run_demo.py", "--check", file], cwd=ROOT, capture_output=True)
    mistakes = re.findall(rb"Likely mistake: (.*)\.", done.stdout)
    assert mistakes == ([] if is_mended else [b"long way round", b"fails at equal ends"])
    assert (b"1 right" in done.stdout) == is_mended
