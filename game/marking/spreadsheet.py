"""Reading a CSV file that may have been saved again by a spreadsheet program, and writing it back."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from game.formats.errors import InputError
from game.formats.text import decode_keeping_line_ends, read_bytes

LARGEST_FILE = 64 * 2**20  # bytes
DELIMITERS = ",;\t|"
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # of .xlsx and .ods, and of .xls


@dataclass
class Sheet:
    """The cells of a CSV file. Every row is as long as the header."""

    header: list[str]
    rows: list[list[str]]
    delimiter: str
    has_byte_order_mark: bool

    def column(self, title: str) -> int | None:
        """Return the index of the last column with this title, ignoring case and spaces around it."""
        matches = [index for index, cell in enumerate(self.header) if cell.strip().lower() == title.lower()]
        return matches[-1] if matches else None

    def encode(self) -> bytes:
        """Return the file's contents in UTF-8, which both Moodle and Canvas expect."""
        text = io.StringIO()
        csv.writer(text, delimiter=self.delimiter).writerows([self.header, *self.rows])
        return text.getvalue().encode("utf-8-sig" if self.has_byte_order_mark else "utf-8", errors="replace")


def read_sheet(path: Path, find_header: Callable[[list[list[str]]], int | None]) -> Sheet | None:
    """Read a table, or return None if `find_header` recognises none, whichever delimiter is tried.

    `find_header` is given the rows that are not empty, and returns the index of the header. Rows above it are dropped.
    """
    data = read_bytes(path, LARGEST_FILE)
    if data.startswith(_WORKBOOK_SIGNATURES):
        raise InputError(f"{path}: this is a workbook or a zip. Give the CSV file that Moodle or Canvas exports.")
    text = decode_keeping_line_ends(data).rstrip("\0\x1a")  # some old programs mark the end of a file
    csv.field_size_limit(LARGEST_FILE)  # Moodle puts a student's whole online text in one cell
    for delimiter in DELIMITERS:
        try:
            reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
            rows = [row for row in reader if any(cell.strip() for cell in row)]
        except csv.Error:
            continue
        start = find_header(rows)
        if start is not None:
            header, *body = _rectangular(path, rows[start:])
            return Sheet(header, body, delimiter, has_byte_order_mark=data.startswith(codecs.BOM_UTF8))
    return None


def _rectangular(path: Path, rows: list[list[str]]) -> list[list[str]]:
    """Give every row as many cells as the header has titles. Moodle refuses a file whose rows differ in length."""
    width = max(index for index, title in enumerate(rows[0]) if title.strip()) + 1
    for row in rows:
        if any(cell.strip() for cell in row[width:]):
            raise InputError(f"{path}: the row that starts with {row[0]!r} has more cells than the header.")
    return [row[:width] + [""] * (width - len(row)) for row in rows]


def read_number(cell: str) -> float | None:
    """Return the number in a cell, or None. As in Canvas's importer, the last "." or "," is the decimal mark."""
    digits = re.sub(r"[\s']", "", cell)
    if not re.fullmatch(r"\d[\d.,]*", digits, re.ASCII):
        return None
    *whole, last = re.split(r"[.,]", digits)
    return float(f"{''.join(whole)}.{last}") if whole else float(last)
