"""Getting the Python out of what a student hands in: a source file, a Jupyter notebook or a web page."""

from __future__ import annotations

import ast
import importlib.util
import json
import re
import textwrap
import warnings
from html.parser import HTMLParser
from pathlib import Path
from typing import NamedTuple

from game.formats.errors import InputError
from game.formats.text import decode_text, read_bytes

LARGEST_SOURCE = 2**20  # bytes
LARGEST_NOTEBOOK = 32 * 2**20  # bytes. A notebook also holds the pictures that it has drawn
WEB_SUFFIXES = (".html", ".htm")

_PYTHON_CELL_MAGICS = ("%%time", "%%capture", "%%prun", "%%writefile", "%%file")  # the rest of such a cell is Python
# IPython's additions to Python: `%magic`, `!command`, `files = !ls`, `?name`, `name?` and `pip install`.
_IPYTHON_LINE = re.compile(r"(\s*)(?:[%!?].*|[\w, ]+=\s*[%!].*|[\w.]+\?+\s*|(?:pip|conda|cd|ls) .*)")
_MOST_IPYTHON_LINES = 200  # in one cell
_BLOCK_TAGS = ("p", "div", "pre", "li", "tr", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6")
_HIDDEN_TAGS = ("title", "style", "script", "h1")  # Canvas puts the assignment's title in an h1
_STARTS_CODE = re.compile(r"(?:def|class|import|from)\s|@")


class Program(NamedTuple):
    """The Python source in a student's file."""

    text: str
    notes: tuple[str, ...] = ()  # what was left out
    places: tuple[str, ...] = ()  # for a notebook, where each line of `text` is, such as "cell 3, line 2"

    def place(self, line: int) -> str:
        """Say where the student can find a line of `text`. The first line is 1."""
        if 0 < line <= len(self.places):
            return self.places[line - 1]
        return f"line {line}"


def read_document(path: Path) -> bytes:
    """Return the bytes of a student's file. Raise InputError if it is unreadable or too large."""
    is_notebook = ".ipynb" in path.name.lower()
    return read_bytes(path, LARGEST_NOTEBOOK if is_notebook else LARGEST_SOURCE)


def program_in(data: bytes, path: Path) -> Program:
    """Return the Python in `data`, which is the contents of `path`. Raise InputError for a damaged notebook."""
    text = _decode(data)
    suffix = path.suffix.lower()
    is_renamed_notebook = text.lstrip().startswith("{") and '"nbformat"' in text
    if suffix == ".ipynb" or is_renamed_notebook:
        return _from_notebook(text, path)
    if suffix in WEB_SUFFIXES:
        return _from_web_page(text)
    return Program(text)


def _decode(data: bytes) -> str:
    """Decode source as Python would, using its `coding:` comment. If that fails, detect the encoding."""
    try:
        return decode_text(data) if b"\0" in data else importlib.util.decode_source(data)
    except (SyntaxError, UnicodeError, LookupError):
        return decode_text(data)


def _syntax_error(lines: list[str]) -> SyntaxError | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            compile("\n".join(lines), "", "exec", dont_inherit=True)
    except SyntaxError as error:
        return error
    except (ValueError, RecursionError, MemoryError) as error:  # a null byte, or brackets nested far too deeply
        return SyntaxError(str(error))
    return None


def _from_notebook(text: str, path: Path) -> Program:
    """Join the code cells. A cell with a syntax error is left out, because the other cells would still run."""
    lines: list[str] = []
    places: list[str] = []
    notes = []
    for number, source in _code_cells(text, path):
        cell = _without_ipython(source)
        error = _syntax_error(cell)
        if error:
            notes.append(f"Cell {number} is left out. Its line {error.lineno or 1} has a syntax error: {error.msg}.")
            continue
        lines += cell
        places += [f"cell {number}, line {index + 1}" for index in range(len(cell))]
    return Program("\n".join(lines), tuple(notes), tuple(places))


def _code_cells(text: str, path: Path) -> list[tuple[int, str]]:
    """Return the source of each code cell, with its number among all the cells."""
    try:
        cells = enumerate(json.loads(text)["cells"], start=1)
        return [(number, "".join(cell["source"])) for number, cell in cells if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path}: this is not a Jupyter notebook, or it is damaged. Save it again.") from None


def _without_ipython(source: str) -> list[str]:
    """Return a cell's lines, with `pass` in place of each line that only IPython understands."""
    start = source.lstrip()
    if start.startswith("%%") and not start.startswith(_PYTHON_CELL_MAGICS):
        return []
    lines = re.split(r"\r\n|\r|\n", textwrap.dedent(source))
    # Only a line that Python refuses is replaced, because `% 3` or `!= 0` may continue the line before it.
    for _ in range(_MOST_IPYTHON_LINES):
        error = _syntax_error(lines)
        if not error:
            break
        index = min(error.lineno or 1, len(lines)) - 1
        match = _IPYTHON_LINE.fullmatch(lines[index])
        if not match:
            break
        lines[index] = match[1] + "pass"
    return lines


class _PageText(HTMLParser):
    """Collects the text of a web page, with a line for each paragraph."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""  # all that the page shows
        self.preformatted = ""  # only what is inside <pre>
        self._hidden_depth = 0
        self._pre_depth = 0

    def handle_starttag(self, tag: str, attrs: object) -> None:
        """Start a new line if the tag does."""
        if tag == "br":
            self._add("\n")
        self._cross(tag, +1)

    def handle_endtag(self, tag: str) -> None:
        """End the line if the tag does."""
        self._cross(tag, -1)

    def handle_data(self, data: str) -> None:
        """Keep the text, unless the page hides it."""
        if self._hidden_depth > 0:
            return
        if self._pre_depth <= 0 and self.text.endswith("\n"):
            data = data.removeprefix("\n")  # editors start a new line in the HTML after each <br> or </p>
        self._add(data.replace("\xa0", " "))  # editors indent with no-break spaces

    def _cross(self, tag: str, change: int) -> None:
        if tag in _BLOCK_TAGS and not self.text.endswith("\n"):
            self._add("\n")
        if tag in _HIDDEN_TAGS:
            self._hidden_depth += change
        if tag == "pre":
            self._pre_depth += change

    def _add(self, text: str) -> None:
        self.text += text
        if self._pre_depth > 0:
            self.preformatted += text


def _from_web_page(html: str) -> Program:
    """Read the text that a student typed into Moodle or Canvas. Prose around the code becomes comments."""
    page = _PageText()
    page.feed(html)
    page.close()
    text = page.preformatted if "def " in page.preformatted else page.text
    lines = text.strip().split("\n")
    for index, line in enumerate(lines):
        if _is_prose(line):
            lines[index] = "# " + line
    return Program(text.strip() if _syntax_error(lines) else "\n".join(lines))


def _is_prose(line: str) -> bool:
    """Whether the line is like "Here is my answer:". It is not indented, starts with a letter and is not Python."""
    if not line[:1].isalpha() or _STARTS_CODE.match(line) or "=" in line:
        return False
    is_start_of_block = re.match(r"(?:if|elif|else|for|while|try|except|finally|with)\b", line)
    if is_start_of_block:
        return False
    try:
        ast.parse(line)
    except (SyntaxError, ValueError):
        return True
    return line.strip().isalpha()  # a single word, such as a name under the answer
